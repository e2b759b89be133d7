"""What the common plugins do to a site's routes and pages. Any other is named as unknown."""

import posixpath
import re
from collections.abc import Iterator
from typing import Any

from isbdm_lint.reading.configuration.mentions import Mention, mention
from isbdm_lint.reading.configuration.modules import Either, Function, Imported, alternatives
from isbdm_lint.reading.dialect import ADMONITIONS
from isbdm_lint.reading.literals import Record
from isbdm_lint.settings.model import ANY_HTML_FILE, ANY_PAGE, SPREAD_PLUGIN, makes_no_routes
from isbdm_lint.settings.values import at, is_computed, texts, texts_under

COMPUTED_NAME = "one that code computes"
Instance = tuple[str, Any]
"""A plugin's short name and its options."""

_WITHOUT_ROUTES = re.compile(
    r"sass|less|ideal-image|svgr|pwa|rsdoctor|css-cascade-layers|google-[\w-]+|vercel-analytics|mermaid"
    r"|live-codeblock|classic|(?:[\w-]+/)?(?:image-zoom|medium-zoom|github-codeblock|tailwind(?:css)?(?:-loader)?)"
    r"|lunr-search|cmfcmf/search-local|orama/[\w-]+|matomo|hotjar|umami|plausible|posthog(?:-docusaurus)?|sentry"
    r"|dotenv|docusaurus2-dotenv|includes|yaml-loader|drawio|openapi-docs|typedoc|remote-content|inline"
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
    r"rehype-(?:katex|mathjax(?:/\w+)?|external-links)|remark-(?:gfm|breaks|smartypants)"
    r"|@docusaurus/remark-plugin-npm2yarn"
)
_MARKDOWN_PLUGINS = ("remarkPlugins", "rehypePlugins", "recmaPlugins", "beforeDefaultRemarkPlugins",
                     "beforeDefaultRehypePlugins")  # fmt: skip


def instances(entries: Any) -> Iterator[Instance]:
    """Yield the plugins that a list may hold."""
    if isinstance(entries, Either):
        yield from _of_either([instance for option in entries.options for instance in instances(option)])
        return
    for entry in entries if isinstance(entries, list) else [entries]:
        yield from _of_either([instance for option in alternatives(entry) for instance in _instance(option)])


def _of_either(found: list[Instance]) -> Iterator[Instance]:
    """A plugin that both branches of a condition have may get the options of either."""
    names = [name for name, _ in found]
    for name, options in found:
        yield (COMPUTED_NAME, None) if options and names.count(name) > 1 else (name, options)


def _instance(entry: Any) -> Iterator[Instance]:
    plugin, *rest = entry if isinstance(entry, list) and entry else [entry]
    if isinstance(plugin, Function):
        yield "inline" if makes_no_routes(plugin.source) else COMPUTED_NAME, None
    elif isinstance(plugin, str | Imported):
        yield str(plugin.source if isinstance(plugin, Imported) else plugin), rest[0] if rest else None
    elif plugin:
        yield COMPUTED_NAME, None


def listed_under(config: Any, key: str) -> list[Instance]:
    is_spread = isinstance(config, Record) and config.open and key not in config
    return [(SPREAD_PLUGIN, None)] if is_spread else list(instances(at(config, key)))


def short_name(name: str) -> str:
    """Drop what Docusaurus lets a name leave out."""
    scope, _, last = name.removeprefix("@docusaurus/").removeprefix("@").rpartition("/")
    last = re.sub(r"^(?:docusaurus-)?(?:plugin-|theme-|preset-)?", "", last)
    return f"{scope}/{last}" if scope else last


