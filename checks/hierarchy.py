"""Sub-types and super-types. A translation's are left to `translation-mismatch`."""

from collections.abc import Iterator

from msgspec.structs import replace

from isbdm_lint.edits.yaml_edits import remove_item, set_key
from isbdm_lint.finding import Finding, Related, as_choices, unsafe_fix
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
from isbdm_lint.relations.hierarchy import ancestry, cycle_through, is_kind_of, possible_depths
from isbdm_lint.rules.registry import page_rule
from isbdm_lint.site.model import Site, original_of
from isbdm_lint.site.pages import Page
from isbdm_lint.site.past import is_in_git, past_of
from isbdm_lint.text import comparable, listed, quoted

_MOST_IDS_SHOWN = 10


@page_rule("error", "unsafe")
def one_sided_hierarchy(site: Site, page: Page) -> Iterator[Finding]:
    """A sub-type or super-type entry that the other page does not return.

    The two pages show different hierarchies. The repair adds the entry to the other page, so check that this one is
    right. If git shows that the other page has dropped this super-type, the repair removes this entry.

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
        finding = Finding(
            reference.entry_on(page).item.key_span,
            f"{quoted(other.title)} is a {RELATIONS[reference.relation]} here, "
            f"but its page does not list this element as a {RELATIONS[inverse]}",
            help=f"Add this element under `{inverse}` in {other.path}, or remove this entry.",
            subject=f"{reference.relation} {other.element.id.text}",
            related=Related(other.path, other.element.relatives(inverse).key_span, "it is missing here"),
        )
        yield _with_ways_out(site, page, finding, reference, other)


def _would_close_a_cycle(site: Site, page: Page, reference: Reference, other: Page) -> bool:
    if reference.relation == SUPER_TYPE:
        return bool(cycle_through(site, page))
    return other is page or other in ancestry(site, page)


def _with_ways_out(site: Site, page: Page, finding: Finding, reference: Reference, other: Page) -> Finding:
    """Advise a new entry on the other page, unless that would double or undo an edit there."""
    inverse = SUB_TYPE if reference.relation == SUPER_TYPE else SUPER_TYPE
    by_name = _entries_with_name_of(site, page, other, inverse)
    if not all(_is_labelled_rightly(other, entry) for entry in by_name):
        return replace(finding, help=f"An entry in {other.path} has this element's name: correct its `uri` and `url`.")
    title = f"Remove the {RELATIONS[reference.relation]} {quoted(other.title)}"
    removing = unsafe_fix(title, remove_item(reference.entry_on(page).item, page.text))
    adding = None if _would_close_a_cycle(site, page, reference, other) else entry_for(site, other, inverse, page)
    if by_name:
        help = "If this page began as a copy of the element that is listed there, remove this entry."
        return replace(finding, help=help, choices=as_choices(removing, adding))
    if is_in_git(site, other) and not past_of(site, other):
        help = f"Git cannot tell if it was removed from {other.path}. Add it there, or remove this entry."
        return replace(finding, help=help, choices=as_choices(adding, removing))
    removed = removal_of_entry(site, other, inverse, page)
    written = age_of_entry(site, page, reference)
    if removed is None or (written is not None and written < removed):
        return replace(finding, fix=adding, choices=as_choices(removing))
    help = f"Git shows that it was removed from {other.path}. To finish that edit, remove this entry too."
    if reference.relation == SUPER_TYPE:
        # The RDF follows the super-types, so only an editor takes one away.
        return replace(finding, help=help, choices=as_choices(removing, adding))
    return replace(finding, help=help, fix=removing, choices=as_choices(adding))


def _entries_with_name_of(site: Site, page: Page, other: Page, relation: Relation) -> list[Reference]:
    """Return the entries on another page that have this element's name as their label, as under a former number."""
    names = {comparable(page.title), *other_names(site, page)}
    entries = [back for back in references_of(site, other) if back.relation == relation]
    return [back for back in entries if comparable(back.entry_on(other).label.text) in names]


def _is_labelled_rightly(page: Page, reference: Reference) -> bool:
    """Whether an entry on a page leads to an element, and has that element's title as its label."""
    label = reference.entry_on(page).label.text
    return reference.element is not None and comparable(reference.element.title) == comparable(label)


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

    Whatever a sub-type relates, its super-type relates too. With Place under Time-span, a reasoner concludes that a
    place is a time-span.

    Wrong, under a super-type whose range is Agent:

        range: Place

    Right:

        range: Person
    """
    # Where the super-type gives no domain or range, the next one up counts.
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
            if outer.text in known and not parent.fault and not is_kind_of(entities, own.text, outer.text):
                yield Finding(
                    own.span,
                    f"The {name} {own.text} lies outside {outer.text}, "
                    f"the {name} of the super-type {quoted(parent.title)}",
                    help=f"Correct the {name} here or on the super-type, or choose another super-type.",
                    subject=f"{name} {own.text} {outer.text}",
                    related=Related(parent.path, outer.span, f"the super-type's {name}"),
                )
                break


@page_rule("warning", "unsafe")
def sidebar_level(site: Site, page: Page) -> Iterator[Finding]:
    """A `sidebar_level` that is not the element's depth among those in its folder.

    The section's table of contents indents by this number. An element with no super-type in its folder has level 1.

    Wrong, directly under an element of level 1:

        sidebar_level: 3

    Right:

        sidebar_level: 2
    """
    if page.kind != "element":
        return
    level = page.element.sidebar_level
    if type(level.value) is not int or level.value < 1:
        return
    original = original_of(site, site.docs[page.path]) or page
    if not is_original_element(site, original):
        return
    # A wrong level that a translation has from its original is reported there, and here once that is mended.
    if original is not page and original.element.sidebar_level.value == level.value:
        return
    # With several super-types, the depth under any of them will do.
    depths = possible_depths(site, original)
    if not depths or level.value in depths:
        return
    right = listed(map(str, sorted(depths)), "or")
    finding = Finding(
        level.span,
        f"`sidebar_level` is {level.value}, but the element's depth in its folder is {right}",
        help=f"Change it to {right}, or correct the super-types.",
    )
    fixes = [unsafe_fix(f"Change the level to {depth}", set_key(level, depth, page.text)) for depth in sorted(depths)]
    yield replace(finding, fix=fixes[0]) if len(fixes) == 1 else replace(finding, choices=as_choices(*fixes))
