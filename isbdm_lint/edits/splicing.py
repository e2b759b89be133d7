"""Edits to a file's bytes. Every byte outside an edit stays as it is: the BOM, and each line's ending."""

import codecs
import re
from bisect import bisect_left
from collections.abc import Iterable

from isbdm_lint.finding import Edit

_LINE_END = re.compile(r"\r\n?|\n")


def splice(raw: bytes, edits: Iterable[Edit]) -> bytes:
    """Apply edits that do not overlap, whose offsets are those of the decoded text."""
    mark = codecs.BOM_UTF8 if raw.startswith(codecs.BOM_UTF8) else b""
    text = raw[len(mark) :].decode()
    # Where each CRLF stands in the decoded text, in which it is one character shorter.
    crlf_offsets = [match.start() - index for index, match in enumerate(re.finditer("\r\n", text))]
    pieces = []
    done = 0
    for edit in sorted(edits, key=lambda edit: (edit.start, edit.end)):
        start = edit.start + bisect_left(crlf_offsets, edit.start)
        pieces.append(text[done:start])
        pieces.append(edit.text.replace("\n", _line_end_at(text, start)) if "\n" in edit.text else edit.text)
        done = edit.end + bisect_left(crlf_offsets, edit.end)
    pieces.append(text[done:])
    return mark + "".join(pieces).encode()


def _line_end_at(text: str, offset: int) -> str:
    """Return how the line at an offset ends. A last line without an ending takes that of the first."""
    ending = _LINE_END.search(text, offset) or _LINE_END.search(text)
    return ending[0] if ending else "\n"
