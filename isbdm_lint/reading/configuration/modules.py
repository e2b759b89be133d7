"""What a configuration or sidebars module exports, as far as its literals tell."""

import posixpath
import re
from typing import Any

from tree_sitter import Node

from isbdm_lint.errors import LimitError
from isbdm_lint.reading.configuration.bindings import FUNCTIONS, Bindings, Mutation, results_of
from isbdm_lint.reading.javascript import InvalidScript, descendants, parts
from isbdm_lint.reading.literals import COMPUTED, Computed, Record

_TRANSPARENT = ("require.resolve", "defineConfig", "Object.freeze", "Promise.resolve")
_JOINING = re.compile(r"(?:path\.)?(?:posix\.)?(?:join|resolve)")
_LONGEST_TEXT = 10_000
_MOST_CALLS = 500


class Imported(Computed):
    """What another module exports."""

    def __init__(self, source: str) -> None:
        self.source = source


class Function(Computed):
    def __init__(self, source: str) -> None:
        self.source = source


class Either(Computed):
    """One of some values, or none, as a condition decides."""

    def __init__(self, *options: Any) -> None:
        self.options = [part for option in options for part in alternatives(option)][:_MOST_CALLS]


def alternatives(value: Any) -> list[Any]:
    return value.options if isinstance(value, Either) else [value]


def exported(source: str, typescript: bool) -> tuple[Any, int | None]:
    """Return a module's default export, and the offset of its first syntax error if it has one."""
    try:
        module = _Module(source, typescript)
        return module.exported(), module.first_error()
    except InvalidScript as error:
        return COMPUTED, error.offset
    except (LimitError, RecursionError):
        return COMPUTED, None


