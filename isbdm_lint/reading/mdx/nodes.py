"""The tree of a page's body."""

from collections.abc import Iterator
from typing import Any, Literal

from msgspec import Struct

from isbdm_lint.finding import Span

NodeType = Literal[
    "root", "container", "paragraph", "heading", "table", "row", "cell", "block", "definition", "footnote",
    "text", "code", "emphasis", "link", "image", "directive", "call", "element", "expression", "script",
    "comment", "html", "jsx-text", "source", "key",
]  # fmt: skip


class Prop(Struct):
    span: Span
    value: Any


class Node(Struct, eq=False):
    type: NodeType
    start: int
    end: int
    value: str = ""
    """A text, the name of an element or a front matter key, an address, or the source of an expression."""
    children: list["Node"] = []
    props: dict[str, Prop] | None = None
    """Of an element, and of a link: `url` and `shortcut`."""
    embedded: list["Node"] | None = None
    """Elements, comments, keys and required sources that stand inside this node's JavaScript."""
    spread: bool = False
    level: int = 0
    inner: Span = (0, 0)
    """What stands between the markers of an element, link, emphasis, heading or cell."""

    @property
    def span(self) -> Span:
        return self.start, self.end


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
