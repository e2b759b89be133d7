"""The places where a page names another: links, entries, `Property` cells, URIs and imports."""

from collections.abc import Iterator
from typing import NamedTuple

from isbdm_lint.finding import Span
from isbdm_lint.labels.titles import elements_titled
from isbdm_lint.reading.page import Written
from isbdm_lint.reading.records import Element, Field, read_element, uri_entries
from isbdm_lint.relations.elements import element_named
from isbdm_lint.relations.links import ResolvedLink, links_of
from isbdm_lint.site.model import Site
from isbdm_lint.site.pages import Page
from isbdm_lint.site.partials import imported_path
from isbdm_lint.text import unquote


class PageReference(NamedTuple):
    span: Span
    target: Page
    anchor: str = ""
    label: Written | None = None


def uri_lists(element: Element) -> list[Field]:
    """Return the keys whose items name other elements by a URI alone."""
    return [element.inverse_of, element.equivalent_property, element.sub_property_of]


def page_references_in(site: Site, page: Page) -> Iterator[PageReference]:
    """Yield each place on a page that leads to a page of the site."""
    if page.fault:
        return
    for resolved in links_of(site, page):
        yield from _references_of_link(page, resolved)
    for field in uri_lists(read_element(page.head)):
        for entry in uri_entries(field):
            if element := element_named(site, page, entry.uri.text):
                yield PageReference(entry.item.slot.span, element)
    for cell in page.body.property_cells:
        for element in elements_titled(site, page, cell.text):
            yield PageReference(cell.slot.span, element, label=cell)
    for imported in page.body.imports:
        if partial := site.pages.get(imported_path(site.files, page.path, imported.source) or ""):
            yield PageReference(imported.span, partial)


def _references_of_link(page: Page, resolved: ResolvedLink) -> Iterator[PageReference]:
    """Yield a link's reference. An entry whose `uri` and `url` name two elements has two."""
    link = resolved.link
    spans = []
    if link.slot:
        spans.append(link.slot.span)
    if link.label:
        spans.append(link.label.slot.span)
    # An address may lead into another version, and yet a rename from its label must stay in this one.
    doc = resolved.meant or resolved.target.doc
    target = doc.page if doc else None
    if entry := resolved.reference:
        target = entry.by_url
        uri_span = entry.entry_on(page).uri.span
        if entry.by_uri is target:
            spans.append(uri_span)
        elif entry.by_uri:
            yield PageReference(uri_span, entry.by_uri)
    if target and spans:
        start = min(link.start, *(span[0] for span in spans))
        end = max(span[1] for span in spans)
        yield PageReference((start, end), target, anchor=unquote(resolved.target.fragment), label=link.label)


def page_reference_at(site: Site, page: Page, offset: int) -> PageReference | None:
    """Return the shortest reference that holds an offset."""
    around = [found for found in page_references_in(site, page) if found.span[0] <= offset <= found.span[1]]
    return min(around, key=lambda found: found.span[1] - found.span[0], default=None)


def own_title_at(page: Page, offset: int) -> Span | None:
    """Return the page's title, level-1 heading or `sidebar_label`, if the offset is in one."""
    element = read_element(page.head)
    spans = [field.span for field in (element.title, element.sidebar_label) if field.text]
    if page.top_heading and page.top_heading.title:
        spans.append(page.top_heading.title.slot.span)
    for start, end in spans:
        if start <= offset <= end:
            return start, end
    return None
