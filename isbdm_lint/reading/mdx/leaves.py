"""Block rules for text. markdown-it's own lose the columns, and pass over deeply indented lines."""

import re
from itertools import pairwise

from markdown_it import rules_block
from markdown_it.parser_block import RuleFuncBlockType
from markdown_it.rules_block import StateBlock

from isbdm_lint.reading.mdx.context import context_of, emit
from isbdm_lint.reading.mdx.lines import content_start, is_lazy, text_of
from isbdm_lint.reading.mdx.nodes import Node, NodeType, Prop

_UNDERLINE = re.compile(r"(?:=++|-++)[ \t]*+$", re.M)
_HASHES = re.compile(r"(#{1,6})(?:[ \t]++|$)", re.M)
_DELIMITER_ROW = re.compile(r"(?!-[ \t])\|?(?:[ \t]*+:?-++:?[ \t]*+(?:\||$))++[ \t]*+$", re.M)
_DIVIDER = re.compile(r"\\[\\|]|\|")
_DEFINED = re.compile(r"\[(?:[^\]\\]++|\\.)*+\]:\s*+", re.S)


def interrupts(state: StateBlock, line: int, stop: int) -> bool:
    """Whether a line begins a block that ends the paragraph above it."""
    silent = True
    return any(rule(state, line, stop, silent) for rule in state.md.block.ruler.getRules("paragraph"))


def paragraph(state: StateBlock, line: int, stop: int, silent: bool) -> bool:
    """Read a paragraph, or a heading if its last line underlines it."""
    outer = state.parentType
    state.parentType = "paragraph"
    after = line + 1
    underline = None
    while after < state.lineMax and not state.isEmpty(after):
        if state.sCount[after] >= 0 and not state.is_code_block(after):
            if not is_lazy(state, after):
                underline = _UNDERLINE.match(state.src, content_start(state, after))
            if underline or interrupts(state, after, state.lineMax):
                break
        after += 1
    state.parentType = outer
    start = content_start(state, line)
    text = text_of(state, line, after).rstrip(" \t")
    node = Node("paragraph", start, start + len(text), inner=(start, start + len(text)))
    if underline:
        node.type = "heading"
        node.level = 1 if underline[0].startswith("=") else 2
        node.end = underline.end()
        after += 1
    emit(state, node, inline=text)
    state.line = after
    return True


def heading(state: StateBlock, line: int, stop: int, silent: bool) -> bool:
    """Read a heading that begins with `#`, and return whether there is one here."""
    hashes = _HASHES.match(state.src, content_start(state, line))
    if not hashes or silent:
        return bool(hashes)
    text = state.src[hashes.end() : state.eMarks[line]].rstrip(" \t")
    end = hashes.end() + len(text)
    without_closing_hashes = text.rstrip("#")
    if without_closing_hashes[-1:] in ("", " ", "\t"):
        text = without_closing_hashes.rstrip(" \t")
    inner = (hashes.end(), hashes.end() + len(text))
    emit(state, Node("heading", hashes.start(), end, level=len(hashes[1]), inner=inner), inline=text)
    state.line = line + 1
    return True


def table(state: StateBlock, line: int, stop: int, silent: bool) -> bool:
    """Read a table, and return whether there is one here."""
    if line + 1 >= stop:
        return False
    delimiters = _DELIMITER_ROW.match(state.src, content_start(state, line + 1))
    if not delimiters or is_lazy(state, line + 1) or state.is_code_block(line + 1):
        return False
    if not delimiters[0].strip("- \t") or len(_cells_of_row(state, line)) != len(re.findall("-+", delimiters[0])):
        return False
    if silent:
        return True
    outer = state.parentType
    state.parentType = "table"
    after = line + 2
    while after < stop and not (state.isEmpty(after) or is_lazy(state, after) or state.is_code_block(after)):
        if interrupts(state, after, stop) or _is_module(state, after):
            break
        after += 1
    state.parentType = outer
    span = (content_start(state, line), state.eMarks[after - 1])
    emit(state, Node("table", *span), "open")
    for row in (line, *range(line + 2, after)):
        emit(state, Node("row", content_start(state, row), state.eMarks[row], children=_cells_of_row(state, row)))
    emit(state, Node("table", *span), "close")
    state.line = after
    return True


def _is_module(state: StateBlock, line: int) -> bool:
    start = state.eMarks[line - 1] + 1
    return context_of(state).is_mdx and state.src.startswith(("import ", "export "), start)


def _cells_of_row(state: StateBlock, line: int) -> list[Node]:
    start = content_start(state, line)
    row = state.src[start : state.eMarks[line]].rstrip(" \t")
    bars = [match.start() for match in _DIVIDER.finditer(row) if match[0] == "|"]
    if not row.startswith("|"):
        bars.insert(0, -1)
    if bars[-1] != len(row) - 1:
        bars.append(len(row))
    cells = []
    for left, right in pairwise(bars):
        text = row[left + 1 : right].lstrip(" \t")
        first = start + right - len(text)
        span = (first, first + len(text.rstrip(" \t")))
        cells.append(Node("cell", *span, inner=span))
    return cells


def definition(state: StateBlock, line: int, stop: int, silent: bool) -> bool:
    """Read a link's definition, `[name]: address`, and return whether there is one here."""
    if silent or not rules_block.reference(state, line, stop, silent):
        return False
    start = content_start(state, line)
    text = text_of(state, line, state.line)
    label = _DEFINED.match(text)
    assert label
    url = state.md.helpers.parseLinkDestination(text, label.end(), len(text))
    props = {"url": Prop((start + label.end(), start + url.pos), None)}
    emit(state, Node("definition", start, start + len(text), url.str, props=props))
    return True


def opaque(rule: RuleFuncBlockType, kind: NodeType = "block") -> RuleFuncBlockType:
    """Adapt a rule of markdown-it's that makes one token with no Markdown inside."""

    def rule_with_one_node(state: StateBlock, line: int, stop: int, silent: bool) -> bool:
        found = rule(state, line, stop, silent)
        if found and not silent:
            state.tokens.pop()
            text = text_of(state, line, state.line) if kind == "html" else ""
            emit(state, Node(kind, content_start(state, line), state.eMarks[state.line - 1], text))
        return found

    return rule_with_one_node
