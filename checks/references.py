"""The entries by which one element names another."""

from collections.abc import Iterator

from msgspec.structs import replace

from isbdm_lint.edits.escaping import replacement, unsafe_rewrite
from isbdm_lint.finding import Finding, Fix, Related, as_choices, unsafe_fix
from isbdm_lint.labels.evidence import former_titles
from isbdm_lint.labels.titles import by_title, right_labels, title_to_copy
from isbdm_lint.reading.records import RELATIONS, SUB_TYPE
from isbdm_lint.relations.elements import Reference, element_url, has_own_id, reference_uri, references_of
from isbdm_lint.relations.entries import newer_half, without_entry
from isbdm_lint.rules.registry import page_rule
from isbdm_lint.site.model import Site, scope_of
from isbdm_lint.site.pages import Page
from isbdm_lint.text import comparable, quoted


@page_rule("error", "safe")
def reference_mismatch(site: Site, page: Page) -> Iterator[Finding]:
    """A sub-type or super-type whose `uri` and `url` are not one element.

    Readers follow the `url` and machines the `uri`, so they see different hierarchies. If the label fits one of the
    two, the repair corrects the other. It is safe where git shows that one to be no newer, except for a super-type's
    `uri`, which is published in the RDF.

    Wrong:

        - uri: http://iflastandards.info/ns/isbdm/elements/P1052
          url: /docs/statements/1025
          label: has manifestation statement

    Right:

        - uri: http://iflastandards.info/ns/isbdm/elements/P1025
          url: /docs/statements/1025
          label: has manifestation statement
    """
    for reference in references_of(site, page):
        if not reference.is_mismatch:
            continue
        entry = reference.entry_on(page)
        meant = _element_that_label_names(site, page, reference)
        at_fault = entry.uri
        other = reference.by_url
        if meant is None:
            help = "Decide which element is meant, and make `uri`, `url` and `label` all name it."
            fix = None
        elif meant is reference.by_uri:
            help, fix = _url_repair(site, page, reference, meant)
            at_fault = entry.url
            other = meant
        else:
            help, fix = _uri_repair(site, page, reference, meant)
        yield Finding(
            at_fault.span,
            _mismatch_message(reference),
            help=help,
            subject=f"{reference.relation} {reference.uri}",
            fix=fix,
            related=Related(other.path, other.title_span, "the page that may be meant") if other else None,
            holder=entry.item.key_span[0],
            choices=as_choices(*(_naming(site, page, reference, element) for element in _other_ways(reference, meant))),
        )


def _other_ways(reference: Reference, meant: Page | None) -> list[Page]:
    """Return the elements that an entry names by one half, other than the one which its label sides with."""
    halves = [half for half in (reference.by_uri, reference.by_url) if half and half is not meant]
    return [half for half in halves if half.kind == "element" and not half.fault and has_own_id(half)]


def _naming(site: Site, page: Page, reference: Reference, element: Page) -> Fix | None:
    """Return the fix that makes an entry's `uri`, `url` and `label` all name one element."""
    entry = reference.entry_on(page)
    title = title_to_copy(site, element)
    values = {entry.uri: reference_uri(site, element), entry.url: element_url(site, element), entry.label: title}
    edits = [
        replacement(field.slot, value, page.text) for field, value in values.items() if field.text not in ("", value)
    ]
    if None in edits:
        return None
    return unsafe_fix(f"Make the entry name {quoted(title)}", filter(None, edits))


def _mismatch_message(reference: Reference) -> str:
    named = quoted(reference.by_uri.title) if reference.by_uri else "no element of this site"
    if page := reference.by_url:
        linked = quoted(page.title or page.path)
        if page.kind != "element":
            linked += ", which is not an element"
    elif reference.target.doc:
        linked = "a page that this version lacks"
    else:
        linked = "no page of this site"
    return f"This {RELATIONS[reference.relation]}'s `uri` names {named}, but its `url` leads to {linked}"


