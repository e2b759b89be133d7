"""A new title for a page, with all its copies. The editor has said what is meant, so no evidence is needed."""

import unicodedata
from collections.abc import Iterator
from typing import NamedTuple

from msgspec.structs import replace

from isbdm_lint.advice.link_repair import pages_at_address
from isbdm_lint.engine.engine import Engine
from isbdm_lint.errors import UsageError
from isbdm_lint.labels.evidence import by_other_name, end_of_heading, other_names
from isbdm_lint.labels.rewording import earlier_owner_of_title
from isbdm_lint.labels.titles import by_title, by_words, elements_titled, heading_forms, title_of
from isbdm_lint.labels.verdicts import differing_labels
from isbdm_lint.reading.page import Slot, Written
from isbdm_lint.reading.records import Field, read_element
from isbdm_lint.relations.elements import references_of
from isbdm_lint.relations.links import ResolvedLink, links_of
from isbdm_lint.repair.old_title import leave_old_title
from isbdm_lint.repair.plans import Plan
from isbdm_lint.site.model import Site, original_of, scope_of
from isbdm_lint.site.pages import Page
from isbdm_lint.text import comparable, folded, quoted, tidy


class _Rename(NamedTuple):
    """What tells a copy of the title from other texts."""

    pages: list[Page]
    """The translations that still have the page's title, and last the page itself."""
    old_title: str
    reported_labels: set[tuple[str, int]]
    """Where a label has a finding. One that differs and has none is meant to differ: a comment says so."""


def plan_rename(engine: Engine, path: str, title: str) -> Plan:
    """Plan what `--rename` does. A rename that cannot be made raises UsageError."""
    site = engine.site
    title = tidy(title)
    pages = _pages_to_retitle(site, path, title)
    rename = _Rename(pages, title_of(site, pages[-1]), _reported_labels(engine))
    plan = Plan(engine)
    for page in pages:
        _retitle(plan, page, rename.old_title, title)
    for page in site.pages.values():
        if page.fault:
            continue
        for copy in _copies(site, page, rename):
            if comparable(copy.text) != comparable(title):
                plan.rewrite(page.path, copy.slot, title)
    # The old title is how a second run finds the copies, should this one be cut short.
    plan.prepare(last=[page.path for page in pages])
    if rename.old_title != comparable(title):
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
    translations = [other for other in site.pages.values() if original_of(site, site.docs[other.path]) is page]
    untranslated = [other for other in translations if not other.fault and title_of(site, other) == old_title]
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


def _retitle(plan: Plan, page: Page, old_title: str, title: str) -> None:
    """Plan the edit to the `title` key, or to the heading of a page that has none."""
    site = plan.engine.site
    slot = page.head.slot("title") if page.head.text("title") else _heading_slot(site, page, old_title)
    if slot and tidy(page.title) == title:
        return
    if not slot or not plan.rewrite(page.path, slot, title):
        raise UsageError(f"{site.files.shown(page.path)}: its title is written so that only you can change it")


def _heading_slot(site: Site, page: Page, title: str) -> Slot | None:
    """Return the place of the level-1 heading, with the lines below it that belong to it. None if that is uncertain."""
    heading = page.top_heading
    if not heading or not heading.title:
        return None
    end = end_of_heading(site, page, title)
    return replace(heading.title.slot, end=end) if end else None


def _copies(site: Site, page: Page, rename: _Rename) -> Iterator[Written]:
    """Yield the texts on one page that surely stand for the title."""
    if page in rename.pages:
        yield from _own_copies(site, page, rename.old_title)
    for resolved in links_of(site, page):
        label = resolved.link.label
        if label and comparable(label.text) == rename.old_title and _page_linked(site, page, resolved) in rename.pages:
            yield label
    for _, label, target, verdict in differing_labels(site, page):
        if target not in rename.pages or verdict.other or (page.path, label.slot.start) not in rename.reported_labels:
            continue
        # Which of the page's wordings is the newest no longer matters.
        if verdict.is_stale or comparable(label.text) in other_names(site, target):
            yield label
    for reference in references_of(site, page):
        entry_label = Field(page.head, reference.key).inner("label")
        names_the_page = reference.by_uri in rename.pages or reference.by_url in rename.pages
        if names_the_page and comparable(entry_label.text) == rename.old_title:
            yield Written(entry_label.text, entry_label.slot)
    for cell in page.body.property_cells:
        if _element_meant(site, page, cell) in rename.pages:
            yield cell


def _page_linked(site: Site, page: Page, resolved: ResolvedLink) -> Page | None:
    """Return the page that a link leads to or, if it is broken, the only one that its address can mean."""
    if resolved.target.doc:
        return resolved.target.doc.page
    if resolved.target.state != "missing":
        return None
    meant = pages_at_address(site, site.docs[page.path], resolved)
    return meant[0] if len(meant) == 1 else None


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


def _own_copies(site: Site, page: Page, old_title: str) -> Iterator[Written]:
    """Yield the page's own labels and heading.

    Where `title-mismatch` holds a text to the title, it is a copy whatever it reads. A translator's is not.
    """
    must_agree = page.kind in ("element", "vocabulary", "example") and not original_of(site, site.docs[page.path])
    element = read_element(page.head)
    for field in (element.sidebar_label, Field(page.head, ("pagination_label",)), element.own_label):
        is_held_to_title = must_agree and page.kind == "element" and field is element.sidebar_label
        if comparable(field.text) == old_title or (field.text and is_held_to_title):
            yield Written(field.text, field.slot)
    readings = [text for text, _ in heading_forms(page)]
    slot = _heading_slot(site, page, old_title)
    if slot and old_title in readings:
        yield Written(old_title, slot)
    elif slot and must_agree:
        yield Written(readings[0], slot)
