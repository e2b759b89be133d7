"""File and route patterns: `*`, `?`, `**`, `[abc]` and `{a,b}`."""

import re
from functools import cache

_PART = re.compile(r"\*\*/|/\*\*$|\*\*|[*?]|\{[^{}]*\}|\[[\w!^-]+\]|.", re.S)
_WILD = {"**/": "(?:.*/)?", "/**": "(?:/.*)?", "**": ".*", "*": "[^/]*", "?": "[^/]"}


def _translate(pattern: str) -> str:
    """Turn a pattern into a regular expression."""
    pieces = []
    for part in _PART.findall(pattern):
        if part[0] == "{" and len(part) > 1:
            alternatives = map(_translate, part[1:-1].split(","))
            pieces.append(f"(?:{'|'.join(alternatives)})")
        elif part[0] == "[" and len(part) > 1:
            pieces.append(_character_class(part))
        else:
            pieces.append(_WILD.get(part) or re.escape(part))
    return "".join(pieces)


def _character_class(part: str) -> str:
    try:
        return re.compile(part.replace("[!", "[^", 1)).pattern
    except re.error:
        return re.escape(part)


@cache
def matcher(patterns: tuple[str, ...]) -> re.Pattern[str]:
    """Return an expression whose `fullmatch` takes what any of the patterns does."""
    return re.compile("|".join(_translate(pattern.removeprefix("./")) for pattern in patterns) or "(?!)", re.S)


@cache
def path_matcher(patterns: tuple[str, ...]) -> re.Pattern[str]:
    """Like `matcher`, but a folder stands for all that it holds, and a bare name for that name anywhere."""
    widened = []
    for pattern in patterns:
        name = pattern.replace("\\", "/").rstrip("/")
        if "/" in name:
            widened.append(f"{name.lstrip('/')}/**")
        else:
            widened.append(f"**/{name}/**")
    return matcher(tuple(widened))
