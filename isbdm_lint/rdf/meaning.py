"""The triples that an element's front matter means. docs/rdf.md has the mapping as a table."""

from collections.abc import Iterator

from isbdm_lint.rdf.terms import (
    DCTERMS,
    OWL,
    PREFIXES,
    RDF,
    RDFS,
    SKOS,
    XSD,
    Description,
    Statement,
    Term,
    iri,
    literal,
)
from isbdm_lint.reading.records import Element, uri_entries
from isbdm_lint.settings.model import Namespaces, Settings
from isbdm_lint.site.publishing import other_super_types, published_language, published_uri

TYPES = {
    "DatatypeProperty": (f"{RDF}Property", f"{OWL}DatatypeProperty"),
    "ObjectProperty": (f"{RDF}Property", f"{OWL}ObjectProperty"),
    "Class": (f"{RDFS}Class", f"{OWL}Class"),
}
"""What each type in the front matter is in RDFS, and in OWL."""
DEFAULT_STATUS = "Published"


def prefixes_for(namespaces: Namespaces) -> dict[str, str]:
    """Return the namespace of each prefix that the graph's predicates use."""
    return {**PREFIXES, "ifla": namespaces.terms}


def entity_uri(name: str, namespaces: Namespaces) -> str:
    """Return the URI of a domain or a range, such as `Collective Agent` or `Literal`."""
    if name == "Literal":
        return f"{RDFS}Literal"
    return iri(namespaces.reference + name.replace(" ", ""))


def entity_names(settings: Settings) -> dict[str, str]:
    """Map the URI of each entity, and that of `Literal`, to its name."""
    return {entity_uri(name, settings.namespaces): name for name in (*settings.entities, "Literal")}


def describe_element(element: Element, locale: str, namespaces: Namespaces) -> Description | None:
    """Return the statements that an element's front matter makes, or None if it lacks the id or the type."""
    if not element.id.text or element.type.text not in TYPES:
        return None
    statements = (
        *_type_statements(element),
        *_text_statements(element, published_language(element, locale)),
        *_relations(element, namespaces),
        *_publication(element, namespaces),
    )
    uri = iri(published_uri(element, namespaces))
    return Description(uri, "element", statements=statements, key=element.id.key)


def _type_statements(element: Element) -> Iterator[Statement]:
    for type in TYPES[element.type.text]:
        yield Statement(f"{RDF}type", Term(type), element.type.key)


def _text_statements(element: Element, language: str) -> Iterator[Statement]:
    fields = {
        f"{RDFS}label": element.label,
        f"{RDFS}comment": element.definition,
        f"{SKOS}scopeNote": element.scope_note,
    }
    for predicate, field in fields.items():
        if field.text.strip():
            yield Statement(predicate, literal(field.text, language), field.key)


def _relations(element: Element, namespaces: Namespaces) -> Iterator[Statement]:
    """Yield the domain, the range, and the other elements that this one names."""
    for predicate, entity in ((f"{RDFS}domain", element.domain), (f"{RDFS}range", element.range)):
        if entity.text:
            yield Statement(predicate, Term(entity_uri(entity.text, namespaces)), entity.key)
    is_under = f"{RDFS}subClassOf" if element.is_class else f"{RDFS}subPropertyOf"
    relations = {
        is_under: uri_entries(element.sub_property_of) + other_super_types(element, namespaces),
        f"{OWL}equivalentProperty": uri_entries(element.equivalent_property),
        f"{OWL}inverseOf": uri_entries(element.inverse_of),
    }
    for predicate, entries in relations.items():
        for entry in entries:
            if entry.uri.text:
                yield Statement(predicate, Term(iri(entry.uri.text)), entry.item.key)


def _publication(element: Element, namespaces: Namespaces) -> Iterator[Statement]:
    """Yield which vocabulary defines the element, its status, and its deprecation."""
    defined_by = element.is_defined_by.text or namespaces.elements
    yield Statement(f"{RDFS}isDefinedBy", Term(iri(defined_by)), element.is_defined_by.key)
    yield Statement(f"{DCTERMS}status", literal(element.status.text or DEFAULT_STATUS), element.status.key)
    if not element.deprecated.is_true:
        return
    yield Statement(f"{OWL}deprecated", literal("true", datatype=f"{XSD}boolean"), element.deprecated.key)
    for version in element.deprecation_versions:
        if version.text:
            yield Statement(namespaces.terms + version.own_name, literal(version.text), version.key)
