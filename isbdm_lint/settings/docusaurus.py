"""Settings from `docusaurus.config.*`, without running it.

A key that is absent has Docusaurus's default. One that is computed is listed under `unknown`.
"""

import re
from typing import Any

from isbdm_lint.finding import Finding
from isbdm_lint.reading.configuration.data_files import script_fault
from isbdm_lint.reading.configuration.mentions import of_menu
from isbdm_lint.reading.configuration.modules import exported
from isbdm_lint.reading.configuration.refusals import of_config
from isbdm_lint.reading.dialect import Markup
from isbdm_lint.reading.docusaurus_versions import DocusaurusBehaviour
from isbdm_lint.reading.literals import COMPUTED, Record
from isbdm_lint.settings import plugins
from isbdm_lint.settings.model import PARTIALS, Address, Concepts, ConfigReading, Content, Namespaces
from isbdm_lint.settings.values import at, each, is_computed, is_given_computed, texts, valid

_FOLDERS = {"docs": ("docs", "docs"), "blog": ("blog", "blog"), "pages": ("src/pages", "/")}
_CONTENT_KEYS = (
    "id path routeBasePath include exclude tagsBasePath includeCurrentVersion disableVersioning lastVersion "
    "onlyIncludeVersions postsPerPage pageBasePath archiveBasePath authorsBasePath authorsMapPath sidebarPath"
)


def read_config(source: str, name: str, locale_folders: list[str], docusaurus: DocusaurusBehaviour) -> ConfigReading:
    config, error = exported(source, name.endswith("ts"))
    fault: Finding | None = None
    if not name:
        config = Record(baseUrl=COMPUTED)
    elif error is not None:
        config, fault = COMPUTED, script_fault(source, error)
    elif not isinstance(config, Record):
        config = COMPUTED
    unknown: list[str] = []
    contents, others = _plugins(config)
    theme = at(config, "themeConfig")
    values: dict[str, Any] = {
        "site": valid(Address, _site(config, locale_folders, docusaurus, unknown) | plugins.routes_of(others, theme)),
        "content": dict(_instance(plugin, options, unknown) for plugin, options in contents),
        "markup": _markup(config, [options for _, options in contents], docusaurus, unknown),
        **_vocabulary(at(config, "customFields"), unknown),
        "unknown": unknown,
    }
    values["site"]["unknown-routes"] |= plugins.routes_of_hooks(at(config, "markdown"))
    blogs = (table["route-base-path"].strip("/") for table in values["content"].values() if table["plugin"] == "blog")
    values["site"]["plugin-routes"] += (f"/{blog}/{{rss.xml,atom.xml,feed.json}}".replace("//", "/") for blog in blogs)
    if not name:
        values["namespaces"]["printed"] = ""
    menus = [at(theme, "navbar", "logo"), at(theme, "navbar", "items"), at(theme, "footer", "links")]
    mentions = [*of_menu(menus), *plugins.redirect_mentions(others)]
    return ConfigReading(values, mentions, fault, config is not COMPUTED, list(of_config(config)))


def _site(
    config: Any, locale_folders: list[str], docusaurus: DocusaurusBehaviour, unknown: list[str]
) -> dict[str, Any]:
    i18n, static = at(config, "i18n"), at(config, "staticDirectories")
    locales, own = at(i18n, "locales"), at(i18n, "localeConfigs") if docusaurus.untranslated_locales else None
    values = {
        "base-url": at(config, "baseUrl"),
        "trailing-slash": at(config, "trailingSlash"),
        "static-directories": ["static", *texts(static)] if is_computed(static) else static,
        "default-locale": at(i18n, "defaultLocale"),
        "locales": [*texts(locales), *locale_folders] if is_computed(locales) else locales,
        "i18n-path": at(i18n, "path"),
        "locale-folders": each(at(i18n, "localeConfigs"), "path"),
        "locale-base-urls": each(at(i18n, "localeConfigs"), "baseUrl") if docusaurus.locale_base_urls else {},
        "untranslated-locales": [name for name in own or () if at(own, name, "translate") is False]
        if isinstance(own, Record)
        else [],
    }
    unknown += (f"site.{key}" for key in ("base-url", "trailing-slash") if is_computed(values[key]))
    unknown += ["site.static-directories"] * is_given_computed(config, "staticDirectories")
    unknown += ["site.default-locale"] * bool(locale_folders and is_computed(values["default-locale"]))
    return values


def _plugins(config: Any) -> tuple[list[plugins.Instance], list[plugins.Instance]]:
    """Return the instances of the three content plugins, and all the others."""
    themes = config.get("themes") if isinstance(config, Record) else None
    found = [*plugins.listed_under(config, "plugins"), *plugins.instances(themes)]
    classic, alike = [], []
    for name, options in plugins.instances(at(config, "presets")):
        if plugins.short_name(name) == "classic":
            classic.append(options)
            found += [("sitemap", None)] * (at(options, "sitemap") is not False)
        elif isinstance(docs := at(options, "docs"), Record):
            # It takes the classic one's options, but may have other defaults.
            docs.open = True
            found.append((name, {key: value for key, value in options.items() if key not in _FOLDERS}))
            alike.append(Record({key: options.get(key, COMPUTED) for key in _FOLDERS}))
        else:
            found.append((name, options))
    kinds = {f"content-{plugin}": plugin for plugin in _FOLDERS}
    contents: list[plugins.Instance] = []
    others = []
    for name, options in found:
        plugin = kinds.get(plugins.short_name(name), "")
        is_further = any(at(preset, plugin) is not False for preset in classic) or plugin in dict(contents)
        # Without its id, a further instance would take the place of the first.
        if plugin and not (is_further and is_computed(at(options, "id"))):
            contents.append((plugin, options))
        else:
            others.append((name, options))
    if not classic and (at(config, "presets") or not contents):
        # Another preset is most likely built on the classic one.
        classic = alike[:1] or [COMPUTED if at(config, "presets") else None]
    contents = [(name, at(preset, name)) for preset in classic for name in _FOLDERS] + contents
    return [(plugin, options) for plugin, options in contents if options is not False], others


