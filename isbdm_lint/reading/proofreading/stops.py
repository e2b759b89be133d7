"""Stops, commas and the spaces around them."""

import re
from collections.abc import Iterator

from isbdm_lint.patterns import lazy_pattern
from isbdm_lint.reading.passages import Passage
from isbdm_lint.reading.proofreading.page_text import HIDDEN, PageText, Spot, matches

_WORD_END = rf"[\w)\]”’{HIDDEN}]"
# Each pattern begins with its mark and then looks back, which lets the search skip from mark to mark.
# Three stops are an ellipsis, `1..n` is a range, and ISBD's ". — " may follow an abbreviation's own stop.
_DOUBLED = re.compile(
    rf"""[.,;:،](?<=(?:{_WORD_END}|").)(?:(?<=\.) ?\.(?![.\w/*]| ?[-–—] | \.)|(?<=[,;،]) ?[,;،](?!\w)"""
    r"|(?<=[,;:])\.(?![.\w/]| \.)|(?<=:):(?=[ \n]))"
)
_SPACE_BEFORE = re.compile(
    rf"""[.,،](?:(?<={_WORD_END} .)|(?<=[\w.)]" .))(?:(?=[\n")\]”]| (?!\.))|(?<=[,،])(?=[^\W\d_]))"""
)
_NO_SPACE_AFTER_COMMA = re.compile(r"[,;،](?:(?<=[^\W\d_]{2}.)(?=\w\w|[aI] )|(?<=[\w)].)(?=[^\W\d_]{3}))")
_NO_SPACE_AFTER_STOP = re.compile(r"\.(?=[A-Z](?:[a-z]++[ ,]| [a-z]))")
_SENTENCE_END = lazy_pattern(r"(?:[ (][a-z]{2,}|\w\))\Z")
_SPACE_IN_BRACKET = lazy_pattern(r"[(\[] (?=\w)|(?<=\w) [)\]]|(?<=\w\.) [)\]]")
_SPOKEN_OF = lazy_pattern(r'[ (\n]["“][^\w"“”\n]{1,6}["”]')

_FINAL_STOP = re.compile(r"""[.!?…:。！？؟।።۔։][)\]"”’'» \xa0]*+\Z""")
_SQUARE_BRACKET = re.compile(r"[\[\]]")
_FEWEST_SPACES_IN_NOTE = 4
_NOTE_ELEMENT = re.compile(r"[Nn]ot[ea]\b(?<!\w.{4})")


def misplaced_stops(page: PageText) -> Iterator[Spot]:
    """Find doubled stops, and spaces that are stray or missing beside a mark.

    Marks that are only spoken of, as in `put ", " between them`, are passed over.
    """
    spots = [*_doubled_stops(page.text), *_stray_spaces(page.text), *_missing_spaces(page)]
    if spots:
        spoken_of = {position for match in _SPOKEN_OF.finditer(page.text) for position in range(*match.span())}
        yield from (spot for spot in spots if spot.last - 1 not in spoken_of)
    yield from _spaces_in_values(page)


def _doubled_stops(text: str) -> Iterator[Spot]:
    for match in _DOUBLED.finditer(text):
        is_same_twice = match[0][0] == match[0][-1]
        yield Spot("doubled stop", *match.span(), match[0][0] if is_same_twice else None)


def _stray_spaces(text: str) -> Iterator[Spot]:
    for match in matches(_SPACE_BEFORE, text, (" .", " ,", " ،")):
        first = match.start() - 1
        last = match.end()
        yield Spot("space before", first, last, f"{match[0]} " if text[last].isalpha() else match[0])
    for match in matches(_SPACE_IN_BRACKET, text, ("( ", "[ ", " )", " ]")):
        if match[0].strip() in "()" or not _is_spaced_on_both_sides(text, match.start()):
            yield Spot("space in bracket", *match.span(), match[0].strip())


def _is_spaced_on_both_sides(text: str, position: int) -> bool:
    """Whether square brackets near a position are set wide on purpose, as in the footnote `[ 1 ]`."""
    nearby = text[max(0, position - 40) : position + 40]
    return "[ " in nearby and " ]" in nearby


