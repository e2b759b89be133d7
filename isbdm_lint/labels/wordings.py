"""How a page's heading, sidebar label and link labels read."""

from collections.abc import Iterator
from typing import Literal

from isbdm_lint.reading.records import RELATIONS, uri_entries
from isbdm_lint.site.model import Site, docs_in, scope_of
from isbdm_lint.site.pages import Page, summary
from isbdm_lint.text import comparable

OwnCopy = Literal["heading", "`sidebar_label`"]
"""Where a page repeats its own title, as messages name it."""
HEADING: OwnCopy = "heading"
SIDEBAR_LABEL: OwnCopy = "`sidebar_label`"

_MOST_LINES_OF_A_HEADING = 10


def heading_forms(page: Page) -> Iterator[tuple[str, int]]:
    """Yield how the level-1 heading reads alone and with each line below it, and where that form ends."""
    heading = page.top_heading
    if heading and heading.title:
        text = heading.title.text
        yield comparable(text), heading.title.slot.end
        for line in heading.rest[:_MOST_LINES_OF_A_HEADING]:
            text += f" {line.text}"
            yield comparable(text), line.slot.end


@summary
def heading_line(page: Page) -> str:
    """Return the source line of the level-1 heading, without the `#` before it or the line of `=` below it."""
    heading = page.top_heading
    if not heading:
        return ""
    source = page.text[heading.span[0] : heading.span[1]].strip()
    is_underlined = "\n" in source
    return comparable(source.split("\n")[-2] if is_underlined else source.removeprefix("#"))


@summary
def differing_own_copies(page: Page) -> dict[OwnCopy, list[str]]:
    """Return how the heading and the sidebar label read, where that is not as the title does."""
    copies = {
        SIDEBAR_LABEL: [comparable(page.element.sidebar_label.text)],
        HEADING: [text for text, _ in heading_forms(page)],
    }
    return {place: texts for place, texts in copies.items() if any(texts) and comparable(page.title) not in texts}


@summary
def label_texts(page: Page) -> list[str]:
    """Return every label on a page: of its links, its `Property` cells, and its sub-types and super-types."""
    texts = [link.label.text for link in page.body.links if link.label]
    texts += [cell.text for cell in page.body.property_cells]
    element = page.element
    for relation in RELATIONS:
        texts += [entry.label.text for entry in uri_entries(element.relatives(relation))]
    return sorted({comparable(text) for text in texts if text})


def pages_with_label(site: Site, text: str, beside: Page) -> list[Page]:
    """Return the pages that hold a label, among those written for the locale and version of `beside`."""
    scope = scope_of(site.docs[beside.path])
    return [doc.page for doc in docs_in(site, scope) if not doc.is_fallback and text in label_texts(doc.page)]
