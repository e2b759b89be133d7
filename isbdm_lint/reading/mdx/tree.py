"""Tokens to a tree. This is where tags must pair up, with each other and with Markdown's own structure."""

import re
from collections.abc import Sequence
from typing import Any

from markdown_it.token import Token

from isbdm_lint import limits
from isbdm_lint.errors import LimitError, ReadError
from isbdm_lint.files.encoding import line_of
from isbdm_lint.finding import unsafe_replacement
from isbdm_lint.reading.conflicts import CONFLICT_MARKER, conflict_error
from isbdm_lint.reading.dialect import Markup
from isbdm_lint.reading.mdx.context import Context, NodeToken
from isbdm_lint.reading.mdx.inlines import SPECIAL
from isbdm_lint.reading.mdx.lines import block_state
from isbdm_lint.reading.mdx.nodes import VOID, Node
from isbdm_lint.reading.mdx.plugin import parser

_PLACES = {"root": "page", "cell": "table cell", "container": "list item, quotation or admonition"}
_FENCE_OR_CONFLICT = re.compile(r"^[ \t>]*+(?P<fence>`{3,}+|~{3,}+)(?P<info>.*)|" + CONFLICT_MARKER.pattern, re.M)
_CODE_BLOCK = re.compile(r"^ *(`{3,4}) *mdx-code-block$", re.M)


def parse_tree(text: str, start: int, markup: Markup, is_mdx: bool) -> Node:
    """Parse the body that begins at `start`, or raise the `ReadError` that the compiler would."""
    source = text
    if start:
        # One line in place of the front matter, which is passed over, leaves every offset as it is in the file.
        source = "-" * (start - 1) + "\n" + text[start:]
    if "mdx-code-block" in source:
        source = _unwrap_code_blocks(source)
    special = re.compile(SPECIAL % ("$" if markup.math else ""))
    try:
        return _Builder(text, Context(source, markup, is_mdx, special)).build(first_line=1 if start else 0)
    except ReadError as error:
        raise _conflict(source) or error from None


def _conflict(source: str) -> ReadError | None:
    """Find merge-conflict markers outside code blocks. Inside a tag or a script they look like any other fault."""
    open_fence = ""
    for match in _FENCE_OR_CONFLICT.finditer(source):
        fence = match["fence"]
        if not fence:
            if not open_fence:
                return conflict_error(match.start())
        elif not open_fence:
            open_fence = fence
        elif fence.startswith(open_fence) and not match["info"].strip():
            open_fence = ""
    return None


def _unwrap_code_blocks(source: str) -> str:
    """Blank the fences of `mdx-code-block`, whose content Docusaurus compiles."""
    pieces = []
    done = 0
    for opening in _CODE_BLOCK.finditer(source):
        if opening.start() < done:
            continue
        closing = re.compile(rf"^ *{opening[1]}$", re.M).search(source, opening.end())
        if not closing:
            break
        for fence in (opening, closing):
            pieces += [source[done : fence.start()], " " * len(fence[0])]
            done = fence.end()
    return "".join(pieces) + source[done:]


