"""What stands at a route: a page, a generated page or a static file, and whether it has an anchor."""

import posixpath
import re
from typing import Literal

from msgspec import Struct

from isbdm_lint.files.globs import matcher
from isbdm_lint.settings.model import ANY_PAGE
from isbdm_lint.site.editions import Doc, Edition
from isbdm_lint.site.layout import join
from isbdm_lint.site.model import Site, derived
from isbdm_lint.site.routes import route_key
from isbdm_lint.targets.anchors import THEME_ANCHORS, anchors_of
from isbdm_lint.targets.unknown_routes import owned_segments, uncertainty_about_route
from isbdm_lint.targets.unknowns import Uncertainty, computed, computed_version
from isbdm_lint.text import composed, unquote


class Target(Struct, frozen=True, gc=False):
    state: Literal["found", "unchecked", "missing", "no-anchor"]
    doc: Doc | None = None
    """Set for a page that has a Markdown file. With `missing`, that page is a draft."""
    address: str = ""
    """The route or the file that was looked for."""
    fragment: str = ""
    uncertainty: Uncertainty | None = None
    """With `unchecked`: why a link within the site cannot be judged."""

    @property
    def is_broken(self) -> bool:
        return self.state in ("missing", "no-anchor")


UNCHECKED = Target("unchecked")


def at_route(site: Site, edition: Edition, route: str, fragment: str, serves_files: bool) -> Target:
    if target := _existing(site, edition, route, fragment, serves_files):
        return target
    key, inside = route_key(route), edition.within(route)
    if posixpath.basename(key) in _unplaced_names(site):
        return UNCHECKED
    if draft := edition.drafts.get(key):
        return Target("missing", draft, route, fragment)
    if site.settings.unknown and (target := _under_another_base(site, edition, inside, fragment, serves_files)):
        return target
    if inside and (uncertainty := uncertainty_about_route(site, edition, inside)):
        return Target("unchecked", uncertainty=uncertainty)
    return Target("missing", None, route, fragment)


def _existing(site: Site, edition: Edition, route: str, fragment: str, serves_files: bool) -> Target | None:
    key = route_key(route)
    key = key if key.isascii() or key in edition.routes else _by_composed(site, edition.locale).get(key, key)
    if doc := edition.routes.get(key):
        return with_fragment(site, doc, route, fragment)
    inside = edition.within(route)
    is_found = (
        key in edition.routes
        or (serves_files and inside and _is_static(site, inside))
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
            return Target("unchecked", uncertainty=computed("site.base-url", "the base URL"))
    for collection in site.collections:
        setting, what = f"content.{collection.name}.route-base-path", "`routeBasePath`"
        is_root = len(steps) == 1 and collection.content.plugin == "docs"
        if setting not in unknown:
            is_within = f"{inside}/".startswith(f"/{collection.content.route_base_path.strip('/')}/".replace("//", "/"))
            setting, what = computed_version(site, collection) if is_within else "", "the versions' paths"
            is_root = collection.version in steps[-1] or steps[-1] == collection.content.route_base_path.strip("/")
        rests = ("/".join(steps[count:]) for count in range(len(steps) + is_root))
        if setting and any(route_key(edition.route(collection, rest)) in edition.routes for rest in rests):
            return Target("unchecked", uncertainty=computed(setting, what))
    return None


def _is_static(site: Site, path: str) -> bool:
    files, folders = site.files, site.settings.site.static_directories
    return any(files.is_file(files.spelt(join(top, path, name))) for top in folders for name in ("", "index.html"))


def redirect_of(site: Site, edition: Edition, route: str) -> tuple[str, str] | None:
    """Return the path or pattern of the redirect that takes a route, and where it leads."""
    inside, redirects = route_key(edition.within(route)), site.settings.site.redirects
    stem, ending = posixpath.splitext(inside)

    def may_take(source: str) -> bool:
        if source == f"/**{ending}" and ending:  # `fromExtensions` only leads to pages that are there.
            return route_key(edition.base_url + stem[1:]) in edition.routes
        is_file = ending[1:2].isalpha() and len(ending) <= 5
        return not (source == ANY_PAGE and is_file) and bool(matcher((source,)).fullmatch(inside))

    exact = (source for source in redirects if route_key(source) == inside)
    loose = (source for source in redirects if "*" in source and may_take(source))
    source = next(exact, None) or next(loose, None)
    return (source, redirects[source]) if inside and source else None


@derived
def _by_composed(site: Site, locale: str) -> dict[str, str]:
    return {composed(key): key for key in site.editions[locale].routes if not key.isascii()}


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


def with_fragment(site: Site, doc: Doc, address: str, fragment: str) -> Target:
    name = fragment.partition(":~:")[0]
    anchors = anchors_of(site, doc.page) if name and name not in THEME_ANCHORS else None
    found = anchors is None or name in anchors or unquote(name) in anchors
    found = found or any(
        _extra_anchors(site).fullmatch(f"{route_key(form)}#{unquote(name)}") for form in _forms(site, doc)
    )
    return Target("found" if found else "no-anchor", doc, address, fragment)
