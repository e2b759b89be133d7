"""Settings from `docusaurus.config.*`, without running it.

Each function returns tables in the shape of `isbdm-lint.toml`. A key that is absent has Docusaurus's default. One
that is computed is added to the list `unknown`.
"""

import re
from typing import Any

import msgspec

from isbdm_lint.reading.configuration.data_files import script_fault
from isbdm_lint.reading.configuration.mentions import menu_mentions, picture_mentions
from isbdm_lint.reading.configuration.modules import configured_value
from isbdm_lint.reading.configuration.refusals import refused_in_configuration
from isbdm_lint.reading.configuration.values import is_computed, text_by_member, texts_in, value_at, written_at
from isbdm_lint.reading.dialect import Markup, SettingsTable
from isbdm_lint.reading.docusaurus_versions import DocusaurusBehaviour
from isbdm_lint.reading.literals import COMPUTED, Record
from isbdm_lint.settings import plugins
from isbdm_lint.settings.model import PARTIALS, Address, Concepts, ConfigReading, Content, Namespaces

Table = dict[str, Any]

_CONTENT_DEFAULTS: dict[str, Table] = {
    "docs": {"path": "docs", "route-base-path": "docs"},
    "blog": {"path": "blog", "route-base-path": "blog"},
    "pages": {"path": "src/pages", "route-base-path": "/", "include": ["**/*.{js,jsx,ts,tsx,md,mdx}"]},
}
# Each of our settings, with Docusaurus's name for it.
_CONTENT_OPTIONS = {
    "id": "id",
    "path": "path",
    "route-base-path": "routeBasePath",
    "include": "include",
    "exclude": "exclude",
    "number-prefixes": "numberPrefixParser",
    "sidebar-path": "sidebarPath",
    "tags-base-path": "tagsBasePath",
    "tags-file": "tags",
    "include-current-version": "includeCurrentVersion",
    "disable-versioning": "disableVersioning",
    "last-version": "lastVersion",
    "only-include-versions": "onlyIncludeVersions",
    "version-paths": "versions",
    "posts-per-page": "postsPerPage",
    "page-base-path": "pageBasePath",
    "archive-base-path": "archiveBasePath",
    "authors-base-path": "authorsBasePath",
    "authors-map-path": "authorsMapPath",
}
_MDX1_SWITCHES = {"html-comments": "comments", "heading-ids": "headingIds", "admonition-titles": "admonitions"}
_NAMESPACE_OPTIONS = {"published": "uri", "class-prefix": "classPrefix", "property-prefix": "propertyPrefix"}
_CONCEPT_OPTIONS = {"start-counter": "startCounter", "uri-style": "uriStyle", "case-style": "caseStyle"}


def read_config(source: str, name: str, locale_folders: list[str], docusaurus: DocusaurusBehaviour) -> ConfigReading:
    """Read the configuration file called `name`, which is empty if there is none. `locale_folders` are in `i18n/`."""
    config, error_offset = configured_value(source, typescript=name.endswith("ts"))
    fault = None
    if not name:
        config = Record(baseUrl=COMPUTED)
    elif error_offset is not None:
        config = COMPUTED
        fault = script_fault(source, error_offset)
    elif not isinstance(config, Record):
        config = COMPUTED

    unknown: list[str] = []
    contents, others = plugins.plugins_of(config)
    site = _site_table(config, locale_folders, docusaurus, unknown)
    content = dict(_content_table(plugin, unknown) for plugin in contents)
    values = {
        "site": _valid(Address, site | plugins.route_settings(config, others)),
        "content": content,
        "markup": _markup_table(config, contents, docusaurus, unknown),
        "namespaces": _namespaces_table(value_at(config, "customFields"), unknown),
        "concepts": _concepts_table(value_at(config, "customFields", "vocabularyDefaults"), unknown),
    }
    values["site"]["plugin-routes"] += [_feeds(table) for table in content.values() if table["plugin"] == "blog"]
    if not name:
        values["namespaces"]["printed"] = ""

    theme = value_at(config, "themeConfig")
    menus = [value_at(theme, "navbar", "logo"), value_at(theme, "navbar", "items"), value_at(theme, "footer", "links")]
    return ConfigReading(
        values={**values, "unknown": unknown},
        mentions=[*menu_mentions(menus), *picture_mentions(config), *plugins.redirect_mentions(others, "to")],
        redirect_sources=list(plugins.redirect_mentions(others, "from")),
        fault=fault,
        is_understood=config is not COMPUTED,
        refused=list(refused_in_configuration(config)),
    )


