"""What happens when a page is rendered: the names that it needs, the tags that fail, the markup that is lost."""

from collections.abc import Callable, Iterable

from isbdm_lint.finding import Finding
from isbdm_lint.reading.dialect import Component, Dialect
from isbdm_lint.reading.examples import entry_faults
from isbdm_lint.reading.literals import Record
from isbdm_lint.reading.mdx.nodes import Node, walk
from isbdm_lint.reading.mdx.nodes import VOID, is_component
from isbdm_lint.reading.needs import STOPS, Failure, NeededValue, Rendering
from isbdm_lint.reading.rendering import failures, misreadings
from isbdm_lint.reading.rendering.names import NameCollector


class Renderer:
    def __init__(self, text: str, dialect: Dialect) -> None:
        self.text = text
        self.dialect = dialect
        self.names = NameCollector()
        self.failures: list[tuple[str | None, Failure]] = []
        self.tags: set[str] = set()
        self.tabs: list[Node] = []
        self.reads: list[Node] = []
        self.shown: set[int] = set()
        self.misread: list[Finding] = []
        self.awaits_colons = False
        self.component_end = 0
        self.dropped: set[Node] = set()

    def result(self) -> Rendering:
        running, bindings = self.names.running(), self.names.bindings
        for node in self.tabs:
            if node.value == "Tabs" or ((bound := bindings.get(node.value)) and bound.source == "@theme/Tabs"):
                from isbdm_lint.reading.rendering.tabs import tabs_failures

                self.fail(node, tabs_failures(node, self.dialect.docusaurus), "@theme/Tabs")
        return Rendering(
            bindings,
            self.names.needed(running),
            tuple(
                NeededValue(node.value, node.span, node.start in self.shown)
                for node in self.reads
                if node.runner in running
            ),
            tuple(failure for runner, failure in self.failures if runner in running),
            tuple(self.misread),
        )

    def fail(self, node: Node, findings: Iterable[Finding], module: str | None = None) -> None:
        tag = "" if module is None else node.value
        self.failures += ((node.runner, Failure(finding, tag, module or "")) for finding in findings)

    def element(self, node: Node) -> None:
        name, style = node.value, node.props.get("style") if node.props else None
        if not is_component(name):
            if name in VOID or not name.isascii() or (node.props and "dangerouslySetInnerHTML" in node.props):
                self.fail(node, failures.html_failures(node))
            if style:
                self.fail(node, failures.style_failure(node, style))
            return
        if not node.is_script and name not in self.tags:
            self.tags.add(name)
            span = (node.start + 1, node.start + 1 + len(name.partition(".")[0]))
            self.names.references.append(Node("component", *span, name))
        if component := self.dialect.components.get(name):
            if component.entries or "frontMatter" in component.required:
                self.props(node, component)
        else:
            self.tabs.append(node)
        if style and name in _PASS_STYLE_ON:
            self.fail(node, failures.style_failure(node, style), _PASS_STYLE_ON[name])
        is_alone = node.start >= self.component_end and not node.is_script
        if name == "TabItem" and is_alone and self.dialect.docusaurus.tabs_by_context:
            message = f"<TabItem> stands outside <Tabs>{STOPS}"
            self.fail(
                node, [Finding(failures.tag_span(node), message, "Put <Tabs> around it.", name)], "@theme/TabItem"
            )
        self.component_end = max(self.component_end, node.end)

    def props(self, node: Node, component: Component) -> None:
        for name, kind, example in ((component.entries, list, "[{…}, {…}]"), ("frontMatter", Record, "frontMatter")):
            if not (node.props and name in component.required and (prop := node.props.get(name))):
                continue
            if isinstance(prop.value, str | int | list | Record) and not isinstance(prop.value, kind):
                message = f"<{node.value}> cannot read such a value of `{name}`"
                self.fail(
                    node, [Finding(prop.span, message, f"Write {name}={{{example}}}.", f"{node.value} {name}")], ""
                )
            elif isinstance(prop.value, list):
                for entry in prop.value:
                    self.fail(node, entry_faults(node.value, entry, component) if isinstance(entry, Record) else (), "")

    def expression(self, node: Node) -> None:
        if node.embedded and (first := node.embedded[0]).type == "key":
            self.shown.update([first.start] if node.value.strip() == self.text[first.start : first.end] else [])

    def object(self, node: Node) -> None:
        self.fail(node, [failures.object_failure(node.span)])

    def reference(self, node: Node) -> None:
        self.names.references.append(node)

    def binding(self, node: Node) -> None:
        self.names.bind(node)

    def key(self, node: Node) -> None:
        self.reads.append(node)

    def table(self, node: Node) -> None:
        columns = len(node.children[0].children)
        if surplus := [cell for row in node.children for cell in row.children[columns:]]:
            self.misread += misreadings.cut_rows(node, self.text)
            self.dropped.update(part for cell in surplus for part in walk(cell))

    def paragraph(self, node: Node) -> None:
        for finding in misreadings.raw_lines(node, self.text, self.dialect.markup):
            # The end of an admonition that never began is no second fault.
            is_end = not finding.subject.strip(":")
            if not (is_end and self.awaits_colons):
                self.misread.append(finding)
            if finding.subject.startswith(":"):
                self.awaits_colons = not is_end

    def directive(self, node: Node) -> None:
        if node.value:
            self.misread += misreadings.unused_directive(node, self.text, self.dialect.markup)
            self.awaits_colons = self.awaits_colons or node.level == 2

    def loose_link(self, node: Node) -> None:
        self.misread += misreadings.loose_link(node, self.text)


_PASS_STYLE_ON = {"Link": "@docusaurus/Link", "Details": "@theme/Details"}
VISITORS: dict[str, Callable[[Renderer, Node], None]] = {
    "element": Renderer.element,
    "expression": Renderer.expression,
    "object": Renderer.object,
    "key": Renderer.key,
    "table": Renderer.table,
    "paragraph": Renderer.paragraph,
    "loose-link": Renderer.loose_link,
    **dict.fromkeys(["container", "directive"], Renderer.directive),
    **dict.fromkeys(["variable", "callee", "component"], Renderer.reference),
    **dict.fromkeys(["source", "declaration"], Renderer.binding),
}
