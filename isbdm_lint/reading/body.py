"""The facts of a page's body, from its tree."""

from collections import Counter
from typing import Any

from msgspec import Raw, msgpack
from msgspec.structs import replace

from isbdm_lint.errors import ReadError
from isbdm_lint.reading.dialect import Component, Dialect
from isbdm_lint.reading.examples import entry_row, literal_slot, literal_text
from isbdm_lint.reading.faults import fault_of
from isbdm_lint.reading.headings import lines_below, read_heading
from isbdm_lint.reading.literals import Record, Text
from isbdm_lint.reading.mdx.nodes import Node, walk
from isbdm_lint.reading.mdx.tree import parse_tree
from isbdm_lint.reading.page import (
    Body,
    Comment,
    ExampleRow,
    Heading,
    Import,
    Link,
    LinkKind,
    Slot,
    Style,
    Use,
    Written,
    key_steps,
)
from isbdm_lint.reading.passage_reader import read_passages
from isbdm_lint.reading.proofreading.proof import proofread
from isbdm_lint.reading.rendered import is_comment, written
from isbdm_lint.reading.rendering.facts import VISITORS as RENDERING
from isbdm_lint.reading.rendering.facts import Renderer
from isbdm_lint.reading.salvage import salvage_imports
from isbdm_lint.reading.slugs import Slugger
from isbdm_lint.reading.tables import Tables
from isbdm_lint.reading.urls import url_fault

_COMMENT_MARKS = " \t\n/*<!->"


def read_body(text: str, start: int, dialect: Dialect, is_mdx: bool) -> Body:
    """Read the body that begins at `start`. If it does not compile, the result has a `fault` and only its imports."""
    try:
        root = parse_tree(text, start, dialect.markup, is_mdx)
    except ReadError as error:
        return Body(imports=salvage_imports(text), fault=fault_of(error, "mdx-syntax"))
    return _Collector(text, dialect, is_mdx).collect(root)


