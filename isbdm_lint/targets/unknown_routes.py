"""Why a route that no file makes may be there when the site is built."""

import contextlib
import posixpath
import re

from isbdm_lint.files.globs import matcher
from isbdm_lint.files.source import MARKDOWN
from isbdm_lint.settings.model import SPREAD_PLUGIN, makes_no_routes
from isbdm_lint.site.editions import Edition
from isbdm_lint.site.layout import Collection, join, versioned_name
from isbdm_lint.site.model import Site, derived
from isbdm_lint.site.navigation import categories, localized, sidebars_of, sidebars_path
from isbdm_lint.targets.unknowns import (
    LIST_THEM,
    Uncertainty,
    computed,
    uncertainty_about_collection,
    uncertainty_about_files,
    uncertainty_about_static,
)
from isbdm_lint.text import listed

_SCRIPTS = ("", *(f"{index}.{ending}" for index in ("", "/index") for ending in ("js", "ts", "cjs", "mjs", "json")))


def uncertainty_about_route(site: Site, edition: Edition, inside: str) -> Uncertainty | None:
    """`inside` is a route without the base URL."""
    name = inside.strip("/")
    holders = [c for c in site.collections if f"{name}/".startswith(f"{c.route_base}/".lstrip("/"))]
    for collection in holders:
        if len(collection.route_base) == max(len(holder.route_base) for holder in holders):
            rest = name[len(collection.route_base) :].lstrip("/")
            uncertainty = uncertainty_about_collection(site, collection, rest or "index") or _misread(
                site, collection, rest
            )
            if (
                uncertainty := uncertainty
                or _versions(site, collection)
                or _generated(site, collection, edition.locale, rest)
            ):
                return uncertainty
    return (
        _static(site, edition, name)
        or uncertainty_of_named_plugin(site, f"/{name}")
        or _any_plugin(site, edition, name)
    )


def _static(site: Site, edition: Edition, name: str) -> Uncertainty | None:
    stem, ending = posixpath.splitext(name)
    if ending == ".html" and "/" in name and posixpath.dirname(name) in _folders(site, edition.locale):
        # Among the site's own pages it is the address of one, unless a whole folder of static files is missing.
        return uncertainty_about_files(site, (join(top, stem) for top in site.settings.site.static_directories))
    return uncertainty_about_static(site, name) if ending else None


def uncertainty_of_named_plugin(site: Site, address: str) -> Uncertainty | None:
    for pattern, plugin in site.settings.site.unknown_routes.items():
        if matcher((pattern,)).fullmatch(address):
            help = f'{LIST_THEM}. If it makes none, set `"{pattern}" = ""` under [site.unknown-routes].'
            return Uncertainty(f"plugin {plugin}", f"{plugin} may make the address work", help) if plugin else None
    return None


def _any_plugin(site: Site, edition: Edition, name: str) -> Uncertainty | None:
    first = name.partition("/")[0]
    plugins = _route_makers(site) if site.settings.site.unknown_plugins else []
    if not plugins or first in owned_segments(site, edition.locale):
        return None
    if plugins == [SPREAD_PLUGIN]:
        # That a spread may hold a plugin weighs less than a folder of the site that has this very name.
        meant = [join(collection.route_base, first) for collection in site.collections]
        meant += name.split("/")[1:2] if "site.base-url" in site.settings.unknown else ()
        if not _folders(site, edition.locale).isdisjoint(meant):
            return None
    help = f"{LIST_THEM}. If the plugins make none, set `unknown-plugins = []` under [site]."
    reason = f"a plugin that the linter does not know may make the route ({listed(plugins, 'or', 4)})"
    return Uncertainty("plugins", reason, help)


@derived
def _route_makers(site: Site) -> list[str]:
    """Return the unknown plugins, but for the site's own whose source shows that they add nothing."""
    return [
        plugin
        for plugin in site.settings.site.unknown_plugins
        if "/" not in plugin or not makes_no_routes(_script(site, plugin))
    ]


