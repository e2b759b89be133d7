"""The fragments that a page answers to."""

import string

from isbdm_lint.reading.page import as_text
from isbdm_lint.reading.records import read_vocabulary
from isbdm_lint.site.concepts import has_known_anchors, has_known_concepts, rows_of_table, table_option
from isbdm_lint.site.model import Site, derived
from isbdm_lint.site.pages import Page, summary
from isbdm_lint.site.partials import partials_shown
from isbdm_lint.targets.unknowns import Uncertainty
from isbdm_lint.text import listed

THEME_ANCHORS = frozenset({"__blog-post-container", "__docusaurus", "__docusaurus_skipToContent_fallback"})


class _Anchors(dict[str, str]):
    open_prefixes: tuple[str, ...] = ()
    """Code decides which anchors begin with one of these, so none can be called missing."""

    def __contains__(self, anchor: object) -> bool:
        return super().__contains__(anchor) or str(anchor).startswith(self.open_prefixes)

    def __missing__(self, anchor: str) -> str:
        return ""


@summary
def _own_anchors(page: Page) -> tuple[dict[str, str], tuple[str, ...], bool]:
    """Return a body's anchors, its open prefixes, and whether it shows a vocabulary's table."""
    body = page.body
    anchors = dict.fromkeys(body.anchors, "")
    for heading in body.headings:
        if heading.level > 1 and heading.title:
            anchors[heading.anchor] = heading.title.text
    return anchors, body.open_anchors, bool(body.use_of("VocabularyTable"))


@derived
def anchors_of(site: Site, page: Page) -> dict[str, str] | None:
    """Map each anchor to the heading or concept that it marks. None if a file that has them is unreadable."""
    anchors = _Anchors()
    for part in (page, *partials_shown(site, page)):
        if part.fault:
            return None
        own, prefixes, has_table = _own_anchors(part)
        anchors |= own
        anchors.open_prefixes += prefixes
        if has_table:
            if not (has_known_concepts(site, part) and has_known_anchors(site, page)):
                return None
            concepts = rows_of_table(site, part) or rows_of_table(site, page)
            anchors |= {concept.anchor: concept.name for concept in concepts}
            vocabulary_id = read_vocabulary(page.head).id
            name = as_text(table_option(part, vocabulary_id.own_name)) or vocabulary_id.text
            if name:
                anchors.setdefault(f"vocabulary-{name}", "")
    return anchors


def uncertainty_about_anchor(site: Site, page: Page, anchor: str) -> Uncertainty | None:
    """Return why a page may have an anchor after all, if a plugin may reword its headings before they get ids."""
    markup = site.settings.markup
    plugins = [plugin for plugin in markup.heading_plugins if plugin in markup.unknown_plugins]
    anchors = anchors_of(site, page) if plugins else None
    if not anchors or not any(anchors.values()):
        return None
    stem = anchor.rstrip(string.digits)
    numbered = [other for other in anchors if other != stem and other.rstrip(string.digits) == stem]
    if stem != anchor and len(numbered) > 1:
        return None  # It is one of a series, as those of concepts and of an example's rows are.
    reason = f"{listed(plugins, 'or', 4)} runs before headings get their ids, and may change them"
    help = "If it leaves headings alone, set `heading-plugins = []` under [markup] in isbdm-lint.toml."
    return Uncertainty("heading ids", reason=reason, help=help)
