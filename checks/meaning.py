"""What elements and concepts say of themselves."""

import re
from collections.abc import Iterator

from isbdm_lint.finding import Finding, Related
from isbdm_lint.relations.elements import element_named, is_original_element, is_ours
from isbdm_lint.relations.links import links_of
from isbdm_lint.rules.registry import page_rule
from isbdm_lint.site.element_keys import VERSION_KEYS, is_deprecated, uris_in
from isbdm_lint.site.model import Site, derived
from isbdm_lint.site.pages import Page, summary
from isbdm_lint.text import quoted


@page_rule("warning")
def type_range_mismatch(site: Site, page: Page) -> Iterator[Finding]:
    """A `DatatypeProperty` whose range is an entity, or an `ObjectProperty` whose range is `Literal`.

    In OWL the first kind of property leads to a text and the second to a thing. Tools that take OWL at its
    word refuse the mixture.

    Wrong:

        type: DatatypeProperty
        range: Person

    Right:

        type: ObjectProperty
        range: Person
    """
    type, range = page.head.text("RDF", "type"), page.head.text("RDF", "range")
    if type == "DatatypeProperty" and range in site.settings.entities:
        message = f"A DatatypeProperty leads to a text, but the range is the entity {range}"
        help = "Change `type` to ObjectProperty, or `range` to Literal."
    elif type == "ObjectProperty" and range == "Literal":
        message = "An ObjectProperty leads to an entity, but the range is Literal"
        help = "Change `type` to DatatypeProperty, or `range` to the entity."
    else:
        return
    if is_original_element(site, page):
        related = Related(page.path, page.head.span("RDF", "range"), "the range")
        yield Finding(page.head.span("RDF", "type"), message, help, related=related)


@page_rule("error")
def inverse_mismatch(site: Site, page: Page) -> Iterator[Finding]:
    """An `inverseOf` in this site that is unknown, is not returned, or does not swap domain and range.

    Two inverses state one relationship from its two ends. URIs of other vocabularies are not checked.

    Wrong: 1013 has 1014 under `inverseOf`, and 1014 has nothing there.

    Right: each names the other, and the domain of each is the range of the other.
    """
    head = page.head
    for key, uri in uris_in(head, "inverseOf") if is_original_element(site, page) else ():
        other, span = element_named(site, page, uri), head.span(*key)
        if not other:
            if is_ours(site, uri):
                yield Finding(span, f"No element has the URI {uri}", "Correct it, or remove the entry.", uri)
            continue
        if other.fault:
            continue
        is_returned = any(element_named(site, other, back) is page for _, back in uris_in(other.head, "inverseOf"))
        ends = [(head.text("RDF", a), other.head.text("RDF", b)) for a, b in (("domain", "range"), ("range", "domain"))]
        if not is_returned:
            message = f"{quoted(other.title)} is the inverse here, but its page does not name this element"
            related = Related(other.path, other.head.key_span("RDF", "inverseOf"), "it is missing here")
            yield Finding(span, message, f"Add this element under `inverseOf` in {other.path}.", uri, related=related)
        elif any(own and theirs and own != theirs for own, theirs in ends):
            message = (
                f"This element relates {_ends(page)}, but its inverse {quoted(other.title)} relates {_ends(other)}"
            )
            related = Related(other.path, other.head.span("RDF", "domain"), "the inverse's domain")
            help = "Make the domain of each the range of the other."
            yield Finding(span, message, help, uri, related=related)


def _ends(page: Page) -> str:
    return " to ".join(page.head.text("RDF", name) or "anything" for name in ("domain", "range"))


@page_rule("warning")
def deprecation(site: Site, page: Page) -> Iterator[Finding]:
    """Versions without `deprecated` or out of order, or a live page that links to a deprecated element.

    Without `deprecated: true` the versions reach neither the page nor the RDF. A super-type may go on
    listing a deprecated sub-type, since the hierarchy must stay two-sided.

    Wrong:

        deprecated:
        deprecatedInVersion: "1.2.0"

    Right:

        deprecated: true
        deprecatedInVersion: "1.2.0"
    """
    head = page.head
    given = [name for name in VERSION_KEYS if head.text(name)] if page.kind == "element" else []
    if given and not head.flag("deprecated"):
        help = "Set `deprecated: true`, or empty the versions."
        yield Finding(head.span(given[0]), f"`{given[0]}` is given, but the element is not deprecated", help, "flag")
    elif len(given) == 2:
        # As written: YAML reads 1.10 as the number 1.1.
        since, until = (page.text[slice(*head.span(name))].strip("'\"") for name in given)
        if (first := _numbers(since)) and (last := _numbers(until)) and last <= first:
            message = f"The element is to be removed in {until}, which is not after {since}, when it was deprecated"
            yield Finding(head.span(given[1]), message, "Correct one of the two versions.", "order")
    deprecated = _deprecated_elements(site)
    if not deprecated or is_deprecated(head) or head.flag("draft"):
        return
    for resolved in links_of(site, page):
        doc, link, reference = resolved.target.doc, resolved.link, resolved.reference
        is_sub_type = reference and reference.relation == "elementSubType"
        if doc and doc.is_published and doc.page in deprecated and link.slot and not is_sub_type:
            message = f"This link leads to {quoted(doc.page.title)}, which is deprecated"
            related = Related(doc.page.path, doc.page.head.key_span("deprecated"), "it is deprecated here")
            help = "Link to the element that replaces it, or remove the link."
            yield Finding(link.slot.span, message, help, doc.page.path, related=related, holder=link.start)


@derived
def _deprecated_elements(site: Site) -> set[Page]:
    return {page for page in site.pages.values() if page.kind == "element" and not page.fault and _is_deprecated(page)}


@summary
def _is_deprecated(page: Page) -> bool:
    return is_deprecated(page.head)


def _numbers(version: str) -> list[int]:
    numbers = [int(part) for part in re.findall(r"[0-9]{1,9}", re.split("[-+]", version)[0])]
    return numbers + [0] * (4 - len(numbers)) if numbers else []
