"""Elements: their URIs, and the references between them."""

import posixpath
from collections import defaultdict

from msgspec import Struct
from msgspec.structs import replace

from isbdm_lint.reading.page import Head, Key, Link, Written
from isbdm_lint.reading.records import (
    RELATIONS,
    SUPER_TYPE,
    Field,
    Relation,
    UriEntry,
    read_element,
    uri_entries,
    uri_entry,
)
from isbdm_lint.site.counterparts import doc_meant, unversioned_address
from isbdm_lint.site.model import Scope, Site, cached_derived, derived, docs_in, scope_of
from isbdm_lint.site.pages import Page, summary
from isbdm_lint.site.publishing import local_name, published_uri
from isbdm_lint.site.routes import without_number
from isbdm_lint.targets.resolution import Target, resolve


class Reference(Struct, frozen=True, gc=False):
    """An entry that names a sub-type or a super-type twice over: by `uri` and by `url`."""

    relation: Relation
    key: Key
    uri: str
    link: Link | None
    target: Target
    """Where the `url` really leads."""
    by_uri: Page | None
    by_url: Page | None
    """The page that the `url` means, in the entry's own version."""
    is_mismatch: bool

    @property
    def element(self) -> Page | None:
        """The element that is meant, unless the two halves disagree."""
        return None if self.is_mismatch else self.by_uri or self.by_url

    def entry_on(self, page: Page) -> UriEntry:
        """Return the entry's values with their places, on the page that holds it."""
        return uri_entry(Field(page.head, self.key))


@summary
def uri_front_matter(page: Page) -> Head:
    """Return the part of the front matter from which an element's URIs are made."""
    element = page.element
    rdf = {field.own_name: field.text for field in (element.type, element.uri)}
    return Head({element.id.own_name: element.id.text, element.rdf.own_name: rdf})


def id_of_element(page: Page) -> str:
    return read_element(uri_front_matter(page)).id.text


@summary
def _entries(page: Page) -> list[tuple[Relation, Key, str, str]]:
    """Return the relation, the key, the `uri` and the `url` of each sub-type and super-type."""
    element = page.element
    return [
        (relation, entry.item.key, entry.uri.text, entry.url.text)
        for relation in RELATIONS
        for entry in uri_entries(element.relatives(relation))
    ]


def reference_uri(site: Site, page: Page) -> str:
    """Return the URI by which front matter refers to an element."""
    namespaces = site.settings.namespaces
    return namespaces.reference + local_name(read_element(uri_front_matter(page)), namespaces)


def element_url(site: Site, page: Page) -> str:
    """Return the address by which front matter refers to an element: that of the version with no prefix."""
    return unversioned_address(site.docs[page.path])


@summary
def has_readable_rdf(page: Page) -> bool:
    """Whether a page is an element, and its facts can be trusted to be all there."""
    return page.kind == "element" and not page.fault and isinstance(page.element.rdf.value, dict)


def is_original_element(site: Site, page: Page) -> bool:
    """Whether a page is an element in the default locale."""
    return page.kind == "element" and site.docs[page.path].locale == site.default_locale


def is_ours(site: Site, uri: str) -> bool:
    """Whether a URI lies in one of the namespaces of this site's elements."""
    return uri.startswith((site.settings.namespaces.reference, site.settings.namespaces.elements))


@derived
def elements_in(site: Site, scope: Scope) -> list[Page]:
    """Return the elements that a locale shows in one version, translated or not."""
    return [doc.page for doc in docs_in(site, scope) if doc.page.kind == "element"]


@cached_derived
def _paths_by_uri(site: Site, scope: Scope) -> dict[str, str]:
    namespaces = site.settings.namespaces
    index: dict[str, str] = {}
    pages = sorted(elements_in(site, scope), key=lambda page: not has_own_id(page))
    for page in pages:
        index.setdefault(reference_uri(site, page), page.path)
        index.setdefault(published_uri(read_element(uri_front_matter(page)), namespaces), page.path)
    # A page whose id is wrong or unreadable still answers to its file's name, so its relatives stay whole.
    for page in pages:
        if not has_own_id(page) or page.fault:
            for prefix in (namespaces.property_prefix, namespaces.class_prefix):
                index.setdefault(namespaces.reference + prefix + file_id(page), page.path)
    return index


