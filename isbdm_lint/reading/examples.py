"""The rows of examples: those of a `Property` table, and the entries of a component."""

from typing import Any

from isbdm_lint.reading.dialect import Component
from isbdm_lint.reading.literals import Record, Text
from isbdm_lint.reading.mdx.nodes import Node
from isbdm_lint.reading.page import Row, Slot, Style, Written
from isbdm_lint.reading.rendered import written


def table_row(row: Node, columns: int) -> Row:
    element, value = (*(written(cell, True) for cell in row.children[: min(columns, 2)]), None, None)[:2]
    return Row(row.span, element, "", value, any(cell.children for cell in row.children[columns:]))


def entry_row(entry: Record, component: Component, in_table: bool) -> Row:
    url = next((str(entry[name]) for name in component.links if isinstance(entry.get(name), str)), "")
    element, value = (literal_text(entry.get(name), in_table) for name in (component.label, "value"))
    return Row((entry.start, entry.end), element, url, value)


def literal_text(value: Any, in_table: bool) -> Written | None:
    return Written(str(value), literal_slot(value, in_table)) if isinstance(value, Text) and value.strip() else None


def literal_slot(text: Text, in_table: bool) -> Slot:
    style: Style = "script" if text.is_script else "attribute" if text.quote else "fixed"
    return Slot(text.start, text.end, style, text.quote, in_table)
