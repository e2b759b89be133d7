"""The graph that a whole site's front matter means."""

from collections.abc import Iterator

from msgspec import Struct
from msgspec.structs import replace

from isbdm_lint.finding import Span
from isbdm_lint.rdf.meaning import TYPES, describe_element
from isbdm_lint.rdf.terms import DCTERMS, RDF, RDFS, SKOS, Description, Noun, Statement, Term, iri, literal
from isbdm_lint.reading.page import Key
from isbdm_lint.reading.records import DEFINITION_KEY, SCOPE_NOTE_KEY, TERM_KEY, Vocabulary
from isbdm_lint.site.concepts import Concept, by_language, concepts_of, has_known_concepts
from isbdm_lint.site.model import Site, derived
from isbdm_lint.site.pages import Page
from isbdm_lint.site.publishing import LANGUAGE_TAG
from isbdm_lint.text import listed


class Resource(Struct, frozen=True):
    """An element, a vocabulary or a concept, with what its pages in all languages say of it."""

    page: Page
    """The original's."""
    description: Description
    translations: dict[Term, Page] = {}
    """The page behind each value that a translation gives."""

    @property
    def uri(self) -> str:
        return self.description.uri

    @property
    def noun(self) -> Noun:
        return self.description.noun

    @property
    def languages(self) -> set[str]:
        """Those in which it has a text."""
        return {statement.object.language for statement in self.description.statements} - {""}

    def lacks_language(self, language: str) -> bool:
        """Whether it has texts, but none at all in a language. Values without a language are never lacking."""
        languages = self.languages
        return bool(language and languages) and language not in languages

    def page_of(self, statement: Statement) -> Page:
        """Return the page that makes a statement: a translation, or else the original."""
        return self.translations.get(statement.object, self.page)


def published_pages(site: Site) -> list[Page]:
    """Return the published pages of the latest version, the originals before their translations."""
    pages = []
    for edition in site.editions.values():
        for doc in edition.docs.values():
            is_latest = doc.source.collection.version == site.latest_version
            if is_latest and doc.is_published and not doc.is_fallback:
                pages.append(doc.page)
    return pages


@derived
def site_graph(site: Site) -> list[tuple[Page, Description]]:
    """Return each published page with each resource that it describes."""
    return [(page, description) for page in published_pages(site) for description in descriptions_of(site, page)]


def languages_of(site: Site) -> set[str]:
    """Return the languages in which the graph has a text."""
    languages = set()
    for _, description in site_graph(site):
        languages |= {statement.object.language for statement in description.statements}
    return languages - {""}


def resources_of(site: Site, languages: set[str] | None = None) -> dict[str, Resource]:
    """Return the resources by their URIs, with the texts in the given languages, or in all."""
    resources: dict[str, Resource] = {}
    for page, whole in site_graph(site):
        description = _only_in(languages, whole) if languages else whole
        if description.uri in resources:
            resources[description.uri] = _with_translation(resources[description.uri], page, description)
        else:
            resources[description.uri] = Resource(page, description)
    return resources


def _only_in(languages: set[str], description: Description) -> Description:
    """Drop the texts that are in other languages."""
    wanted = {"", *languages}
    kept = tuple(statement for statement in description.statements if statement.object.language in wanted)
    return replace(description, statements=kept)


def _with_translation(resource: Resource, page: Page, translated: Description) -> Resource:
    known = resource.description.statements
    said = {(statement.predicate, statement.object) for statement in known}
    added = [statement for statement in translated.statements if (statement.predicate, statement.object) not in said]
    description = replace(resource.description, statements=(*known, *added))
    translations = resource.translations | {statement.object: page for statement in added}
    return Resource(resource.page, description, translations)


def vocabulary_of(site: Site, resource: Resource) -> str:
    """Return the URI of the element set or value vocabulary that holds a resource. For want of one, the page's path."""
    if resource.noun == "element":
        return site.settings.namespaces.elements
    return iri(resource.page.vocabulary.uri.text) or resource.page.path


