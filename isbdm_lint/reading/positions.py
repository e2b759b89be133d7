"""Where a passage's characters stand in the source. Few are ever asked for, so this is worked out when one is."""

import re
from bisect import bisect_right
from collections.abc import Iterator
from itertools import pairwise

from isbdm_lint.finding import Span
from isbdm_lint.patterns import lazy_pattern
from isbdm_lint.reading.page import Slot
from isbdm_lint.reading.passages import Passage

_REFERENCE = r"&#?\w{1,32};"
_ESCAPE_IN_MARKDOWN = lazy_pattern(rf"\\[!-/:-@\[-`{{-~\n]|{_REFERENCE}")
_ESCAPE_IN_ATTRIBUTE = lazy_pattern(_REFERENCE)
_ESCAPE_IN_SINGLE_QUOTES = lazy_pattern("''")
_BACKSLASHED = lazy_pattern(r"\\(?:x[0-9a-fA-F]{2}|u[0-9a-fA-F]{4}|U[0-9a-fA-F]{8}|u\{[0-9a-fA-F]{1,6}\}|.)", re.S)
_NO_ESCAPE = lazy_pattern(r"(?!)")
_BY_LETTER = {"n": "\n", "r": "\r", "t": "\t"}


class Positions:
    """The places of one passage's characters in the text of its page."""

    def __init__(self, passage: Passage, source: str) -> None:
        self._passage = passage
        self._source = source
        self._firsts = [stretch.first for stretch in passage.stretches]
        self._spans: dict[int, list[Span] | None] = {}

    def span(self, first: int, last: int) -> Span:
        """Return the source of the characters from `first` up to `last`."""
        return self.slot(first, last).span

    def slot(self, first: int, last: int) -> Slot:
        """Return the place and the syntax of a range of the text. It is `fixed` if markup stands inside it.

        In front matter the slot is a part of a YAML value, and has the whole value's style and quotation mark.
        """
        opening = bisect_right(self._firsts, first) - 1
        closing = bisect_right(self._firsts, max(first, last - 1)) - 1
        whole = self._passage.stretches[opening].slot
        opening_spans = self._character_spans(opening)
        closing_spans = self._character_spans(closing)
        if not opening_spans or not closing_spans:
            return Slot(whole.start, self._passage.stretches[closing].slot.end)
        if first - self._firsts[opening] < len(opening_spans):
            start = opening_spans[first - self._firsts[opening]][0]
        else:
            start = opening_spans[-1][1]
        end = closing_spans[last - 1 - self._firsts[closing]][1] if last > first else start
        if opening != closing:
            return Slot(start, end)
        return Slot(start, end, whole.style, whole.quote, whole.in_table)

    def _character_spans(self, number: int) -> list[Span] | None:
        if number not in self._spans:
            stretch = self._passage.stretches[number]
            is_last = number + 1 == len(self._firsts)
            text = self._passage.text[stretch.first : None if is_last else self._firsts[number + 1]]
            self._spans[number] = _aligned(text, stretch.slot, self._source)
        return self._spans[number]


def _aligned(text: str, slot: Slot, source: str) -> list[Span] | None:
    """Find each character of a text in its source. A space stands for all that lies between its neighbours."""
    if len(text) == slot.end - slot.start and source.startswith(text, slot.start):
        return list(pairwise(range(slot.start, slot.end + 1)))
    written = _written_characters(slot, source)
    spans: list[Span] = []
    done = slot.start
    for character in text:
        if character == " ":
            spans.append((done, slot.end))
            continue
        span = _next_place_of(character, written)
        if span is None:
            return None
        if spans and text[len(spans) - 1] == " ":
            spans[-1] = (done, span[0])
        spans.append(span)
        done = span[1]
    return spans


def _next_place_of(character: str, written: Iterator[tuple[str, Span]]) -> Span | None:
    for candidate, span in written:
        if candidate == character:
            return span
    return None


def _written_characters(slot: Slot, source: str) -> Iterator[tuple[str, Span]]:
    """Yield the characters that a slot spells, each with its span, which is longer than one for an escape."""
    start = slot.start
    if slot.style == "yaml-block":
        start = max(start, source.find("\n", start, slot.end))
    elif slot.quote and slot.style in ("yaml", "yaml-flow"):
        start += 1
    for escape in _escapes_of(slot).finditer(source, start, slot.end):
        for at in range(start, escape.start()):
            yield source[at], (at, at + 1)
        for character in _unescaped(escape[0]):
            yield character, escape.span()
        start = escape.end()
    for at in range(start, slot.end):
        yield source[at], (at, at + 1)


def _escapes_of(slot: Slot) -> re.Pattern[str]:
    """Return the pattern of an escape in the kind of text that a slot holds."""
    if slot.style == "text":
        return _ESCAPE_IN_MARKDOWN
    if slot.style == "attribute":
        return _ESCAPE_IN_ATTRIBUTE
    if slot.style == "script" or slot.quote == '"':
        return _BACKSLASHED
    return _ESCAPE_IN_SINGLE_QUOTES if slot.quote == "'" else _NO_ESCAPE


def _unescaped(escape: str) -> str:
    if escape.startswith("&"):
        import html

        return html.unescape(escape)
    if len(escape) == 2:
        return _BY_LETTER.get(escape[1], escape[1])
    return chr(min(int(escape[2:].strip("{}"), 16), 0x10FFFF))
