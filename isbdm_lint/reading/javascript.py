"""JavaScript through tree-sitter: is it valid, and what do its literals say? Nothing is ever run."""

import re
import time
import unicodedata
from collections.abc import Iterator
from functools import cache
from typing import Any

from tree_sitter import Language, Node, Parser

from isbdm_lint import limits
from isbdm_lint.errors import LimitError
from isbdm_lint.reading.literals import COMPUTED, Record, Text

_ESCAPE = re.compile(r"\\(?:x([0-9a-fA-F]{2})|u([0-9a-fA-F]{4})|u\{([0-9a-fA-F]{1,6})\}|(0(?![0-9])|.))", re.S)
_SIMPLE_ESCAPES = {"n": "\n", "t": "\t", "r": "\r", "b": "\b", "f": "\f", "v": "\v", "0": "\0", "\n": ""}
_NON_ASCII = re.compile(r"[^\x01-\x7f]")
_CONSTANTS = {"true": True, "false": False, "null": None, "undefined": None}
_OCTAL = {f"0{digit}" for digit in range(10)}
_LONGEST_SPREAD = 10_000
# Processor time. A valid example table takes about a hundredth of this.
_GRACE_SECONDS, _SECONDS_PER_CHARACTER = 0.25, 1e-5
_WRAPPERS = {"parenthesized_expression", "as_expression", "satisfies_expression", "non_null_expression"}


class InvalidScript(Exception):
    """JavaScript would refuse the text at this offset."""

    def __init__(self, offset: int) -> None:
        super().__init__(offset)
        self.offset = offset


class HopelessScript(InvalidScript):
    """The text fails again and again, so a longer one that begins with it would too."""


@cache
def _parser(typescript: bool, jsx: bool) -> Parser:
    if typescript:
        import tree_sitter_typescript

        grammar = tree_sitter_typescript.language_tsx if jsx else tree_sitter_typescript.language_typescript
        return Parser(Language(grammar()))
    import tree_sitter_javascript

    return Parser(Language(tree_sitter_javascript.language()))


def _parse(source: bytes, base: int, parser: Parser) -> Node:
    """Parse, but give up on a text that keeps failing: tree-sitter's recovery takes quadratic time."""
    began = time.process_time()
    failing: list[int] = []

    def gives_up(offset: int, has_error: bool) -> bool:
        # The flag is only a sample, which a repeating text can slip past. Its slowness gives it away.
        if has_error or time.process_time() - began > _GRACE_SECONDS + offset * _SECONDS_PER_CHARACTER:
            failing.append(offset)
        return len(failing) > 1

    try:
        return parser.parse(lambda at, _: source[at : at + 4096], progress_callback=gives_up).root_node
    except ValueError:
        parser.reset()
        raise HopelessScript(base + min(failing[0], len(source) - 1)) from None


def _stand_in(match: re.Match[str]) -> str:
    character = match[0]
    if character.isspace() or character == "\ufeff":
        return " "
    return "X" if unicodedata.category(character)[0] in "LM" or character.isdecimal() else "#"


def parts(node: Node) -> list[Node]:
    return [child for child in node.named_children if child.type != "comment"]


def descendants(node: Node) -> Iterator[Node]:
    stack = [node]
    while stack:
        node = stack.pop()
        yield node
        stack += reversed(node.named_children)


