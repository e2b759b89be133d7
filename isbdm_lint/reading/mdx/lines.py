"""Lines of markdown-it's block state, as text whose offsets are the file's."""

from itertools import accumulate
from typing import Any

from markdown_it import MarkdownIt
from markdown_it.rules_block import StateBlock


def block_state(source: str, md: MarkdownIt, env: dict[str, Any]) -> StateBlock:
    """Mark the lines as markdown-it does, but a line at a time and not a character at a time."""
    state = StateBlock("", md, env, [])
    lines = source.split("\n")
    if not lines[-1].strip(" \t"):
        lines.pop()
    state.src = source
    state.lineMax = len(lines)
    state.bMarks = [*accumulate([len(line) + 1 for line in lines], initial=0)]
    state.eMarks = [start - 1 for start in state.bMarks[1:]] + [len(source)]
    state.bMarks[-1] = len(source)
    state.tShift = [len(line) - len(line.lstrip(" \t")) for line in lines] + [0]
    state.sCount = state.tShift.copy()
    state.bsCount = [0] * len(state.tShift)
    if "\t" in source:
        for number, line in enumerate(lines):
            state.sCount[number] = len(line[: state.tShift[number]].expandtabs(4))
    return state


def content_start(state: StateBlock, line: int) -> int:
    return state.bMarks[line] + state.tShift[line]


def is_quoted(state: StateBlock, line: int) -> bool:
    start = state.bMarks[line]
    return start > 0 and state.src[start - 1] != "\n"


def is_lazy(state: StateBlock, line: int) -> bool:
    """Whether a line lacks the indentation or the `>` of the container that is being read."""
    return state.sCount[line] < state.blkIndent and not state.isEmpty(line)


def text_of(state: StateBlock, first: int, stop: int) -> str:
    """Return lines from the first one's content on, with spaces in place of the later ones' `>`."""
    start = content_start(state, first)
    if stop == first + 1 or not is_quoted(state, first):
        return state.src[start : state.eMarks[stop - 1]]
    lines = [state.src[start : state.eMarks[first]]]
    for line in range(first + 1, stop):
        content = state.src[content_start(state, line) : state.eMarks[line]]
        lines.append(content.rjust(state.eMarks[line] - state.eMarks[line - 1] - 1))
    return "\n".join(lines)
