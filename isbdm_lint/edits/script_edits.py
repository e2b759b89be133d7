"""Edits to the tags, imports and braces of a page. Each returns no edits where the source does not allow the change."""

import re
from collections.abc import Iterable

from isbdm_lint.finding import Edit, Span
from isbdm_lint.reading.fences import find_fences
from isbdm_lint.reading.needs import Binding
from isbdm_lint.reading.page import Use


def rename_tags(uses: Iterable[Use], old: str, new: str, source: str) -> list[Edit]:
    """Give each opening and closing tag of a component another name."""
    starts = []
    for use in uses:
        if use.name == old:
            starts.append(use.span[0] + len("<"))
            if use.closing:
                starts.append(use.closing + len("</"))
    if not all(source.startswith(old, start) for start in starts):
        return []
    return [Edit(start, start + len(old), new) for start in starts]


def import_default(name: str, module: str, source: str) -> list[Edit]:
    """Import a module's default export, in a paragraph of its own below the front matter."""
    body_start = find_fences(source).body
    before = "\n" if body_start else ""
    after = "\n" if source.startswith("\n", body_start) else "\n\n"
    return [Edit(body_start, body_start, f"{before}import {name} from '{module}';{after}")]


def import_in_other_form(name: str, binding: Binding, export: str, source: str) -> list[Edit]:
    """Make an imported name stand for another export of its module, with braces or without as that one needs."""
    line_start = source.rfind("\n", 0, binding.span[0]) + 1
    alone = re.compile(rf"import\s+({re.escape(name)}|\{{\s*{re.escape(name)}\s*\}})\s+from\b").match(
        source, line_start
    )
    specifier = name if export == name else f"{export} as {name}"
    if alone:
        return [Edit(*alone.span(1), name if export == "default" else f"{{{specifier}}}")]
    start, end = binding.span
    is_plain_in_braces = binding.export == name == source[start:end] and not source[:start].rstrip().endswith(" as")
    return [Edit(start, end, specifier)] if is_plain_in_braces else []


def escape_braces(name: Span, source: str) -> list[Edit]:
    """Make the braces around a name in a page's text show as braces."""
    start, end = name
    is_alone_in_braces = source.endswith("{", 0, start) and source.startswith("}", end)
    if not is_alone_in_braces or source.endswith(("={", "{{"), 0, start):
        return []
    return [Edit(start - 1, end + 1, f"\\{{{source[start:end]}\\}}")]
