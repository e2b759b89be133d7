"""What Docusaurus's `<Tabs>` refuses. Whether a tag is that component is for the rule to say."""

from collections.abc import Iterator
from typing import Any

from isbdm_lint.reading.docusaurus_versions import DocusaurusBehaviour
from isbdm_lint.reading.literals import COMPUTED, Record, Text
from isbdm_lint.reading.markup_faults import RefusedTag, UnknownDefaultTab
from isbdm_lint.reading.mdx.nodes import Node
from isbdm_lint.reading.rendered import is_comment
from isbdm_lint.reading.rendering.failures import tag_span


def tabs_faults(tabs: Node, docusaurus: DocusaurusBehaviour) -> Iterator[RefusedTag | UnknownDefaultTab]:
    """Yield what would make a `<Tabs>` fail in this version of Docusaurus."""
    if tabs.spread:
        return
    props = tabs.props or {}
    children = list(_children_for_react(tabs))
    if not docusaurus.tabs_by_context:
        children = [child for child in children if not _is_line_break(child)]
    listed_values = props["values"].value if "values" in props else None
    strays = [child for child in children if _value_of_tab(child) is None]
    if strays and (listed_values is None or not docusaurus.tabs_by_context):
        yield _refusal_of_stray_child(strays[0])
        return
    values = _values(listed_values, children)
    known: dict[str, None] = {}
    for value in values:
        if isinstance(value, Text):
            if value in known:
                yield RefusedTag((value.start, value.end), "repeated tab", tabs.value, prop=str(value))
                return
            known[str(value)] = None
    default = props["defaultValue"].value if "defaultValue" in props else None
    are_all_known = len(known) == len(values)
    if not values:
        yield RefusedTag(tag_span(tabs), "no tab", tabs.value)
    elif default and isinstance(default, Text) and are_all_known and default not in known:
        yield UnknownDefaultTab((default.start, default.end), str(default), tuple(known), tag_start=tabs.start)
    if "queryString" in props and props["queryString"].value is True and "groupId" not in props:
        yield RefusedTag(props["queryString"].span, "unnamed query string", tabs.value)


def _children_for_react(tabs: Node) -> Iterator[Node]:
    """Yield the children as React gets them: MDX drops a paragraph that holds nothing but tags."""
    for child in tabs.children:
        inner = [part for part in child.children if part.type != "text" or part.value.strip(" \t\n")]
        is_dropped = child.type == "paragraph" and all(part.type in ("element", "expression") for part in inner)
        parts = inner if is_dropped else [child]
        for part in parts:
            if not (is_comment(part) or part.type in ("script", "definition", "footnote")):
                yield part


def _is_line_break(node: Node) -> bool:
    return node.type == "text" and node.value.strip(" \t") == "\n"


def _values(listed_values: Any, children: list[Node]) -> list[Any]:
    """Return each tab's value: from the prop `values` if that is given, or else from the children."""
    if listed_values is None:
        return [_value_of_tab(child) for child in children]
    if not isinstance(listed_values, list):
        return [COMPUTED]
    return [entry.get("value", COMPUTED) if isinstance(entry, Record) else COMPUTED for entry in listed_values]


def _value_of_tab(child: Node) -> Any:
    """Return the `value` of a child of `<Tabs>`: COMPUTED if it is not known, None if the child is no tab."""
    if child.type == "element" and child.props and "value" in child.props:
        return child.props["value"].value or COMPUTED
    if child.type in ("expression", "jsx-text") or child.spread:
        return COMPUTED
    return None


def _refusal_of_stray_child(child: Node) -> RefusedTag:
    if child.type == "element":
        return RefusedTag(tag_span(child), "tag among tabs", child.value)
    if child.type == "text" and child.value.isspace():
        return RefusedTag(child.span, "space among tabs")
    return RefusedTag(child.span, "text among tabs")
