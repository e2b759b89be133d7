"""Sub-types and super-types. Translations are left to `translation-mismatch`."""

from collections.abc import Iterator

from isbdm_lint.finding import Finding, Related
from isbdm_lint.labels.evidence import other_names
from isbdm_lint.reading.records import RELATIONS, Relation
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
from isbdm_lint.relations.hierarchy import ancestry, cycle_through, depths, is_within
from isbdm_lint.rules.registry import page_rule
from isbdm_lint.site.model import Site
from isbdm_lint.site.pages import Page
from isbdm_lint.site.past import is_in_git, past_of
from isbdm_lint.text import comparable, listed, quoted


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
    is_known = is_original_element(site, page) and element_named(site, page, reference_uri(site, page)) is page
    for reference in references_of(site, page) if is_known else ():
        other = reference.element
        is_up = reference.relation == "elementSuperType"
        if not other or not has_readable_rdf(other) or (other is page and is_up):
            continue
        inverse: Relation = "elementSubType" if is_up else "elementSuperType"
        if any(page in (back.by_uri, back.by_url) for back in references_of(site, other) if back.relation == inverse):
            continue
        makes_cycle = cycle_through(site, page) if is_up else other is page or other in ancestry(site, page)
        other_way = _other_way(site, page, reference, other, inverse)
        yield Finding(
            page.head.key_span(*reference.key),
            f"{quoted(other.title)} is a {RELATIONS[reference.relation]} here, "
            f"but its page does not list this element as a {RELATIONS[inverse]}",
            other_way or f"Add this element under `{inverse}` in {other.path}, or remove this entry.",
            f"{reference.relation} {other.head.text('id')}",
            None if makes_cycle or other_way else entry_for(site, other, inverse, page),
            Related(other.path, other.head.key_span("RDF", inverse), "it is missing here"),
        )


def _other_way(site: Site, page: Page, reference: Reference, other: Page, inverse: Relation) -> str:
    """Return the advice, if a new entry on the other page would double or undo an edit there."""
    names = {comparable(page.title), *other_names(site, page)}
    for back in references_of(site, other):
        if back.relation == inverse and comparable(other.head.text(*back.key, "label")) in names:
            return f"An entry in {other.path} has this element's name: correct its `uri` and `url`."
    if is_in_git(site, other) and not past_of(site, other):
        return f"Git cannot tell if it was removed from {other.path}. Add it there, or remove this entry."
    removed, written = removal_of_entry(site, other, inverse, page), age_of_entry(site, page, reference, "uri")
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
    if is_original_element(site, page) and (cycle := cycle_through(site, page)):
        reference = next(reference for reference, parent in super_types(site, page) if parent is cycle[0])
        ids = [element.head.text("id") for element in (page, *cycle)]
        chain = " under ".join(ids if len(ids) <= 10 else [*ids[:8], "…", ids[-1]])
        help = "Remove the super-type entry that leads the wrong way."
        yield Finding(page.head.key_span(*reference.key), f"This element is its own ancestor: {chain}", help)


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
    entities = site.settings.entities
    for name in ("domain", "range") if is_original_element(site, page) else ():
        own = page.head.text("RDF", name)
        if own not in entities and own != "Literal":
            continue
        for parent in ancestry(site, page, stop_at=name):
            outer = parent.head.text("RDF", name)
            if (outer in entities or outer == "Literal") and not parent.fault and not is_within(entities, own, outer):
                yield Finding(
                    page.head.span("RDF", name),
                    f"The {name} {own} lies outside {outer}, the {name} of the super-type {quoted(parent.title)}",
                    f"Correct the {name} here or on the super-type, or choose another super-type.",
                    f"{name} {own} {outer}",
                    related=Related(parent.path, parent.head.span("RDF", name), f"the super-type's {name}"),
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
    level = page.head.get("sidebar_level")
    if is_original_element(site, page) and type(level) is int and level > 0:
        allowed = depths(site).get(page)
        if allowed and level not in allowed:
            depth = listed(map(str, sorted(allowed)), "or")
            message = f"`sidebar_level` is {level}, but the element's depth in its folder is {depth}"
            yield Finding(
                page.head.span("sidebar_level"), message, f"Change it to {depth}, or correct the super-types."
            )
