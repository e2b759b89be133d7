"""Where the front matter is. This needs no YAML parser, so a cached page costs no import."""

import re
from typing import NamedTuple

from isbdm_lint.errors import ReadError
from isbdm_lint.finding import unsafe_replacement
from isbdm_lint.patterns import lazy_pattern
from isbdm_lint.reading.conflicts import conflict_error, find_conflict
from isbdm_lint.reading.records import KIND_KEYS

FENCE = re.compile(r"^---.*\n?", re.M)
"""A line at which the site begins or ends the front matter."""
_USUAL_KEY = lazy_pattern(rf"(?:title|id|slug|description|sidebar_\w+|{'|'.join(KIND_KEYS)}):")
_DASHES = lazy_pattern(r"^[^\S\n]*[\u200b-\u200f\ufeff]*[-–—]{1,8}[^\S\n]*$", re.M)
_STRAY_WITHIN = 2000
_UNSEEN = "The site does not see this front matter"


class Fences(NamedTuple):
    start: int = 0
    end: int = 0
    """The YAML is `text[start:end]`."""
    body: int = 0
    error: ReadError | None = None


def find_fences(text: str) -> Fences:
    """Return where a page's front matter and body are. All is 0 for a page that has no front matter."""
    opening = FENCE.match(text)
    if not opening or text.startswith("----"):
        return _unseen_front_matter(text)
    break_before_closing = text.find("\n---", opening.end() - 1)
    closing = FENCE.match(text, break_before_closing + 1) if break_before_closing >= 0 else None
    if not closing:
        help = "Add a line of three hyphens, ---, at the margin after its last key."
        error = ReadError(0, 3, "The front matter is never closed", help)
        return Fences(opening.end(), end=len(text), body=len(text), error=error)
    return Fences(opening.end(), end=closing.start(), body=closing.end(), error=_fence_error(text, opening, closing))


def _fence_error(text: str, opening: re.Match[str], closing: re.Match[str]) -> ReadError | None:
    if (conflict := find_conflict(text[: closing.start()])) is not None:
        return conflict_error(conflict)
    for which, fence in (("opening", opening), ("closing", closing)):
        line = fence[0].removesuffix("\n")
        if line.rstrip() != "---":
            message = f"The front matter's {which} line has more than ---"
            help = "Leave exactly three hyphens on that line."
            span = fence.start(), fence.start() + len(line)
            fix = None if line.strip("- \t") else unsafe_replacement("Leave three hyphens", span, "---")
            return ReadError(*span, message, help, fix)
    return None


def _unseen_front_matter(text: str) -> Fences:
    """Find what was meant as front matter, though the site will print it as text."""
    top = text[:_STRAY_WITHIN]
    dashes = _DASHES.search(top)
    above = top[: dashes.start()] if dashes else top
    may_be_in_code = "```" in above or "~~~" in above
    if dashes and not may_be_in_code and _starts_as_yaml(top[dashes.end() + 1 :]):
        start = dashes.end() + 1
        error = _misplaced_opening(above, dashes.end())
    elif _USUAL_KEY.match(top) or (re.match(r"\w+:", top) and _starts_as_yaml(above)):
        start = 0
        fix = unsafe_replacement("Add the opening line", (0, 0), "---\n")
        error = ReadError(0, 0, f"{_UNSEEN}, because it has no opening line", "Add a first line of ---.", fix)
    else:
        return Fences()
    closing = _DASHES.search(text, start)
    if not closing:
        return Fences()
    return Fences(start, end=closing.start(), body=closing.end(), error=error)


def _misplaced_opening(above: str, end_of_dashes: int) -> ReadError:
    """Say why a line of dashes, with this text above it, does not open the front matter."""
    if (conflict := find_conflict(above)) is not None:
        return conflict_error(conflict)
    if above:
        what = "text" if above.strip() else "a blank line"
        help = "Make --- the very first line of the file."
        fix = None if above.strip() else unsafe_replacement("Delete the blank lines above it", (0, len(above)), "")
        return ReadError(0, len(above) - 1, f"{_UNSEEN}, because {what} stands above it", help, fix)
    help = "Begin the file with exactly three plain hyphens, with nothing before them."
    fix = unsafe_replacement("Write three plain hyphens", (0, end_of_dashes), "---")
    return ReadError(0, end_of_dashes, f"{_UNSEEN}, because its first line is not ---", help, fix)


def _starts_as_yaml(text: str) -> bool:
    """Whether one of the usual keys comes before the first line that is no YAML."""
    for line in text.split("\n"):
        if _USUAL_KEY.match(line):
            return True
        if _DASHES.match(line) or not re.match(r"$|[#\s-]|[\w-]+:", line):
            break
    return False
