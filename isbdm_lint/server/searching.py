"""Finding a title by a few of its words."""

from isbdm_lint.text import folded

Rank = tuple[int, int, str]


def rank(query: str, title: str, address: str = "") -> Rank | None:
    """Return a key by which better matches come first, or None. Order, case and accents do not matter."""
    wanted, own = folded(query), folded(title)
    words, spaced, whole = wanted.split(), f" {own}", f" {own} {folded(address)}"
    if not all(word in whole for word in words):
        return None
    tests = (
        bool(words) and wanted in (own, folded(address)),
        f" {wanted}" in spaced,
        all(f" {word}" in spaced for word in words),
        all(f" {word}" in whole for word in words),
        True,
    )
    return tests.index(True), len(own) if words else 0, own
