"""What a module declares, changes and exports, before any value is worked out."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterator
from typing import Literal, NamedTuple

from tree_sitter import Node

from isbdm_lint.reading.configuration.values import Imported
from isbdm_lint.reading.javascript import WRAPPERS, Script, declared, descendants, imported_names, parts

FUNCTIONS = {"function_declaration", "function_expression", "function", "arrow_function", "method_definition"}
_ASSIGNMENTS = ("assignment_expression", "augmented_assignment_expression")
_SETTING = ("Object.assign", "Object.defineProperty", "Object.defineProperties", "Reflect.set")
_RESIZING = ("push", "unshift", "splice", "pop", "shift")
_TYPES = ("type_alias_declaration", "interface_declaration")

MutationKind = Literal["set", "resized", "handed over"]
"""What is `handed over` goes to code that may change it, if it is a list or an object."""


class Declaration(NamedTuple):
    value: Node
    key: str = ""
    """The member of the value that a pattern takes."""
    fallback: Node | None = None


class Mutation(NamedTuple):
    keys: list[str]
    """The way from a name to what code changes."""
    how: MutationKind


class PatternName(NamedTuple):
    """A name that `name`, `{name}` or `{key: name = fallback}` declares."""

    name: str
    key: str
    fallback: Node | None


class Bindings(Script):
    """A parsed module, with what each of its names stands for."""

    def __init__(self, source: str, typescript: bool, jsx: bool = False) -> None:
        super().__init__(source, typescript=typescript, jsx=jsx)
        self.declarations: dict[str, Declaration | None] = {}
        """None for a name without a value, and for one that is declared twice: scopes are not told apart."""
        self.imports: dict[str, Imported] = {}
        self.mutations: dict[str, list[Mutation]] = defaultdict(list)
        self.exports: dict[str, Node | Imported] = {}
        """By name. `module.exports` counts as `default`."""
        self.star_sources: list[str] = []
        """The sources of `export * from`."""
        self.has_export_statement = False
        nodes = list(descendants(self.root))
        self._member_assignments = [node.start_byte for node in nodes if _assigns_to_member(node)]
        for node in nodes:
            self._note(node)

    def _note(self, node: Node) -> None:
        """Note what a node declares, assigns or may change, if it does."""
        field = node.child_by_field_name
        match node.type:
            case "variable_declarator":
                self._note_declaration(node.children[0], field("value"))
            case "function_declaration" if name := field("name"):
                self._note_declaration(name, node)
            case "assignment_expression" | "augmented_assignment_expression":
                self._note_assignment(target=node.children[0], value=node.children[-1])
            case "call_expression":
                self._note_call(node)
            case "for_in_statement" if (walked := field("right")) and self._sets_members(node):
                self._note_mutation(walked, "handed over")
            case "unary_expression" if node.children[0].type == "delete":
                deleted = node.children[-1]
                self._note_mutation(deleted.child_by_field_name("object") or deleted, "set")
            case "import_statement":
                for name, export in imported_names(self, node):
                    self.imports[self.text(name)] = Imported(self._source_of(node), export)
            case "export_statement" if node.parent == self.root:
                self.has_export_statement = True
                self._note_export(node)

    def _note_declaration(self, pattern: Node, value: Node | None) -> None:
        """Note the names that a declaration binds. One that has no value, or is declared twice, is unknown."""
        for name, key, fallback in self.names_in(pattern):
            if value and name not in self.declarations:
                self.declarations[name] = Declaration(value, key, fallback)
            else:
                self.declarations[name] = None

    def _note_assignment(self, target: Node, value: Node) -> None:
        """Note an assignment as the module's export, or else as a change to its target."""
        if self.text(target) == "module.exports":
            self.exports["default"] = value
        else:
            self._note_mutation(target, "set")

    def _note_call(self, call: Node) -> None:
        """Note the values that a call may change, such as the list in `items.push(...)`."""
        callee = call.children[0]
        arguments = parts(call.children[-1])
        owner = callee.child_by_field_name("object")
        if not owner:
            if call.parent and call.parent.type == "expression_statement":
                # Its result is dropped, so it is called for what it does.
                for argument in arguments:
                    self._note_mutation(argument, "handed over")
            return
        method = self.text(callee.children[-1])
        if arguments and self.text(callee) in _SETTING:
            self._note_mutation(arguments[0], "set")
        elif method in _RESIZING:
            self._note_mutation(owner, "resized")
        elif method == "forEach" and self._sets_members(call.children[-1]):
            self._note_mutation(owner, "handed over")

    def _sets_members(self, node: Node) -> bool:
        """Whether an assignment such as `item.type = …` stands within a node."""
        before_start = bisect_left(self._member_assignments, node.start_byte)
        before_end = bisect_left(self._member_assignments, node.end_byte)
        return before_end > before_start

    def _note_mutation(self, target: Node, how: MutationKind) -> None:
        """Note that code changes `name.key[0].key`. A computed step may stand for any key."""
        keys: list[str] = []
        while target.type != "identifier":
            index = target.child_by_field_name("index")
            if target.type == "member_expression":
                keys.append(self.text(target.children[-1]))
            elif index and index.type == "number":
                keys.append(self.text(index))
            elif target.type == "subscript_expression":
                keys.clear()
                how = "set" if how == "resized" else how
            elif target.type == "call_expression" and target.children[0].type == "member_expression":
                # What a method such as `find` returns is a part of its owner.
                keys.clear()
                how = "handed over"
                target = target.children[0]
            elif target.type not in WRAPPERS or not parts(target):
                return
            target = parts(target)[0]
        self.mutations[self.text(target)].append(Mutation(keys[::-1], how))

    def _note_export(self, statement: Node) -> None:
        keywords = [child.type for child in statement.children]
        declaration = statement.child_by_field_name("declaration")
        if "type" in keywords or (declaration and declaration.type in _TYPES):
            return  # TypeScript's types are gone when the module runs.
        if "default" in keywords:
            self.exports["default"] = statement.child_by_field_name("value") or declaration or statement
        elif declaration:
            own_name = declaration.child_by_field_name("name")  # TypeScript has further kinds, such as `enum`.
            names = [own_name] if own_name else declared(declaration)
            for name in names:
                self.exports[self.text(name)] = name
        else:
            self._note_export_list(statement)

    def _note_export_list(self, statement: Node) -> None:
        """Note `export {a, b as c}`, `export *` or `export * as d`, which may have a `from`."""
        source = self._source_of(statement)
        for child in statement.children:
            if child.type == "*":
                self.star_sources.append(source)
            elif child.type == "namespace_export":
                self.exports[self.text(child.children[-1])] = Imported(source, "*")
            elif child.type == "export_clause":
                for specifier in parts(child):
                    name = specifier.child_by_field_name("name") or specifier
                    alias = self.text(specifier.children[-1]).strip("'\"")
                    self.exports[alias] = Imported(source, self.text(name)) if source else name

    def _source_of(self, statement: Node) -> str:
        source = statement.child_by_field_name("source")
        return self.text(source)[1:-1] if source else ""

    def names_in(self, pattern: Node) -> Iterator[PatternName]:
        """Yield each name that a plain pattern declares. Nested patterns and those of lists are passed over."""
        is_object = pattern.type == "object_pattern"
        members = parts(pattern) if is_object else [pattern]
        for member in members:
            key = member.child_by_field_name("key")
            target = member.child_by_field_name("value") or member
            name = target.child_by_field_name("left") or target
            if name.type in ("identifier", "shorthand_property_identifier_pattern"):
                key_text = self.text(key or name).strip("'\"") if is_object else ""
                yield PatternName(self.text(name), key_text, target.child_by_field_name("right"))

    def function_of(self, node: Node) -> Node | None:
        """Return the function that a node is or names."""
        if node.type == "identifier" and self.text(node) not in self.mutations:
            declaration = self.declarations.get(self.text(node))
            if declaration and not declaration.key:
                node = declaration.value
        while node.type == "parenthesized_expression" and parts(node):
            node = parts(node)[0]
        return node if node.type in FUNCTIONS else None


def _assigns_to_member(node: Node) -> bool:
    return node.type in _ASSIGNMENTS and node.children[0].type == "member_expression"


def only_result(function: Node) -> Node | None:
    """Return the expression that a function returns, unless it has no `return` or several."""
    body = function.child_by_field_name("body")
    if not body or body.type != "statement_block":
        return body
    returns = []
    pending = [body]
    while pending:
        node = pending.pop()
        if node.type == "return_statement":
            returns.append(node)
        elif node.type not in FUNCTIONS:
            pending += node.named_children
    if len(returns) == 1 and parts(returns[0]):
        return parts(returns[0])[0]
    return None
