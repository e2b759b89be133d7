"""The element, concept or entity that a cell names: by its URI, with a prefix, by its id or by its name."""

import re
import unicodedata
from collections import defaultdict

from isbdm_lint.rdf.coverage import FaultyPages, own_namespaces
from isbdm_lint.rdf.graph import Resource, resources_of
from isbdm_lint.rdf.meaning import TYPES, entity_names
from isbdm_lint.rdf.terms import PREFIXES, RDF, Noun, iri, last_step, shown_uri
from isbdm_lint.reading.page import as_text
from isbdm_lint.relations.elements import reference_uri
from isbdm_lint.site.concepts import concepts_of
from isbdm_lint.site.model import Site
from isbdm_lint.site.publishing import local_name
from isbdm_lint.text import comparable, folded, tidy

_PREFIXED = re.compile(r"([A-Za-z][\w.-]*):(?!//)(\S*)")
_TYPE_NAMES = {name.lower(): owl_type for name, (_, owl_type) in TYPES.items()} | {
    "property": f"{RDF}Property",
    "subproperty": f"{RDF}Property",
    "subclass": TYPES["Class"][1],
}
"""The types as front matter names them, and as the Open Metadata Registry does."""


def prefix_of(cell: str) -> str:
    """Return `isbdm` for `isbdm:P1025`, and nothing for a whole URI or a bare id."""
    match = _PREFIXED.fullmatch(cell)
    return match[1] if match else ""


def local_part(name: str) -> str:
    """Return the end of a URI or of a name with a prefix, such as `P1025`."""
    return last_step(name).rpartition(":")[2]


def _without_prefix(cell: str) -> str:
    return cell.partition(":")[2] if prefix_of(cell) else cell


