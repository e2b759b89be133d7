"""The parts in which a translation keeps up with its original: title, definition, each concept and section."""

from collections import Counter
from collections.abc import Callable, Hashable
from typing import Literal

from msgspec import Struct
from msgspec.structs import replace

from isbdm_lint.changes.alignment import IndexPair, align, gaps, in_order
from isbdm_lint.changes.blocks import Block, blocks_of
from isbdm_lint.changes.pairing import pair_by
from isbdm_lint.changes.title_copies import TitleCopies
from isbdm_lint.reading.passages import Passage
from isbdm_lint.site.former_passages import RevisionText
from isbdm_lint.text import comparable, quoted

PagePartKind = Literal["title", "description", "definition", "scope note", "concept", "section"]
_OF_FRONT_MATTER: dict[str, PagePartKind] = {
    "title": "title",
    "description": "description",
    "definition": "definition",
    "scope note": "scope note",
    "term": "concept",
}


class PagePart(Struct, frozen=True, eq=False):
    kind: PagePartKind
    blocks: list[Block]
    """A section begins with its heading. The one above the first heading has none, and may be empty."""
    name: str = ""
    """A concept's term, or a section's heading."""
    uri: str = ""
    """What tells a concept from the others in every language, if anything does: its own URI, or its position."""

    @property
    def in_words(self) -> str:
        """What a message calls it, such as `definition` or `section "Stipulations"`."""
        if self.name:
            return f"{self.kind} {quoted(self.name)}"
        return "opening text" if self.kind == "section" else self.kind


def parts_of(text: RevisionText, copies: TitleCopies, language: str) -> list[PagePart]:
    """Cut one revision of a page into its parts. Of a text that is given in several languages, one is taken."""
    in_head = [passage for passage in text.passages if passage.kind in _OF_FRONT_MATTER]
    in_body = [passage for passage in text.passages if passage.kind not in _OF_FRONT_MATTER]
    parts = []
    for (_, row), part in front_matter_parts(_in_one_language(in_head, language)).items():
        parts.append(replace(part, uri=text.concept_marks.get(row, "")))
    body = blocks_of(in_body)
    if not any(part.kind == "title" for part in parts) and body and body[0].level == 1:
        return [PagePart("title", body[:1]), *parts, *_split_at_headings(body[1:])]
    return parts + _split_at_headings(copies.without_own_title(body))


def front_matter_parts(passages: list[Passage]) -> dict[tuple[PagePartKind, int], PagePart]:
    """Gather the front matter's passages of one language into parts, by their kind and a concept's `row`."""
    parts: dict[tuple[PagePartKind, int], PagePart] = {}
    for passage in passages:
        if passage.kind not in _OF_FRONT_MATTER:
            continue
        kind = "concept" if passage.row else _OF_FRONT_MATTER[passage.kind]
        if (kind, passage.row) not in parts:
            parts[kind, passage.row] = PagePart(kind, [], name=passage.text if passage.row else "")
        parts[kind, passage.row].blocks.append(_as_block(passage))
    return parts


def _in_one_language(passages: list[Passage], language: str) -> list[Passage]:
    chosen: dict[tuple[str, int], Passage] = {}
    for passage in passages:
        if (passage.kind, passage.row) not in chosen or passage.language == language:
            chosen[passage.kind, passage.row] = passage
    return list(chosen.values())


def _as_block(passage: Passage) -> Block:
    return Block("text", passage.text, section="", level=0, labels=(), span=passage.span)


def _split_at_headings(blocks: list[Block]) -> list[PagePart]:
    sections = [PagePart("section", [])]
    for block in blocks:
        if block.kind == "heading":
            sections.append(PagePart("section", [], name=block.text))
        sections[-1].blocks.append(block)
    return sections


def pair_revisions(old: list[PagePart], new: list[PagePart]) -> dict[PagePart, PagePart]:
    """Map the parts of an earlier revision of a page to what they have become."""
    return _pair_parts(old, new, concept_traits=[_comparable_name, _text_below_name, _uri])


def pair_languages(translation: list[PagePart], original: list[PagePart]) -> dict[PagePart, PagePart]:
    """Map the parts of a translation to those of the original that it was made from."""
    return _pair_parts(translation, original, concept_traits=[_uri, _comparable_name, _text_below_name])


def _pair_parts(
    ours: list[PagePart], theirs: list[PagePart], concept_traits: list[Callable[[PagePart], str]]
) -> dict[PagePart, PagePart]:
    """Map each part to the one on the other side that has the same kind and name, text or place."""

    def of_kind(kind: str, trait_of: Callable[[PagePart], str]) -> Callable[[PagePart], Hashable]:
        return lambda part: part.kind == kind and trait_of(part)

    traits = [
        lambda part: not part.name and part.kind,
        *(of_kind("concept", trait_of) for trait_of in concept_traits),
        of_kind("section", _comparable_name),
        of_kind("section", _text_below_name),
    ]
    partners = {our: their for our, their in pair_by(ours, theirs, traits) if our and their}
    our_sections = [part for part in ours if part.kind == "section"]
    their_sections = [part for part in theirs if part.kind == "section"]
    return partners | _pair_by_place(our_sections, their_sections, partners)


def _pair_by_place(
    ours: list[PagePart], theirs: list[PagePart], partners: dict[PagePart, PagePart]
) -> dict[PagePart, PagePart]:
    """Pair the sections that lie between the same two paired ones: one for one, or else those of the same shape."""
    positions = {part: position for position, part in enumerate(theirs)}
    paired: list[IndexPair] = [
        (index, positions[partners[part]]) for index, part in enumerate(ours) if part in partners
    ]
    taken = set(partners.values())
    pairs: dict[PagePart, PagePart] = {}
    for our_gap, their_gap in gaps(in_order(paired), len(ours), len(theirs)):
        our_rest = [ours[index] for index in our_gap if ours[index] not in partners]
        their_rest = [theirs[index] for index in their_gap if theirs[index] not in taken]
        if len(our_rest) == len(their_rest):
            pairs |= dict(zip(our_rest, their_rest, strict=True))
            continue
        our_shapes = list(map(_shape, our_rest))
        their_shapes = list(map(_shape, their_rest))
        our_counts = Counter(our_shapes)
        their_counts = Counter(their_shapes)
        for our_index, their_index in align(our_shapes, their_shapes):
            # Where one side has more of a shape, which of them is which would be a guess.
            if our_counts[our_shapes[our_index]] == their_counts[their_shapes[their_index]]:
                pairs[our_rest[our_index]] = their_rest[their_index]
    return pairs


def _comparable_name(part: PagePart) -> str:
    return comparable(part.name)


def _uri(part: PagePart) -> str:
    return part.uri


def _text_below_name(part: PagePart) -> str:
    return comparable(" ".join(block.text for block in part.blocks[1:]))


def _shape(section: PagePart) -> Hashable:
    """Return what translating leaves as it is: the kinds of a section's blocks, and how many links each has."""
    return tuple((block.kind, block.level, len(block.labels)) for block in section.blocks)
