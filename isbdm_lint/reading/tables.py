"""The rows of `Property` tables, and the paragraph below each."""

import re

from msgspec.structs import replace

from isbdm_lint.reading.dialect import Dialect
from isbdm_lint.reading.mdx.nodes import Node, walk
from isbdm_lint.reading.page import ExampleRow, PropertyTable, Written
from isbdm_lint.reading.rendered import written
from isbdm_lint.text import comparable

_GAP = re.compile(r"[\s>]*+")
_NEXT_LINE = re.compile(r"\n[ \t>]*+(.+)")


def is_property_table(table: Node, dialect: Dialect) -> bool:
    """Whether a table's first header is `Property`, or one of the site's other words for that."""
    header = table.children[0]
    title = written(header.children[0]) if header.children else None
    return title is not None and comparable(title.text) in dialect.property_headers


class Tables:
    """Gathers a page's `Property` tables while its tree is walked."""

    def __init__(self, text: str, dialect: Dialect) -> None:
        self.text = text
        self.dialect = dialect
        self.found: list[PropertyTable] = []
        self.cells: list[Written] = []
        self.end = 0
        """Of the last table of any kind."""

    def visit_table(self, node: Node) -> None:
        self.end = node.end
        header = node.children[0]
        if not is_property_table(node, self.dialect):
            return
        rows = []
        for lines in rows_as_meant(node, self.text):
            if not lines[0].children:
                continue
            row = _example_row(lines, len(header.children))
            url = self._address_in(lines[0].children[0])
            if url is not None:
                row = replace(row, url=url)
            elif row.element:
                self.cells.append(row.element)  # A cell that is a link has its label checked instead.
            rows.append(row)
        self.found.append(PropertyTable(tuple(rows), (node.end, node.end)))

    def _address_in(self, cell: Node) -> str | None:
        """Return where the first labelled link in a cell leads, or None if it has none."""
        for node in walk(cell):
            if node.type == "link":
                return node.value
            component = self.dialect.components.get(node.value) if node.type == "element" else None
            if component and component.label:
                props = node.props or {}
                urls = [str(props[name].value) for name in component.links if name in props]
                return urls[0] if urls else ""
        return None

    def visit_paragraph(self, node: Node) -> None:
        """Note a paragraph that stands right below the last `Property` table."""
        if not self.found or self.found[-1].below[0] != self.end:
            return
        if node.start >= self.end and _GAP.fullmatch(self.text, self.end, node.start):
            self.found[-1] = replace(self.found[-1], below=node.span)


def rows_as_meant(table: Node, text: str) -> list[list[Node]]:
    """Return a table's rows below its header, each as its lines: one, unless the row is cut.

    The page takes each line for a row. A cut row is one that stops short, and goes on in lines that lack the first bar,
    until one has the last.
    """
    header, *lines = table.children
    rows: list[list[Node]] = []
    rest: list[Node] = []
    for line in lines:
        source = text[line.start : line.end].rstrip()
        begins_a_row = source.startswith("|") and source != "|"
        if begins_a_row or not rows or not _stops_short(rows[-1], header, text):
            rows += [[other] for other in (*rest, line)]
            rest = []
        elif _has_last_bar(line, text):
            rows[-1] += [*rest, line]
            rest = []
        else:
            rest.append(line)
    if rows and _stops_short(rows[-1], header, text) and (below := _rest_of_row_below(table, text)):
        rows[-1] += [*rest, below]
        rest = []
    return rows + [[other] for other in rest]


def _rest_of_row_below(table: Node, text: str) -> Node | None:
    """Return the line below a table if it ends a row. The table stops at one that looks like a list item."""
    line = _NEXT_LINE.match(text, table.end)
    if not line:
        return None
    row = Node("row", *line.span(1))
    return row if _has_last_bar(row, text) else None


def _stops_short(row: list[Node], header: Node, text: str) -> bool:
    """Whether a line begins as a row does, but lacks the last bar or some cells."""
    if len(row) > 1 or not text.startswith("|", row[0].start):
        return False
    lacks_last_bar = _has_last_bar(header, text) and not _has_last_bar(row[0], text)
    return lacks_last_bar or len(row[0].children) < len(header.children)


def _has_last_bar(line: Node, text: str) -> bool:
    source = text[line.start : line.end].rstrip()
    return source.endswith("|") and not source.endswith("\\|")


def _example_row(lines: list[Node], columns: int) -> ExampleRow:
    line = lines[0]
    # Of a row that is cut over lines, the cell at the cut is only half there.
    whole_cells = line.children if len(lines) == 1 else line.children[:-1]
    cells = whole_cells[:columns]
    return ExampleRow(
        line.span,
        element=written(cells[0], in_table=True) if cells else None,
        url="",
        value=written(cells[1], in_table=True) if len(cells) > 1 else None,
        is_cut=any(cell.start < cell.end for cell in line.children[columns:]),
    )
