"""A page's passages as one text, since a pattern searches that far sooner than it would search each of them."""

import re
from bisect import bisect_right
from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple

from isbdm_lint.finding import Span
from isbdm_lint.patterns import lazy_pattern
from isbdm_lint.reading.page import SlipKind, Slot
from isbdm_lint.reading.passages import Part, Passage
from isbdm_lint.reading.positions import Positions

HIDDEN = "\ufffc"
"""Stands for each character that is not to be proofread. It is no letter, no mark and no space."""

_ADDRESS = lazy_pattern(r"""(?<![\w.+-])(?:[a-z]++://|www\.|[\w.+-]++@(?=\w))[^\s"“”«»<>]*+""")
_QUOTATION = re.compile(
    r"""["“„«‘'「](?:(?<=")(?<!\w")[^"\n]*+"|(?<=“)[^“”\n]*+”|(?<=„)[^„“”\n]*+[“”]|(?<=«)[^«»\n]*+»|(?<=「)[^「」\n]*+」"""
    r"""|(?<=[‘'])(?<!\w.)(?:[^‘'’\n]++|['’](?=\w)(?<=\w.))++['’])"""
)


class Spot(NamedTuple):
    """A slip, at its positions in a `PageText`."""

    kind: SlipKind
    first: int
    last: int
    meant: str | None = None
    """What should stand there, if that is plain."""


class PageText:
    """Each passage stands between two line breaks. `text` and `prose` have the same length."""

    def __init__(self, passages: Iterable[Passage], source: str) -> None:
        self.passages = [passage for passage in passages if not _names_element(passage)]
        self.starts: list[int] = []
        self._source = source
        self._positions: dict[int, Positions] = {}
        texts = [""]
        proses = [""]
        start = 1
        for passage in self.passages:
            self.starts.append(start)
            start += len(passage.text) + 1
            text = _with_parts_hidden(passage.text, passage, _is_code)
            if "://" in text or "www." in text or "@" in text:
                text = hide(text, _addresses(text))
            texts.append(text)
            if passage.is_transcribed:
                proses.append(HIDDEN * len(text))
            else:
                proses.append(_with_parts_hidden(text, passage, _is_borrowed))
        self.text = "\n".join(texts) + "\n"
        """All but code and addresses."""
        prose = "\n".join(proses) + "\n"
        self.prose = hide(prose, (match.span() for match in _QUOTATION.finditer(prose)))
        """Only what the page says in its own words: nothing that is transcribed, and no quotation."""

    def with_spans(self) -> Iterator[tuple[Passage, int, int]]:
        """Yield each passage, with where it begins and ends in this text."""
        for passage, start in zip(self.passages, self.starts, strict=True):
            yield passage, start, start + len(passage.text)

    def number_at(self, position: int) -> int:
        """Return the index of the passage in which a position of this text lies."""
        return bisect_right(self.starts, position) - 1

    def passage_at(self, position: int) -> Passage:
        return self.passages[self.number_at(position)]

    def is_prose(self, position: int) -> bool:
        return self.prose[position] != HIDDEN

    def label_at(self, position: int) -> str:
        """Return the link's label in which a character stands, or an empty text."""
        number = self.number_at(position)
        passage = self.passages[number]
        position -= self.starts[number]
        # Parts are in the order of their ends, and few lie inside a label.
        after = bisect_right(passage.parts, position, key=lambda part: part.last)
        for part in passage.parts[after : after + 4]:
            if part.kind == "label" and part.first <= position:
                return passage.text[part.first : part.last]
        return ""

    def slot(self, first: int, last: int) -> Slot:
        """Return where in the source a stretch of this text is written."""
        number = self.number_at(first)
        if number not in self._positions:
            self._positions[number] = Positions(self.passages[number], self._source)
        return self._positions[number].slot(first - self.starts[number], last - self.starts[number])


def matches(pattern: re.Pattern[str], text: str, signs: Iterable[str]) -> Iterable[re.Match[str]]:
    """Return a pattern's matches, each of which has one of the signs. Seeking these first spares most pages a scan."""
    for sign in signs:
        if sign in text:
            return pattern.finditer(text)
    return ()


def hide(text: str, spans: Iterable[Span]) -> str:
    """Put `HIDDEN` over ranges of a text, which come in the order of their starts."""
    pieces = []
    done = 0
    for first, last in spans:
        if last > done:
            pieces.append(text[done:first])
            pieces.append(HIDDEN * (last - max(first, done)))
            done = last
    return "".join(pieces) + text[done:]


def _names_element(passage: Passage) -> bool:
    """Whether this is the first cell of an example's row. It copies a title, and other rules compare it with that."""
    if not passage.row or passage.column or not passage.parts:
        return False
    whole = passage.parts[-1]
    return whole.kind == "property" or whole.link_start == passage.row


def _with_parts_hidden(text: str, passage: Passage, is_hidden: Callable[[Passage, Part], bool]) -> str:
    if not passage.parts:
        return text
    return hide(text, sorted((part.first, part.last) for part in passage.parts if is_hidden(passage, part)))


def _is_code(passage: Passage, part: Part) -> bool:
    return part.kind == "code"


def _is_borrowed(passage: Passage, part: Part) -> bool:
    """Whether a part is in another's words. So is a label with capitals that leads to a page: it is a title."""
    if part.kind != "label":
        return part.kind in ("quotation", "foreign")
    leads_to_page = "//" not in part.url and "#" not in part.url
    return leads_to_page and not passage.text[part.first : part.last].islower()


def _addresses(text: str) -> Iterator[Span]:
    """Find web and mail addresses, without the stops and brackets that belong to the sentence around them."""
    for match in _ADDRESS.finditer(text):
        bare = match[0].rstrip(".,;:!?)]'’")
        closers = bare.count("(") + bare.count("[") - bare.count(")") - bare.count("]")
        yield match.start(), min(match.end(), match.start() + len(bare) + max(0, closers))
