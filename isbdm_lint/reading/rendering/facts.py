"""What happens when a page is rendered: the names that it needs, the tags that fail, the markup that is lost."""

from collections.abc import Callable

from isbdm_lint.reading.dialect import Dialect
from isbdm_lint.reading.markup_faults import Misreading, RefusedTag, TagFault
from isbdm_lint.reading.mdx.nodes import Node, is_component, walk
from isbdm_lint.reading.needs import Failure, NeededValue, Rendering
from isbdm_lint.reading.page import key_steps
from isbdm_lint.reading.rendering import failures, misreadings
from isbdm_lint.reading.rendering.names import NameCollector

_MODULES_THAT_PASS_STYLE_ON = {"Link": "@docusaurus/Link", "Details": "@theme/Details"}


class Renderer:
    """Is shown each node of a page's tree, through `VISITORS`, and then gives its `result`."""

    def __init__(self, text: str, dialect: Dialect) -> None:
        self.text = text
        self.dialect = dialect
        self.dropped: set[Node] = set()
        """The nodes that the page never renders."""
        self._names = NameCollector()
        self._failures: list[tuple[Node, Failure]] = []
        self._component_names: set[str] = set()
        self._possible_tabs: list[Node] = []
        self._keys_read: list[Node] = []
        self._starts_of_keys_shown: set[int] = set()
        self._misread: list[Misreading] = []
        self._is_in_failed_admonition = False
        self._end_of_components = 0

    def result(self) -> Rendering:
        """Return what the page needs in order to render, and what fails, once all its nodes have been visited."""
        for node in self._possible_tabs:
            self._check_if_tabs(node)
        running = self._names.running()
        reads = [
            NeededValue(key_steps(node.value), node.span, is_shown=node.start in self._starts_of_keys_shown)
            for node in self._keys_read
            if node.runner in running
        ]
        return Rendering(
            bindings=self._names.bindings,
            names=self._names.needed(running),
            reads=tuple(reads),
            failures=tuple(failure for node, failure in self._failures if node.runner in running),
            misread=tuple(self._misread),
        )

    def _check_if_tabs(self, node: Node) -> None:
        """If an element is Docusaurus's `<Tabs>`, note what would make it fail."""
        binding = self._names.bindings.get(node.value)
        if node.value == "Tabs" or (binding and binding.source == "@theme/Tabs"):
            from isbdm_lint.reading.rendering.tabs import tabs_faults

            for fault in tabs_faults(node, self.dialect.docusaurus):
                self._note_of_component(node, fault, "@theme/Tabs")

    def _note_failure(self, node: Node, fault: TagFault) -> None:
        self._failures.append((node, Failure(fault)))

    def _note_of_component(self, node: Node, fault: TagFault, module: str = "") -> None:
        """Note what is a fault only if the tag is the component that it seems to be."""
        self._failures.append((node, Failure(fault, tag=node.value, module=module)))

    def visit_element(self, node: Node) -> None:
        if is_component(node.value):
            self._visit_component(node)
            return
        for fault in failures.html_faults(node):
            self._note_failure(node, fault)
        if style := failures.style_as_text(node):
            self._note_failure(node, style)

    def _visit_component(self, node: Node) -> None:
        name = node.value
        if not node.is_script and name not in self._component_names:
            self._component_names.add(name)
            span = (node.start + 1, node.start + 1 + len(name.partition(".")[0]))
            self._names.references.append(Node("component", *span, name))
        component = self.dialect.components.get(name)
        if not component:
            self._possible_tabs.append(node)
        elif component.entries or "frontMatter" in component.required:
            for fault in failures.prop_faults(node, component):
                self._note_of_component(node, fault)
        if name in _MODULES_THAT_PASS_STYLE_ON and (style := failures.style_as_text(node)):
            self._note_of_component(node, style, _MODULES_THAT_PASS_STYLE_ON[name])
        is_in_no_component = node.start >= self._end_of_components and not node.is_script
        if name == "TabItem" and is_in_no_component and self.dialect.docusaurus.tabs_by_context:
            outside = RefusedTag(failures.tag_span(node), "tab outside tabs", name)
            self._note_of_component(node, outside, "@theme/TabItem")
        self._end_of_components = max(self._end_of_components, node.end)

    def visit_expression(self, node: Node) -> None:
        if not node.embedded or node.embedded[0].type != "key":
            return
        key = node.embedded[0]
        if node.value.strip() == self.text[key.start : key.end]:
            self._starts_of_keys_shown.add(key.start)

    def visit_object(self, node: Node) -> None:
        self._note_failure(node, RefusedTag(node.span, "object"))

    def visit_reference(self, node: Node) -> None:
        self._names.references.append(node)

    def visit_binding(self, node: Node) -> None:
        self._names.bind(node)

    def visit_key(self, node: Node) -> None:
        self._keys_read.append(node)

    def visit_table(self, node: Node) -> None:
        self._misread += misreadings.table_faults(node, self.text)
        columns = len(node.children[0].children)
        for row in node.children:
            for cell in row.children[columns:]:
                self.dropped.update(walk(cell))

    def visit_paragraph(self, node: Node) -> None:
        for raw in misreadings.raw_markup(node, self.text, self.dialect.markup):
            if raw.meant != "admonition":
                self._misread.append(raw)
                continue
            # The end of an admonition that never began is no second fault.
            is_end = not self.text[slice(*raw.span)].strip(":")
            if not (is_end and self._is_in_failed_admonition):
                self._misread.append(raw)
            self._is_in_failed_admonition = not is_end

    def visit_directive(self, node: Node) -> None:
        if not node.value:
            return  # A list, an item or a quotation.
        if unused := misreadings.unused_directive(node, self.text, self.dialect.markup):
            self._misread.append(unused)
        if node.level == 2:
            self._is_in_failed_admonition = True

    def visit_loose_link(self, node: Node) -> None:
        if link := misreadings.raw_link(node, self.text):
            self._misread.append(link)


VISITORS: dict[str, Callable[[Renderer, Node], None]] = {
    "element": Renderer.visit_element,
    "expression": Renderer.visit_expression,
    "object": Renderer.visit_object,
    "key": Renderer.visit_key,
    "table": Renderer.visit_table,
    "paragraph": Renderer.visit_paragraph,
    "loose-link": Renderer.visit_loose_link,
    "container": Renderer.visit_directive,
    "directive": Renderer.visit_directive,
    "variable": Renderer.visit_reference,
    "callee": Renderer.visit_reference,
    "component": Renderer.visit_reference,
    "source": Renderer.visit_binding,
    "declaration": Renderer.visit_binding,
}
