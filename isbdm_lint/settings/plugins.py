"""What the common plugins do to a site's routes and pages. Any other is named as unknown."""

import re
from collections.abc import Iterator
from typing import Any

from isbdm_lint.reading.dialect import ADMONITIONS
from isbdm_lint.reading.literals import Record
from isbdm_lint.reading.mentions import Mention, mention
from isbdm_lint.reading.modules import Function, Imported
from isbdm_lint.settings.values import at, is_computed, texts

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
    for entry in entries if isinstance(entries, list) else [entries]:
        plugin, *rest = entry if isinstance(entry, list) and entry else [entry]
        if isinstance(plugin, Function):
            # Only these two let a plugin add a route or a file.
            yield COMPUTED_NAME if re.search("contentLoaded|postBuild", plugin.source) else "inline", None
        elif isinstance(plugin, str | Imported):
            yield str(plugin.source if isinstance(plugin, Imported) else plugin), rest[0] if rest else None
        elif plugin:
            yield COMPUTED_NAME, None


def short_name(name: str) -> str:
    """Drop what Docusaurus lets a name leave out."""
    scope, _, last = name.removeprefix("@docusaurus/").removeprefix("@").rpartition("/")
    last = re.sub(r"^(?:docusaurus-)?(?:plugin-|theme-|preset-)?", "", last)
    return f"{scope}/{last}" if scope else last


def routes_of(plugins: list[Instance], theme: Any) -> dict[str, Any]:
    """Return the `[site]` settings for plugins other than those of content."""
    routes, unknown = [], []
    redirects: dict[str, str] = {}
    if at(theme, "algolia") and (search := at(theme, "algolia", "searchPagePath")) is not False:
        routes.append("/" + (search if isinstance(search, str) else "search").strip("/"))
    for name, options in plugins:
        if (short := short_name(name)) == "client-redirects":
            for redirect in _redirects(options):
                to = at(redirect, "to")
                redirects |= {source: str(to) if isinstance(to, str) else "" for source in texts(at(redirect, "from"))}
            redirects |= {f"/**.{ending}": "" for ending in texts(at(options, "fromExtensions"))}
            if at(options, "createRedirects") or any(is_computed(at(r, "from")) for r in _redirects(options)):
                redirects["/**"] = ""
        elif short in _ROUTES:
            routes += _ROUTES[short]
        elif not _WITHOUT_ROUTES.fullmatch(short):
            unknown.append(name)
    return {"plugin-routes": routes, "unknown-plugins": list(dict.fromkeys(unknown)), "redirects": redirects}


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
    keywords, is_any = list(ADMONITIONS), False
    for options in contents:
        # That a spread may hold a plugin is no sign that it does.
        given = options if isinstance(options, Record) else {}
        names += (name for key in _MARKDOWN_PLUGINS for name, _ in instances(given.get(key)))
        keywords += texts(own := at(given.get("admonitions"), "keywords"))
        is_any = is_any or is_computed(own)
    if isinstance(markdown, Record) and markdown.get("preprocessor"):
        names.append("markdown.preprocessor")
    unknown = [name for name in names if name != "remark-math" and not _HARMLESS_IN_MARKDOWN.fullmatch(name)]
    return {
        "math": "remark-math" in names,
        "admonitions": "any" if is_any else list(dict.fromkeys(keywords)),
        "unknown-plugins": list(dict.fromkeys(COMPUTED_NAME if name == "inline" else name for name in unknown)),
    }
