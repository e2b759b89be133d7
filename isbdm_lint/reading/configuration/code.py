"""What the code of a module or a function shows at a glance, without its values being worked out."""

import re

from tree_sitter import Node

from isbdm_lint.reading.javascript import Script, descendants, parts

_WORDS = ("identifier", "property_identifier", "shorthand_property_identifier", "string_fragment")
_HOOKS_THAT_ADD = ("contentLoaded", "postBuild")
_NAMES_A_PLUGIN = re.compile(r"plugin$|instance$", re.I)


def words_in(script: Script, root: Node) -> set[str]:
    """Return the names, keys and texts in a piece of code, and each `object.key` that it reads or sets."""
    words = set()
    for node in descendants(root):
        if node.type in _WORDS:
            words.add(script.text(node))
        elif node.type == "member_expression":
            owner = node.children[0].child_by_field_name("property") or node.children[0]
            if owner.type in _WORDS:
                words.add(f"{script.text(owner)}.{script.text(node.children[-1])}")
    return words


def makes_no_routes(script: Script, root: Node) -> bool:
    """Whether code plainly makes a plugin itself, and gives it none of the hooks that add a route or a file."""
    has_name = False
    for node in descendants(root):
        if node.type == "spread_element" and _may_spread_a_plugin(script, node):
            return False
        if node.type in _WORDS and (script.text(node) in _HOOKS_THAT_ADD or "plugin-content" in script.text(node)):
            return False
        if node.type in ("pair", "shorthand_property_identifier") and _key_of(script, node) == "name":
            has_name = True
    return has_name


def _may_spread_a_plugin(script: Script, spread: Node) -> bool:
    """Whether what is spread is awaited, or begins with a name such as `docsPlugin` or `instance`."""
    node = spread
    while parts(node):
        node = parts(node)[0]
        if node.type == "await_expression":
            return True
    return bool(_NAMES_A_PLUGIN.search(script.text(node)))


def _key_of(script: Script, member: Node) -> str:
    return script.text(member.child_by_field_name("key") or member).strip("'\"")


def imported_sources(script: Script) -> list[str]:
    """Return what a module's `import`, `export … from`, `require()` and `import()` name, where that is written out."""
    sources = []
    for node in descendants(script.root):
        source = None
        if node.type in ("import_statement", "export_statement"):
            source = node.child_by_field_name("source")
        elif node.type == "call_expression" and _is_require(script, node.children[0]):
            source = node.children[-1].named_child(0) if node.children[-1].named_child_count else None
        if source and (text := _plain_text(script, source)):
            sources.append(text)
    return sources


def _is_require(script: Script, callee: Node) -> bool:
    return callee.type == "import" or script.text(callee) in ("require", "require.resolve")


def written_slugs(script: Script) -> list[str]:
    """Return the text of each `slug: '…'` in a module."""
    pairs = (node for node in descendants(script.root) if node.type == "pair" and _key_of(script, node) == "slug")
    slugs = (_plain_text(script, pair.children[-1]) for pair in pairs)
    return [slug for slug in slugs if slug]


def _plain_text(script: Script, node: Node) -> str:
    """Return what stands between a string's quotation marks. Empty for any other node."""
    return script.text(node)[1:-1] if node.type in ("string", "template_string") else ""