def file_id(page: Page) -> str:
    """Return the id that a file's name implies."""
    folder, name = posixpath.split(posixpath.splitext(page.path)[0])
    return without_number(posixpath.basename(folder) if name.lower() in ("index", "readme") else name)


@summary
def has_own_id(page: Page) -> bool:
    """Whether an element's id is its file's name. If not, its route and URI are in doubt, and no fix copies them."""
    stem = posixpath.splitext(posixpath.basename(page.path))[0]
    return page.kind != "element" or page.element.id.text in (file_id(page), stem)


def element_named(site: Site, beside: Page, uri: str) -> Page | None:
    """Return the element with this URI in the locale and version of a page."""
    path = _paths_by_uri(site, scope_of(site.docs[beside.path])).get(uri)
    return site.pages[path] if path else None


@derived
def references_of(site: Site, page: Page) -> list[Reference]:
    """Return an element's sub-types and super-types, in the order in which they are written."""
    return [replace(reference, link=_as_link(reference.entry_on(page))) for reference in relatives_of(site, page)]


def _as_link(entry: UriEntry) -> Link | None:
    """Return the `url` and `label` of a sub-type or super-type as a link, or None if it has no `url`."""
    if not entry.url.text:
        return None
    label = Written(entry.label.text, entry.label.slot) if entry.label.text.strip() else None
    return Link("component", entry.url.text, slot=entry.url.slot, label=label, start=entry.item.key_span[0])


@derived
def relatives_of(site: Site, page: Page) -> list[Reference]:
    """Return the references without their `link`, whose place moves with each edit above it."""
    if page.kind != "element" or page.fault:
        return []
    return [_reference(site, page, relation, key, uri=uri, url=url) for relation, key, uri, url in _entries(page)]


def _reference(site: Site, page: Page, relation: Relation, key: Key, *, uri: str, url: str) -> Reference:
    """Work out which element an entry's `uri` names, which its `url` leads to, and whether they agree."""
    own_doc = site.docs[page.path]
    target = resolve(site, own_doc, own_doc.source, "component", url) if url else Target("unchecked")
    by_uri = element_named(site, page, uri)
    by_url = None
    if target.doc and target.state != "missing" and (meant := doc_meant(site, own_doc, target.doc, target.address)):
        by_url = meant.page
    is_mismatch = False
    if uri and by_url and by_url is not by_uri:
        is_mismatch = not by_url.fault and uri != reference_uri(site, by_url)
    elif uri and not by_url and not target.is_broken and not target.uncertainty:
        is_mismatch = is_ours(site, uri) and (not by_uri or bool(url))
    return Reference(
        relation, key, uri, link=None, target=target, by_uri=by_uri, by_url=by_url, is_mismatch=is_mismatch
    )


def super_types(site: Site, page: Page) -> list[tuple[Reference, Page]]:
    """Return each super-type entry that surely names one page, with that page."""
    above = [reference for reference in relatives_of(site, page) if reference.relation == SUPER_TYPE]
    return [(reference, reference.element) for reference in above if reference.element]


def elements_with_id(site: Site, beside: Page, id: str) -> list[Page]:
    """Return the elements with this id in the locale and version of a page."""
    paths = _paths_by_id(site, scope_of(site.docs[beside.path])).get(id, ())
    return [site.pages[path] for path in paths]


@cached_derived
def _paths_by_id(site: Site, scope: Scope) -> dict[str, list[str]]:
    index = defaultdict(list)
    for page in elements_in(site, scope):
        index[id_of_element(page)].append(page.path)
    return dict(index)