def routes_of(plugins: list[Instance], theme: Any) -> dict[str, Any]:
    """Return the `[site]` settings for plugins other than those of content."""
    routes, unknown = ["/404.html"], []
    redirects: dict[str, str] = {}
    doubtful: dict[str, str] = {}
    if at(theme, "algolia") and (search := at(theme, "algolia", "searchPagePath")) is not False:
        routes.append("/" + (search if isinstance(search, str) else "search").strip("/"))
    for name, options in plugins:
        if (short := short_name(name)) == "client-redirects":
            for redirect in _redirects(options):
                to = at(redirect, "to")
                redirects |= {source: str(to) if isinstance(to, str) else "" for source in texts(at(redirect, "from"))}
            redirects |= {f"/**.{ending}": "" for ending in texts(at(options, "fromExtensions"))}
            creator = at(options, "createRedirects")
            is_open = any(is_computed(at(redirect, "from")) for redirect in _redirects(options))
            if creator or is_open:
                redirects[ANY_PAGE] = ""
            if is_open or (creator and (not isinstance(creator, Function) or "htm" in creator.source)):
                redirects[ANY_HTML_FILE] = ""
        elif short in _ROUTES:
            routes += _ROUTES[short]
        elif not _WITHOUT_ROUTES.fullmatch(short):
            unknown.append(name)
            bases = (base.strip("/") for base in texts_under(options, ("route", "routeBasePath")))
            doubtful |= {f"/{base}/**": name for base in bases if base}
    return {
        "plugin-routes": routes,
        "unknown-plugins": list(dict.fromkeys(unknown)),
        "unknown-routes": doubtful,
        "plugin-files": {
            posixpath.normpath(path): name for name, options in plugins for path in _written(name, options)
        },
        "redirects": redirects,
    }


def _written(name: str, options: Any) -> list[str]:
    """Return the folders and files that a plugin writes pages to."""
    folders = texts_under(options, ("outputDir", "outDir", "out"))
    if short_name(name) == "typedoc":
        # Its `out` was once relative to the docs.
        return [*folders, *(f"docs/{folder}" for folder in folders or ["api"])]
    return folders + [f"{folder}/{file}" for folder in folders for file in texts(at(options, "documents"))]


def routes_of_hooks(markdown: Any) -> dict[str, str]:
    """Return the addresses that the site's own functions may make good."""
    parser, hook = at(markdown, "parseFrontMatter"), at(markdown, "hooks", "onBrokenMarkdownLinks")
    sets_slugs = isinstance(parser, Function) and re.search(r"\bslug\b|[fF]rontMatter\.id\b", parser.source)
    routes = {"/**": "markdown.parseFrontMatter"} if sets_slugs else {}
    return routes | ({"*.{md,mdx}": "markdown.hooks.onBrokenMarkdownLinks"} if isinstance(hook, Function) else {})


def _redirects(options: Any) -> list[Any]:
    redirects = at(options, "redirects")
    return redirects if isinstance(redirects, list) else [redirects] if redirects else []


def redirect_mentions(plugins: list[Instance]) -> Iterator[Mention]:
    for name, options in plugins:
        for redirect in _redirects(options) if short_name(name) == "client-redirects" else ():
            yield from mention("redirect", at(redirect, "to"))


def markup_of(contents: list[Any], markdown: Any) -> dict[str, Any]:
    """Return the `[markup]` settings that the content plugins' options imply. What one allows, all do."""
    names: list[str] = []
    keywords, is_any, is_open = list(ADMONITIONS), False, False
    for options in contents:
        # That a spread may hold a plugin is no sign that it does.
        given = options if isinstance(options, Record) else {}
        names += (name for key in _MARKDOWN_PLUGINS for name, _ in instances(given.get(key)))
        is_open = is_open or isinstance(given.get("remarkPlugins"), Imported)
        keywords += texts(own := at(given.get("admonitions"), "keywords"))
        is_any = is_any or is_computed(own)
    if isinstance(markdown, Record) and markdown.get("preprocessor"):
        names.append("markdown.preprocessor")
    unknown = [name for name in names if name != "remark-math" and not _HARMLESS_IN_MARKDOWN.fullmatch(name)]
    return {
        # A formula that is taken for MDX is a false error, so a plugin without a name may be remark-math.
        "math": is_open or any(name == COMPUTED_NAME or re.search("math|katex", name) for name in names),
        "admonitions": "any" if is_any else list(dict.fromkeys(keywords)),
        "unknown-plugins": list(dict.fromkeys(COMPUTED_NAME if name == "inline" else name for name in unknown)),
    }
