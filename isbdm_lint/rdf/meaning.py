"""The triples that an element's front matter means. docs/rdf.md has the mapping as a table."""

from collections.abc import Iterator

from isbdm_lint.rdf.terms import DCTERMS, OWL, RDF, RDFS, SKOS, XSD, Description, Statement, Term, iri, literal
from isbdm_lint.reading.page import Head, Key
from isbdm_lint.settings.model import Namespaces, Settings
from isbdm_lint.site.element_keys import (
    VERSION_KEYS,
    is_class,
    label_key,
    language_of,
    other_super_types,
    published_uri,
    uris_in,
)

TYPES = {
    "DatatypeProperty": (f"{RDF}Property", f"{OWL}DatatypeProperty"),
    "ObjectProperty": (f"{RDF}Property", f"{OWL}ObjectProperty"),
    "Class": (f"{RDFS}Class", f"{OWL}Class"),
}


def entity_uri(name: str, namespaces: Namespaces) -> str:
    return f"{RDFS}Literal" if name == "Literal" else iri(namespaces.reference + name.replace(" ", ""))


def describe_element(head: Head, locale: str, settings: Settings) -> Description | None:
    """Return None if the front matter lacks the id or the type, without which there is no resource."""
    if not head.text("id") or head.text("RDF", "type") not in TYPES:
        return None
    uri = iri(published_uri(head, settings.namespaces))
    return Description(uri, "element", tuple(_statements(head, locale, settings.namespaces)), ("id",))


def _statements(head: Head, locale: str, namespaces: Namespaces) -> Iterator[Statement]:
    for type in TYPES[head.text("RDF", "type")]:
        yield Statement(f"{RDF}type", Term(type), ("RDF", "type"))
    texts: dict[str, Key] = {
        f"{RDFS}label": label_key(head),
        f"{RDFS}comment": ("RDF", "definition"),
        f"{SKOS}scopeNote": ("RDF", "scopeNote"),
    }
    for predicate, key in texts.items():
        if head.text(*key).strip():
            yield Statement(predicate, literal(head.text(*key), language_of(head, locale)), key)
    for name in ("domain", "range"):
        if entity := head.text("RDF", name):
            yield Statement(RDFS + name, Term(entity_uri(entity, namespaces)), ("RDF", name))
    above = [*uris_in(head, "subPropertyOf"), *other_super_types(head, namespaces)]
    relations = {
        f"{RDFS}subClassOf" if is_class(head) else f"{RDFS}subPropertyOf": above,
        f"{OWL}equivalentProperty": list(uris_in(head, "equivalentProperty")),
        f"{OWL}inverseOf": list(uris_in(head, "inverseOf")),
    }
    for predicate, entries in relations.items():
        yield from (Statement(predicate, Term(iri(uri)), key) for key, uri in entries if uri)
    defined_by = head.text("RDF", "isDefinedBy") or namespaces.elements
    yield Statement(f"{RDFS}isDefinedBy", Term(iri(defined_by)), ("RDF", "isDefinedBy"))
    yield Statement(f"{DCTERMS}status", literal(head.text("RDF", "status") or "Published"), ("RDF", "status"))
    if head.flag("deprecated"):
        yield Statement(f"{OWL}deprecated", literal("true", datatype=f"{XSD}boolean"), ("deprecated",))
        for name in VERSION_KEYS:
            if version := head.text(name):
                yield Statement(namespaces.terms + name, literal(version), (name,))
