"""Titles, and the labels that must copy them."""

from collections.abc import Iterator

from msgspec import Struct

from isbdm_lint.edits.escaping import rewrite
from isbdm_lint.finding import Fix
from isbdm_lint.labels.evidence import outdated_title
from isbdm_lint.nearest import Index
from isbdm_lint.reading.page import Slot, Written
from isbdm_lint.relations.links import ResolvedLink, links_of
from isbdm_lint.site.editions import Doc
from isbdm_lint.site.indexes import indexed
from isbdm_lint.site.model import Scope, Site, derived, docs_in, original_of, scope_of
from isbdm_lint.site.pages import Page, comparable_title
from isbdm_lint.text import comparable, folded, tidy


@derived
def title_to_copy(site: Site, page: Page) -> str:
    """Return the title that a fix may write. For a copy with a title that was withdrawn, that is the original's."""
    original = original_of(site, site.docs[page.path])
    outdated = outdated_title(site, page)
    return tidy(original.title if original and outdated and outdated.is_surely_older else page.title)


@derived
def title_of(site: Site, page: Page) -> str:
    """Return a page's title in the form in which it is compared."""
    return comparable_title(page)


@derived
def right_labels(site: Site, page: Page) -> set[str]:
    """Return what a label for a page may read: its title and, if it is about to follow its original's, that too."""
    return {title_of(site, page), comparable(title_to_copy(site, page))} - {""}


@indexed(docs_in)
def by_title(site: Site, doc: Doc) -> Iterator[tuple[str, Doc]]:
    """Map each title to the pages of a scope that have it."""
    for title in sorted(right_labels(site, doc.page)):
        yield title, doc


def elements_titled(site: Site, page: Page, text: str) -> list[Page]:
    """Return the elements that have a text as their title, in the locale and version of the page that holds it."""
    docs = by_title(site, scope_of(site.docs[page.path])).get(comparable(text), ())
    return [doc.page for doc in docs if doc.page.kind == "element"]


@indexed(docs_in)
def by_words(site: Site, doc: Doc) -> Iterator[tuple[str, Doc]]:
    """Map each title, without its case, accents and punctuation, to the pages of a scope that have it."""
    if title := title_to_copy(site, doc.page):
        yield folded(comparable(title)), doc


@derived
def title_index(site: Site, scope: Scope) -> Index:
    """Return the keys of `by_words`, ready to be searched for near misses."""
    index = _kept_index(site, scope)
    index.change_to(by_words(site, scope))
    return index


@derived
def _kept_index(site: Site, scope: Scope) -> Index:
    """Return the scope's index of titles, empty at first. It reads no fact, so edits never discard it."""
    return Index(())


def copy_title(site: Site, source: Page, slot: Slot, page: Page) -> Fix | None:
    """Return the fix that writes `source`'s title into a slot of `page`.

    There is none while two elements have that title: its copies would name the other one, and could not be
    told from that one's when the title is corrected.
    """
    title = title_to_copy(site, source)
    if source.kind == "element" and len(elements_titled(site, source, title)) > 1:
        return None
    return rewrite(slot, title, page.text)


@derived
def is_labelled(site: Site, page: Page) -> bool:
    """Whether links to a page must carry its title."""
    return page.kind in site.settings.labelled_kinds and not page.fault and bool(title_of(site, page))


class ComparedLabel(Struct, frozen=True, gc=False):
    """A link's label that must be the title of the page which the link means."""

    resolved: ResolvedLink
    written: Written
    text: str
    """In the form in which it is compared."""
    target: Doc


@derived
def labels_of(site: Site, page: Page) -> list[ComparedLabel]:
    """Return the labels on a page that are compared with their targets' titles."""
    locale = site.docs[page.path].locale
    labels = []
    for resolved in links_of(site, page):
        label = resolved.link.label
        meant = resolved.meant
        if not label or not meant or meant.locale != locale or resolved.target.state != "found":
            continue
        if resolved.reference and resolved.reference.is_mismatch:
            continue
        # A link with a fragment, even an empty one, leads to a place on the page and is named for that.
        if is_labelled(site, meant.page) and "#" not in resolved.link.url:
            labels.append(ComparedLabel(resolved, label, comparable(label.text), meant))
    return labels
