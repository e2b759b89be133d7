"""Settings from `docusaurus.config.*`, without running it.

A key that is absent has Docusaurus's default, and one that is computed has ISBDM's value.
"""

import re
from typing import Any

import msgspec

from isbdm_lint.files.encoding import line_of
from isbdm_lint.reading.dialect import Markup, Table
from isbdm_lint.reading.literals import COMPUTED, Record
from isbdm_lint.reading.modules import exported
from isbdm_lint.reading.releases import Release
from isbdm_lint.settings.model import Address, Concepts, Content, Namespaces

_PLUGIN = re.compile(r"(?:@docusaurus/)?(?:plugin-)?content-(docs|blog|pages)")
_CLASSIC = re.compile(r"(?:@docusaurus/)?(?:preset-)?classic")
_FOLDERS = {"docs": ("docs", "docs"), "blog": ("blog", "blog"), "pages": ("src/pages", "/")}
_CONTENT_KEYS = (
    "id path routeBasePath include exclude tagsBasePath includeCurrentVersion disableVersioning lastVersion "
    "onlyIncludeVersions postsPerPage pageBasePath archiveBasePath authorsBasePath authorsMapPath sidebarPath"
)


def read_config(source: str, name: str, locale_folders: list[str], release: Release) -> tuple[dict[str, Any], str]:
    """Return settings in the shape of `isbdm-lint.toml`, and a notice if the file was not understood."""
    config, error = exported(source, name.endswith("ts"))
    notice = ""
    if error is not None:
        notice = f"{name}:{line_of(source, error)}: a syntax error; what it hides takes ISBDM's values"
    elif not isinstance(config, Record) and name:
        notice = f"{name}: no exported object was found, so ISBDM's values apply; isbdm-lint.toml can set others"
    if error is not None and isinstance(config, Record):
        config.open = True
    return {
        "site": _site(config, locale_folders),
        "content": _content(config),
        "markup": _markup(config, release),
        **_vocabulary(_at(config, "customFields")),
    }, notice


def _at(value: Any, *keys: str) -> Any:
    """Return a value, None where it is absent, or `COMPUTED`."""
    for key in keys:
        if isinstance(value, Record):
            value = value.get(key, COMPUTED if value.open else None)
        elif value is not COMPUTED:
            return None
    return value


def _valid(table: type[Table], values: dict[str, Any], base: dict[str, Any] | None = None) -> dict[str, Any]:
    """Keep the values that are literals of the right type."""
    kept = dict(base or {})
    for key, value in values.items():
        trial = {**kept, key: _plain(value, 2)}
        try:
            msgspec.convert(trial, table)
        except msgspec.ValidationError:
            continue
        kept = trial
    return kept


def _plain(value: Any, depth: int) -> Any:
    if isinstance(value, list) and depth:
        return [_plain(item, depth - 1) for item in value]
    if isinstance(value, dict) and depth:
        return {key: _plain(item, depth - 1) for key, item in value.items()}
    return str(value) if isinstance(value, str) else value


def _each(record: Any, key: str) -> dict[str, str]:
    """Collect one key of every member of an object."""
    members = record.items() if isinstance(record, Record) else ()
    return {name: value for name, member in members if isinstance(value := _at(member, key), str)}


def _site(config: Any, locale_folders: list[str]) -> dict[str, Any]:
    base_url, slash, i18n = _at(config, "baseUrl"), _at(config, "trailingSlash"), _at(config, "i18n")
    locales = _at(i18n, "locales")
    computed = locales is COMPUTED or (isinstance(locales, list) and COMPUTED in locales)
    values = {
        "base-url": "/ISBDM/" if base_url is COMPUTED else base_url,
        "trailing-slash": False if slash is COMPUTED else slash,
        "static-directories": _at(config, "staticDirectories"),
        "default-locale": _at(i18n, "defaultLocale"),
        "locales": locale_folders if computed else locales,
        "i18n-path": _at(i18n, "path"),
        "locale-folders": _each(_at(i18n, "localeConfigs"), "path"),
        "locale-base-urls": _each(_at(i18n, "localeConfigs"), "baseUrl"),
    }
    return _valid(Address, values)


def _instances(entries: Any) -> list[tuple[str, Any]]:
    if not isinstance(entries, list):
        return []
    pairs = (entry if isinstance(entry, list) else [entry] for entry in entries if entry)
    return [(pair[0], pair[1] if len(pair) > 1 else None) for pair in pairs if isinstance(pair[0], str)]


def _content(config: Any) -> dict[str, Any]:
    plugins = [
        (match[1], options)
        for name, options in _instances(_at(config, "plugins"))
        if (match := _PLUGIN.fullmatch(name))
    ]
    presets = _at(config, "presets")
    classic = [options for name, options in _instances(presets) if _CLASSIC.fullmatch(name)]
    if not classic and (presets or not plugins):
        classic = [COMPUTED]
    content = {}
    for plugin, options in [(name, _at(preset, name)) for preset in classic for name in _FOLDERS] + plugins:
        if options is not False:
            table = _instance(plugin, options)
            content[plugin + (f"-{table['id']}" if table.get("id", "default") != "default" else "")] = table
    return content


def _instance(plugin: str, options: Any) -> dict[str, Any]:
    base: dict[str, Any] = {"plugin": plugin, "path": _FOLDERS[plugin][0], "route-base-path": _FOLDERS[plugin][1]}
    if plugin == "pages":
        base["include"] = ["**/*.{js,jsx,ts,tsx,md,mdx}"]
    values = {re.sub("([A-Z])", r"-\1", key).lower(): _at(options, key) for key in _CONTENT_KEYS.split()}
    values["version-paths"] = _each(_at(options, "versions"), "path")
    values["number-prefixes"] = _at(options, "numberPrefixParser")
    values["tags-file"] = "" if _at(options, "tags") is False else _at(options, "tags")
    if values["posts-per-page"] == "ALL":
        values["posts-per-page"] = 0
    if isinstance(options, Record) and options.get("archiveBasePath", "") is None:
        values["archive-base-path"] = ""
    return _valid(Content, values, base)


def _markup(config: Any, release: Release) -> dict[str, Any]:
    markdown, v4 = _at(config, "markdown"), _at(config, "future", "v4")
    names = {"html-comments": "comments", "heading-ids": "headingIds", "admonition-titles": "admonitions"}
    values = {key: _at(markdown, "mdx1Compat", name) for key, name in names.items()}
    values["format"] = _at(markdown, "format")
    values["keep-anchor-case"] = _at(markdown, "anchors", "maintainCase")
    compatible = not (release.v4_ends_compatibility and (v4 is True or _at(v4, "mdx1CompatDisabledByDefault") is True))
    return _valid(Markup, values, dict.fromkeys(names, compatible))


def _vocabulary(fields: Any) -> dict[str, Any]:
    defaults = _at(fields, "vocabularyDefaults")
    elements = _at(defaults, "elementDefaults")
    if not isinstance(elements, Record):
        elements = _at(fields, "elementDefaults")
    namespaces = {"published": "uri", "class-prefix": "classPrefix", "property-prefix": "propertyPrefix"}
    concepts = {"start-counter": "startCounter", "uri-style": "uriStyle", "case-style": "caseStyle"}
    return {
        "namespaces": _valid(Namespaces, {key: _at(elements, name) for key, name in namespaces.items()}),
        "concepts": _valid(Concepts, {key: _at(defaults, name) for key, name in concepts.items()}),
    }
