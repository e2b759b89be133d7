"""A new title for a page, with all its copies. The editor has said what is meant, so no evidence is needed."""

import unicodedata
from collections.abc import Iterator
from typing import NamedTuple

from msgspec.structs import replace

from isbdm_lint.advice.link_repair import pages_at_address
from isbdm_lint.engine.engine import Engine
from isbdm_lint.errors import UsageError
from isbdm_lint.labels.evidence import by_other_name, end_of_heading, has_former_title_in_sidebar, other_names
from isbdm_lint.labels.rewording import earlier_owner_of_title
from isbdm_lint.labels.titles import by_title, by_words, elements_titled, right_labels, title_of
from isbdm_lint.labels.verdicts import differing_labels
from isbdm_lint.labels.wordings import heading_forms
from isbdm_lint.reading.page import Slot, Written
from isbdm_lint.reading.records import Field
from isbdm_lint.relations.elements import references_of
from isbdm_lint.relations.linked_headings import linked_anchor_at
from isbdm_lint.relations.links import ResolvedLink, links_of
from isbdm_lint.repair.old_title import leave_old_title
from isbdm_lint.repair.plans import Plan
from isbdm_lint.site.counterparts import doc_meant, translations_of
from isbdm_lint.site.model import Site, original_of, scope_of
from isbdm_lint.site.pages import Page
from isbdm_lint.text import comparable, folded, quoted, tidy


class _Rename(NamedTuple):
    """What tells a copy of the title from other texts."""

    pages: list[Page]
    """The translations that still have the page's title, and last the page itself."""
    old_titles: set[str]
    """A translation's may be older than the page's."""
    reported_labels: set[tuple[str, int]]
    """Where a label has a finding. One that differs and has none is meant to differ: a comment says so."""


def plan_rename(engine: Engine, path: str, title: str) -> Plan:
    """Plan what `--rename` does. A rename that cannot be made raises UsageError."""
    site = engine.site
    title = tidy(title)
    pages = _pages_to_retitle(site, path, title)
    old_titles = {old for page in pages for old in right_labels(site, page)}
    rename = _Rename(pages, old_titles, _reported_labels(engine))
    plan = Plan(engine)
    for page in pages:
        _retitle(plan, page, title)
    is_in_release = site.docs[path].source.collection.is_release
    for page in site.pages.values():
        if page.fault or (site.docs[page.path].source.collection.is_release and not is_in_release):
            continue
        for copy in _copies(site, page, rename):
            would_break_a_link = linked_anchor_at(site, page, copy.slot.start)
            if comparable(copy.text) != comparable(title) and not would_break_a_link:
                plan.rewrite(page.path, copy.slot, title)
    # The old title is how a second run finds the copies, should this one be cut short.
    plan.prepare(last=[page.path for page in pages])
    if title_of(site, pages[-1]) != comparable(title):
        leave_old_title(plan, pages[-1], title)
    return plan


def _pages_to_retitle(site: Site, path: str, title: str) -> list[Page]:
    """Return the translations that still have a page's title, and last the page itself."""
    shown = site.files.shown
    page = site.pages.get(path)
    if not page:
        raise UsageError(f"{shown(path)} is no page of the site")
    if page.fault:
        raise UsageError(f"{shown(path)} cannot be read ({page.fault.message}). Mend that first.")
    if not comparable(title) or any(unicodedata.category(character) in ("Cc", "Cs") for character in title):
        raise UsageError("the new title is empty, or holds a character that cannot be shown")
    old_title = title_of(site, page)
    if not old_title:
        raise UsageError(f"{shown(path)} has no title to change. Give it a `title`.")
    translations = translations_of(site, page).values()
    untranslated = [other for other in translations if not other.fault and old_title in right_labels(site, other)]
    pages = [*untranslated, page]
    for scope in {scope_of(site.docs[own.path]) for own in pages}:
        for doc in by_words(site, scope).get(folded(title), ()):
            if doc.page not in (page, *translations) and _would_share_title(site, page, doc.page, title):
                raise UsageError(f"{quoted(title)} is the title of {shown(doc.page.path)}. Rename that page first.")
    return pages


def _would_share_title(site: Site, page: Page, other: Page, title: str) -> bool:
    if page.kind == other.kind == "element":
        # The labels of two elements may not differ by case alone.
        return title_of(site, other).casefold() == comparable(title).casefold()
    return title_of(site, other) == comparable(title)


def _reported_labels(engine: Engine) -> set[tuple[str, int]]:
    label_rules = ("stale-label", "label-conflict")
    findings = engine.findings(with_inputs=False)
    return {(finding.path, finding.span[0]) for finding in findings if finding.rule in label_rules}


