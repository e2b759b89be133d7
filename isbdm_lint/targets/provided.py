"""The components that a site offers to every page, and the exports of its modules."""

from collections.abc import Iterator
from typing import NamedTuple

from msgspec import Struct

from isbdm_lint.files.paths import SITE_ALIAS, request_of
from isbdm_lint.reading.configuration.exported import UNKNOWN, ExportedValue
from isbdm_lint.site.model import Site, derived
from isbdm_lint.site.scripts import script_at
from isbdm_lint.targets.imports import SCRIPTS, local_paths, module_at, resolve_import
from isbdm_lint.targets.packages import package_source, source_file_at
from isbdm_lint.targets.unknown_routes import required_module
from isbdm_lint.text import listed

_THEME = (
    "Admonition CodeBlock Details DocCard DocCardList Heading IdealImage Mermaid TOCInline TabItem Tabs ThemedImage"
)
_CORE = "BrowserOnly Head Interpolate Link Translate router useBaseUrl useDocusaurusContext useIsBrowser"
DOCUSAURUS_MODULES = (
    *(f"@theme/{name}" for name in _THEME.split()),
    *(f"@docusaurus/{name}" for name in _CORE.split()),
)
"""Those that pages import."""

PROVIDER = "src/theme/MDXComponents"
_ORIGINALS = ("@theme-original/MDXComponents", "@theme-init/MDXComponents")
_CLASSIC = {"Head": "@docusaurus/Head", "Details": "@theme/Details"}
_DEEPEST = 12
"""How many modules are followed, one from the other. They may import each other in a circle."""


class Member(NamedTuple):
    path: str
    """The file in which the value is written."""
    value: ExportedValue


class Members(Struct, frozen=True):
    """The keys of an object, or the exports of a module."""

    values: dict[str, Member]
    gap: str = ""
    """Why there may be others, as a clause of a sentence. Empty if these are all."""

    @property
    def is_whole(self) -> bool:
        return not self.gap


@derived
def provided(site: Site) -> Members:
    """Return the components that pages may use without an import.

    They are those of `src/theme/MDXComponents`. Where that cannot say all, the components in the settings count too,
    and `extra-components` says which others there are.
    """
    path = module_at(site, PROVIDER)
    source = SITE_ALIAS + path if path else _ORIGINALS[0]
    found = _members_of_import(site, "", source, "default", _DEEPEST)
    extra = site.settings.extra_components
    names = [] if extra == "unset" else list(extra)
    if not path or not found.is_whole:
        names += site.settings.components
    values = dict.fromkeys(names, Member("", UNKNOWN)) | found.values
    return Members(values, found.gap if extra == "unset" else "")


def unknown_names(site: Site) -> Iterator[str]:
    """Say why not every name was checked."""
    if plugins := listed(site.settings.markup.unknown_plugins, "or", 4):
        yield (
            f"{plugins} may define names and directives, so only near misses are reported; "
            "if none does, set `unknown-plugins = []` under [markup]"
        )
    elif gap := provided(site).gap:
        yield (
            f"not all components of src/theme/MDXComponents are known, because {gap}, so only near misses are "
            "reported; list the others, or none, under `extra-components` in isbdm-lint.toml"
        )


@derived
def _script_named(site: Site, importer: str, source: str) -> str | None:
    """Return the file whose exports an import gets. A loader or a query makes other exports of a file."""
    if source != request_of(source):
        return None
    if paths := local_paths(site, importer, source):
        return resolve_import(site, importer, source) or source_file_at(site, paths[0])
    if source.startswith(("@theme", "@docusaurus/", "@generated/")):
        return resolve_import(site, importer, source)
    return package_source(site, importer, source)


def missing_export(
    site: Site, importer: str, value: ExportedValue, depth: int = _DEEPEST
) -> tuple[str, list[str]] | None:
    """If a module surely lacks what is imported from it, return its name and the exports that it has."""
    if not value.source or value.export == "*":
        return None
    path = _script_named(site, importer, value.source)
    if not path:
        has_only_default = value.source in DOCUSAURUS_MODULES and value.source.startswith("@theme/")
        if has_only_default and value.export != "default":
            return value.source, ["default"]
        return None
    exports = _exports_of(site, path, _DEEPEST)
    if member := exports.values.get(value.export):
        return missing_export(site, member.path, member.value, depth - 1) if depth else None
    return (path, sorted(exports.values)) if exports.is_whole else None


@derived
def _exports_of(site: Site, path: str, depth: int) -> Members:
    """Return a module's exports, with those that it takes over by `export *`."""
    if not depth or not path.endswith(SCRIPTS):
        return Members({}, gap=f"{path} was not followed")
    module = script_at(site, path)
    values: dict[str, Member] = {}
    gap = "" if module.has_all_exports else f"the exports of {path} cannot be read"
    for source in module.star_sources:
        taken = _members_of_import(site, path, source, "*", depth)
        values |= {name: member for name, member in taken.values.items() if name != "default"}
        gap = gap or taken.gap
    values |= {name: Member(path, value) for name, value in module.exports.items()}
    return Members(values, gap)


def _members_of(site: Site, path: str, value: ExportedValue, depth: int) -> Members:
    """Return the keys of a value that is written in the file `path`, following its spreads and imports."""
    if value.members is None:
        return _members_of_import(site, path, value.source, value.export, depth)
    values: dict[str, Member] = {}
    gap = ""
    for name, inner in value.members:
        if name:
            values[name] = Member(path, inner)
        else:
            spread = _members_of(site, path, inner, depth)
            values |= spread.values
            gap = gap or spread.gap
    return Members(values, gap)


@derived
def _members_of_import(site: Site, importer: str, source: str, export: str, depth: int) -> Members:
    """Return the keys of what a file imports: one export of a source, or with `*` all of them."""
    if source in _ORIGINALS:
        values = {name: Member("", ExportedValue(module, "default")) for name, module in _CLASSIC.items()}
        themes = listed(_possible_themes(site), "or", 4)
        return Members(values, gap=f"a plugin that the linter does not know may add some ({themes})" if themes else "")
    if not source or not depth:
        return Members({}, gap=f"code in {importer} computes some")
    path = _script_named(site, importer, source)
    if not path:
        return Members({}, gap=f"the source of {source} was not found (`paths` in tsconfig.json can name it)")
    exports = _exports_of(site, path, depth - 1)
    if export == "*":
        return exports
    if member := exports.values.get(export):
        return _members_of(site, member.path, member.value, depth - 1)
    return Members({}, gap=exports.gap or f"{path} does not export `{export}`")


def _possible_themes(site: Site) -> list[str]:
    """Return the unknown plugins that may have put their own `MDXComponents` in the place of the classic one."""
    plugins = site.settings.site.unknown_plugins
    return [plugin for plugin in plugins if "/" not in plugin or required_module(site, plugin).may_be_a_theme]


def module_of(site: Site, importer: str, value: ExportedValue) -> str:
    """Return the module of Docusaurus whose default export this is, unless the site has its own version of it."""
    if value.export != "default" or resolve_import(site, importer, value.source):
        return ""
    return value.source
