"""What the rules share while one page is parsed."""

import re
from typing import Any, Literal

from markdown_it.rules_block import StateBlock
from markdown_it.rules_inline import StateInline
from msgspec import Struct

from isbdm_lint import limits
from isbdm_lint.errors import LimitError
from isbdm_lint.reading.dialect import Markup
from isbdm_lint.reading.mdx.nodes import Node
from isbdm_lint.reading.mdx.tags import Tag, scan_tag

Step = Literal["open", "close", "leaf"]


class NodeToken(Struct, gc=False):
    """A token that carries its node. It costs far less than markdown-it's, whose rules read only its `level`."""

    step: Step
    node: Node
    inline: str | None = None
    """The text of the node's children, from `node.inner` on."""
    level: int = -1


class Bracket(Struct):
    """A `[` or `![` that may yet begin a link."""

    token: int
    delimiters: int
    position: int
    is_image: bool


class Context(Struct):
    source: str
    markup: Markup
    is_mdx: bool
    special: re.Pattern[str]
    """Finds the next place at which an inline rule may begin."""
    tags: dict[int, Tag] = {}
    footnotes: set[str] = set()
    without_comment_end: set[int] = set()
    """Limits up to which a search for `-->` has failed, so that it is not made again for each `<!--`."""
    without_formula_end: set[tuple[int, int]] = set()
    """Likewise, inline texts in which no run of so many dollar signs is left."""
    pieces: int = 0
    depth: int = 0
    tag_lines: range = range(0)
    """The later lines of the last tag that began a line. No list or quotation can begin on them."""
    base: int = 0
    """The offset of the inline text that is being parsed."""
    is_trimmed: bool = False
    """Whether the compiler too strips the spaces after that text, as it does for cells and headings."""
    brackets: list[Bracket] = []
    loose_links: list[Node] = []
    """Each `[text]` that is no link, though a `(` follows it."""
    last_link: int = -1
    """A link cannot hold another, so no `[` before this position can begin one."""

    def tag(self, text: str, start: int, limit: int, base: int) -> Tag | None:
        """Scan a tag once, though it is tried as a block before it is taken as inline."""
        tag = self.tags.get(base + start)
        if not tag or tag.element.end > base + limit:
            tag = scan_tag(text, start, limit, base)
            if tag:
                self.tags[base + start] = tag
        return tag

    def placeholder_end(self, text: str, start: int, limit: int) -> int:
        """Return where a `{{ … }}`, `{% … %}` or `{@…}` ends, if a plugin may replace it, or else -1."""
        if not self.markup.unknown_plugins:
            return -1
        found = re.compile(r"\{[{%@][^}\n]{0,300}+\}\}?").match(text, start, limit)
        return found.end() if found else -1

    def comment_end(self, text: str, start: int, limit: int, base: int) -> int:
        """Return where the HTML comment at `start` ends in `text`, or -1."""
        if text.startswith((">", "->"), start + 4) or (base + limit) in self.without_comment_end:
            return -1
        end = text.find("-->", start + 4, limit)
        if end < 0:
            self.without_comment_end.add(base + limit)
            return -1
        return end + 3


def context_of(state: StateBlock | StateInline) -> Context:
    context: Context = state.env["mdx"]
    return context


def emit(state: StateBlock | StateInline, node: Node, step: Step = "leaf", inline: str | None = None) -> None:
    """Add a token for a node, or for its start or end. `inline` is its content, which is parsed later."""
    context: Context = state.env["mdx"]
    context.pieces += 1 + len(node.children)
    if context.pieces > limits.PIECES:
        raise LimitError(node.start, f"more than {limits.PIECES:,} pieces of markup")
    tokens: list[Any] = state.tokens
    tokens.append(NodeToken(step, node, inline))


def token_at(state: StateInline, index: int) -> NodeToken:
    token: object = state.tokens[index]
    assert isinstance(token, NodeToken)
    return token


def emit_tag(state: StateBlock | StateInline, tag: Tag) -> None:
    if tag.closes:
        emit(state, tag.element, "close")
    elif tag.is_whole:
        emit(state, tag.element, "leaf")
    else:
        emit(state, tag.element, "open")