class Script:
    """A parsed source that begins at offset `base` of its file."""

    def __init__(self, source: str, base: int = 0, *, typescript: bool = False, jsx: bool = False) -> None:
        self.source = source
        self.base = base
        # With an ASCII stand-in for every other character, the tree's byte offsets count characters.
        plain = _NON_ASCII.sub(_stand_in, source)
        # The grammar refuses the & of "R&D" in JSX text. A | is as good there, and in every operator.
        plain = plain.replace("&", "|")
        self.root = _parse(plain.encode(), base, _parser(typescript, typescript and jsx))
        self.computed: list[Node] = []
        """The nodes that `value` met and could not read."""

    def text(self, node: Node) -> str:
        return self.source[node.start_byte : node.end_byte]

    def span(self, node: Node) -> tuple[int, int]:
        return self.base + node.start_byte, self.base + node.end_byte

    def invalid(self, node: Node) -> InvalidScript:
        return InvalidScript(self.base + node.start_byte)

    def first_error(self) -> int | None:
        node = self.root
        if not node.has_error:
            return None
        while child := next((child for child in node.children if child.has_error), None):
            node = child
        return self.base + node.start_byte

    def value(self, node: Node, depth: int = 0) -> Any:
        """Return a literal as Python data, and `COMPUTED` for whatever only running it would tell."""
        kind = node.type
        if kind == "string" and node.end_byte - node.start_byte > 1:
            return self._string(node)
        if depth > limits.SCRIPT_DEPTH:
            raise LimitError(self.span(node)[0], f"JavaScript nested more than {limits.SCRIPT_DEPTH} deep")
        if kind == "object":
            return self._object(node, depth + 1)
        if kind == "array":
            return self._array(node, depth + 1)
        if kind in _CONSTANTS:
            return _CONSTANTS[kind]
        if kind == "number" and re.fullmatch(r"0|[1-9][0-9]{0,15}", self.text(node)):
            return int(self.text(node))
        if kind == "template_string" and all(c.type != "template_substitution" for c in node.named_children):
            return self._string(node)
        if kind in _WRAPPERS and (inner := parts(node)):
            return self.value(inner[0], depth + 1)
        return self.compute(node, depth + 1)

    def compute(self, node: Node, depth: int) -> Any:
        self.computed.append(node)
        return COMPUTED

    def _string(self, node: Node) -> Text:
        start, end = node.start_byte + 1, node.end_byte - 1
        value, quote = self.source[start:end], self.source[start - 1]
        if "\n" in value and quote != "`" and "\n" in _ESCAPE.sub("", value):
            raise self.invalid(node)
        if "\\" in value:
            try:
                value = _ESCAPE.sub(_unescape, value)
            except ValueError:
                raise self.invalid(node) from None
            value = value.encode("utf-16", "surrogatepass").decode("utf-16", "replace")
        return Text.at(value, self.base + start, self.base + end, quote)

    def _spread(self, node: Node, depth: int) -> Any:
        inner = parts(node)
        value = self.value(inner[0], depth) if inner else COMPUTED
        # Constants that spread each other can double in size at every step.
        return COMPUTED if isinstance(value, list) and len(value) > _LONGEST_SPREAD else value

    def _array(self, node: Node, depth: int) -> list[Any]:
        items: list[Any] = []
        for child in node.named_children:
            if child.type == "spread_element":
                spread = self._spread(child, depth)
                items += spread if isinstance(spread, list) else [COMPUTED]
            elif child.type != "comment":
                items.append(self.value(child, depth))
        return items

    def _object(self, node: Node, depth: int) -> Record:
        record = Record()
        key_spans: dict[str, tuple[int, int]] = {}
        (record.start, record.end), record.key_spans = self.span(node), key_spans
        previous = ""
        for child in node.children:
            kind = child.type
            if kind == "pair":
                pair = child.children
                name = self.text(pair[0])
                if pair[0].type != "property_identifier":
                    name = str(self.value(pair[0], depth))
                    record.open = record.open or pair[0].type == "computed_property_name"
                record[name] = self.value(pair[-1], depth)
                key_spans[name] = self.span(pair[0])
            elif kind == ",":
                if previous in (",", "{"):
                    raise self.invalid(child)
            elif kind == "spread_element":
                spread = self._spread(child, depth)
                record.update(spread if isinstance(spread, dict) else {})
                record.open = record.open or not isinstance(spread, Record) or spread.open
            elif kind == "comment":
                continue
            elif child.is_named:
                record[self.text(child)] = self.compute(child, depth)
            previous = kind
        return record


def imported_names(script: Script, statement: Node) -> Iterator[tuple[Node, str]]:
    """Yield each name that an import defines, with the export that it stands for: a name, `default` or `*`."""
    for node in descendants(statement):
        if node.type in ("import_clause", "namespace_import", "import_specifier"):
            for name in [part for part in parts(node) if part.type == "identifier"][-1:]:
                whole = {"import_clause": "default", "namespace_import": "*"}.get(node.type)
                yield name, whole or script.text(node.children[0]).strip("'\"")


def _unescape(match: re.Match[str]) -> str:
    if digits := match[1] or match[2] or match[3]:
        return chr(int(digits, 16))
    if match[4] in "xu123456789" or match.string[match.start() + 1 : match.end() + 1] in _OCTAL:
        raise ValueError(match[0])
    return _SIMPLE_ESCAPES.get(match[4], match[4])
