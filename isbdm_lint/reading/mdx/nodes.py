"""The tree of a page's body."""

from collections.abc import Iterator
from typing import Any, Literal

from msgspec import Struct

from isbdm_lint.finding import Span

NodeType = Literal[
    "root", "container", "paragraph", "heading", "table", "row", "cell", "block", "definition", "footnote",
    "text", "code", "emphasis", "link", "image", "directive", "call", "element", "expression", "script",
    "comment", "html", "jsx-text", "source", "key", "formula", "variable", "callee", "component",
    "declaration", "object", "loose-link", "address",
]  # fmt: skip
VOID = {"area", "base", "br", "col", "embed", "hr", "img", "input", "keygen", "link", "meta", "param", "source",
        "track", "wbr"}  # fmt: skip
"""The HTML elements that can hold nothing."""


class Prop(Struct):
    span: Span
    value: Any


class Node(Struct, eq=False):
    type: NodeType
    start: int
    end: int
    value: str = ""
    """A text, the name of an element, directive or front matter key, an address, or the source of an expression."""
    children: list["Node"] = []
    props: dict[str, Prop] | None = None
    """Of an element; of a link, `url` and `shortcut`; of a directive, `id`; of a statement, its names."""
    embedded: list["Node"] | None = None
    """Elements, comments and references that stand inside this node's JavaScript."""
    spread: bool = False
    level: int = 0
    inner: Span = (0, 0)
    """What stands between the markers of an element, link, emphasis, heading or cell."""
    is_script: bool = False
    """Whether an element stands inside JavaScript."""
    is_exported: bool = False
    """Whether it stands in an `export`, where the page's `props` are not to be had."""
    runner: str | None = ""
    """What surely runs this: the page, as an empty name, or a function that it exports. None if nothing need."""

    @property
    def span(self) -> Span:
        return self.start, self.end


def is_component(name: str) -> bool:
    """Whether MDX takes a tag's name for a variable, and not for that of an HTML element."""
    return "." in name or not (name[:1] in "abcdefghijklmnopqrstuvwxyz" or "-" in name or ":" in name)


def walk(root: Node) -> Iterator[Node]:
    """Yield a node and all that it holds, in the order of the source."""
    stack = [root]
    while stack:
        node = stack.pop()
        yield node
        if node.children:
            stack += reversed(node.children)
        if node.embedded:
            stack += reversed(node.embedded)
