"""What follows a directive's colons: `name[label]{attributes}`."""

import re
from typing import NamedTuple

from isbdm_lint.finding import Span

_NAME = re.compile(r"[A-Za-z][A-Za-z0-9_-]*+(?<![_-])")
_BRACKET = re.compile(r"\\[\[\]\\]|[\[\]]")
_ATTRIBUTES = re.compile(
    r"""\{(?:\s*+(?:[#.][^\s"'#.<=>`}]++"""
    r"""|[A-Za-z:_][A-Za-z0-9.:_-]*+(?:\s*+=\s*+(?:(?:"[^"]*+"|'[^']*+')(?=[\s}])|[^\s"'<=>`}]++))?+))*+\s*+\}"""
)
_ATTRIBUTE = re.compile(r"""#([^\s#.]++)|([\w:-]++)\s*+=\s*+("[^"]*+"|'[^']*+'|\S++)|[\w:-]++""")
_DEEPEST_LABEL = 32


class Directive(NamedTuple):
    name_end: int
    label: Span | None
    end: int

    def attributes(self, text: str) -> str:
        """Return what stands between the braces."""
        start = self.label[1] + 1 if self.label else self.name_end
        return text[start : self.end][1:-1]


def id_in(attributes: str) -> str:
    """Return the last id, given as `#name` or as `id=name`."""
    last = ""
    for match in _ATTRIBUTE.finditer(attributes):
        if match[1]:
            last = match[1]
        elif match[2] == "id":
            last = match[3].strip("\"'")
    return last


def scan_directive(text: str, start: int, limit: int) -> Directive | None:
    """Read a directive from just after its colons. None if no name stands there."""
    name = _NAME.match(text, start, limit)
    if not name:
        return None
    label = _label_span(text, name.end(), limit) if text.startswith("[", name.end(), limit) else None
    end = label[1] + 1 if label else name.end()
    attributes = _ATTRIBUTES.match(text, end, limit)
    return Directive(name.end(), label, attributes.end() if attributes else end)


def _label_span(text: str, start: int, limit: int) -> Span | None:
    """Return the span inside the `[...]` that opens at `start`, or None if it is not closed."""
    depth = 0
    for match in _BRACKET.finditer(text, start, limit):
        if match[0] == "[":
            depth += 1
        elif match[0] == "]":
            depth -= 1
        if depth == 0:
            return start + 1, match.start()
        if depth > _DEEPEST_LABEL + 1:
            break
    return None
