"""Titles, and the labels that must copy them."""

from collections.abc import Iterator

from isbdm_lint.edits.escaping import rewrite
from isbdm_lint.finding import Fix
from isbdm_lint.nearest import Index
from isbdm_lint.reading.page import Slot, Written
from isbdm_lint.relations.links import ResolvedLink, links_of
from isbdm_lint.site.editions import Doc
from isbdm_lint.site.indexes import indexed
from isbdm_lint.site.model import Scope, Site, derived, docs_in, scope_of
from isbdm_lint.site.pages import Page
from isbdm_lint.text import comparable, folded, tidy


@derived
def title_of(site: Site, page: Page) -> str:
    return comparable(page.title)


@indexed(docs_in)
def by_title(site: Site, doc: Doc) -> Iterator[tuple[str, Doc]]:
    if title := title_of(site, doc.page):
        yield title, doc


def elements_titled(site: Site, page: Page, text: str) -> list[Page]:
    """Return the elements that have a text as their title, in the locale and version of the page that holds it."""
    docs = by_title(site, scope_of(site.docs[page.path])).get(comparable(text), ())
    return [doc.page for doc in docs if doc.page.kind == "element"]


@indexed(docs_in)
def by_words(site: Site, doc: Doc) -> Iterator[tuple[str, Doc]]:
    if title := title_of(site, doc.page):
        yield folded(title), doc


@derived
def title_index(site: Site, scope: Scope) -> Index:
    index = _kept_index(site, scope)
    index.change_to(by_words(site, scope))
    return index


@derived
def _kept_index(site: Site, scope: Scope) -> Index:
    """It reads nothing, and so outlives each change of a title."""
    return Index(())


def copy_title(site: Site, source: Page, slot: Slot, page: Page) -> Fix | None:
    """Return the fix that writes `source`'s title into a slot of `page`.

    There is none while two elements have that title: its copies would name the other one, and could not be
    told from that one's when the title is corrected.
    """
    holders = by_title(site, scope_of(site.docs[source.path])).get(title_of(site, source), ())
    is_shared = source.kind == "element" and sum(doc.page.kind == "element" for doc in holders) > 1
    return None if is_shared else rewrite(slot, tidy(source.title), page.text)


@derived
def is_labelled(site: Site, page: Page) -> bool:
    """Whether links to a page must carry its title."""
    return page.kind in site.settings.labelled_kinds and not page.fault and bool(title_of(site, page))


@derived
def labels_of(site: Site, page: Page) -> list[tuple[ResolvedLink, Written, str, Doc]]:
    """Return the labels on a page that are compared, each as it is written and as it reads."""
    found = []
    for resolved in links_of(site, page):
        label, target = resolved.link.label, resolved.target
        if not label or not target.doc or target.state != "found":
            continue
        is_mismatch = resolved.reference and resolved.reference.is_mismatch
        # A link with a fragment, even an empty one, leads to a place on the page and is named for that.
        if not is_mismatch and is_labelled(site, target.doc.page) and "#" not in resolved.link.url:
            found.append((resolved, label, comparable(label.text), target.doc))
    return found


def heading_forms(page: Page) -> Iterator[tuple[str, int]]:
    """Yield how the level-1 heading reads alone and with each line below it, and where that form ends."""
    heading = page.top_heading
    if heading and heading.title:
        text = heading.title.text
        yield comparable(text), heading.title.slot.end
        for line in heading.rest[:10]:
            text += f" {line.text}"
            yield comparable(text), line.slot.end
