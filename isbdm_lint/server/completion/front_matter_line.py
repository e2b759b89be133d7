"""Where the cursor's line stands in half-written front matter. The YAML parser says so, of a stand-in for that line."""

import re
from typing import Any, NamedTuple

from isbdm_lint.reading.front_matter import readable_head
from isbdm_lint.reading.page import Head, Key
from isbdm_lint.server.completion.cursor import Cursor

_TYPED = re.compile(r"(?P<indent> *)(?P<dash>-(?: +|$))?(?:(?P<key>[\w-]+):(?: +|$))?")
_STAND_IN = "the-cursor-is-here"


class FrontMatterLine(NamedTuple):
    parent: Key
    """What holds the key on this line, or its value if it has no key."""
    has_dash: bool
    column: int
    """Where the key begins, or the value if there is no key."""
    key: str
    value_start: int
    has_lines_below: bool
    """Whether further lines belong to this line's key."""
    siblings: dict[str, int]
    """The other keys that `parent` holds, each with its offset in the editor's text."""
    top_keys: list[str]

    @property
    def path(self) -> Key:
        """The path of the value that is being typed."""
        return (*self.parent, self.key) if self.key else self.parent


def read_cursor_line(cursor: Cursor) -> FrontMatterLine | None:
    """Return the place of the cursor's line, or None where no key or item can begin, as in a text of several lines."""
    typed = _TYPED.match(cursor.before)
    assert typed
    has_dash = bool(typed["dash"])
    stand_in = f"{typed['indent']}{'- ' if has_dash else ''}{_STAND_IN}:"
    head, parent = _place_of(cursor, stand_in)
    if parent is not None:
        holder = head.get(*parent)
    elif has_dash or typed["key"]:
        return None
    else:
        # Among the items of a list, the hyphen may be still to come.
        head, item = _place_of(cursor, f"{typed['indent']}- {_STAND_IN}:")
        if item is None:
            return None
        parent = item[:-1]
        holder = {}

    growth = len(stand_in) - (cursor.line_end - cursor.line_start)
    siblings = {}
    for name in holder.keys() - {_STAND_IN}:
        start = head.key_span(*parent, name)[0]
        siblings[name] = start if start < cursor.line_start else start - growth
    key = typed["key"] or ""
    return FrontMatterLine(
        parent=parent,
        has_dash=has_dash,
        column=len(typed["indent"]) + len(typed["dash"] or ""),
        key=key,
        value_start=cursor.line_start + typed.end(),
        has_lines_below=holder.get(_STAND_IN) is not None,
        siblings=siblings,
        top_keys=[*head.data] if parent else [*head.data, key],
    )


def _place_of(cursor: Cursor, stand_in: str) -> tuple[Head, Key | None]:
    """Read the front matter with another line in place of the cursor's. Return it, and what holds that line's key."""
    head = readable_head(cursor.text[: cursor.line_start] + stand_in + cursor.text[cursor.line_end :])
    return head, _holder_of_stand_in(head.data, ())


def _holder_of_stand_in(value: Any, key: Key) -> Key | None:
    if isinstance(value, dict):
        if _STAND_IN in value:
            return key
        children = list(value.items())
    elif isinstance(value, list):
        children = list(enumerate(value))
    else:
        return None
    for step, child in children:
        if (found := _holder_of_stand_in(child, (*key, step))) is not None:
            return found
    return None
