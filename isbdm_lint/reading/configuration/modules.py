"""The values that a module exports, as far as its literals tell. Nothing is run."""

import posixpath
import re
from typing import Any, NamedTuple

from tree_sitter import Node

from isbdm_lint.errors import LimitError
from isbdm_lint.reading.configuration.bindings import FUNCTIONS, Bindings, Declaration, Mutation, only_result
from isbdm_lint.reading.configuration.code import makes_no_routes, words_in
from isbdm_lint.reading.configuration.values import Either, Function, Imported, alternatives
from isbdm_lint.reading.javascript import LONGEST_SPREAD, InvalidScriptError, descendants, parts
from isbdm_lint.reading.literals import COMPUTED, Computed, Record

_RETURN_THEIR_ARGUMENT = ("require.resolve", "defineConfig", "Object.freeze", "Promise.resolve")
_JOINS_PATHS = re.compile(r"(?:path\.)?(?:posix\.)?(?:join|resolve)")
_READS_A_VARIABLE = ("identifier", "member_expression", "subscript_expression", "non_null_expression")
_PATTERNS = ("rest_pattern", "array_pattern", "object_pattern", "pair_pattern")
_LONGEST_TEXT = 10_000
_MOST_CALLS = 500


def configured_value(source: str, typescript: bool) -> tuple[Any, int | None]:
    """Return what a configuration or sidebars file gives Docusaurus, and the offset of its first syntax error."""
    try:
        module = Evaluator(source, typescript)
        return module.configured_value(), module.first_error()
    except InvalidScriptError as error:
        return COMPUTED, error.offset
    except (LimitError, RecursionError):
        return COMPUTED, None


class _Frame(NamedTuple):
    """The module, or a function that is being called, with the values of its names."""

    node: Node
    values: dict[str, Any]

    def holds(self, inner: Node) -> bool:
        return self.node.start_byte <= inner.start_byte and inner.end_byte <= self.node.end_byte


