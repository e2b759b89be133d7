"""The passages of a page's body, from its tree."""

import re
from collections.abc import Callable
from functools import partial
from typing import Any

from isbdm_lint.errors import ReadError
from isbdm_lint.reading.dialect import Component, Dialect
from isbdm_lint.reading.examples import literal_slot
from isbdm_lint.reading.fences import find_fences
from isbdm_lint.reading.literals import Record, Text
from isbdm_lint.reading.mdx.nodes import Node
from isbdm_lint.reading.mdx.tree import parse_tree
from isbdm_lint.reading.page import Kind, Slot
from isbdm_lint.reading.passages import Part, PartKind, Passage, PassageKind, Stretch, head_passages
from isbdm_lint.reading.rendered import is_comment
from isbdm_lint.reading.tables import is_property_table
from isbdm_lint.text import tidy

_BLOCK_TAGS: dict[str, PassageKind] = {
    **dict.fromkeys(["div", "p", "section", "article", "aside", "nav", "header", "footer", "blockquote"], "paragraph"),
    **dict.fromkeys(["details", "figure", "table", "tr", "ol", "ul", "dl", "hr"], "paragraph"),
    **dict.fromkeys(["li", "dt", "dd"], "item"),
    **dict.fromkeys(["td", "th"], "cell"),
    **dict.fromkeys(["caption", "figcaption", "summary", "h1", "h2", "h3", "h4", "h5", "h6"], "caption"),
}
_MARKING_TAGS: dict[str, PartKind] = {
    **dict.fromkeys(["code", "kbd", "samp", "var", "tt"], "code"),
    **dict.fromkeys(["blockquote", "q", "cite"], "quotation"),
}
_UNREAD_TAGS = ("pre", "script", "style", "svg", "math", "head", "CodeBlock", "Head", "TOCInline")
_CAPTION_PROPS = {"Admonition": "title", "TabItem": "label", "Details": "summary"}
"""The theme's components that show a prop above their children."""
_PROPERTY_COLUMNS: tuple[PassageKind, ...] = ("cell", "value", "detail")
_LIST_MARKER = re.compile(r"(?:[-+*]|[0-9][.)])[ \t]+\Z")
_QUOTATION_MARKER = re.compile(r"(?:\n|^)[ \t]*>[-+*>0-9.) \t]*\Z")
_HEADING_ID = re.compile(r" ?\{#[^{}]+\}\Z")
_LINE_BREAK_TAG = re.compile(r"<br\b", re.I)

_Step = Node | Callable[[], None]


def read_passages(root: Node, source: str, dialect: Dialect) -> list[Passage]:
    return _PassageReader(source, dialect).read(root)


def passages_in_text(text: str, kind: Kind, dialect: Dialect, *, is_mdx: bool = True) -> list[Passage] | None:
    """Return the passages of any text of a page, such as a former revision. None if it cannot be parsed."""
    from isbdm_lint.reading.front_matter import read_head

    head = read_head(text, dialect.docusaurus.yaml_1_2)
    if head.fault:
        return None
    try:
        root = parse_tree(text, find_fences(text).body, dialect.markup, is_mdx)
    except ReadError:
        return None
    return head_passages(head, kind) + read_passages(root, text, dialect)


class _Draft:
    """The passage that is being put together."""

    def __init__(self, kind: PassageKind, *, row: int = 0, column: int = 0, level: int = 0) -> None:
        self.kind = kind
        self.row = row
        self.column = column
        self.level = level
        self.texts: list[str] = []
        self.length = 0
        self.stretches: list[Stretch] = []
        self.parts: list[Part] = []
        self.ends_in_space = False

    def add(self, text: str, slot: Slot) -> None:
        """Add a piece of text with its place in the source. White space is collapsed."""
        words = tidy(text)
        if self.length and not self.ends_in_space and text.startswith((" ", "\t", "\n")):
            self._begin_stretch(slot)
            self._append_text(" ")
            self.ends_in_space = True
        if words:
            self._begin_stretch(slot)
            self.ends_in_space = text.endswith((" ", "\t", "\n"))
            self._append_text(words + " " if self.ends_in_space else words)

    def _append_text(self, text: str) -> None:
        self.texts.append(text)
        self.length += len(text)

    def _begin_stretch(self, slot: Slot) -> None:
        """Begin a stretch, unless the last one goes on."""
        last = self.stretches[-1] if self.stretches else None
        if last and last.slot is slot:
            return
        if last and last.slot.style == slot.style == "text" and last.slot.end >= slot.start:
            self.stretches[-1] = Stretch(last.first, Slot(last.slot.start, slot.end, "text", "", slot.in_table))
        else:
            self.stretches.append(Stretch(self.length, slot))

    def finish(self, section: str) -> Passage | None:
        """Return the passage that has been gathered, or None if it has no text."""
        text = "".join(self.texts).rstrip(" ")
        if self.kind == "heading":
            text = section = _HEADING_ID.sub("", text)
        if not text:
            return None
        while self.stretches[-1].first >= len(text):
            self.stretches.pop()
        parts = []
        for part in self.parts:
            if trimmed := _trimmed(part, text):
                parts.append(trimmed)
        return Passage(
            self.kind,
            text,
            tuple(self.stretches),
            section,
            parts=tuple(parts),
            row=self.row,
            column=self.column,
            level=self.level,
            is_transcribed=self.kind == "value",
        )


