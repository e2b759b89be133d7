"""Going to a definition, and finding references."""

import re

from lsprotocol import types as lsp

from isbdm_lint.finding import Span
from isbdm_lint.server.references import page_reference_at, page_references_in
from isbdm_lint.server.view import View
from isbdm_lint.site.concepts import concepts_of
from isbdm_lint.site.model import Site
from isbdm_lint.site.pages import Page
from isbdm_lint.site.partials import partials_shown


def find_definition(view: View, page: Page, offset: int) -> lsp.Location | None:
    """Return the place that the link at an offset leads to."""
    reference = page_reference_at(view.site, page, offset)
    if not reference:
        return None
    return view.location(*_source_of(view.site, reference.target, reference.anchor))


def find_references(view: View, page: Page, offset: int, with_definition: bool) -> list[lsp.Location]:
    """Find what leads where the link under the cursor does, or else to this heading, or else to this page."""
    site = view.site
    target, anchor = _target_at(site, page, offset)
    places = [_source_of(site, target, anchor)] if with_definition else []
    for other in site.pages.values():
        for reference in page_references_in(site, other):
            if reference.target is target and (not anchor or reference.anchor == anchor):
                places.append((other.path, reference.span))
    return [view.location(path, span) for path, span in dict.fromkeys(places)]


def _target_at(site: Site, page: Page, offset: int) -> tuple[Page, str]:
    """Return the page and the anchor that are meant by the place at an offset."""
    if reference := page_reference_at(site, page, offset):
        return reference.target, reference.anchor
    for heading in page.body.headings:
        if heading.level > 1 and heading.span[0] <= offset <= heading.span[1]:
            return page, heading.anchor
    return page, ""


def _source_of(site: Site, page: Page, anchor: str) -> tuple[str, Span]:
    """Return the file and the place where a page's anchor is written, or else those of its title."""
    if anchor:
        for part in (page, *partials_shown(site, page)):
            if span := _anchor_span(site, part, anchor):
                return part.path, span
    return page.path, page.title_span


def _anchor_span(site: Site, page: Page, anchor: str) -> Span | None:
    for heading in page.body.headings:
        if heading.anchor == anchor:
            return heading.span
    for concept in concepts_of(site, page):
        if concept.anchor == anchor:
            return concept.fields_on(page).term.span
    attribute = re.search(rf"""\b(?:id|name)=["']({re.escape(anchor)})["']""", page.text)
    return attribute.span(1) if attribute else None
