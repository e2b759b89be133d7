"""One page for the review group, which loads nothing. Its markup, style and script are in templates/."""

import os
import posixpath
import re
from base64 import b64encode
from collections import defaultdict
from hashlib import sha256
from typing import NamedTuple

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup

from isbdm_lint.changes.locales import translation_progress
from isbdm_lint.engine.result import Place, PlacedFinding, Result
from isbdm_lint.report.changes import SiteChange
from isbdm_lint.report.model import Report, printable, span_in_source
from isbdm_lint.report.tree import Tree
from isbdm_lint.rules.registry import all_rules
from isbdm_lint.site.model import Site, original_of
from isbdm_lint.site.pages import Page
from isbdm_lint.site.publishing import published_language
from isbdm_lint.text import counted, listed, tidy
from isbdm_lint.version import __version__

_LEAD = 70
_WIDTH = 240
_GROUPS_OF_CHANGES = {
    "text": "Stipulations and other text",
    "example": "Rows of examples",
    "name": "Titles and terms",
    "wording": "Definitions and notes",
    "value": "Domain, range, status, hierarchy",
    "whole": "New or removed pages and concepts",
}
_TAGS = {"`": Markup("<code>{}</code>"), '"': Markup('"<bdi>{}</bdi>"')}


class NumberedFinding(NamedTuple):
    """A finding with the number by which the page links to it."""

    number: int
    entry: PlacedFinding


class SourceLine(NamedTuple):
    """A line of a file, in three pieces around the place of a finding."""

    before: str
    marked: str
    after: str


class SiteView:
    """What the templates ask of one site."""

    def __init__(self, result: Result, report: Report, *, site_number: int, first_finding: int) -> None:
        site = result.site
        self.site = site
        self.name = os.path.basename(site.files.root) or "Site"
        self.findings = [NumberedFinding(number, entry) for number, entry in enumerate(result.entries, first_finding)]
        self.faults: dict[str, dict[str, list[NumberedFinding]]] = defaultdict(lambda: defaultdict(list))
        """The findings by path, then by rule."""
        for finding in self.findings:
            self.faults[finding.entry.place.site_path][finding.entry.rule].append(finding)
        self.tree = Tree(site, self.faults)
        self.anchors = {page: f"element-{site_number}-{index}" for index, page in enumerate(self.tree.elements)}
        self.changed: dict[str, int] = {}
        """For each changed page, its place in the list of changes."""
        for number, changed in enumerate(report.changes.pages if report.changes else ()):
            if changed.site is site:
                self.changed.setdefault(changed.site_path, number)
        self.translations = _translated_titles(site)
        self.progress = translation_progress(site)

    def language(self, page: Page) -> str:
        return published_language(page.element, self.site.docs[page.path].locale)

    def title_of(self, path: str) -> str:
        page = self.site.pages.get(path)
        return tidy(page.title) if page else ""

    def anchor_of(self, path: str) -> str:
        """Return the id of a page's element in the tree, or an empty text if it has none."""
        page = self.site.pages.get(path)
        return self.anchors.get(page, "") if page else ""


def _translated_titles(site: Site) -> dict[Page, list[Page]]:
    """Map each element to those of its translations that have a title of their own."""
    translations = defaultdict(list)
    for page in site.pages.values():
        original = original_of(site, site.docs[page.path])
        if page.kind == "element" and original and page.title != original.title:
            translations[original].append(page)
    return translations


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
    environment.filters |= {
        "counted": counted,
        "listed": listed,
        "as_html": _message_as_html,
        "source_line": _source_line,
        "change_group": _change_group,
        "folder": posixpath.dirname,
        "in_words": _rule_in_words,
    }
    views: list[SiteView] = []
    for number, result in enumerate(report.results):
        findings_so_far = sum(len(view.findings) for view in views)
        views.append(SiteView(result, report, site_number=number, first_finding=findings_so_far))

    def path_of(place: Place) -> str:
        return place.repository_path if len(views) > 1 else place.site_path

    def folder_of(place: Place) -> str:
        return path_of(place).rpartition("/")[0] or "."

    style = loader.get_source(environment, "style.css")[0]
    script = loader.get_source(environment, "script.js")[0]
    return environment.get_template("page.html").render(
        report=report,
        views=views,
        view_of={view.site: view for view in views},
        repairable=_by_rule(views, is_repairable=True),
        for_an_editor=_by_rule(views, is_repairable=False),
        folders=sorted({folder_of(entry.place) for entry in report.entries}),
        groups_of_changes=_GROUPS_OF_CHANGES,
        path_of=path_of,
        folder_of=folder_of,
        rules=all_rules(),
        version=__version__,
        style=Markup(style),
        script=Markup(script),
        policy=f"default-src 'none'; img-src data:; style-src '{_hash(style)}'; script-src '{_hash(script)}'",
    )


def _change_group(item: SiteChange) -> str:
    """Return the key in `_GROUPS_OF_CHANGES` by which a change is filtered."""
    change = item.change
    if change.text_kind == "example":
        return "example"
    return change.form if change.form in _GROUPS_OF_CHANGES else "value"


def _by_rule(views: list[SiteView], is_repairable: bool) -> list[list[tuple[SiteView, NumberedFinding]]]:
    """Group the findings: errors first, and the rare before the frequent, which would bury them."""
    groups = defaultdict(list)
    for view in views:
        for finding in view.findings:
            if (finding.entry.fix == "safe") == is_repairable:
                groups[finding.entry.severity, finding.entry.rule].append((view, finding))
    return [groups[key] for key in sorted(groups, key=lambda key: (key[0], len(groups[key]), key[1]))]


def _source_line(place: Place) -> SourceLine:
    source = place.source
    start, end = span_in_source(place)
    first = max(0, start - _LEAD)
    last = first + _WIDTH
    is_start_cut = first > 0 or place.source_column > 1
    before = f"…{source[first:start]}" if is_start_cut else source[:start].lstrip()
    after = source[end:last]
    if len(source) > last:
        after += "…"
    return SourceLine(before, source[start : min(end, last)], after)


def _message_as_html(text: str) -> Markup:
    """Set what a message has between backticks as code, and let what it quotes have its own direction."""
    pieces = re.split(r'(`[^`]+`|"[^"]+")', printable(text))
    for position in range(1, len(pieces), 2):
        enclosed = pieces[position]
        pieces[position] = _TAGS[enclosed[0]].format(enclosed[1:-1])
    return Markup().join(pieces)


def _rule_in_words(rule: str) -> str:
    """Turn a rule's name into a heading: `rdf-mismatch` into `RDF mismatch`."""
    words = (word.upper() if word in ("rdf", "mdx", "uri") else word for word in rule.split("-"))
    text = " ".join(words).replace("one sided", "one-sided")
    return text[0].upper() + text[1:]


def _hash(text: str) -> str:
    """Return the hash by which a content security policy allows an inline style or script."""
    return f"sha256-{b64encode(sha256(text.encode()).digest()).decode()}"