@derived
def _script(site: Site, module: str) -> str:
    """Return the source of a module of the site, or an empty text."""
    with contextlib.suppress(OSError):
        if path := next(filter(site.files.is_file, (join(module + ending) for ending in _SCRIPTS)), None):
            return site.files.read(path).decode(errors="replace")
    return ""


def _misread(site: Site, collection: Collection, rest: str) -> Uncertainty | None:
    """Doubt a route where code decides which files are pages, or what their names mean."""
    unknown, table = site.settings.unknown, f"content.{collection.name}"
    if (setting := f"{table}.number-prefixes") in unknown:
        return computed(setting, "what is left of a file's name in its route")
    for setting in (f"{table}.include", f"{table}.exclude"):
        names = (rest + index + ending for index in ("", "/index") for ending in MARKDOWN)
        if setting in unknown and any(site.files.is_file(join(collection.folder, name)) for name in names):
            return computed(setting, "which files are pages")
    return None


def _versions(site: Site, collection: Collection) -> Uncertainty | None:
    if collection.content.plugin != "docs" or collection.content.disable_versioning:
        return None
    if not (file := site.sidecars.read(path := versioned_name(collection.content, "versions.json"))):
        return uncertainty_about_files(site, [path])
    return None if file.is_known else Uncertainty(f"unread {path}", f"{path} cannot be read", "Mend it first.")


def _generated(site: Site, collection: Collection, locale: str, rest: str) -> Uncertainty | None:
    """Doubt a category's, tag's or author's page if the file that makes it was not understood."""
    content, sidecars, unread, first = collection.content, site.sidecars, [], rest.partition("/")[0]
    if content.plugin == "docs" and (first == "category" or _may_be_a_slug(site, collection, rest)):
        if (setting := f"content.{collection.name}.sidebar-path") in site.settings.unknown:
            return computed(setting, "the name of the sidebars file")
        unread = [join(collection.folder, name) for name, file in categories(sidecars, collection) if not file.is_known]
        unread += [sidebars_path(collection)] * (not sidebars_of(sidecars, collection).is_whole)
    for base, name in (
        (content.tags_base_path, content.tags_file),
        (content.authors_base_path, content.authors_map_path),
    ):
        if first == base and (found := localized(sidecars, collection, locale, name)) and not found[1].is_known:
            unread = [found[0]]
    return (
        Uncertainty(f"unread {unread[0]}", f"not all of {unread[0]} can be read", f"{LIST_THEM}.") if unread else None
    )


def _may_be_a_slug(site: Site, collection: Collection, rest: str) -> bool:
    """Where code makes a category's page, its slug is a folder's name, or is written in the sidebars or their parts."""
    path = sidebars_path(collection)
    if not path or sidebars_of(site.sidecars, collection).is_whole or not (source := _script(site, path)):
        return False
    modules = (join(posixpath.dirname(path), name) for name in re.findall(r"""['"](\.\.?/[^'"\n]+)['"]""", source))
    slug = rf"""slug['"]?\s*:\s*['"`]/?{re.escape(rest)}/?['"`]"""
    is_written = any(re.search(slug, text) for text in (source, *(_script(site, module) for module in modules)))
    return is_written or site.files.is_folder(join(collection.folder, rest))


@derived
def _folders(site: Site, locale: str) -> set[str]:
    edition = site.editions[locale]
    routes = (edition.within(route).strip("/").split("/") for route in edition.routes)
    return {"/".join(steps[:length]) for steps in routes for length in range(1, len(steps))}


@derived
def owned_segments(site: Site, locale: str) -> set[str]:
    """Return the first segments of the site's own routes and static files."""
    edition = site.editions[locale]
    owned = {edition.within(route).strip("/").partition("/")[0] for route in edition.routes}
    for listing in map(site.files.listing, site.settings.site.static_directories):
        owned |= listing.folders | listing.files
    return owned