def _element_that_label_names(site: Site, page: Page, reference: Reference) -> Page | None:
    """Return the one of an entry's two elements whose title its label is or was, if both can be relied on."""
    label = comparable(reference.entry_on(page).label.text)
    elements = [half for half in (reference.by_uri, reference.by_url) if half and half.kind == "element"]
    if any(element.fault or not has_own_id(element) for element in elements):
        return None
    named = [element for element in elements if label in right_labels(site, element)]
    if not named and label not in by_title(site, scope_of(site.docs[page.path])):
        named = [element for element in elements if label in former_titles(site, element)]
    return named[0] if len(named) == 1 else None


def _url_repair(site: Site, page: Page, reference: Reference, meant: Page) -> tuple[str, Fix | None]:
    """Return the advice and the fix for an entry whose label sides with its `uri`."""
    url = element_url(site, meant)
    newer = newer_half(site, page, reference)
    help = f"Change the `url` to {url}, as the label says."
    other = reference.by_url
    if newer == "url" and other and other.kind == "element":
        help = (
            f"Git shows that the `url` is the newer. To finish that edit, change the `uri` to "
            f"{reference_uri(site, other)} and the `label` to {quoted(other.title)}. "
            f"Otherwise change the `url` to {url}."
        )
    fix = unsafe_rewrite(f"Change the `url` to {url}", reference.entry_on(page).url.slot, url, page.text)
    if fix and newer in ("uri", "neither"):
        fix = replace(fix, safe=True)
    return help, fix


def _uri_repair(site: Site, page: Page, reference: Reference, meant: Page) -> tuple[str, Fix | None]:
    """Return the advice and the fix for an entry whose label sides with its `url`."""
    uri = reference_uri(site, meant)
    help = f"Change the `uri` to {uri}, as the label says."
    other = reference.by_uri
    newer = newer_half(site, page, reference)
    if other and newer == "uri":
        help = (
            f"Git shows that the `uri` is the newer. To finish that edit, change the `url` to "
            f"{element_url(site, other)} and the `label` to {quoted(other.title)}. Otherwise change the `uri` to {uri}."
        )
    fix = unsafe_rewrite(f"Change the `uri` to {uri}", reference.entry_on(page).uri.slot, uri, page.text)
    # A sub-type's `uri` is neither shown nor published. A super-type's is what the RDF says of the hierarchy.
    if fix and reference.relation == SUB_TYPE and newer in ("url", "neither"):
        fix = replace(fix, safe=True)
    return help, fix


@page_rule("warning", "safe")
def duplicate_entry(site: Site, page: Page) -> Iterator[Finding]:
    """A sub-type or super-type that is listed twice.

    The page shows it twice. `--fix` removes the later entry if it is the same in every key.

    Wrong: two entries under `elementSubType` whose `uri` ends in P1028.

    Right: one.
    """
    # An entry that differs may be a copy that was meant to become another element's entry, so it is not removed.
    firsts: dict[tuple[str, Page | str], Reference] = {}
    for reference in references_of(site, page):
        element = reference.element
        if reference.is_mismatch or not (element or reference.uri):
            continue
        first = firsts.setdefault((reference.relation, element or reference.uri), reference)
        if first is reference:
            continue
        item = reference.entry_on(page).item
        first_item = first.entry_on(page).item
        if item.value == first_item.value:
            help = "Remove this entry."
            fix = without_entry(page, reference.key)
        else:
            help = "Remove one entry, or make this one name the element that is meant."
            fix = None
        name = quoted(element.title) if element else reference.uri
        yield Finding(
            item.key_span,
            f"{name} is listed twice as a {RELATIONS[reference.relation]}",
            help=help,
            subject=f"{reference.relation} {element.element.id.text if element else reference.uri}",
            fix=fix,
            related=Related(page.path, first_item.key_span, "the first entry"),
        )
