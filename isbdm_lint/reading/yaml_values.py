"""YAML as the site's js-yaml reads it, with the position of every key and value.

Values are built from libyaml's events, not by its loader: that gives positions, js-yaml's scalars and
repeated keys, and lets a limit stop the reading before the C stack overflows.
"""

import re
from dataclasses import dataclass, field
from typing import Any

import yaml

from isbdm_lint import limits
from isbdm_lint.errors import LimitError, ReadError
from isbdm_lint.finding import Fix, Span, unsafe_replacement
from isbdm_lint.reading.page import Key, KeyPlace, Slot, Style, as_text, key_name
from isbdm_lint.reading.yaml_numbers import number, old_number

_LOADER = getattr(yaml, "CSafeLoader", yaml.SafeLoader)
_WORDS: dict[str, bool | None] = {
    **dict.fromkeys(["", "~", "null", "Null", "NULL"]),
    **dict.fromkeys(["true", "True", "TRUE"], True),
    **dict.fromkeys(["false", "False", "FALSE"], False),
}
_TAGS = {"str", "int", "float", "bool", "null", "map", "seq", "timestamp", "binary", "set", "omap", "pairs"}
# js-yaml takes these as text, and libyaml as line ends or marks. Private-use characters stand in for them.
_SPECIAL = re.compile("[\x85\u2028\u2029\ufeff]")
_HIDE = {ord(character): 0x10FF00 + i for i, character in enumerate("\x85\u2028\u2029\ufeff")}
_SHOW = {stand_in: code for code, stand_in in _HIDE.items()}
# JSON's way to write an emoji, which libyaml refuses. Stand-ins for the backslashes get it through as text.
_SURROGATES = re.compile(r"\\\\|\\(u[dD][89abAB][0-9a-fA-F]{2})\\(u[dD][c-fC-F][0-9a-fA-F]{2})")
_BACKSLASH = "\U0010ff10"
_HIDDEN_PAIR = re.compile(f"{_BACKSLASH}u(....){_BACKSLASH}u(....)")
# js-yaml allows tabs on a line without content and after a list's hyphen; libyaml does not.
_HARMLESS_TABS = re.compile(r"^[ \t]+(?=#|$)|^ *-\t[ \t]*", re.M)
_KEY_AND_PLAIN_VALUE = re.compile(r"""[ -]*+[\w-]++: ++(?P<value>[^\s'"].*\S)""")
_TOO_DEEP = f"YAML nested more than {limits.YAML_DEPTH} deep"
_CONTROL = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x84\x86-\x9f\ufffe\uffff]")


@dataclass
class YamlDocument:
    value: Any = None
    entries: dict[str, KeyPlace] = field(default_factory=dict)
    scalars: list[Span] = field(default_factory=list)


def load(text: str, base: int = 0, is_1_2: bool = True) -> YamlDocument:
    """Read one YAML document that begins at offset `base` of its file."""
    if control := _CONTROL.search(text):
        at = base + control.start()
        message = f"YAML refuses the control character U+{ord(control[0]):04X}"
        raise ReadError(at, at + 1, message, "Delete it.", unsafe_replacement("Delete the character", (at, at + 1), ""))
    builder = _Builder(text, base, is_1_2)
    try:
        return builder.read()
    except yaml.MarkedYAMLError as error:
        raise _explain(error, text, base) from None


def load_mapping(text: str, base: int = 0, is_1_2: bool = True) -> YamlDocument:
    """Read YAML that must be keys with their values, as front matter must. An empty text has no keys."""
    document = load(text, base, is_1_2)
    if document.value is None:
        document.value = {}
    if not isinstance(document.value, dict):
        raise ReadError(base, base, "The front matter has no keys", "Write each line as `key: value`.")
    return document


def plain_value(text: str, is_1_2: bool) -> Any:
    """Resolve an unquoted scalar. `yes`, `no` and `on` are text, and so are dates."""
    if text in _WORDS:
        return _WORDS[text]
    if text[0] not in "+-.0123456789":
        return text
    value = number(text) if is_1_2 else old_number(text)
    return text if value is None else value


