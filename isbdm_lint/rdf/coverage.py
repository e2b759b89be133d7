"""Which of the site's resources a set of RDF files has or lacks, and what they have that the site does not."""

import re
from collections import defaultdict
from collections.abc import Iterator

from msgspec.structs import replace

from isbdm_lint.rdf.graph import (
    Resource,
    languages_of,
    published_pages,
    resources_of,
    site_graph,
    undescribed,
    vocabulary_of,
)
from isbdm_lint.rdf.meaning import entity_uri
from isbdm_lint.rdf.published import BLANK_NODE, Serialization, Triples
from isbdm_lint.rdf.terms import Description, iri, last_step
from isbdm_lint.relations.elements import file_id
from isbdm_lint.site.model import Site
from isbdm_lint.site.pages import Page


def united(files: list[Serialization]) -> Serialization:
    """Join files of one format as if they were one."""
    triples: Triples = defaultdict(set)
    undefined_keys: dict[str, None] = {}
    for file in files:
        undefined_keys |= dict.fromkeys(file.undefined_keys)
        for subject, pairs in file.triples.items():
            triples[subject] |= pairs
    return replace(files[0], triples=dict(triples), undefined_keys=tuple(undefined_keys))


def expected_resources(site: Site, triples: Triples) -> Iterator[Resource]:
    """Yield each resource that the triples describe, or should, since they cover its vocabulary.

    A file for one language need not carry the others, so each has only its texts in the languages of the triples.
    """
    used = {term.language for pairs in triples.values() for _, term in pairs}
    languages = used & languages_of(site) or {site.default_locale.lower()}
    members = defaultdict(list)
    for resource in resources_of(site, languages).values():
        members[vocabulary_of(site, resource)].append(resource)
    for vocabulary, resources in members.items():
        present = [resource for resource in resources if resource.uri in triples]
        has_most = 2 * len(present) > len(resources)
        if has_most or _declares(triples, vocabulary):
            yield from resources
        else:
            yield from present


def _declares(triples: Triples, vocabulary: str) -> bool:
    """Whether the triples give the vocabulary itself a type."""
    for uri in (vocabulary, vocabulary.rstrip("/#")):
        if any(predicate.endswith("#type") for predicate, _ in triples.get(uri, ())):
            return True
    return False


def own_namespaces(site: Site) -> tuple[str, ...]:
    """Return what the URIs of the site's elements and concepts begin with."""
    namespaces = site.settings.namespaces
    vocabularies = [page.vocabulary for page in published_pages(site) if page.kind == "vocabulary"]
    schemes = [iri(vocabulary.uri.text) for vocabulary in vocabularies if vocabulary.uri.text]
    return namespaces.elements, namespaces.reference, *(uri.removesuffix("#") + "#" for uri in schemes)


def known_subjects(site: Site) -> set[str]:
    """Return the URIs that the site defines: its resources, namespaces and entities."""
    namespaces = site.settings.namespaces
    known = {description.uri for _, description in site_graph(site)}
    known.update(own_namespaces(site))
    known.update(entity_uri(entity, namespaces) for entity in site.settings.entities)
    return known


def foreign_subjects(site: Site, file: Serialization) -> list[str]:
    """Return the subjects of a file that are in none of the site's namespaces, so that nothing is compared of them."""
    namespaces = own_namespaces(site)
    known = known_subjects(site) | {namespace.rstrip("/#") for namespace in namespaces} | {BLANK_NODE}
    faulty_pages = FaultyPages(site)
    outside = [subject for subject in file.triples.keys() - known if not subject.startswith(namespaces)]
    return sorted(subject for subject in outside if not faulty_pages.named_by(subject))


def is_in_doubt(page: Page, description: Description) -> bool:
    """Whether a description may be wrong: that of a concept whose table, with its props, cannot be read."""
    return description.noun == "concept" and page.fault is not None


class FaultyPages:
    """The pages whose element or concepts cannot be compared, under the names that can still be read of them."""

    def __init__(self, site: Site) -> None:
        self._elements: dict[str, Page] = {}
        self._vocabularies: list[tuple[str, str, Page]] = []
        """Each with its URI and its id."""
        unread_tables = [page for page in published_pages(site) if page.kind == "vocabulary" and page.fault]
        for page in (*undescribed(site), *unread_tables):
            if page.kind == "element":
                element = page.element
                for name in {file_id(page), element.id.text, element.uri.text} - {""}:
                    self._elements.setdefault(name, page)
            else:
                vocabulary = page.vocabulary
                self._vocabularies.append((vocabulary.uri.text.rstrip("/#"), vocabulary.id.text or file_id(page), page))

    def named_by(self, name: str) -> Page | None:
        """Return the one that a URI or an id is about, if any."""
        *path, last = re.split("[:/#]", name)
        without_letters = re.sub("^[A-Za-z]+", "", last)
        for form in (name, last, without_letters):
            if form in self._elements:
                return self._elements[form]
        for uri, id, page in self._vocabularies:
            is_under_uri = bool(uri) and f"{name}#".startswith((f"{uri}#", f"{uri}/"))
            if is_under_uri or id in path:
                return page
        return None


def has_elements_elsewhere(site: Site, texts: list[Serialization]) -> bool:
    """Whether the texts have none of the site's elements, but some of their names under another namespace."""
    ours = {description.uri for _, description in site_graph(site) if description.noun == "element"}
    subjects = {subject for text in texts for subject in text.triples}
    shared_names = set(map(last_step, ours)) & set(map(last_step, subjects))
    return bool(shared_names) and not ours & subjects
