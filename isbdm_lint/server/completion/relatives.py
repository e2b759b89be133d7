"""Another element, named in front matter: a whole sub-type or super-type entry, or a URI."""

import re

from isbdm_lint.edits.escaping import yaml_scalar
from isbdm_lint.finding import Edit
from isbdm_lint.reading.records import read_element
from isbdm_lint.relations.elements import element_url, has_own_id, reference_uri
from isbdm_lint.server.completion.cursor import Cursor, Offer, shown_title
from isbdm_lint.server.completion.front_matter_line import FrontMatterLine
from isbdm_lint.server.lines import line_around
from isbdm_lint.server.references import uri_lists
from isbdm_lint.site.editions import Doc

_ENTRY_KEYS = ("uri", "url", "label")
_WORDS_IN_BRACKETS = re.compile(r"\[[^,:{\]]*\]?\s*")


def relative_offers(cursor: Cursor, line: FrontMatterLine) -> list[Offer] | None:
    """Return the elements that may be named on a line, or None if the line is no place for one."""
    element = read_element(cursor.page.head)
    entry_lists = [element.sub_types.key, element.super_types.key]
    list_key = line.path[:2]
    if list_key not in entry_lists and list_key not in [field.key for field in uri_lists(element)]:
        return None
    typed = cursor.text[line.value_start : cursor.at]
    has_items_in_brackets = typed.startswith("[") and not _WORDS_IN_BRACKETS.fullmatch(typed + cursor.after)
    lacks_space = bool(line.key) and cursor.text[line.value_start - 1] == ":"
    if has_items_in_brackets or lacks_space:
        return []

    steps_into_list = len(line.path) - len(list_key)
    if steps_into_list == 2 and line.key in _ENTRY_KEYS:
        return [cursor.offer(doc, *_fill_entry(cursor, doc, line)) for doc in _elements_meant(cursor, typed)]
    is_new_item = steps_into_list == 1 and line.has_dash and not line.key and not line.siblings
    if steps_into_list > 0 and not is_new_item:
        return None
    if line.key and line.has_lines_below:
        return []
    return [
        cursor.offer(doc, *_add_item(cursor, doc, line, is_entry=list_key in entry_lists))
        for doc in _elements_meant(cursor, typed)
    ]


def _elements_meant(cursor: Cursor, typed: str) -> list[Doc]:
    """Return the other elements that a few words, or the beginning of a URI, may mean."""
    namespaces = cursor.site.settings.namespaces
    words = typed.strip("'\"").removeprefix(namespaces.reference + namespaces.property_prefix)
    docs = cursor.search(words, only_elements=True)
    return [doc for doc in docs if doc.page is not cursor.page and has_own_id(doc.page)]


def _entry_values(cursor: Cursor, doc: Doc) -> dict[str, str]:
    """Return the keys of an entry that names an element, each with its value as YAML."""
    values = (reference_uri(cursor.site, doc.page), element_url(cursor.site, doc.page), shown_title(cursor.site, doc))
    return {key: yaml_scalar(value) for key, value in zip(_ENTRY_KEYS, values, strict=True)}


def _add_item(cursor: Cursor, doc: Doc, line: FrontMatterLine, is_entry: bool) -> list[Edit]:
    """Return the edits that make the cursor's line a new item: a whole entry, or else a URI."""
    if is_entry:
        lines = [f"{key}: {value}" for key, value in _entry_values(cursor, doc).items()]
    else:
        lines = [yaml_scalar(reference_uri(cursor.site, doc.page))]
    new_line = "\n" + " " * line.column
    if line.has_dash:
        space = " " if cursor.text[line.value_start - 1] == "-" else ""
        return [Edit(line.value_start, cursor.line_end, space + (new_line + space).join(lines))]
    item = "- " + f"{new_line}  ".join(lines)
    if not line.key:
        return [Edit(line.value_start, cursor.line_end, item)]
    after_colon = cursor.line_start + line.column + len(line.key) + 1
    return [Edit(line.value_start, cursor.line_end, new_line + item), Edit(after_colon, line.value_start, "")]


def _fill_entry(cursor: Cursor, doc: Doc, line: FrontMatterLine) -> list[Edit]:
    """Return the edits that make all three keys of the cursor's entry name one element."""
    values = _entry_values(cursor, doc)
    at_cursor = values.pop(line.key)
    elsewhere = []
    for key, value in values.items():
        if key in line.siblings:
            after_colon = cursor.text.index(":", line.siblings[key]) + 1
            elsewhere.append(Edit(after_colon, _end_of_value(cursor.text, after_colon, line.column), f" {value}"))
        else:
            at_cursor += f"\n{' ' * line.column}{key}: {value}"
    return [Edit(line.value_start, cursor.line_end, at_cursor), *elsewhere]


def _end_of_value(text: str, start: int, key_column: int) -> int:
    """Return where a value's last line ends. A long one goes on in lines that are indented further than its key."""
    end = line_around(text, start)[1]
    while text.startswith("\n" + " " * (key_column + 1), end):
        end = line_around(text, end + 1)[1]
    return end
