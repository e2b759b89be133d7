"""The nodes for a piece of JavaScript whose extent is known."""

import re
from collections.abc import Iterator
from typing import Any

import tree_sitter

from isbdm_lint.reading.javascript import InvalidScriptError, Script, declared, descendants, imported_names, parts
from isbdm_lint.reading.literals import COMPUTED, Record, Text
from isbdm_lint.reading.mdx import references
from isbdm_lint.reading.mdx.entities import decode_entities
from isbdm_lint.reading.mdx.nodes import Node, Prop
from isbdm_lint.reading.mdx.scopes import ScriptContext, walk_with_context

# tree-sitter's grammar takes these for names wherever no keyword could stand; JavaScript does not.
_RESERVED = re.compile(
    "await|break|case|catch|class|const|continue|debugger|default|delete|do|else|enum|export|extends|finally"
    "|for|function|if|implements|import|in|instanceof|interface|let|new|package|private|protected|public"
    "|return|static|switch|throw|try|typeof|var|void|while|with|yield"
)
_COMMENTS_ONLY = re.compile(r"(?:\s++|/\*.*?\*/|//[^\n]*+\n)*+", re.S)
# Inside these, a name may be any word and a string has no escapes.
_NAMING = {
    "export_specifier",
    "jsx_opening_element",
    "jsx_closing_element",
    "jsx_self_closing_element",
    "jsx_attribute",
}
_NAMES = {"identifier", "string", "member_expression", "jsx_namespace_name"}


def parse_expression(source: str, base: int, role: str) -> tuple[Node, Any]:
    """Return the node for what stands between braces, and its value if that is a literal. Raises InvalidScriptError."""
    node = Node("expression", base - 1, base + len(source) + 1, source)
    if role == "text" and _COMMENTS_ONLY.fullmatch(source):
        node.embedded = [Node("comment", node.start, node.end, source)]
        return node, None
    opening, closing = ("({", "})") if role == "spread" else ("(", ")")
    script = Script(opening + source + closing, base - len(opening))
    if (error := script.first_error()) is not None:
        raise InvalidScriptError(min(max(error, base), base + len(source)))
    whole = parts(script.root)[0].named_children[0]
    if whole.type != "parenthesized_expression" or whole.end_byte != len(script.source):
        raise InvalidScriptError(base)
    if role == "spread" and [part.type for part in parts(parts(whole)[0])] != ["spread_element"]:
        raise InvalidScriptError(base)
    value = script.value(whole)
    node.embedded = _embedded(script, ScriptContext())
    if role == "text" and isinstance(value, Record) and not script.computed:
        node.embedded.append(Node("object", *node.span))
    return node, value


def parse_module(source: str, base: int) -> Node:
    """Return the node for a paragraph of imports and exports. Raises InvalidScriptError."""
    script = Script(source, base)
    if (error := script.first_error()) is not None:
        raise InvalidScriptError(error)
    node = Node("script", base, base + len(source))
    for statement in parts(script.root):
        if statement.type not in ("import_statement", "export_statement"):
            raise script.invalid(statement)
        if origin := statement.child_by_field_name("source"):
            props = dict(_imported(script, statement))
            node.children.append(Node("source", *script.span(origin), str(script.value(origin)), props=props))
            continue
        script.computed.append(statement)
        if declaration := statement.child_by_field_name("declaration"):
            props = {script.text(name): Prop(script.span(name), "") for name in declared(declaration)}
            node.children.append(Node("declaration", *script.span(declaration), props=props))
    node.embedded = _embedded(script, ScriptContext(in_function=False))
    for reference in node.embedded:
        reference.is_exported = True
    return node


def _imported(script: Script, statement: tree_sitter.Node) -> Iterator[tuple[str, Prop]]:
    """Yield each name that an import defines, with the export that it stands for: a name, `default` or `*`."""
    for name, export in imported_names(script, statement):
        if _RESERVED.fullmatch(script.text(name)):
            raise script.invalid(name)
        yield script.text(name), Prop(script.span(name), export)


