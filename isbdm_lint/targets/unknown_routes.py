"""Why a route that no file makes may be there when the site is built."""

import posixpath

from isbdm_lint.files.globs import matcher
from isbdm_lint.files.paths import written_path
from isbdm_lint.files.source import MARKDOWN, is_within
from isbdm_lint.reading.configuration.exported import Module
from isbdm_lint.settings.model import SPREAD_PLUGIN
from isbdm_lint.site.editions import Edition
from isbdm_lint.site.layout import Collection, join, versioned_name
from isbdm_lint.site.model import Site, derived
from isbdm_lint.site.navigation import categories, localized, sidebars_of, sidebars_path
from isbdm_lint.site.scripts import script_at
from isbdm_lint.targets.unknowns import (
    LIST_THEM,
    Uncertainty,
    uncertainty_about_collection,
    uncertainty_about_files,
    uncertainty_about_setting,
    uncertainty_about_static,
)
from isbdm_lint.text import listed

_NODE_EXTENSIONS = (".js", ".ts", ".cjs", ".mjs", ".json")
_NODE_ENDINGS = ("", *_NODE_EXTENSIONS, *(f"/index{extension}" for extension in _NODE_EXTENSIONS))


def uncertainty_about_route(site: Site, edition: Edition, inside: str) -> Uncertainty | None:
    """Return why a route may be made after all, if there is a reason. `inside` is without the base URL."""
    route = inside.strip("/")
    for collection in _collections_holding(site, route):
        below_base = route[len(collection.route_base) :].lstrip("/")
        uncertainty = (
            uncertainty_about_collection(site, collection, below_base or "index")
            or _uncertainty_about_file_names(site, collection, below_base)
            or _uncertainty_about_versions(site, collection)
            or _uncertainty_about_generated_page(site, collection, edition.locale, below_base)
        )
        if uncertainty:
            return uncertainty
    return (
        _uncertainty_about_static_route(site, edition, route)
        or uncertainty_of_named_plugin(site, f"/{route}")
        or _uncertainty_of_any_plugin(site, edition, route)
    )


def _collections_holding(site: Site, route: str) -> list[Collection]:
    """Return the collections that have the longest route base among those under which a route lies."""
    holders = [c for c in site.collections if not c.route_base or is_within(route, c.route_base)]
    longest = max((len(holder.route_base) for holder in holders), default=0)
    return [holder for holder in holders if len(holder.route_base) == longest]


def _uncertainty_about_static_route(site: Site, edition: Edition, route: str) -> Uncertainty | None:
    stem, ending = posixpath.splitext(route)
    if ending == ".html" and posixpath.dirname(route) in _route_folders(site, edition.locale):
        # Among the site's own pages it is the address of one, unless a whole folder of static files is missing.
        return uncertainty_about_files(site, (join(top, stem) for top in site.settings.site.static_directories))
    return uncertainty_about_static(site, route) if ending else None


def uncertainty_of_named_plugin(site: Site, address: str) -> Uncertainty | None:
    """Return why an address may exist, if it fits one of the patterns under `[site.unknown-routes]`."""
    for pattern, plugin in site.settings.site.unknown_routes.items():
        if matcher((pattern,)).fullmatch(address):
            if not plugin:
                return None
            help = f'{LIST_THEM}. If it makes none, set `"{pattern}" = ""` under [site.unknown-routes].'
            return Uncertainty(f"plugin {plugin}", reason=f"{plugin} may make the address work", help=help)
    return None


def _uncertainty_of_any_plugin(site: Site, edition: Edition, route: str) -> Uncertainty | None:
    """Return why a route may exist, if its first segment is none of the site's and a plugin may make any."""
    first = route.partition("/")[0]
    plugins = _plugins_that_may_make_routes(site)
    if not plugins or first in owned_segments(site, edition.locale):
        return None
    if plugins == [SPREAD_PLUGIN]:
        # That a spread may hold a plugin weighs less than a folder of the site that has this very name.
        meant = [join(collection.route_base, first) for collection in site.collections]
        if "site.base-url" in site.settings.unknown:
            meant += route.split("/")[1:2]
        if not _route_folders(site, edition.locale).isdisjoint(meant):
            return None
    help = f"{LIST_THEM}. If the plugins make none, set `unknown-plugins = []` under [site]."
    reason = f"a plugin that the linter does not know may make the route ({listed(plugins, 'or', 4)})"
    return Uncertainty("plugins", reason=reason, help=help)


