"""Fixes for slips in the text. Each changes a few characters, and none is safe."""

from typing import NamedTuple

from msgspec.structs import replace

from isbdm_lint.edits.escaping import escaped
from isbdm_lint.finding import Edit, Finding, as_choices, unsafe_fix
from isbdm_lint.reading.page import Slot
from isbdm_lint.relations.linked_headings import linked_anchor_at
from isbdm_lint.site.concepts import is_numbered
from isbdm_lint.site.model import Site
from isbdm_lint.site.pages import Page


class Correction(NamedTuple):
    slot: Slot
    text: str
    meant: str


def with_fix(site: Site, page: Page, finding: Finding, title: str, corrections: list[Correction]) -> Finding:
    """Give a finding the fix that makes some corrections in one passage, if they can be written.

    It is only a quick fix in a release, whose wording stands, and where it would change a URI or a linked anchor.
    """
    edits = []
    for correction in corrections:
        edit = _edit_for(correction)
        if edit is None:
            return finding
        edits.append(edit)
    fix = unsafe_fix(title, edits)
    start = edits[0].start
    is_released = site.docs[page.path].source.collection.is_release
    if is_released or linked_anchor_at(site, page, start) or _is_in_a_uri(site, page, start):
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


def _is_in_a_uri(site: Site, page: Page, offset: int) -> bool:
    """Whether an offset lies in a term from which its concept's anchor and URI are made."""
    if page.kind != "vocabulary" or is_numbered(site, page):
        return False
    terms = (concept.term.slot for concept in page.vocabulary.written_concepts())
    return any(term.start <= offset <= term.end for term in terms)
