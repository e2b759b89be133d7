"""The nodes for a piece of JavaScript whose extent is known."""

import re
from collections.abc import Iterator
from typing import Any

import tree_sitter

from isbdm_lint.reading.javascript import InvalidScript, Script, descendants, parts
from isbdm_lint.reading.literals import COMPUTED, Text
from isbdm_lint.reading.mdx.entities import decode_entities
from isbdm_lint.reading.mdx.nodes import Node, Prop

# tree-sitter's grammar takes these for names wherever no keyword could stand; JavaScript does not.
_RESERVED = re.compile(
    "await|break|case|catch|class|const|continue|debugger|default|delete|do|else|enum|export|extends|finally"
    "|for|function|if|implements|import|in|instanceof|interface|let|new|package|private|protected|public"
    "|return|static|switch|throw|try|typeof|var|void|while|with|yield"
)
_COMMENTS_ONLY = re.compile(r"(?:\s++|/\*.*?\*/|//[^\n]*+\n)*+", re.S)
# Inside these, a name may be any word and a string has no escapes.
_NAMING = {"import_specifier", "export_specifier", "namespace_export", "jsx_opening_element",
           "jsx_closing_element", "jsx_self_closing_element", "jsx_attribute"}  # fmt: skip


def expression(source: str, base: int, role: str) -> tuple[Node, Any]:
    node = Node("expression", base - 1, base + len(source) + 1, source)
    if role == "text" and _COMMENTS_ONLY.fullmatch(source):
        node.embedded = [Node("comment", node.start, node.end, source)]
        return node, None
    opening, closing = ("({", "})") if role == "spread" else ("(", ")")
    script = Script(opening + source + closing, base - len(opening))
    if (error := script.first_error()) is not None:
        raise InvalidScript(min(max(error, base), base + len(source)))
    whole = parts(script.root)[0].named_children[0]
    if whole.type != "parenthesized_expression" or whole.end_byte != len(script.source):
        raise InvalidScript(base)
    if role == "spread" and [part.type for part in parts(parts(whole)[0])] != ["spread_element"]:
        raise InvalidScript(base)
    value = script.value(whole)
    node.embedded = _embedded(script)
    return node, value


def module(source: str, base: int) -> Node:
    script = Script(source, base)
    if (error := script.first_error()) is not None:
        raise InvalidScript(error)
    node = Node("script", base, base + len(source))
    for statement in parts(script.root):
        if statement.type not in ("import_statement", "export_statement"):
            raise script.invalid(statement)
        script.computed.append(statement)
        if origin := statement.child_by_field_name("source"):
            props = {name: Prop(span, is_default) for name, span, is_default in _bound(script, statement)}
            node.children.append(Node("source", *script.span(origin), str(script.value(origin)), props=props))
    node.embedded = _embedded(script)
    return node


def _bound(script: Script, statement: tree_sitter.Node) -> Iterator[tuple[str, tuple[int, int], bool]]:
    """Yield each name that an import defines, and whether it is the module's default."""
    for node in descendants(statement):
        if node.type in ("import_clause", "namespace_import", "import_specifier"):
            for name in [part for part in parts(node) if part.type == "identifier"][-1:]:
                if _RESERVED.fullmatch(script.text(name)):
                    raise script.invalid(name)
                is_default = node.type == "import_clause" or script.text(node).startswith("default ")
                yield script.text(name), script.span(name), is_default


def _embedded(script: Script) -> list[Node]:
    """Check what was not a literal, and collect its elements and the comments for the linter."""
    found = []
    for root in list(script.computed):
        names: set[int] = set()
        for node in descendants(root):
            kind = node.type
            if kind in _NAMING:
                names.update(child.id for child in node.named_children)
            if node.id not in names:
                _check(script, node)
            if kind in ("jsx_element", "jsx_self_closing_element"):
                found.append(_element(script, node))
            elif kind == "call_expression":
                found += _required(script, node)
            elif kind == "identifier" and script.text(node) == "frontMatter":
                found += _keys(script, node)
    if "isbdm-lint" in script.source:
        comments = (node for node in descendants(script.root) if node.type == "comment")
        found += [Node("comment", *script.span(node), script.text(node)) for node in comments]
    return found


def _required(script: Script, call: tree_sitter.Node) -> Iterator[Node]:
    callee, arguments = call.children[0], parts(call.children[-1])
    if script.text(callee) in ("require", "require.resolve", "import"):
        for source in arguments[:1]:
            if "string" in source.type and isinstance(text := script.value(source), Text):
                yield Node("source", *script.span(source), str(text))


def _keys(script: Script, name: tree_sitter.Node) -> Iterator[Node]:
    """Yield the keys that are read of this `frontMatter`: after a dot, in brackets, or by a pattern."""
    user, keys = name.parent, []
    assert user
    if user.type in ("member_expression", "subscript_expression") and user.children[0] == name:
        keys = parts(user)[-1:]
    elif user.type == "variable_declarator" and user.children[0].type == "object_pattern":
        keys = [part.children[0] if part.children else part for part in parts(user.children[0])]
    for key in keys:
        if key.type == "string" or "property_identifier" in key.type:
            yield Node("key", *script.span(key), script.text(key).strip("'\""))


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
        case "html_comment":
            raise script.invalid(node)
        case "string":
            script.value(node)


def _tag_name(script: Script, tag: tree_sitter.Node) -> str:
    name = tag.child_by_field_name("name")
    return script.text(name) if name else ""


def _element(script: Script, node: tree_sitter.Node) -> Node:
    tag = node.children[0] if node.type == "jsx_element" else node
    element = Node("element", *script.span(node), _tag_name(script, tag))
    element.props = {}
    for attribute in tag.children_by_field_name("attribute"):
        if attribute.type != "jsx_attribute":
            element.spread = True
            continue
        name, *value = parts(attribute)
        element.props[script.text(name)] = Prop(script.span(name), _prop(script, value[0]) if value else True)
    if tag is not node:
        start, end = tag.end_byte, node.children[-1].start_byte
        element.inner = (script.base + start, script.base + end)
        if all(child.type in ("jsx_text", "html_character_reference") for child in node.children[1:-1]):
            element.children = [Node("jsx-text", *element.inner, decode_entities(script.source[start:end]))]
        else:
            element.children = [Node("expression", *element.inner)]
    return element


def _prop(script: Script, node: tree_sitter.Node) -> Any:
    if node.type == "string":
        start, end = script.span(node)
        source = script.text(node)
        return Text.at(decode_entities(source[1:-1]), start + 1, end - 1, source[0], is_script=False)
    inner = parts(node) if node.type == "jsx_expression" else []
    return script.value(inner[0]) if inner else COMPUTED