def _retitle(plan: Plan, page: Page, title: str) -> None:
    """Plan the edit to the `title` key, or to the heading of a page that has none."""
    site = plan.engine.site
    own_title = page.element.title
    slot = own_title.slot if own_title.text else _heading_slot(site, page)
    if slot and tidy(page.title) == title:
        return
    if not slot or not plan.rewrite(page.path, slot, title):
        raise UsageError(f"{site.files.shown(page.path)}: its title is written so that only you can change it")


def _heading_slot(site: Site, page: Page) -> Slot | None:
    """Return the place of the level-1 heading, with the lines below it that belong to it. None if that is uncertain."""
    heading = page.top_heading
    if not heading or not heading.title:
        return None
    end = end_of_heading(site, page, title_of(site, page))
    return replace(heading.title.slot, end=end) if end else None


def _copies(site: Site, page: Page, rename: _Rename) -> Iterator[Written]:
    """Yield the texts on one page that surely stand for the title."""
    if page in rename.pages:
        yield from _own_copies(site, page)
    for resolved in links_of(site, page):
        label = resolved.link.label
        if label and comparable(label.text) in rename.old_titles and _page_linked(site, page, resolved) in rename.pages:
            yield label
    for _, label, target, verdict in differing_labels(site, page):
        if target not in rename.pages or verdict.other or (page.path, label.slot.start) not in rename.reported_labels:
            continue
        # Which of the page's wordings is the newest no longer matters.
        if verdict.is_stale or comparable(label.text) in other_names(site, target):
            yield label
    for reference in references_of(site, page):
        entry_label = reference.entry_on(page).label
        names_the_page = reference.by_uri in rename.pages or reference.by_url in rename.pages
        if names_the_page and comparable(entry_label.text) in rename.old_titles:
            yield Written(entry_label.text, entry_label.slot)
    yield from (cell for cell in page.body.property_cells if _cell_follows(site, page, cell, rename))


def _cell_follows(site: Site, page: Page, cell: Written, rename: _Rename) -> bool:
    """Whether a `Property` cell gets the new title. A translator's gets it only if the translation is renamed."""
    element = _element_meant(site, page, cell)
    if not element or element not in rename.pages:
        return False
    name = other_names(site, element).get(comparable(cell.text))
    is_translated = name is not None and name.is_translated
    return not is_translated or element is rename.pages[-1]


def _page_linked(site: Site, page: Page, resolved: ResolvedLink) -> Page | None:
    """Return the page that a link means or, if it is broken, the only one that its address can mean."""
    if resolved.meant:
        return resolved.meant.page
    if resolved.target.state != "missing":
        return None
    own_doc = site.docs[page.path]
    likely = pages_at_address(site, own_doc, resolved)
    if len(likely) != 1:
        return None
    reached = site.editions[own_doc.locale].docs.get(likely[0].path) or site.docs[likely[0].path]
    meant = doc_meant(site, own_doc, reached, reached.route)
    return meant.page if meant else None


def _element_meant(site: Site, page: Page, cell: Written) -> Page | None:
    """Return the one element that a `Property` cell names, by its title or by a former one."""
    text = comparable(cell.text)
    scope = scope_of(site.docs[page.path])
    if text not in by_title(site, scope):
        elements = [other for other, _ in by_other_name(site, scope).get(text, ()) if other.kind == "element"]
        return elements[0] if len(elements) == 1 else None
    elements = elements_titled(site, page, cell.text)
    if len(elements) != 1 or earlier_owner_of_title(site, page, cell, elements[0]):
        return None
    return elements[0]


def _own_copies(site: Site, page: Page) -> Iterator[Written]:
    """Yield the page's own labels and heading, where they read as its title or `title-mismatch` holds them to it."""
    titles = right_labels(site, page)
    element = page.element
    for field in (element.sidebar_label, Field(page.head, ("pagination_label",)), element.own_label):
        if comparable(field.text) in titles:
            yield Written(field.text, field.slot)
    label = element.sidebar_label
    is_held_to_title = page.kind == "element" or has_former_title_in_sidebar(site, page)
    if label.text and is_held_to_title and not _may_be_translated(site, page, label.text):
        yield Written(label.text, label.slot)
    slot = _heading_slot(site, page)
    if not slot:
        return
    readings = [text for text, _ in heading_forms(page)]
    as_title = [text for text in readings if text in titles]
    if as_title:
        yield Written(as_title[0], slot)
    elif page.kind in ("element", "vocabulary", "example") and not _may_be_translated(site, page, readings[0]):
        yield Written(readings[0], slot)


def _may_be_translated(site: Site, page: Page, text: str) -> bool:
    """Whether a text stands on a locale's page, and is nothing that the original is or was called."""
    original = original_of(site, site.docs[page.path])
    return original is not None and comparable(text) not in other_names(site, original)