class _Builder:
    """Builds the values of one YAML document, and their places, from libyaml's events."""

    def __init__(self, text: str, base: int, is_1_2: bool) -> None:
        self.text = text
        self.is_1_2 = is_1_2
        self.base = base
        source = text.translate(_HIDE) if _SPECIAL.search(text) else text
        source = _SURROGATES.sub(lambda pair: pair[0].replace("\\", _BACKSLASH) if pair[1] else pair[0], source)
        self.hidden = source != text
        if "\t" in source:
            source = _HARMLESS_TABS.sub(lambda match: match[0].replace("\t", " "), source)
        self.parser = _LOADER(source)
        self.document = YamlDocument()
        self.anchors: dict[str, tuple[Any, int, int]] = {}
        """Each anchor's value, with how many values that holds and how deep it is."""
        self.values = 0
        self.repeated = 0
        self.deepest = 0

    def read(self) -> YamlDocument:
        self.next()
        if isinstance(self.next(), yaml.DocumentStartEvent):
            self.document.value, _ = self.value(self.next(), key=(), flow=False, shared=False)
            self.next()
            if not isinstance(event := self.next(), yaml.StreamEndEvent):
                raise self.error(event, "A second YAML document begins here", "Delete the `...` above it.")
        return self.document

    def next(self) -> Any:
        return self.parser.get_event()

    def end_of(self, event: Any) -> int:
        return self.base + int(event.end_mark.index)

    def error(self, event: Any, message: str, help: str) -> ReadError:
        return ReadError(self.base + event.start_mark.index, self.base + event.end_mark.index, message, help)

    def value(self, event: Any, key: Key, flow: bool, shared: bool) -> tuple[Any, Slot]:
        """Read a value. One that an alias may repeat is `shared`: an edit to it would show elsewhere too."""
        start = self.base + event.start_mark.index
        end = self.base + event.end_mark.index
        if type(event) is yaml.AliasEvent:
            return self.read_alias(event, len(key)), Slot(start, end)
        if event.tag not in (None, "!") and event.tag.removeprefix("tag:yaml.org,2002:") not in _TAGS:
            raise self.error(event, "A value that begins with ! is read as a YAML tag", "Put it in quotes.")
        before = self.values
        deepest = self.deepest
        self.values += 1
        self.deepest = len(key)
        shared = shared or event.anchor is not None
        if self.values > limits.PIECES:
            raise LimitError(start, f"more than {limits.PIECES:,} values in YAML")
        if len(key) > limits.YAML_DEPTH:
            raise LimitError(start, _TOO_DEEP)
        if type(event) is yaml.ScalarEvent:
            value, slot = self.read_scalar(event, start, end, flow, shared)
        else:
            read = self.read_mapping if type(event) is yaml.MappingStartEvent else self.read_sequence
            value, end = read(key, bool(event.flow_style), shared)
            style: Style = "yaml-flow" if flow or event.flow_style else "yaml"
            slot = Slot(start, end, "fixed" if shared else style)
        if event.anchor is not None:
            self.anchors[event.anchor] = (value, self.values - before, self.deepest - len(key))
        self.deepest = max(deepest, self.deepest)
        return value, slot

    def read_alias(self, event: Any, depth: int) -> Any:
        if event.anchor not in self.anchors:
            raise self.error(event, "A value that begins with * is read as a YAML alias", "Put it in quotes.")
        value, size, height = self.anchors[event.anchor]
        self.values += size
        self.repeated += size
        self.deepest = max(self.deepest, depth + height)
        at = self.base + event.start_mark.index
        if self.repeated > limits.YAML_ALIAS_VALUES:
            raise LimitError(at, f"YAML aliases that repeat more than {limits.YAML_ALIAS_VALUES:,} values")
        if self.deepest > limits.YAML_DEPTH:
            raise LimitError(at, _TOO_DEEP)
        return value

    def read_scalar(self, event: Any, start: int, end: int, flow: bool, shared: bool) -> tuple[Any, Slot]:
        text = _without_stand_ins(event.value, event.style) if self.hidden else event.value
        # An alias repeats a long text at the cost of many short ones.
        self.values += len(text) // 100
        is_text = event.tag in ("!", "tag:yaml.org,2002:str") if event.tag else bool(event.style)
        style: Style = "yaml-flow" if flow else "yaml"
        quote = event.style or ""
        if quote in ("|", ">"):
            source = self.text[start - self.base : end - self.base].rstrip()
            style = "fixed" if "#" in source.partition("\n")[0] else "yaml-block"
            end = start + len(source)
            quote = ""
        self.document.scalars.append((start, end))
        slot = Slot(start, end, "fixed" if shared or event.tag else style, quote)
        return text if is_text else plain_value(text, self.is_1_2), slot

    def read_sequence(self, key: Key, flow: bool, shared: bool) -> tuple[list[Any], int]:
        """Read a list, and return it with the offset of its end."""
        items: list[Any] = []
        end = 0
        while type(event := self.next()) is not yaml.SequenceEndEvent:
            item_key = (*key, len(items))
            value, slot = self.value(event, item_key, flow, shared)
            end = slot.end
            line_end = self.text.find("\n", slot.start - self.base, end - self.base)
            first_end = end if line_end < 0 else self.base + line_end
            self.document.entries[key_name(item_key)] = KeyPlace(slot.start, first_end, slot)
            items.append(value)
        return items, self.end_of(event) if flow else end

    def read_mapping(self, key: Key, flow: bool, shared: bool) -> tuple[dict[str, Any], int]:
        """Read a mapping, and return it with the offset of its end."""
        own: dict[str, Any] = {}
        merged: dict[str, Any] = {}
        end = 0
        while type(event := self.next()) is not yaml.MappingEndEvent:
            raw_name, place = self.value(event, (*key, "?"), flow, shared)
            name = as_text(raw_name) or self.text[place.start - self.base : place.end - self.base]
            if name in own:
                raise self.error(event, f"The key `{name}` is given twice", "Keep one of the two.")
            value, slot = self.value(self.next(), (*key, name), flow, shared)
            end = slot.end
            if name == "<<" and not place.quote:
                sources = value if isinstance(value, list) else [value]
                for source in sources:
                    if not isinstance(source, dict):
                        raise self.error(event, "`<<` can only merge keys", "Give it an alias of a mapping.")
                    merged = source | merged
            else:
                own[name] = value
                self.document.entries[key_name((*key, name))] = KeyPlace(place.start, place.end, slot)
        return merged | own, self.end_of(event) if flow else end


