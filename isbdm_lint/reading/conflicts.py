"""The markers that git leaves in a file when a merge has a conflict."""

import re

from isbdm_lint.errors import ReadError

CONFLICT_MARKER = re.compile(r"^<{7}(?: .*)?\r?$", re.M)


def find_conflict(text: str) -> int | None:
    """Return the offset at which the first conflict in a text begins."""
    if "<<<<<<<" not in text:  # The pattern is tried at every character, which takes far longer.
        return None
    marker = CONFLICT_MARKER.search(text)
    return marker.start() if marker else None


def conflict_error(start: int) -> ReadError:
    return ReadError(
        start,
        start + 7,
        "The file has merge-conflict markers",
        "Keep one of the two versions, and delete the lines that begin with <<<<<<<, ======= and >>>>>>>.",
    )
