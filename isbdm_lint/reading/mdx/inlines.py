"""Inline rules. Each gives its tokens their spans; none looks further ahead than what it consumes."""

import re
import string

from markdown_it import rules_inline
from markdown_it.parser_inline import RuleFuncInlineType
from markdown_it.rules_inline import StateInline
from markdown_it.rules_inline.state_inline import Delimiter

from isbdm_lint.reading.mdx.addresses import address_in_source
from isbdm_lint.reading.mdx.context import NodeToken, Step, context_of, emit, emit_tag, token_at
from isbdm_lint.reading.mdx.directives import scan_directive
from isbdm_lint.reading.mdx.nodes import Node, NodeType
from isbdm_lint.reading.mdx.scripts import scan_expression

# It begins with one class of characters, which lets the search skip ahead quickly. `%s` is for a dollar sign.
SPECIAL = (
    r"[\\`*_~\[\]<{&!:wW%s]"
    r"(?:(?<![!:wW])|(?<=!)\[|(?<=:)(?:[A-Za-z]|//)|(?<=[wW])[wW]{2}\.)"
)
_ADDRESS = re.compile(
    r"(?:(?<=(?<![a-z])(?P<http>http))|(?<=(?<![a-z])(?P<https>https)))://[^\W_]|(?<![^ \t\n(*_\[\]~])www\.\S", re.I
)
_ADDRESS_REST = re.compile(r"(?:[^\s<\]]++|\](?![(\[]))*+")
_AFTER_AN_ADDRESS = "!\"'),.:;?_~*]"
_ESCAPABLE = frozenset(string.punctuation + "\n")


def take(state: StateInline, end: int, kind: NodeType = "text", value: str | None = None) -> bool:
    """Make a node of everything up to `end`. Returns True, as a rule that has matched must."""
    base = context_of(state).base
    value = state.src[state.pos : end] if value is None else value
    emit(state, Node(kind, base + state.pos, base + end, value))
    state.pos = end
    return True


def text(state: StateInline, silent: bool) -> bool:
    """Read plain text, up to the next place at which another rule may begin."""
    special = context_of(state).special.search(state.src, state.pos + 1)
    return take(state, special.start() if special else state.posMax)


def with_span(rule: RuleFuncInlineType, kind: NodeType = "text") -> RuleFuncInlineType:
    """Adapt a rule of markdown-it's that makes at most one token."""

    def rule_with_span(state: StateInline, silent: bool) -> bool:
        start = state.pos
        count = len(state.tokens)
        if not rule(state, silent):
            return False
        end = state.pos
        state.pos = start
        state.pending = ""
        if len(state.tokens) == count:
            return take(state, end)
        state.tokens_meta.pop()
        token = state.tokens.pop()
        return take(state, end, kind, "\n" if token.type == "hardbreak" else token.content)

    return rule_with_span


def escape(state: StateInline, silent: bool) -> bool:
    """Read a character with a backslash before it, and return whether there is one here."""
    escaped = state.src[state.pos + 1 : state.pos + 2]
    return escaped in _ESCAPABLE and take(state, state.pos + 2, value=escaped)


def emphasis_markers(state: StateInline, silent: bool) -> bool:
    """Read a run of `*`, `_` or `~`. markdown-it's `balance_pairs` decides later which of them are emphasis."""
    src = state.src
    start = state.pos
    marker = src[start]
    run = state.scanDelims(start, marker != "_")
    end = start + run.length
    can_open = run.can_open
    can_close = run.can_close
    if marker == "*":
        # The compiler lets a run open or close against another marker, whatever is on its other side.
        can_open = can_open or src.startswith(("_", "~"), end)
        can_close = can_close or src.endswith(("_", "~"), 0, start)
    if not (can_open or can_close) or (marker == "~" and run.length > 2):
        return take(state, end)
    if marker == "~":
        # Tildes pair only with a run of their own length, so each length gets a marker code of its own.
        state.delimiters.append(Delimiter(-run.length, 0, len(state.tokens), -1, can_open, can_close))
        return take(state, end)
    while state.pos < end:
        state.delimiters.append(Delimiter(ord(marker), run.length, len(state.tokens), -1, can_open, can_close))
        take(state, state.pos + 1)
    return True


