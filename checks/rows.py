"""The rows of examples: the element that each names, and its value."""

import re
from collections.abc import Iterator

from msgspec.structs import replace

from isbdm_lint.edits.escaping import unsafe_rewrite
from isbdm_lint.finding import Finding, Fix, LinkSubject, Related, as_choices
from isbdm_lint.labels.evidence import OtherName, by_other_name, is_untranslated
from isbdm_lint.labels.reworded_concepts import lost_terms
from isbdm_lint.labels.rewording import why_former_title_may_be_meant
from isbdm_lint.labels.titles import (
    by_title,
    by_words,
    copy_title,
    elements_titled,
    title_index,
    title_of,
    title_to_copy,
)
from isbdm_lint.labels.wordings import label_texts
from isbdm_lint.nearest import is_slip
from isbdm_lint.reading.page import ExampleRow, LinkKind, Written
from isbdm_lint.relations.elements import elements_in
from isbdm_lint.relations.links import links_of, page_meant
from isbdm_lint.rules.registry import page_rule
from isbdm_lint.site.concepts import concepts_of
from isbdm_lint.site.counterparts import translations_of
from isbdm_lint.site.model import Scope, Site, cached_derived, derived, docs_in, original_of, scope_of
from isbdm_lint.site.pages import Page, summary
from isbdm_lint.site.past import concepts_in_git, deleted_pages, past_of
from isbdm_lint.targets.resolution import resolve
from isbdm_lint.text import comparable, folded, quoted

_QUOTES = "\"“”„«»‘’' "


@page_rule("error", "safe")
def unknown_element(site: Site, page: Page) -> Iterator[Finding]:
    """A row of a `Property` table that names no element.

    Each first cell must be an element's title. `--fix` rewrites the former title of exactly one element, and the
    unsafe repair corrects a typing mistake.

    Wrong:

        | Property | Value |
        |---|---|
        | has variant title | "Lost kingdoms" |

    Right:

        | Property | Value |
        |---|---|
        | has variant title of manifestation | "Lost kingdoms" |
    """
    cells = page.body.property_cells
    if not cells or not elements_in(site, scope_of(site.docs[page.path])):
        return
    # Where a bar has cut a row, `misread-markup` says so.
    cut = {row.element for table in page.body.tables for row in table.rows if row.is_cut}
    for cell in cells:
        if cell not in cut and not elements_titled(site, page, cell.text) and _is_surely_unknown(site, page, cell):
            yield _unknown_cell(site, page, cell)


def _is_surely_unknown(site: Site, page: Page, cell: Written) -> bool:
    """Whether a cell has a text that not even an element which cannot be read may have as its title."""
    text = comparable(cell.text)
    unreadable = _names_of_unreadable(site, scope_of(site.docs[page.path]))
    return bool(text) and unreadable is not None and text not in unreadable


def _unknown_cell(site: Site, page: Page, cell: Written) -> Finding:
    text = comparable(cell.text)
    scope = scope_of(site.docs[page.path])
    finding = Finding(
        cell.slot.span,
        f"No element has the title {quoted(text)}",
        help="Write the element's title as its own page has it.",
        subject=text,
    )
    once_called_so = [pair for pair in by_other_name(site, scope).get(text, ()) if pair[0].kind == "element"]
    if deleted := _deleted_element(site, page, text):
        help = f"The element of that title, {deleted}, was deleted. Name another, or remove the row."
        return replace(finding, help=help)
    if len(once_called_so) == 1:
        element, name = once_called_so[0]
        help, fix = _advice_on_other_name(site, page, cell, element, name)
        related = Related(element.path, element.title_span, "the element's title")
        choices = () if fix or name.is_translated else as_choices(_retitling_cell(site, page, cell, element))
        return replace(finding, help=help, fix=fix, related=related, choices=choices)
    if help := _advice_to_translator(site, page, cell):
        return replace(finding, help=help)
    if nearest := _nearest_element(site, scope, text):
        related = Related(nearest.path, nearest.title_span, "the nearest title")
        finding = replace(finding, help=f"Did you mean {quoted(title_to_copy(site, nearest))}?", related=related)
        fix = _retitling_cell(site, page, cell, nearest)
        if not once_called_so and _is_slip_for_one_title(site, scope, text, nearest):
            return replace(finding, fix=fix)
        return replace(finding, choices=as_choices(fix))
    return finding


