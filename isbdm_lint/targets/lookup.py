"""What stands at a route: a page, a generated page or a static file, and whether it has an anchor."""

import posixpath
import re
from typing import Literal

from msgspec import Struct

from isbdm_lint.files.globs import matcher
from isbdm_lint.files.source import is_within
from isbdm_lint.reading.urls import UrlFault
from isbdm_lint.settings.model import ANY_PAGE
from isbdm_lint.site.editions import Doc, Edition
from isbdm_lint.site.layout import Collection, join
from isbdm_lint.site.model import Site, derived
from isbdm_lint.site.routes import route_key
from isbdm_lint.targets.anchors import THEME_ANCHORS, anchors_of, uncertainty_about_anchor
from isbdm_lint.targets.unknown_routes import owned_segments, uncertainty_about_route
from isbdm_lint.targets.unknowns import Uncertainty, computed_version_setting, uncertainty_about_setting
from isbdm_lint.text import composed, unquote

AddressRefusal = UrlFault | Literal["stray percent", "base URL", "no first slash", "static file"]
"""Why the form of an address is refused. The last three are for the destination of a redirect."""


class Target(Struct, frozen=True, gc=False):
    """What an address or an id leads to."""

    state: Literal["found", "unchecked", "missing", "no-anchor"]
    doc: Doc | None = None
    """Set for a page that has a Markdown file. With `missing`, that page is a draft."""
    address: str = ""
    """The route or the file that was looked for."""
    fragment: str = ""
    uncertainty: Uncertainty | None = None
    """With `unchecked`: why a link within the site cannot be judged."""
    refusal: AddressRefusal | None = None
    """With `missing`. `address` is then the form that would be taken, if there is one."""

    @property
    def is_broken(self) -> bool:
        return self.state in ("missing", "no-anchor")


UNCHECKED = Target("unchecked")


def at_route(site: Site, edition: Edition, route: str, fragment: str, serves_files: bool) -> Target:
    """Return what stands at a route, which has the base URL. Static files count only with `serves_files`."""
    if target := _existing(site, edition, route, fragment, serves_files):
        return target
    key = route_key(route)
    if posixpath.basename(key) in _names_of_unread_pages(site):
        return UNCHECKED
    if draft := edition.drafts.get(key):
        return Target("missing", doc=draft, address=route, fragment=fragment)
    inside = edition.within(route)
    steps = inside.strip("/").split("/")
    if target := _under_another_base_url(site, edition, steps, fragment, serves_files):
        return target
    uncertainty = _uncertainty_about_route_base(site, edition, steps)
    if not uncertainty and inside:
        uncertainty = uncertainty_about_route(site, edition, inside)
    if uncertainty:
        return Target("unchecked", uncertainty=uncertainty)
    return Target("missing", address=route, fragment=fragment)


def _existing(site: Site, edition: Edition, route: str, fragment: str, serves_files: bool) -> Target | None:
    """Return the page, file or listed route that is surely at a route."""
    key = route_key(route)
    if not key.isascii() and key not in edition.routes:
        key = _routes_by_composed_form(site, edition.locale).get(key, key)
    if doc := edition.routes.get(key):
        return with_fragment(site, doc, route, fragment)
    inside = edition.within(route)
    is_found = (
        key in edition.routes
        or (serves_files and inside and is_static_file(site, inside))
        or any(_extra_routes(site).fullmatch(route_key(form)) for form in (route, inside) if form)
    )
    return Target("found", address=route) if is_found else None


def _under_another_base_url(
    site: Site, edition: Edition, steps: list[str], fragment: str, serves_files: bool
) -> Target | None:
    """Return where a route leads if its first steps are the base URL that code computes. None if they cannot be."""
    if "site.base-url" not in site.settings.unknown or steps[0] in owned_segments(site, edition.locale):
        return None
    for count in range(1, len(steps)):
        if target := _existing(site, edition, edition.base_url + "/".join(steps[count:]), fragment, serves_files):
            return target
    # The base URL alone leads to the home page. Any address would, so it must not look like one of a page.
    has_home_page = route_key(edition.base_url) in edition.routes
    if has_home_page and not any("." in step or step in _all_segments(site) for step in steps):
        return Target("unchecked", uncertainty=uncertainty_about_setting("site.base-url", "the base URL"))
    return None


