"""Copies of a page's title on other pages."""

from collections.abc import Iterator

from msgspec.structs import replace

from isbdm_lint.advice.addresses import address_of, encoded
from isbdm_lint.edits.escaping import rewrite, unsafe_rewrite
from isbdm_lint.finding import Finding, Fix, LinkSubject, Related, as_choices, unsafe_fix, unsafe_replacement
from isbdm_lint.labels.rewording import earlier_owner_of_title
from isbdm_lint.labels.titles import copy_title, elements_titled, title_to_copy
from isbdm_lint.labels.verdicts import Conflict, DifferingLabel, differing_labels
from isbdm_lint.reading.page import Written
from isbdm_lint.relations.elements import element_url, reference_uri
from isbdm_lint.relations.linked_headings import linked_anchor_at
from isbdm_lint.relations.links import ResolvedLink, links_of
from isbdm_lint.rules.registry import page_rule
from isbdm_lint.site.concepts import rows_of_table
from isbdm_lint.site.model import Site
from isbdm_lint.site.pages import Page
from isbdm_lint.text import comparable, folded, quoted, tidy

_CONFLICTS: dict[Conflict, str] = {
    "other title": "is the title of another page",
    "other former title": "was the title of another page",
    "other heading": "stands for the title on another page",
    "near other title": "is as near to the title of another page",
    "unknown": "is not the title of its target",
}


@page_rule("error", "safe", formerly=("label-conflict",))
def stale_label(site: Site, page: Page) -> Iterator[Finding]:
    """A label that is an old or mistyped copy of its target's title.

    A link to a whole element, vocabulary or example must carry its title. A label that is neither a former title
    nor a typing mistake is a `label-conflict`.

    Wrong:

        <InLink href="/docs/attributes/1262">has bindng</InLink>

    Right:

        <InLink href="/docs/attributes/1262">has binding</InLink>
    """
    # Only links without a fragment are compared. A label was the title if git says so, or if the target's heading
    # or `sidebar_label` carries it and git does not show that wording to be the newer. A mistyped label must be
    # nearer to this title than to any other.
    for differing in differing_labels(site, page):
        resolved, label, target, verdict = differing
        if not verdict.ground:
            continue
        title = quoted(title_to_copy(site, target))
        fix = copy_title(site, target, label.slot, page)
        finding = Finding(
            label.slot.span,
            f"The label {quoted(label.text)} differs from the title of its target",
            help=f"Change it to {title}: {verdict.ground.reason('the label')}.",
            subject=str(LinkSubject(label.text, target.path)),
            former_subjects=_former_subjects(differing),
            fix=fix,
            related=Related(target.path, target.title_span, "the target's title"),
            holder=resolved.link.start,
        )
        if verdict.why_no_fix:
            help = f"{verdict.why_no_fix} Otherwise change it to {title}."
            choice = fix and unsafe_fix(f"Change the label to {title}", fix.edits)
            finding = replace(finding, help=help, fix=None, choices=as_choices(choice))
        elif anchor := linked_anchor_at(site, page, label.slot.start):
            help = f"A link leads to this heading: end it with `{{#{anchor}}}`, then change the label to {title}."
            finding = replace(finding, help=help, fix=None)
        yield finding


def _former_subjects(differing: DifferingLabel) -> tuple[str, ...]:
    """Return the subjects under which older baselines may have this finding.

    Older baselines name the page to which a link leads, even where that lies in another version.
    """
    reached = differing.resolved.target.doc
    if not reached or reached.page is differing.target:
        return ()
    return tuple(str(LinkSubject(differing.written.text, page.path)) for page in (differing.target, reached.page))


@page_rule("error", formerly=("stale-label",))
def label_conflict(site: Site, page: Page) -> Iterator[Finding]:
    """A label that may mean another page or concept than the one it leads to.

    Either the label or the address is wrong, and only an editor knows which. Rewriting the label could reverse what
    the standard says.

    Wrong, where 1014 is "has super-unit":

        <InLink href="/docs/relationships/1014">has sub-unit</InLink>

    Right:

        <InLink href="/docs/relationships/1013">has sub-unit</InLink>
    """
    for differing in differing_labels(site, page):
        if not differing.verdict.is_stale:
            yield _conflict_with_title(site, page, differing)
    for resolved in links_of(site, page):
        if finding := _conflict_with_concept(site, page, resolved):
            yield finding
    for cell in page.body.property_cells:
        if finding := _cell_whose_title_passed_on(site, page, cell):
            yield finding


