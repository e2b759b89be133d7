"""A page's text as a reader sees it, passage by passage: for proofreading, translations and the list of changes."""

from collections.abc import Iterator
from typing import Literal

from msgspec import Struct, msgpack

from isbdm_lint.finding import Span
from isbdm_lint.reading.page import Body, Head, Kind, Slot
from isbdm_lint.reading.records import Field, read_element, read_vocabulary
from isbdm_lint.text import tidy

PassageKind = Literal[
    "paragraph", "heading", "item", "cell", "caption", "value", "detail",
    "title", "description", "definition", "scope note", "term",
]  # fmt: skip

PartKind = Literal["label", "property", "code", "quotation", "foreign"]
"""A link's label, the first cell of a `Property` table's row, code, a marked quotation, or text with a `lang`."""


class Stretch(Struct, frozen=True, array_like=True, gc=False):
    """Characters of a passage that stand together in the source, in one syntax. It lasts until the next begins."""

    first: int
    """The position of its first character in the passage's text."""
    slot: Slot


class Part(Struct, frozen=True, array_like=True, gc=False, omit_defaults=True):
    """A range of a passage's text that is more than plain words. Ranges may lie inside each other."""

    kind: PartKind
    first: int
    last: int
    """The position after its last character."""
    url: str = ""
    """Of a label: the address, as written."""
    link_start: int = 0
    """Of a label: the `start` of its `Link` in the page's body."""


class Passage(Struct, frozen=True, array_like=True, gc=False, omit_defaults=True):
    """A run of text without its tags, escapes and line wrapping. `reading/positions.py` finds a character's source.

    Inline code keeps its text, and a component, picture or expression is spelt out, as in `<Mandatory>`.
    Each of these is a `code` part.
    """

    kind: PassageKind
    text: str
    """Empty only for a `value`."""
    stretches: tuple[Stretch, ...]
    section: str = ""
    """The text of the nearest heading above it. A heading has its own text here."""
    parts: tuple[Part, ...] = ()
    row: int = 0
    """Where its table row, example entry or concept begins in the source. The passages of one share the number."""
    column: int = 0
    """In a row, from 0. An entry has its element as a `cell` in column 0, then its `value` and its `detail`."""
    level: int = 0
    """Of a heading."""
    is_transcribed: bool = False
    """Whether all of it is copied from a publication. Otherwise it is prose, though it may quote."""
    language: str = ""
    """Only where the front matter gives this text a language of its own."""

    @property
    def span(self) -> Span:
        return self.stretches[0].slot.start, self.stretches[-1].slot.end


_DECODER = msgpack.Decoder(list[Passage])


def page_passages(head: Head, body: Body, kind: Kind) -> list[Passage]:
    """Return all of a page's passages in reading order, beginning with those of the front matter."""
    return head_passages(head, kind) + body_passages(body)


def body_passages(body: Body) -> list[Passage]:
    return _DECODER.decode(body.packed_passages)


def head_passages(head: Head, kind: Kind) -> list[Passage]:
    element = read_element(head)
    vocabulary = read_vocabulary(head)
    passages = list(_field_passages(element.title, "title", is_transcribed=kind == "example"))
    passages += _field_passages(vocabulary.description, "description")
    if kind == "element":
        passages += _field_passages(element.definition, "definition")
        passages += _field_passages(element.scope_note, "scope note")
    if kind == "vocabulary":
        passages += _field_passages(vocabulary.scope_note, "scope note")
        for concept in vocabulary.written_concepts():
            row = concept.item.key_span[0]
            passages += _field_passages(concept.term, "term", row=row)
            passages += _field_passages(concept.definition, "definition", row=row, column=1)
            passages += _field_passages(concept.scope_note, "scope note", row=row, column=2)
    return passages


def _field_passages(
    field: Field, kind: PassageKind, *, row: int = 0, column: int = 0, is_transcribed: bool = False
) -> Iterator[Passage]:
    """Yield a field's text, or its text in each language."""
    by_language = {"": field}
    if isinstance(field.value, dict):
        by_language = {language: field.inner(language) for language in field.value}
    for language, own in by_language.items():
        if text := tidy(own.text):
            stretches = (Stretch(0, own.slot),)
            yield Passage(
                kind, text, stretches, row=row, column=column, is_transcribed=is_transcribed, language=language
            )
