"""Where a line stands in front matter, told from indentation alone."""

import re
from typing import NamedTuple

from isbdm_lint.reading.fences import find_fences
from isbdm_lint.reading.page import Key
from isbdm_lint.server.completion.cursor import Cursor

_LINE = re.compile(r"( *)(-(?: +|$))?(?:([\w-]+):(?: +|$))?(.*)")


class OutlineLine(NamedTuple):
    start: int
    end: int
    parent: Key
    """Of the key on this line, or of its value if it has none. List items are numbered."""
    has_dash: bool
    column: int
    """Of the key, or of the value if there is none."""
    key: str
    value_start: int


def outline(cursor: Cursor) -> tuple[OutlineLine, list[OutlineLine]]:
    """Return the cursor's line, as far as the cursor, and the other lines that have a key."""
    fences, text = find_fences(cursor.text), cursor.text
    lines: list[OutlineLine] = []
    own = OutlineLine(cursor.line_start, cursor.line_end, (), False, 0, "", cursor.at)
    above: list[tuple[float, str | int]] = []
    start = fences.start
    for number, whole in enumerate(text[start : max(fences.end, cursor.line_end)].split("\n")):
        is_own = start == cursor.line_start
        match = _LINE.match(cursor.before if is_own else whole)
        if match and (is_own or whole.strip()[:1] not in ("", "#")):
            indent, column = len(match[1]), len(match[1]) + len(match[2] or "")
            # A list's hyphens may stand as far left as its key, and still belong to it.
            depth = indent + 0.5 * bool(match[2])
            path = [*(step for step in above if step[0] < depth), *([(depth, number)] if match[2] else [])]
            parent = tuple(step for _, step in path)
            line = OutlineLine(
                start, start + len(whole), parent, bool(match[2]), column, match[3] or "", start + match.start(4)
            )
            if is_own:
                own = line
            elif line.key:
                lines.append(line)
            if line.key or line.has_dash:
                above = [*path, (column, line.key)] if line.key else path
        start += len(whole) + 1
    return own, lines
