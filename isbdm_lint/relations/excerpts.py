"""The rows of a full example, and whether an excerpt is one of them."""

import re
from itertools import pairwise
from typing import NamedTuple

from isbdm_lint.finding import Span
from isbdm_lint.relations.elements import elements_in
from isbdm_lint.relations.links import page_meant
from isbdm_lint.site.counterparts import translations_of
from isbdm_lint.site.model import Site, derived, scope_of
from isbdm_lint.site.pages import Page, summary
from isbdm_lint.site.partials import partials_shown
from isbdm_lint.targets.resolution import resolve
from isbdm_lint.text import comparable

ELLIPSIS = re.compile(r" ?(?:\[(?:…|\.\.\.)\]|…|\.\.\.) ?")


class ExampleStatement(NamedTuple):
    """One row of a full example: an element, by its label and address, and its value."""

    label: str
    url: str
    value: str | None
    """None where code computes it."""
    path: str
    span: Span


@summary
def _own_statements(page: Page) -> list[tuple[str, str, str | None, Span]] | None:
    """Return the label, address, value and place of each row on a page, or None if they cannot all be read."""
    body = page.body
    if page.fault or body.open_anchors:
        return None
    rows = list(body.entries)
    for table in body.tables:
        rows += table.rows
    statements = []
    for row in rows:
        label = comparable(row.element.text) if row.element else ""
        value = comparable(row.value.text) if row.value and not row.is_cut else None
        span = row.value.slot.span if row.value else row.span
        statements.append((label, row.url, value, span))
    return statements


@derived
def statements_of(site: Site, example: Page) -> list[ExampleStatement]:
    """Return an example's rows, or none if they cannot all be read."""
    statements = []
    for part in (example, *partials_shown(site, example)):
        rows = _own_statements(part)
        if rows is None:
            return []
        for label, url, value, span in rows:
            statements.append(ExampleStatement(label, url, value=value, path=part.path, span=span))
    return statements


def is_about(site: Site, statement: ExampleStatement, title: str, citing: Page) -> bool:
    """Whether a row of an example is for the element that has this title on the page that cites the example.

    That page may be translated, and the example not. A row whose label and address disagree has a finding of
    its own, so either may stand for it.
    """
    if statement.label == title:
        return True
    if not statement.label and not statement.url:
        return True
    citing_doc = site.docs[citing.path]
    if not statement.url:
        return title in _titles_in_locale(site, statement, citing_doc.locale)
    target = resolve(site, citing_doc, site.docs[statement.path].source, "component", statement.url)
    meant = page_meant(site, citing_doc, target)
    return bool(meant and comparable(meant.page.title) == title)


def _titles_in_locale(site: Site, statement: ExampleStatement, locale: str) -> list[str]:
    """Return the title that a locale gives the element which a row names by its original title."""
    if locale == site.default_locale:
        return []
    version = scope_of(site.docs[statement.path])[1]
    originals = elements_in(site, (site.default_locale, version))
    named = [page for page in originals if comparable(page.title) == statement.label]
    translations = [translations_of(site, page).get(locale) for page in named]
    return [comparable(page.title) for page in translations if page]


def is_excerpt(excerpt: str, full: str | None) -> bool:
    """Whether a value is the full one, with an ellipsis for each stretch that it leaves out. None agrees with all."""
    if full is None or excerpt == full:
        return True
    full = without_quotes(full)
    pieces = ELLIPSIS.split(without_quotes(excerpt))
    if len(pieces) == 1:
        return pieces[0] == full
    first, *middle, last = pieces
    if not full.startswith(first):
        return False
    position = len(first)
    for piece in middle:
        found = full.find(piece, position)
        if found < 0:
            return False
        position = found + len(piece)
    return full.endswith(last, position)


def without_quotes(value: str) -> str:
    """Take off the quotation marks around a whole value. They are the table's, and no part of the text."""
    if len(value) > 1 and value[0] in '"“' and value[-1] in '"”':
        return value[1:-1].strip()
    return value


def value_likeness(excerpt: str, full: str) -> float:
    """Say how alike two values are, from 0 to 1, by the pairs of letters that they share."""
    ours = _letter_pairs(excerpt)
    theirs = _letter_pairs(full)
    return 2 * len(ours & theirs) / (len(ours) + len(theirs) or 1)


def _letter_pairs(value: str) -> set[tuple[str, str]]:
    return set(pairwise(without_quotes(value)))
