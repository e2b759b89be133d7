"""The linter's offsets, and the lines and columns of an editor."""

import re

from lsprotocol import types as lsp

from isbdm_lint.files.encoding import unify_line_ends
from isbdm_lint.finding import Edit, Span

_MARK = "\ufeff"
_CODECS = {"utf-8": ("utf-8", 1), "utf-16": ("utf-16-le", 2), "utf-32": ("utf-32-le", 4)}


def plain(text: str) -> str:
    """Return an editor's text as offsets count it."""
    return unify_line_ends(text.removeprefix(_MARK))


class Lines:
    def __init__(self, shown: str, encoding: str = "utf-16") -> None:
        """`encoding` names the units in which the editor counts columns."""
        self.text = plain(shown)
        self._codec, self._width = _CODECS[encoding]
        self._lead = self._units(_MARK) if shown.startswith(_MARK) else 0
        self._ending = ending[0] if (ending := re.search(r"\r\n?|\n", shown)) else "\n"

    def _units(self, text: str) -> int:
        return len(text.encode(self._codec, "surrogatepass")) // self._width

    def position(self, offset: int) -> lsp.Position:
        start = self.text.rfind("\n", 0, offset) + 1
        column = self._units(self.text[start:offset]) + (0 if start else self._lead)
        return lsp.Position(self.text.count("\n", 0, offset), column)

    def range(self, span: Span) -> lsp.Range:
        return lsp.Range(self.position(span[0]), self.position(max(span)))

    def offset(self, position: lsp.Position) -> int:
        lines = self.text.split("\n", position.line)
        if len(lines) <= position.line:
            return len(self.text)
        offset, left = len(self.text) - len(lines[-1]), position.character - (0 if position.line else self._lead)
        for character in lines[-1].partition("\n")[0]:
            if (left := left - self._units(character)) < 0:
                break
            offset += 1
        return offset

    def edit(self, edit: Edit) -> lsp.TextEdit:
        return lsp.TextEdit(self.range((edit.start, edit.end)), edit.text.replace("\n", self._ending))


def line_around(text: str, offset: int) -> Span:
    end = text.find("\n", offset)
    return text.rfind("\n", 0, offset) + 1, len(text) if end < 0 else end


def difference(old: str, new: str) -> Edit:
    """Return the one edit that turns a text into another, and leaves what they begin and end with."""
    start = _shared(old, new)
    tail = _shared(old[start:][::-1], new[start:][::-1])
    return Edit(start, len(old) - tail, new[start : len(new) - tail])


def _shared(one: str, other: str) -> int:
    differing = (index for index, (a, b) in enumerate(zip(one, other, strict=False)) if a != b)
    return next(differing, min(len(one), len(other)))
