"""The fragments that a page answers to."""

from isbdm_lint.site.concepts import concepts_of
from isbdm_lint.site.model import Site, derived
from isbdm_lint.site.pages import Page, summary
from isbdm_lint.site.partials import included

THEME_ANCHORS = frozenset({"__blog-post-container", "__docusaurus", "__docusaurus_skipToContent_fallback"})


@summary
def _own_anchors(page: Page) -> tuple[dict[str, str], bool]:
    """Return a body's anchors, and whether it shows a vocabulary's table."""
    body = page.body
    headings = {h.anchor: h.title.text for h in body.headings if h.level > 1 and h.title}
    return dict.fromkeys(body.anchors, "") | headings, bool(body.use_of("VocabularyTable"))


@derived
def anchors_of(site: Site, page: Page) -> dict[str, str] | None:
    """Map each anchor to the heading or concept that it marks. None if a file that has them is unreadable."""
    anchors: dict[str, str] = {}
    for part in (page, *included(site, page, True)):
        if part.fault:
            return None
        own, has_table = _own_anchors(part)
        anchors |= own
        if has_table:
            anchors |= {concept.anchor: concept.name for concept in concepts_of(site, part) or concepts_of(site, page)}
    return anchors
