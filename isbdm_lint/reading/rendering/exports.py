"""What a module of the site exports, as far as it bears on the names that pages may use."""

from tree_sitter import Node

from isbdm_lint import limits
from isbdm_lint.errors import LimitError
from isbdm_lint.reading.javascript import InvalidScript, Script, descendants, imported_names, parts
from isbdm_lint.reading.mdx.scopes import declared
from isbdm_lint.reading.rendering.exported import UNKNOWN, Module, Value

_WRAPPERS = ("parenthesized_expression", "as_expression", "satisfies_expression", "non_null_expression")
_MOST_VALUES = 20_000


def read_exports(source: str, path: str) -> Module:
    try:
        script = Script(source, typescript=path.endswith((".ts", ".tsx")), jsx=path.endswith("x"))
        return _Reader(script).read() if script.first_error() is None else Module(is_whole=False)
    except (InvalidScript, LimitError):
        return Module(is_whole=False)


class _Reader:
    def __init__(self, script: Script) -> None:
        self.script = script
        self.bound: dict[str, Value | Node] = {}
        self.exports: dict[str, Value | Node] = {}
        self.stars: list[str] = []
        self.values = 0

    def read(self) -> Module:
        statements, touched = parts(self.script.root), set()
        for statement in statements:
            if statement.type == "import_statement":
                for name, export in imported_names(self.script, statement):
                    self.bound[self.script.text(name)] = Value(self.source(statement), export)
            elif statement.type == "export_statement":
                self.export(statement)
            elif not self.declare(statement):
                touched |= {self.script.text(node) for node in descendants(statement) if node.type == "identifier"}
        # Any other statement may add to an object that it names.
        self.bound |= {name: UNKNOWN for name in touched if isinstance(self.bound.get(name), Node)}
        is_module = any(statement.type == "export_statement" for statement in statements)
        return Module({name: self.value(value, 0) for name, value in self.exports.items()}, self.stars, is_module)

    def source(self, statement: Node) -> str:
        source = statement.child_by_field_name("source")
        return str(self.script.value(source)) if source else ""

    def declare(self, statement: Node) -> list[Node]:
        for declarator in parts(statement) if statement.type == "lexical_declaration" else ():
            if value := declarator.child_by_field_name("value"):
                self.bound[self.script.text(declarator.children[0])] = value
        name = statement.child_by_field_name("name")  # Of TypeScript's own declarations too.
        return [name] if name else declared(statement)

    def export(self, statement: Node) -> None:
        field, source, text = statement.child_by_field_name, self.source(statement), self.script.text
        names = self.declare(declaration) if (declaration := field("declaration")) else []
        if any(child.type == "default" for child in statement.children):
            self.exports["default"] = field("value") or UNKNOWN
            return
        self.exports |= {text(name): name for name in names}
        for child in statement.children:
            if child.type == "*":
                self.stars.append(source)
            elif child.type == "namespace_export":
                self.exports[text(child.children[-1])] = Value(source, "*")
            for specifier in parts(child) if child.type == "export_clause" else ():
                name = specifier.child_by_field_name("name") or specifier
                alias = text(specifier.children[-1]).strip("'\"")
                self.exports[alias] = Value(source, text(name)) if source else name

    def value(self, node: Value | Node, depth: int) -> Value:
        if isinstance(node, Value):
            return node
        self.values += 1
        if depth > limits.SCRIPT_DEPTH // 4 or self.values > _MOST_VALUES:
            return UNKNOWN
        if node.type in ("identifier", "shorthand_property_identifier"):
            return self.value(self.bound.get(self.script.text(node), UNKNOWN), depth + 1)
        if node.type in _WRAPPERS:
            return self.value(parts(node)[0], depth + 1)
        return self.object(node, depth + 1) if node.type == "object" else UNKNOWN

    def object(self, node: Node, depth: int) -> Value:
        members = []
        for part in parts(node):
            key = part.child_by_field_name("key") or part.child_by_field_name("name") or part
            if part.type == "spread_element":
                members.append(("", self.value(parts(part)[0], depth)))
            elif key.type == "computed_property_name":
                members.append(("", UNKNOWN))
            else:
                value = self.value(part.child_by_field_name("value") or part, depth)
                members.append((self.script.text(key).strip("'\""), value))
        return Value(members=members)
