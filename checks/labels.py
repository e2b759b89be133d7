"""Copies of a page's title on other pages."""

from collections.abc import Iterator

from isbdm_lint.advice.addresses import address_of, encoded
from isbdm_lint.edits.escaping import rewrite
from isbdm_lint.finding import Edit, Finding, Fix, Related, choices_of
from isbdm_lint.labels.rewording import earlier_owner_of_title
from isbdm_lint.labels.titles import copy_title, elements_titled
from isbdm_lint.labels.verdicts import differing_labels
from isbdm_lint.reading.page import Link, Written
from isbdm_lint.relations.elements import element_url, reference_uri
from isbdm_lint.relations.links import ResolvedLink, links_of
from isbdm_lint.rules.registry import page_rule
from isbdm_lint.site.concepts import concepts_of
from isbdm_lint.site.model import Site
from isbdm_lint.site.pages import Page
from isbdm_lint.text import comparable, folded, quoted, tidy


@page_rule("error", "safe", formerly=("label-conflict",))
def stale_label(site: Site, page: Page) -> Iterator[Finding]:
    """A label that is an old or mistyped copy of its target's title.

    Labels are compared for links without a fragment to an element, a vocabulary or an example. A label is
    stale if it was the target's title: git says so, or the target's heading or `sidebar_label` carries it
    and git does not show that wording to be the newer. It is also stale if it is a slip of the hand away
    from that title, and nearer to it than to any other. Any other difference is a `label-conflict`.

    Wrong:

        <InLink href="/docs/attributes/1262">has bindng</InLink>

    Right:

        <InLink href="/docs/attributes/1262">has binding</InLink>
    """
    for resolved, label, target, verdict in differing_labels(site, page):
        if verdict.is_stale:
            subject, fix = f"{label.text} -> {target.path}", copy_title(site, target, label.slot, page)
            change = f"change it to {quoted(target.title)}"
            yield Finding(
                label.slot.span,
                f"The label {quoted(label.text)} differs from the title of its target",
                f"{verdict.why_no_fix} Otherwise {change}."
                if verdict.why_no_fix
                else f"C{change[1:]}: {verdict.reason}.",
                subject,
                None if verdict.why_no_fix else fix,
                Related(target.path, target.title_span, "the target's title"),
                resolved.link.start,
                choices=choices_of({f"Change the label to {quoted(target.title)}": fix}) if verdict.why_no_fix else (),
            )


@page_rule("error", formerly=("stale-label",))
def label_conflict(site: Site, page: Page) -> Iterator[Finding]:
    """A label that may mean another page or concept than the one it leads to.

    Either the label or the address is wrong, and only an editor knows which. Rewriting the label could
    reverse what the standard says, so `--fix` never does. The same holds for a `Property` cell whose text
    has passed from one element to another since its row was written.

    Wrong, where 1014 is "has super-unit":

        <InLink href="/docs/relationships/1014">has sub-unit</InLink>

    Right:

        <InLink href="/docs/relationships/1013">has sub-unit</InLink>
    """
    for resolved, label, target, verdict in differing_labels(site, page):
        if verdict.is_stale:
            continue
        message = f"The label {quoted(label.text)} {verdict.reason}: the link leads to {quoted(target.title)}"
        help = f"If the link is right, change the label to {quoted(target.title)}. If the label is right, "
        related = Related(target.path, target.title_span, "the link leads here")
        ways = {f"Change the label to {quoted(target.title)}": rewrite(label.slot, tidy(target.title), page.text)}
        if other := verdict.other:
            own_doc = site.docs[other.path]
            help += f"link to {site.editions[own_doc.locale].within(own_doc.route)}."
            related = Related(other.path, other.title_span, "the label may mean this page")
            ways[f"Link to {quoted(other.title)}"] = _relinked(site, page, resolved, other)
        elif verdict.why_no_fix:
            help = f"{verdict.why_no_fix} Otherwise change the label to {quoted(target.title)}."
        else:
            help += "correct the address, or that page's title."
        subject = f"{label.text} -> {target.path}"
        yield Finding(
            label.slot.span,
            message,
            help,
            subject,
            related=related,
            holder=resolved.link.start,
            choices=choices_of(ways),
        )
    for resolved in links_of(site, page):
        link, doc, fragment = resolved.link, resolved.target.doc, resolved.target.fragment
        if link.label and doc and fragment and resolved.target.state == "found":
            yield from _other_concept(site, page, link, link.label, doc.page, fragment)
    for cell in page.body.property_cells:
        yield from _passed_on(site, page, cell)


def _relinked(site: Site, page: Page, resolved: ResolvedLink, other: Page) -> Fix | None:
    own_doc, link = site.docs[page.path], resolved.link
    doc = site.editions[own_doc.locale].docs.get(other.path)
    url = address_of(site, own_doc, link, doc, "") if doc else None
    fix = rewrite(link.slot, url, page.text) if url and link.slot else None
    if not fix or not (reference := resolved.reference) or not reference.uri:
        return fix
    uri = rewrite(page.head.slot(*reference.key, "uri"), reference_uri(site, other), page.text)
    return Fix(tuple(sorted(fix.edits + uri.edits))) if uri and other.kind == "element" else None


def _other_concept(site: Site, page: Page, link: Link, label: Written, target: Page, anchor: str) -> Iterator[Finding]:
    concepts = concepts_of(site, target) if target.kind == "vocabulary" else []
    own = next((concept for concept in concepts if anchor in (concept.anchor, encoded(concept.anchor))), None)
    text = folded(label.text)
    named = [concept for concept in concepts if text in map(folded, concept.value.values())] if own and text else []
    if not own or not named or own in named:
        return
    url = f"{link.url.partition('#')[0]}#{encoded(named[0].anchor)}"
    ways = {
        f"Change the label to {quoted(own.name)}": rewrite(label.slot, tidy(own.name), page.text),
        f"Link to {quoted(named[0].name)}": rewrite(link.slot, url, page.text) if link.slot else None,
    }
    yield Finding(
        label.slot.span,
        f"The label {quoted(label.text)} names another concept: the link leads to {quoted(own.name)}",
        f"If the link is right, change the label to {quoted(own.name)}. If the label is right, link to {url}.",
        f"{label.text} -> {target.path}#{own.anchor}",
        related=Related(target.path, target.head.key_span(*own.key), "the link leads here"),
        holder=link.start,
        choices=choices_of(ways),
    )


def _passed_on(site: Site, page: Page, cell: Written) -> Iterator[Finding]:
    element = next(iter(elements_titled(site, page, cell.text)), None)
    if element and (other := earlier_owner_of_title(site, page, cell, element)):
        yield Finding(
            cell.slot.span,
            f"{quoted(cell.text)} was the title of {other.path} when this row was written, and is now that of "
            f"{element.path}",
            f"If the row still means the first, change the cell to {quoted(other.title)}. "
            "If it means the second, make the cell a link to it.",
            f"{comparable(cell.text)} -> {element.path}",
            related=Related(other.path, other.title_span, "the row may mean this element"),
            choices=choices_of(
                {
                    f"Change the cell to {quoted(other.title)}": rewrite(cell.slot, tidy(other.title), page.text),
                    f"Link the cell to {element.path}": _linked(site, page, cell, element),
                }
            ),
        )


def _linked(site: Site, page: Page, cell: Written, element: Page) -> Fix | None:
    start, end = cell.slot.span
    link = f"[{page.text[start:end]}]({encoded(element_url(site, element))})"
    return Fix((Edit(start, end, link),)) if cell.slot.style == "text" else None
