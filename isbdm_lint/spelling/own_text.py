"""Which text a page answers for. A slip is reported once, where it can be mended for good."""

from bisect import bisect_right

from isbdm_lint.finding import Span
from isbdm_lint.reading.markup_faults import CutRow, DroppedCells
from isbdm_lint.site.model import Site, derived
from isbdm_lint.site.pages import Page
from isbdm_lint.text import comparable

_MOST_HEADING_LINES = 10


@derived
def is_proofread(site: Site) -> bool:
    """Whether the site is a standard with elements. Other sites have no use for these rules."""
    return any(page.kind == "element" for page in site.pages.values())


def spans_of_other_rules(page: Page) -> list[Span]:
    """Return where a page copies its title, and its table rows that `misread-markup` reports as cut."""
    spans = []
    for fault in page.body.rendering.misread:
        if isinstance(fault, CutRow):
            spans.append(fault.span)
        elif isinstance(fault, DroppedCells):
            spans.append((fault.row_start, fault.span[1]))
    if heading := _heading_that_copies_title(page):
        spans.append(heading)
    return sorted(spans)


def _heading_that_copies_title(page: Page) -> Span | None:
    heading = page.top_heading
    title = comparable(page.head.text("title"))
    if not heading or not heading.title:
        return None
    text = heading.title.text
    for line in heading.rest[:_MOST_HEADING_LINES]:
        text += f" {line.text}"
        if comparable(text) == title:
            return heading.span[0], line.slot.end
    # On these kinds of page, `title-mismatch` reports a heading that differs.
    must_copy = bool(title) and page.kind in ("element", "vocabulary", "example")
    return heading.span if must_copy or comparable(heading.title.text) == title else None


def is_in_spans(position: int, spans: list[Span]) -> bool:
    """Whether a position lies in one of some spans, which are in order and do not overlap."""
    after = bisect_right(spans, position, key=lambda span: span[0])
    return after > 0 and position <= spans[after - 1][1]
