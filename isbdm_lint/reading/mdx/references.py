"""What a piece of JavaScript takes from outside itself: names, keys of the front matter, and files."""

from collections.abc import Iterator

import tree_sitter

from isbdm_lint.reading.javascript import Script, parts
from isbdm_lint.reading.literals import Text
from isbdm_lint.reading.mdx.nodes import Node, NodeType, is_component
from isbdm_lint.reading.mdx.scopes import ScriptContext
from isbdm_lint.reading.page import key_name


def variable(script: Script, name: tree_sitter.Node, context: ScriptContext) -> Iterator[Node]:
    """Yield a name that no function around it binds, with the member that is read of it: `Math.PI`."""
    text = script.text(name)
    user = name.parent
    if not user or context.binds(text):
        return
    if text == "frontMatter":
        yield from _keys(script, name, context)
    kind: NodeType = "callee" if user.type == "call_expression" else "variable"
    if user.type == "member_expression":
        text = f"{text}.{script.text(user.children[-1])}"
    yield Node(kind, *script.span(name), text, runner=context.runner)


def tag_name(element: Node, context: ScriptContext) -> Iterator[Node]:
    """Yield the component that a tag needs. MDX asks for all of a function's as it begins, drawn or not."""
    root = element.value.partition(".")[0]
    if is_component(element.value) and not context.binds(root):
        span = (element.start + 1, element.start + 1 + len(root))
        if context.in_function:
            yield Node("component", *span, element.value, runner=context.owner)
        else:
            yield Node("callee", *span, element.value, runner=context.runner)


def required(script: Script, call: tree_sitter.Node, context: ScriptContext) -> Iterator[Node]:
    """Yield the file that a call of `require` or `import` names."""
    callee = script.text(call.children[0])
    arguments = parts(call.children[-1])
    if callee in ("require", "require.resolve", "import") and not context.binds("require"):
        for source in arguments[:1]:
            if "string" in source.type and isinstance(text := script.value(source), Text):
                yield Node("source", *script.span(source), str(text), runner=None if context.is_tried else "")


def _keys(script: Script, name: tree_sitter.Node, context: ScriptContext) -> Iterator[Node]:
    """Yield what is read of this `frontMatter`: a path of dots and brackets, or each key of a pattern."""
    node = name
    path = []
    runner = context.runner
    while (user := node.parent) and user.type in ("member_expression", "subscript_expression"):
        key = parts(user)[-1]
        if user.children[0] != node or key.type not in ("string", "property_identifier"):
            break
        node = user
        if user.children[1].type == "optional_chain":
            runner = None  # With `?.`, a missing value does no harm.
        path.append(script.text(key).strip("'\""))
    if path:
        yield Node("key", *script.span(node), key_name(tuple(path)), runner=runner)
    elif user and user.type == "variable_declarator" and user.children[0].type == "object_pattern":
        for part in parts(user.children[0]):
            key = part.children[0] if part.children else part
            if key.type == "string" or "property_identifier" in key.type:
                yield Node("key", *script.span(key), script.text(key).strip("'\""), runner=None)
