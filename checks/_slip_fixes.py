"""Fixes for slips in the text. Each changes a few characters, and none is safe."""

from bisect import bisect_right
from collections.abc import Iterator
from typing import NamedTuple

from msgspec.structs import replace

from isbdm_lint.edits.escaping import escaped
from isbdm_lint.finding import Edit, Finding, as_choices, unsafe_fix
from isbdm_lint.reading.page import Slot
from isbdm_lint.site.indexes import indexed
from isbdm_lint.site.model import Site
from isbdm_lint.site.pages import Page, summary
from isbdm_lint.spelling.own_text import readable_pages
from isbdm_lint.text import unquote


class Correction(NamedTuple):
    slot: Slot
    text: str
    meant: str


def with_fix(site: Site, page: Page, finding: Finding, title: str, corrections: list[Correction]) -> Finding:
    """Give a finding the fix that makes some corrections in one passage, if they can be written.

    It is only a quick fix in a release, whose wording stands, and in a heading whose anchor a link needs.
    """
    edits = []
    for correction in corrections:
        edit = _edit_for(correction)
        if edit is None:
            return finding
        edits.append(edit)
    fix = unsafe_fix(title, edits)
    if site.docs[page.path].source.collection.is_release or _is_in_linked_heading(site, page, edits[0].start):
        return replace(finding, choices=as_choices(fix) + finding.choices)
    return replace(finding, fix=fix)


def _edit_for(correction: Correction) -> Edit | None:
    """Return the edit that makes a correction, or None if it cannot be written safely in that place."""
    slot, text, meant = correction
    start = slot.start
    if meant.startswith(text):
        start = slot.end
        meant = meant.removeprefix(text)
    is_unquoted_yaml = slot.style in ("yaml", "yaml-flow") and not slot.quote
    if slot.style == "fixed" or (is_unquoted_yaml and any(sign in meant for sign in "\"'#:&<>")):
        return None
    # A space at the end of a whole label must be escaped. Here, more text follows it.
    written = escaped(slot, meant.rstrip(" "))
    if meant.endswith(" "):
        written += " "
    return Edit(start, slot.end, written)


def _is_in_linked_heading(site: Site, page: Page, position: int) -> bool:
    above = bisect_right(page.body.headings, position, key=lambda heading: heading.span[0])
    if not above:
        return False
    heading = page.body.headings[above - 1]
    start, end = heading.span
    if heading.level == 1 or position > end:
        return False
    has_own_id = f"#{heading.anchor}" in page.text[start + heading.level : end]
    return not has_own_id and heading.anchor in _by_fragment(site)


@indexed(readable_pages)
def _by_fragment(site: Site, page: Page) -> Iterator[tuple[str, Page]]:
    """Index a page under each fragment that its links name."""
    for fragment in _fragments_on(page):
        yield fragment, page


@summary
def _fragments_on(page: Page) -> list[str]:
    return sorted({unquote(link.url.partition("#")[2]) for link in page.body.links if "#" in link.url})
