"""The graph that a whole site's front matter means."""

from collections.abc import Iterator

from msgspec.structs import replace

from isbdm_lint.rdf.meaning import describe_element
from isbdm_lint.rdf.terms import DCTERMS, RDF, RDFS, SKOS, Description, Statement, Term, iri, literal
from isbdm_lint.reading.page import Key
from isbdm_lint.site.concepts import Concept, by_language, concepts_of, has_known_concepts
from isbdm_lint.site.element_keys import LANGUAGE_TAG
from isbdm_lint.site.model import Site, derived
from isbdm_lint.site.pages import Page

Resource = tuple[Page, Description, dict[Term, Page]]
"""The original's page, what all languages say, and the page behind each value that a translation gives."""


def published_pages(site: Site) -> list[Page]:
    """Return the published pages of the latest version, the originals before their translations."""
    return [
        doc.page
        for edition in site.editions.values()
        for doc in edition.docs.values()
        if doc.is_published and not doc.is_fallback and doc.source.collection.version == site.latest_version
    ]


@derived
def site_graph(site: Site) -> list[tuple[Page, Description]]:
    return [(page, description) for page in published_pages(site) for description in descriptions_of(site, page)]


def resources_of(site: Site, languages: set[str] | None = None) -> dict[str, Resource]:
    """Merge each resource's translations into its original, and keep the texts in the given languages, or in all."""
    resources: dict[str, Resource] = {}
    for page, description in site_graph(site):
        statements = tuple(s for s in description.statements if not languages or s.object.language in {"", *languages})
        if description.uri in resources:
            original, known, pages = resources[description.uri]
            said = {(s.predicate, s.object) for s in known.statements}
            added = tuple(s for s in statements if (s.predicate, s.object) not in said)
            pages |= {statement.object: page for statement in added}
            resources[description.uri] = original, replace(known, statements=known.statements + added), pages
        else:
            resources[description.uri] = page, replace(description, statements=statements), {}
    return resources


def vocabulary_of(site: Site, resource: Resource) -> str:
    page, description, _ = resource
    return (
        site.settings.namespaces.elements if description.noun == "element" else iri(page.head.text("uri")) or page.path
    )


def undescribed(site: Site) -> list[Page]:
    """Return the pages that should be in the graph, but whose front matter does not allow it."""
    return [
        page
        for page in published_pages(site)
        if (page.kind == "element" and not descriptions_of(site, page))
        or (page.kind == "vocabulary" and not has_known_concepts(site, page))
    ]


def descriptions_of(site: Site, page: Page) -> list[Description]:
    locale = site.docs[page.path].locale
    if page.head.fault:
        return []
    if page.kind == "element":
        element = describe_element(page.head, locale, site.settings)
        return [element] if element else []
    return list(_vocabulary(site, page, locale)) if page.kind == "vocabulary" else []


def _vocabulary(site: Site, page: Page, locale: str) -> Iterator[Description]:
    head, uri = page.head, iri(page.head.text("uri"))
    scheme = [Statement(f"{RDF}type", Term(f"{SKOS}ConceptScheme"), ("uri",))]
    for name, namespace in (("title", DCTERMS), ("description", DCTERMS), ("scopeNote", SKOS)):
        scheme += _texts(namespace + name, by_language(head.get(name), locale), (name,))
    if defined_by := head.text("isDefinedBy"):
        scheme.append(Statement(f"{RDFS}isDefinedBy", Term(iri(defined_by)), ("isDefinedBy",)))
    if uri:
        yield Description(uri, "vocabulary", tuple(scheme), ("uri",))
    for concept in (concept for concept in concepts_of(site, page) if concept.uri):
        key = concept.key
        statements = (
            Statement(f"{RDF}type", Term(f"{SKOS}Concept"), key),
            *([Statement(f"{SKOS}inScheme", Term(uri), key)] if uri else []),
            *_texts(f"{SKOS}prefLabel", concept.value, (*key, "value")),
            *_texts(f"{SKOS}definition", concept.definition, (*key, "definition")),
            *_texts(f"{SKOS}scopeNote", concept.scope_note, (*key, "scopeNote")),
            *_notes(concept),
        )
        yield Description(iri(concept.uri), "concept", statements, key)


def _notes(concept: Concept) -> Iterator[Statement]:
    for name, language, text in concept.notes:
        if name == "notation":
            yield Statement(SKOS + name, literal(text), (*concept.key, name))
        else:
            yield from _texts(SKOS + name, {language: text}, (*concept.key, name))


def _texts(predicate: str, texts: dict[str, str], key: Key) -> Iterator[Statement]:
    for language, text in texts.items():
        if LANGUAGE_TAG.fullmatch(tag := language.replace("_", "-")):
            yield Statement(predicate, literal(text, tag), (*key, language) if len(texts) > 1 else key)
