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
    if len(children) == 1 and children[0].type == "text":
        text, plain = children[0].value, True
    else:
        pieces = []
        stack = children[::-1]
        while stack:
            part = stack.pop()
            if part.type == "image" or (part.type == "expression" and not (part.children or is_comment(part))):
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
        text = "".join(pieces)
        children = _innermost(children)
        plain = all(_is_plain(child) for child in children)
    if not text.strip():
        return None
    start, end = children[0].start, children[-1].end
    style: Style = "text" if plain else "fixed"
    if children[0].type == "jsx-text":
        style = "attribute"  # Inside JavaScript, Markdown's escapes would show, but entities work.
    if children[0].type in _TEXTS:
        start += _padding(children[0], children[0].value.lstrip(" \t\n"))
    if children[-1].type in _TEXTS:
        end -= _padding(children[-1], children[-1].value.rstrip(" \t\n"))
    return Written(text, Slot(start, max(start, end), style, in_table=in_table))


def _padding(node: Node, stripped: str) -> int:
    """Count the spaces at one end of a text, unless an entity stands for them."""
    return len(node.value) - len(stripped) if len(node.value) == node.end - node.start else 0


def _innermost(children: list[Node]) -> list[Node]:
    """Look through markup that wraps the whole text, and past comments beside it: a fix keeps those."""
    while True:
        marks = [i for i, c in enumerate(children) if not is_comment(c) and (c.type != "text" or c.value.strip())]
        children = children[marks[0] : marks[-1] + 1] if marks else children
        if len(children) != 1 or children[0].type not in ("emphasis", "element", "paragraph", "link"):
            return children
        children = children[0].children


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
