"""What the common plugins do to a site's routes and pages. Any other is named as unknown."""

import posixpath
import re
from collections.abc import Iterator
from typing import Any, NamedTuple

from isbdm_lint.reading.configuration.mentions import Mention, mentions_of
from isbdm_lint.reading.configuration.values import (
    Either,
    Function,
    Imported,
    alternatives,
    as_list,
    is_computed,
    texts_in,
    texts_under,
    value_at,
    written_at,
)
from isbdm_lint.reading.dialect import ADMONITIONS
from isbdm_lint.reading.literals import COMPUTED, Record
from isbdm_lint.settings.model import ANY_HTML_FILE, ANY_PAGE, SPREAD_PLUGIN

COMPUTED_NAME = "one that code computes"
_HARMLESS_FUNCTION = "inline"
"""The name that we give to a plugin that is written in the configuration, and makes no routes."""
_CONTENT_PLUGINS = ("docs", "blog", "pages")

_WITHOUT_ROUTES = re.compile(
    r"sass|less|ideal-image|svgr|pwa|rsdoctor|css-cascade-layers|google-[\w-]+|vercel-analytics|mermaid"
    r"|live-codeblock|classic|(?:[\w-]+/)?(?:image-zoom|medium-zoom|github-codeblock|tailwind(?:css)?(?:-loader)?)"
    r"|lunr-search|cmfcmf/search-local|orama/[\w-]+|matomo|hotjar|umami|plausible|posthog(?:-docusaurus)?|sentry"
    r"|dotenv|docusaurus2-dotenv|includes|yaml-loader|drawio|openapi-docs|typedoc|remote-content"
)
_ROUTES = {
    "sitemap": ["/sitemap.xml"],
    "debug": ["/__docusaurus/debug/**"],
    "easyops-cn/search-local": ["/search"],
    "search-typesense": ["/search"],
    "search-algolia": ["/search"],
    "llms": ["/llms.txt", "/llms-full.txt"],
}
_HARMLESS_IN_MARKDOWN = re.compile(
    r"rehype-(?:katex|mathjax(?:/\w+)?|external-links)|remark-(?:gfm|breaks|smartypants|github-admonitions-to-directives)"
    r"|@docusaurus/remark-plugin-npm2yarn"
)
_MARKDOWN_PLUGINS = ("remarkPlugins", "rehypePlugins", "recmaPlugins", "beforeDefaultRemarkPlugins",
                     "beforeDefaultRehypePlugins")  # fmt: skip


class Plugin(NamedTuple):
    """An entry of a list of plugins, themes or presets."""

    name: str
    options: Any = None

    @property
    def short_name(self) -> str:
        """The name without what Docusaurus lets it leave out."""
        scope, _, last = self.name.removeprefix("@docusaurus/").removeprefix("@").rpartition("/")
        last = re.sub(r"^(?:docusaurus-)?(?:plugin-|theme-|preset-)?", "", last)
        return f"{scope}/{last}" if scope else last


def plugins_of(config: Any) -> tuple[list[Plugin], list[Plugin]]:
    """Return the instances of the content plugins, each named `docs`, `blog` or `pages`, and all other plugins."""
    if isinstance(config, Record) and config.open and "plugins" not in config:
        listed = [Plugin(SPREAD_PLUGIN)]
    else:
        listed = _plugins_in(value_at(config, "plugins"))
    listed += _plugins_in(written_at(config, "themes"))
    presets = value_at(config, "presets")
    classic = [preset.options for preset in _plugins_in(presets) if preset.short_name == "classic"]
    listed += _other_plugins_of_presets(presets)

    contents: list[Plugin] = []
    others = []
    for plugin in listed:
        kind = plugin.short_name.removeprefix("content-")
        is_content = kind in _CONTENT_PLUGINS and kind != plugin.short_name
        is_in_preset = any(value_at(options, kind) is not False for options in classic)
        is_further = is_in_preset or any(other.name == kind for other in contents)
        # Without its id, a further instance would take the place of the first.
        if is_content and not (is_further and is_computed(value_at(plugin.options, "id"))):
            contents.append(Plugin(kind, plugin.options))
        else:
            others.append(plugin)

    if not classic and (presets or not contents):
        classic = [_assumed_classic_options(presets)]
    of_presets = [Plugin(kind, value_at(options, kind)) for options in classic for kind in _CONTENT_PLUGINS]
    return [plugin for plugin in of_presets + contents if plugin.options is not False], others


