"""For `rdf-mismatch`: showing two texts that differ so that a reader can see where."""

import unicodedata

from isbdm_lint.text import is_invisible, length_of_same_start, named_character, script_of


def from_near_difference(first: str, second: str) -> tuple[str, str]:
    """Cut off the beginning that two long texts share, so that what differs is not clipped from a message."""
    same = length_of_same_start(first, second)
    if same <= 100:
        return first, second
    start = max(first.rfind(" ", 0, same - 30) + 1, same - 60)
    return "…" + first[start:], "…" + second[start:]


def unseen_difference(found: str, expected: str) -> str:
    """Name the character at which two texts part, as the end of a message. Nothing if the eye can see it."""
    same = length_of_same_start(found, expected)
    theirs = found[same : same + 1]
    ours = expected[same : same + 1]
    if theirs and ours and _look_alike(theirs, ours):
        return f": {named_character(theirs)} stands for {named_character(ours)}"
    if theirs and _is_unseen(theirs, found[same + 1 :], expected[same:]):
        return f": {named_character(theirs)} is added"
    if ours and _is_unseen(ours, expected[same + 1 :], found[same:]):
        return f": {named_character(ours)} is left out"
    return ""


def _is_unseen(character: str, rest: str, other_rest: str) -> bool:
    """Whether a character that only one text has shows nothing: it is invisible, or is the one stray space."""
    return is_invisible(character) or (character.isspace() and rest.strip() == other_rest.strip())


def _look_alike(first: str, second: str) -> bool:
    """Whether two characters may be taken for each other: two spaces, dashes or quotation marks, or two scripts'."""
    if first.isspace() and second.isspace():
        return True
    if first.isascii() and second.isascii():
        return False
    if first.isalnum() and second.isalnum():
        is_variant = unicodedata.normalize("NFKC", first)[0] == unicodedata.normalize("NFKC", second)[0]
        return is_variant or {script_of(first), script_of(second)} in ({"Latin", "Cyrillic"}, {"Latin", "Greek"})
    return unicodedata.category(first)[0] in "PS" and unicodedata.category(second)[0] in "PS"
