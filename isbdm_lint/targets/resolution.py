"""Where an address leads, as Docusaurus, the site's components and the browser resolve it."""

import posixpath
import re

from isbdm_lint.files.paths import SITE_ALIAS, file_named_in
from isbdm_lint.reading.page import LinkKind
from isbdm_lint.reading.urls import has_stray_percent, url_fault
from isbdm_lint.settings.model import ANY_HTML_FILE, ANY_PAGE
from isbdm_lint.site.editions import Doc, Edition
from isbdm_lint.site.layout import Source, join
from isbdm_lint.site.model import Site, derived
from isbdm_lint.site.routes import resolve_path
from isbdm_lint.targets.lookup import UNCHECKED, Target, at_route, is_static_file, redirect_of, with_fragment
from isbdm_lint.targets.unknown_routes import uncertainty_of_named_plugin
from isbdm_lint.targets.unknowns import (
    Uncertainty,
    uncertainty_about_files,
    uncertainty_about_setting,
    uncertainty_about_static,
)
from isbdm_lint.text import unquote

__all__ = ["Target", "is_file_link", "is_on_a_computer", "resolve", "resolve_in_site", "resolve_redirect", "split_url"]

_EXTERNAL = re.compile(r"[A-Za-z][A-Za-z0-9+.-]*:|//")
_LOCAL = re.compile(r"[A-Za-z]:(?:[\\/](?!/)|%5[Cc])|file:")
_HOST = re.compile(r"[\w-]+(?:\.[\w-]+)+(?:/|$)")
_PARTS = re.compile(r"([^?#]*)([^#]*)#?(.*)", re.S)
_PLACEHOLDER = r"\{\{.+\}\}|\$\{.+\}|%[A-Z_]{3,}%|@[A-Z_]{3,}@"
_MARKDOWN_FILE = re.compile(r"\.mdx?$", re.I)


_ANY_REDIRECT = Uncertainty(
    "redirects", reason="code computes redirects", help="List their paths under `extra-routes` in isbdm-lint.toml."
)
_REWRITTEN = Uncertainty(
    "placeholders",
    reason="a plugin that the linter does not know may fill in its placeholder",
    help="If none does, set `unknown-plugins = []` under [markup] in isbdm-lint.toml.",
)


def split_url(url: str) -> tuple[str, str, str]:
    """Return the path, the query with its `?`, and the fragment, as they are written."""
    match = _PARTS.match(url.strip())
    assert match
    return match[1], match[2], match[3]


def is_on_a_computer(url: str) -> bool:
    """Whether an address names a file on its author's own computer, as `C:/…` and `file:` do."""
    return bool(_LOCAL.match(url.strip()))


def is_file_link(kind: LinkKind, path: str) -> bool:
    """Whether a link names a Markdown file, which Docusaurus replaces by that page's route."""
    return kind in ("markdown", "definition") and bool(_MARKDOWN_FILE.search(path))


def resolve(site: Site, shown_on: Doc, source: Source, kind: LinkKind, url: str) -> Target:
    """Resolve an address that is written in the file `source`, which is the page `shown_on` or a partial of it."""
    if ":" in url and is_on_a_computer(url):
        return Target("missing")
    if kind == "component" and url[:1] not in "#?":
        # Most links are of this kind, and they lead to the same place from every page.
        target = resolve_in_site(site, shown_on.locale, url)
    else:
        target = _resolve_on_page(site, shown_on, source, kind, url)
    if target.is_broken and site.settings.markup.unknown_plugins and re.search(_PLACEHOLDER, url):
        return Target("unchecked", uncertainty=_REWRITTEN)
    if target.doc and target.state == "missing" and not shown_on.is_published and shown_on.route:
        return with_fragment(site, target.doc, target.address, target.fragment)  # From one draft to another.
    return target


@derived
def resolve_in_site(site: Site, locale: str, url: str) -> Target:
    """Resolve an address that is relative to the base URL, and may repeat it."""
    if _EXTERNAL.match(url.strip()):
        return _on_another_site(url)
    edition = site.editions[locale]
    path, _, fragment = split_url(url)
    path = "/" + unquote(path).removeprefix("/")
    for base in (edition.base_url, site.settings.site.base_url):
        if f"{path}/".startswith(base):
            path = path[len(base) - 1 :]
            break
    return at_route(site, edition, resolve_path(edition.base_url + path[1:], "/"), fragment, serves_files=True)


def _on_another_site(url: str) -> Target:
    """Return the target of an address with a scheme or a host: unchecked, or missing if it is no URL."""
    fault = url_fault(url)
    return Target("missing", refusal=fault) if fault else UNCHECKED


def resolve_redirect(site: Site, url: str) -> Target:
    """Resolve a redirect's `to`. The plugin takes only a page's route, without the base URL, and checks no fragment."""
    if _EXTERNAL.match(url.strip()):
        return _on_another_site(url)
    path = split_url(url)[0]
    if not path or path.startswith("."):
        return UNCHECKED  # The browser follows it from the old address.
    edition = site.editions[site.default_locale]
    rest = url.strip().removeprefix(path)
    route = resolve_path(edition.base_url + unquote(path).removeprefix("/"), "/")
    strict = at_route(site, edition, route, "", serves_files=False)
    if strict.state == "found" and strict.address == route:
        return strict if path.startswith("/") else Target("missing", address=f"/{url}", refusal="no first slash")
    as_a_link = resolve_in_site(site, site.default_locale, path)
    if as_a_link.state != "found":
        return as_a_link
    inside = edition.within(as_a_link.address)
    if not as_a_link.doc and is_static_file(site, inside):
        return Target("missing", refusal="static file")
    return Target("missing", address=inside.replace(" ", "%20") + rest, refusal="base URL")


