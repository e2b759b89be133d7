"""What a module declares, changes and exports, before any value is worked out."""

import re
from collections import defaultdict
from collections.abc import Iterator
from typing import Literal, NamedTuple

from tree_sitter import Node

from isbdm_lint.reading.javascript import Script, descendants, parts

FUNCTIONS = {"function_declaration", "function_expression", "function", "arrow_function", "method_definition"}
_ASSIGNS = re.compile(r"\.\w+\s*\+?=[^=>]")
_RESIZING = ("push", "unshift", "splice", "pop", "shift")


class Declaration(NamedTuple):
    value: Node
    key: str = ""
    """The member of the value that a pattern takes."""
    fallback: Node | None = None


class Mutation(NamedTuple):
    keys: list[str]
    """The way from a name to what code changes."""
    how: Literal["set", "resized", "handed over"]


class Bindings(Script):
    def __init__(self, source: str, typescript: bool) -> None:
        super().__init__(source, typescript=typescript)
        self.export: Node | None = None
        self.bindings: dict[str, Declaration | None] = {}
        self.imports: dict[str, str] = {}
        self.changes: dict[str, list[Mutation]] = defaultdict(list)
        for node in descendants(self.root):
            self._note(node)

    def _note(self, node: Node) -> None:
        field, kind = node.child_by_field_name, node.type
        if kind in ("variable_declarator", "function_declaration") and (pattern := field("name")):
            value = field("value") if kind == "variable_declarator" else node
            for name, key, fallback in self.names_in(pattern):
                # Without scopes, a name that is declared twice could mean either.
                self.bindings[name] = Declaration(value, key, fallback) if value and name not in self.bindings else None
        elif kind in ("assignment_expression", "augmented_assignment_expression") and (left := field("left")):
            if self.text(left) == "module.exports":
                self.export = field("right")
            else:
                self._note_change(left, "set")
        elif kind == "call_expression" and (callee := field("function")) and (call := field("arguments")):
            owner, method = callee.child_by_field_name("object"), self.text(callee).rpartition(".")[2]
            if self.text(callee) == "Object.assign" and parts(call):
                self._note_change(parts(call)[0], "set")
            elif owner and method in _RESIZING:
                self._note_change(owner, "resized")
            elif owner and method == "forEach" and _ASSIGNS.search(self.text(call)):
                self._note_change(owner, "handed over")
            elif not owner and node.parent and node.parent.type == "expression_statement":
                for argument in parts(call):  # Its result is dropped, so it is called for what it does.
                    self._note_change(argument, "handed over")
        elif kind == "for_in_statement" and (walked := field("right")) and _ASSIGNS.search(self.text(node)):
            self._note_change(walked, "handed over")
        elif kind == "unary_expression" and self.text(node).startswith("delete") and (deleted := field("argument")):
            self._note_change((deleted.child_by_field_name("object") or deleted), "set")
        elif kind == "import_statement" and (origin := field("source")):
            names = (name for name in descendants(node) if name.type == "identifier")
            self.imports |= {self.text(name): self.text(origin)[1:-1] for name in names}
        elif kind == "export_statement" and any(child.type == "default" for child in node.children):
            self.export = field("value") or field("declaration")
        elif kind == "export_specifier" and self.text(node).split()[1:] == ["as", "default"]:
            self.export = field("name")

    def _note_change(self, target: Node, how: Literal["set", "resized", "handed over"]) -> None:
        text = re.sub(r"\[([0-9]+)\]", r".\1", re.sub(r"[\s!?()]", "", self.text(target)[:200]))
        path = re.split(r"[^\w$.]", text)[0]
        name, *keys = path.split(".")
        self.changes[name].append(Mutation(keys, "set" if how == "resized" and path != text else how))

    def names_in(self, pattern: Node) -> Iterator[tuple[str, str, Node | None]]:
        """Yield each name that a plain pattern declares, with its key and its default."""
        is_object = pattern.type == "object_pattern"
        for part in parts(pattern) if is_object else [pattern]:
            key = part.child_by_field_name("key")
            part = (key and part.child_by_field_name("value")) or part
            fallback = part.child_by_field_name("right")
            name = part.child_by_field_name("left") or part
            if name.type in ("identifier", "shorthand_property_identifier_pattern"):
                yield self.text(name), self.text(key or name).strip("'\"") if is_object else "", fallback

    def function_of(self, node: Node) -> Node | None:
        """Return the function that a node is or names."""
        bound = self.bindings.get(self.text(node)) if node.type == "identifier" else None
        node = bound.value if bound and not bound.key and self.text(node) not in self.changes else node
        while node.type == "parenthesized_expression" and parts(node):
            node = parts(node)[0]
        return node if node.type in FUNCTIONS else None


def results_of(function: Node) -> list[Node | None]:
    """Return what each `return` of a function gives."""
    body = function.child_by_field_name("body")
    if not body or body.type != "statement_block":
        return [body]
    results, pending = [], [body]
    while pending:
        node = pending.pop()
        if node.type == "return_statement":
            results.append(next(iter(parts(node)), None))
        elif node.type not in FUNCTIONS:
            pending += node.named_children
    return results