def _trimmed(part: Part, text: str) -> Part | None:
    """Return a part without the spaces at its ends, or None if nothing is left."""
    first = part.first
    last = min(part.last, len(text))
    if text.startswith(" ", first):
        first += 1
    if text.endswith(" ", 0, last):
        last -= 1
    return Part(part.kind, first, last, part.url, part.link_start) if first < last else None


class _PassageReader:
    """Elements may be nested too deeply for recursion, so what is left to do waits in `steps`, the next one last."""

    def __init__(self, source: str, dialect: Dialect) -> None:
        self.source = source
        self.dialect = dialect
        self.passages: list[Passage] = []
        self.section = ""
        self.draft = _Draft("paragraph")
        self.steps: list[_Step] = []
        self.open_parts: list[Part] = []
        """Those whose end has not come yet."""

    def read(self, root: Node) -> list[Passage]:
        self.steps += reversed(root.children)
        while self.steps:
            step = self.steps.pop()
            if not isinstance(step, Node):
                step()
            elif visit := _VISITORS.get(step.type):
                visit(self, step)
        self.begin("paragraph")
        return self.passages

    def begin(self, kind: PassageKind, *, row: int = 0, column: int = 0, level: int = 0) -> None:
        """End the passage so far, and begin another."""
        if self.draft.length:
            for number, part in enumerate(self.open_parts):
                self.draft.parts.append(self.ended_here(part))
                self.open_parts[number] = Part(part.kind, 0, 0, part.url, part.link_start)
            if passage := self.draft.finish(self.section):
                self.passages.append(passage)
                self.section = passage.section
        self.draft = _Draft(kind, row=row, column=column, level=level)

    def visit_and_then(self, children: list[Node], afterwards: Callable[[], None]) -> None:
        """Have the children visited next, and `afterwards` called when they are done."""
        self.steps.append(afterwards)
        self.steps += reversed(children)

    def open_part(self, kind: PartKind, url: str = "", link_start: int = 0) -> None:
        self.open_parts.append(Part(kind, self.draft.length, 0, url, link_start))

    def close_part(self) -> None:
        self.draft.parts.append(self.ended_here(self.open_parts.pop()))

    def ended_here(self, part: Part) -> Part:
        return Part(part.kind, part.first, self.draft.length, part.url, part.link_start)

    def visit_children(self, node: Node) -> None:
        self.steps += reversed(node.children)

    def visit_text(self, node: Node) -> None:
        self.draft.add(node.value, Slot(node.start, node.end, "text", "", bool(self.draft.row)))

    def visit_code(self, node: Node, shown: str = "") -> None:
        self.open_part("code")
        self.draft.add(shown or node.value, Slot(node.start, node.end))
        self.close_part()

    def visit_paragraph(self, node: Node) -> None:
        margin = self.source[max(0, node.start - 12) : node.start]
        self.begin("item" if _LIST_MARKER.search(margin) else "paragraph")
        self.steps.append(partial(self.begin, "paragraph"))
        if _QUOTATION_MARKER.search(margin):
            self.open_part("quotation")
            self.steps.append(self.close_part)
        self.visit_children(node)

    def visit_heading(self, node: Node) -> None:
        self.begin("heading", level=node.level)
        self.visit_and_then(node.children, partial(self.begin, "paragraph"))

    def visit_link(self, node: Node) -> None:
        self.open_part("label", node.value, node.start)
        self.visit_and_then(node.children, self.close_part)

    def visit_image(self, node: Node) -> None:
        self.visit_code(node, "<img>")

    def visit_directive(self, node: Node) -> None:
        if node.children:
            self.visit_children(node)
        else:
            self.visit_text(node)

    def visit_expression(self, node: Node) -> None:
        if node.children and node.children[0].value.isspace():
            self.draft.add(" ", Slot(node.start, node.end))
        elif node.children:
            self.visit_code(node.children[0])
        elif not is_comment(node):
            self.visit_code(node, f"{{{node.value}}}")

    def visit_html(self, node: Node) -> None:
        if _LINE_BREAK_TAG.match(node.value):
            self.draft.add(" ", Slot(node.start, node.end))

    def visit_table(self, node: Node) -> None:
        header, *rows = node.children
        has_properties = is_property_table(node, self.dialect)
        steps: list[_Step] = []
        for row in (header, *rows):
            for column, cell in enumerate(row.children[: len(header.children)]):
                if has_properties and row is not header:
                    steps.append(partial(self.read_property_cell, cell, row.start, column))
                else:
                    steps += [partial(self.begin, "cell", row=row.start, column=column), *cell.children]
        self.steps.append(partial(self.begin, "paragraph"))
        self.steps += reversed(steps)

    def read_property_cell(self, cell: Node, row: int, column: int) -> None:
        kind = _PROPERTY_COLUMNS[min(column, 2)]
        self.begin(kind, row=row, column=column)
        if column == 0:
            self.open_part("property")
            self.visit_and_then(cell.children, self.close_part)
        elif kind == "value" and not cell.children:
            stretches = (Stretch(0, Slot(cell.start, cell.end)),)
            self.passages.append(Passage(kind, "", stretches, self.section, row=row, column=1, is_transcribed=True))
        else:
            self.visit_children(cell)

    def visit_element(self, node: Node) -> None:
        name = node.value
        props = {key: prop.value for key, prop in (node.props or {}).items()}
        component = self.dialect.components.get(name)
        if name in _UNREAD_TAGS:
            return
        if name == "br":
            self.draft.add(" ", Slot(node.start, node.end))
            return
        if "caption" in props or (component and component.entries):
            self.read_figure(props, component)
        elif _CAPTION_PROPS.get(name) in props:
            self.begin("paragraph")
            self.read_literal("caption", props[_CAPTION_PROPS[name]])
        elif not node.children and _is_symbol(node):
            self.visit_code(node, f"<{name}>")
        if name in _BLOCK_TAGS:
            self.block(_BLOCK_TAGS[name])
        if "lang" in props:
            self.open_part("foreign")
            self.steps.append(self.close_part)
        if name in _MARKING_TAGS:
            self.open_part(_MARKING_TAGS[name])
            self.steps.append(self.close_part)
        elif component and component.links and node.children:
            self.open_part("label", _address_in_props(props, component), node.start)
            self.steps.append(self.close_part)
        self.visit_children(node)

    def block(self, kind: PassageKind) -> None:
        """Begin a passage at a tag such as `<div>`, and another after it. In a table's cell, that cell goes on."""
        outer = self.draft
        go_on = partial(self.begin, outer.kind, row=outer.row, column=outer.column, level=outer.level)
        if outer.row or outer.level:
            go_on()
        else:
            self.begin(kind)
        self.steps.append(go_on)

    def read_figure(self, props: dict[str, Any], component: Component | None) -> None:
        """Read a component that has its texts in props: a caption, or an example's entries."""
        self.begin("paragraph")
        self.read_literal("caption", props.get("caption"))
        entries = props.get(component.entries) if component else None
        if component and isinstance(entries, list):
            for entry in entries:
                if isinstance(entry, Record):
                    self.read_entry(entry, component)

    def read_entry(self, entry: Record, component: Component) -> None:
        self.read_literal("cell", entry.get(component.label), row=entry.start, url=_address_in_props(entry, component))
        for key in _PROPERTY_COLUMNS[1:]:
            if isinstance(entry.get(key), Text | None):
                self.read_literal(key, entry.get(key), row=entry.start)
            elif key in entry.key_spans:
                self.read_code_of_entry(key, entry)

    def read_code_of_entry(self, key: PassageKind, entry: Record) -> None:
        """Add as code what an entry's key holds that is no plain text, so that a change to it shows."""
        start = entry.key_spans[key][1]
        end = min((first for first, _ in entry.key_spans.values() if first > start), default=entry.end - 1)
        self.begin(key, row=entry.start, column=_PROPERTY_COLUMNS.index(key))
        self.open_part("code")
        self.draft.add(self.source[start:end].strip("\"':, \n"), Slot(start, end))
        self.close_part()
        self.begin("paragraph")

    def read_literal(self, kind: PassageKind, value: Any, *, row: int = 0, url: str | None = None) -> None:
        """Add the passage that a prop or an entry's key holds. With a `url`, all of it is a label."""
        if not isinstance(value, Text):
            return
        text = tidy(value)
        if text or kind == "value":
            passage = Passage(
                kind,
                text,
                (Stretch(0, literal_slot(value, in_table=False)),),
                self.section,
                parts=() if url is None else (Part("label", 0, len(text), url, row),),
                row=row,
                column=_PROPERTY_COLUMNS.index(kind) if row else 0,
                is_transcribed=kind == "value",
            )
            self.passages.append(passage)


def _address_in_props(props: dict[str, Any], component: Component) -> str:
    for name in component.links:
        if isinstance(props.get(name), str):
            return str(props[name])
    return ""


def _is_symbol(element: Node) -> bool:
    """Whether an element without children shows something of its own, and not the page's front matter."""
    shows_front_matter = element.spread or "frontMatter" in (element.props or {})
    return not shows_front_matter and (element.value[:1].isupper() or element.value == "img")


_VISITORS: dict[str, Callable[[_PassageReader, Node], None]] = {
    "text": _PassageReader.visit_text,
    "code": _PassageReader.visit_code,
    "formula": _PassageReader.visit_code,
    "paragraph": _PassageReader.visit_paragraph,
    "heading": _PassageReader.visit_heading,
    "link": _PassageReader.visit_link,
    "image": _PassageReader.visit_image,
    "directive": _PassageReader.visit_directive,
    "expression": _PassageReader.visit_expression,
    "html": _PassageReader.visit_html,
    "table": _PassageReader.visit_table,
    "element": _PassageReader.visit_element,
    "container": _PassageReader.visit_children,
    "footnote": _PassageReader.visit_children,
    "emphasis": _PassageReader.visit_children,
}
