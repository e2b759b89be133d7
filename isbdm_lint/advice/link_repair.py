"""Where a broken link was meant to lead, and whether that is sure enough to rewrite it."""

import posixpath
from collections import defaultdict

from msgspec import Struct

from isbdm_lint.advice.addresses import address_of, encoded, loose_path
from isbdm_lint.labels.titles import by_title, is_labelled, title_of
from isbdm_lint.labels.verdicts import judge
from isbdm_lint.nearest import Index
from isbdm_lint.reading.page import Link
from isbdm_lint.relations.elements import has_own_id
from isbdm_lint.relations.links import ResolvedLink
from isbdm_lint.site.editions import Doc
from isbdm_lint.site.layout import is_index
from isbdm_lint.site.model import Site, derived, scope_of
from isbdm_lint.site.pages import Page
from isbdm_lint.site.routes import join_route, resolve_path
from isbdm_lint.targets.anchors import anchors_of
from isbdm_lint.targets.resolution import is_file_link, resolve, split_url
from isbdm_lint.text import comparable, composed, folded, unquote


class Suggestion(Struct, frozen=True):
    url: str
    page: Page | None
    is_sure: bool


Place = tuple[Doc, str]
"""A page, and an anchor on it or an empty text."""


class _Directory:
    """The published pages of one locale, by every loose form of address."""

    def __init__(self, site: Site, locale: str) -> None:
        edition = site.editions[locale]
        self.by_path: dict[str, list[Doc]] = defaultdict(list)
        self.by_name: dict[str, list[Doc]] = defaultdict(list)
        self.element_folders: set[str] = set()
        for doc in edition.docs.values():
            if doc.is_published:
                name = doc.source.name
                located = join_route(edition.base_url, doc.source.collection.route_base, name)
                paths = {loose_path(doc.route), loose_path(located)}
                if is_index(name):
                    paths.add(loose_path(posixpath.dirname(located)))
                for path in paths:
                    self.by_path[path].append(doc)
                if doc.page.kind == "element":
                    self.element_folders |= set(map(posixpath.dirname, paths))
                for last in {posixpath.basename(path) for path in paths}:
                    self.by_name[last].append(doc)
        self.bases = list(dict.fromkeys(join_route(edition.base_url, c.route_base) for c in site.collections))


@derived
def _directory(site: Site, locale: str) -> _Directory:
    return _Directory(site, locale)


@derived
def _name_index(site: Site, locale: str) -> Index:
    return Index(_directory(site, locale).by_name)


def _file_name(path: str) -> str:
    return composed(posixpath.basename(path)).lower()


@derived
def _static_by_name(site: Site) -> dict[str, list[str]]:
    index = defaultdict(list)
    for folder in site.settings.site.static_directories:
        for path in site.files.walk(folder):
            index[_file_name(path)].append(f"/{path}")
    return dict(index)


def suggest_target(site: Site, own_doc: Doc, resolved: ResolvedLink) -> list[Suggestion]:
    """Return the likely addresses for a link to nothing. At most one of them is sure."""
    link = resolved.link
    path = unquote(split_url(link.url)[0])
    if files := _static_by_name(site).get(_file_name(path)):
        return _suggest_files(site, own_doc, link, path, files)
    label = comparable(link.label.text) if link.label else ""
    named = [(doc, "") for doc in by_title(site, scope_of(own_doc)).get(label, ()) if doc.is_published]
    places = _places(site, own_doc, resolved, path) if link.kind != "image" else []
    if resolved.reference and resolved.reference.by_uri:
        places = [(site.editions[own_doc.locale].docs[resolved.reference.by_uri.path], "")]
    if agreed := [place for place in places if place in named]:
        places = agreed
    doubtful = [place for place in places if _speaks_against(site, label, place, named)]
    places = places + named if doubtful or not places else places
    is_sure = len(places) == 1 and not doubtful
    # A page seldom links to itself. What has its name is more likely a file outside the site, or a lost namesake.
    own = {loose_path(own_doc.route), loose_path(site.editions[own_doc.locale].within(own_doc.route))}
    if places == [(own_doc, "")] and (doubtful or (loose_path(path) not in own and not split_url(link.url)[2])):
        return []
    if not places and link.kind != "image":
        places, is_sure = _former_partial(site, own_doc, resolved.target.address, label)
        places = places or _similar(site, own_doc, path)
    suggestions = (_suggestion(site, own_doc, link, place, is_sure) for place in list(dict.fromkeys(places))[:3])
    return [suggestion for suggestion in suggestions if suggestion]


def pages_at_address(site: Site, own_doc: Doc, resolved: ResolvedLink) -> list[Page]:
    """Return the pages that the address of a broken link may mean, whatever its label says."""
    path = unquote(split_url(resolved.link.url)[0])
    return [doc.page for doc, anchor in _places(site, own_doc, resolved, path) if not anchor]


