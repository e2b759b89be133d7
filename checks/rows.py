"""The rows of examples: the element that each names, and its value."""

import re
from collections.abc import Iterator

from isbdm_lint.finding import Finding, Related
from isbdm_lint.labels.evidence import by_other_name
from isbdm_lint.labels.rewording import put_back
from isbdm_lint.labels.titles import by_title, by_words, copy_title, elements_titled, title_index
from isbdm_lint.reading.page import ExampleRow, LinkKind, Written
from isbdm_lint.relations.elements import elements_in
from isbdm_lint.relations.links import links_of
from isbdm_lint.rules.registry import page_rule
from isbdm_lint.site.concepts import concepts_of
from isbdm_lint.site.model import Scope, Site, derived, docs_in, scope_of
from isbdm_lint.site.pages import Page, summary
from isbdm_lint.site.past import concepts_in_git, deleted_pages, past_of
from isbdm_lint.targets.resolution import resolve
from isbdm_lint.text import comparable, folded, quoted

_QUOTES = "\"“”„«»‘’' "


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
    scope = scope_of(site.docs[page.path])
    # Where a bar has cut a row, `misread-markup` says so.
    cut = {row.element for table in page.body.tables for row in table.rows if row.is_cut}
    for cell in page.body.property_cells if elements_in(site, scope) else ():
        if cell not in cut and not elements_titled(site, page, cell.text):
            yield from _unknown_cell(site, page, scope, cell)


def _unknown_cell(site: Site, page: Page, scope: Scope, cell: Written) -> Iterator[Finding]:
    text = comparable(cell.text)
    unreadable = _names_of_unreadable(site, scope)
    if not text or unreadable is None or text in unreadable:
        return
    message, help = (f"No element has the title {quoted(text)}", "Write the element's title as its own page has it.")
    formerly = [pair for pair in by_other_name(site, scope).get(text, ()) if pair[0].kind == "element"]
    deleted = [path for path, old in deleted_pages(site).items() if old.is_element and old.title == text]
    fix = related = None
    if deleted:
        help = f"The element of that title, {deleted[0]}, was deleted. Name another, or remove the row."
    elif len(formerly) == 1:
        element, name = formerly[0]
        related = Related(element.path, element.title_span, "the element's title")
        if why_no_fix := name.why_no_fix or put_back(site, page, text, element):
            help = f"{why_no_fix} Otherwise change the cell to {quoted(element.title)}."
        else:
            help = f"Change it to {quoted(element.title)}: {name.reason.replace('the label', 'it')}."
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
            former = past.titles(of_any_id=not page.text) if (past := past_of(site, page)) else ()
            own = set(map(comparable, [page.title, *re.findall(r"^# (.*)", page.text, re.M), *former])) - {""}
            if not own:
                return None
            names |= own
    return names


@page_rule("warning")
def stale_value(site: Site, page: Page) -> Iterator[Finding]:
    """An example's value that was a concept of the element's vocabulary, and no longer is.

    An element's vocabularies are those that its page links to, and git says what they once held. Any other
    value is left alone, since the standard allows one in another language. There is no fix: a value may be
    transcribed, and only an editor knows which concept took the old one's place.

    Wrong, after the concept "tablature" was reworded:

        | has notation form | "tablature" |

    Right:

        | has notation form | "finger notation" |
    """
    for row in (*page.body.entries, *(row for table in page.body.tables for row in table.rows)):
        value = comparable(row.value.text).strip(_QUOTES) if row.value and not row.is_cut else ""
        element = _element_of(site, page, row) if value and value in _lost_values(site) else None
        vocabularies = _vocabularies_of(site, element) if element else []
        if not row.value or any(_may_hold(site, vocabulary, value) for vocabulary in vocabularies):
            continue
        if source := next((other for other in vocabularies if value in _former_concepts(site, other)), None):
            yield Finding(
                row.value.slot.span,
                f"{quoted(value)} is no longer a concept of {quoted(source.title)}",
                "Write the concept as the vocabulary now has it.",
                f"{value} -> {source.path}",
                related=Related(source.path, source.head.key_span("concepts"), "the vocabulary"),
                holder=row.span[0],
            )


@derived
def _lost_values(site: Site) -> set[str]:
    """Return the values that are worth a closer look. There are few, so most rows depend on nothing else."""
    vocabularies = {path: page for path, page in site.pages.items() if page.kind == "vocabulary"}
    folders = dict.fromkeys(site.docs[path].source.collection.folder for path in vocabularies)
    lost: set[str] = set()
    for path, values in (pair for folder in folders for pair in concepts_in_git(site, folder).items()):
        lost |= set(values) - (_values_of(site, vocabularies[path]) if path in vocabularies else set())
    return lost


def _element_of(site: Site, page: Page, row: ExampleRow) -> Page | None:
    if not row.url:
        return next(iter(elements_titled(site, page, row.element.text)), None) if row.element else None
    doc = next((own.target.doc for own in links_of(site, page) if own.link.url == row.url and own.target.doc), None)
    return doc.page if doc and doc.page.kind == "element" else None


@summary
def _addresses(page: Page) -> list[tuple[LinkKind, str]]:
    return list(dict.fromkeys((link.kind, link.url.partition("#")[0]) for link in page.body.links))


@derived
def _vocabularies_of(site: Site, element: Page) -> list[Page]:
    own_doc = site.docs[element.path]
    docs = (resolve(site, own_doc, own_doc.source, kind, url).doc for kind, url in _addresses(element) if url)
    return list(dict.fromkeys(doc.page for doc in docs if doc and doc.page.kind == "vocabulary"))


def _may_hold(site: Site, vocabulary: Page, value: str) -> bool:
    values = _values_of(site, vocabulary)
    return not values or value in values


@derived
def _values_of(site: Site, vocabulary: Page) -> set[str]:
    """Empty for a vocabulary that cannot be read."""
    concepts = [] if vocabulary.fault else concepts_of(site, vocabulary)
    return {comparable(text) for concept in concepts for text in concept.value.values()}


@derived
def _former_concepts(site: Site, vocabulary: Page) -> set[str]:
    past = past_of(site, vocabulary)
    steps = past.steps if past else []
    return {
        value for step in steps if step.before for value in step.before.concepts if value not in step.after.concepts
    }
