"""Which anchor a broken fragment was meant to name, and whether that is sure enough to rewrite it."""

import re
from collections import defaultdict

from isbdm_lint.advice.addresses import encoded
from isbdm_lint.advice.link_repair import Suggestion
from isbdm_lint.nearest import Index
from isbdm_lint.reading.slugs import slug
from isbdm_lint.relations.links import ResolvedLink
from isbdm_lint.site.model import Site, derived
from isbdm_lint.site.pages import Page
from isbdm_lint.targets.anchors import anchors_of
from isbdm_lint.text import folded, unquote


@derived
def _anchor_forms(site: Site, page: Page) -> tuple[dict[str, list[str]], Index]:
    """Index a page's anchors by their words, and by the words of what they mark."""
    anchors, index = anchors_of(site, page) or {}, defaultdict(list)
    for anchor, text in anchors.items():
        for form in {folded(anchor), folded(text), folded(slug(text))} - {""}:
            index[form].append(anchor)
    return dict(index), Index(index)


def suggest_anchor(site: Site, resolved: ResolvedLink, page: Page) -> list[Suggestion]:
    link, (by_form, index) = resolved.link, _anchor_forms(site, page)
    fragment, marker, directive = resolved.target.fragment.partition(":~:")
    words = folded(unquote(fragment))
    anchors = by_form.get(words, [])
    digits = re.findall(r"\d+", words)  # Another number is another concept or section, however near.
    if not anchors and len(words) >= 6:
        anchors = [a for form in index.within(words, 1) if re.findall(r"\d+", form) == digits for a in by_form[form]]
    named = by_form.get(folded(link.label.text), []) if link.label else []
    anchors = list(dict.fromkeys([anchor for anchor in anchors if anchor in named] or anchors + named))
    is_sure = len(anchors) == 1
    if not anchors and (near := index.closest(words)) and re.findall(r"\d+", near) == digits:
        anchors = by_form[near]
    start = link.url.partition("#")[0]
    return [Suggestion(f"{start}#{encoded(a)}{marker}{directive}", page, is_sure) for a in anchors[:3]]