@derived
def _plugins_that_may_make_routes(site: Site) -> list[str]:
    """Return the unknown plugins, but for the site's own whose source shows that they add nothing."""
    return [
        plugin
        for plugin in site.settings.site.unknown_plugins
        if "/" not in plugin or not required_module(site, plugin).makes_no_routes
    ]


def required_module(site: Site, path: str) -> Module:
    """Return the module that Node.js finds for a path, which may lack its ending."""
    for ending in _NODE_ENDINGS:
        if site.files.is_file(join(path + ending)):
            return script_at(site, join(path + ending))
    return Module()


def _uncertainty_about_file_names(site: Site, collection: Collection, below_base: str) -> Uncertainty | None:
    """Return why a route may exist, if code decides which files are pages, or what their names mean."""
    unknown = site.settings.unknown
    table = f"content.{collection.name}"
    if f"{table}.number-prefixes" in unknown:
        return uncertainty_about_setting(f"{table}.number-prefixes", "what is left of a file's name in its route")
    names = [stem + ending for stem in (below_base, f"{below_base}/index") for ending in MARKDOWN]
    for setting in (f"{table}.include", f"{table}.exclude"):
        if setting in unknown and any(site.files.is_file(join(collection.folder, name)) for name in names):
            return uncertainty_about_setting(setting, "which files are pages")
    return None


def _uncertainty_about_versions(site: Site, collection: Collection) -> Uncertainty | None:
    """Return why any route of the docs may exist, if the list of versions cannot be read, or may be written later."""
    if collection.content.plugin != "docs" or collection.content.disable_versioning:
        return None
    path = versioned_name(collection.content, "versions.json")
    file = site.sidecars.read(path)
    if not file:
        return uncertainty_about_files(site, [path])
    if file.is_known:
        return None
    return Uncertainty(f"unread {path}", reason=f"{path} cannot be read", help="Mend it first.")


def _uncertainty_about_generated_page(
    site: Site, collection: Collection, locale: str, below_base: str
) -> Uncertainty | None:
    """Return why a category's, tag's or author's page may exist, if the file that makes it was not understood."""
    content = collection.content
    first = below_base.partition("/")[0]
    unread = []
    if content.plugin == "docs" and (first == "category" or _may_be_a_category_slug(site, collection, below_base)):
        setting = f"content.{collection.name}.sidebar-path"
        if setting in site.settings.unknown:
            return uncertainty_about_setting(setting, "the name of the sidebars file")
        for name, file in categories(site.sidecars, collection):
            if not file.is_known:
                unread.append(join(collection.folder, name))
        if not sidebars_of(site.sidecars, collection).is_whole:
            unread.append(sidebars_path(collection))
    files_by_base = {content.tags_base_path: content.tags_file, content.authors_base_path: content.authors_map_path}
    if found := localized(site.sidecars, collection, locale, files_by_base.get(first, "")):
        path, file = found
        if not file.is_known:
            unread = [path]
    if not unread:
        return None
    return Uncertainty(f"unread {unread[0]}", reason=f"not all of {unread[0]} can be read", help=f"{LIST_THEM}.")


def _may_be_a_category_slug(site: Site, collection: Collection, below_base: str) -> bool:
    """Whether a route may be that of a category's page that code makes.

    Where code makes a category's page, its slug is a folder's name, or is written in the sidebars or their parts.
    """
    path = sidebars_path(collection)
    if not path or sidebars_of(site.sidecars, collection).is_whole or not site.files.is_file(path):
        return False
    sidebars = script_at(site, path)
    slugs = list(sidebars.slugs)
    for source in sidebars.sources:
        if source.startswith(("./", "../")):
            slugs += required_module(site, written_path(source, posixpath.dirname(path))).slugs
    is_written = any(slug.strip("/") == below_base for slug in slugs)
    return is_written or site.files.is_folder(join(collection.folder, below_base))


@derived
def _route_folders(site: Site, locale: str) -> set[str]:
    """Return all that stands before a slash in the site's routes: `docs` and `docs/a` for `/docs/a/1`."""
    edition = site.editions[locale]
    folders: set[str] = set()
    for route in edition.routes:
        steps = edition.within(route).strip("/").split("/")
        folders.update("/".join(steps[:length]) for length in range(1, len(steps)))
    return folders


@derived
def owned_segments(site: Site, locale: str) -> set[str]:
    """Return the first segments of the site's own routes and static files."""
    edition = site.editions[locale]
    owned = {edition.within(route).strip("/").partition("/")[0] for route in edition.routes}
    for folder in site.settings.site.static_directories:
        listing = site.files.listing(folder)
        owned |= listing.folders | listing.files
    return owned