def _uncertainty_about_route_base(site: Site, edition: Edition, steps: list[str]) -> Uncertainty | None:
    """Return why a route may exist, if it ends like a page's and code computes how that page's route begins."""
    for collection in site.collections:
        base = collection.content.route_base_path.strip("/")
        setting = f"content.{collection.name}.route-base-path"
        if setting in site.settings.unknown:
            may_be_root = len(steps) == 1 and collection.content.plugin == "docs"
            if _ends_like_a_page(edition, collection, steps, may_be_root):
                return uncertainty_about_setting(setting, "`routeBasePath`")
        elif setting := computed_version_setting(site, collection):
            is_below_base = not base or is_within("/".join(steps), base)
            may_be_root = collection.version in steps[-1] or steps[-1] == base
            if is_below_base and _ends_like_a_page(edition, collection, steps, may_be_root):
                return uncertainty_about_setting(setting, "the versions' paths")
    return None


def _ends_like_a_page(edition: Edition, collection: Collection, steps: list[str], may_be_root: bool) -> bool:
    """Whether the last steps of a route are the slug of one of a collection's pages. Its root's slug has none."""
    slugs = ["/".join(steps[count:]) for count in range(len(steps))]
    if may_be_root:
        slugs.append("")
    return any(route_key(edition.route(collection, slug)) in edition.routes for slug in slugs)


def is_static_file(site: Site, path: str) -> bool:
    """Whether a path without the base URL is that of a static file, or of a folder that has an `index.html`."""
    for folder in site.settings.site.static_directories:
        for file in (join(folder, path), join(folder, path, "index.html")):
            if site.files.is_file(site.files.spelt(file)):
                return True
    return False


def redirect_of(site: Site, edition: Edition, route: str) -> tuple[str, str] | None:
    """Return the path or pattern of the redirect that takes a route, and where it leads."""
    inside = route_key(edition.within(route))
    if not inside:
        return None
    redirects = site.settings.site.redirects
    for source, destination in redirects.items():
        if route_key(source) == inside:
            return source, destination
    for source, destination in redirects.items():
        if "*" in source and _redirect_pattern_takes(edition, source, inside):
            return source, destination
    return None


def _redirect_pattern_takes(edition: Edition, pattern: str, inside: str) -> bool:
    stem, ending = posixpath.splitext(inside)
    if ending and pattern == f"/**{ending}":  # `fromExtensions` only leads to pages that are there.
        return route_key(edition.base_url + stem[1:]) in edition.routes
    looks_like_a_file = ending[1:2].isalpha() and len(ending) <= 5
    if pattern == ANY_PAGE and looks_like_a_file:
        return False
    return bool(matcher((pattern,)).fullmatch(inside))


@derived
def _routes_by_composed_form(site: Site, locale: str) -> dict[str, str]:
    return {composed(key): key for key in site.editions[locale].routes if not key.isascii()}


@derived
def _all_segments(site: Site) -> set[str]:
    """Return every step of every route."""
    return {step for route in site.editions[site.default_locale].routes for step in route.split("/")}


@derived
def _extra_routes(site: Site) -> re.Pattern[str]:
    """Return a pattern for the routes that the settings list, and those of the known plugins."""
    routes = (*site.settings.extra_routes, *site.settings.site.plugin_routes)
    return matcher(tuple(route_key("/" + route.lstrip("/")) for route in routes if "#" not in route))


@derived
def _extra_anchors(site: Site) -> re.Pattern[str]:
    """Return a pattern for each `route#anchor` that the settings list. One without a route is on any page."""
    patterns = []
    for listed in site.settings.extra_routes:
        path, mark, anchor = listed.partition("#")
        if mark:
            route = route_key("/" + (path or "**").lstrip("/"))
            patterns.append(f"{route}#{anchor}")
    return matcher(tuple(patterns))


@derived
def _names_of_unread_pages(site: Site) -> set[str]:
    """Return the names of the pages that could not be opened, whose `slug` is therefore unknown."""
    closed = (page for page in site.pages.values() if page.fault and not page.text)
    return {posixpath.splitext(posixpath.basename(page.path))[0] for page in closed}


def with_fragment(site: Site, doc: Doc, address: str, fragment: str) -> Target:
    """Return the target for a page that was found at an address, and that may or may not have the fragment."""
    name = fragment.partition(":~:")[0]
    if not name or name in THEME_ANCHORS or not _lacks_anchor(site, doc, name):
        return Target("found", doc=doc, address=address, fragment=fragment)
    if uncertainty := uncertainty_about_anchor(site, doc.page, name):
        return Target("unchecked", doc=doc, address=address, fragment=fragment, uncertainty=uncertainty)
    return Target("no-anchor", doc=doc, address=address, fragment=fragment)


def _lacks_anchor(site: Site, doc: Doc, name: str) -> bool:
    anchors = anchors_of(site, doc.page)
    if anchors is None or name in anchors or unquote(name) in anchors:
        return False
    routes = (doc.route, site.editions[doc.locale].within(doc.route))
    return not any(_extra_anchors(site).fullmatch(f"{route_key(route)}#{unquote(name)}") for route in routes)
