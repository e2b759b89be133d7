"""The rows of `Property` tables, and the paragraph below each."""

import re

from msgspec.structs import replace

from isbdm_lint.reading.dialect import Dialect
from isbdm_lint.reading.mdx.nodes import Node, walk
from isbdm_lint.reading.page import ExampleRow, PropertyTable, Written
from isbdm_lint.reading.rendered import written
from isbdm_lint.text import comparable

_GAP = re.compile(r"[\s>]*+")


class Tables:
    def __init__(self, text: str, dialect: Dialect) -> None:
        self.text = text
        self.dialect = dialect
        self.found: list[PropertyTable] = []
        self.cells: list[Written] = []
        self.end = 0
        """Of the last table of any kind."""

    def table(self, node: Node) -> None:
        self.end = node.end
        header, *lines = node.children
        title = written(header.children[0]) if header.children else None
        if not title or comparable(title.text) not in self.dialect.property_headers:
            return
        rows = []
        for line in (line for line in lines if line.children):
            row = _row(line, len(header.children))
            urls = [url for part in walk(line.children[0]) if (url := self.address(part)) is not None]
            # A cell that is a link has its label checked instead.
            if row.element and not urls:
                self.cells.append(row.element)
            rows.append(replace(row, url=urls[0]) if urls else row)
        self.found.append(PropertyTable(tuple(rows), (node.end, node.end)))

    def address(self, node: Node) -> str | None:
        """Return where a labelled link leads, or None if the node is no such link."""
        component = self.dialect.components.get(node.value) if node.type == "element" else None
        if component and component.label:
            props = node.props or {}
            return next((str(props[name].value) for name in component.links if name in props), "")
        return node.value if node.type == "link" else None

    def paragraph(self, node: Node) -> None:
        end = self.end
        if self.found and self.found[-1].below[0] == end <= node.start and _GAP.fullmatch(self.text, end, node.start):
            self.found[-1] = replace(self.found[-1], below=node.span)


def _row(row: Node, columns: int) -> ExampleRow:
    element, value = (*(written(cell, True) for cell in row.children[: min(columns, 2)]), None, None)[:2]
    return ExampleRow(row.span, element, "", value, any(cell.start < cell.end for cell in row.children[columns:]))
