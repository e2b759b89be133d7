"""Where an address leads, as Docusaurus, the site's components and the browser resolve it."""

import posixpath
import re

from isbdm_lint.reading.page import LinkKind
from isbdm_lint.settings.model import ANY_HTML_FILE, ANY_PAGE
from isbdm_lint.site.editions import Doc, Edition
from isbdm_lint.site.layout import Source, join
from isbdm_lint.site.model import Site, derived
from isbdm_lint.site.routes import resolve_path
from isbdm_lint.targets.lookup import UNCHECKED, Target, at_route, redirect_of, with_fragment
from isbdm_lint.targets.unknown_routes import uncertainty_of_named_plugin
from isbdm_lint.targets.unknowns import Uncertainty, computed, uncertainty_about_files, uncertainty_about_static
from isbdm_lint.text import unquote

__all__ = ["Target", "is_file_link", "is_on_a_computer", "resolve", "resolve_in_site", "split_url"]

_EXTERNAL = re.compile(r"[A-Za-z][A-Za-z0-9+.-]*:|//")
_LOCAL = re.compile(r"[A-Za-z]:(?:[\\/](?!/)|%5[Cc])|file:")
_HOST = re.compile(r"[\w-]+(?:\.[\w-]+)+(?:/|$)")
_PARTS = re.compile(r"([^?#]*)([^#]*)#?(.*)", re.S)
_PLACEHOLDER = r"\{\{.+\}\}|\$\{.+\}|%[A-Z_]{3,}%|@[A-Z_]{3,}@"
_MARKDOWN_FILE = re.compile(r"\.mdx?$", re.I)