def _instance(plugin: str, options: Any, unknown: list[str]) -> tuple[str, dict[str, Any]]:
    base: dict[str, Any] = {"plugin": plugin, "path": _FOLDERS[plugin][0], "route-base-path": _FOLDERS[plugin][1]}
    if plugin == "pages":
        base["include"] = ["**/*.{js,jsx,ts,tsx,md,mdx}"]
    names = {re.sub("([A-Z])", r"-\1", key).lower(): key for key in _CONTENT_KEYS.split()}
    names |= {"number-prefixes": "numberPrefixParser", "tags-file": "tags", "version-paths": "versions"}
    values = {setting: at(options, key) for setting, key in names.items()}
    computed = {setting for setting, key in names.items() if is_given_computed(options, key)}
    computed |= {setting for setting in ("route-base-path", "sidebar-path") if is_computed(values[setting])}
    versions = values["version-paths"]
    if isinstance(versions, Record) and (versions.open or any(is_computed(at(versions, v, "path")) for v in versions)):
        computed.add("version-paths")
    values["version-paths"] = each(versions, "path")
    values |= _patterns(values["include"], values["exclude"])
    values["defined-tags-only"] = at(options, "onInlineTags") == "throw"
    if values["tags-file"] is False:
        values["tags-file"] = ""
    if values["posts-per-page"] == "ALL":
        values["posts-per-page"] = 0
    if isinstance(options, Record) and options.get("archiveBasePath", "") is None:
        values["archive-base-path"] = ""
    table = valid(Content, values, base)
    name = plugin + (f"-{table['id']}" if table.get("id", "default") != "default" else "")
    unknown += (f"content.{name}.{key}" for key in sorted(computed) if plugin == "docs" or key != "sidebar-path")
    return name, table


def _patterns(include: Any, exclude: Any) -> dict[str, list[str]]:
    """Write `@(a|b)` and `?(a)` with braces, and `!a` among the includes as an exclude."""

    def braced(match: re.Match[str]) -> str:
        return f"{{{match[2].replace('|', ',')}{',' * (match[1] == '?')}}}"

    plain = {
        key: [re.sub(r"([@+?]|(?<=\.))\(([^()]*)\)", braced, pattern) for pattern in texts(patterns)]
        for key, patterns in (("include", include), ("exclude", exclude))
        if isinstance(patterns, list) and not is_computed(patterns)
    }
    if negated := [pattern[1:] for pattern in plain.get("include", ()) if pattern.startswith("!")]:
        plain["exclude"] = [*plain.get("exclude", PARTIALS), *negated]
    return plain


def _markup(config: Any, contents: list[Any], docusaurus: DocusaurusBehaviour, unknown: list[str]) -> dict[str, Any]:
    markdown, v4 = at(config, "markdown"), at(config, "future", "v4")
    names = {"html-comments": "comments", "heading-ids": "headingIds", "admonition-titles": "admonitions"}
    values = {key: at(markdown, "mdx1Compat", name) for key, name in names.items()}
    values["format"] = at(markdown, "format")
    values["keep-anchor-case"] = at(markdown, "anchors", "maintainCase")
    unknown += ["markup.format"] * (is_given_computed(config, "markdown") or is_given_computed(markdown, "format"))
    is_ended = docusaurus.v4_ends_compatibility and (v4 is True or at(v4, "mdx1CompatDisabledByDefault") is True)
    return valid(Markup, values | plugins.markup_of(contents, markdown), dict.fromkeys(names, not is_ended))


def _vocabulary(fields: Any, unknown: list[str]) -> dict[str, Any]:
    defaults, read = at(fields, "vocabularyDefaults"), at(fields, "elementDefaults")
    nested = at(defaults, "elementDefaults")
    elements = nested if isinstance(nested, Record) and not isinstance(read, Record) else read
    names = {"published": "uri", "class-prefix": "classPrefix", "property-prefix": "propertyPrefix"}
    namespaces = {key: at(elements, name) for key, name in names.items()}
    printed = at(read, "uri")
    namespaces["printed"] = "" if is_computed(printed) else printed or Namespaces().published
    concepts = {"start-counter": "startCounter", "uri-style": "uriStyle", "case-style": "caseStyle"}
    unknown += ["namespaces.published"] * is_computed(namespaces["published"])
    unknown += (f"concepts.{key}" for key, name in concepts.items() if is_given_computed(defaults, name))
    return {
        "namespaces": valid(Namespaces, namespaces),
        "concepts": valid(Concepts, {key: at(defaults, name) for key, name in concepts.items()}),
    }