def _embedded(script: Script, outermost: ScriptContext) -> list[Node]:
    """Check what was not a literal, and collect its elements, its references and the comments for the linter."""
    found = []
    for root in list(script.computed):
        names: set[int] = set()
        for node, context in walk_with_context(script, root, outermost):
            kind = node.type
            if node.id in names:
                if kind in ("member_expression", "jsx_namespace_name"):
                    names.update(child.id for child in node.named_children)
                continue
            _check(script, node)
            if kind in _NAMING:
                names.update(child.id for child in node.named_children if child.type in _NAMES)
            if kind in ("jsx_element", "jsx_self_closing_element"):
                element = _jsx_element_node(script, node, context)
                found.append(element)
                found += references.tag_name(element, context)
            elif kind == "call_expression":
                found += references.required(script, node, context)
            elif kind in ("identifier", "shorthand_property_identifier"):
                found += references.variable(script, node, context)
    if "isbdm-lint" in script.source:
        comments = (node for node in descendants(script.root) if node.type == "comment")
        found += [Node("comment", *script.span(node), script.text(node)) for node in comments]
    return found


def _check(script: Script, node: tree_sitter.Node) -> None:
    """Refuse what tree-sitter's grammar allows and JavaScript does not."""
    match node.type:
        case "identifier" | "shorthand_property_identifier" if _RESERVED.fullmatch(script.text(node)):
            raise script.invalid(node)
        case "number" if re.match(r"0[0-9]", script.text(node)):
            raise script.invalid(node)
        case "jsx_element" if _tag_name(script, node.children[0]) != _tag_name(script, node.children[-1]):
            raise script.invalid(node.children[-1])
        case "regex" if script.text(node).startswith("/*"):
            raise script.invalid(node)
        case "lexical_declaration" if _is_constant_without_value(node):
            raise script.invalid(node)
        case "html_comment":
            raise script.invalid(node)
        case "string":
            script.value(node)


def _is_constant_without_value(declaration: tree_sitter.Node) -> bool:
    if declaration.children[0].type != "const":
        return False
    return any(declarator.child_by_field_name("value") is None for declarator in parts(declaration))


def _tag_name(script: Script, tag: tree_sitter.Node) -> str:
    name = tag.child_by_field_name("name")
    return script.text(name) if name else ""


def _jsx_element_node(script: Script, node: tree_sitter.Node, context: ScriptContext) -> Node:
    tag = node.children[0] if node.type == "jsx_element" else node
    element = Node("element", *script.span(node), _tag_name(script, tag), runner=context.runner, is_script=True)
    element.props = {}
    for attribute in tag.children_by_field_name("attribute"):
        if attribute.type != "jsx_attribute":
            element.spread = True
            continue
        name, *value = parts(attribute)
        element.props[script.text(name)] = Prop(script.span(name), _prop_value(script, value[0]) if value else True)
    if tag is not node:
        start = tag.end_byte
        end = node.children[-1].start_byte
        element.inner = (script.base + start, script.base + end)
        inside = script.source[start:end]
        if not inside or (inside.isspace() and "\n" in inside):
            return element
        if all(child.type in ("jsx_text", "html_character_reference") for child in node.children[1:-1]):
            element.children = [Node("jsx-text", *element.inner, decode_entities(inside))]
        else:
            element.children = [Node("expression", *element.inner)]
    return element


def _prop_value(script: Script, node: tree_sitter.Node) -> Any:
    if node.type == "string":
        start, end = script.span(node)
        source = script.text(node)
        return Text.at(decode_entities(source[1:-1]), start + 1, end - 1, source[0], is_script=False)
    inner = parts(node) if node.type == "jsx_expression" else []
    return script.value(inner[0]) if inner else COMPUTED