class _Module(Bindings):
    """Follows names to the constants that they stand for, and calls into the module's own plain functions."""

    def __init__(self, source: str, typescript: bool) -> None:
        super().__init__(source, typescript)
        self.frames: list[tuple[Node, dict[str, Any]]] = [(self.root, {})]
        """The module and each function that is being called, with the values of its names."""
        self.calls = 0

    def exported(self) -> Any:
        if not self.export:
            return COMPUTED
        value = self.result(self.export, [], 0) if self.function_of(self.export) else self.value(self.export)
        holder = self.changed("module", Record(exports=COMPUTED if isinstance(value, Function) else value))
        return _member(holder, "exports")

    def compute(self, node: Node, depth: int) -> Any:
        field, kind = node.child_by_field_name, node.type
        if kind in ("identifier", "shorthand_property_identifier"):
            return self.named(self.text(node), depth)
        if kind == "member_expression" and (owner := field("object")) and (key := field("property")):
            return _member(self.value(owner, depth), self.text(key))
        if kind == "ternary_expression" and len(branches := parts(node)) == 3:
            condition, first, second = (self.value(branch, depth) for branch in branches)
            return (first if condition else second) if isinstance(condition, bool) else Either(first, second)
        if kind == "await_expression" and parts(node):
            return self.value(parts(node)[0], depth)
        if kind == "binary_expression" and (left := field("left")) and (right := field("right")):
            return self.combined(self.text(field("operator") or node), left, right, depth)
        if kind == "template_string":
            inner = ((part, parts(part)[:1]) for part in parts(node) if part.type != "comment")
            return _joined([self.value(value[0], depth) if value else self.text(part) for part, value in inner])
        if kind == "call_expression" and (callee := field("function")) and (call := field("arguments")):
            return self.called(callee, parts(call), depth)
        return Function(self.text(node)) if kind in FUNCTIONS else COMPUTED

    def _object(self, node: Node, depth: int) -> Record:
        record = super()._object(node, depth)
        for method in parts(node):
            if method.type == "method_definition" and (name := method.child_by_field_name("name")):
                record[self.text(name)] = record.pop(self.text(method), COMPUTED)
        return record

    def _spread(self, node: Node, depth: int) -> Any:
        value = super()._spread(node, depth)
        options = [option for option in alternatives(value) if option]
        if not isinstance(value, Either) or not node.parent:
            return value
        if node.parent.type == "array" and all(isinstance(option, list) for option in options):
            return [Either(item) for option in options for item in option][: _MOST_CALLS * 20]
        is_closed = all(isinstance(option, Record) and not option.open for option in options)
        return Record({key: COMPUTED for option in options for key in option}) if is_closed else COMPUTED

    def named(self, name: str, depth: int) -> Any:
        if name == "__dirname":
            return "."
        around = [frame for frame in reversed(self.frames) if _holds(frame[0], self.frames[-1][0])]
        for _, values in around:
            if name in values:
                return values[name]
        bound = self.bindings.get(name)
        if not bound:
            return Imported(self.imports[name]) if name in self.imports else COMPUTED
        self.frames.append(frame := next(frame for frame in around if _holds(frame[0], bound.value)))
        frame[1][name] = COMPUTED
        value = self.value(bound.value, depth)
        if bound.key:
            value = None if self.text(bound.value) == "process.env" and bound.fallback else _member(value, bound.key)
        value = self.value(bound.fallback, depth) if value is None and bound.fallback else value
        value = frame[1][name] = self.changed(name, value)
        self.frames.pop()
        return value

    def changed(self, name: str, value: Any) -> Any:
        for change in self.changes.get(name, ()):
            value = _changed(value, change)
        return value

    def combined(self, operator: str, left: Node, right: Node, depth: int) -> Any:
        first = self.value(left, depth)
        if operator == "+":
            return _joined([first, self.value(right, depth)])
        if operator == "&&" and "||" not in self.text(left):
            return Either(self.value(right, depth))
        if operator not in ("||", "??"):
            return COMPUTED
        if isinstance(first, Either):
            return Either(first, self.value(right, depth))
        if first is COMPUTED:
            # The fallback holds where a variable of the environment is not set. Of a call, nothing is known.
            is_setting = re.fullmatch(r"[\w$.?!]+(?:\[[^()]*\])?", self.text(left)) or left.type == "binary_expression"
            return self.value(right, depth) if is_setting and "(" not in self.text(left) else COMPUTED
        return self.value(right, depth) if first is None or (operator == "||" and first in ("", False)) else first

    def called(self, callee: Node, arguments: list[Node], depth: int) -> Any:
        name, owner = self.text(callee), callee.child_by_field_name("object")
        if self.function_of(callee):
            is_spread = any(argument.type == "spread_element" for argument in arguments)
            return COMPUTED if is_spread else self.result(callee, [self.value(a, depth) for a in arguments], depth)
        if not arguments:
            return COMPUTED
        if owner and name.endswith(".map") and isinstance(items := self.value(owner, depth), list):
            given = ([item, COMPUTED, COMPUTED] for item in items)
            return [COMPUTED if isinstance(g[0], Computed) else self.result(arguments[0], g, depth) for g in given]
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

    def result(self, callee: Node, arguments: list[Any], depth: int) -> Any:
        """Return what a function with one `return` gives."""
        function = self.function_of(callee)
        results = results_of(function) if function else []
        self.calls += 1
        if not function or len(results) != 1 or not results[0] or self.calls > _MOST_CALLS:
            return COMPUTED
        listed, values = function.child_by_field_name("parameters"), dict[str, Any]()
        parameters = parts(listed) if listed else filter(None, [function.child_by_field_name("parameter")])
        self.frames.append((function, values))
        for place, parameter in enumerate(parameters):
            values |= {self.text(part): COMPUTED for part in descendants(parameter) if _is_declared(part)}
            given = arguments[place] if place < len(arguments) else None
            default = parameter.child_by_field_name("value")  # As TypeScript's grammar has it.
            for name, key, fallback in self.names_in(parameter.child_by_field_name("pattern") or parameter):
                value, fallback = (_member(given, key, None), fallback) if key else (given, fallback or default)
                value = self.value(fallback, depth + 1) if value is None and fallback else value
                values[name] = self.changed(name, value)
        value = self.value(results[0], depth + 1)
        self.frames.pop()
        return value


def _holds(outer: Node, inner: Node) -> bool:
    return outer.start_byte <= inner.start_byte and inner.end_byte <= outer.end_byte


def _is_declared(part: Node) -> bool:
    """Whether a name stands in a pattern that takes what is not followed here."""
    return bool(part.parent and part.parent.type in ("rest_pattern", "array_pattern", "object_pattern", "pair_pattern"))


def _member(owner: Any, key: str, absent: Any = COMPUTED) -> Any:
    if isinstance(owner, Record):
        return owner.get(key, COMPUTED if owner.open else absent)
    return owner if isinstance(owner, Imported) else COMPUTED


def _joined(pieces: list[Any], separator: str = "") -> Any:
    is_text = all(isinstance(piece, str) for piece in pieces) and sum(map(len, pieces)) < _LONGEST_TEXT
    return separator.join(pieces) if is_text else COMPUTED


def _changed(value: Any, change: Mutation) -> Any:
    if not change.keys:
        if change.how == "handed over" and not isinstance(value, list | Record):
            return value
        return [*value, COMPUTED] if change.how == "resized" and isinstance(value, list) else COMPUTED
    key, rest = change.keys[0], change._replace(keys=change.keys[1:])
    if isinstance(value, Record) and (key in value or change.how != "handed over"):
        value[key] = _changed(value.get(key), rest)
    elif isinstance(value, list) and key.isdecimal():
        return [_changed(item, rest) if str(place) == key else item for place, item in enumerate(value)]
    return value