def _conflict_with_title(site: Site, page: Page, differing: DifferingLabel) -> Finding:
    resolved, label, target, verdict = differing
    title = title_to_copy(site, target)
    ways = [_relabelled(page, label, title)]
    related = Related(target.path, target.title_span, "the link leads here")
    if_link_is_right = f"If the link is right, change the label to {quoted(title)}."
    if other := verdict.other:
        other_doc = site.docs[other.path]
        address = site.editions[other_doc.locale].within(other_doc.route)
        help = f"{if_link_is_right} If the label is right, link to {address}."
        related = Related(other.path, other.title_span, "the label may mean this page")
        ways.append(_relinked(site, page, resolved, other))
    elif verdict.why_no_fix:
        help = f"{verdict.why_no_fix} Otherwise change the label to {quoted(title)}."
    else:
        help = f"{if_link_is_right} If the label is right, correct the address, or that page's title."
    return Finding(
        label.slot.span,
        f"The label {quoted(label.text)} {_CONFLICTS[verdict.conflict]}: the link leads to {quoted(title)}",
        help=help,
        subject=str(LinkSubject(label.text, target.path)),
        former_subjects=_former_subjects(differing),
        related=related,
        holder=resolved.link.start,
        choices=as_choices(*ways),
    )


def _relabelled(page: Page, label: Written, text: str) -> Fix | None:
    return unsafe_rewrite(f"Change the label to {quoted(text)}", label.slot, tidy(text), page.text)


def _relinked(site: Site, page: Page, resolved: ResolvedLink, other: Page) -> Fix | None:
    """Return the fix that makes a link, or both halves of an entry, name another page."""
    own_doc = site.docs[page.path]
    link = resolved.link
    other_doc = site.editions[own_doc.locale].docs.get(other.path)
    url = address_of(site, own_doc, link, other_doc, "") if other_doc else None
    title = f"Link to {quoted(other.title)}"
    url_fix = unsafe_rewrite(title, link.slot, url, page.text) if url and link.slot else None
    if not url_fix or not resolved.reference or not resolved.reference.uri:
        return url_fix
    uri_fix = rewrite(resolved.reference.entry_on(page).uri.slot, reference_uri(site, other), page.text)
    if not uri_fix or other.kind != "element":
        return None
    return unsafe_fix(title, url_fix.edits + uri_fix.edits)


def _conflict_with_concept(site: Site, page: Page, resolved: ResolvedLink) -> Finding | None:
    """Report a link to one concept of a vocabulary, whose label is the term of another."""
    link = resolved.link
    anchor = resolved.target.fragment
    if not link.label or not anchor or not resolved.meant or resolved.target.state != "found":
        return None
    label = link.label
    vocabulary = resolved.meant.page
    words = folded(label.text)
    if vocabulary.kind != "vocabulary" or not words:
        return None
    concepts = rows_of_table(site, vocabulary)
    linked = next((concept for concept in concepts if anchor in (concept.anchor, encoded(concept.anchor))), None)
    named = [concept for concept in concepts if words in map(folded, concept.value.values())]
    if not linked or not named or linked in named:
        return None
    url = f"{link.url.partition('#')[0]}#{encoded(named[0].anchor)}"
    ways = []
    if linked.name:
        message = f"The label {quoted(label.text)} names another concept: the link leads to {quoted(linked.name)}"
        help = f"If the link is right, change the label to {quoted(linked.name)}. If the label is right, link to {url}."
        ways.append(_relabelled(page, label, linked.name))
    else:
        message = f"The label {quoted(label.text)} names a concept, but the link leads to a row that has no term"
        help = f"Link to {url}. The table numbers every row, also one for the vocabulary itself."
    if link.slot:
        ways.append(unsafe_rewrite(f"Link to {quoted(named[0].name)}", link.slot, url, page.text))
    return Finding(
        label.slot.span,
        message,
        help=help,
        subject=str(LinkSubject(label.text, vocabulary.path, linked.anchor)),
        related=Related(vocabulary.path, vocabulary.head.key_span(*linked.key), "the link leads here"),
        holder=link.start,
        choices=as_choices(*ways),
    )


def _cell_whose_title_passed_on(site: Site, page: Page, cell: Written) -> Finding | None:
    elements = elements_titled(site, page, cell.text)
    if not elements:
        return None
    element = elements[0]
    other = earlier_owner_of_title(site, page, cell, element)
    if not other:
        return None
    other_title = title_to_copy(site, other)
    ways = [
        unsafe_rewrite(f"Change the cell to {quoted(other_title)}", cell.slot, other_title, page.text),
        _as_link_to(site, page, cell, element),
    ]
    return Finding(
        cell.slot.span,
        f"{quoted(cell.text)} was the title of {other.path} when this row was written, and is now that of "
        f"{element.path}",
        help=f"If the row still means the first, change the cell to {quoted(other_title)}. "
        "If it means the second, make the cell a link to it.",
        subject=str(LinkSubject(comparable(cell.text), element.path)),
        related=Related(other.path, other.title_span, "the row may mean this element"),
        choices=as_choices(*ways),
    )


def _as_link_to(site: Site, page: Page, cell: Written, element: Page) -> Fix | None:
    if cell.slot.style != "text":
        return None
    start, end = cell.slot.span
    link = f"[{page.text[start:end]}]({encoded(element_url(site, element))})"
    return unsafe_replacement(f"Link the cell to {element.path}", cell.slot.span, link)
