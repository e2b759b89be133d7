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
_EXPORT_OF_ALL_TYPES = r"""(?m)^export type \*(?: as \w+)? from (['"])[^'"\n]*\1"""
_CONSTANTS = {"true": True, "false": False, "null": None, "undefined": None}
_OCTAL = {f"0{digit}" for digit in range(10)}
LONGEST_SPREAD = 10_000
_MOST_SPREADS = 200
# Processor time. A valid example table takes about a hundredth of this.
_GRACE_SECONDS = 0.25
_SECONDS_PER_CHARACTER = 1e-5
WRAPPERS = {"parenthesized_expression", "as_expression", "satisfies_expression", "non_null_expression"}
"""The nodes whose value is that of their first part."""
_NAMED_DECLARATIONS = {"function_declaration", "generator_function_declaration", "class_declaration"}


class InvalidScriptError(Exception):
    """JavaScript would refuse the text at this offset."""

    def __init__(self, offset: int) -> None:
        super().__init__(offset)
        self.offset = offset


class HopelessScriptError(InvalidScriptError):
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
        raise HopelessScriptError(base + min(failing[0], len(source) - 1)) from None


def _stand_in(match: re.Match[str]) -> str:
    """Return an ASCII character that JavaScript reads as it does the one matched: a space, a letter or neither."""
    character = match[0]
    if character.isspace() or character == "\ufeff":
        return " "
    return "X" if unicodedata.category(character)[0] in "LM" or character.isdecimal() else "#"


def parts(node: Node) -> list[Node]:
    """Return a node's children, without punctuation, keywords and comments."""
    return [child for child in node.named_children if child.type != "comment"]


def descendants(node: Node) -> Iterator[Node]:
    """Yield a node and all that it holds, in the order of the source."""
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
        if typescript:
            # The grammar lacks `export type * from`, which exports nothing to a page.
            plain = re.sub(_EXPORT_OF_ALL_TYPES, lambda match: "export {}".ljust(len(match[0])), plain)
        self.root = _parse(plain.encode(), base, _parser(typescript, typescript and jsx))
        self.computed: list[Node] = []
        """The nodes that `value` met and could not read."""

    def text(self, node: Node) -> str:
        return self.source[node.start_byte : node.end_byte]

    def span(self, node: Node) -> tuple[int, int]:
        return self.base + node.start_byte, self.base + node.end_byte

    def invalid(self, node: Node) -> InvalidScriptError:
        """Return the error to raise for a syntax fault at a node."""
        return InvalidScriptError(self.base + node.start_byte)

    def first_error(self) -> int | None:
        """Return the offset of the first syntax error, or None if there is none."""
        node = self.root
        if not node.has_error:
            return None
        while faulty := [child for child in node.children if child.has_error]:
            node = faulty[0]
        return self.base + node.start_byte

    def value(self, node: Node, depth: int = 0) -> Any:
        """Return a literal as Python data, and `COMPUTED` for whatever only running it would tell."""
        kind = node.type
        if kind == "string" and node.end_byte - node.start_byte > 1:
            return self._value_of_string(node)
        if depth > limits.SCRIPT_DEPTH:
            raise LimitError(self.span(node)[0], f"JavaScript nested more than {limits.SCRIPT_DEPTH} deep")
        if kind == "object":
            return self._object(node, depth + 1)
        if kind == "array":
            return self._value_of_array(node, depth + 1)
        if kind in _CONSTANTS:
            return _CONSTANTS[kind]
        if kind == "number" and re.fullmatch(r"0|[1-9][0-9]{0,15}", self.text(node)):
            return int(self.text(node))
        if kind == "template_string" and all(c.type != "template_substitution" for c in node.named_children):
            return self._value_of_string(node)
        if kind in WRAPPERS and (inner := parts(node)):
            return self.value(inner[0], depth + 1)
        return self.compute(node, depth + 1)

    def compute(self, node: Node, depth: int) -> Any:
        """Return the value of what is no literal. A subclass may know more than that it is computed."""
        self.computed.append(node)
        return COMPUTED

    def _value_of_string(self, node: Node) -> Text:
        start = node.start_byte + 1
        end = node.end_byte - 1
        value = self.source[start:end]
        quote = self.source[start - 1]
        if "\n" in value and quote != "`" and "\n" in _ESCAPE.sub("", value):
            raise self.invalid(node)
        if "\\" in value:
            try:
                value = _ESCAPE.sub(_unescape, value)
            except ValueError:
                raise self.invalid(node) from None
            value = value.encode("utf-16", "surrogatepass").decode("utf-16", "replace")
        return Text.at(value, self.base + start, self.base + end, quote)

    def _value_of_spread(self, node: Node, depth: int) -> Any:
        inner = parts(node)
        value = self.value(inner[0], depth) if inner else COMPUTED
        # Constants that spread each other can double in size at every step.
        return COMPUTED if isinstance(value, list) and len(value) > LONGEST_SPREAD else value

    def _value_of_array(self, node: Node, depth: int) -> list[Any]:
        items: list[Any] = []
        for child in node.named_children:
            if child.type == "spread_element":
                spread = self._value_of_spread(child, depth)
                items += spread if isinstance(spread, list) else [COMPUTED]
            elif child.type != "comment":
                items.append(self.value(child, depth))
        return items

    def _object(self, node: Node, depth: int) -> Record:
        """Return the value of an object literal, with the span of each key."""
        record = Record()
        key_spans: dict[str, tuple[int, int]] = {}
        record.start, record.end = self.span(node)
        record.key_spans = key_spans
        previous = ""
        for child in node.children:
            kind = child.type
            if kind == "pair":
                pair = child.children
                name = self.text(pair[0])
                if pair[0].type == "computed_property_name":
                    _spread_into(record, self.value(pair[0], depth))  # Like a spread, it may add any key.
                elif pair[0].type != "property_identifier":
                    key = self.value(pair[0], depth)
                    name = name if key is COMPUTED else str(key)
                record[name] = self.value(pair[-1], depth)
                key_spans[name] = self.span(pair[0])
            elif kind == ",":
                if previous in (",", "{"):
                    raise self.invalid(child)
            elif kind == "spread_element":
                _spread_into(record, self._value_of_spread(child, depth))
            elif kind == "comment":
                continue
            elif child.is_named:
                record[self.text(child)] = self.compute(child, depth)
            previous = kind
        return record


