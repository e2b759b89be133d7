"""The entries by which one element names another."""

from collections.abc import Iterator

from isbdm_lint.edits.escaping import rewrite
from isbdm_lint.finding import Finding, Fix, Related
from isbdm_lint.labels.evidence import former_titles
from isbdm_lint.labels.titles import by_title, title_of
from isbdm_lint.reading.records import RELATIONS
from isbdm_lint.relations.elements import Reference, element_url, has_own_id, reference_uri, references_of
from isbdm_lint.relations.entries import age_of_entry, without_entry
from isbdm_lint.rules.registry import page_rule
from isbdm_lint.site.model import Site, scope_of
from isbdm_lint.site.pages import Page
from isbdm_lint.text import comparable, quoted


@page_rule("error", "safe")
def reference_mismatch(site: Site, page: Page) -> Iterator[Finding]:
    """A sub-type or super-type whose `uri` and `url` are not one element.

    Readers follow the `url` and machines the `uri`, so they would see two different hierarchies. If the
    label is the title of one of the two, the repair corrects the other. For the `uri` that is unsafe, since it
    changes the hierarchy in the RDF.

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
        by_uri, by_url = reference.by_uri, reference.by_url
        named = quoted(by_uri.title) if by_uri else "no element of this site"
        linked = quoted(by_url.title or by_url.path) if by_url else "no page of this site"
        if by_url and by_url.kind != "element":
            linked += ", which is not an element"
        message = f"This {RELATIONS[reference.relation]}'s `uri` names {named}, but its `url` leads to {linked}"
        name, help, fix = _repair(site, page, reference)
        other = (by_url if name == "uri" else by_uri) or by_url
        related = Related(other.path, other.title_span, "the page that may be meant") if other else None
        subject = f"{reference.relation} {reference.uri}"
        span, holder = page.head.span(*reference.key, name), page.head.key_span(*reference.key)[0]
        yield Finding(span, message, help, subject, fix, related, holder)


def _repair(site: Site, page: Page, reference: Reference) -> tuple[str, str, Fix | None]:
    """Return the key at fault, the advice and the fix."""
    label = comparable(page.head.text(*reference.key, "label"))
    is_current = label in by_title(site, scope_of(site.docs[page.path]))
    halves = [half for half in (reference.by_uri, reference.by_url) if half and half.kind == "element"]
    sides = [half for half in halves if label and label == title_of(site, half)]
    if not sides and not is_current:
        sides = [half for half in halves if label in former_titles(site, half)]
    if len(sides) != 1 or any(half.fault or not has_own_id(half) for half in halves):
        return "uri", "Decide which element is meant, and make `uri`, `url` and `label` all name it.", None
    if sides[0] is reference.by_uri:
        url = element_url(site, sides[0])
        fix = rewrite(page.head.slot(*reference.key, "url"), url, page.text)
        return "url", f"Change the `url` to {url}, as the label says.", fix
    uri = reference_uri(site, sides[0])
    help = f"Change the `uri` to {uri}, as the label says."
    ages = [age_of_entry(site, page, reference, half) for half in ("uri", "url")]
    if (named := reference.by_uri) and ages[0] is not None and ages[1] is not None and ages[0] < ages[1]:
        help = (
            f"Git shows that the `uri` is the newer. To finish that edit, change the `url` to "
            f"{element_url(site, named)} and the `label` to {quoted(named.title)}. Otherwise change the `uri` to {uri}."
        )
    return "uri", help, rewrite(page.head.slot(*reference.key, "uri"), uri, page.text, safe=False)


@page_rule("warning", "safe")
def duplicate_entry(site: Site, page: Page) -> Iterator[Finding]:
    """A sub-type or super-type that is listed twice.

    The page shows it twice. `--fix` removes the later entry if it is the same in every key. One that differs
    may be a copy that was meant to become another element's entry.

    Wrong: two entries under `elementSubType` whose `uri` ends in P1028.

    Right: one.
    """
    first: dict[tuple[str, Page | str], Reference] = {}
    for reference in references_of(site, page):
        if reference.is_mismatch or not (element := reference.element or reference.uri):
            continue
        earlier = first.setdefault((reference.relation, element), reference)
        if earlier is not reference:
            is_same = page.head.get(*reference.key) == page.head.get(*earlier.key)
            name = quoted(element.title) if isinstance(element, Page) else element
            yield Finding(
                page.head.key_span(*reference.key),
                f"{name} is listed twice as a {RELATIONS[reference.relation]}",
                "Remove this entry."
                if is_same
                else "Remove one entry, or make this one name the element that is meant.",
                f"{reference.relation} {element.head.text('id') if isinstance(element, Page) else element}",
                without_entry(page, reference.key) if is_same else None,
                Related(page.path, page.head.key_span(*earlier.key), "the first entry"),
            )
