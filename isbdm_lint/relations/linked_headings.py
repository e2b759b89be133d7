"""The headings whose words cannot change without breaking a link."""

from bisect import bisect_right
from collections.abc import Iterator

from isbdm_lint.site.indexes import indexed
from isbdm_lint.site.model import Site, readable_pages
from isbdm_lint.site.pages import Page, summary
from isbdm_lint.text import unquote


def linked_anchor_at(site: Site, page: Page, offset: int) -> str:
    """Return the anchor of the heading at an offset, if it is made of its words and a link names it. Else nothing."""
    above = bisect_right(page.body.headings, offset, key=lambda heading: heading.span[0])
    if not above:
        return ""
    heading = page.body.headings[above - 1]
    start, end = heading.span
    if heading.level == 1 or offset > end:
        return ""
    has_own_id = f"#{heading.anchor}" in page.text[start + heading.level : end]
    return heading.anchor if not has_own_id and heading.anchor in _by_fragment(site) else ""


@indexed(readable_pages)
def _by_fragment(site: Site, page: Page) -> Iterator[tuple[str, Page]]:
    """Index a page under each fragment that its links name."""
    for fragment in _fragments_on(page):
        yield fragment, page


@summary
def _fragments_on(page: Page) -> list[str]:
    return sorted({unquote(link.url.partition("#")[2]) for link in page.body.links if "#" in link.url})
