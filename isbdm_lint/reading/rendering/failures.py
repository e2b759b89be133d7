"""Finding the tags that compile, and on which React or one of the site's components then throws."""

import re
from collections.abc import Iterator

from isbdm_lint.finding import Span
from isbdm_lint.reading.dialect import Component
from isbdm_lint.reading.literals import Record, Text
from isbdm_lint.reading.markup_faults import RefusedTag, StyleAsText, UnusualEntry
from isbdm_lint.reading.mdx.nodes import VOID, Node
from isbdm_lint.reading.rendered import is_comment

_VALID_NAME = re.compile(r"[a-zA-Z][a-zA-Z:_.0-9-]*")


def tag_span(element: Node) -> Span:
    """Return the place of a tag's `<` and name."""
    return element.start, element.start + 1 + len(element.value)


def html_faults(element: Node) -> Iterator[RefusedTag]:
    """Yield what React refuses in the tag of an HTML element, but for its style."""
    name = element.value
    props = element.props or {}
    content = element.inner if element.children else None
    if name in VOID:
        if "children" in props or not all(map(is_comment, element.children)):
            yield RefusedTag(tag_span(element), "children of a void tag", name, content=content)
    elif not name.isascii() and not _VALID_NAME.fullmatch(name):
        yield RefusedTag(tag_span(element), "impossible name", name, content=content)
    if raw := props.get("dangerouslySetInnerHTML"):
        has_other_content = isinstance(raw.value, Record) and element.children
        if isinstance(raw.value, str) or has_other_content:
            yield RefusedTag(raw.span, "raw HTML", name)


def style_as_text(element: Node) -> StyleAsText | None:
    """Return the fault of a `style` that is a text or a number, since React takes only an object."""
    style = element.props.get("style") if element.props else None
    if not style or not isinstance(style.value, str | int):
        return None
    css = style.value
    if not isinstance(css, Text):
        return StyleAsText(style.span, element.value, tag_start=element.start)
    return StyleAsText(
        style.span,
        element.value,
        tag_start=element.start,
        css=str(css),
        css_span=(css.start - 1, css.end + 1),
        is_in_braces=css.is_script,
    )


def prop_faults(element: Node, component: Component) -> Iterator[RefusedTag | UnusualEntry]:
    """Yield the literal values of a component's entries or front matter that it cannot read."""
    for name, expected_type in ((component.entries, list), ("frontMatter", Record)):
        prop = element.props.get(name) if element.props else None
        if not prop or name not in component.required:
            continue
        is_literal = isinstance(prop.value, str | int | list | Record)
        if is_literal and not isinstance(prop.value, expected_type):
            yield RefusedTag(prop.span, "unreadable prop", element.value, prop=name)
        elif isinstance(prop.value, list):
            for entry in prop.value:
                if isinstance(entry, Record) and _has_unusual_keys(entry, component):
                    yield UnusualEntry((entry.start, entry.start + 1), element.value, keys=dict(entry.key_spans))


def _has_unusual_keys(entry: Record, component: Component) -> bool:
    known = {*component.entry_required, *component.entry_optional}
    if not known or entry.open:
        return False
    return not set(component.entry_required) <= entry.keys() <= known
