"""Which anchor a broken fragment was meant to name, and whether that is sure enough to rewrite it."""

import re
from collections import defaultdict

from isbdm_lint.advice.addresses import Suggestion, encoded
from isbdm_lint.nearest import Index, is_slip
from isbdm_lint.reading.slugs import slug
from isbdm_lint.relations.links import ResolvedLink
from isbdm_lint.site.model import Site, derived
from isbdm_lint.site.pages import Page
from isbdm_lint.targets.anchors import anchors_of
from isbdm_lint.text import folded, unquote

_SHORTEST_WITH_A_SLIP = 6
_TEXT_DIRECTIVE = ":~:"


def suggest_anchor(site: Site, resolved: ResolvedLink, page: Page) -> list[Suggestion]:
    """Return the likely addresses for a link to an anchor that `page` lacks. At most one of them is sure."""
    link = resolved.link
    by_words, index = _anchors_by_words(site, page)
    fragment, marker, directive = resolved.target.fragment.partition(_TEXT_DIRECTIVE)
    words = folded(unquote(fragment))
    by_fragment = by_words.get(words, [])
    if not by_fragment and len(words) >= _SHORTEST_WITH_A_SLIP:
        by_fragment = [anchor for form in index.within(words, 1) if is_slip(words, form) for anchor in by_words[form]]
    by_label = by_words.get(folded(link.label.text), []) if link.label else []
    agreed = [anchor for anchor in by_fragment if anchor in by_label]
    anchors = list(dict.fromkeys(agreed or by_fragment + by_label))
    is_sure = len(anchors) == 1
    if not agreed and words not in by_words and words == folded(page.title):
        is_sure = False  # It names the level-1 heading, which has no anchor, and so means the top of the page.
    if not by_fragment and may_make_anchors(site, page):
        is_sure = False  # The link may be right as it is.
    if not anchors:
        nearest = index.closest(words)
        # Another number is another concept or section, however near.
        if nearest and re.findall(r"\d+", nearest) == re.findall(r"\d+", words):
            anchors = by_words[nearest]
    start = link.url.partition("#")[0]
    return [Suggestion(f"{start}#{encoded(anchor)}{marker}{directive}", page, is_sure) for anchor in anchors[:3]]


def may_make_anchors(site: Site, page: Page) -> bool:
    """Whether a page uses a component that the linter does not know."""
    return any(use.name not in site.settings.components for use in page.body.uses)


@derived
def _anchors_by_words(site: Site, page: Page) -> tuple[dict[str, list[str]], Index]:
    """Index a page's anchors by their words, and by the words of what they mark."""
    by_words = defaultdict(list)
    for anchor, text in (anchors_of(site, page) or {}).items():
        for words in {folded(anchor), folded(text), folded(slug(text))} - {""}:
            by_words[words].append(anchor)
    return dict(by_words), Index(by_words)