class Evaluator(Bindings):
    """Follows names to the constants that they stand for, and calls into the module's own plain functions."""

    def __init__(self, source: str, typescript: bool, jsx: bool = False) -> None:
        super().__init__(source, typescript, jsx)
        self._frames = [_Frame(self.root, {})]
        self._calls = 0

    def exported_value(self, name: str) -> Any:
        export = self.exports.get(name)
        if export is None:
            return COMPUTED
        return export if isinstance(export, Imported) else self.value(export)

    def configured_value(self) -> Any:
        """Return the default export or, if that is a function, what it returns."""
        export = self.exports.get("default")
        if isinstance(export, Node) and self.function_of(export):
            value = self._result_of(export, [], 0)
        else:
            value = self.exported_value("default")
        if isinstance(value, Function):
            return COMPUTED
        module = self._after_mutations("module", Record(exports=value))
        return _member(module, "exports")

    def compute(self, node: Node, depth: int) -> Any:
        """Return the value of an expression that is no literal, or COMPUTED if only running it would tell."""
        inner = parts(node)
        match node.type:
            case "identifier" | "shorthand_property_identifier":
                return self._value_of_name(self.text(node), depth)
            case "member_expression" if inner:
                return _member(self.value(inner[0], depth), self.text(inner[-1]))
            case "ternary_expression" if len(inner) == 3:
                return _chosen(*(self.value(part, depth) for part in inner))
            case "await_expression" if inner:
                return self.value(inner[0], depth)
            case "binary_expression" if len(inner) == 2:
                operator = self.text(node.child_by_field_name("operator") or node)
                return self._value_of_operation(operator, left=inner[0], right=inner[1], depth=depth)
            case "template_string":
                return _joined([self._template_piece(piece, depth) for piece in inner])
            case "call_expression" if inner:
                return self._value_of_call(inner[0], arguments=parts(inner[-1]), depth=depth)
            case kind if kind in FUNCTIONS:
                return Function(words_in(self, node), makes_no_routes(self, node))
        return COMPUTED

    def _template_piece(self, piece: Node, depth: int) -> Any:
        """Return the value of a `${…}`, or the text between two of them."""
        inner = parts(piece)
        return self.value(inner[0], depth) if inner else self.text(piece)

    def _object(self, node: Node, depth: int) -> Record:
        """Return the value of an object literal, with its methods under their names."""
        record = super()._object(node, depth)
        for method in parts(node):
            if method.type == "method_definition" and (name := method.child_by_field_name("name")):
                record[self.text(name)] = record.pop(self.text(method), COMPUTED)
        return record

    def _value_of_spread(self, node: Node, depth: int) -> Any:
        """Return what `...x` spreads. What depends on a condition counts as there, with an uncertain value."""
        value = super()._value_of_spread(node, depth)
        if not isinstance(value, Either) or not node.parent:
            return value
        options = [option for option in alternatives(value) if option]
        if node.parent.type == "array" and all(isinstance(option, list) for option in options):
            return [Either(item) for option in options for item in option][:LONGEST_SPREAD]
        if all(isinstance(option, Record) and not option.open for option in options):
            return Record({key: COMPUTED for option in options for key in option})
        return COMPUTED

    def _value_of_name(self, name: str, depth: int) -> Any:
        if name == "__dirname":
            return "."
        here = self._frames[-1].node
        visible = [frame for frame in reversed(self._frames) if frame.holds(here)]
        for frame in visible:
            if name in frame.values:
                return frame.values[name]
        declaration = self.declarations.get(name)
        if not declaration:
            return self.imports.get(name, COMPUTED)
        own = next(frame for frame in visible if frame.holds(declaration.value))
        own.values[name] = COMPUTED  # In case its value names it again.
        self._frames.append(own)
        own.values[name] = self._after_mutations(name, self._declared_value(declaration, depth))
        self._frames.pop()
        return own.values[name]

    def _declared_value(self, declaration: Declaration, depth: int) -> Any:
        """Return the value that a declaration gives a name, before any later change to it."""
        if declaration.fallback and self.text(declaration.value) == "process.env":
            return self.value(declaration.fallback, depth)
        value = self.value(declaration.value, depth)
        if declaration.key:
            value = _member(value, declaration.key)
        if value is None and declaration.fallback:
            return self.value(declaration.fallback, depth)
        return value

    def _after_mutations(self, name: str, value: Any) -> Any:
        for mutation in self.mutations.get(name, ()):
            value = _mutated(value, mutation)
        return value

    def _value_of_operation(self, operator: str, left: Node, right: Node, depth: int) -> Any:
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
            is_variable = left.type in (*_READS_A_VARIABLE, "binary_expression") and "(" not in self.text(left)
            return self.value(right, depth) if is_variable else COMPUTED
        if first is None or (operator == "||" and first in ("", False)):
            return self.value(right, depth)
        return first

    def _value_of_call(self, callee: Node, arguments: list[Node], depth: int) -> Any:
        if self.function_of(callee):
            if any(argument.type == "spread_element" for argument in arguments):
                return COMPUTED
            return self._result_of(callee, [self.value(argument, depth) for argument in arguments], depth)
        if not arguments:
            return COMPUTED
        name = self.text(callee)
        owner = callee.child_by_field_name("object")
        if owner and name.endswith(".map"):
            return self._mapped(self.value(owner, depth), arguments[0], depth)
        if owner and name.endswith(".filter") and self.text(arguments[0]) == "Boolean":
            return self.value(owner, depth)
        if name in _RETURN_THEIR_ARGUMENT:
            return self.value(arguments[0], depth)
        if name in ("require", "import"):
            source = self.value(arguments[0], depth)
            return Imported(source, "*") if isinstance(source, str) else COMPUTED
        if _JOINS_PATHS.fullmatch(name):
            path = _joined([self.value(argument, depth) for argument in arguments], "/")
            return posixpath.normpath(path) if isinstance(path, str) else path
        return COMPUTED

    def _mapped(self, items: Any, function: Node, depth: int) -> Any:
        """Return what `items.map(function)` gives."""
        if not isinstance(items, list):
            return COMPUTED
        results = []
        for item in items:
            if isinstance(item, Computed):
                results.append(COMPUTED)  # It may stand for any number of items.
            else:
                results.append(self._result_of(function, [item, COMPUTED, COMPUTED], depth))
        return results

    def _result_of(self, callee: Node, arguments: list[Any], depth: int) -> Any:
        """Return what one of the module's own functions gives, if it has a single `return`."""
        self._calls += 1
        function = self.function_of(callee)
        if not function or self._calls > _MOST_CALLS:
            return COMPUTED
        result = only_result(function)
        if not result:
            return COMPUTED
        self._frames.append(_Frame(function, {}))
        for position, parameter in enumerate(_parameters(function)):
            argument = arguments[position] if position < len(arguments) else None
            self._bind(parameter, argument, depth + 1)
        value = self.value(result, depth + 1)
        self._frames.pop()
        return value

    def _bind(self, parameter: Node, argument: Any, depth: int) -> None:
        """Give the names in a parameter their values, in the function that is being called."""
        values = self._frames[-1].values
        for part in descendants(parameter):
            if part.parent and part.parent.type in _PATTERNS:
                values[self.text(part)] = COMPUTED  # Unless the pattern is a plain one, which follows.
        # TypeScript's grammar holds a parameter's pattern and its default in fields of their own.
        pattern = parameter.child_by_field_name("pattern") or parameter
        for name, key, fallback in self.names_in(pattern):
            if key:
                value = _member(argument, key, absent=None)
                default = fallback
            else:
                value = argument
                default = fallback or parameter.child_by_field_name("value")
            if value is None and default:
                value = self.value(default, depth)
            values[name] = self._after_mutations(name, value)


