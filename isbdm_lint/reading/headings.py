"""A heading's title and anchor."""

import re

from msgspec.structs import replace

from isbdm_lint.reading.mdx.nodes import Node
from isbdm_lint.reading.page import Heading, Slot, Written
from isbdm_lint.reading.rendered import anchor_text, is_comment, written
from isbdm_lint.reading.slugs import Slugger

_COMMENT_ID = re.compile(r"\s*(?:/\*|<!--)\s*#(\S+?)(?:\s.*)?(?:\*/|-->)\s*", re.S)


def read_heading(node: Node, slugger: Slugger, source: str, comment_ids: bool) -> Heading:
    """Read a heading. Its anchor is the id that it is given, or else a slug. The id is no part of its title."""
    anchor = ""
    text = anchor_text(node)
    last = node.children[-1] if node.children else None
    opening = text.rfind("{#")
    if last and (last.type == "html" or (last.type == "expression" and is_comment(last))):
        if comment_ids and (match := _COMMENT_ID.fullmatch(last.value)):
            anchor = match[1]
            node = _cut(node, last.start, source)
    elif opening >= 0 and text.endswith("}") and text.count("}", opening) == 1 and len(text) > opening + 3:
        anchor = text[opening + 2 : -1].strip()
        start = source.rfind("{#", *node.inner)
        if source.endswith("\\", 0, start):
            start -= 1
        node = _cut(node, start, source)
    return Heading(node.level, anchor or slugger(text), node.span, written(node))


def _cut(node: Node, end: int, source: str) -> Node:
    """Return the node without what stands from `end` on."""
    children = [child for child in node.children if child.start < end]
    if children and (last := children[-1]).type == "text" and last.end > end:
        children[-1] = replace(last, end=end, value=source[last.start : end])
    return replace(node, children=children)


def lines_below(heading: Heading, paragraph: Node, source: str) -> tuple[Written, ...]:
    """Return the lines of a paragraph directly below a heading: they may be the rest of a cut title."""
    gap = source[heading.span[1] : paragraph.start]
    whole = written(paragraph) if gap.count("\n") == 1 and gap.isspace() else None
    if not whole or whole.slot.style == "fixed":
        return ()
    texts = whole.text.strip().split("\n")
    lines = source[paragraph.start : paragraph.end].split("\n")
    if len(texts) != len(lines):
        return ()
    found = []
    start = paragraph.start
    for text, line in zip(texts, lines, strict=True):
        found.append(Written(text, Slot(start, start + len(line.rstrip()))))
        start += len(line) + 1
    return tuple(found)
