"""One page for the review group, which loads nothing. Its markup, style and script are in templates/."""

import os
import re
from base64 import b64encode
from collections import defaultdict
from hashlib import sha256
from typing import NamedTuple

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup

from isbdm_lint.engine.result import Place, PlacedFinding, Result
from isbdm_lint.report.model import Report, printable
from isbdm_lint.report.tree import Tree
from isbdm_lint.rules.registry import all_rules
from isbdm_lint.site.element_keys import is_deprecated, language_of
from isbdm_lint.site.model import original_of
from isbdm_lint.site.pages import Page
from isbdm_lint.text import counted, tidy
from isbdm_lint.version import __version__

_LEAD, _WIDTH = 70, 240
_TAGS = {"`": Markup("<code>{}</code>"), '"': Markup('"<bdi>{}</bdi>"')}


class Numbered(NamedTuple):
    number: int
    entry: PlacedFinding


class Excerpt(NamedTuple):
    before: str
    marked: str
    after: str


class SiteView:
    """What the templates ask of one site."""

    def __init__(self, result: Result, report: Report, first_number: int, number: int) -> None:
        site = self.site = result.site
        self.name = os.path.basename(site.files.root) or "Site"
        self.findings = [Numbered(*pair) for pair in enumerate(result.entries, first_number)]
        self.faults: dict[str, dict[str, list[Numbered]]] = defaultdict(lambda: defaultdict(list))
        """By path, then by rule."""
        for finding in self.findings:
            self.faults[finding.entry.place.site_path][finding.entry.rule].append(finding)
        self.tree = Tree(site, self.faults)
        self.anchors = {page: f"element-{number}-{index}" for index, page in enumerate(self.tree.elements)}
        self.changed = {
            item.change.path for item in (report.changes.items if report.changes else ()) if item.site is site
        }
        self.translations: dict[Page | None, list[Page]] = defaultdict(list)
        for page in site.pages.values():
            if page.kind == "element" and (original := original_of(site, site.docs[page.path])):
                self.translations[original] += [page] * (page.title != original.title)

    def language(self, page: Page) -> str:
        return language_of(page.head, self.site.docs[page.path].locale)

    def title_of(self, path: str) -> str:
        page = self.site.pages.get(path)
        return tidy(page.title) if page else ""

    def anchor_of(self, path: str) -> str:
        return self.anchors.get(self.site.pages[path], "") if path in self.site.pages else ""


def render(report: Report, colour: bool) -> str:
    loader = PackageLoader("isbdm_lint.report")
    environment = Environment(
        loader=loader,
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        finalize=lambda value: printable(value) if type(value) is str else value,
    )
    environment.filters |= {"counted": counted, "coded": _coded, "excerpt": _excerpt, "in_words": _in_words}
    environment.tests["deprecated"] = lambda page: is_deprecated(page.head)
    views: list[SiteView] = []
    for number, result in enumerate(report.results):
        views.append(SiteView(result, report, sum(len(view.findings) for view in views), number))

    def path_of(place: Place) -> str:
        return place.repository_path if views[1:] else place.site_path

    def folder_of(place: Place) -> str:
        return path_of(place).rpartition("/")[0] or "."

    style, script = (loader.get_source(environment, name)[0] for name in ("style.css", "script.js"))
    return environment.get_template("page.html").render(
        report=report,
        views=views,
        view_of={view.site: view for view in views},
        repairable=_by_rule(views, True),
        for_an_editor=_by_rule(views, False),
        folders=sorted({folder_of(entry.place) for entry in report.entries}),
        path_of=path_of,
        folder_of=folder_of,
        rules=all_rules(),
        version=__version__,
        style=Markup(style),
        script=Markup(script),
        policy=f"default-src 'none'; img-src data:; style-src '{_hash(style)}'; script-src '{_hash(script)}'",
    )


def _by_rule(views: list[SiteView], is_repairable: bool) -> list[list[tuple[SiteView, Numbered]]]:
    """Group the findings: errors first, and the rare before the frequent, which would bury them."""
    groups = defaultdict(list)
    for view in views:
        for finding in view.findings:
            if (finding.entry.fix == "safe") == is_repairable:
                groups[finding.entry.severity, finding.entry.rule].append((view, finding))
    return [groups[key] for key in sorted(groups, key=lambda key: (key[0], len(groups[key]), key[1]))]


def _excerpt(place: Place) -> Excerpt:
    source, start = place.source, place.column - place.source_column
    end = place.end_column - place.source_column if place.end_line == place.line else len(source)
    first = max(0, start - _LEAD)
    last = first + _WIDTH
    before = "…" + source[first:start] if first or place.source_column > 1 else source[:start].lstrip()
    return Excerpt(before, source[start : min(end, last)], source[end:last] + "…" * (len(source) > last))


def _coded(text: str) -> Markup:
    """Set what a message has between backticks as code, and let what it quotes have its own direction."""
    pieces = enumerate(re.split(r'(`[^`]+`|"[^"]+")', printable(text)))
    return Markup().join(_TAGS[piece[0]].format(piece[1:-1]) if place % 2 else piece for place, piece in pieces)


def _in_words(rule: str) -> str:
    words = (word.upper() if word in ("rdf", "mdx", "uri") else word for word in rule.split("-"))
    text = " ".join(words).replace("one sided", "one-sided")
    return text[0].upper() + text[1:]


def _hash(text: str) -> str:
    return f"sha256-{b64encode(sha256(text.encode()).digest()).decode()}"
