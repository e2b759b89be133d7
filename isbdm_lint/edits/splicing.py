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
    doubles = [match.start() - index for index, match in enumerate(re.finditer("\r\n", text))]
    pieces, done = [], 0
    for edit in sorted(edits, key=lambda edit: (edit.start, edit.end)):
        start, end = (offset + bisect_left(doubles, offset) for offset in (edit.start, edit.end))
        ending = _LINE_END.search(text, start) or _LINE_END.search(text) if "\n" in edit.text else None
        pieces += [text[done:start], edit.text.replace("\n", ending[0]) if ending else edit.text]
        done = end
    return mark + "".join([*pieces, text[done:]]).encode()