def _without_stand_ins(text: str, style: str | None) -> str:
    if style == '"':
        text = _HIDDEN_PAIR.sub(lambda pair: bytes.fromhex(pair[1] + pair[2]).decode("utf-16-be", "replace"), text)
    return text.translate(_SHOW).replace(_BACKSLASH, "\\")


def _explain(error: yaml.MarkedYAMLError, text: str, base: int) -> ReadError:
    """Say what an editor did, where the parser says what it expected."""
    problem = error.problem or ""
    if "nesting depth" in problem:  # libyaml looks ahead, and may meet its own limit first.
        return LimitError(base, _TOO_DEEP)
    unfinished = "expected ':'" in problem or "end of stream" in problem
    mark = error.context_mark if unfinished and error.context_mark else error.problem_mark
    at = min(mark.index if mark else 0, max(len(text) - 1, 0))
    line_start = text.rfind("\n", 0, at) + 1
    line = text[line_start:].partition("\n")[0]
    indent = line[: len(line) - len(line.lstrip())]
    fix = None
    if "\t" in indent:
        at = line_start
        message = "YAML cannot be indented with a tab"
        help = "Indent with spaces."
    elif odd := re.search(r"^ *[^\S ]|^[\s-]*[\w-]+:[^\S \t]", line):
        at = line_start + odd.end() - 1
        help = "Type an ordinary space in its place."
        fix = unsafe_replacement("Write an ordinary space", (base + at, base + at + 1), " ")
        message = f"YAML does not take U+{ord(text[at]):04X}, a special space, for a space"
    elif "mapping values are not allowed" in problem:
        message = "YAML reads this colon as the end of a key, where no key can stand"
        help = "If it is part of a text, put the whole text in quotes. If not, check the indentation here and above."
        fix = quoting_the_value(text, at, base)
    elif "end of stream" in problem:
        message = "This quotation mark is never closed"
        help = "Close it with the same straight mark."
    elif "expected ':'" in problem:
        message = "This line is neither `key: value` nor part of the value above"
        help = "Add the colon, or indent the line. If the page's text begins here, add --- above it."
    elif "escape" in problem:
        message = "A backslash in double quotes starts an escape"
        help = "Double it, or use single quotes."
    else:
        message = f"The YAML cannot be read: {problem}"
        help = "Check this line's indentation. Put a text in quotes if it begins with punctuation."
    return ReadError(base + at, base + at + 1, message, help, fix)


def quoting_the_value(text: str, at: int, base: int = 0) -> Fix | None:
    """Return the fix that puts quotes around all that follows a key on its line, if `at` lies in that."""
    line = _KEY_AND_PLAIN_VALUE.match(text, text.rfind("\n", 0, at) + 1)
    if not line or at < line.start("value"):
        return None
    span = base + line.start("value"), base + line.end("value")
    return unsafe_replacement("Put the text in quotes", span, "'" + line["value"].replace("'", "''") + "'")
