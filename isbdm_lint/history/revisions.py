"""The few facts of a page whose age matters."""

import re

from msgspec import Struct

from isbdm_lint.reading.fences import find_fences
from isbdm_lint.reading.page import Head, as_text
from isbdm_lint.reading.records import RELATIONS, Element, Field, kind_of, read_element, read_vocabulary, uri_entries
from isbdm_lint.text import comparable

_HASH_HEADING = re.compile(r"\n[ \t]*#[ \t]+(.*)")
_UNDERLINE = re.compile(r"\n[ \t]*=+[ \t]*(?=\n|$)")


class ConceptTerm(Struct, frozen=True, array_like=True, gc=False):
    """What a concept is called in one language."""

    text: str
    language: str
    """Empty where the page gives one text only."""
    position: int
    definition: str


class PageRevision(Struct, frozen=True, array_like=True, gc=False):
    """What one text of a page says of the page's name, place, relatives and concepts."""

    id: str = ""
    slug: str = ""
    title: str = ""
    is_element: bool = False
    sidebar_label: str = ""
    headings: tuple[str, ...] = ()
    """Each line that may be a level-1 heading, as it is written."""
    entries: tuple[str, ...] = ()
    """Each half of a sub-type or super-type, as `entry_name` gives it."""
    terms: tuple[ConceptTerm, ...] = ()

    @property
    def concepts(self) -> tuple[str, ...]:
        """Each concept's term, in every language."""
        return tuple(term.text for term in self.terms)

    def is_same_page(self, other: "PageRevision") -> bool:
        """Whether two texts, found at different paths, may well be of one page."""
        if self.is_element != other.is_element:
            return False
        if self.title and self.title == other.title:
            return True
        if self.id or other.id:
            return self.id == other.id
        return bool(self.headings) and self.headings[:1] == other.headings[:1]


def entry_name(relation: str, key: str, value: str) -> str:
    """Return the text by which a sub-type's or super-type's `uri` or `url` is known across revisions."""
    return f"{relation} {key} {value}"


def revision_of(text: str, head: Head | None = None) -> PageRevision:
    """Return the facts of a page's text, even a faulty one. Passing its front matter saves reading that again."""
    if head is None or head.fault:
        from isbdm_lint.reading.front_matter import readable_head

        head = readable_head(text)
    element = read_element(head)
    return PageRevision(
        id=_id_as_written(element.id, text),
        slug=head.text("slug"),
        title=comparable(element.title.text),
        is_element=kind_of(head, "page") == "element",
        sidebar_label=comparable(element.sidebar_label.text),
        headings=_heading_lines(text[find_fences(text).body :]),
        entries=_names_of_entries(element),
        terms=_concept_terms(head),
    )


def _id_as_written(id: Field, text: str) -> str:
    """Return an id as a text, with a number's digits as they are typed.

    Which number `010` is depends on the version of Docusaurus, and must not look like a change.
    """
    if isinstance(id.value, str) or not id.text:
        return id.text
    return text[id.slot.start : id.slot.end]


def _heading_lines(body: str) -> tuple[str, ...]:
    """Return the lines of a body that look like headings.

    Pick the lines out without parsing the body, which would take too long for thousands of revisions.
    """
    body = f"\n{body}"
    lines = _HASH_HEADING.findall(body)
    may_have_underline = "=\n" in body or "= " in body or body.endswith("=")
    if may_have_underline:
        for underline in _UNDERLINE.finditer(body):
            start = body.rfind("\n", 0, underline.start()) + 1
            lines.append(body[start : underline.start()])
    return tuple(comparable(line) for line in lines)


def _names_of_entries(element: Element) -> tuple[str, ...]:
    names = []
    for relation in RELATIONS:
        for entry in uri_entries(element.relatives(relation)):
            if entry.uri.text:
                names.append(entry_name(relation, "uri", entry.uri.text))
            if entry.url.text:
                names.append(entry_name(relation, "url", entry.url.text))
    return tuple(names)


def _concept_terms(head: Head) -> tuple[ConceptTerm, ...]:
    terms = []
    vocabulary = read_vocabulary(head)
    for position, concept in enumerate(vocabulary.written_concepts()):
        definitions = _in_each_language(concept.definition)
        for language, text in _in_each_language(concept.term).items():
            definition = definitions.get(language) or next(iter(definitions.values()), "")
            terms.append(ConceptTerm(text, language, position, definition))
    return tuple(terms)


def _in_each_language(field: Field) -> dict[str, str]:
    texts = field.value if isinstance(field.value, dict) else {"": field.value}
    return {language: comparable(as_text(text)) for language, text in texts.items() if as_text(text).strip()}
