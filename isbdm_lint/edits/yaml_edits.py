"""Edits to the keys and lists of front matter, in the layout that the page has. Comments and order survive.

Each function takes the whole text of the file, and returns no edits where the layout does not allow the change.
"""

import re
from collections.abc import Mapping

from isbdm_lint.edits.escaping import yaml_scalar
from isbdm_lint.finding import Edit
from isbdm_lint.reading.page import key_name
from isbdm_lint.reading.records import Field

Edits = tuple[Edit, ...]

_COMMENT_OR_ANCHOR = re.compile(r"\s[#&]")


def set_key(field: Field, value: str | int | bool, source: str) -> Edits:
    """Give a key a value, and add the key if it is not there. An empty text leaves the key empty."""
    written = ""
    if not isinstance(value, str):
        written = f" {value}".lower()
    elif value:
        written = f" {yaml_scalar(value)}"
    return _write_value(field, written, source)


def copy_value(model: Field, model_source: str, field: Field, source: str) -> Edits:
    """Give a key the value that one has in another file, as it is written there on one line."""
    if not model.is_written:
        return set_key(field, "", source)
    written = model_source[model.slot.start : model.slot.end]
    if "\n" in written or model.slot.style != "yaml":
        return ()
    return _write_value(field, f" {written}".rstrip(), source)


def _write_value(field: Field, written: str, source: str) -> Edits:
    """Return the edits that put `written` after a key's colon, and add the key if it is absent."""
    if not field.is_written:
        return _add_key(field, [f"{field.own_name}:{written}"], source)
    if not _is_in_a_block(field) or field.slot.style == "fixed":
        return ()
    return (Edit(_end_of_colon(field, source), field.slot.end, written),)


def add_item(field: Field, item: Mapping[str, str] | str, source: str) -> Edits:
    """Add a text, or a group of keys, at the end of a list. The list may be empty, or its key missing."""
    lines = _item_lines(item)
    if not field.is_written:
        return _add_key(field, [f"{field.own_name}:", *lines], source)
    if not _is_in_a_block(field) or field.slot.style == "fixed":
        return ()
    next_line = source.index("\n", field.slot.end) + 1
    if not field.value:
        _, indent = _line_of(field, source)
        emptying = Edit(_end_of_colon(field, source), field.slot.end, "")
        return emptying, Edit(next_line, next_line, _indented(lines, indent))
    if not isinstance(field.value, list) or field.slot.style != "yaml":
        return ()
    first_line, indent = _line_of(field.inner(0), source)
    if not source.startswith(f"{indent}-", first_line):
        return ()
    return (Edit(next_line, next_line, _indented(lines, indent)),)


def make_list_of_one(field: Field, source: str) -> Edits:
    """Make a text on one line the only item of a list."""
    written = source[field.slot.start : field.slot.end]
    if not _is_in_a_block(field) or field.slot.style != "yaml" or "\n" in source[field.key_span[0] : field.slot.end]:
        return ()
    line_start, _ = _line_of(field, source)
    indent = " " * (field.key_span[0] - line_start)
    return (Edit(_end_of_colon(field, source), field.slot.end, f"\n{indent}- {written}"),)


def remove_item(item: Field, source: str) -> Edits:
    """Remove an item of a list, if it has its lines to itself and they hold no comment."""
    if _parent(item).slot.style != "yaml" or item.slot.style == "fixed":
        return ()
    start, indent = _line_of(item, source)
    end = _end_of_lines(item, source)
    lines = source[start:end]
    if not lines.startswith(f"{indent}- ") or _COMMENT_OR_ANCHOR.search(lines):
        return ()
    return (Edit(start, end, ""),)


def rename_key(field: Field, name: str) -> Edits:
    """Give a key another name, unless that one is there already."""
    if not _has_own_place(field) or _parent(field).inner(name).is_written:
        return ()
    start, end = field.key_span
    return (Edit(start, end, yaml_scalar(name)),)


def move_key(field: Field, new_place: Field, source: str) -> Edits:
    """Move a key with its value under another key, or to the margin, unless it is there already."""
    parent = _parent(field)
    if new_place.is_written or not _has_own_place(field) or field.slot.style == "fixed":
        return ()
    start, indent = _line_of(field, source)
    if (parent.key and parent.slot.style != "yaml") or start + len(indent) != field.key_span[0]:
        return ()
    end = _end_of_lines(field, source)
    lines = [line.removeprefix(indent) for line in source[start:end].removesuffix("\n").split("\n")]
    adding = _add_key(new_place, lines, source)
    return (Edit(start, end, ""), *adding) if adding else ()


def _add_key(field: Field, lines: list[str], source: str) -> Edits:
    """Return the edit that inserts a new key's lines among its siblings, or none if that is not safe."""
    parent = _parent(field)
    siblings = parent.value
    if not siblings or not isinstance(siblings, dict):
        return ()
    if parent.key and parent.slot.style != "yaml":
        return ()
    own_keys = [parent.inner(name) for name in siblings if _has_own_place(parent.inner(name))]
    if not own_keys:
        return ()
    first = min(own_keys, key=lambda sibling: sibling.key_span)
    first_line, indent = _line_of(first, source)
    if first_line + len(indent) != first.key_span[0]:
        return ()
    # An inner key goes above the first, since the last may be a block of text whose end is hard to keep.
    place = first_line if parent.key else field.head.end
    return (Edit(place, place, _indented(lines, indent)),)


def _parent(field: Field) -> Field:
    return Field(field.head, field.key[:-1])


def _has_own_place(field: Field) -> bool:
    """Whether a key is written where it belongs, and not brought there by an alias or by `<<`."""
    return key_name(field.key) in field.head.entries


def _is_in_a_block(field: Field) -> bool:
    """Whether a key has a place of its own, which is not between braces."""
    return _has_own_place(field) and _parent(field).slot.style != "yaml-flow"


def _end_of_colon(field: Field, source: str) -> int:
    """Return where a value begins, with the spaces before it."""
    return len(source[: field.slot.start].rstrip(" \t"))


def _end_of_lines(field: Field, source: str) -> int:
    """Return where the line after a value begins."""
    end_of_value = len(source[: field.slot.end].rstrip())
    return source.index("\n", end_of_value) + 1


def _line_of(field: Field, source: str) -> tuple[int, str]:
    """Return where the line of a key or an item begins, and its indentation."""
    start = field.key_span[0]
    line_start = source.rfind("\n", 0, start) + 1
    before = source[line_start:start]
    return line_start, before[: len(before) - len(before.lstrip(" "))]


def _item_lines(item: Mapping[str, str] | str) -> list[str]:
    if isinstance(item, str):
        return [f"- {yaml_scalar(item)}"]
    first, *others = (f"{name}: {yaml_scalar(value)}" for name, value in item.items())
    return [f"- {first}", *(f"  {line}" for line in others)]


def _indented(lines: list[str], indent: str) -> str:
    return "".join(f"{indent}{line}\n" for line in lines)
