"""Where an address leads, as Docusaurus, the site's components and the browser resolve it."""

import posixpath
import re
from typing import Literal
from urllib.parse import unquote

from msgspec import Struct

from isbdm_lint.files.globs import matcher
from isbdm_lint.reading.page import LinkKind
from isbdm_lint.site.anchors import THEME_ANCHORS, anchors_of
from isbdm_lint.site.editions import Doc, Edition
from isbdm_lint.site.layout import Source, join
from isbdm_lint.site.model import Site, derived
from isbdm_lint.site.routes import resolve_path, route_key

_EXTERNAL = re.compile(r"[A-Za-z][A-Za-z0-9+.-]*:|//")
_HOST = re.compile(r"[\w-]+(?:\.[\w-]+)+(?:/|$)")
_PARTS = re.compile(r"([^?#]*)([^#]*)#?(.*)", re.S)
_MARKDOWN_FILE = re.compile(r"\.mdx?$", re.I)


class Target(Struct, frozen=True, gc=False):
    state: Literal["found", "unchecked", "missing", "no-anchor"]
    doc: Doc | None = None
    """Set for a page that has a Markdown file. With `missing`, that page is a draft."""
    address: str = ""
    """The route or the file that was looked for."""
    fragment: str = ""

    @property
    def is_broken(self) -> bool:
        return self.state in ("missing", "no-anchor")


_UNCHECKED = Target("unchecked")


def split_url(url: str) -> tuple[str, str, str]:
    """Return the path, the query with its `?`, and the fragment, as they are written."""
    match = _PARTS.match(url.strip())
    assert match
    return match[1], match[2], match[3]


def is_file_link(kind: LinkKind, path: str) -> bool:
    return kind in ("markdown", "definition") and bool(_MARKDOWN_FILE.search(path))


def resolve(site: Site, viewer: Doc, source: Source, kind: LinkKind, url: str) -> Target:
    """Resolve an address that is written in `source` and shown on `viewer`."""
    if kind == "component" and url[:1] not in "#?":
        # Most links are of this kind, and they lead to the same place from every page.
        target = _component(site, viewer.locale, url)
    else:
        target = _resolve(site, viewer, source, kind, url)
    if target.doc and target.state == "missing" and not viewer.is_published and viewer.route:
        return _with_fragment(site, target.doc, target.address, target.fragment)  # From one draft to another.
    return target


@derived
def _component(site: Site, locale: str, url: str) -> Target:
    if _EXTERNAL.match(url.strip()):
        return _UNCHECKED
    edition = site.editions[locale]
    path, _, fragment = split_url(url)
    path = "/" + unquote(path).removeprefix("/")
    for base in (edition.base_url, site.settings.site.base_url):
        if f"{path}/".startswith(base):
            path = path[len(base) - 1 :]
            break
    return _route(site, edition, resolve_path(edition.base_url + path[1:], "/"), fragment, serves_files=True)


def _resolve(site: Site, viewer: Doc, source: Source, kind: LinkKind, url: str) -> Target:
    if _EXTERNAL.match(url.strip()):
        return _UNCHECKED
    if not url.strip():
        return Target("missing")
    edition = site.editions[viewer.locale]
    path, query, fragment = split_url(url)
    if not path and query and edition.trailing_slash is True and kind in ("markdown", "router"):
        # Docusaurus adds the slash to the empty path, and so leaves the site.
        return _route(site, edition, "/", fragment, serves_files=False)
    if not path:
        return _with_fragment(site, viewer, viewer.route, fragment) if viewer.route else _UNCHECKED
    if kind == "outward":
        return _UNCHECKED if _HOST.match(path) else _component(site, viewer.locale, url)
    path = unquote(path)
    if is_file_link(kind, path):
        return _markdown_file(site, edition, source, path, fragment)
    is_asset = posixpath.splitext(path)[1] not in ("", ".html") or path.startswith("@site/")
    if kind == "image" or (kind == "markdown" and is_asset):
        if any(map(site.files.is_file, _asset_files(site, source, path))):
            return Target("found", address=path)
        if kind == "image":
            return Target("missing", address=path)
    if not path.startswith("/"):
        if not viewer.route:
            return _UNCHECKED
    elif kind != "html" and not f"{path}/".startswith(edition.base_url):
        path = edition.base_url + path[1:]
    route = resolve_path(path, viewer.route)
    if kind == "html":
        # A plain link is the browser's business, so it may lead into another locale.
        holders = (other for other in site.editions.values() if f"{route}/".startswith(other.base_url))
        edition = max(holders, key=lambda other: len(other.base_url), default=edition)
    # The router sends a link to a static file to its "not found" page.
    return _route(site, edition, route, fragment, serves_files=kind in ("html", "definition"))


def _asset_files(site: Site, source: Source, path: str) -> list[str]:
    if path.startswith("@site/"):
        return [join(path.removeprefix("@site/"))]
    if path.startswith("/"):
        return [join(folder, path) for folder in site.settings.site.static_directories]
    return [join(posixpath.dirname(source.path), path)]


def _markdown_file(site: Site, edition: Edition, source: Source, path: str, fragment: str) -> Target:
    folders, release = [*source.collection.folders(edition.locale), "."], site.settings.release
    if path.startswith("@site/") and release.site_alias_in_links:
        folders, path = ["."], path.removeprefix("@site/")
    elif path.startswith(("./", "../")):
        folders = [posixpath.dirname(source.path)]
    elif not path.startswith("/"):
        folders.insert(0 if release.file_links_from_page else len(folders), posixpath.dirname(source.path))
    for folder in folders:
        doc = edition.docs.get(join(folder, path))
        if doc and doc.source.collection.content is source.collection.content:
            if not doc.is_published:
                return Target("missing", doc, doc.route, fragment)
            return _with_fragment(site, doc, doc.route, fragment)
    return Target("missing", address=join(folders[0], path), fragment=fragment)


def _route(site: Site, edition: Edition, route: str, fragment: str, serves_files: bool) -> Target:
    key = route_key(route)
    if doc := edition.routes.get(key):
        return _with_fragment(site, doc, route, fragment)
    inside = edition.within(route)
    if (
        key in edition.routes
        or (serves_files and inside and is_static(site, inside))
        or any(_extra_routes(site).fullmatch(route_key(form)) for form in (route, inside) if form)
    ):
        return Target("found", address=route)
    if posixpath.basename(key) in _unplaced_names(site):
        return _UNCHECKED
    return Target("missing", edition.drafts.get(key), route, fragment)


def is_static(site: Site, path: str) -> bool:
    folders = site.settings.site.static_directories
    return any(site.files.is_file(join(folder, path, name)) for folder in folders for name in ("", "index.html"))


@derived
def _extra_routes(site: Site) -> re.Pattern[str]:
    return matcher(tuple(route_key("/" + route.lstrip("/")) for route in site.settings.extra_routes))


@derived
def _unplaced_names(site: Site) -> set[str]:
    """The names of pages that could not be opened, whose `slug` is therefore unknown."""
    closed = (page for page in site.pages.values() if page.fault and not page.text)
    return {posixpath.splitext(posixpath.basename(page.path))[0] for page in closed}


def _with_fragment(site: Site, doc: Doc, address: str, fragment: str) -> Target:
    name = fragment.partition(":~:")[0]
    anchors = anchors_of(site, doc.page) if name and name not in THEME_ANCHORS else None
    found = anchors is None or name in anchors or unquote(name) in anchors
    return Target("found" if found else "no-anchor", doc, address, fragment)
