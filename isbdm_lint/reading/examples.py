"""The entries of a component such as `<ExampleTable>`."""

from typing import Any

from isbdm_lint.reading.dialect import Component
from isbdm_lint.reading.literals import Record, Text
from isbdm_lint.reading.page import ExampleRow, Slot, Style, Written


def entry_row(entry: Record, component: Component, in_table: bool) -> ExampleRow:
    url = next((str(entry[name]) for name in component.links if isinstance(entry.get(name), str)), "")
    element = literal_text(entry.get(component.label), in_table)
    value = literal_text(entry.get("value"), in_table)
    return ExampleRow((entry.start, entry.end), element, url, value)


def literal_text(value: Any, in_table: bool) -> Written | None:
    return Written(str(value), literal_slot(value, in_table)) if isinstance(value, Text) and value.strip() else None


def literal_slot(text: Text, in_table: bool) -> Slot:
    """Return the place of a text in a prop, with the syntax in which a new one must be written there."""
    style: Style = "fixed"
    if text.is_script:
        style = "script"
    elif text.quote:
        style = "attribute"
    return Slot(text.start, text.end, style, text.quote, in_table)
