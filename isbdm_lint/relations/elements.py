"""Elements: their URIs, and the references between them."""

import posixpath
from collections import defaultdict

from msgspec import Struct
from msgspec.structs import replace

from isbdm_lint.reading.page import Head, Key, Link, Written
from isbdm_lint.reading.records import RELATIONS, Relation
from isbdm_lint.site.element_keys import local_name, published_uri, uris_in
from isbdm_lint.site.model import Scope, Site, derived, docs_in, scope_of
from isbdm_lint.site.pages import Page, summary
from isbdm_lint.site.routes import join_route, page_slug, without_number
from isbdm_lint.targets.resolution import Target, resolve


class Reference(Struct, frozen=True, gc=False):
    """An entry that names a sub-type or a super-type twice over: by `uri` and by `url`."""

    relation: Relation
    key: Key
    uri: str
    link: Link | None
    target: Target
    by_uri: Page | None
    by_url: Page | None
    is_mismatch: bool

    @property
    def element(self) -> Page | None:
        """The element that is meant, unless the two halves disagree."""
        return None if self.is_mismatch else self.by_uri or self.by_url


@summary
def identity(page: Page) -> Head:
    """Return the part of the front matter from which an element's URIs are made."""
    head = page.head
    return Head({"id": head.text("id"), "RDF": {key: head.text("RDF", key) for key in ("type", "uri")}})


@summary
def _entries(page: Page) -> list[tuple[Relation, Key, str, str]]:
    found = ((relation, *entry) for relation in RELATIONS for entry in uris_in(page.head, relation))
    return [(relation, key, uri, page.head.text(*key, "url")) for relation, key, uri in found]


def reference_uri(site: Site, page: Page) -> str:
    """Return the URI by which front matter refers to an element."""
    return site.settings.namespaces.reference + local_name(identity(page), site.settings.namespaces)


def element_url(site: Site, page: Page) -> str:
    """Return the address by which front matter refers to an element: that of the version with no prefix."""
    own_doc = site.docs[page.path]
    content = own_doc.source.collection.content
    return join_route(content.route_base_path, page_slug(content, own_doc.source.name, page.head))


@summary
def has_readable_rdf(page: Page) -> bool:
    return page.kind == "element" and not page.fault and isinstance(page.head.get("RDF"), dict)


def is_original_element(site: Site, page: Page) -> bool:
    return page.kind == "element" and site.docs[page.path].locale == site.default_locale


def is_ours(site: Site, uri: str) -> bool:
    return uri.startswith((site.settings.namespaces.reference, site.settings.namespaces.elements))


@derived
def elements_in(site: Site, scope: Scope) -> list[Page]:
    return [doc.page for doc in docs_in(site, scope) if doc.page.kind == "element"]


@derived
def _by_uri(site: Site, scope: Scope) -> dict[str, Page]:
    namespaces = site.settings.namespaces
    index: dict[str, Page] = {}
    # A page whose id is wrong or unreadable still answers to its file's name, so its relatives stay whole.
    pages = sorted(elements_in(site, scope), key=lambda page: not has_own_id(page))
    for page in pages:
        index.setdefault(reference_uri(site, page), page)
        index.setdefault(published_uri(identity(page), namespaces), page)
    for page in pages:
        if not has_own_id(page) or page.fault:
            for prefix in (namespaces.property_prefix, namespaces.class_prefix):
                index.setdefault(namespaces.reference + prefix + file_id(page), page)
    return index


def file_id(page: Page) -> str:
    """Return the id that a file's name implies."""
    folder, name = posixpath.split(posixpath.splitext(page.path)[0])
    return without_number(posixpath.basename(folder) if name.lower() in ("index", "readme") else name)


def has_own_id(page: Page) -> bool:
    """Whether an element's id is its file's name. If not, its route and URI are in doubt, and no fix copies them."""
    own = identity(page).text("id")
    return page.kind != "element" or own in (file_id(page), posixpath.splitext(posixpath.basename(page.path))[0])


def element_named(site: Site, beside: Page, uri: str) -> Page | None:
    """Return the element with this URI in the locale and version of a page."""
    return _by_uri(site, scope_of(site.docs[beside.path])).get(uri)


@derived
def references_of(site: Site, page: Page) -> list[Reference]:
    return [replace(reference, link=_link(page.head, reference.key)) for reference in relatives_of(site, page)]


def _link(head: Head, key: Key) -> Link | None:
    url, text = head.text(*key, "url"), head.text(*key, "label")
    label = Written(text, head.slot(*key, "label")) if text.strip() else None
    return Link("component", url, head.slot(*key, "url"), label, head.key_span(*key)[0]) if url else None


@derived
def relatives_of(site: Site, page: Page) -> list[Reference]:
    """Return the references without their `link`, whose place moves with each edit above it."""
    is_read = page.kind == "element" and not page.fault
    return [_reference(site, page, *entry) for entry in _entries(page)] if is_read else []


def _reference(site: Site, page: Page, relation: Relation, key: Key, uri: str, url: str) -> Reference:
    own_doc = site.docs[page.path]
    target = resolve(site, own_doc, own_doc.source, "component", url) if url else Target("unchecked")
    by_uri = element_named(site, page, uri)
    by_url = target.doc.page if target.doc and target.state != "missing" else None
    if by_url and by_url.kind == "element" and target.doc and scope_of(target.doc) != scope_of(own_doc):
        # On a versioned site the address leads to the released page, but means this version's element.
        by_url = element_named(site, page, reference_uri(site, by_url)) or by_url
    is_mismatch = False
    if uri and by_url and by_url is not by_uri:
        is_mismatch = not by_url.fault and uri != reference_uri(site, by_url)
    elif uri and not by_url and not target.is_broken and not target.uncertainty:
        is_mismatch = is_ours(site, uri) and (not by_uri or bool(url))
    return Reference(relation, key, uri, None, target, by_uri, by_url, is_mismatch)


def super_types(site: Site, page: Page) -> list[tuple[Reference, Page]]:
    references = (ref for ref in relatives_of(site, page) if ref.relation == "elementSuperType")
    return [(ref, ref.element) for ref in references if ref.element]


@derived
def by_id(site: Site, scope: Scope) -> dict[str, list[Page]]:
    index = defaultdict(list)
    for page in elements_in(site, scope):
        index[identity(page).text("id")].append(page)
    return dict(index)
