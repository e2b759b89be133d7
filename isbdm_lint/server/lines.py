"""The linter's offsets, and the lines and columns of an editor."""

import re

from lsprotocol import types as lsp

from isbdm_lint.files.encoding import unify_line_ends
from isbdm_lint.finding import Edit, Span
from isbdm_lint.text import length_of_same_start

_BOM = "\ufeff"
_CODECS = {"utf-8": ("utf-8", 1), "utf-16": ("utf-16-le", 2), "utf-32": ("utf-32-le", 4)}


def as_offsets_count(text: str) -> str:
    """Return an editor's text without a BOM and with `\\n` line ends."""
    return unify_line_ends(text.removeprefix(_BOM))


class Lines:
    """One text, with the ways from an offset to the editor's position and back."""

    def __init__(self, shown: str, encoding: str = "utf-16") -> None:
        """`encoding` names the units in which the editor counts columns."""
        self.text = as_offsets_count(shown)
        self._codec, self._bytes_per_unit = _CODECS[encoding]
        self._bom_units = self._length_in_editor_units(_BOM) if shown.startswith(_BOM) else 0
        first_line_end = re.search(r"\r\n?|\n", shown)
        self._line_end = first_line_end[0] if first_line_end else "\n"

    def _length_in_editor_units(self, text: str) -> int:
        return len(text.encode(self._codec, "surrogatepass")) // self._bytes_per_unit

    def position(self, offset: int) -> lsp.Position:
        line_start = self.text.rfind("\n", 0, offset) + 1
        column = self._length_in_editor_units(self.text[line_start:offset])
        if line_start == 0:
            column += self._bom_units
        return lsp.Position(self.text.count("\n", 0, offset), column)

    def range(self, span: Span) -> lsp.Range:
        return lsp.Range(self.position(span[0]), self.position(max(span)))

    def offset(self, position: lsp.Position) -> int:
        """Return the offset at a position. One past the end of its line, or of the text, stands for that end."""
        *lines_above, rest = self.text.split("\n", position.line)
        if len(lines_above) < position.line:
            return len(self.text)
        offset = len(self.text) - len(rest)
        column = self._bom_units if position.line == 0 else 0
        for character in rest.partition("\n")[0]:
            column += self._length_in_editor_units(character)
            if column > position.character:
                break
            offset += 1
        return offset

    def edit(self, edit: Edit) -> lsp.TextEdit:
        """Turn an edit into the form that the editor takes."""
        return lsp.TextEdit(self.range((edit.start, edit.end)), edit.text.replace("\n", self._line_end))


def line_around(text: str, offset: int) -> Span:
    """Return the line that holds an offset, without its line end."""
    start = text.rfind("\n", 0, offset) + 1
    end = text.find("\n", offset)
    return start, len(text) if end < 0 else end


def edit_between(old: str, new: str) -> Edit:
    """Return the one edit that turns a text into another, and leaves what they begin and end with."""
    same_start = length_of_same_start(old, new)
    same_end = length_of_same_start(old[same_start:][::-1], new[same_start:][::-1])
    return Edit(same_start, len(old) - same_end, new[same_start : len(new) - same_end])
