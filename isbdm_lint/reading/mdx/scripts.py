"""JavaScript inside MDX: where an expression or an import ends, and whether the compiler accepts it."""

import re
from collections.abc import Callable, Iterator
from itertools import chain, islice
from typing import Any, TypeVar

from isbdm_lint import limits
from isbdm_lint.errors import LimitError, ReadError
from isbdm_lint.finding import unsafe_replacement
from isbdm_lint.reading.literals import COMPUTED
from isbdm_lint.reading.mdx.nodes import Node

T = TypeVar("T")

_LEXEME = re.compile(
    r"""(?P<open>[{(\[])|(?P<close>[})\]])|(?P<blank>\n[ \t]*(?=\n))"""
    r"""|"(?:[^"\\\n]++|\\.)*+"?|'(?:[^'\\\n]++|\\.)*+'?|`(?:[^`\\]++|\\.)*+`?|/\*.*?(?:\*/|\Z)|//[^\n]*""",
    re.S,
)
_FRONT_MATTER = re.compile(r"\{(\.\.\.)?frontMatter(?:\.([a-z]+))?\}")
_BLANK_LINE = re.compile(r"\n[ \t]*(?=\n)|\Z")
_BRACE = re.compile(r"[{}]")
_WORDS_IN_BRACES = re.compile(r"\{([^{}\n]*)\}")
# Bounds on the search for an end that brackets and quotes alone do not show. The budget is in characters.
_SEARCH_BUDGET = 200_000
_SEARCH_ATTEMPTS = 30
_FIRST_BRACES = 12


def scan_expression(text: str, start: int, limit: int, base: int, role: str = "text") -> tuple[Node, Any]:
    """Read the `{…}` at `start`: a `text` on its own, the `value` of a prop, or a `spread` of props."""
    usual = _FRONT_MATTER.match(text, start, limit)
    if usual and bool(usual[1]) == (role == "spread"):
        node = Node("expression", base + start, base + usual.end(), usual[0][1:-1])
        if usual[2]:
            node.embedded = [Node("key", base + start + 1 + len(usual[1] or ""), base + usual.end(2), usual[2])]
        return node, COMPUTED
    from isbdm_lint.reading.mdx import embedded

    def parse(end: int) -> tuple[Node, Any]:
        return embedded.parse_expression(text[start + 1 : end], base + start + 1, role)

    ends = _closing_braces(text, start, limit)
    likely = _likely_end(text, start + 1, limit, "close", base)
    found = _first_valid(parse, start, likely if text.startswith("}", likely, limit) else None, ends)
    if not isinstance(found, int):
        return found
    if found < 0:
        message = "This { starts a JavaScript expression, which is never closed"
        fix = (
            unsafe_replacement("Show the brace as text", (base + start, base + start), "\\") if role == "text" else None
        )
        raise ReadError(base + start, base + start + 1, message, "To show the character, write \\{.", fix)
    fix = None
    if role == "text":
        if words := _WORDS_IN_BRACES.match(text, start, limit):
            fix = unsafe_replacement(
                "Show the braces as text", (base + start, base + words.end()), f"\\{{{words[1]}\\}}"
            )
        message = "What stands between { and } is read as JavaScript, and this is not valid"
        help = "To show the braces, write \\{ and \\}. Write a comment as {/* … */}."
    elif text[found - base : found - base + 1] in ("“", "”", "‘", "’"):
        message = "JavaScript does not take curly quotes around a text"
        help = 'Type straight quotes: "…".'
    else:
        message = "The JavaScript in this tag is not valid"
        help = "Look here and just above for a missing comma, bracket or quotation mark."
    raise ReadError(found, found + 1, message, help, fix)


def scan_module(text: str, start: int, limit: int) -> Node:
    """Read the imports and exports at `start`, which end at a blank line."""
    from isbdm_lint.reading.mdx import embedded

    ends = (match.start() for match in _BLANK_LINE.finditer(text, start, limit))
    likely = _likely_end(text, start, limit, "blank", 0)
    found = _first_valid(lambda end: embedded.parse_module(text[start:end], start), start, likely, ends)
    if isinstance(found, int):
        raise ReadError(
            found,
            found + 1,
            "A paragraph that begins with `import` or `export` is read as JavaScript, and this is not valid",
            "Leave a blank line between imports and text. If this is prose, begin it with a capital.",
        )
    return found


def _likely_end(text: str, start: int, limit: int, stop: str, base: int) -> int:
    """Find the first `stop` outside brackets, strings and comments. A regex or JSX text can mislead this."""
    depth = 0
    for match in _LEXEME.finditer(text, start, limit):
        kind = match.lastgroup
        if kind == stop and depth <= 0:
            return match.start()
        if kind == "open":
            depth += 1
        elif kind == "close":
            depth -= 1
        if depth > limits.SCRIPT_DEPTH:
            raise LimitError(base + start, f"JavaScript nested more than {limits.SCRIPT_DEPTH} deep")
    return limit


def _closing_braces(text: str, start: int, limit: int) -> Iterator[int]:
    """Yield the `}` that may end an expression: the first few, and each at which the braces are even."""
    depth = 0
    for count, match in enumerate(_BRACE.finditer(text, start, limit)):
        depth += 1 if match[0] == "{" else -1
        if match[0] == "}" and (count < _FIRST_BRACES or depth == 0):
            yield match.start()


def _first_valid(parse: Callable[[int], T], start: int, likely: int | None, ends: Iterator[int]) -> T | int:
    """Try each end, as the compiler does. Failing that, return the fault's offset, or -1 for no end."""
    from isbdm_lint.reading.javascript import HopelessScriptError, InvalidScriptError

    candidates: Iterator[int] = islice((end for end in ends if end != likely), _SEARCH_ATTEMPTS)
    if likely is not None:
        candidates = chain([likely], candidates)
    fault = -1
    budget = _SEARCH_BUDGET
    for end in candidates:
        if end != likely:
            budget -= end - start
            if budget < 0:
                break
        try:
            return parse(end)
        except InvalidScriptError as error:
            if fault < 0 or likely is None:
                fault = max(fault, error.offset)
            if isinstance(error, HopelessScriptError) and end != likely:
                break
    return fault
