"""The places where a page names another: links, entries, `Property` cells, URIs and imports."""

from collections.abc import Iterator
from typing import NamedTuple

from isbdm_lint.finding import Span
from isbdm_lint.labels.titles import elements_titled
from isbdm_lint.reading.page import Written
from isbdm_lint.relations.elements import element_named
from isbdm_lint.relations.links import ResolvedLink, links_of
from isbdm_lint.site.element_keys import uris_in
from isbdm_lint.site.model import Site, imported_path
from isbdm_lint.site.pages import Page
from isbdm_lint.text import unquote

URI_KEYS = ("inverseOf", "equivalentProperty", "subPropertyOf")


class PageReference(NamedTuple):
    span: Span
    target: Page
    anchor: str = ""
    label: Written | None = None


def mentions_in(site: Site, page: Page) -> Iterator[PageReference]:
    if page.fault:
        return
    for resolved in links_of(site, page):
        yield from _of_link(page, resolved)
    for name in URI_KEYS:
        for key, uri in uris_in(page.head, name):
            if element := element_named(site, page, uri):
                yield PageReference(page.head.slot(*key).span, element)
    for cell in page.body.property_cells:
        elements = elements_titled(site, page, cell.text)
        yield from (PageReference(cell.slot.span, element, label=cell) for element in elements)
    for imported in page.body.imports:
        if partial := site.pages.get(imported_path(page.path, imported.source) or ""):
            yield PageReference(imported.span, partial)


def _of_link(page: Page, resolved: ResolvedLink) -> Iterator[PageReference]:
    link, doc, reference = resolved.link, resolved.target.doc, resolved.reference
    spans = [slot.span for slot in (link.slot, link.label and link.label.slot) if slot]
    target = doc.page if doc else None
    if reference:
        target, uri = reference.by_url, page.head.span(*reference.key, "uri")
        if reference.by_uri is target:
            spans.append(uri)
        elif reference.by_uri:
            yield PageReference(uri, reference.by_uri)
    if target and spans:
        span = min(link.start, *(start for start, _ in spans)), max(end for _, end in spans)
        yield PageReference(span, target, unquote(resolved.target.fragment), link.label)


def mention_at(site: Site, page: Page, offset: int) -> PageReference | None:
    around = (mention for mention in mentions_in(site, page) if mention.span[0] <= offset <= mention.span[1])
    return min(around, key=lambda mention: mention.span[1] - mention.span[0], default=None)


def own_title_at(page: Page, offset: int) -> Span | None:
    """Return the page's title, level-1 heading or `sidebar_label`, if the offset is in one."""
    spans = [page.head.span(key) for key in ("title", "sidebar_label") if page.head.text(key)]
    if (heading := page.top_heading) and heading.title:
        spans.append(heading.title.slot.span)
    return next((span for span in spans if span[0] <= offset <= span[1]), None)
