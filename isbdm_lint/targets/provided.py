"""The components that a site offers to every page, and the exports of its modules."""

from collections.abc import Iterator
from typing import NamedTuple

from msgspec import Struct

from isbdm_lint.files.paths import SITE_ALIAS
from isbdm_lint.reading.configuration.exported import UNKNOWN, ExportedValue
from isbdm_lint.site.model import Site, derived
from isbdm_lint.site.scripts import script_at
from isbdm_lint.targets.imports import SCRIPTS, module_at, resolve_import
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
    is_whole: bool
    """False if there may be others."""


@derived
def provided(site: Site) -> Members:
    """Return the components that pages may use without an import.

    They are those of `src/theme/MDXComponents`. Where that cannot say all, the components in the settings count too.
    """
    path = module_at(site, PROVIDER)
    source = SITE_ALIAS + path if path else _ORIGINALS[0]
    found = _members_of_import(site, "", source, "default", _DEEPEST)
    if path and found.is_whole:
        return found
    in_settings = dict.fromkeys(site.settings.components, Member("", UNKNOWN))
    return Members(in_settings | found.values, found.is_whole)


def unknown_names(site: Site) -> Iterator[str]:
    """Say why not every name was checked."""
    if plugins := listed(site.settings.markup.unknown_plugins, "or", 4):
        yield (
            f"{plugins} may define names and directives, so only near misses are reported; "
            "if none does, set `unknown-plugins = []` under [markup]"
        )
    elif not provided(site).is_whole:
        yield "a package or code may add to src/theme/MDXComponents, so only near misses of its names are reported"


def missing_export(
    site: Site, importer: str, value: ExportedValue, depth: int = _DEEPEST
) -> tuple[str, list[str]] | None:
    """If a module surely lacks what is imported from it, return its name and the exports that it has."""
    if not value.source or value.export == "*":
        return None
    path = resolve_import(site, importer, value.source)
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
        return Members({}, is_whole=False)
    module = script_at(site, path)
    values: dict[str, Member] = {}
    is_whole = module.has_all_exports
    for source in module.star_sources:
        taken = _members_of_import(site, path, source, "*", depth)
        values |= {name: member for name, member in taken.values.items() if name != "default"}
        is_whole = is_whole and taken.is_whole
    values |= {name: Member(path, value) for name, value in module.exports.items()}
    return Members(values, is_whole)


def _members_of(site: Site, path: str, value: ExportedValue, depth: int) -> Members:
    """Return the keys of a value that is written in the file `path`, following its spreads and imports."""
    if value.members is None:
        return _members_of_import(site, path, value.source, value.export, depth)
    values: dict[str, Member] = {}
    is_whole = True
    for name, inner in value.members:
        if name:
            values[name] = Member(path, inner)
        else:
            spread = _members_of(site, path, inner, depth)
            values |= spread.values
            is_whole = is_whole and spread.is_whole
    return Members(values, is_whole)


@derived
def _members_of_import(site: Site, importer: str, source: str, export: str, depth: int) -> Members:
    """Return the keys of what a file imports: one export of a source, or with `*` all of them."""
    if source in _ORIGINALS:
        # A theme that the linter does not know may have put its own in the place of the classic one.
        values = {name: Member("", ExportedValue(module, "default")) for name, module in _CLASSIC.items()}
        return Members(values, is_whole=not site.settings.site.unknown_plugins)
    path = resolve_import(site, importer, source) if depth and source else None
    if path:
        exports = _exports_of(site, path, depth - 1)
        if export == "*":
            return exports
        if member := exports.values.get(export):
            return _members_of(site, member.path, member.value, depth - 1)
    return Members({}, is_whole=False)


def module_of(site: Site, importer: str, value: ExportedValue) -> str:
    """Return the module of Docusaurus whose default export this is, unless the site has its own version of it."""
    if value.export != "default" or resolve_import(site, importer, value.source):
        return ""
    return value.source