def _retitling_cell(site: Site, page: Page, cell: Written, element: Page) -> Fix | None:
    """Return the unsafe fix that makes a cell name an element."""
    fix = copy_title(site, element, cell.slot, page)
    return fix and replace(fix, safe=False, title=f"Change the cell to {quoted(title_to_copy(site, element))}")


def _is_slip_for_one_title(site: Site, scope: Scope, text: str, element: Page) -> bool:
    """Whether a text is a slip for an element's title, and for no other element's."""
    words = folded(text)
    near = [other for other in title_index(site, scope).within(words, 2) if is_slip(words, other)]
    return [doc.page for other in near for doc in by_words(site, scope)[other] if doc.page.kind == "element"] == [
        element
    ]


def _deleted_element(site: Site, page: Page, title: str) -> str:
    """Return the path of a deleted element that had a title, in a page's own version. Empty if there is none."""
    version = site.docs[page.path].source.collection.version
    folders = tuple(f"{collection.folder}/" for collection in site.collections if collection.version == version)
    for path, old in deleted_pages(site).items():
        if old.is_element and old.title == title and path.startswith(folders):
            return path
    return ""


def _advice_on_other_name(
    site: Site, page: Page, cell: Written, element: Page, name: OtherName
) -> tuple[str, Fix | None]:
    """Return the help and the fix for a cell that reads as one element is, or was, otherwise called."""
    if name.is_translated:
        return name.why_no_fix, None
    text = comparable(cell.text)
    title = quoted(title_to_copy(site, element))
    why_no_fix = name.why_no_fix or why_former_title_may_be_meant(site, page, text, element)
    if why_no_fix or not name.ground:
        return f"{why_no_fix} Otherwise change the cell to {title}.", None
    help = f"Change it to {title}: {name.ground.reason('it')}."
    may_mean_another_page = text in by_title(site, scope_of(site.docs[page.path]))
    return help, None if may_mean_another_page else copy_title(site, element, cell.slot, page)


def _advice_to_translator(site: Site, page: Page, cell: Written) -> str:
    """Return the help for a cell that may be translated while its element's title is not. Empty for any other."""
    own_doc = site.docs[page.path]
    original = original_of(site, own_doc)
    text = comparable(cell.text)
    if not original or text in label_texts(original):
        return ""
    nearest = _nearest_element(site, scope_of(own_doc), text)
    if nearest and is_slip(text, title_of(site, nearest)):
        return ""
    element = _element_in_original(site, page, cell, original) or nearest
    if not element:
        return "Write the element's title as its own page has it. If that is not translated yet, translate it too."
    source = site.docs[element.path].source
    if is_untranslated(site, element):
        return f"If it translates {quoted(element.title)}, translate the `title` in {element.path} too."
    if source.locale != own_doc.locale:
        return f"If it translates {quoted(element.title)}, translate {element.path} too, with this as its `title`."
    return ""


def _element_in_original(site: Site, page: Page, cell: Written, original: Page) -> Page | None:
    """Return the element that the same row names in the original, as the translation's locale shows it."""
    cells = page.body.property_cells
    if len(cells) != len(original.body.property_cells):
        return None
    elements = elements_titled(site, original, original.body.property_cells[cells.index(cell)].text)
    if not elements:
        return None
    return translations_of(site, elements[0]).get(site.docs[page.path].locale, elements[0])


def _nearest_element(site: Site, scope: Scope, text: str) -> Page | None:
    words = title_index(site, scope).closest(folded(text))
    docs = by_words(site, scope).get(words or "", [])
    return next((doc.page for doc in docs if doc.page.kind == "element"), None)


@derived
def _names_of_unreadable(site: Site, scope: Scope) -> set[str] | None:
    """Return what the elements that cannot be read may be called, or None if one may be called anything.

    The edit that spoilt a page may have been to its title, so its heading and its titles in git count too.
    """
    names: set[str] = set()
    for doc in docs_in(site, scope):
        page = doc.page
        if not page.fault or (page.text and page.kind != "element"):
            continue
        texts = [page.title, *re.findall(r"^# (.*)", page.text, re.M)]
        if past := past_of(site, page):
            texts += past.titles(of_any_id=not page.text)
        own_names = set(map(comparable, texts)) - {""}
        if not own_names:
            return None
        names |= own_names
    return names


