"""Sub-types and super-types. Translations are left to `translation-mismatch`."""

from collections.abc import Iterator

from isbdm_lint.finding import Finding, Related
from isbdm_lint.labels.evidence import other_names
from isbdm_lint.reading.records import RELATIONS, SUB_TYPE, SUPER_TYPE, Relation
from isbdm_lint.relations.elements import (
    Reference,
    element_named,
    has_readable_rdf,
    is_original_element,
    reference_uri,
    references_of,
    super_types,
)
from isbdm_lint.relations.entries import age_of_entry, entry_for, removal_of_entry
from isbdm_lint.relations.hierarchy import ancestry, cycle_through, is_within, possible_depths
from isbdm_lint.rules.registry import page_rule
from isbdm_lint.site.model import Site
from isbdm_lint.site.pages import Page
from isbdm_lint.site.past import is_in_git, past_of
from isbdm_lint.text import comparable, listed, quoted

_MOST_IDS_SHOWN = 10


@page_rule("error", "unsafe")
def one_sided_hierarchy(site: Site, page: Page) -> Iterator[Finding]:
    """A sub-type or super-type entry that the other page does not return.

    The two pages then show different hierarchies, and the RDF follows only the super-types. The repair adds
    the entry to the other page; check that this entry is not itself the mistake. There is none where git shows
    that the entry was removed there, or where that page lists this element under a former number.

    Wrong: 1028 has 1025 under `elementSuperType`, and 1025 lacks 1028 under `elementSubType`.

    Right: each names the other.
    """
    # A fresh copy of a page names relatives that cannot name it back until it has an id of its own.
    if not is_original_element(site, page) or element_named(site, page, reference_uri(site, page)) is not page:
        return
    for reference in references_of(site, page):
        other = reference.element
        is_super_type = reference.relation == SUPER_TYPE
        if not other or not has_readable_rdf(other) or (other is page and is_super_type):
            continue
        inverse = SUB_TYPE if is_super_type else SUPER_TYPE
        entries_back = [back for back in references_of(site, other) if back.relation == inverse]
        if any(page in (back.by_uri, back.by_url) for back in entries_back):
            continue
        help = _why_no_new_entry(site, page, reference, other, inverse)
        fix = None
        if not help:
            help = f"Add this element under `{inverse}` in {other.path}, or remove this entry."
            if not _would_close_a_cycle(site, page, reference, other):
                fix = entry_for(site, other, inverse, page)
        yield Finding(
            reference.entry_on(page).item.key_span,
            f"{quoted(other.title)} is a {RELATIONS[reference.relation]} here, "
            f"but its page does not list this element as a {RELATIONS[inverse]}",
            help=help,
            subject=f"{reference.relation} {other.element.id.text}",
            fix=fix,
            related=Related(other.path, other.element.relatives(inverse).key_span, "it is missing here"),
        )


def _would_close_a_cycle(site: Site, page: Page, reference: Reference, other: Page) -> bool:
    if reference.relation == SUPER_TYPE:
        return bool(cycle_through(site, page))
    return other is page or other in ancestry(site, page)


def _why_no_new_entry(site: Site, page: Page, reference: Reference, other: Page, inverse: Relation) -> str:
    """Return the advice, if a new entry on the other page would double or undo an edit there."""
    names = {comparable(page.title), *other_names(site, page)}
    for back in references_of(site, other):
        if back.relation == inverse and comparable(back.entry_on(other).label.text) in names:
            return f"An entry in {other.path} has this element's name: correct its `uri` and `url`."
    if is_in_git(site, other) and not past_of(site, other):
        return f"Git cannot tell if it was removed from {other.path}. Add it there, or remove this entry."
    removed = removal_of_entry(site, other, inverse, page)
    written = age_of_entry(site, page, reference)
    if removed is not None and (written is None or removed <= written):
        return f"Git shows that it was removed from {other.path}. To finish that edit, remove this entry too."
    return ""


@page_rule("error")
def hierarchy_cycle(site: Site, page: Page) -> Iterator[Finding]:
    """An element that is its own ancestor.

    To a reasoner, all the elements of a cycle mean the same.

    Wrong: 1025 has the super-type 1028, and 1028 has the super-type 1025.

    Right: only the narrower element names the other as its super-type.
    """
    cycle = cycle_through(site, page) if is_original_element(site, page) else []
    if not cycle:
        return
    reference = next(reference for reference, parent in super_types(site, page) if parent is cycle[0])
    ids = [member.element.id.text for member in (page, *cycle)]
    if len(ids) > _MOST_IDS_SHOWN:
        ids = [*ids[: _MOST_IDS_SHOWN - 2], "…", ids[-1]]
    yield Finding(
        reference.entry_on(page).item.key_span,
        f"This element is its own ancestor: {' under '.join(ids)}",
        help="Remove the super-type entry that leads the wrong way.",
    )


@page_rule("error")
def range_conflict(site: Site, page: Page) -> Iterator[Finding]:
    """A domain or range that lies outside the super-type's.

    Whatever a sub-type relates, its super-type relates too. With a range of Place under one of Time-span, a
    reasoner concludes that a place is a time-span. Where the super-type gives none, the next one up counts.

    Wrong, under a super-type whose range is Agent:

        range: Place

    Right:

        range: Person
    """
    if not is_original_element(site, page):
        return
    entities = site.settings.entities
    known = {*entities, "Literal"}
    for own in (page.element.domain, page.element.range):
        if own.text not in known:
            continue
        name = own.own_name
        for parent in ancestry(site, page, stop_at=name):
            outer = parent.element.rdf.inner(name)
            if outer.text in known and not parent.fault and not is_within(entities, own.text, outer.text):
                yield Finding(
                    own.span,
                    f"The {name} {own.text} lies outside {outer.text}, "
                    f"the {name} of the super-type {quoted(parent.title)}",
                    help=f"Correct the {name} here or on the super-type, or choose another super-type.",
                    subject=f"{name} {own.text} {outer.text}",
                    related=Related(parent.path, outer.span, f"the super-type's {name}"),
                )
                break


@page_rule("warning")
def sidebar_level(site: Site, page: Page) -> Iterator[Finding]:
    """A `sidebar_level` that is not the element's depth among those in its folder.

    The section's table of contents indents by this number. An element with no super-type in its folder has
    level 1. With several super-types, the depth under any of them will do.

    Wrong, directly under an element of level 1:

        sidebar_level: 3

    Right:

        sidebar_level: 2
    """
    if not is_original_element(site, page):
        return
    level = page.element.sidebar_level
    if type(level.value) is not int or level.value < 1:
        return
    depths = possible_depths(site, page)
    if depths and level.value not in depths:
        depth = listed(map(str, sorted(depths)), "or")
        yield Finding(
            level.span,
            f"`sidebar_level` is {level.value}, but the element's depth in its folder is {depth}",
            help=f"Change it to {depth}, or correct the super-types.",
        )
