"""Where an address leads, as Docusaurus, the site's components and the browser resolve it."""

import posixpath
import re
import unicodedata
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
from isbdm_lint.site.unknowns import (
    Doubt,
    computed,
    doubt_about_files,
    doubt_about_route,
    doubt_about_static,
    owned_segments,
)

_EXTERNAL = re.compile(r"[A-Za-z][A-Za-z0-9+.-]*:|//")
_LOCAL = re.compile(r"[A-Za-z]:(?:[\\/](?!/)|%5[Cc])|file:")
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
    doubt: Doubt | None = None
    """With `unchecked`: why a link within the site cannot be judged."""

    @property
    def is_broken(self) -> bool:
        return self.state in ("missing", "no-anchor")


_UNCHECKED = Target("unchecked")
_ANY_REDIRECT = Doubt(
    "redirects", "code computes redirects", "List their paths under `extra-routes` in isbdm-lint.toml."
)


def split_url(url: str) -> tuple[str, str, str]:
    """Return the path, the query with its `?`, and the fragment, as they are written."""
    match = _PARTS.match(url.strip())
    assert match
    return match[1], match[2], match[3]


def is_on_a_computer(url: str) -> bool:
    return bool(_LOCAL.match(url.strip()))


def is_file_link(kind: LinkKind, path: str) -> bool:
    return kind in ("markdown", "definition") and bool(_MARKDOWN_FILE.search(path))


def resolve(site: Site, viewer: Doc, source: Source, kind: LinkKind, url: str) -> Target:
    """Resolve an address that is written in `source` and shown on `viewer`."""
    if ":" in url and is_on_a_computer(url):
        return Target("missing")
    if kind == "component" and url[:1] not in "#?":
        # Most links are of this kind, and they lead to the same place from every page.
        target = resolve_in_site(site, viewer.locale, url)
    else:
        target = _resolve(site, viewer, source, kind, url)
    if target.doc and target.state == "missing" and not viewer.is_published and viewer.route:
        return _with_fragment(site, target.doc, target.address, target.fragment)  # From one draft to another.
    return target


@derived
def resolve_in_site(site: Site, locale: str, url: str) -> Target:
    """Resolve an address that is relative to the base URL, and may repeat it."""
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
        if not _HOST.match(path):
            return resolve_in_site(site, viewer.locale, url)
        kind = "html"  # The component leaves `www.x.org` and `x.pdf` as they are.
    path = unquote(path)
    if is_file_link(kind, path):
        return _markdown_file(site, edition, source, path, fragment)
    is_asset = posixpath.splitext(path)[1] not in ("", ".html") or path.startswith("@site/")
    if kind == "image" or (kind == "markdown" and is_asset):
        files = _asset_files(site, source, path)
        if any(site.files.is_file(site.files.spelt(file)) for file in files):
            return Target("found", address=path)
        if doubt := doubt_about_static(site, path) if path.startswith("/") else doubt_about_files(site, files):
            return Target("unchecked", doubt=doubt)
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
    target = _route(site, edition, route, fragment, serves_files=kind in ("html", "definition"))
    if target.state == "missing" and not path.startswith("/") and "site.trailing-slash" in site.settings.unknown:
        other = viewer.route.removesuffix("/") if viewer.route.endswith("/") else f"{viewer.route}/"
        if _route(site, edition, resolve_path(path, other), fragment, kind == "html").state != "missing":
            return Target("unchecked", doubt=computed("site.trailing-slash", "`trailingSlash`"))
    if target.state == "missing" and kind == "html" and (redirect := redirect_of(site, edition, route)):
        # A redirect is a file, which the browser finds and the router does not.
        return Target("unchecked", doubt=_ANY_REDIRECT) if redirect[0] == "/**" else Target("found", address=route)
    return target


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
        doc = edition.docs.get(site.files.spelt(join(folder, path)))
        if doc and doc.source.collection.content is source.collection.content:
            if not doc.is_published:
                return Target("missing", doc, doc.route, fragment)
            return _with_fragment(site, doc, doc.route, fragment)
    if doubt := doubt_about_files(site, (join(folder, path) for folder in folders)):
        return Target("unchecked", doubt=doubt)
    return Target("missing", address=join(folders[0], path), fragment=fragment)


def _route(site: Site, edition: Edition, route: str, fragment: str, serves_files: bool) -> Target:
    if target := _existing(site, edition, route, fragment, serves_files):
        return target
    key, inside = route_key(route), edition.within(route)
    if posixpath.basename(key) in _unplaced_names(site):
        return _UNCHECKED
    if draft := edition.drafts.get(key):
        return Target("missing", draft, route, fragment)
    if site.settings.unknown and (target := _under_another_base(site, edition, inside, fragment, serves_files)):
        return target
    if inside and (doubt := doubt_about_route(site, edition, inside)):
        return Target("unchecked", doubt=doubt)
    return Target("missing", None, route, fragment)