@page_rule("warning", "unsafe")
def stale_value(site: Site, page: Page) -> Iterator[Finding]:
    """An example's value that was a concept of the element's vocabulary, and no longer is.

    Other values pass, since the standard allows one in another language. The repair writes the new term if git
    shows one. Check that the value was not transcribed.

    Wrong, after the concept "tablature" was reworded:

        | has notation form | "tablature" |

    Right:

        | has notation form | "finger notation" |
    """
    rows = [*page.body.entries, *(row for table in page.body.tables for row in table.rows)]
    for row in rows:
        if not row.value or row.is_cut:
            continue
        value = comparable(row.value.text).strip(_QUOTES)
        if value in _lost_values(site) and (vocabulary := _vocabulary_that_lost(site, page, row, value)):
            finding = Finding(
                row.value.slot.span,
                f"{quoted(value)} is no longer a concept of {quoted(vocabulary.title)}",
                help="Write the concept as the vocabulary now has it.",
                subject=str(LinkSubject(value, vocabulary.path)),
                related=Related(vocabulary.path, vocabulary.vocabulary.concepts.key_span, "the vocabulary"),
                holder=row.span[0],
            )
            yield _with_new_term(site, page, finding, row.value, vocabulary)


def _with_new_term(site: Site, page: Page, finding: Finding, value: Written, vocabulary: Page) -> Finding:
    """Advise the term that has taken the place of a row's value, if git shows one."""
    old = comparable(value.text).strip(_QUOTES)
    new = lost_terms(site, vocabulary)[old]
    if not new or new.text not in _values_of(site, vocabulary):
        return finding
    with_its_quotes = comparable(value.text).replace(old, new.text, 1)
    fix = unsafe_rewrite(f"Change the value to {quoted(new.text)}", value.slot, with_its_quotes, page.text)
    if new.is_sure:
        return replace(
            finding, help=f"Change it to {quoted(new.text)}: git shows that the concept was reworded.", fix=fix
        )
    help = f"{finding.help} {quoted(new.text)} now stands in its position, with another definition."
    return replace(finding, help=help, choices=as_choices(fix))


def _vocabulary_that_lost(site: Site, page: Page, row: ExampleRow, value: str) -> Page | None:
    """Return the vocabulary of a row's element that once had its value, unless one of them may still have it."""
    element = _element_of(site, page, row)
    vocabularies = _vocabularies_of(site, element) if element else []
    if any(_may_hold(site, vocabulary, value) for vocabulary in vocabularies):
        return None
    return next((vocabulary for vocabulary in vocabularies if value in lost_terms(site, vocabulary)), None)


@cached_derived
def _lost_values(site: Site) -> set[str]:
    """Return the values that are worth a closer look. There are few, so most rows depend on nothing else."""
    vocabularies = {path: page for path, page in site.pages.items() if page.kind == "vocabulary"}
    folders = dict.fromkeys(site.docs[path].source.collection.folder for path in vocabularies)
    lost: set[str] = set()
    for folder in folders:
        for path, values in concepts_in_git(site, folder).items():
            kept = _values_of(site, vocabularies[path]) if path in vocabularies else set()
            lost |= set(values) - kept
    return lost


def _element_of(site: Site, page: Page, row: ExampleRow) -> Page | None:
    """Return the element that a row names: by its address if it has one, or else by its title."""
    if row.url:
        meant = [resolved.meant for resolved in links_of(site, page) if resolved.link.url == row.url]
        elements = [doc.page for doc in meant if doc and doc.page.kind == "element"]
    else:
        elements = elements_titled(site, page, row.element.text) if row.element else []
    return elements[0] if elements else None


@summary
def _distinct_link_addresses(page: Page) -> list[tuple[LinkKind, str]]:
    return list(dict.fromkeys((link.kind, link.url.partition("#")[0]) for link in page.body.links))


@derived
def _vocabularies_of(site: Site, element: Page) -> list[Page]:
    """Return the vocabularies that an element's page links to."""
    own_doc = site.docs[element.path]
    targets = [
        resolve(site, own_doc, own_doc.source, kind, url) for kind, url in _distinct_link_addresses(element) if url
    ]
    meant = [page_meant(site, own_doc, target) for target in targets]
    return list(dict.fromkeys(doc.page for doc in meant if doc and doc.page.kind == "vocabulary"))


def _may_hold(site: Site, vocabulary: Page, value: str) -> bool:
    values = _values_of(site, vocabulary)
    return not values or value in values


@derived
def _values_of(site: Site, vocabulary: Page) -> set[str]:
    """Return a vocabulary's terms in every language. Empty for one that cannot be read."""
    concepts = [] if vocabulary.fault else concepts_of(site, vocabulary)
    return {comparable(text) for concept in concepts for text in concept.value.values()}