def _resolve_on_page(site: Site, shown_on: Doc, source: Source, kind: LinkKind, url: str) -> Target:
    """Resolve an address whose meaning depends on the file that holds it, or the page that shows it."""
    if _EXTERNAL.match(url.strip()):
        return _on_another_site(url)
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
    target = _file_named_in_markdown(site, edition, source, kind, url)
    return target or _route_from_page(site, shown_on, kind, unquote(path), fragment)


def _file_named_in_markdown(site: Site, edition: Edition, source: Source, kind: LinkKind, url: str) -> Target | None:
    """Follow an address that Docusaurus takes for a file: a page, an image or a download. None if it is for a route."""
    written, _, fragment = split_url(url)
    path = unquote(written)
    if is_file_link(kind, path):
        target = _markdown_file(site, edition, source, path, fragment)
    elif kind == "image":
        target = _asset(site, source, path)
    elif kind == "markdown" and (posixpath.splitext(path)[1] not in ("", ".html") or path.startswith(SITE_ALIAS)):
        target = _asset(site, source, path)
        if target.state == "missing":
            return None
    else:
        return None
    if target.state != "missing" and has_stray_percent(written):
        meant = re.sub("%(?![0-9A-Fa-f]{2})", "%25", url)
        return Target("missing", address=meant if meant != url else "", refusal="stray percent")
    return target


def _asset(site: Site, source: Source, path: str) -> Target:
    """Look for an image or a download that Markdown names: in the static folders after a slash, or else as a file."""
    is_static = path.startswith("/")
    if is_static:
        files = [join(folder, path) for folder in site.settings.site.static_directories]
    else:
        files = [file_named_in(site.files, source.path, path)]
    if any(site.files.is_file(site.files.spelt(file)) for file in files):
        return Target("found", address=path)
    uncertainty = uncertainty_about_static(site, path) if is_static else uncertainty_about_files(site, files)
    if uncertainty:
        return Target("unchecked", uncertainty=uncertainty)
    return Target("missing", address=path)


def _route_from_page(site: Site, shown_on: Doc, kind: LinkKind, path: str, fragment: str) -> Target:
    """Follow a path as the router or, for plain HTML, the browser does on a page."""
    edition = site.editions[shown_on.locale]
    is_relative = not path.startswith("/")
    if is_relative and not shown_on.route:
        return UNCHECKED
    if not is_relative and kind != "html" and not f"{path}/".startswith(edition.base_url):
        path = edition.base_url + path[1:]
    route = resolve_path(path, shown_on.route)
    if kind == "html":
        # A plain link is the browser's business, so it may lead into another locale.
        holders = (other for other in site.editions.values() if f"{route}/".startswith(other.base_url))
        edition = max(holders, key=lambda other: len(other.base_url), default=edition)
    # The router sends a link to a static file to its "not found" page.
    target = at_route(site, edition, route, fragment, serves_files=kind in ("html", "definition"))
    if target.state != "missing":
        return target
    if is_relative and "site.trailing-slash" in site.settings.unknown:
        other_form = shown_on.route.removesuffix("/") if shown_on.route.endswith("/") else f"{shown_on.route}/"
        other = at_route(site, edition, resolve_path(path, other_form), fragment, serves_files=kind == "html")
        if other.state != "missing":
            return Target("unchecked", uncertainty=uncertainty_about_setting("site.trailing-slash", "`trailingSlash`"))
    if kind == "html" and (redirect := redirect_of(site, edition, route)):
        # A redirect is a file, which the browser finds and the router does not.
        if redirect[0] in (ANY_PAGE, ANY_HTML_FILE):
            return Target("unchecked", uncertainty=_ANY_REDIRECT)
        return Target("found", address=route)
    return target


def _markdown_file(site: Site, edition: Edition, source: Source, path: str, fragment: str) -> Target:
    """Follow a link to a `.md` or `.mdx` file. It must be a page of the same plugin."""
    files = _files_meant_by_link(site, edition, source, path)
    for file in files:
        doc = edition.docs.get(site.files.spelt(file))
        if doc and doc.source.collection.content is source.collection.content:
            if not doc.is_published:
                return Target("missing", doc=doc, address=doc.route, fragment=fragment)
            return with_fragment(site, doc, doc.route, fragment)
    uncertainty = uncertainty_about_files(site, files) or uncertainty_of_named_plugin(site, posixpath.basename(path))
    if uncertainty:
        return Target("unchecked", uncertainty=uncertainty)
    return Target("missing", address=files[0], fragment=fragment)


def _files_meant_by_link(site: Site, edition: Edition, source: Source, path: str) -> list[str]:
    """Return the files that Docusaurus tries for a link to a Markdown file, in its order."""
    docusaurus = site.settings.docusaurus
    if path.startswith(("./", "../")) or (path.startswith(SITE_ALIAS) and docusaurus.site_alias_in_links):
        return [file_named_in(site.files, source.path, path)]
    folders = [*source.collection.folders(edition.locale), "."]
    if not path.startswith("/"):
        own_folder = file_named_in(site.files, source.path, "./")
        folders = [own_folder, *folders] if docusaurus.file_links_from_page else [*folders, own_folder]
    return [join(folder, path) for folder in folders]
