"""JavaScript's scopes, and which of its code runs when the page is rendered on the server."""

from collections.abc import Iterator
from typing import NamedTuple

from tree_sitter import Node

from isbdm_lint import limits
from isbdm_lint.errors import LimitError
from isbdm_lint.reading.javascript import Script, declared, parts, pattern_names

FUNCTIONS = {"arrow_function", "function_expression", "function_declaration", "method_definition",
             "generator_function", "generator_function_declaration"}  # fmt: skip
_BLOCKS = {"statement_block", "switch_body", "switch_case", "switch_default", "for_statement", "for_in_statement",
           "catch_clause", "class"}  # fmt: skip
_BRANCHES = {"ternary_expression", "if_statement", "switch_statement", "while_statement", "for_statement"}
_MAY_NOT_RUN = {"try_statement", "class_body", "assignment_pattern", "object_assignment_pattern"}
# A list calls such a function at once.
_ITERATING = {"map", "flatMap", "filter", "forEach", "find", "some", "every", "reduce", "from"}


class ScriptContext(NamedTuple):
    scopes: tuple[frozenset[str], ...] = ()
    owner: str | None = ""
    """The page's own function that this is part of. Empty for the page itself, None for any other function."""
    runs: bool = True
    """Whether this surely runs when its owner does. Code behind a condition, or in a handler, may never."""
    in_function: bool = True
    """Outside functions, an export cannot use the components that the site provides."""
    is_tried: bool = False
    """Inside `try`, the bundler only warns of a missing file."""

    @property
    def runner(self) -> str | None:
        return self.owner if self.runs else None

    def binds(self, name: str) -> bool:
        return any(name in scope for scope in self.scopes)


def walk_with_context(script: Script, root: Node, context: ScriptContext) -> Iterator[tuple[Node, ScriptContext]]:
    """Yield a node and all that it holds, each with its context."""
    stack = [(root, context, 0)]
    while stack:
        node, context, depth = stack.pop()
        yield node, context
        if not (children := node.named_children):
            continue
        if node.type in FUNCTIONS:
            context = _entered(script, node, context)
        elif node.type in _BLOCKS and (names := frozenset(_block_names(script, node))):
            context = context._replace(scopes=(*context.scopes, names))
        elif node.type == "try_statement":
            context = context._replace(is_tried=True)
        # Asking a node for its parent takes as many steps as it is deep.
        if len(context.scopes) > limits.SCRIPT_DEPTH or depth > limits.ELEMENT_DEPTH:
            raise LimitError(script.span(node)[0], f"JavaScript nested more than {limits.SCRIPT_DEPTH} deep")
        sure = _sure_parts(script, node, children) if context.runs else len(children)
        stack += [(child, context._replace(runs=False), depth + 1) for child in reversed(children[sure:])]
        stack += [(child, context, depth + 1) for child in reversed(children[:sure])]


def _sure_parts(script: Script, node: Node, children: list[Node]) -> int:
    """Count the first children, which run whenever the node does."""
    kind = node.type
    if kind == "binary_expression":
        is_choice = any(child.type in ("||", "??") for child in node.children)  # `Script` writes && as ||.
        return 1 if is_choice else len(children)
    if kind == "unary_expression" and node.children[0].type == "typeof" and children[-1].type != "member_expression":
        return 0
    if kind == "statement_block":
        for position, child in enumerate(children):
            if child.type in (*_BRANCHES, "try_statement"):
                return position + 1  # It may return.
    if kind == "call_expression" and script.source.find("?.", children[0].start_byte, children[-1].start_byte) >= 0:
        return 1
    if kind in _BRANCHES:
        return 1
    if kind in _MAY_NOT_RUN:
        return 0
    return len(children)


def _entered(script: Script, function: Node, context: ScriptContext) -> ScriptContext:
    """Return the context inside a function, given the one around it."""
    field = function.child_by_field_name
    own = [node for node in (field("name"), field("parameter"), field("parameters")) if node]
    names = [name for node in own for name in pattern_names(node)] + list(_hoisted(function))
    scopes = (*context.scopes, frozenset(map(script.text, names)))
    is_plain = "generator" not in function.type and function.children[0].type != "async"
    if is_plain and _is_called_at_once(script, function):
        owner = context.owner if context.in_function else context.runner
        return ScriptContext(scopes, owner, runs=context.runs)
    if context.in_function:
        return ScriptContext(scopes, context.owner, runs=False)
    return ScriptContext(scopes, _exported_as(script, function), runs=is_plain)


def _is_called_at_once(script: Script, function: Node) -> bool:
    holder = function.parent
    call = holder.parent if holder else None
    if not holder or not call or call.type != "call_expression":
        return False
    method = call.children[0].child_by_field_name("property")
    return holder.type == "parenthesized_expression" or bool(method and script.text(method) in _ITERATING)


def _exported_as(script: Script, function: Node) -> str | None:
    """Return the name that a function is bound to, an empty one for the default export, or None."""
    holder = function.parent
    assert holder
    if holder.type == "export_statement" and any(child.type == "default" for child in holder.children):
        return ""  # The page's layout.
    name = None
    if holder.type == "export_statement":
        name = function.child_by_field_name("name")
    elif holder.type == "variable_declarator":
        name = holder.child_by_field_name("name")
    return script.text(name) if name else None


def _block_names(script: Script, block: Node) -> Iterator[str]:
    field = block.child_by_field_name
    own = [field("parameter"), field("name"), field("left") if field("kind") else None]
    statements = parts(block)
    if block.type == "switch_body":
        statements = [statement for case in statements for statement in parts(case)]
    names = [name for node in own if node for name in pattern_names(node)]
    return map(script.text, names + [name for statement in statements for name in declared(statement)])


def _hoisted(function: Node) -> Iterator[Node]:
    """Yield the names that `var` declares anywhere in a function."""
    stack = function.named_children
    while stack:
        node = stack.pop()
        if node.type == "variable_declaration":
            yield from declared(node)
        elif node.type == "for_in_statement" and node.child_by_field_name("kind"):
            yield from pattern_names(parts(node)[0])
        if node.type.endswith(("statement", "_block", "_clause")) or node.type.startswith("switch_"):
            stack += node.named_children