class _Collector:
    """Walks a page's tree, and gathers its links, headings, imports and other facts into a `Body`."""

    def __init__(self, text: str, dialect: Dialect, is_mdx: bool) -> None:
        self.text = text
        self.dialect = dialect
        self.is_mdx = is_mdx
        self.slugger = Slugger(dialect.markup.keep_anchor_case)
        self.links: list[Link] = []
        self.headings: list[Heading] = []
        self.anchors: list[str] = []
        self.uses: list[Use] = []
        self.imports: list[Import] = []
        self.comments: list[Comment] = []
        self.tables = Tables(text, dialect)
        self.entries: list[ExampleRow] = []
        self.keys: list[str] = []
        self.open_anchors: list[str] = []
        self.calls: Counter[str] = Counter()
        self.image_end = 0
        self.awaits_content = False

    def collect(self, root: Node) -> Body:
        renderer = Renderer(self.text, self.dialect)
        for node in walk(root):
            if self.awaits_content and node.start >= self.headings[-1].span[1]:
                self.note_below_heading(node)
            if visit := _VISITORS.get(node.type):
                visit(self, node)
            if (render := RENDERING.get(node.type)) and node not in renderer.dropped:
                render(renderer, node)
        passages = read_passages(root, self.text, self.dialect)
        return Body(
            links=tuple(self.links),
            headings=tuple(self.headings),
            anchors=tuple(self.anchors),
            uses=tuple(self.uses),
            imports=tuple(self.imports),
            property_cells=tuple(self.tables.cells),
            comments=tuple(self.comments),
            tables=tuple(self.tables.found),
            entries=tuple(self.entries),
            front_matter_keys=tuple(dict.fromkeys(self.keys)),
            open_anchors=tuple(dict.fromkeys(self.open_anchors)),
            rendering=renderer.result(),
            packed_passages=Raw(msgpack.encode(passages)),
            proof=proofread(passages, self.text),
        )

    def note_below_heading(self, node: Node) -> None:
        """Note what follows a heading, until something is met that a reader sees."""
        heading = self.headings[-1]
        if node.type == "paragraph" and heading.level == 1:
            heading = replace(heading, rest=lines_below(heading, node, self.text))
            self.headings[-1] = heading
        if _shows_something(node):
            self.headings[-1] = replace(heading, filled=True)
            self.awaits_content = False

    def visit_heading(self, node: Node) -> None:
        self.headings.append(read_heading(node, self.slugger, self.text, self.dialect.docusaurus.comment_ids))
        self.awaits_content = True
        if node.level > 1:
            self.anchors.append(self.headings[-1].anchor)

    def visit_table(self, node: Node) -> None:
        self.tables.visit_table(node)

    def visit_paragraph(self, node: Node) -> None:
        self.tables.visit_paragraph(node)

    def visit_link(self, node: Node) -> None:
        if node.start < self.image_end:
            return  # It is only part of a picture's description.
        if node.type == "image":
            self.image_end = node.end
        props = node.props or {}
        in_table = node.start < self.tables.end
        slot = Slot(*props["url"].span, "destination", in_table=in_table) if "url" in props else None
        label = written(node, in_table) if node.type == "link" else None
        if label and "shortcut" in props:
            # The label is also the definition's name, so a new one must be followed by the old.
            slot_style: Style = "shortcut" if label.slot.span == node.inner else "fixed"
            label = Written(label.text, Slot(node.inner[0], node.end, slot_style, in_table=in_table))
        if slot or label:
            self.links.append(Link(_LINK_KINDS[node.type], node.value, slot, label, node.start))

    def visit_bare_address(self, node: Node) -> None:
        if not url_fault(node.value):
            return
        slot = Slot(node.start, node.end, "fixed", in_table=node.start < self.tables.end)
        self.links.append(Link("markdown", node.value, slot, label=None, start=node.start))

    def visit_element(self, node: Node) -> None:
        name = node.value
        props = node.props or {}
        for anchor in (props.get("id"), props.get("name") if name == "a" else None):
            if anchor and isinstance(anchor.value, str | int) and not isinstance(anchor.value, bool):
                self.anchors.append(str(anchor.value))
        component = self.dialect.components.get(name)
        if name[:1].isupper():
            values = None
            if name == "VocabularyTable":
                values = {key: _without_places(prop.value) for key, prop in props.items()}
            spans = {key: prop.span for key, prop in props.items()}
            span = (node.start, node.start + 1 + len(name))
            use = Use(
                name,
                span,
                props=spans,
                spread=node.spread,
                values=values,
                has_children=bool(node.children),
                closing=node.inner[1],
            )
            self.uses.append(use)
        if not component:
            return
        if not component.entries:
            self.note_component_links(component, node, {key: prop.value for key, prop in props.items()}, node.start)
        elif component.entries in props or node.spread:
            given = props.get(component.entries)
            entries = given.value if given and isinstance(given.value, list) else [None]
            self.note_entries(component, node, entries)

    def note_entries(self, component: Component, node: Node, entries: list[Any]) -> None:
        """Note the rows, links and anchors of a component's list of entries."""
        records = [entry for entry in entries if isinstance(entry, Record)]
        for entry in records:
            self.note_component_links(component, node, entry, entry.start)
            self.entries.append(entry_row(entry, component, node.start < self.tables.end))
        if component.entry_anchor:
            self.anchors += (f"{component.entry_anchor}{position}" for position in range(len(records)))
            if len(records) < len(entries):
                self.open_anchors.append(component.entry_anchor)

    def note_component_links(self, component: Component, node: Node, values: dict[str, Any], start: int) -> None:
        in_table = node.start < self.tables.end
        # Docusaurus routes the raw `<a>` of a CommonMark page like a Markdown link.
        kind = "router" if node.value == "a" and not self.is_mdx else component.kind
        for name in component.links:
            if isinstance(url := values.get(name), Text):
                if component.label == "children" and node.children:
                    label = written(node, in_table)
                else:
                    label = literal_text(values.get(component.label), in_table)
                self.links.append(Link(kind, str(url), literal_slot(url, in_table), label, start))

    def visit_html(self, node: Node) -> None:
        from isbdm_lint.reading.raw_html import html_elements

        for element in html_elements(node):
            self.visit_element(element)
        self.visit_comment(node)

    def visit_import_source(self, node: Node) -> None:
        default = next((name for name, prop in (node.props or {}).items() if prop.value == "default"), "")
        slot = Slot(node.start + 1, node.end - 1, "script", self.text[node.start], node.start < self.tables.end)
        self.imports.append(Import(node.value, default, slot, is_needed=node.runner is not None))

    def visit_admonition(self, node: Node) -> None:
        if node.props and self.dialect.docusaurus.admonition_ids and self.dialect.markup.is_admonition(node.value):
            self.anchors.append(node.props["id"].value)

    def visit_key(self, node: Node) -> None:
        self.keys.append(key_steps(node.value)[0])

    def visit_comment(self, node: Node) -> None:
        if (text := node.value.strip(_COMMENT_MARKS)).startswith("isbdm-lint"):
            self.comments.append(Comment(text, node.span))

    def visit_footnote_call(self, node: Node) -> None:
        self.calls[node.value] += 1
        again = f"-{self.calls[node.value]}" if self.calls[node.value] > 1 else ""
        name = node.value
        self.anchors += ["footnote-label", f"user-content-fn-{name}", f"user-content-fnref-{name}{again}"]


_LINK_KINDS: dict[str, LinkKind] = {"link": "markdown", "image": "image", "definition": "definition"}
_VISITORS = {
    "heading": _Collector.visit_heading,
    "table": _Collector.visit_table,
    "element": _Collector.visit_element,
    "html": _Collector.visit_html,
    "paragraph": _Collector.visit_paragraph,
    "source": _Collector.visit_import_source,
    "container": _Collector.visit_admonition,
    "key": _Collector.visit_key,
    "comment": _Collector.visit_comment,
    "address": _Collector.visit_bare_address,
    "call": _Collector.visit_footnote_call,
    **dict.fromkeys(_LINK_KINDS, _Collector.visit_link),
}


def _shows_something(node: Node) -> bool:
    if node.type == "element":
        return node.value[:1].isupper() or node.value == "img"
    if node.type == "expression":
        return not is_comment(node)
    if node.type == "text":
        return bool(node.value.strip())
    return node.type in ("code", "formula", "block", "image", "html")


def _without_places(value: Any) -> Any:
    """Return a JavaScript literal as ordinary data, with None for what is computed."""
    if isinstance(value, str):
        return str(value)
    if isinstance(value, list):
        return [_without_places(item) for item in value]
    if isinstance(value, dict):
        return {key: _without_places(item) for key, item in value.items()}
    return value if isinstance(value, int) else None