_ANY_REDIRECT = Uncertainty(
    "redirects", "code computes redirects", "List their paths under `extra-routes` in isbdm-lint.toml."
)
_REWRITTEN = Uncertainty(
    "placeholders",
    "a plugin that the linter does not know may fill in its placeholder",
    "If none does, set `unknown-plugins = []` under [markup] in isbdm-lint.toml.",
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


def resolve(site: Site, shown_on: Doc, source: Source, kind: LinkKind, url: str) -> Target:
    """Resolve an address that is written in `source` and shown on `viewer`."""
    if ":" in url and is_on_a_computer(url):
        return Target("missing")
    if kind == "component" and url[:1] not in "#?":
        # Most links are of this kind, and they lead to the same place from every page.
        target = resolve_in_site(site, shown_on.locale, url)
    else:
        target = _resolve(site, shown_on, source, kind, url)
    if target.is_broken and site.settings.markup.unknown_plugins and re.search(_PLACEHOLDER, url):
        return Target("unchecked", uncertainty=_REWRITTEN)
    if target.doc and target.state == "missing" and not shown_on.is_published and shown_on.route:
        return with_fragment(site, target.doc, target.address, target.fragment)  # From one draft to another.
    return target


@derived
def resolve_in_site(site: Site, locale: str, url: str) -> Target:
    """Resolve an address that is relative to the base URL, and may repeat it."""
    if _EXTERNAL.match(url.strip()):
        return UNCHECKED
    edition = site.editions[locale]
    path, _, fragment = split_url(url)
    path = "/" + unquote(path).removeprefix("/")
    for base in (edition.base_url, site.settings.site.base_url):
        if f"{path}/".startswith(base):
            path = path[len(base) - 1 :]
            break
    return at_route(site, edition, resolve_path(edition.base_url + path[1:], "/"), fragment, serves_files=True)


def _resolve(site: Site, shown_on: Doc, source: Source, kind: LinkKind, url: str) -> Target:
    if _EXTERNAL.match(url.strip()):
        return UNCHECKED
    if not url.strip():
        return Target("missing")
    edition = site.editions[shown_on.locale]
    path, query, fragment = split_url(url)
    if not path and query and edition.trailing_slash is True and kind in ("markdown", "router"):
        # Docusaurus adds the slash to the empty path, and so leaves the site.
        return at_route(site, edition, "/", fragment, serves_files=False)
    if not path:
        return with_fragment(site, shown_on, shown_on.route, fragment) if shown_on.route else UNCHECKED
    if kind == "outward":
        if not _HOST.match(path):
            return resolve_in_site(site, shown_on.locale, url)
        kind = "html"  # The component leaves `www.x.org` and `x.pdf` as they are.
    path = unquote(path)
    if is_file_link(kind, path):
        return _markdown_file(site, edition, source, path, fragment)
    is_asset = posixpath.splitext(path)[1] not in ("", ".html") or path.startswith("@site/")
    if kind == "image" or (kind == "markdown" and is_asset):
        files = _asset_files(site, source, path)
        if any(site.files.is_file(site.files.spelt(file)) for file in files):
            return Target("found", address=path)
        if (
            uncertainty := uncertainty_about_static(site, path)
            if path.startswith("/")
            else uncertainty_about_files(site, files)
        ):
            return Target("unchecked", uncertainty=uncertainty)
        if kind == "image":
            return Target("missing", address=path)
    return _from_page(site, shown_on, kind, path, fragment)


def _from_page(site: Site, shown_on: Doc, kind: LinkKind, path: str, fragment: str) -> Target:
    edition = site.editions[shown_on.locale]
    if not path.startswith("/"):
        if not shown_on.route:
            return UNCHECKED
    elif kind != "html" and not f"{path}/".startswith(edition.base_url):
        path = edition.base_url + path[1:]
    route = resolve_path(path, shown_on.route)
    if kind == "html":
        # A plain link is the browser's business, so it may lead into another locale.
        holders = (other for other in site.editions.values() if f"{route}/".startswith(other.base_url))
        edition = max(holders, key=lambda other: len(other.base_url), default=edition)
    # The router sends a link to a static file to its "not found" page.
    target = at_route(site, edition, route, fragment, serves_files=kind in ("html", "definition"))
    if target.state == "missing" and not path.startswith("/") and "site.trailing-slash" in site.settings.unknown:
        other = shown_on.route.removesuffix("/") if shown_on.route.endswith("/") else f"{shown_on.route}/"
        if at_route(site, edition, resolve_path(path, other), fragment, kind == "html").state != "missing":
            return Target("unchecked", uncertainty=computed("site.trailing-slash", "`trailingSlash`"))
    if target.state == "missing" and kind == "html" and (redirect := redirect_of(site, edition, route)):
        # A redirect is a file, which the browser finds and the router does not.
        is_computed = redirect[0] in (ANY_PAGE, ANY_HTML_FILE)
        return Target("unchecked", uncertainty=_ANY_REDIRECT) if is_computed else Target("found", address=route)
    return target


def _asset_files(site: Site, source: Source, path: str) -> list[str]:
    if path.startswith("@site/"):
        return [join(path.removeprefix("@site/"))]
    if path.startswith("/"):
        return [join(folder, path) for folder in site.settings.site.static_directories]
    return [join(posixpath.dirname(source.path), path)]


def _markdown_file(site: Site, edition: Edition, source: Source, path: str, fragment: str) -> Target:
    folders, docusaurus = [*source.collection.folders(edition.locale), "."], site.settings.docusaurus
    if path.startswith("@site/") and docusaurus.site_alias_in_links:
        folders, path = ["."], path.removeprefix("@site/")
    elif path.startswith(("./", "../")):
        folders = [posixpath.dirname(source.path)]
    elif not path.startswith("/"):
        folders.insert(0 if docusaurus.file_links_from_page else len(folders), posixpath.dirname(source.path))
    for folder in folders:
        doc = edition.docs.get(site.files.spelt(join(folder, path)))
        if doc and doc.source.collection.content is source.collection.content:
            if not doc.is_published:
                return Target("missing", doc, doc.route, fragment)
            return with_fragment(site, doc, doc.route, fragment)
    uncertainty = uncertainty_about_files(site, (join(folder, path) for folder in folders))
    if uncertainty := uncertainty or uncertainty_of_named_plugin(site, posixpath.basename(path)):
        return Target("unchecked", uncertainty=uncertainty)
    return Target("missing", address=join(folders[0], path), fragment=fragment)
