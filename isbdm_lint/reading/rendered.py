"""The text of a part of the tree: as a reader sees it, and as an anchor is made from it."""

import re

from isbdm_lint.reading.mdx.nodes import Node, walk
from isbdm_lint.reading.page import Slot, Style, Written

_TEXTS = ("text", "jsx-text")
_REWRITABLE = {"text", "code", "emphasis", "directive", "paragraph"}


def is_comment(node: Node) -> bool:
    return node.type == "comment" or (
        node.type == "expression" and any(inner.span == node.span for inner in node.embedded or ())
    )


def written(node: Node, in_table: bool = False) -> Written | None:
    """Return the text inside a node and the slot for a new one, or None if it is computed or a picture."""
    children = node.children
    text: str | None
    if len(children) == 1 and children[0].type == "text":
        text = children[0].value
        is_plain = True
    else:
        text = _visible_text(children)
        children = _innermost(children)
        is_plain = all(_is_plain(child) for child in children)
    if not text or text.isspace():
        return None
    start = children[0].start
    end = children[-1].end
    style: Style = "text" if is_plain else "fixed"
    if children[0].type == "jsx-text":
        style = "attribute"  # Inside JavaScript, Markdown's escapes would show, but entities work.
    if children[0].type in _TEXTS:
        start += _padding(children[0], children[0].value.lstrip(" \t\n"))
    if children[-1].type in _TEXTS:
        end -= _padding(children[-1], children[-1].value.rstrip(" \t\n"))
    return Written(text, Slot(start, max(start, end), style, in_table=in_table))


def _visible_text(nodes: list[Node]) -> str | None:
    """Return the text that a reader sees of some nodes, or None if part of it is computed or a picture."""
    pieces = []
    stack = nodes[::-1]
    while stack:
        part = stack.pop()
        is_computed = part.type == "expression" and not (part.children or is_comment(part))
        if is_computed or part.type == "image":
            return None
        if part.type == "element" and not part.children:
            if part.value != "br":
                return None
            pieces.append(" ")
        elif part.type in (*_TEXTS, "code", "formula") or (part.type == "directive" and not part.children):
            pieces.append(part.value)
        elif part.type == "paragraph":
            pieces.append(" ")
        stack += part.children[::-1]
    return "".join(pieces)


def _padding(node: Node, stripped: str) -> int:
    """Count the spaces at one end of a text, unless an entity stands for them."""
    return len(node.value) - len(stripped) if len(node.value) == node.end - node.start else 0


def _innermost(children: list[Node]) -> list[Node]:
    """Look through markup that wraps the whole text, and past comments beside it: a fix keeps those."""
    while True:
        visible = [position for position, child in enumerate(children) if not _is_blank(child)]
        if visible:
            children = children[visible[0] : visible[-1] + 1]
        if len(children) != 1 or children[0].type not in ("emphasis", "element", "paragraph", "link"):
            return children
        children = children[0].children


def _is_blank(node: Node) -> bool:
    return is_comment(node) or (node.type == "text" and not node.value.strip())


def _is_plain(node: Node) -> bool:
    return all(part.type in _REWRITABLE for part in walk(node))


def anchor_text(heading: Node) -> str:
    """Return what Docusaurus slugs: the source of expressions too, and no names of directives."""
    pieces = []
    stack = heading.children[::-1]
    while stack:
        part = stack.pop()
        if part.type in ("text", "code", "formula", "expression"):
            pieces.append(part.value)
        else:
            stack += part.children[::-1]
    return re.sub(r"[ \t]*\n[ \t]*", "\n", "".join(pieces))
