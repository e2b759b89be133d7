"""The entries of a component such as `<ExampleTable>`."""

from collections.abc import Iterator
from typing import Any

from isbdm_lint.finding import Edit, Finding, Fix
from isbdm_lint.nearest import closest_word
from isbdm_lint.reading.dialect import ADDRESS_PROPS, Component
from isbdm_lint.reading.literals import Record, Text
from isbdm_lint.reading.page import ExampleRow, Slot, Style, Written
from isbdm_lint.text import listed


def entry_row(entry: Record, component: Component, in_table: bool) -> ExampleRow:
    url = next((str(entry[name]) for name in component.links if isinstance(entry.get(name), str)), "")
    element, value = (literal_text(entry.get(name), in_table) for name in (component.label, "value"))
    return ExampleRow((entry.start, entry.end), element, url, value)


def literal_text(value: Any, in_table: bool) -> Written | None:
    return Written(str(value), literal_slot(value, in_table)) if isinstance(value, Text) and value.strip() else None


def literal_slot(text: Text, in_table: bool) -> Slot:
    style: Style = "script" if text.is_script else "attribute" if text.quote else "fixed"
    return Slot(text.start, text.end, style, text.quote, in_table)


def entry_faults(tag: str, entry: Record, component: Component) -> Iterator[Finding]:
    """Report the keys that an entry lacks, and those that the component ignores."""
    known = (*component.entry_required, *component.entry_optional)
    if not known or tuple(entry) == known[: max(len(entry), len(component.entry_required))]:
        return
    missing = [key for key in component.entry_required if key not in entry and not entry.open]
    for key, span in entry.key_spans.items():
        if key in known or entry.open:
            continue
        meant = closest_word(key, [other for other in known if other not in entry], 0.7)
        meant = meant or next((other for other in missing if key in ADDRESS_PROPS and other in component.links), None)
        message, help, fix = f"<{tag}> ignores an entry's `{key}`", f"An entry takes {listed(known)}.", None
        if meant:
            help, fix = f"Rename it to `{meant}`.", Fix((Edit(*span, meant),), safe=False)
        if meant in missing:
            missing.remove(meant)
            message += f", and needs `{meant}`"
        yield Finding(span, message, help, f"{tag} entry {key}", fix, holder=entry.start)
    for key in missing:
        message = f"This entry of <{tag}> needs `{key}`"
        yield Finding((entry.start, entry.start + 1), message, f"Add `{key}`.", f"{tag} entry {key}")