def _spread_into(record: Record, spread: Any) -> None:
    """Do what `...spread` does within an object."""
    if isinstance(spread, Record):
        unread = [(len(record) + position, value) for position, value in spread.spreads]
        record.update(spread)
    else:
        unread = [(len(record), spread)]
    if unread:
        record.open = True
        record.spreads = [*record.spreads, *unread]
    if len(record.spreads) > _MOST_SPREADS:
        record.spreads = [(len(record), COMPUTED)]


def imported_names(script: Script, statement: Node) -> Iterator[tuple[Node, str]]:
    """Yield each name that an import defines, with the export that it stands for: a name, `default` or `*`."""
    for node in descendants(statement):
        names = [part for part in parts(node) if part.type == "identifier"]
        if names and node.type == "import_clause":
            yield names[-1], "default"
        elif names and node.type == "namespace_import":
            yield names[-1], "*"
        elif names and node.type == "import_specifier":
            yield names[-1], script.text(node.children[0]).strip("'\"")


def declared(statement: Node) -> list[Node]:
    """Return the names that a statement declares."""
    if statement.type in ("lexical_declaration", "variable_declaration"):
        return [name for declarator in parts(statement) for name in pattern_names(declarator.children[0])]
    name = statement.child_by_field_name("name") if statement.type in _NAMED_DECLARATIONS else None
    return [name] if name else []


def pattern_names(pattern: Node) -> Iterator[Node]:
    """Yield the names that a pattern such as `{a, b: [c]}` binds."""
    stack = [pattern]
    while stack:
        node = stack.pop()
        if node.type in ("identifier", "shorthand_property_identifier_pattern"):
            yield node
        elif node.type == "pair_pattern":
            stack.append(node.children[-1])
        else:
            stack += parts(node)[:1] if "assignment" in node.type else parts(node)


def _unescape(match: re.Match[str]) -> str:
    """Return what a backslash escape stands for. Raise ValueError for one that a module may not have."""
    if digits := match[1] or match[2] or match[3]:
        return chr(int(digits, 16))
    if match[4] in "xu123456789" or match.string[match.start() + 1 : match.end() + 1] in _OCTAL:
        raise ValueError(match[0])
    return _SIMPLE_ESCAPES.get(match[4], match[4])