def pair_emphasis(state: StateInline) -> None:
    """Turn the markers that were paired into the two ends of a node."""
    inside_links = [meta["delimiters"] for meta in state.tokens_meta if meta]
    for delimiters in (state.delimiters, *inside_links):
        for opener in delimiters:
            if opener.end >= 0:
                _make_emphasis(token_at(state, opener.token), "open")
                _make_emphasis(token_at(state, delimiters[opener.end].token), "close")


def _make_emphasis(token: NodeToken, step: Step) -> None:
    token.step = step
    token.node.type = "emphasis"


def tag(state: StateInline, silent: bool) -> bool:
    """Read a JSX tag, and return whether there is one here."""
    context = context_of(state)
    if context.source.startswith((" ", "\t"), context.base + state.pos + 1) and not context.is_trimmed:
        return False  # The space may be one that was stripped from the paragraph's end.
    found = context.tag(state.src, state.pos, state.posMax, context.base)
    if found:
        emit_tag(state, found)
        state.pos = found.element.end - context.base
    return bool(found)


def inline_comment(state: StateInline, silent: bool) -> bool:
    """Read an HTML comment inside a paragraph, and return whether there is one here."""
    context = context_of(state)
    if not context.markup.html_comments or not state.src.startswith("<!--", state.pos):
        return False
    end = context.comment_end(state.src, state.pos, state.posMax, context.base)
    return end >= 0 and take(state, end, "comment")


def expression(state: StateInline, silent: bool) -> bool:
    """Read JavaScript between braces, and return whether there is one here."""
    context = context_of(state)
    if context.markup.heading_ids and state.src.startswith("{#", state.pos):
        # Docusaurus escapes the first `{#` of each line that begins with `#`.
        at = context.base + state.pos
        line = context.source[context.source.rfind("\n", 0, at) + 1 : at]
        if re.match(r"#{1,6}(?!#)", line) and "{#" not in line:
            return False
    if (end := context.placeholder_end(state.src, state.pos, state.posMax)) >= 0:
        return take(state, end, "expression")
    node, value = scan_expression(state.src, state.pos, state.posMax, context.base)
    if isinstance(value, str):
        node.children = [Node("code", node.start, node.end, str(value))]
    emit(state, node)
    state.pos = node.end - context.base
    return True


def address(state: StateInline, silent: bool) -> bool:
    """Read a bare web address, in which `{` and `*` mean nothing, and return whether there is one here."""
    start = _ADDRESS.match(state.src, state.pos)
    if not start or context_of(state).brackets:
        return False
    rest = _ADDRESS_REST.match(state.src, state.pos)
    assert rest
    base = context_of(state).base
    text = rest[0].rstrip(_AFTER_AN_ADDRESS)
    node = Node("text", base + state.pos, base + state.pos + len(text), text)
    name = start["http"] or start["https"] or ""
    scheme = f"{name}://" if name else ""
    if found := address_in_source(scheme, rest[0].removeprefix("://"), node.start - len(name)):
        node.embedded = [found]
    emit(state, node)
    state.pos += len(text)
    return True


def inline_directive(state: StateInline, silent: bool) -> bool:
    """Read a `:name[label]{attributes}`. Docusaurus prints a bare `:name` again, but leaves it out of anchors."""
    src = state.src
    start = state.pos
    base = context_of(state).base
    found = scan_directive(src, start + 1, state.posMax)
    after_colon = src.endswith(":", 0, start) and not src.endswith("\\:", 0, start)
    if not found or after_colon or src.startswith(":", found.name_end):
        return False
    node = Node("directive", base + start, base + found.end, src[start : found.name_end])
    if found.label:
        node.inner = (base + found.label[0], base + found.label[1])
    emit(state, node, inline=src[found.label[0] : found.label[1]] if found.label else None)
    state.pos = found.end
    return True


def autolink(state: StateInline, silent: bool) -> bool:
    """Read an address in angle brackets, and return whether there is one here."""
    start = state.pos
    if not rules_inline.autolink(state, silent=True):
        return False
    end = state.pos
    state.pos = start
    return take(state, end, value=state.src[start + 1 : end - 1])
