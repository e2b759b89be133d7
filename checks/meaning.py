"""What elements and concepts say of themselves."""

import re
from collections.abc import Iterator

from msgspec.structs import replace

from isbdm_lint.edits.escaping import unsafe_rewrite
from isbdm_lint.edits.yaml_edits import add_item, set_key
from isbdm_lint.finding import Finding, Fix, Related, as_choices, unsafe_fix
from isbdm_lint.nearest import misspelt_key
from isbdm_lint.reading.records import SUB_TYPE, Element, Field, uri_entries
from isbdm_lint.relations.elements import (
    element_named,
    has_own_id,
    is_original_element,
    is_ours,
    reference_uri,
    super_types,
)
from isbdm_lint.relations.links import links_of
from isbdm_lint.rules.registry import page_rule
from isbdm_lint.site.model import Site, derived
from isbdm_lint.site.pages import Page, summary
from isbdm_lint.text import quoted


@page_rule("warning", "unsafe")
def type_range_mismatch(site: Site, page: Page) -> Iterator[Finding]:
    """A `DatatypeProperty` whose range is an entity, or an `ObjectProperty` whose range is `Literal`.

    In OWL the first leads to a text and the second to a thing. Strict tools refuse the mixture.

    Wrong:

        type: DatatypeProperty
        range: Person

    Right:

        type: ObjectProperty
        range: Person
    """
    if not is_original_element(site, page):
        return
    element = page.element
    range_fix = None
    if element.type.text == "DatatypeProperty" and element.range.text in site.settings.entities:
        message = f"A DatatypeProperty leads to a text, but the range is the entity {element.range.text}"
        help = "Change `type` to ObjectProperty, or `range` to Literal."
        type_fix = _fix_to_value(page, element.type, "ObjectProperty")
        range_fix = _fix_to_value(page, element.range, "Literal")
    elif element.type.text == "ObjectProperty" and element.range.text == "Literal":
        message = "An ObjectProperty leads to an entity, but the range is Literal"
        help = "Change `type` to DatatypeProperty, or `range` to the entity."
        type_fix = _fix_to_value(page, element.type, "DatatypeProperty")
    else:
        return
    finding = Finding(
        element.type.span, message, help=help, related=Related(page.path, element.range.span, "the range")
    )
    is_released = site.docs[page.path].source.collection.is_release  # Its RDF has been published as it is.
    if is_released or _super_types_side_with_the_type(site, page):
        yield replace(finding, choices=as_choices(range_fix, type_fix))
    else:
        yield replace(finding, fix=type_fix, choices=as_choices(range_fix))


def _fix_to_value(page: Page, field: Field, value: str) -> Fix | None:
    return unsafe_rewrite(f"Change `{field.own_name}` to {value}", field.slot, value, page.text)


def _super_types_side_with_the_type(site: Site, page: Page) -> bool:
    """Whether a super-type has this element's type, with a range that fits it. Then the range here is the slip."""
    own = page.element
    for _, parent in super_types(site, page):
        other = parent.element
        has_other_kind_of_range = (other.range.text == "Literal") != (own.range.text == "Literal")
        if other.type.text == own.type.text and other.range.text and has_other_kind_of_range:
            return True
    return False


@page_rule("error", "unsafe")
def inverse_mismatch(site: Site, page: Page) -> Iterator[Finding]:
    """An `inverseOf` in this site that is unknown, is not returned, or does not swap domain and range.

    Two inverses state one relationship from its two ends. URIs of other vocabularies are not checked.

    Wrong: 1013 has 1014 under `inverseOf`, and 1014 has nothing there.

    Right: each names the other, and the domain of each is the range of the other.
    """
    if not is_original_element(site, page):
        return
    for entry in uri_entries(page.element.inverse_of):
        uri = entry.uri.text
        other = element_named(site, page, uri)
        if not other:
            if is_ours(site, uri):
                help = "Correct it, or remove the entry."
                yield Finding(entry.item.span, f"No element has the URI {uri}", help=help, subject=uri)
            continue
        if other.fault:
            continue
        theirs = other.element
        named_there = [element_named(site, other, back.uri.text) for back in uri_entries(theirs.inverse_of)]
        if page not in named_there:
            yield Finding(
                entry.item.span,
                f"{quoted(other.title)} is the inverse here, but its page does not name this element",
                help=f"Add this element under `inverseOf` in {other.path}.",
                subject=uri,
                fix=_returning_the_inverse(site, page, other),
                related=Related(other.path, theirs.inverse_of.key_span, "it is missing here"),
            )
        elif not _have_swapped_ends(page.element, theirs):
            yield Finding(
                entry.item.span,
                f"This element relates {_domain_to_range(page.element)}, but its inverse {quoted(other.title)} relates "
                + _domain_to_range(theirs),
                help="Make the domain of each the range of the other.",
                subject=uri,
                related=Related(other.path, theirs.domain.span, "the inverse's domain"),
            )