def _other_plugins_of_presets(presets: Any) -> Iterator[Plugin]:
    """Yield what presets add besides content. A preset that is not the classic one counts as a plugin itself."""
    for preset in _plugins_in(presets):
        if preset.short_name == "classic":
            if value_at(preset.options, "sitemap") is not False:
                yield Plugin("sitemap")
        elif isinstance(value_at(preset.options, "docs"), Record):
            rest = {key: value for key, value in preset.options.items() if key not in _CONTENT_PLUGINS}
            yield Plugin(preset.name, rest)
        else:
            yield preset


def _assumed_classic_options(presets: Any) -> Any:
    """Return the options to go by on a site without the classic preset. Another is most likely built on that one."""
    for preset in _plugins_in(presets):
        docs = value_at(preset.options, "docs")
        if isinstance(docs, Record):
            docs.open = True  # It takes the classic one's options, but may have other defaults.
            return Record({kind: preset.options.get(kind, COMPUTED) for kind in _CONTENT_PLUGINS})
    return COMPUTED if presets else None


def _plugins_in(entries: Any) -> list[Plugin]:
    """Return the plugins that a list may hold, whichever way its conditions go."""
    if isinstance(entries, Either):
        return _of_all_branches([plugin for option in entries.options for plugin in _plugins_in(option)])
    plugins = []
    for entry in as_list(entries):
        branches = [_plugin_of_entry(option) for option in alternatives(entry)]
        plugins += _of_all_branches([plugin for plugin in branches if plugin])
    return plugins


def _of_all_branches(plugins: list[Plugin]) -> list[Plugin]:
    """Make unknown a plugin that several branches of a condition have, since it may get the options of any."""
    names = [plugin.name for plugin in plugins]
    return [Plugin(COMPUTED_NAME) if plugin.options and names.count(plugin.name) > 1 else plugin for plugin in plugins]


def _plugin_of_entry(entry: Any) -> Plugin | None:
    """Read `plugin` or `[plugin, options]`. Docusaurus passes over `false` and `null`."""
    plugin, options, *_ = [*as_list(entry), None, None]
    if isinstance(plugin, Function):
        return Plugin(_HARMLESS_FUNCTION if plugin.makes_no_routes else COMPUTED_NAME)
    if isinstance(plugin, Imported):
        return Plugin(str(plugin.source), options)
    if isinstance(plugin, str):
        return Plugin(str(plugin), options)
    return Plugin(COMPUTED_NAME) if plugin else None


def route_settings(config: Any, plugins: list[Plugin]) -> dict[str, Any]:
    """Return the `[site]` settings that follow from the theme, the hooks, and plugins other than those of content."""
    routes = ["/404.html", *_search_page(value_at(config, "themeConfig", "algolia"))]
    unknown_plugins = []
    unknown_routes: dict[str, str] = {}
    files: dict[str, str] = {}
    redirects: dict[str, str] = {}
    for plugin in plugins:
        files |= {posixpath.normpath(path): plugin.name for path in _written_paths(plugin)}
        if plugin.short_name == "client-redirects":
            redirects |= _redirect_settings(plugin.options)
        elif plugin.short_name in _ROUTES:
            routes += _ROUTES[plugin.short_name]
        elif plugin.name != _HARMLESS_FUNCTION and not _WITHOUT_ROUTES.fullmatch(plugin.short_name):
            unknown_plugins.append(plugin.name)
            bases = (base.strip("/") for base in texts_under(plugin.options, ("route", "routeBasePath")))
            unknown_routes |= {f"/{base}/**": plugin.name for base in bases if base}
    return {
        "plugin-routes": routes,
        "unknown-plugins": list(dict.fromkeys(unknown_plugins)),
        "unknown-routes": unknown_routes | _routes_of_hooks(value_at(config, "markdown")),
        "plugin-files": files,
        "redirects": redirects,
    }


def _search_page(algolia: Any) -> list[str]:
    """Return the route of Algolia's search page, if the site has one."""
    path = value_at(algolia, "searchPagePath")
    if not algolia or path is False:
        return []
    return ["/" + path.strip("/")] if isinstance(path, str) else ["/search"]