class _Builder:
    """Builds the tree of one page's body from markdown-it's tokens."""

    def __init__(self, text: str, context: Context) -> None:
        self.text = text
        self.context = context
        self.md = parser(context.is_mdx, context.markup.math)
        self.env: dict[str, Any] = {"mdx": context}
        self.stack = [Node("root", 0, len(text))]
        self.declared: set[str] = set()

    def build(self, first_line: int) -> Node:
        state = block_state(self.context.source, self.md, self.env)
        self.md.block.tokenize(state, first_line, state.lineMax)
        self.add(state.tokens)
        if len(self.stack) > 1:
            raise self.unclosed_tag_error(self.stack[-1], "root")
        self.stack[0].embedded = self.context.loose_links
        return self.stack[0]

    def add(self, tokens: Sequence[Token | NodeToken]) -> None:
        """Add the nodes of some tokens to the tree, below the node that is open."""
        for token in tokens:
            if not isinstance(token, NodeToken):
                self.add_container(token)
                continue
            node = token.node
            if token.step == "close":
                self.close(node)
                continue
            self.stack[-1].children.append(node)
            if token.step == "open":
                self.open(node)
            elif token.inline is not None:
                self.fill(node, token.inline)
            elif node.type == "row":
                for cell in node.children:
                    self.fill(cell, self.context.source[cell.start : cell.end])
            elif node.type == "script":
                self.declare(node)

    def add_container(self, token: Token) -> None:
        """Add one end of a list, an item or a block quote, which markdown-it gives without offsets."""
        siblings = self.stack[-1].children
        at = siblings[-1].end if siblings else self.stack[-1].end
        node = Node("container", at, at)
        if token.nesting > 0:
            siblings.append(node)
            self.open(node)
        else:
            self.close(node)

    def open(self, node: Node) -> None:
        """Make a node the one that takes the next children."""
        if len(self.stack) > limits.ELEMENT_DEPTH:
            raise LimitError(node.start, f"elements nested more than {limits.ELEMENT_DEPTH:,} deep")
        self.stack.append(node)

    def close(self, end: Node) -> None:
        """End the innermost open node. Raises ReadError if `end` is not its closing mark."""
        node = self.stack[-1]
        if end.type == "element" and (node.type != "element" or node.value != end.value):
            raise self.mismatched(end)
        if node.type != end.type:
            raise self.unclosed_tag_error(node, end.type)
        node.inner = (node.end, end.start)
        node.end = end.end
        self.stack.pop()

    def fill(self, node: Node, text: str) -> None:
        """Parse a block's inline text into its children."""
        start = node.inner[0]
        if not self.context.special.search(text):
            node.children = [Node("text", start, start + len(text), text)] if text else []
            return
        context = self.context
        context.base = start
        context.brackets = []
        context.last_link = -1
        is_hash_heading = node.type == "heading" and "\n" not in self.text[node.start : node.end]
        context.is_trimmed = node.type == "cell" or is_hash_heading
        tokens = self.md.inline.parse(text, self.md, self.env, [])
        self.open(node)
        self.add(tokens)
        if (last := self.stack.pop()) is not node:
            raise self.unclosed_tag_error(last, node.type)

    def declare(self, script: Node) -> None:
        """Note the names that imports and exports define, and refuse one that is taken."""
        for statement in script.children:
            for name, prop in (statement.props or {}).items():
                if name in ("frontMatter", "contentTitle"):
                    raise ReadError(*prop.span, f"Docusaurus defines `{name}` itself", "Choose another name.")
                if name in self.declared:
                    verb = "imported" if statement.type == "source" else "defined"
                    raise ReadError(*prop.span, f"`{name}` is {verb} twice", "Delete one of the two.")
                self.declared.add(name)

    def unclosed_tag_error(self, element: Node, inside: str) -> ReadError:
        name = element.value
        place = _PLACES.get(inside, inside)
        fix = None
        if name in VOID:
            help = f"MDX needs a slash at the end of such a tag: <{name} />."
            fix = unsafe_replacement(f"Write <{name} />", (element.end - 1, element.end - 1), " /")
        elif inside == "paragraph":
            help = f"Add </{name}> in this paragraph, or put <{name}> and </{name}> on lines of their own."
        else:
            help = f"Add </{name}> before the end of the {place}."
        return ReadError(element.start, element.end, f"<{name}> is not closed in its {place}", help, fix)

    def mismatched(self, end: Node) -> ReadError:
        """Explain a closing tag that does not close what is open."""
        name = end.value
        inner = self.stack[-1]
        opener = next((n for n in reversed(self.stack) if n.type == "element" and n.value == name), None)
        if inner.type == "element":
            if inner.value in VOID:
                return self.unclosed_tag_error(inner, "element")
            message = f"</{name}> stands where <{inner.value}> of line {self.line(inner)} must be closed"
            help = f"Close <{inner.value}> first, or correct this tag."
        elif opener:
            place = _PLACES.get(inner.type, inner.type)
            message = f"</{name}> stands in a {place}, but <{name}> of line {self.line(opener)} is outside it"
            help = f"Put </{name}> on a line of its own, indented like <{name}>."
            if inner.type in ("emphasis", "link"):
                help = f"Let the {place} lie wholly inside or wholly around the element."
        else:
            message = f"</{name}> closes nothing"
            help = f"Delete it, or add <{name}> before it."
        return ReadError(end.start, end.end, message, help)

    def line(self, node: Node) -> int:
        """Return the number of the line on which a node begins."""
        return line_of(self.text, node.start)
