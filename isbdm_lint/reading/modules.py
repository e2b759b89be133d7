"""What a configuration or sidebars module exports, as far as its literals tell."""

from typing import Any

from tree_sitter import Node

from isbdm_lint.errors import LimitError
from isbdm_lint.reading.javascript import InvalidScript, Script, descendants, parts
from isbdm_lint.reading.literals import COMPUTED, Record

_FUNCTIONS = {"function_declaration", "function_expression", "function", "arrow_function"}


def exported(source: str, typescript: bool) -> tuple[Any, int | None]:
    """Return a module's default export, and the offset of its first syntax error if it has one."""
    try:
        module = _Module(source, typescript)
        return module.value(module.export) if module.export else COMPUTED, module.first_error()
    except InvalidScript as error:
        return COMPUTED, error.offset
    except LimitError as limit:
        return COMPUTED, limit.span[0]


class _Module(Script):
    """Follows names to the constants that they stand for."""

    def __init__(self, source: str, typescript: bool) -> None:
        super().__init__(source, typescript=typescript)
        self.export: Node | None = None
        self.bindings: dict[str, Node | None] = {}
        self.values: dict[str, Any] = {}
        for node in descendants(self.root):
            self.note(node)

    def note(self, node: Node) -> None:
        field = node.child_by_field_name
        if node.type in ("variable_declarator", "function_declaration") and (name := field("name")):
            value = field("value") if node.type == "variable_declarator" else node
            # Without scopes, a name that is declared twice could mean either.
            self.bindings[self.text(name)] = None if self.text(name) in self.bindings else value
        elif node.type == "assignment_expression" and (left := field("left")):
            if self.text(left) == "module.exports":
                self.export = field("right")
            else:
                self.bindings[self.text(left)] = None
        elif node.type == "export_statement" and any(child.type == "default" for child in node.children):
            self.export = field("value") or field("declaration")

    def compute(self, node: Node, depth: int) -> Any:
        field = node.child_by_field_name
        if node.type in ("identifier", "shorthand_property_identifier"):
            name = self.text(node)
            if name not in self.values:
                self.values[name] = COMPUTED
                if bound := self.bindings.get(name):
                    self.values[name] = self.value(bound, depth)
            return self.values[name]
        if node.type == "member_expression" and (owner := field("object")) and (key := field("property")):
            record = self.value(owner, depth)
            return record.get(self.text(key), COMPUTED) if isinstance(record, Record) else COMPUTED
        if node.type in _FUNCTIONS and (body := field("body")):
            if body.type != "statement_block":
                return self.value(body, depth)
            results = [result for part in parts(body) if part.type == "return_statement" for result in parts(part)]
            return self.value(results[0], depth) if len(results) == 1 else COMPUTED
        if node.type == "call_expression" and (callee := field("function")) and (call := field("arguments")):
            arguments = parts(call)
            if self.text(callee) in ("require.resolve", "defineConfig") and len(arguments) == 1:
                return self.value(arguments[0], depth)
            return COMPUTED if arguments else self.value(callee, depth)
        return COMPUTED
