"""Block rules for MDX's own syntax: tags, expressions, comments and imports on lines of their own."""

import re
from collections.abc import Callable
from functools import partial
from typing import TypeVar

from markdown_it.rules_block import StateBlock

from isbdm_lint.errors import ReadError
from isbdm_lint.reading.conflicts import conflict_error, find_conflict
from isbdm_lint.reading.mdx.context import Context, context_of, emit, emit_tag
from isbdm_lint.reading.mdx.lines import content_start, is_lazy, is_quoted, text_of
from isbdm_lint.reading.mdx.nodes import Node
from isbdm_lint.reading.mdx.scripts import scan_expression, scan_module
from isbdm_lint.reading.mdx.tags import Tag

T = TypeVar("T")
_SPACE = re.compile(r"[ \t]*")


def conflict(state: StateBlock, line: int, stop: int, silent: bool) -> bool:
    """Stop at a line that marks a merge conflict."""
    start = content_start(state, line)
    if find_conflict(state.src[start : state.eMarks[line]]) is not None:
        raise conflict_error(start)
    return False


def tags_and_expressions(state: StateBlock, line: int, stop: int, silent: bool) -> bool:
    """Read a line of tags and expressions with no text beside them, and return whether there is one here."""
    context = context_of(state)
    pieces, end, is_block = _scan(state, line, stop, partial(_scan_line, context))
    last = _last_line(state, line, end)
    if last > line:
        context.tag_lines = range(line + 1, last + 1)
    if is_block and not silent:
        for piece in pieces:
            if isinstance(piece, Tag):
                emit_tag(state, piece)
            else:
                emit(state, piece)
        state.line = last + 1
    return is_block


def _scan_line(context: Context, text: str, at: int, limit: int, base: int) -> tuple[list[Tag | Node], int, bool]:
    """Return the tags and expressions that begin a line, where they end, and whether the line has nothing else."""
    pieces: list[Tag | Node] = []
    while at < limit and text[at] != "\n":
        is_after_expression = bool(pieces) and isinstance(pieces[-1], Node)
        if text[at] == "<" and (tag := context.tag(text, at, limit, base)):
            pieces.append(tag)
            end = tag.element.end
        elif text[at] == "{" and not is_after_expression and context.placeholder_end(text, at, limit) < 0:
            node, _ = scan_expression(text, at, limit, base)
            pieces.append(node)
            end = node.end
        else:
            return pieces, base + at, False
        space = _SPACE.match(text, end - base, limit)
        assert space
        at = space.end()
    return pieces, base + at, True


def block_comment(state: StateBlock, line: int, stop: int, silent: bool) -> bool:
    """Read an HTML comment that begins a line, and return whether there is one here."""
    start = content_start(state, line)
    if not context_of(state).markup.html_comments or not state.src.startswith("<!--", start):
        return False
    end = context_of(state).comment_end(state.src, start, state.eMarks[stop - 1], 0)
    if end < 0:
        return False
    last = line
    while state.eMarks[last] < end:
        last += 1
    if not silent:
        emit(state, Node("comment", start, end, state.src[start:end]))
        # Docusaurus's comment plugin takes the next character for a line end, and starts a block after it.
        rest = state.skipSpaces(min(end + 1, state.eMarks[last]))
        state.line = last + 1
        if rest < state.eMarks[last]:
            state.tShift[last] = rest - state.bMarks[last]
            state.sCount[last] = max(state.sCount[last], state.blkIndent)
            state.line = last
    return True


def module(state: StateBlock, line: int, stop: int, silent: bool) -> bool:
    """Read a paragraph of imports and exports, and return whether there is one here."""
    start = content_start(state, line)
    at_margin = start == 0 or state.src[start - 1] == "\n"
    if silent or not at_margin or not state.src.startswith(("import ", "export "), start):
        return False
    node = scan_module(state.src, start, state.eMarks[stop - 1])
    emit(state, node)
    state.line = _last_line(state, line, node.end) + 1
    return True


def _scan(state: StateBlock, line: int, stop: int, scan: Callable[[str, int, int, int], T]) -> T:
    """Run a scanner from this line on. In a block quote it gets a copy without `>`, longer as needed."""
    start = content_start(state, line)
    if not is_quoted(state, line):
        return scan(state.src, start, state.eMarks[stop - 1], 0)
    count = 1
    while True:
        text = text_of(state, line, min(line + count, stop))
        try:
            return scan(text, 0, len(text), start)
        except ReadError:
            if line + count >= stop:
                raise
        count *= 4


def _last_line(state: StateBlock, line: int, end: int) -> int:
    """Return the line of the offset `end`. It must lie in the same list item or quotation as `line`."""
    while state.eMarks[line] < end:
        line += 1
        if is_lazy(state, line):
            at = content_start(state, line)
            raise ReadError(
                at,
                at + 1,
                "A tag or expression that begins in a list or quotation goes on outside it",
                "Indent all its lines alike, or leave a blank line between the list and the tag.",
            )
    return line
