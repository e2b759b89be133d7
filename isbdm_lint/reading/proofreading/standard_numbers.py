"""ISBNs and ISSNs. python-stdnum knows these two sums too, but takes a third of a cached run to import."""

import re
from collections.abc import Iterator

from isbdm_lint.patterns import lazy_pattern
from isbdm_lint.reading.proofreading.page_text import PageText, Spot

_NAMED = re.compile(
    r"(ISBN|ISSN)(?:[- ]?1[03](?=[: ])|-L)?\)?[ \xa0]?:?[ \xa0]?"
    r"([0-9]++(?:[-‐‑–. \xa0][0-9]++){0,8}(?:[-‐‑–. ]?[Xx](?!\w))?)(?![\w?*]|-[Xx?*.…])"
)
_BARE_ISBN = re.compile(r'\n"?(97[89](?:-?[0-9]){9,11})"?(?=\n)')
_KNOWN_AS_WRONG = lazy_pattern(
    r"(?i)[^\n0-9]{0,30}?(?:invalid|incorrect|erron|wrong|cancel|misprint|ungültig|falsch|errat|\bsic\b)"
)
_FEWEST_DIGITS = {"ISBN": 8, "ISSN": 6}
"""With fewer, it is a publisher's prefix, a year or the number of a standard."""


def faulty_numbers(page: PageText) -> Iterator[Spot]:
    """Find the ISBNs and ISSNs whose length or check digit is wrong."""
    for match in _NAMED.finditer(page.text):
        if not _KNOWN_AS_WRONG.match(page.text, match.end()):
            yield from _faults(match[1], match[2], match.start(2))
    for match in _BARE_ISBN.finditer(page.text):
        if page.passage_at(match.start(1)).kind == "value":
            yield from _faults("ISBN", match[1], match.start(1))


def _faults(name: str, written: str, first: int) -> Iterator[Spot]:
    """Find a wrong length or check digit in the ISBN or ISSN that is written at `first`.

    Spaces may part a number's groups, or part it from a price or a year. It is right if any reading is.
    """
    ends = [match.start() for match in re.finditer(r"[ \xa0]|\Z", written)]
    readings = {end: re.sub("[^0-9X]", "", written[:end].upper()) for end in ends}
    if len(readings[len(written)]) < _FEWEST_DIGITS[name]:
        return
    whole = {end: digits for end, digits in readings.items() if _has_right_length(name, digits)}
    if any(_has_right_check_digit(digits) for digits in whole.values()):
        return
    if whole:
        yield Spot("ISBN digit" if name == "ISBN" else "ISSN digit", first, first + max(whole))
    else:
        yield Spot("ISBN length" if name == "ISBN" else "ISSN length", first, first + len(written))


def _has_right_length(name: str, digits: str) -> bool:
    return len(digits) == 8 if name == "ISSN" else len(digits) in (10, 13)


def _has_right_check_digit(digits: str) -> bool:
    values = [10 if digit == "X" else int(digit) for digit in digits]
    if len(values) == 13:
        return "X" not in digits and (sum(values[::2]) + 3 * sum(values[1::2])) % 10 == 0
    weighted = sum(weight * value for weight, value in enumerate(reversed(values), start=1))
    return weighted % 11 == 0
