"""What a configuration or sidebars module exports, as far as its literals tell."""

import posixpath
import re
from collections import defaultdict
from typing import Any

from tree_sitter import Node

from isbdm_lint.errors import LimitError
from isbdm_lint.reading.javascript import InvalidScript, Script, descendants, parts
from isbdm_lint.reading.literals import COMPUTED, Computed, Record

_FUNCTIONS = {"function_declaration", "function_expression", "function", "arrow_function"}
_TRANSPARENT = ("require.resolve", "defineConfig", "Object.freeze", "Promise.resolve")
_JOINING = re.compile(r"(?:path\.)?(?:posix\.)?(?:join|resolve)")
_CHANGING = ("push", "unshift", "splice", "pop", "shift")
_LONGEST_TEXT = 10_000


class Imported(Computed):
    """What another module exports."""

    def __init__(self, source: str) -> None:
        self.source = source


class Function(Computed):
    def __init__(self, source: str) -> None:
        self.source = source


def exported(source: str, typescript: bool) -> tuple[Any, int | None]:
    """Return a module's default export, and the offset of its first syntax error if it has one."""
    try:
        module = _Module(source, typescript)
        return module.result(module.export, 0) if module.export else COMPUTED, module.first_error()
    except InvalidScript as error:
        return COMPUTED, error.offset
    except (LimitError, RecursionError):
        return COMPUTED, None


class _Module(Script):
    """Follows names to the constants that they stand for."""

    def __init__(self, source: str, typescript: bool) -> None:
        super().__init__(source, typescript=typescript)
        self.export: Node | None = None
        self.bindings: dict[str, Node | None] = {}
        self.values: dict[str, Any] = {}
        self.changes: dict[str, list[tuple[list[str], bool]]] = defaultdict(list)
        """By name: the keys below it that code changes later, each with whether it only adds or removes items."""
        for node in descendants(self.root):
            self.note(node)

    def note(self, node: Node) -> None:
        field, kind = node.child_by_field_name, node.type
        if kind in ("variable_declarator", "function_declaration") and (name := field("name")):
            value = field("value") if kind == "variable_declarator" else node
            # Without scopes, a name that is declared twice could mean either.
            self.bindings[self.text(name)] = None if self.text(name) in self.bindings else value
        elif kind in ("assignment_expression", "augmented_assignment_expression") and (left := field("left")):
            if self.text(left) == "module.exports":
                self.export = field("right")
            else:
                self.note_change(left, False)
        elif kind == "call_expression" and (callee := field("function")) and (call := field("arguments")):
            owner, method = callee.child_by_field_name("object"), self.text(callee).rpartition(".")[2]
            if self.text(callee) == "Object.assign" and parts(call):
                self.note_change(parts(call)[0], False)
            elif owner and method in _CHANGING:
                self.note_change(owner, True)
        elif kind == "import_statement" and (origin := field("source")):
            names = (name for name in descendants(node) if name.type == "identifier")
            self.values |= {self.text(name): Imported(self.text(origin)[1:-1]) for name in names}
        elif kind == "export_statement" and any(child.type == "default" for child in node.children):
            self.export = field("value") or field("declaration")

    def note_change(self, target: Node, of_items: bool) -> None:
        path = re.match(r"[\w$.]*", re.sub(r"[\s!?()]", "", self.text(target)[:200]))
        name, *keys = (path[0] if path else "").split(".")
        self.changes[name].append((keys, of_items and target.type != "subscript_expression"))

    def compute(self, node: Node, depth: int) -> Any:
        field, kind = node.child_by_field_name, node.type
        if kind in ("identifier", "shorthand_property_identifier"):
            return self.named(self.text(node), depth)
        if kind == "member_expression" and (owner := field("object")) and (key := field("property")):
            record = self.value(owner, depth)
            if isinstance(record, Imported):
                return record
            return record.get(self.text(key), COMPUTED) if isinstance(record, Record) else COMPUTED
        if kind == "await_expression" and parts(node):
            return self.value(parts(node)[0], depth)
        if kind == "binary_expression" and (left := field("left")) and (right := field("right")):
            return self.combined(self.text(field("operator") or node), left, right, depth)
        if kind == "template_string":
            inner = ((part, parts(part)[:1]) for part in parts(node) if part.type != "comment")
            return _joined([self.value(value[0], depth) if value else self.text(part) for part, value in inner])
        if kind == "call_expression" and (callee := field("function")) and (call := field("arguments")):
            return self.called(callee, parts(call), depth)
        return Function(self.text(node)) if kind in _FUNCTIONS else COMPUTED

    def named(self, name: str, depth: int) -> Any:
        if name == "__dirname":
            return "."
        if name not in self.values:
            self.values[name] = COMPUTED
            if bound := self.bindings.get(name):
                value = self.value(bound, depth)
                for keys, of_items in self.changes.get(name, ()):
                    value = _changed(value, keys, of_items)
                self.values[name] = value
        return self.values[name]

    def combined(self, operator: str, left: Node, right: Node, depth: int) -> Any:
        first = self.value(left, depth)
        if operator == "+":
            return _joined([first, self.value(right, depth)])
        if operator not in ("||", "??"):
            return COMPUTED
        if first is COMPUTED:
            # The fallback holds where a variable of the environment is not set. Of a call, nothing is known.
            is_setting = re.fullmatch(r"[\w$.?!]+(?:\[[^()]*\])?", self.text(left)) or left.type == "binary_expression"
            return self.value(right, depth) if is_setting and "(" not in self.text(left) else COMPUTED
        return self.value(right, depth) if first is None or (operator == "||" and first in ("", False)) else first

    def called(self, callee: Node, arguments: list[Node], depth: int) -> Any:
        name, owner = self.text(callee), callee.child_by_field_name("object")
        if not arguments:
            return self.result(callee, depth)
        if owner and name.endswith(".filter") and self.text(arguments[0]) == "Boolean":
            return self.value(owner, depth)
        if name in _TRANSPARENT:
            return self.value(arguments[0], depth)
        if name in ("require", "import") and isinstance(source := self.value(arguments[0], depth), str):
            return Imported(source)
        if _JOINING.fullmatch(name):
            path = _joined([self.value(argument, depth) for argument in arguments], "/")
            return posixpath.normpath(path) if isinstance(path, str) else path
        return COMPUTED

    def result(self, node: Node, depth: int) -> Any:
        """Return what a function with one `return` gives, or the value of what is no function."""
        function = (self.bindings.get(self.text(node)) if node.type == "identifier" else None) or node
        body = function.child_by_field_name("body") if function.type in _FUNCTIONS else None
        if not body:
            value = self.value(node, depth + 1)
            return COMPUTED if isinstance(value, Function) else value
        if body.type != "statement_block":
            return self.value(body, depth + 1)
        results = [result for part in parts(body) if part.type == "return_statement" for result in parts(part)]
        return self.value(results[0], depth + 1) if len(results) == 1 else COMPUTED


def _joined(pieces: list[Any], separator: str = "") -> Any:
    is_text = all(isinstance(piece, str) for piece in pieces) and sum(map(len, pieces)) < _LONGEST_TEXT
    return separator.join(pieces) if is_text else COMPUTED


def _changed(value: Any, keys: list[str], of_items: bool) -> Any:
    if not keys:
        return [*value, COMPUTED] if of_items and isinstance(value, list) else COMPUTED
    if isinstance(value, Record):
        value[keys[0]] = _changed(value.get(keys[0]), keys[1:], of_items)
    return value
