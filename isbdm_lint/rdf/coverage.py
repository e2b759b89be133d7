"""Which of the site's resources a set of RDF files has or lacks, and what they have that the site does not."""

from collections import defaultdict
from collections.abc import Iterator

from msgspec.structs import replace

from isbdm_lint.rdf.graph import Resource, languages_of, resources_of, site_graph, vocabulary_of
from isbdm_lint.rdf.meaning import entity_uri
from isbdm_lint.rdf.published import Serialization, Triples
from isbdm_lint.rdf.terms import last_step
from isbdm_lint.relations.elements import file_id
from isbdm_lint.site.model import Site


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
    schemes = [description.uri for _, description in site_graph(site) if description.noun == "vocabulary"]
    return namespaces.elements, namespaces.reference, *(uri.removesuffix("#") + "#" for uri in schemes)


def known_subjects(site: Site) -> set[str]:
    """Return the URIs that the site defines: its resources, namespaces and entities."""
    namespaces = site.settings.namespaces
    known = {description.uri for _, description in site_graph(site)}
    known.update(own_namespaces(site))
    known.update(entity_uri(entity, namespaces) for entity in site.settings.entities)
    for page in site.pages.values():
        if page.head.fault and page.kind == "element":
            known.add(namespaces.elements + namespaces.property_prefix + file_id(page))
            known.add(namespaces.elements + namespaces.class_prefix + file_id(page))
    return known


def has_elements_elsewhere(site: Site, texts: list[Serialization]) -> bool:
    """Whether the texts have none of the site's elements, but some of their names under another namespace."""
    ours = {description.uri for _, description in site_graph(site) if description.noun == "element"}
    subjects = {subject for text in texts for subject in text.triples}
    shared_names = set(map(last_step, ours)) & set(map(last_step, subjects))
    return bool(shared_names) and not ours & subjects
