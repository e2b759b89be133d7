"""The components that a site offers to every page, and the exports of its modules."""

from collections.abc import Iterator

from msgspec import Struct

from isbdm_lint.files.encoding import decode
from isbdm_lint.reading.rendering.exported import UNKNOWN, Module, Value
from isbdm_lint.site.model import Site, derived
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

Values = dict[str, tuple[str, Value]]
"""By name, each with the file that it is written in."""


class Members(Struct, frozen=True):
    """The keys of an object, or the exports of a module."""

    values: Values
    is_whole: bool


@derived
def provided(site: Site) -> Members:
    """Follow `src/theme/MDXComponents`. Where that cannot say all, the components in the settings count too."""
    path = module_at(site, PROVIDER)
    found = _members(site, "", Value(f"@site/{path}" if path else _ORIGINALS[0], "default"), _DEEPEST)
    if path and found.is_whole:
        return found
    return Members(dict.fromkeys(site.settings.components, ("", UNKNOWN)) | found.values, found.is_whole)


def unknown_names(site: Site) -> Iterator[str]:
    """Say why not every name was checked."""
    if plugins := listed(site.settings.markup.unknown_plugins, "or", 4):
        yield (
            f"{plugins} may define names and directives, so only near misses are reported; "
            "if none does, set `unknown-plugins = []` under [markup]"
        )
    elif not provided(site).is_whole:
        yield "a package or code may add to src/theme/MDXComponents, so only near misses of its names are reported"


def missing_export(site: Site, importer: str, value: Value, depth: int = _DEEPEST) -> tuple[str, list[str]] | None:
    """If a module surely lacks what is imported from it, return its name and the exports that it has."""
    path = resolve_import(site, importer, value.source) if value.source and value.export != "*" else None
    if not path:
        is_default_only = value.source in DOCUSAURUS_MODULES and value.source.startswith("@theme/")
        return (value.source, ["default"]) if is_default_only and value.export not in ("default", "*") else None
    exports = exports_of(site, path, _DEEPEST)
    if value.export in exports.values:
        return missing_export(site, *exports.values[value.export], depth - 1) if depth else None
    return (path, sorted(exports.values)) if exports.is_whole else None


@derived
def exports_of(site: Site, path: str, depth: int) -> Members:
    module = _module(site, path) if depth else Module(is_whole=False)
    values: Values = {}
    is_whole = module.is_whole
    for source in module.stars:
        star = _members(site, path, Value(source, "*"), depth)
        values |= {name: value for name, value in star.values.items() if name != "default"}
        is_whole = is_whole and star.is_whole
    return Members(values | {name: (path, value) for name, value in module.exports.items()}, is_whole)


def _members(site: Site, holder: str, value: Value, depth: int) -> Members:
    if value.members is None:
        return _imported_members(site, holder, value.source, value.export, depth)
    values: Values = {}
    is_whole = True
    for name, member in value.members:
        part = Members({name: (holder, member)}, True) if name else _members(site, holder, member, depth)
        values |= part.values
        is_whole = is_whole and part.is_whole
    return Members(values, is_whole)


@derived
def _imported_members(site: Site, holder: str, source: str, export: str, depth: int) -> Members:
    if source in _ORIGINALS:
        # A theme that the linter does not know may have put its own in the place of the classic one.
        values = {name: ("", Value(module, "default")) for name, module in _CLASSIC.items()}
        return Members(values, not site.settings.site.unknown_plugins)
    if depth and source and (path := resolve_import(site, holder, source)):
        exports = exports_of(site, path, depth - 1)
        if export == "*":
            return exports
        if export in exports.values:
            return _members(site, *exports.values[export], depth - 1)
    return Members({}, False)


@derived
def _module(site: Site, path: str) -> Module:
    def read() -> Module:
        from isbdm_lint.reading.rendering.exports import read_exports

        return read_exports(text, path)

    if not path.endswith(SCRIPTS):
        return Module(is_whole=False)
    try:
        text = decode(site.files.read(path))[0]
    except OSError:
        return Module(is_whole=False)
    return site.sidecars.cache.memo(("exports", path, text), Module, read)


def module_of(site: Site, importer: str, value: Value) -> str:
    """Return the module of Docusaurus whose default export this is, unless the site has its own version of it."""
    is_own = value.export != "default" or resolve_import(site, importer, value.source)
    return "" if is_own else value.source