def _missing_spaces(page: PageText) -> Iterator[Spot]:
    text = page.text
    for match in _NO_SPACE_AFTER_COMMA.finditer(text):
        # What prose quotes without spaces is most often a string for a machine.
        is_quoted = not page.is_prose(match.start()) and not page.passage_at(match.start()).is_transcribed
        if not is_quoted and not _is_unspaced(text[match.start() - 1]) and not _is_unspaced(text[match.end()]):
            yield Spot("no space after", *match.span(), f"{match[0]} ")
    for match in _NO_SPACE_AFTER_STOP.finditer(text):
        # Only after a plain word, since names such as `React.Component` have stops too.
        if _SENTENCE_END.search(text, max(0, match.start() - 30), match.start()):
            yield Spot("no space after", *match.span(), ". ")


def _is_unspaced(letter: str) -> bool:
    """Whether a letter is of a script with no spaces between words, and stops of its own: Thai, Lao or East Asian."""
    return "\u0e00" <= letter <= "\u0eff" or "\u3000" <= letter <= "\u9fff"


def _spaces_in_values(page: PageText) -> Iterator[Spot]:
    for passage, first, last in page.with_spans():
        text = passage.text
        if passage.kind != "value" or not _is_quoted(text) or (text[1] != " " and text[-2] != " "):
            continue
        if not any(character.isalnum() for character in text):
            continue
        if text[1] == " ":
            yield Spot("space in value", first + 1, first + 2, "")
        if text[-2] == " ":
            yield Spot("space in value", last - 2, last - 1, "")


def _is_quoted(text: str) -> bool:
    return len(text) > 2 and text[0] in '"“' and text[-1] in '"”'


def final_stops(page: PageText, passages: list[Passage]) -> tuple[list[Spot], list[str]]:
    """Return the definitions and notes that lack a final stop, and the kind of passage of each that has one.

    `passages` are all those of the page, since only its element tells that an example's value is a note.
    """
    note_rows = {passage.row for passage in passages if passage.kind == "cell" and _names_note(passage)}
    lacking: list[Spot] = []
    stopped: list[str] = []
    for passage, first, _ in page.with_spans():
        sentence = _sentence_of(passage, note_rows)
        if not sentence:
            continue
        last = first + len(sentence)
        if _FINAL_STOP.search(sentence[-12:]):
            stopped.append(passage.kind)
        elif _takes_a_stop(page.text[first:last], passage):
            is_latin_stop = not _is_unspaced(sentence[-1]) and sentence[-1] not in ",;"
            lacking.append(Spot("no final stop", last - 1, last, f"{sentence[-1]}." if is_latin_stop else None))
    return lacking, stopped


def _names_note(cell: Passage) -> bool:
    return cell.column == 0 and _NOTE_ELEMENT.search(cell.text) is not None


def _sentence_of(passage: Passage, note_rows: set[int]) -> str:
    """Return a definition or a note up to where its stop belongs, and nothing for another passage."""
    text = passage.text
    if passage.kind in ("definition", "scope note"):
        return text
    if passage.kind == "detail":
        return text[:-1].rstrip() if text.startswith("[") and text.endswith("]") else text
    if passage.kind == "paragraph" and _is_note_in_brackets(text):
        return text[:-1].rstrip()
    if passage.kind == "value" and passage.row in note_rows:
        return text[:-1].rstrip() if _is_quoted(text) else text
    return ""


def _is_note_in_brackets(text: str) -> bool:
    """Whether a paragraph is like the note under an example: all in one pair of brackets, and longer than a name."""
    if not text.startswith("[") or not text.endswith("]") or text.count(" ") < _FEWEST_SPACES_IN_NOTE:
        return False
    depth = 0
    for bracket in _SQUARE_BRACKET.finditer(text, 0, len(text) - 1):
        depth += 1 if bracket[0] == "[" else -1
        if depth == 0:
            return False
    return True


def _takes_a_stop(sentence: str, passage: Passage) -> bool:
    """Whether a text should end in a stop. One that ends in an address, or is like "Height: 20 cm", need not."""
    if sentence.endswith(HIDDEN) or not any(character.isalpha() for character in sentence):
        return False
    return passage.kind != "value" or ": " not in sentence or sentence.endswith((",", ";"))
