"""The markdown-it-py plugin: which rules there are, and which character starts each."""

import sys
from functools import cache
from typing import TypeVar

from markdown_it import MarkdownIt, rules_block, rules_inline
from markdown_it.parser_block import RuleFuncBlockType
from markdown_it.parser_inline import RuleFuncInlineType
from markdown_it.rules_block import StateBlock
from markdown_it.rules_inline import StateInline

from isbdm_lint.reading.mdx import containers, flow, formulas, inlines, leaves, links
from isbdm_lint.reading.mdx.addresses import note_addresses_in_text

T = TypeVar("T")

_BLOCKS: list[tuple[str, RuleFuncBlockType]] = [
    ("<", flow.conflict),
    ("<", flow.block_comment),
    ("`~", leaves.opaque(rules_block.fence)),
    (">", containers.blockquote),
    ("*-_", leaves.opaque(rules_block.hr)),
    ("*-+0123456789", containers.list_block),
    (":", containers.block_directive),
    ("[", containers.footnote),
    ("[", leaves.definition),
    ("#", leaves.heading),
]
_MDX_BLOCKS: list[tuple[str, RuleFuncBlockType]] = [("<{", flow.tags_and_expressions), ("ie", flow.module)]
_HTML_BLOCKS = [("<", leaves.opaque(rules_block.html_block, "html"))]
_INDENTED_CODE = leaves.opaque(rules_block.code)

_INLINES: list[tuple[str, RuleFuncInlineType]] = [
    ("\\", inlines.escape),
    ("`", inlines.with_span(rules_inline.backtick, "code")),
    ("&", inlines.with_span(rules_inline.entity)),
    ("*_~", inlines.emphasis_markers),
    ("[!", links.opening),
    ("]", links.closing),
    (":wW", inlines.address),
    (":", inlines.inline_directive),
    ("<", inlines.inline_comment),
]
_MDX_INLINES: list[tuple[str, RuleFuncInlineType]] = [("<", inlines.tag), ("{", inlines.expression)]
_HTML_INLINES = [("<", inlines.autolink), ("<", inlines.with_span(rules_inline.html_inline, "html"))]


class _Rules:
    """The one block rule and the one inline rule that markdown-it is given. Each calls ours.

    Ours are looked up by their first character: trying each in turn would double the time.
    """

    def __init__(self, is_mdx: bool, math: bool) -> None:
        blocks = _BLOCKS + (_MDX_BLOCKS if is_mdx else _HTML_BLOCKS)
        spans = _INLINES + (_MDX_INLINES if is_mdx else _HTML_INLINES)
        if math:
            blocks.append(("$", formulas.block))
            spans.append(("$", formulas.inline))
        self._is_mdx = is_mdx
        self._blocks = _by_character(blocks)
        self._inlines = _by_character(spans)

    def block(self, state: StateBlock, line: int, stop: int, silent: bool) -> bool:
        """Read the block that begins on a line. If `silent`, only say whether one that is no paragraph does."""
        if silent:
            return not state.isEmpty(line) and self._starts_block(state, line, stop, silent)
        state.line = line
        # A comment may leave the rest of its line to be read.
        while state.line == line:
            if not self._starts_block(state, line, stop, silent):
                leaves.paragraph(state, line, stop, silent)
        return True

    def _starts_block(self, state: StateBlock, line: int, stop: int, silent: bool) -> bool:
        if not self._is_mdx and state.is_code_block(line):
            return not silent and _INDENTED_CODE(state, line, stop, silent)
        for rule in self._blocks.get(state.src[state.bMarks[line] + state.tShift[line]], ()):
            if rule(state, line, stop, silent):
                return True
        if silent and state.parentType != "paragraph":
            return False  # A table interrupts only a paragraph.
        return leaves.table(state, line, stop, silent)

    def inline(self, state: StateInline, silent: bool) -> bool:
        """Read the next piece of a paragraph, by the first rule that takes it or else as text."""
        for rule in self._inlines.get(state.src[state.pos], ()):
            if rule(state, silent):
                return True
        return inlines.text(state, silent)


def mdx_plugin(md: MarkdownIt, is_mdx: bool = True, math: bool = False) -> None:
    """Read Docusaurus's MDX or, with `is_mdx` off, its CommonMark with raw HTML."""
    rules = _Rules(is_mdx, math)
    md.block.ruler.push("mdx", rules.block, {"alt": ["paragraph", "reference", "blockquote"]})
    md.block.ruler.push("break", rules_block.hr, {"alt": ["list"]})
    md.block.ruler.enableOnly(["mdx", "break"])
    if not is_mdx:
        # markdown-it's rules ask whether "code" is on to know what deep indentation means.
        md.block.ruler.at("code", _INDENTED_CODE)
        md.block.ruler.enable("code")
    md.inline.ruler.push("mdx", rules.inline)
    md.inline.ruler.enableOnly(["mdx"])
    md.inline.ruler2.push("pair_emphasis", inlines.pair_emphasis)
    md.inline.ruler2.push("addresses", note_addresses_in_text)
    md.inline.ruler2.enableOnly(["balance_pairs", "pair_emphasis", "addresses"])


def _by_character(rules: list[tuple[str, T]]) -> dict[str, list[T]]:
    table: dict[str, list[T]] = {}
    for characters, rule in rules:
        for character in characters:
            table.setdefault(character, []).append(rule)
    return table


class _Parser(MarkdownIt):
    """Keeps addresses as they are written: nothing is rendered, so none needs encoding or refusing."""

    def normalizeLink(self, url: str) -> str:
        return url

    def validateLink(self, url: str) -> bool:
        return True


@cache
def parser(is_mdx: bool, math: bool) -> MarkdownIt:
    # Past maxNesting markdown-it drops text silently. The rules count the depth themselves, and say so.
    return _Parser("commonmark", {"maxNesting": sys.maxsize}).use(mdx_plugin, is_mdx, math)
