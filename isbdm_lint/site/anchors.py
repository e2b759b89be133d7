"""The fragments that a page answers to."""

from isbdm_lint.reading.page import Page
from isbdm_lint.site.concepts import concepts_of
from isbdm_lint.site.model import Site, derived
from isbdm_lint.site.partials import included

THEME_ANCHORS = frozenset({"__blog-post-container", "__docusaurus", "__docusaurus_skipToContent_fallback"})


@derived
def anchors_of(site: Site, page: Page) -> dict[str, str] | None:
    """Map each anchor to the heading or concept that it marks. None if a file that has them is unreadable."""
    anchors: dict[str, str] = {}
    for part in (page, *included(site, page, True)):
        if part.fault:
            return None
        anchors |= dict.fromkeys(part.body.anchors, "")
        anchors |= {h.anchor: h.title.text for h in part.body.headings if h.level > 1 and h.title}
        if part.body.use_of("VocabularyTable"):
            anchors |= {concept.anchor: concept.name for concept in concepts_of(site, part) or concepts_of(site, page)}
    return anchors
