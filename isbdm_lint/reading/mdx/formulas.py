"""Formulas between dollar signs, for a site with remark-math. Nothing inside one is markup."""

import re

from markdown_it.rules_block import StateBlock
from markdown_it.rules_inline import StateInline

from isbdm_lint.reading.mdx.context import context_of, emit
from isbdm_lint.reading.mdx.inlines import take
from isbdm_lint.reading.mdx.lines import content_start, is_lazy
from isbdm_lint.reading.mdx.nodes import Node

_FENCE = re.compile(r"(\${2,}+)([^$\n]*+)$", re.M)
_DOLLARS = re.compile(r"\$+")


def block(state: StateBlock, line: int, stop: int, silent: bool) -> bool:
    """Read a formula that is fenced by lines of dollar signs, and return whether there is one here."""
    start = content_start(state, line)
    opening = _FENCE.match(state.src, start)
    if not opening or silent:
        return bool(opening)
    after = line + 1
    closed = False
    while after < stop and not closed and not is_lazy(state, after):
        fence = _FENCE.match(state.src, content_start(state, after))
        closed = bool(fence and len(fence[1]) >= len(opening[1]) and not fence[2].strip(" \t"))
        after += 1
    emit(state, Node("block", start, state.eMarks[after - 1]))
    state.line = after
    return True


def inline(state: StateInline, silent: bool) -> bool:
    """Read a formula, which ends at the next run of as many dollar signs as began it. Without one they are text."""
    context = context_of(state)
    runs = _DOLLARS.finditer(state.src, state.pos)
    opening = next(runs)
    search = (context.base, len(opening[0]))
    if search in context.without_formula_end:
        return take(state, opening.end())
    closing = next((run for run in runs if run[0] == opening[0]), None)
    if not closing:
        context.without_formula_end.add(search)
        return take(state, opening.end())
    formula = state.src[opening.end() : closing.start()]
    is_padded = formula[0] in " \n" and formula[-1] in " \n" and not formula.isspace()
    return take(state, closing.end(), "formula", formula[1:-1] if is_padded else formula)