def _have_swapped_ends(own: Element, other: Element) -> bool:
    """Whether the domain of each is the range of the other, as far as they have them."""
    for one, opposite in ((own.domain, other.range), (own.range, other.domain)):
        if one.text and opposite.text and one.text != opposite.text:
            return False
    return True


def _domain_to_range(element: Element) -> str:
    return f"{element.domain.text or 'anything'} to {element.range.text or 'anything'}"


def _returning_the_inverse(site: Site, page: Page, other: Page) -> Fix | None:
    """Return the fix that names `page` as the inverse of `other`. None if that has an inverse, or cannot be one."""
    theirs = other.element
    if theirs.inverse_of.value or not has_own_id(page) or not _have_swapped_ends(page.element, theirs):
        return None
    if misspelt_key(theirs.inverse_of.own_name, theirs.rdf.value):
        return None
    edits = add_item(theirs.inverse_of, reference_uri(site, page), other.text)
    fix = unsafe_fix(f"Name this element as the inverse of {quoted(other.title)}", edits)
    return fix and replace(fix, path=other.path)


@page_rule("warning")
def deprecation(site: Site, page: Page) -> Iterator[Finding]:
    """Versions without `deprecated` or out of order, or a live page that links to a deprecated element.

    Without `deprecated: true` the versions reach neither the page nor the RDF. Without quotes, 1.10 is published as
    1.1. A super-type may still list a deprecated sub-type.

    Wrong:

        deprecated:
        deprecatedInVersion: "1.2.0"

    Right:

        deprecated: true
        deprecatedInVersion: "1.2.0"
    """
    if page.kind == "element":
        yield from _faulty_versions(page)
    if _deprecated_elements(site) and not page.element.is_deprecated and not page.head.flag("draft"):
        yield from _links_to_deprecated(site, page)


def _faulty_versions(page: Page) -> Iterator[Finding]:
    element = page.element
    given = [field for field in element.deprecation_versions if field.text]
    if given and not element.deprecated.is_true:
        emptying = [edit for field in given for edit in set_key(field, "", page.text)]
        yield Finding(
            given[0].span,
            f"`{given[0].name}` is given, but the element is not deprecated",
            help="Set `deprecated: true`, or empty the versions.",
            subject="flag",
            choices=as_choices(
                unsafe_fix("Set `deprecated: true`", set_key(element.deprecated, value=True, source=page.text)),
                unsafe_fix("Empty the versions", emptying),
            ),
        )
    elif len(given) == 2:
        since, until = (_as_written(page, field) for field in given)
        first = _version_numbers(since)
        last = _version_numbers(until)
        if first and last and last <= first:
            message = f"The element is to be removed in {until}, which is not after {since}, when it was deprecated"
            yield Finding(given[1].span, message, help="Correct one of the two versions.", subject="order")
    for field in given:
        written = _as_written(page, field)
        if written != field.text:
            yield Finding(
                field.span,
                f"Without quotes, the site reads the version {written} as the number {field.text}",
                help=f'Write it as "{written}".',
                subject=f"quotes {field.name}",
                choices=as_choices(unsafe_fix("Put the version in quotes", set_key(field, written, page.text))),
            )


def _as_written(page: Page, version: Field) -> str:
    """Return a version with the digits that were typed, which a number has lost."""
    typed = page.text[slice(*version.span)]
    is_plain_number = not isinstance(version.value, str) and re.fullmatch(r"[0-9._]+", typed)
    return typed if is_plain_number else version.text


def _links_to_deprecated(site: Site, page: Page) -> Iterator[Finding]:
    for resolved in links_of(site, page):
        doc = resolved.meant if resolved.target.doc else None
        link = resolved.link
        if not link.slot or not doc or not doc.is_published or doc.page not in _deprecated_elements(site):
            continue
        if resolved.reference and resolved.reference.relation == SUB_TYPE:
            continue
        yield Finding(
            link.slot.span,
            f"This link leads to {quoted(doc.page.title)}, which is deprecated",
            help="Link to the element that replaces it, or remove the link.",
            subject=doc.page.path,
            related=Related(doc.page.path, doc.page.element.deprecated.key_span, "it is deprecated here"),
            holder=link.start,
        )


@derived
def _deprecated_elements(site: Site) -> set[Page]:
    return {page for page in site.pages.values() if page.kind == "element" and not page.fault and _is_deprecated(page)}


@summary
def _is_deprecated(page: Page) -> bool:
    return page.element.is_deprecated


def _version_numbers(version: str) -> list[int]:
    """Return the numbers of a version, made up to four so that 1.2 equals 1.2.0. What follows - or + is left out."""
    release = re.split("[-+]", version)[0]
    numbers = [int(part) for part in re.findall(r"[0-9]{1,9}", release)]
    while 0 < len(numbers) < 4:
        numbers.append(0)
    return numbers