def undescribed(site: Site) -> list[Page]:
    """Return the pages that should be in the graph, but whose front matter does not allow it."""
    pages = []
    for page in published_pages(site):
        lacks_element = page.kind == "element" and not descriptions_of(site, page)
        lacks_concepts = page.kind == "vocabulary" and not has_known_concepts(site, page)
        if lacks_element or lacks_concepts:
            pages.append(page)
    return pages


def why_undescribed(page: Page) -> tuple[str, Span]:
    """Return what keeps an element's or a vocabulary's page out of the graph, and where that stands."""
    if page.head.fault:
        return "its front matter cannot be read", page.head.fault.span
    if page.kind == "element":
        element = page.element
        if not element.id.text:
            return "it has no `id`", element.id.span
        return f"its `{element.type.name}` is not {listed(TYPES, 'or')}", element.type.span
    if page.fault:
        return "its table cannot be read", page.fault.span
    return "its file of concepts cannot be read", page.vocabulary.csv_file.span


def descriptions_of(site: Site, page: Page) -> list[Description]:
    """Return what a page says of its element, or of its vocabulary and each concept that has a URI."""
    locale = site.docs[page.path].locale
    if page.head.fault:
        return []
    if page.kind == "element":
        description = describe_element(page.element, locale, site.settings.namespaces)
        return [description] if description else []
    if page.kind != "vocabulary":
        return []
    scheme = iri(page.vocabulary.uri.text)
    concepts = [_describe_concept(concept, scheme) for concept in concepts_of(site, page) if concept.uri]
    if scheme:
        return [_describe_vocabulary(page.vocabulary, locale), *concepts]
    return concepts


def _describe_vocabulary(vocabulary: Vocabulary, locale: str) -> Description:
    statements = [Statement(f"{RDF}type", Term(f"{SKOS}ConceptScheme"), vocabulary.uri.key)]
    texts = {
        f"{DCTERMS}title": vocabulary.title,
        f"{DCTERMS}description": vocabulary.description,
        f"{SKOS}scopeNote": vocabulary.scope_note,
    }
    for predicate, field in texts.items():
        statements += _texts(predicate, by_language(field.value, locale), field.key)
    defined_by = vocabulary.is_defined_by
    if defined_by.text:
        statements.append(Statement(f"{RDFS}isDefinedBy", Term(iri(defined_by.text)), defined_by.key))
    return Description(iri(vocabulary.uri.text), "vocabulary", statements=tuple(statements), key=vocabulary.uri.key)


def _describe_concept(concept: Concept, scheme: str) -> Description:
    statements = [Statement(f"{RDF}type", Term(f"{SKOS}Concept"), concept.key)]
    if scheme:
        statements.append(Statement(f"{SKOS}inScheme", Term(scheme), concept.key))
    statements += _texts(f"{SKOS}prefLabel", concept.value, (*concept.key, TERM_KEY))
    statements += _texts(f"{SKOS}definition", concept.definition, (*concept.key, DEFINITION_KEY))
    statements += _texts(f"{SKOS}scopeNote", concept.scope_note, (*concept.key, SCOPE_NOTE_KEY))
    for name, language, text in concept.notes:
        key = (*concept.key, name)
        if name == "notation":
            statements.append(Statement(SKOS + name, literal(text), key))
        else:
            statements += _texts(SKOS + name, {language: text}, key)
    return Description(iri(concept.uri), "concept", statements=tuple(statements), key=concept.key)


def _texts(predicate: str, texts: dict[str, str], key: Key) -> Iterator[Statement]:
    """Yield a statement for each text whose language is a valid tag."""
    for language, text in texts.items():
        tag = language.replace("_", "-")
        if LANGUAGE_TAG.fullmatch(tag):
            own_key = (*key, language) if len(texts) > 1 else key
            yield Statement(predicate, literal(text, tag), own_key)