def _parameters(function: Node) -> list[Node]:
    if in_brackets := function.child_by_field_name("parameters"):
        return parts(in_brackets)
    return function.children_by_field_name("parameter")


def _chosen(condition: Any, if_true: Any, if_false: Any) -> Any:
    """Return what `condition ? if_true : if_false` gives."""
    if not isinstance(condition, bool):
        return Either(if_true, if_false)
    return if_true if condition else if_false


def _member(owner: Any, key: str, absent: Any = COMPUTED) -> Any:
    """Return what `owner.key` gives, or `absent` if the owner is an object that surely lacks the key."""
    if isinstance(owner, Record):
        return owner.get(key, COMPUTED if owner.open else absent)
    if isinstance(owner, Imported):
        return Imported(owner.source, key if owner.export == "*" else "")
    return COMPUTED


def _joined(pieces: list[Any], separator: str = "") -> Any:
    """Join texts, or return COMPUTED if one of them is no text or the result would be too long."""
    if all(isinstance(piece, str) for piece in pieces) and sum(map(len, pieces)) < _LONGEST_TEXT:
        return separator.join(pieces)
    return COMPUTED


def _mutated(value: Any, mutation: Mutation) -> Any:
    """Return a value with `COMPUTED` in the place of what code changes."""
    if not mutation.keys:
        if mutation.how == "handed over" and not isinstance(value, list | Record):
            return value
        if mutation.how == "resized" and isinstance(value, list):
            return [*value, COMPUTED]
        return COMPUTED
    key = mutation.keys[0]
    below = Mutation(mutation.keys[1:], mutation.how)
    if isinstance(value, Record) and (key in value or mutation.how != "handed over"):
        value[key] = _mutated(value.get(key), below)
    elif isinstance(value, list) and key.isdecimal():
        return [_mutated(item, below) if str(position) == key else item for position, item in enumerate(value)]
    return value
