"""Copies of a page's title on other pages."""

import re
from collections.abc import Iterator

from isbdm_lint.finding import Finding, Related
from isbdm_lint.reading.page import Written
from isbdm_lint.rules.registry import page_rule
from isbdm_lint.site.labels import by_former_title, by_title, by_words, copy_title, differing_labels, title_index
from isbdm_lint.site.model import Scope, Site, derived, docs_in, scope_of
from isbdm_lint.site.pages import Page
from isbdm_lint.text import comparable, folded, quoted


@page_rule("error", "safe")
def stale_label(site: Site, page: Page) -> Iterator[Finding]:
    """A label that is an old or mistyped copy of its target's title.

    Labels are compared for links without a fragment to an element, a vocabulary or an example. A label is
    stale if it was the target's title: git says so, or the target's heading or `sidebar_label` still carries
    it, or most of three or more references do. It is also stale if it is a slip of the hand away from that
    title, and nearer to it than to any other. Any other difference is a `label-conflict`.

    Wrong:

        <InLink href="/docs/attributes/1262">has bindng</InLink>

    Right:

        <InLink href="/docs/attributes/1262">has binding</InLink>
    """
    for followed, label, target, verdict in differing_labels(site, page):
        if verdict.is_stale:
            yield Finding(
                label.slot.span,
                f"The label {quoted(label.text)} differs from the title of its target",
                f"Change it to {quoted(target.title)}: {verdict.reason}.",
                f"{label.text} -> {target.path}",
                copy_title(site, target, label.slot, page),
                Related(target.path, target.title_span, "the target's title"),
                followed.link.start,
            )


@page_rule("error")
def label_conflict(site: Site, page: Page) -> Iterator[Finding]:
    """A label that may mean another page than the one it leads to.

    Either the label or the address is wrong, and only an editor knows which. Rewriting the label could
    reverse what the standard says, so `--fix` never does.

    Wrong, where 1014 is "has super-unit":

        <InLink href="/docs/relationships/1014">has sub-unit</InLink>

    Right:

        <InLink href="/docs/relationships/1013">has sub-unit</InLink>
    """
    for followed, label, target, verdict in differing_labels(site, page):
        if verdict.is_stale:
            continue
        message = f"The label {quoted(label.text)} {verdict.reason}: the link leads to {quoted(target.title)}"
        help = f"If the link is right, change the label to {quoted(target.title)}. If the label is right, "
        related = Related(target.path, target.title_span, "the link leads here")
        if other := verdict.other:
            home = site.homes[other.path]
            help += f"link to {site.editions[home.locale].within(home.route)}."
            related = Related(other.path, other.title_span, "the label may mean this page")
        else:
            help += "correct the address, or that page's title."
        subject = f"{label.text} -> {target.path}"
        yield Finding(label.slot.span, message, help, subject, related=related, holder=followed.link.start)


@page_rule("error", "safe")
def unknown_element(site: Site, page: Page) -> Iterator[Finding]:
    """A row of a `Property` table that names no element.

    In a Markdown table whose first header is `Property`, each first cell is an element's title. `--fix`
    rewrites a cell only if it is the former title of exactly one element.

    Wrong:

        | Property | Value |
        |---|---|
        | has variant title | "Lost kingdoms" |

    Right:

        | Property | Value |
        |---|---|
        | has variant title of manifestation | "Lost kingdoms" |
    """
    scope = scope_of(site.homes[page.path])
    for cell in page.body.property_cells:
        if not any(doc.page.kind == "element" for doc in by_title(site, scope).get(comparable(cell.text), ())):
            yield from _unknown_cell(site, page, scope, cell)


def _unknown_cell(site: Site, page: Page, scope: Scope, cell: Written) -> Iterator[Finding]:
    text = comparable(cell.text)
    unreadable = _names_of_unreadable(site, scope)
    if not text or unreadable is None or text in unreadable:
        return
    message, help = (f"No element has the title {quoted(text)}", "Write the element's title as its own page has it.")
    formerly = [other for other in by_former_title(site, scope).get(text, ()) if other.kind == "element"]
    fix = related = None
    if len(formerly) == 1:
        element = formerly[0]
        help = f"Change it to {quoted(element.title)}, which is that element's title now."
        related = Related(element.path, element.title_span, "the element's title")
        # If another kind of page has that title today, the cell may mean that page.
        fix = None if text in by_title(site, scope) else copy_title(site, element, cell.slot, page)
    elif nearest := _nearest_element(site, scope, text):
        help = f"Did you mean {quoted(nearest.title)}?"
        related = Related(nearest.path, nearest.title_span, "the nearest title")
    yield Finding(cell.slot.span, message, help, text, fix, related)


def _nearest_element(site: Site, scope: Scope, text: str) -> Page | None:
    docs = by_words(site, scope).get(title_index(site, scope).closest(folded(text)) or "", [])
    return next((doc.page for doc in docs if doc.page.kind == "element"), None)


@derived
def _names_of_unreadable(site: Site, scope: Scope) -> set[str] | None:
    """Return what the elements that cannot be read may be called, or None if one may be called anything.

    The edit that spoilt a page may have been to its title, so its heading and its titles in git count too.
    """
    names: set[str] = set()
    for page in (doc.page for doc in docs_in(site, scope)):
        if page.fault and (page.kind == "element" or not page.text):
            former = site.history.titles(page) if site.history else []
            own = set(map(comparable, [page.title, *re.findall(r"^# (.*)", page.text, re.M), *former])) - {""}
            if not own:
                return None
            names |= own
    return names