def _places(site: Site, own_doc: Doc, resolved: ResolvedLink, path: str) -> list[Place]:
    """Return what the address alone points to, by the first kind of slip that explains it."""
    directory, base_url = _directory(site, own_doc.locale), site.editions[own_doc.locale].base_url
    collection = own_doc.source.collection
    own_folder = join_route(base_url, collection.route_base, own_doc.source.name)
    bare = loose_path("/" + path.lstrip("./"))
    bare = bare[len(base_url) - 1 :] if bare.startswith(base_url.lower()) else bare
    readings = [
        [] if is_file_link(resolved.link.kind, path) else [loose_path(resolved.target.address)],
        [] if path.startswith("/") else [loose_path(resolve_path(path, own_folder))],
        [loose_path(join_route(base_url, bare))],
        [loose_path(join_route(base, bare)) for base in directory.bases],
    ]
    for addresses in readings if path else ():
        if docs := [doc for address in addresses for doc in directory.by_path.get(address, ())]:
            return [(doc, "") for doc in _nearest_version(own_doc, docs)]
    name = posixpath.basename(bare)
    for addresses in readings:
        parents = [doc for address in addresses for doc in directory.by_path.get(posixpath.dirname(address), ())]
        headings = [
            (doc, a)
            for doc in _nearest_version(own_doc, parents)
            for a in anchors_of(site, doc.page) or ()
            if a.lower() == name
        ]
        if headings:
            return headings
    namesakes = directory.by_name.get(name, [])[:50] if name else []
    if _is_for_an_element(site, own_doc, resolved, readings):
        # A vocabulary has the number of its element, and is not what a link to a lost element meant.
        label = comparable(resolved.link.label.text) if resolved.link.label else ""
        namesakes = [doc for doc in namesakes if doc.page.kind != "vocabulary" or label == title_of(site, doc.page)]
    return [(doc, "") for doc in _nearest_version(own_doc, namesakes)]


def _is_for_an_element(site: Site, own_doc: Doc, resolved: ResolvedLink, readings: list[list[str]]) -> bool:
    folders = {posixpath.dirname(address) for addresses in readings for address in addresses}
    return bool(resolved.reference) or not folders.isdisjoint(_directory(site, own_doc.locale).element_folders)


def _nearest_version(own_doc: Doc, docs: list[Doc]) -> list[Doc]:
    docs = list(dict.fromkeys(docs))
    return [doc for doc in docs if scope_of(doc) == scope_of(own_doc)] or docs


def _speaks_against(site: Site, label: str, place: Place, named: list[Place]) -> bool:
    doc, anchor = place
    if not label or label == title_of(site, doc.page):
        return False
    if anchor:
        return bool(named) and folded(label) != folded((anchors_of(site, doc.page) or {})[anchor])
    if is_labelled(site, doc.page):
        verdict = judge(site, label, doc)
        return verdict is not None and not verdict.is_stale
    return bool(named) or bool(doc.page.fault)


def _former_partial(site: Site, own_doc: Doc, address: str, label: str) -> tuple[list[Place], bool]:
    """Find a page that was merged into its folder's index, and left behind as a partial."""
    folder, name = posixpath.split(loose_path(address))
    for doc in _directory(site, own_doc.locale).by_path.get(folder, ()):
        partial = site.pages.get(f"{posixpath.dirname(doc.page.path)}/_{name}.mdx")
        title = partial.body.headings[0].title if partial and partial.body.headings else None
        anchors = anchors_of(site, doc.page) or {}
        if title and len(found := [a for a, text in anchors.items() if text == title.text]) == 1:
            return [(doc, found[0])], folded(label) == folded(title.text)
    return [], False


def _similar(site: Site, own_doc: Doc, path: str) -> list[Place]:
    name = _name_index(site, own_doc.locale).closest(posixpath.basename(loose_path(path)))
    docs = _nearest_version(own_doc, _directory(site, own_doc.locale).by_name[name][:50]) if name else []
    return [(doc, "") for doc in docs[:1] if name != posixpath.basename(loose_path(path))]


def _suggestion(site: Site, own_doc: Doc, link: Link, place: Place, is_sure: bool) -> Suggestion | None:
    doc, anchor = place
    if not (url := address_of(site, own_doc, link, doc, split_url(link.url)[2] or anchor)):
        return None
    is_found = resolve(site, own_doc, own_doc.source, link.kind, url).state == "found"
    return Suggestion(url, doc.page, is_sure and is_found and has_own_id(doc.page))


def _suggest_files(site: Site, own_doc: Doc, link: Link, path: str, files: list[str]) -> list[Suggestion]:
    suggestions = []
    ending = "/" + path.lower().lstrip("./")
    files = [file for file in files if ending.endswith(file.lower())] or files
    for file in files[:3]:
        rest = link.url.strip()[len(split_url(link.url)[0]) :]
        forms = (file, site.settings.site.base_url + file[1:], f"pathname://{file}")
        urls = (encoded(form) + rest for form in forms)
        url = next(url for url in urls if not resolve(site, own_doc, own_doc.source, link.kind, url).is_broken)
        # Many folders have a `figure-1.png`: the name alone is not enough.
        suggestions.append(Suggestion(url, None, len(files) == 1 and ending.endswith(file.lower())))
    return suggestions
