"""A prop such as an example's `entries`: a list of objects that hold nothing but texts.

Such lists are most of a site's JavaScript, and two patterns read them in a third of the parser's time. Whatever is
not just of this form, right or wrong, is left to the parser.
"""

import re

from isbdm_lint.reading.literals import Record, Text

_SPACE = r"[ \t\n]*+"
_ESCAPE = re.compile(r"""\\([nt"'\\])""")
_ESCAPED = {"n": "\n", "t": "\t"}
_TEXT = "|".join(rf"""{quote}(?:[^{quote}\\\n]++|\\[nt"'\\])*+{quote}""" for quote in "\"'")
_LIST_START = re.compile(rf"\{{{_SPACE}\[{_SPACE}")
_PAIR = re.compile(
    rf"{_SPACE}(?P<key>[A-Za-z]++){_SPACE}:{_SPACE}(?P<text>{_TEXT}){_SPACE}(?:(?:,{_SPACE})?(?P<last>\}})|,)"
)
_AFTER_OBJECT = re.compile(rf"{_SPACE}(?:(?:,{_SPACE})?(?P<last>\]){_SPACE}\}}|,{_SPACE})")


def read_plain_entries(text: str, start: int, limit: int, base: int) -> tuple[list[Record], int] | None:
    """Read `{[{key: "text", …}, …]}` at `start`. Return the objects and where the prop ends, or None.

    `base` is the offset of `text` in its file.
    """
    between = _LIST_START.match(text, start, limit)
    records = []
    while between and text.startswith("{", between.end(), limit):
        record = _read_object(text, between.end(), limit, base)
        if not record:
            return None
        records.append(record)
        between = _AFTER_OBJECT.match(text, record.end - base, limit)
        if between and between["last"]:
            return records, between.end()
    return None


def _read_object(text: str, start: int, limit: int, base: int) -> Record | None:
    record = Record()
    key_spans = {}
    position = start + 1
    while pair := _PAIR.match(text, position, limit):
        key, quoted, is_last = pair.groups()
        value = quoted[1:-1]
        if "\\" in value:
            value = _ESCAPE.sub(_unescaped, value)
        record[key] = Text.at(value, base + pair.start("text") + 1, base + pair.end("text") - 1, quote=quoted[0])
        key_spans[key] = base + pair.start("key"), base + pair.end("key")
        position = pair.end()
        if is_last:
            record.start = base + start
            record.end = base + position
            record.key_spans = key_spans
            return record
    return None


def _unescaped(escape: re.Match[str]) -> str:
    return _ESCAPED.get(escape[1], escape[1])
