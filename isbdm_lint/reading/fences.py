"""Where the front matter is. This needs no YAML parser, so a cached page costs no import."""

import re
from typing import NamedTuple

from isbdm_lint.errors import ReadError

_KEYS = r"(?:title|id|slug|description|sidebar_\w+|RDF|concepts|vocabularyId)"
_OPENING = re.compile(r"---(?!-)([^\n]*)")
_DASHES = re.compile(r"^[^\S\n]*[\u200b-\u200f\ufeff]*[-–—]{1,8}[^\S\n]*$", re.M)
_CONFLICT = re.compile(r"^<{7}(?: .*)?$", re.M)
_STRAY_WITHIN = 2000


class Fences(NamedTuple):
    start: int = 0
    end: int = 0
    """The YAML is `text[start:end]`."""
    body: int = 0
    error: ReadError | None = None


def conflict_error(start: int) -> ReadError:
    return ReadError(
        start,
        start + 7,
        "The file has merge-conflict markers",
        "Keep one of the two versions, and delete the lines that begin with <<<<<<<, ======= and >>>>>>>.",
    )


def find_fences(text: str) -> Fences:
    opening = _OPENING.match(text)
    if not opening:
        return _stray(text)
    start = min(opening.end() + 1, len(text))
    end = text.find("\n---", opening.end()) + 1
    if not end:
        help = "Add a line of three hyphens, ---, at the margin after its last key."
        return Fences(start, len(text), len(text), ReadError(0, 3, "The front matter is never closed", help))
    body = text.find("\n", end) + 1 or len(text)
    error = None
    if conflict := _CONFLICT.search(text, start, end):
        error = conflict_error(conflict.start())
    elif opening[1].strip():
        error = _crowded("opening", 0, opening.end())
    elif text[end + 3 : body].strip():
        error = _crowded("closing", end, body - 1)
    return Fences(start, end, body, error)


def _crowded(which: str, start: int, end: int) -> ReadError:
    message = f"The front matter's {which} line has more than ---"
    return ReadError(start, end, message, "Leave exactly three hyphens on that line.")


def _stray(text: str) -> Fences:
    """Find what was meant as front matter, though the site will print it as text."""
    top = text[:_STRAY_WITHIN]
    dashes = _DASHES.search(top)
    above = top[: dashes.start()] if dashes else top
    unseen = "The site does not see this front matter"
    if dashes and "```" not in above and "~~~" not in above and _starts_as_yaml(top[dashes.end() + 1 :]):
        start = dashes.end() + 1
        if conflict := _CONFLICT.search(above):
            error = conflict_error(conflict.start())
        elif above:
            what = "text" if above.strip() else "a blank line"
            help = "Make --- the very first line of the file."
            error = ReadError(0, len(above) - 1, f"{unseen}, because {what} stands above it", help)
        else:
            help = "Begin the file with exactly three plain hyphens, with nothing before them."
            error = ReadError(0, dashes.end(), f"{unseen}, because its first line is not ---", help)
    elif re.match(rf"{_KEYS}:", top) or (re.match(r"\w+:", top) and _starts_as_yaml(above)):
        start = 0
        error = ReadError(0, 0, f"{unseen}, because it has no opening line", "Add a first line of ---.")
    else:
        return Fences()
    closing = _DASHES.search(text, start)
    return Fences(start, closing.start(), closing.end(), error) if closing else Fences()


def _starts_as_yaml(text: str) -> bool:
    """Whether one of the usual keys comes before the first line that is no YAML."""
    for line in text.split("\n"):
        if re.match(rf"{_KEYS}:", line):
            return True
        if _DASHES.match(line) or not re.match(r"$|[#\s-]|[\w-]+:", line):
            break
    return False