class ResourceNames:
    """The site's resources, under each name that a sheet may give them."""

    def __init__(self, site: Site) -> None:
        self.site = site
        self.resources = resources_of(site)
        self.faulty_pages = FaultyPages(site)
        self.prefixes = {site.settings.namespaces.prefix}
        """Those that are known to stand for this site, and not for another standard with like numbers."""
        self._namespaces = {namespace.rstrip("/#") for namespace in own_namespaces(site)}
        self._published = {uri: uri for uri in self.resources}
        self._by_short_name: dict[str, list[Resource]] = defaultdict(list)
        self._by_title: dict[str, list[Resource]] = defaultdict(list)
        self._entity_names = entity_names(site.settings)
        self._by_word = {_word(name): uri for uri, name in self._entity_names.items()} | _TYPE_NAMES
        self._index_resources_by_name()

    def _index_resources_by_name(self) -> None:
        pages = {resource.page for resource in self.resources.values() if resource.noun == "concept"}
        anchors = {(page, concept.key): concept.anchor for page in pages for concept in concepts_of(self.site, page)}
        for resource in self.resources.values():
            if resource.noun == "element":
                names = self._add_element(resource)
            elif resource.noun == "vocabulary":
                names = self._add_vocabulary(resource)
            else:
                names = self._add_concept(resource, anchors[resource.page, resource.description.key])
            for name in {name.lower() for name in names}:
                self._by_short_name[name].append(resource)

    def _add_element(self, resource: Resource) -> list[str]:
        """Note an element's other URI and its title, and return its short names."""
        page = resource.page
        element = page.element
        self._published.setdefault(iri(reference_uri(self.site, page)), resource.uri)
        self._by_title[comparable(page.title)].append(resource)
        name = local_name(element, self.site.settings.namespaces)
        return [local_part(resource.uri), name, element.id.text, f"elements/{name}"]

    def _add_vocabulary(self, resource: Resource) -> list[str]:
        """Note a vocabulary's other URI and its prefix, and return its short names, which all end in `#`."""
        vocabulary = resource.page.vocabulary
        self._published.setdefault(resource.uri + "#", resource.uri)
        self.prefixes.add(vocabulary.prefix.text)
        return [f"{local_part(resource.uri)}#", f"{vocabulary.id.text}#"]

    def _add_concept(self, resource: Resource, anchor: str) -> list[str]:
        """Note a concept's namespace and prefix, and return its short names."""
        vocabulary = resource.page.vocabulary
        self._namespaces.add(resource.uri.removesuffix(local_part(resource.uri)).rstrip("/#"))
        self.prefixes.add(vocabulary.prefix.text)
        steps = resource.uri.split("/")
        by_anchor = [anchor, anchor.removeprefix("t"), f"{vocabulary.id.text}#{anchor}"]
        return [local_part(resource.uri), *by_anchor, steps[-1], "/".join(steps[-2:])]

    def published(self, uri: str) -> str:
        """Return the published form of one of the site's URIs. Any other comes back as it is."""
        return self._published.get(uri, uri)

    def is_in_own_namespace(self, uri: str) -> bool:
        beginnings = tuple(namespace + mark for namespace in self._namespaces for mark in "/#")
        return uri in self._published or uri in self._namespaces or uri.startswith(beginnings)

    def has_no_page(self, cell: str) -> bool:
        """Whether a row's id is the element set itself or an entity: the site's own, but in no front matter."""
        namespaces = self.site.settings.namespaces
        if prefix_of(cell) == namespaces.prefix:
            name = _without_prefix(cell).removeprefix("elements").strip("/")
            cell = namespaces.reference + name
        element_set = (namespaces.elements.rstrip("/#"), namespaces.reference.rstrip("/#"))
        return cell.rstrip("/#") in element_set or cell in self._entity_names

    def subjects(self, cell: str) -> list[Resource]:
        """Return all that the cell of a row's id may mean, whatever its prefix."""
        cell = cell.strip("<>")
        if uri := self._published.get(iri(cell)):
            return [self.resources[uri]]
        name = _without_prefix(cell).lower()
        if name in self._by_short_name:
            return self._by_short_name[name]
        found = {}
        for form in (f"{name}#", *_as_typed(name)):
            for resource in self._by_short_name.get(form, ()):
                found[resource.uri] = resource
        return list(found.values())

    def referent(self, cell: str, noun: Noun, sheet_prefixes: set[str]) -> str:
        """Return the URI of the element, vocabulary, entity or type that a cell names, or else the cell itself.

        `sheet_prefixes` are those that stand for this site in the sheet's own ids.
        """
        prefix = prefix_of(cell)
        cell = cell.strip("<>")
        if prefix in PREFIXES:
            return PREFIXES[prefix] + cell.partition(":")[2]
        is_foreign = bool(prefix) and prefix not in self.prefixes | sheet_prefixes
        if "://" in cell or is_foreign:
            return self.published(iri(cell))
        name = cell.partition(":")[2] if prefix else cell
        candidates = self.subjects(f"{name}#" if noun == "vocabulary" else name)
        found = [resource for resource in candidates if resource.noun == noun]
        if not found and noun == "element" and _word(name) not in self._by_word:
            found = self._by_title.get(comparable(cell), [])
        if len(found) == 1:
            return found[0].uri
        return self._by_word.get(_word(name)) or self.published(cell)

    def shown(self, uri: str) -> str:
        """Name a URI for a message: an element by its id and title, and an entity by its name."""
        resource = self.resources.get(uri)
        if resource and resource.noun == "element":
            return f"{resource.page.element.id.text} ({tidy(resource.page.title)})"
        if uri in self._entity_names:
            return self._entity_names[uri]
        return shown_uri(uri) if "://" in uri else uri


def _word(name: str) -> str:
    """Return a name in a form in which `Time-span` and `timespan` are the same."""
    return folded(name).replace(" ", "")


def _as_typed(number: str) -> list[str]:
    """Return the ids that a spreadsheet may have turned into this number, also by dropping zeros before them."""
    number = unicodedata.normalize("NFKC", number)
    forms = [re.sub(r"[.,]0+$", "", number)]
    has_exponent = re.fullmatch(r"[0-9](?:[.,][0-9]+)?e\+?[0-9]{1,2}", number)
    if has_exponent:
        forms.append(as_text(float(number.replace(",", "."))))
    in_thousands = re.fullmatch(r"([0-9]{1,3}(?:[.,'’\s][0-9]{3})+)(?:[.,]0{1,2})?", number)
    if in_thousands:
        forms.append(re.sub(r"[^0-9]", "", in_thousands[1]))
    return ["0" * zeros + form for form in forms if form.isdigit() for zeros in range(4)]
