"""The element, concept or entity that a cell names: by its URI, with a prefix, by its id or by its name."""

import re
import unicodedata
from collections import defaultdict

from isbdm_lint.rdf.graph import Resource
from isbdm_lint.rdf.meaning import TYPES, entity_uri
from isbdm_lint.rdf.terms import PREFIXES, iri, shown_uri
from isbdm_lint.reading.page import as_text
from isbdm_lint.relations.elements import reference_uri
from isbdm_lint.site.concepts import concepts_of
from isbdm_lint.site.model import Site
from isbdm_lint.site.publishing import local_name
from isbdm_lint.text import comparable, folded, tidy

_PREFIXED = re.compile(r"([A-Za-z][\w.-]*):(?!//)(\S*)")


def prefix_of(cell: str) -> str:
    match = _PREFIXED.fullmatch(cell)
    return match[1] if match else ""


def local_part(uri: str) -> str:
    return re.split("[/#:]", uri)[-1]


class ResourceNames:
    def __init__(self, site: Site, resources: dict[str, Resource]) -> None:
        self.resources = resources
        spoken = {s.object.language for r in resources.values() for s in r.description.statements}
        self.languages = {"", site.default_locale.lower(), *spoken}
        self.whole = {uri: uri for uri in resources}
        """Each form of a URI, with the published one."""
        self.local: dict[str, dict[str, None]] = defaultdict(dict)
        self.by_title: dict[str, list[str]] = defaultdict(list)
        namespaces = site.settings.namespaces
        self.prefixes = {namespaces.prefix} | {r.page.vocabulary.prefix.text for r in resources.values()}
        """Those that stand for this site, and not for another vocabulary with like numbers."""
        pages = {r.page for r in resources.values() if r.noun == "concept"}
        anchors = {(page, concept.key): concept.anchor for page in pages for concept in concepts_of(site, page)}
        for uri, resource in resources.items():
            page = resource.page
            description = resource.description
            forms = [local_part(uri)]
            if description.noun == "element":
                self.whole.setdefault(iri(reference_uri(site, page)), uri)
                self.by_title[comparable(page.title)].append(uri)
                name = local_name(page.element, namespaces)
                forms += [name, page.head.text("id"), f"elements/{name}"]
            elif description.noun == "vocabulary":
                self.whole.setdefault(uri + "#", uri)
                forms = [f"{form}#" for form in (*forms, page.head.text("vocabularyId"))]
            else:
                anchor = anchors[page, description.key]
                forms += [anchor, anchor.removeprefix("t"), f"{page.head.text('vocabularyId')}#{anchor}"]
                forms += ["/".join(uri.split("/")[-steps:]) for steps in (1, 2)]
            for form in forms:
                self.local[form.lower()][uri] = None
        self.entities = {entity_uri(name, namespaces): name for name in (*site.settings.entities, "Literal")}
        self.by_name = {_bare(name): uri for uri, name in self.entities.items()}
        self.by_name |= {name.lower(): types[1] for name, types in TYPES.items()}

    def subjects(self, cell: str) -> list[str]:
        """Return all that the cell of a row's id may mean."""
        cell = cell.strip("<>")
        if uri := self.whole.get(iri(cell)):
            return [uri]
        name = (cell.partition(":")[2] if prefix_of(cell) else cell).lower()
        forms = [name] if name in self.local else [f"{name}#", *_as_typed(name)]
        return list(dict.fromkeys(uri for form in forms for uri in self.local.get(form, ())))

    def object(self, cell: str, is_scheme: bool, prefixes: set[str]) -> str:
        """Return the URI that a cell refers to, or else the cell itself."""
        cell, prefix = cell.strip("<>"), prefix_of(cell)
        if prefix in PREFIXES:
            return PREFIXES[prefix] + cell.partition(":")[2]
        if "://" in cell or (prefix and prefix not in self.prefixes | prefixes):
            return self.whole.get(iri(cell), iri(cell))
        name = cell.partition(":")[2] if prefix else cell
        noun = "vocabulary" if is_scheme else "element"
        found = [uri for uri in self.subjects(f"{name}#" if is_scheme else name) if self.resources[uri].noun == noun]
        if not found and not is_scheme and _bare(name) not in self.by_name:
            found = self.by_title.get(comparable(cell), [])
        return found[0] if len(found) == 1 else self.by_name.get(_bare(name), self.whole.get(cell, cell))

    def shown(self, uri: str) -> str:
        if uri in self.resources and self.resources[uri].noun == "element":
            page = self.resources[uri].page
            return f"{page.head.text('id')} ({tidy(page.title)})"
        return self.entities.get(uri) or (shown_uri(uri) if "://" in uri else uri)


def _bare(name: str) -> str:
    return folded(name).replace(" ", "")


def _as_typed(number: str) -> list[str]:
    """Return the ids that a spreadsheet may have turned into this number."""
    number = unicodedata.normalize("NFKC", number)
    forms = [re.sub(r"[.,]0+$", "", number)]
    if re.fullmatch(r"[0-9](?:[.,][0-9]+)?e\+?[0-9]{1,2}", number):
        forms.append(as_text(float(number.replace(",", "."))))
    if grouped := re.fullmatch(r"([0-9]{1,3}(?:[.,'’\s][0-9]{3})+)(?:[.,]0{1,2})?", number):
        forms.append(re.sub(r"[^0-9]", "", grouped[1]))
    return [form.zfill(len(form) + zeros) for form in forms if form.isdigit() for zeros in range(4)]