def _feeds(blog: Table) -> str:
    """Return the pattern of a blog's feeds."""
    base = blog["route-base-path"].strip("/")
    return f"/{base}/{{rss.xml,atom.xml,feed.json}}".replace("//", "/")


def _site_table(config: Any, locale_folders: list[str], docusaurus: DocusaurusBehaviour, unknown: list[str]) -> Table:
    """Return the `[site]` settings that the configuration gives. Those that code computes are added to `unknown`."""
    i18n = value_at(config, "i18n")
    locale_configs = value_at(i18n, "localeConfigs")
    table = {
        "base-url": value_at(config, "baseUrl"),
        "trailing-slash": value_at(config, "trailingSlash"),
        "static-directories": value_at(config, "staticDirectories"),
        "default-locale": value_at(i18n, "defaultLocale"),
        "locales": value_at(i18n, "locales"),
        "i18n-path": value_at(i18n, "path"),
        "on-duplicate-routes": value_at(config, "onDuplicateRoutes"),
        "locale-folders": text_by_member(locale_configs, "path"),
    }
    if is_computed(table["static-directories"]):
        table["static-directories"] = ["static", *texts_in(table["static-directories"])]
    if is_computed(table["locales"]):
        table["locales"] = [*texts_in(table["locales"]), *locale_folders]
    if docusaurus.locale_base_urls:
        table["locale-base-urls"] = text_by_member(locale_configs, "baseUrl")
    if docusaurus.untranslated_locales and isinstance(locale_configs, Record):
        table["untranslated-locales"] = [
            locale for locale, options in locale_configs.items() if value_at(options, "translate") is False
        ]

    unknown += [f"site.{key}" for key in ("base-url", "trailing-slash") if is_computed(table[key])]
    if is_computed(written_at(config, "staticDirectories")):
        unknown.append("site.static-directories")
    if locale_folders and is_computed(table["default-locale"]):
        unknown.append("site.default-locale")
    return table


def _content_table(plugin: plugins.Plugin, unknown: list[str]) -> tuple[str, Table]:
    """Return the name and the settings of one instance of the docs, blog or pages plugin."""
    options = plugin.options
    values = {setting: value_at(options, key) for setting, key in _CONTENT_OPTIONS.items()}
    values |= _file_patterns(values["include"], values["exclude"])
    values["version-paths"] = text_by_member(values["version-paths"], "path")
    values["defined-tags-only"] = value_at(options, "onInlineTags") == "throw"
    values["own-sidebar-generator"] = plugin.name == "docs" and value_at(options, "sidebarItemsGenerator") is not None
    if values["tags-file"] is False:
        values["tags-file"] = ""
    if values["posts-per-page"] == "ALL":
        values["posts-per-page"] = 0
    if isinstance(options, Record) and options.get("archiveBasePath", "") is None:
        values["archive-base-path"] = ""
    table = _valid(Content, values, defaults={"plugin": plugin.name, **_CONTENT_DEFAULTS[plugin.name]})

    id = table.get("id", "default")
    name = plugin.name if id == "default" else f"{plugin.name}-{id}"
    unknown += [f"content.{name}.{setting}" for setting in sorted(_computed_settings(plugin))]
    return name, table


def _computed_settings(plugin: plugins.Plugin) -> set[str]:
    """Return the settings of a content plugin that code computes. Only for two is a spread enough of a sign."""
    options = plugin.options
    computed = {setting for setting, key in _CONTENT_OPTIONS.items() if is_computed(written_at(options, key))}
    if is_computed(value_at(options, "routeBasePath")):
        computed.add("route-base-path")
    if plugin.name == "docs" and is_computed(value_at(options, "sidebarPath")):
        computed.add("sidebar-path")
    versions = value_at(options, "versions")
    if isinstance(versions, Record):
        paths = [value_at(version, "path") for version in versions.values()]
        if versions.open or is_computed(paths):
            computed.add("version-paths")
    return computed


