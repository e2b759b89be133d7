"""The names that a page uses when it is rendered, and does not itself define."""

from collections import defaultdict

from isbdm_lint.reading.mdx.nodes import Node
from isbdm_lint.reading.needs import Binding, NeededName
from isbdm_lint.reading.rendering.globals import PLATFORM


class NameCollector:
    def __init__(self) -> None:
        self.bindings: dict[str, Binding] = {}
        self.references: list[Node] = []

    def bind(self, node: Node) -> None:
        for name, prop in (node.props or {}).items():
            self.bindings[name] = Binding(node.value, prop.value, prop.span)

    def running(self) -> set[str | None]:
        """Return the page, as an empty name, and each function of its own that rendering it calls."""
        calls = defaultdict(list)
        for node in self.references:
            if node.type != "variable" and node.runner is not None:
                calls[node.runner].append(node.value)
        found: set[str | None] = {""}
        pending = [""]
        while pending:
            called = calls.pop(pending.pop(), [])
            found.update(called)
            pending += called
        return found

    def needed(self, running: set[str | None]) -> tuple[NeededName, ...]:
        """Return each variable, and the first use of each component, that is imported or comes from elsewhere."""
        names: dict[object, NeededName] = {}
        for node in self.references:
            root, is_tag = node.value.partition(".")[0], node.type == "component"
            binding = self.bindings.get(root)
            is_given = not is_tag and root in PLATFORM and not (root == "props" and node.is_exported)
            if node.runner in running and (binding.source if binding else not is_given):
                names.setdefault(node.value if is_tag else node.start, NeededName(node.value, node.span, is_tag))
        return tuple(names.values())
