"""Brackets and quotation marks without their partners."""

import re
from collections.abc import Iterator
from functools import lru_cache

from isbdm_lint.patterns import lazy_pattern
from isbdm_lint.reading.passages import Passage
from isbdm_lint.reading.proofreading.page_text import PageText, Spot, hide

_OPENING = "([{「『【《〈"
_CLOSING = ")]}」』】》〉"
_PARTNER = dict(zip(_OPENING, _CLOSING, strict=True))
_FULL_WIDTH = str.maketrans("（）［］｛｝", "()[]{}")
# Languages pair curly quotation marks in every way, as in “a”, „a“, ”a” and »a«, so only their number tells.
# Single ones are left alone: they are also apostrophes, and letters of transliterated Arabic.
_QUOTATION_MARKS = ('"', "“”„‟", "«»")
_MARKS = re.escape(f"{_OPENING}{_CLOSING}（）［］｛｝{''.join(_QUOTATION_MARKS)}")
_MARK = lazy_pattern(f"[{_MARKS}]")
_MARK_OR_BREAK = re.compile(f"[{_MARKS}\n]")

_SPOKEN_OF = r'(?<![^ (\[])(?:"[^\w"]{1,6}"|“[^\w“”]{1,6}”|‘[^\w’]{1,6}’|\'[^\w\']{1,6}\'|« ?[^\w«»]{1,6}»)(?!\w)'
_SHOWN_IN_BRACKETS = r'(?<= )\(["“”«»()\[\]{}]\)'
_INTERVAL = r"[\[\](]-?[0-9.]{1,9}[,;] ?-?[0-9.∞]{1,9}[\[\])]"
_SMILEY = r"(?<= )[:;]-?[()](?!\S)"
# A Hebrew abbreviation has one, and so has the hard sign of romanized Russian.
_INSIDE_A_WORD = '(?<=[a-zא-ת])"(?=[a-zא-ת])'
_MEANT_ALONE = lazy_pattern("|".join([_SPOKEN_OF, _SHOWN_IN_BRACKETS, _INTERVAL, _SMILEY, _INSIDE_A_WORD]))
_LIST_LETTER = lazy_pattern(r"(?<![^ ])(?:[^\W\d_]|[0-9]{1,2}\.?|[ivx]{2,4})\)(?= )")
_FIRST_LIST_LETTERS = ("a", "A", "1", "i", "I", "а", "α")
_INCHES = lazy_pattern(r'(?<=[0-9¼½¾⅛⅜⅝⅞])["”]')


def unbalanced_marks(page: PageText) -> Iterator[Spot]:
    """Yield at most one bracket and one quotation mark of a passage: the others may follow from these."""
    marks_by_passage = "".join(_MARK_OR_BREAK.findall(page.text)).split("\n")[1:]
    for number, marks in enumerate(marks_by_passage):
        if marks and not _are_paired(marks):
            passage = page.passages[number]
            start = page.starts[number]
            text = page.text[start : start + len(passage.text)].translate(_FULL_WIDTH)
            for spot in _unbalanced_in(passage, text):
                yield Spot(spot.kind, start + spot.first, start + spot.last, spot.meant)


@lru_cache(maxsize=256)
def _are_paired(marks: str) -> bool:
    return not _lone_bracket(marks.translate(_FULL_WIDTH)) and not any(_is_odd(marks, own) for own in _QUOTATION_MARKS)


def _unbalanced_in(passage: Passage, text: str) -> Iterator[Spot]:
    """Find a bracket, and a quotation mark, that has no partner in a passage."""
    excused = hide(text, (match.span() for match in _MEANT_ALONE.finditer(text)))
    if _lone_bracket(text) and _lone_bracket(_without_list_letters(excused)):
        spot = _lone_bracket_of_label(passage, excused) or _lone_bracket(excused)
        if spot:
            yield spot
    positions = []
    for family in _QUOTATION_MARKS:
        if _is_odd(text, family) and _is_odd(excused, family):
            positions += _lone_quotation_marks(excused, family, is_value=passage.kind == "value")
    if positions:
        yield Spot("lone quotation mark", min(positions), min(positions) + 1)


def _lone_bracket(text: str) -> Spot | None:
    open_at: list[int] = []
    for match in _MARK.finditer(text):
        mark = match[0]
        position = match.start()
        if mark in _OPENING:
            open_at.append(position)
        elif mark not in _CLOSING:
            continue
        elif open_at and _PARTNER[text[open_at[-1]]] == mark:
            open_at.pop()
        else:
            return _blame(text, open_at, position)
    return Spot("unclosed bracket", open_at[-1], open_at[-1] + 1) if open_at else None


def _blame(text: str, open_at: list[int], position: int) -> Spot:
    """Say which bracket is at fault, where the one at `position` does not close the last that was opened."""
    if open_at:
        last = open_at[-1]
        partner = _PARTNER[text[last]]
        if text.count(text[last]) > text.count(partner):
            closes_another = any(_PARTNER[text[other]] == text[position] for other in open_at)
            if closes_another:
                return Spot("unclosed bracket", last, last + 1)
            return Spot("wrong bracket", position, position + 1, partner)
    return Spot("unopened bracket", position, position + 1)


def _lone_bracket_of_label(passage: Passage, text: str) -> Spot | None:
    """Find a bracket in a link's label that has no partner in that label.

    A label's brackets pair among themselves, so one that does not is likelier at fault than those around it.
    """
    for part in passage.parts:
        if part.kind == "label" and (spot := _lone_bracket(text[part.first : part.last])):
            return Spot(spot.kind, part.first + spot.first, part.first + spot.last, spot.meant)
    return None


def _without_list_letters(text: str) -> str:
    """Hide the brackets of a list such as `a) … b) …`, which begins with its first letter or with the passage."""
    matches = list(_LIST_LETTER.finditer(text))
    for number, match in enumerate(matches):
        if match.start() == 0 or match[0].rstrip(".)") in _FIRST_LIST_LETTERS:
            return hide(text, (letter.span() for letter in matches[number:]))
    return text


def _is_odd(text: str, family: str) -> bool:
    return sum(text.count(mark) for mark in family) % 2 == 1


def _lone_quotation_marks(text: str, family: str, *, is_value: bool) -> list[int]:
    """Return the positions of the marks that seem to lack a partner, of a family that has an odd number in the text."""
    positions = [match.start() for match in re.finditer(f"[{family}]", text)]
    if is_value and len(positions) > 1 and positions[0] == 0 and positions[-1] == len(text) - 1:
        positions = positions[1:-1]  # The marks around a whole value are each other's partners.
    open_at: list[int] = []
    lone: list[int] = []
    for position in positions:
        if _looks_opening(text, position):
            open_at.append(position)
        elif open_at:
            open_at.pop()
        else:
            lone.append(position)
    if any(_is_another_sign(text, position) for position in lone):
        return []
    return lone + open_at[-1:]


def _looks_opening(text: str, position: int) -> bool:
    if text[position] in "«„":
        return True
    follows_gap = position == 0 or text[position - 1] in ' \xa0([{"“«/—'
    return follows_gap and text[position] not in "»”" and position + 1 < len(text)


def _is_another_sign(text: str, position: int) -> bool:
    """Whether a mark that closes nothing stands for inches or seconds, or is the arrow of `Home » Notes`."""
    is_arrow = text.startswith(" » ", position - 1) and "«" not in text
    is_inches = _INCHES.match(text, position) and position + 1 < len(text)
    return bool(is_arrow or is_inches)
