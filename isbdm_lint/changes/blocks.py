"""A page's text in the pieces that are compared: headings, paragraphs, and the rows of tables and examples."""

from collections.abc import Callable
from typing import Literal

from msgspec import Struct

from isbdm_lint.finding import Span
from isbdm_lint.reading.passages import Passage
from isbdm_lint.text import comparable

BlockKind = Literal["heading", "example", "row", "text"]
"""An `example` is a row that gives an element a value."""

BETWEEN_CELLS = " | "


class LabelRange(Struct, frozen=True, array_like=True, gc=False):
    """Characters of a block that may be a copy of a title: a link's label, or an example's element."""

    first: int
    last: int
    url: str


class Block(Struct, frozen=True, array_like=True, gc=False):
    """One passage, or all the passages of one row."""

    kind: BlockKind
    text: str
    section: str
    """The text of the nearest heading above it. A heading has its own text here."""
    level: int
    """Of a heading."""
    labels: tuple[LabelRange, ...]
    span: Span

    def wording(self, title_for: Callable[[str, str], str]) -> str:
        """Return the text for comparing, with what `title_for(label, url)` gives in place of each label."""
        pieces = []
        done = 0
        for label in self.labels:
            pieces.append(self.text[done : label.first])
            pieces.append(title_for(comparable(self.text[label.first : label.last]), label.url))
            done = label.last
        return comparable("".join(pieces) + self.text[done:])


def blocks_of(passages: list[Passage]) -> list[Block]:
    """Join the passages of each row. The header of a table of examples is layout, and is left out."""
    rows: list[list[Passage]] = []
    for passage in passages:
        if passage.row and rows and rows[-1][0].row == passage.row:
            rows[-1].append(passage)
            continue
        if rows and _is_mandatory_mark(rows[-1]) and passage.kind in ("paragraph", "item"):
            rows[-1].append(passage)
            continue
        if _names_property(passage) and rows and _is_header(rows[-1]):
            rows.pop()
        rows.append([passage])
    return [_joined_into_block(row) for row in rows]


def _names_property(passage: Passage) -> bool:
    return any(part.kind == "property" for part in passage.parts)


def _is_mandatory_mark(row: list[Passage]) -> bool:
    """Whether a paragraph is only the mark `<Mandatory>`, which is about the paragraph below it."""
    return len(row) == 1 and row[0].kind == "paragraph" and row[0].text == "<Mandatory>"


def _is_header(row: list[Passage]) -> bool:
    """Whether a row that stands right above one of a `Property` table is that table's header."""
    return all(passage.kind == "cell" and not passage.parts for passage in row)


def _joined_into_block(row: list[Passage]) -> Block:
    first = row[0]
    between = BETWEEN_CELLS if first.row else " "
    texts: list[str] = []
    labels: list[LabelRange] = []
    offset = 0
    for passage in row:
        # An empty cell keeps its place, or a cross that passes to the next column would be no change.
        while passage.kind == "cell" and len(texts) < passage.column:
            texts.append("")
            offset += len(between)
        if passage.text:
            labels += _labels(passage, offset)
            texts.append(passage.text)
            offset += len(passage.text) + len(between)
    kind: BlockKind = "text"
    if first.kind == "heading":
        kind = "heading"
    elif any(passage.kind == "value" for passage in row):
        kind = "example"
    elif first.row:
        kind = "row"
    span = first.span[0], row[-1].span[1]
    text = between.join(texts)
    return Block(kind, text, section=first.section, level=first.level, labels=tuple(labels), span=span)


def _labels(passage: Passage, offset: int) -> list[LabelRange]:
    """Return a passage's labels in order, as ranges of a text in which it begins at `offset`. None overlap."""
    parts = [part for part in passage.parts if part.kind in ("label", "property")]
    labels: list[LabelRange] = []
    # A cell that is a link is both, and the link says more.
    for part in sorted(parts, key=lambda part: (part.first, not part.url)):
        if not labels or labels[-1].last <= offset + part.first:
            labels.append(LabelRange(offset + part.first, offset + part.last, part.url))
    return labels


def without_title(blocks: list[Block], is_title: Callable[[str], bool]) -> list[Block]:
    """Leave out the level-1 heading if it only repeats the page's title, even when it is cut over two lines."""
    for position, block in enumerate(blocks):
        if block.level != 1:
            continue
        with_next = comparable(" ".join(own.text for own in blocks[position : position + 2]))
        if is_title(with_next):
            return blocks[:position] + blocks[position + 2 :]
        if is_title(comparable(block.text)):
            return blocks[:position] + blocks[position + 1 :]
        break
    return blocks
