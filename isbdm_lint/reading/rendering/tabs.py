"""What Docusaurus's `<Tabs>` refuses. Whether a tag is that component is for the rule to say."""

from collections.abc import Iterator
from typing import Any

from isbdm_lint.finding import Edit, Finding, Fix
from isbdm_lint.nearest import closest_word
from isbdm_lint.reading.docusaurus_versions import DocusaurusBehaviour
from isbdm_lint.reading.literals import COMPUTED, Record, Text
from isbdm_lint.reading.mdx.nodes import Node
from isbdm_lint.reading.needs import STOPS
from isbdm_lint.reading.rendered import is_comment
from isbdm_lint.reading.rendering.failures import tag_span
from isbdm_lint.text import listed


def tabs_failures(tabs: Node, docusaurus: DocusaurusBehaviour) -> Iterator[Finding]:
    props, children = tabs.props or {}, list(_children(tabs))
    if tabs.spread:
        return
    if not docusaurus.tabs_by_context:
        children = [child for child in children if child.type != "text" or child.value.strip(" \t") != "\n"]
    listed_values = props["values"].value if "values" in props else None
    strays = [child for child in children if _value(child) is None]
    if strays and (listed_values is None or not docusaurus.tabs_by_context):
        yield _stray(strays[0])
        return
    values = [_value(child) for child in children]
    if listed_values is not None:
        entries = listed_values if isinstance(listed_values, list) else [COMPUTED]
        values = [entry.get("value", COMPUTED) if isinstance(entry, Record) else COMPUTED for entry in entries]
    seen: set[str] = set()
    for value in (value for value in values if isinstance(value, Text)):
        if value in seen:
            message = f"Two tabs have the value `{value}`{STOPS}"
            yield Finding((value.start, value.end), message, "Give each tab a value of its own.", f"Tabs {value}")
            return
        seen.add(value)
    default = props["defaultValue"].value if "defaultValue" in props else None
    if not values:
        help = 'Put a <TabItem value="…"> inside it, or delete it.'
        yield Finding(tag_span(tabs), f"<{tabs.value}> has no tab{STOPS}", help, "Tabs children")
    elif default and isinstance(default, Text) and len(seen) == len(values) and default not in seen:
        yield _no_such_tab(tabs, default, values)
    if "queryString" in props and props["queryString"].value is True and "groupId" not in props:
        help = 'Add a `groupId`, or name the parameter: queryString="tab".'
        yield Finding(props["queryString"].span, f"`queryString` has no name to use{STOPS}", help, "Tabs queryString")


def _children(tabs: Node) -> Iterator[Node]:
    """Yield the children as React gets them: MDX drops a paragraph that holds nothing but tags."""
    for child in tabs.children:
        inner = [part for part in child.children if part.type != "text" or part.value.strip(" \t\n")]
        is_dropped = child.type == "paragraph" and all(p.type in ("element", "expression") for p in inner)
        for part in inner if is_dropped else [child]:
            if not (is_comment(part) or part.type in ("script", "definition", "footnote")):
                yield part


def _value(child: Node) -> Any:
    if child.type == "element" and child.props and "value" in child.props:
        return child.props["value"].value or COMPUTED
    return COMPUTED if child.type in ("expression", "jsx-text") or child.spread else None


def _stray(child: Node) -> Finding:
    if child.type == "element":
        help = 'Each tag directly inside must be a <TabItem value="…">.'
        return Finding(
            tag_span(child), f"<{child.value}> stands among tabs without a `value`{STOPS}", help, "Tabs value"
        )
    help = "Move it into a <TabItem>, and put each tag of the tabs on a line of its own."
    what = "White space" if child.type == "text" and child.value.isspace() else "Text"
    return Finding(child.span, f"{what} stands between the tabs{STOPS}", help, "Tabs children")


def _no_such_tab(tabs: Node, default: Text, values: list[str]) -> Finding:
    meant = closest_word(default, map(str, values))
    fix = Fix((Edit(default.start, default.end, meant),), False) if meant and meant.replace("-", "").isalnum() else None
    help = f"Change it to {listed((f'`{value}`' for value in ([meant] if meant else values)), 'or')}."
    message = f"No tab has the value `{default}`{STOPS}"
    return Finding((default.start, default.end), message, help, "Tabs defaultValue", fix, holder=tabs.start)
