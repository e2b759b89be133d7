"""The names that a page uses when it is rendered, and does not itself define."""

from collections import defaultdict

from isbdm_lint.reading.mdx.nodes import Node
from isbdm_lint.reading.needs import Binding, NeededName
from isbdm_lint.reading.rendering.globals import PLATFORM


class NameCollector:
    """Gathers the names that a page defines, and those that it uses."""

    def __init__(self) -> None:
        self.bindings: dict[str, Binding] = {}
        self.references: list[Node] = []

    def bind(self, node: Node) -> None:
        """Note the names that an import or a declaration defines."""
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
            if node.runner in running and self._comes_from_elsewhere(node):
                is_component = node.type == "component"
                key = node.value if is_component else node.start
                names.setdefault(key, NeededName(node.value, node.span, is_component))
        return tuple(names.values())

    def _comes_from_elsewhere(self, reference: Node) -> bool:
        """Whether a name is neither declared by the page nor given to every page."""
        root = reference.value.partition(".")[0]
        if binding := self.bindings.get(root):
            return bool(binding.source)
        if reference.type == "component" or (root == "props" and reference.is_exported):
            return True
        return root not in PLATFORM
