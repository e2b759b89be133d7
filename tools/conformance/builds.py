"""Whole sites: the routes, anchors and link verdicts of `docusaurus build`, and the linter's."""

import re
import shutil
from html.parser import HTMLParser
from pathlib import Path
from typing import Any
from urllib.parse import unquote, urljoin, urlsplit

from isbdm_lint.reading.page import Link
from isbdm_lint.site.partials import partials_shown
from isbdm_lint.targets.anchors import THEME_ANCHORS, anchors_of
from isbdm_lint.targets.resolution import resolve
from tools.bundles import write_files
from tools.conformance.installations import build as run_build
from tools.sites import load_site

# A link is recorded if its label is one of these.
_LABEL = re.compile(r"L\d+")
_RAW_LINK = re.compile(r"<a [^>]*>(L\d+)<")


class _Page(HTMLParser):
    def __init__(self, path: Path) -> None:
        super().__init__()
        self.url = ""
        self.anchors: set[str] = set()
        self.links: dict[str, str] = {}
        self.href = ""
        self.in_article = 0
        self.feed(path.read_text(encoding="utf-8"))

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        values = {name: value or "" for name, value in attrs}
        self.in_article += tag == "article"
        if values.get("rel") == "canonical":
            self.url = unquote(urlsplit(values["href"]).path)
        if self.in_article and (anchor := values.get("id") or (tag == "a" and values.get("name"))):
            self.anchors.add(anchor)
        if tag == "a":
            self.href = values.get("href", "")

    def handle_endtag(self, tag: str) -> None:
        self.in_article -= tag == "article"

    def handle_data(self, data: str) -> None:
        if _LABEL.fullmatch(data):
            self.links[data] = self.href


def build_site(installation: Path, files: dict[str, str]) -> dict[str, Any]:
    """Build a site, and return by route each page's anchors, and where its labelled links lead."""
    root = installation / "site"
    shutil.rmtree(root, ignore_errors=True)
    write_files(root, {**files, "package.json": "{}"})
    passes, output = run_build(installation, root)
    if not passes:
        raise SystemExit(output)
    build = root / "build"
    pages = (_Page(path) for path in sorted(build.rglob("*.html")) if path.name != "404.html")
    by_route = {page.url.removesuffix("/"): page for page in pages if page.url}
    base_url = re.findall(r"baseUrl: '([^']*)'", files["docusaurus.config.js"])[0]
    warned = {
        (source, link)
        for source, links in re.findall(r"Broken link on source page path = (.*):\n((?: +-> linking to .*\n)+)", output)
        for link in re.findall(r"linking to (.*?)(?: \(resolved as.*)?$", links, re.M)
    }

    def verdict(page: _Page, href: str) -> str:
        parts = urlsplit(urljoin(page.url, href))
        path = unquote(parts.path)
        fragment = unquote(parts.fragment.partition(":~:")[0])
        if (page.url, href) in warned:
            return "missing"
        if target := by_route.get(path.removesuffix("/")):
            return "no-anchor" if fragment and fragment not in target.anchors else target.url
        is_file = path.startswith(base_url) and (build / path.removeprefix(base_url)).is_file()
        return "fine" if is_file or parts.scheme else "missing"

    return {
        page.url: {"anchors": sorted(page.anchors), "links": {k: verdict(page, v) for k, v in page.links.items()}}
        for page in by_route.values()
    }


def read_site(root: Path) -> dict[str, Any]:
    """Return the linter's view in the form of `build_site`. A route with no Markdown file has None."""
    site = load_site(root)
    view: dict[str, Any] = {}
    for edition in site.editions.values():
        for route, doc in edition.routes.items():
            if not doc:
                view[route] = None
                continue
            links = {}
            for page in (doc.page, *partials_shown(site, doc.page)):
                for link in page.body.links:
                    label = _label_of(link, page.text)
                    if _LABEL.fullmatch(label):
                        target = resolve(site, doc, site.docs[page.path].source, link.kind, link.url)
                        found = target.doc.route if target.doc else "fine"
                        links[label] = target.state if target.is_broken else found
            anchors = anchors_of(site, doc.page)
            view[doc.route] = {"anchors": anchors if anchors is None else sorted(anchors), "links": links}
    return view


def _label_of(link: Link, source: str) -> str:
    if link.label:
        return link.label.text
    raw = _RAW_LINK.match(source, link.start)
    return raw[1] if raw else ""


def comparable_record(record: dict[str, Any], view: dict[str, Any]) -> dict[str, Any]:
    """Leave out of a record what comes from no Markdown file: generated pages' content, and the theme's anchors."""
    generated = {route for route, facts in view.items() if facts is None}
    result: dict[str, Any] = {}
    for route, facts in record.items():
        if route.removesuffix("/") in generated:
            result[route.removesuffix("/")] = None
        else:
            links = {k: "fine" if v.removesuffix("/") in generated else v for k, v in facts["links"].items()}
            result[route] = {
                "anchors": [name for name in facts["anchors"] if name not in THEME_ANCHORS],
                "links": links,
            }
    return result
