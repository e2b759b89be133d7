"""Block rules that hold other blocks: lists, block quotes, admonitions and footnotes."""

import re
from collections.abc import Iterator
from contextlib import contextmanager

from markdown_it import rules_block
from markdown_it.rules_block import StateBlock

from isbdm_lint import limits
from isbdm_lint.errors import LimitError
from isbdm_lint.finding import Span
from isbdm_lint.reading.mdx.context import context_of, emit
from isbdm_lint.reading.mdx.directives import id_in, scan_directive
from isbdm_lint.reading.mdx.lines import content_start, is_lazy
from isbdm_lint.reading.mdx.nodes import Node, Prop

_MOST_UNMARKED_LINES = 20
_COLONS = re.compile(r"(:+)([ \t]*$)?", re.M)
_TITLED = re.compile(r"([\w-]++) +")
_FOOTNOTE = re.compile(r"\[\^((?:[^\s\[\]\\]|\\\S){1,999}+)\]:[ \t]*")


@contextmanager
def _deeper(state: StateBlock, line: int) -> Iterator[None]:
    """Count one more level of nesting while a container is read, and stop at the limit."""
    context = context_of(state)
    if context.depth >= limits.CONTAINER_DEPTH:
        what = f"lists, quotations and admonitions nested more than {limits.CONTAINER_DEPTH} deep"
        raise LimitError(content_start(state, line), what)
    context.depth += 1
    yield
    context.depth -= 1


def list_block(state: StateBlock, line: int, stop: int, silent: bool) -> bool:
    """Read a list, and return whether there is one here."""
    if line in context_of(state).tag_lines:
        return False
    # Without indented code, an item may be indented by any amount.
    outer = state.listIndent
    if context_of(state).is_mdx:
        state.listIndent = -1
    with _deeper(state, line):
        found = rules_block.list_block(state, line, stop, silent)
    state.listIndent = outer
    return found


def blockquote(state: StateBlock, line: int, stop: int, silent: bool) -> bool:
    """Read a block quotation, and return whether there is one here."""
    if line in context_of(state).tag_lines:
        return False
    # markdown-it first scans every line that might continue the quotation without a `>`. If none does, it
    # scans them again for the next quotation, so their number is bounded here.
    last = line + 1
    unmarked = 0
    while not silent and last < stop and not state.isEmpty(last) and unmarked < _MOST_UNMARKED_LINES:
        if state.src[content_start(state, last)] != ">":
            unmarked += 1
        last += 1
    with _deeper(state, line):
        return rules_block.blockquote(state, line, last, silent)


def block_directive(state: StateBlock, line: int, stop: int, silent: bool) -> bool:
    """Read a `::leaf` or a `:::container`, such as an admonition, and return whether there is one here."""
    src = state.src
    start = content_start(state, line)
    end = state.eMarks[line]
    colons = _COLONS.match(src, start)
    assert colons
    size = len(colons[1])
    markup = context_of(state).markup
    titled = _TITLED.match(src, colons.end()) if size > 2 and markup.admonition_titles else None
    label: Span | None
    if titled and markup.is_admonition(titled[1]):
        name = titled[1]
        label = (titled.end(), end)
        anchor = ""
    elif size > 1 and (found := scan_directive(src, start + size, end)) and not src[found.end : end].strip():
        name = src[start + size : found.name_end]
        label = found.label
        anchor = id_in(found.attributes(src))
    else:
        return False
    if silent:
        return True
    node = Node("container", start, end, name, level=size)
    if anchor and size > 2:
        node.props = {"id": Prop(node.span, anchor)}
    emit(state, node, "open")
    if label:
        emit(state, Node("paragraph", *label, inner=label), inline=src[label[0] : label[1]])
    state.line = line + 1
    if size > 2:
        _read_content(state, line, stop, size)
    emit(state, Node("container", start, state.eMarks[state.line - 1]), "close")
    return True


def _read_content(state: StateBlock, line: int, stop: int, size: int) -> None:
    """Read what an admonition holds, up to a line of at least `size` colons."""
    last = line + 1
    is_closed = False
    while last < stop and not is_lazy(state, last):
        fence = _COLONS.match(state.src, content_start(state, last))
        if fence and fence[2] is not None and len(fence[1]) >= size:
            is_closed = True
            break
        last += 1
    outer_stop = state.lineMax
    state.lineMax = last
    with _deeper(state, line):
        state.md.block.tokenize(state, line + 1, last)
    state.lineMax = outer_stop
    state.line = last + 1 if is_closed else last


def footnote(state: StateBlock, line: int, stop: int, silent: bool) -> bool:
    """Read a footnote's definition, and return whether there is one here."""
    start = content_start(state, line)
    match = _FOOTNOTE.match(state.src, start)
    if not match or silent:
        return bool(match)
    context_of(state).footnotes.add(match[1].lower())
    emit(state, Node("footnote", start, match.end(), match[1].lower()), "open")
    saved = state.tShift[line], state.sCount[line], state.blkIndent
    state.blkIndent += 4
    state.tShift[line] = match.end() - state.bMarks[line]
    state.sCount[line] = state.blkIndent
    with _deeper(state, line):
        state.md.block.tokenize(state, line, stop)
    state.tShift[line], state.sCount[line], state.blkIndent = saved
    emit(state, Node("footnote", start, state.eMarks[state.line - 1]), "close")
    return True
