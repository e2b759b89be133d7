"""What front matter says of an element or a vocabulary. Other code asks these records, and knows none of the keys."""

from typing import Any, Literal

from msgspec import Struct

from isbdm_lint.finding import Span
from isbdm_lint.reading.page import Head, Key, Kind, Slot, dotted

RDF_KEY = "RDF"
_VOCABULARY_KEYS = ("vocabularyId", "concepts")
KIND_KEYS = (RDF_KEY, *_VOCABULARY_KEYS)
"""The keys whose mere presence makes a page an element or a vocabulary."""

# The keys of a concept, for the code that reads concepts from a file or a prop, where they have no `Field`.
TERM_KEY = "value"
DEFINITION_KEY = "definition"
SCOPE_NOTE_KEY = "scopeNote"
CONCEPT_URI_KEY = "uri"

Relation = Literal["elementSubType", "elementSuperType"]
SUB_TYPE: Relation = "elementSubType"
SUPER_TYPE: Relation = "elementSuperType"
RELATIONS: dict[Relation, str] = {SUB_TYPE: "sub-type", SUPER_TYPE: "super-type"}
"""Each relation, with the word for it in messages."""


class Field(Struct, frozen=True, eq=False, gc=False):
    """One value of the front matter, with its place. The key need not be there: its text is then empty."""

    head: Head
    key: Key

    @property
    def name(self) -> str:
        """The key as messages and the list of changes name it, such as `RDF.range`."""
        return dotted(self.key)

    @property
    def own_name(self) -> str:
        """The last step of the key, such as `range`."""
        return str(self.key[-1])

    @property
    def value(self) -> Any:
        return self.head.get(*self.key)

    @property
    def text(self) -> str:
        return self.head.text(*self.key)

    @property
    def is_true(self) -> bool:
        return self.head.flag(*self.key)

    @property
    def is_written(self) -> bool:
        """Whether the key is there, even with no value."""
        siblings = self.head.get(*self.key[:-1])
        return isinstance(siblings, dict) and self.key[-1] in siblings

    @property
    def slot(self) -> Slot:
        return self.head.slot(*self.key)

    @property
    def span(self) -> Span:
        """The place to point at: the value if it is a text, or else the nearest key."""
        return self.head.span(*self.key)

    @property
    def key_span(self) -> Span:
        return self.head.key_span(*self.key)

    def inner(self, step: str | int) -> "Field":
        """Return the value under one of this one's keys or positions."""
        return Field(self.head, (*self.key, step))

    def items(self) -> list["Field"]:
        """Return the items of a list. A single value counts as a list of one."""
        value = self.value
        if isinstance(value, list):
            return [self.inner(position) for position in range(len(value))]
        return [self] if value else []


class UriEntry(Struct, frozen=True, eq=False, gc=False):
    """An item that names another element: a URI alone, or a `uri` with a `url` and a `label`."""

    item: Field
    uri: Field
    url: Field
    label: Field


def uri_entry(item: Field) -> UriEntry:
    """Read one item of a list of elements."""
    uri = item.inner("uri") if isinstance(item.value, dict) else item
    return UriEntry(item, uri=uri, url=item.inner("url"), label=item.inner("label"))


def new_uri_entry(*, uri: str, url: str, label: str) -> dict[str, str]:
    """Return the keys and values of a sub-type or super-type that is to be written."""
    return {"uri": uri, "url": url, "label": label}


def uri_entries(field: Field) -> list[UriEntry]:
    """Return the items of a list of elements, such as the sub-types or the inverses."""
    return [uri_entry(item) for item in field.items()]


class Element(Struct, frozen=True, eq=False, gc=False):
    """What an element's front matter says, each value with its place."""

    id: Field
    title: Field
    sidebar_label: Field
    sidebar_level: Field
    deprecated: Field
    deprecated_in_version: Field
    will_be_removed_in_version: Field
    rdf: Field
    """The mapping that holds all of the following."""
    type: Field
    uri: Field
    own_label: Field
    language: Field
    definition: Field
    scope_note: Field
    domain: Field
    range: Field
    status: Field
    is_defined_by: Field
    sub_types: Field
    super_types: Field
    sub_property_of: Field
    equivalent_property: Field
    inverse_of: Field

    @property
    def label(self) -> Field:
        """What is published as `rdfs:label`: the title, unless the page overrides it."""
        return self.own_label if self.own_label.text else self.title

    @property
    def is_class(self) -> bool:
        return self.type.text == "Class"

    @property
    def is_deprecated(self) -> bool:
        return self.deprecated.is_true or self.status.value == "Deprecated"

    @property
    def deprecation_versions(self) -> tuple[Field, Field]:
        return self.deprecated_in_version, self.will_be_removed_in_version

    def relatives(self, relation: Relation) -> Field:
        """Return the list of sub-types or that of super-types."""
        return self.sub_types if relation == SUB_TYPE else self.super_types