def _written_paths(plugin: Plugin) -> list[str]:
    """Return the folders and files that a plugin writes pages to."""
    folders = texts_under(plugin.options, ("outputDir", "outDir", "out"))
    if plugin.short_name == "typedoc":
        # Its `out` was once relative to the docs.
        return folders + [f"docs/{folder}" for folder in folders or ["api"]]
    documents = texts_in(value_at(plugin.options, "documents"))
    return folders + [f"{folder}/{document}" for folder in folders for document in documents]


def _routes_of_hooks(markdown: Any) -> dict[str, str]:
    """Return the patterns of the addresses that the site's own functions may make good, each with that function."""
    routes = {}
    parser = value_at(markdown, "parseFrontMatter")
    if isinstance(parser, Function) and any(word == "slug" or word.endswith("rontMatter.id") for word in parser.words):
        routes["/**"] = "markdown.parseFrontMatter"
    if isinstance(value_at(markdown, "hooks", "onBrokenMarkdownLinks"), Function):
        routes["*.{md,mdx}"] = "markdown.hooks.onBrokenMarkdownLinks"
    return routes


def _redirect_settings(options: Any) -> dict[str, str]:
    """Map each path or pattern that the redirects plugin takes to where it leads, or to nothing if that is unknown."""
    redirects: dict[str, str] = {}
    has_computed_source = False
    for redirect in as_list(value_at(options, "redirects")):
        sources = value_at(redirect, "from")
        destination = value_at(redirect, "to")
        redirects |= dict.fromkeys(texts_in(sources), str(destination) if isinstance(destination, str) else "")
        has_computed_source = has_computed_source or is_computed(sources)
    for ending in texts_in(value_at(options, "fromExtensions")):
        redirects[f"/**.{ending}"] = ""
    creator = value_at(options, "createRedirects")
    if creator or has_computed_source:
        redirects[ANY_PAGE] = ""
    if has_computed_source or _may_redirect_html_files(creator):
        redirects[ANY_HTML_FILE] = ""
    return redirects


def _may_redirect_html_files(creator: Any) -> bool:
    if isinstance(creator, Function):
        return any("htm" in word for word in creator.words)
    return bool(creator)


def redirect_mentions(plugins: list[Plugin], key: str) -> Iterator[Mention]:
    """Yield the paths that the redirects have under `from`, or under `to`."""
    for plugin in plugins:
        if plugin.short_name == "client-redirects":
            for redirect in as_list(value_at(plugin.options, "redirects")):
                for path in as_list(value_at(redirect, key)):
                    yield from mentions_of("redirect", path)


def markup_settings(contents: list[Plugin], markdown: Any) -> dict[str, Any]:
    """Return the `[markup]` settings that the content plugins' options imply. What one allows, all do."""
    names = []
    early_names = []
    has_imported_list = False
    keywords = list(ADMONITIONS)
    has_computed_keywords = False
    for content in contents:
        # That a spread may hold a plugin is no sign that it does, so only what is written out counts.
        for key in _MARKDOWN_PLUGINS:
            names += [plugin.name for plugin in _plugins_in(written_at(content.options, key))]
        early = _plugins_in(written_at(content.options, "beforeDefaultRemarkPlugins"))
        early_names += [plugin.name for plugin in early]
        has_imported_list |= isinstance(written_at(content.options, "remarkPlugins"), Imported)
        own_keywords = value_at(written_at(content.options, "admonitions"), "keywords")
        keywords += texts_in(own_keywords)
        has_computed_keywords |= is_computed(own_keywords)
    if written_at(markdown, "preprocessor"):
        names.append("markdown.preprocessor")
    return {
        # A formula that is taken for MDX is a false error, so a plugin without a name may be remark-math.
        "math": has_imported_list or any(name == COMPUTED_NAME or re.search("math|katex", name) for name in names),
        "admonitions": "any" if has_computed_keywords else list(dict.fromkeys(keywords)),
        "unknown-plugins": _unknown_in_markdown(names),
        "heading-plugins": _unknown_in_markdown(early_names),
    }


def _unknown_in_markdown(names: list[str]) -> list[str]:
    """Return those of some remark and rehype plugins whose effect is not known, each once."""
    unknown = (name for name in names if name != "remark-math" and not _HARMLESS_IN_MARKDOWN.fullmatch(name))
    return list(dict.fromkeys(COMPUTED_NAME if name == _HARMLESS_FUNCTION else name for name in unknown))
