"""Inline rules for links and images.

They keep a stack of open brackets, as the MDX compiler does. markdown-it's own rule looks ahead from each
`[`, which would meet tags in another order than the compiler and gives no position for the address.
"""

import re

from markdown_it.common.utils import normalizeReference
from markdown_it.rules_inline import StateInline

from isbdm_lint.reading.mdx.context import Bracket, context_of, emit, token_at
from isbdm_lint.reading.mdx.inlines import take
from isbdm_lint.reading.mdx.nodes import Node, Prop

_SPACE = re.compile(r"[ \t\n]*+")
_LABEL = re.compile(r"\[((?:[^\[\]\\]|\\.){0,999}+)\]", re.S)
_LONGEST_LABEL = 999

_Ending = tuple[str, dict[str, Prop], int]
"""A link's address, its props, and the offset at which it ends."""


def _opening_mark(is_image: bool) -> str:
    return "![" if is_image else "["


def opening(state: StateInline, silent: bool) -> bool:
    """Read a `[` or `![`. It is text until `closing` finds that it began a link."""
    context = context_of(state)
    is_image = state.src[state.pos] == "!"
    if is_image and not state.src.startswith("[", state.pos + 1):
        return False
    label = _LABEL.match(state.src, state.pos) if context.footnotes else None
    if label and label[1].startswith("^") and label[1][1:].lower() in context.footnotes:
        return take(state, label.end(), "call", label[1][1:].lower())
    end = state.pos + len(_opening_mark(is_image))
    context.brackets.append(Bracket(len(state.tokens), len(state.delimiters), end, is_image))
    return take(state, end)


def closing(state: StateInline, silent: bool) -> bool:
    """Read a `]` with an address or a reference after it, and make a link from the last open bracket."""
    context = context_of(state)
    if not context.brackets:
        return False
    bracket = context.brackets.pop()
    if not bracket.is_image and bracket.position < context.last_link:
        return False
    ending = _ending_with_address(state, context.base) or _ending_with_reference(state, bracket)
    if not ending:
        if state.src.startswith(("(", " ("), state.pos + 1):
            start = context.base + bracket.position - len(_opening_mark(bracket.is_image))
            context.loose_links.append(Node("loose-link", start, context.base + state.pos + 1))
        return False
    token = token_at(state, bracket.token)
    token.step = "open"
    node = token.node
    node.type = "image" if bracket.is_image else "link"
    node.value, node.props, end = ending
    # Emphasis inside a link cannot pair with emphasis outside it.
    state.tokens_meta.append({"delimiters": state.delimiters[bracket.delimiters :]})
    del state.delimiters[bracket.delimiters :]
    emit(state, Node(node.type, context.base + state.pos, context.base + end), "close")
    if not bracket.is_image:
        context.last_link = bracket.position
    state.pos = end
    return True


def _ending_with_address(state: StateInline, base: int) -> _Ending | None:
    """Read a link's `](address "title")`, or return None."""
    src = state.src
    helpers = state.md.helpers
    if not src.startswith("(", state.pos + 1):
        return None
    start = _skip_space(src, state.pos + 2)
    url = helpers.parseLinkDestination(src, start, state.posMax)
    url_end = url.pos if url.ok else start
    end = _skip_space(src, url_end)
    if end > url_end and (title := helpers.parseLinkTitle(src, end, state.posMax)).ok:
        end = _skip_space(src, title.pos)
    if not src.startswith(")", end):
        return None
    return url.str, {"url": Prop((base + start, base + url_end), None)}, end + 1


def _ending_with_reference(state: StateInline, bracket: Bracket) -> _Ending | None:
    """Read a link's `][name]`, `][]` or `]`, or return None if that name is not defined."""
    if not (references := state.env.get("references")):
        return None
    label = _LABEL.match(state.src, state.pos + 1)
    name = label[1] if label else ""
    props = {}
    if not name:
        if state.pos - bracket.position > _LONGEST_LABEL:
            return None
        name = state.src[bracket.position : state.pos]
        props["shortcut"] = Prop((0, 0), value=True)
    found = references.get(normalizeReference(name))
    if not found:
        return None
    return found["href"], props, label.end() if label else state.pos + 1


def _skip_space(text: str, start: int) -> int:
    space = _SPACE.match(text, start)
    assert space
    return space.end()