def read_element(head: Head) -> Element:
    rdf = Field(head, (RDF_KEY,))
    return Element(
        id=Field(head, ("id",)),
        title=Field(head, ("title",)),
        sidebar_label=Field(head, ("sidebar_label",)),
        sidebar_level=Field(head, ("sidebar_level",)),
        deprecated=Field(head, ("deprecated",)),
        deprecated_in_version=Field(head, ("deprecatedInVersion",)),
        will_be_removed_in_version=Field(head, ("willBeRemovedInVersion",)),
        rdf=rdf,
        type=rdf.inner("type"),
        uri=rdf.inner("uri"),
        own_label=rdf.inner("label"),
        language=rdf.inner("language"),
        definition=rdf.inner("definition"),
        scope_note=rdf.inner("scopeNote"),
        domain=rdf.inner("domain"),
        range=rdf.inner("range"),
        status=rdf.inner("status"),
        is_defined_by=rdf.inner("isDefinedBy"),
        sub_types=rdf.inner(SUB_TYPE),
        super_types=rdf.inner(SUPER_TYPE),
        sub_property_of=rdf.inner("subPropertyOf"),
        equivalent_property=rdf.inner("equivalentProperty"),
        inverse_of=rdf.inner("inverseOf"),
    )


class ConceptFields(Struct, frozen=True, eq=False, gc=False):
    """What the front matter says of one concept, each value with its place."""

    item: Field
    term: Field
    definition: Field
    scope_note: Field
    uri: Field


def read_concept(item: Field) -> ConceptFields:
    return ConceptFields(
        item,
        term=item.inner(TERM_KEY),
        definition=item.inner(DEFINITION_KEY),
        scope_note=item.inner(SCOPE_NOTE_KEY),
        uri=item.inner(CONCEPT_URI_KEY),
    )


class Vocabulary(Struct, frozen=True, eq=False, gc=False):
    """What a vocabulary's front matter says, each value with its place."""

    id: Field
    title: Field
    uri: Field
    prefix: Field
    description: Field
    scope_note: Field
    is_defined_by: Field
    concepts: Field
    rdf_values: Field
    """May stand for `concepts`, and so may `csv_file`."""
    csv_file: Field
    start_counter: Field
    uri_style: Field
    case_style: Field
    default_language: Field

    def written_concepts(self) -> list[ConceptFields]:
        """Return the concepts that stand in the front matter itself, and not in a file or a prop."""
        return [read_concept(item) for item in self.concepts.items() or self.rdf_values.items()]


def read_vocabulary(head: Head) -> Vocabulary:
    return Vocabulary(
        id=Field(head, ("vocabularyId",)),
        title=Field(head, ("title",)),
        uri=Field(head, ("uri",)),
        prefix=Field(head, ("prefix",)),
        description=Field(head, ("description",)),
        scope_note=Field(head, ("scopeNote",)),
        is_defined_by=Field(head, ("isDefinedBy",)),
        concepts=Field(head, ("concepts",)),
        rdf_values=Field(head, (RDF_KEY, "values")),
        csv_file=Field(head, ("csvFile",)),
        start_counter=Field(head, ("startCounter",)),
        uri_style=Field(head, ("uriStyle",)),
        case_style=Field(head, ("caseStyle",)),
        default_language=Field(head, ("defaultLanguage",)),
    )


def kind_of(head: Head, by_place: Kind | None) -> Kind:
    """Return a file's kind of page. `by_place` is what its folder says, and None for a partial."""
    if by_place is None:
        return "page"
    if any(key in head.data for key in _VOCABULARY_KEYS):
        return "vocabulary"
    return "element" if RDF_KEY in head.data else by_place