def _existing(site: Site, edition: Edition, route: str, fragment: str, serves_files: bool) -> Target | None:
    key = route_key(route)
    key = key if key.isascii() or key in edition.routes else _by_composed(site, edition.locale).get(key, key)
    if doc := edition.routes.get(key):
        return _with_fragment(site, doc, route, fragment)
    inside = edition.within(route)
    is_found = (
        key in edition.routes
        or (serves_files and inside and is_static(site, inside))
        or any(_extra_routes(site).fullmatch(route_key(form)) for form in (route, inside) if form)
    )
    return Target("found", address=route) if is_found else None


def _under_another_base(site: Site, edition: Edition, inside: str, fragment: str, serves_files: bool) -> Target | None:
    """Where code computes what routes begin with, look for the rest of an address."""
    steps, unknown = inside.strip("/").split("/"), site.settings.unknown
    if "site.base-url" in unknown and steps[0] not in owned_segments(site, edition.locale):
        for rest in ("/".join(steps[count:]) for count in range(1, len(steps))):
            if target := _existing(site, edition, edition.base_url + rest, fragment, serves_files):
                return target
        # The base URL alone leads to the home page. Any address would, so it must not look like one of a page.
        if route_key(edition.base_url) in edition.routes and "." not in inside and _segments(site).isdisjoint(steps):
            return Target("unchecked", doubt=computed("site.base-url", "the base URL"))
    for collection in site.collections:
        if (setting := f"content.{collection.name}.route-base-path") in unknown:
            rests = ("/".join(steps[count:]) for count in range(len(steps)))
            if any(route_key(edition.route(collection, rest)) in edition.routes for rest in rests):
                return Target("unchecked", doubt=computed(setting, "`routeBasePath`"))
    return None


def is_static(site: Site, path: str) -> bool:
    files, folders = site.files, site.settings.site.static_directories
    return any(files.is_file(files.spelt(join(top, path, name))) for top in folders for name in ("", "index.html"))


def redirect_of(site: Site, edition: Edition, route: str) -> tuple[str, str] | None:
    """Return the path or pattern of the redirect that takes a route, and where it leads."""
    inside, redirects = route_key(edition.within(route)), site.settings.site.redirects
    exact = (source for source in redirects if route_key(source) == inside)
    loose = (source for source in redirects if "*" in source and matcher((source,)).fullmatch(inside))
    source = next(exact, None) or next(loose, None)
    return (source, redirects[source]) if inside and source else None


@derived
def _by_composed(site: Site, locale: str) -> dict[str, str]:
    return {unicodedata.normalize("NFC", key): key for key in site.editions[locale].routes if not key.isascii()}


@derived
def _segments(site: Site) -> set[str]:
    return {step for route in site.editions[site.default_locale].routes for step in route.split("/")}


@derived
def _extra_routes(site: Site) -> re.Pattern[str]:
    routes = (*site.settings.extra_routes, *site.settings.site.plugin_routes)
    return matcher(tuple(route_key("/" + route.lstrip("/")) for route in routes if "#" not in route))


@derived
def _extra_anchors(site: Site) -> re.Pattern[str]:
    parts = (route.partition("#") for route in site.settings.extra_routes if "#" in route)
    return matcher(tuple(f"{route_key('/' + (path or '**').lstrip('/'))}#{anchor}" for path, _, anchor in parts))


def _forms(site: Site, doc: Doc) -> tuple[str, str]:
    return doc.route, site.editions[doc.locale].within(doc.route)


@derived
def _unplaced_names(site: Site) -> set[str]:
    """The names of pages that could not be opened, whose `slug` is therefore unknown."""
    closed = (page for page in site.pages.values() if page.fault and not page.text)
    return {posixpath.splitext(posixpath.basename(page.path))[0] for page in closed}


def _with_fragment(site: Site, doc: Doc, address: str, fragment: str) -> Target:
    name = fragment.partition(":~:")[0]
    anchors = anchors_of(site, doc.page) if name and name not in THEME_ANCHORS else None
    found = anchors is None or name in anchors or unquote(name) in anchors
    found = found or any(
        _extra_anchors(site).fullmatch(f"{route_key(form)}#{unquote(name)}") for form in _forms(site, doc)
    )
    return Target("found" if found else "no-anchor", doc, address, fragment)