def _file_patterns(include: Any, exclude: Any) -> dict[str, list[str]]:
    """Return those of the two that are literal lists, in our own syntax. `!a` among the includes is an exclude."""
    patterns = {}
    for key, value in (("include", include), ("exclude", exclude)):
        if isinstance(value, list) and not is_computed(value):
            patterns[key] = [_with_braces(pattern) for pattern in texts_in(value)]
    negated = [pattern[1:] for pattern in patterns.get("include", ()) if pattern.startswith("!")]
    if negated:
        patterns["exclude"] = [*patterns.get("exclude", PARTIALS), *negated]
    return patterns


def _with_braces(pattern: str) -> str:
    """Write `@(a|b)` as `{a,b}`, and `?(a)` as `{a,}`."""

    def choices_in_braces(match: re.Match[str]) -> str:
        choices = match[2].split("|")
        if match[1] == "?":
            choices.append("")
        return "{" + ",".join(choices) + "}"

    return re.sub(r"([@+?]|(?<=\.))\(([^()]*)\)", choices_in_braces, pattern)


def _markup_table(
    config: Any, contents: list[plugins.Plugin], docusaurus: DocusaurusBehaviour, unknown: list[str]
) -> Table:
    """Return the `[markup]` settings that the configuration gives. A computed format is added to `unknown`."""
    markdown = value_at(config, "markdown")
    values = {setting: value_at(markdown, "mdx1Compat", key) for setting, key in _MDX1_SWITCHES.items()}
    values["format"] = value_at(markdown, "format")
    values["keep-anchor-case"] = value_at(markdown, "anchors", "maintainCase")
    values |= plugins.markup_settings(contents, markdown)
    if is_computed(written_at(config, "markdown")) or is_computed(written_at(markdown, "format")):
        unknown.append("markup.format")
    v4 = value_at(config, "future", "v4")
    wants_v4 = v4 is True or value_at(v4, "mdx1CompatDisabledByDefault") is True
    is_compatible = not (wants_v4 and docusaurus.v4_ends_compatibility)
    return _valid(Markup, values, defaults=dict.fromkeys(_MDX1_SWITCHES, is_compatible))


def _namespaces_table(custom_fields: Any, unknown: list[str]) -> Table:
    # The site's component reads `elementDefaults` only at the top, though some sites mean the one further in.
    at_top = value_at(custom_fields, "elementDefaults")
    nested = value_at(custom_fields, "vocabularyDefaults", "elementDefaults")
    meant = nested if isinstance(nested, Record) and not isinstance(at_top, Record) else at_top
    values = {setting: value_at(meant, key) for setting, key in _NAMESPACE_OPTIONS.items()}
    values["prefix"] = value_at(meant, "prefix") or value_at(custom_fields, "vocabularyDefaults", "prefix")
    printed = value_at(at_top, "uri") or Namespaces().published
    values["printed"] = "" if is_computed(printed) else printed
    if is_computed(values["published"]):
        unknown.append("namespaces.published")
    return _valid(Namespaces, values)


def _concepts_table(vocabulary_defaults: Any, unknown: list[str]) -> Table:
    values = {}
    for setting, key in _CONCEPT_OPTIONS.items():
        values[setting] = written_at(vocabulary_defaults, key)
        if is_computed(values[setting]):
            unknown.append(f"concepts.{setting}")
    return _valid(Concepts, values)


def _valid(kind: type[SettingsTable], values: Table, defaults: Table | None = None) -> Table:
    """Return the defaults, overridden by those values that are literals of the type that their setting has."""
    kept = dict(defaults or {})
    for key, value in values.items():
        trial = {**kept, key: _without_places(value, 2)}
        try:
            msgspec.convert(trial, kind)
        except msgspec.ValidationError:
            continue
        kept = trial
    return kept


def _without_places(value: Any, depth: int) -> Any:
    """Turn literals into the plain types that msgspec takes, down to a depth."""
    if isinstance(value, list) and depth:
        return [_without_places(item, depth - 1) for item in value]
    if isinstance(value, dict) and depth:
        return {key: _without_places(item, depth - 1) for key, item in value.items()}
    return str(value) if isinstance(value, str) else value
