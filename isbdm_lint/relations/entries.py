"""Sub-type and super-type entries: their age, and adding or removing one in the layout that the page has."""

import re

from isbdm_lint.edits.escaping import yaml_scalar
from isbdm_lint.finding import Edit, Fix
from isbdm_lint.history.revisions import entry_name
from isbdm_lint.nearest import misspelt_key
from isbdm_lint.reading.page import Key, key_name
from isbdm_lint.reading.records import Relation
from isbdm_lint.relations.elements import Reference, element_url, has_own_id, reference_uri
from isbdm_lint.site.model import Site
from isbdm_lint.site.pages import Page
from isbdm_lint.site.past import past_of
from isbdm_lint.text import tidy


def age_of_entry(site: Site, page: Page, reference: Reference, half: str) -> int | None:
    """Return the step at which an entry's `uri` or `url` was written, if git knows."""
    name, past = entry_name(reference.relation, half, page.head.text(*reference.key, half)), past_of(site, page)
    return past.age(lambda revision: name in revision.entries) if past else None


def removal_of_entry(site: Site, page: Page, relation: Relation, element: Page) -> int | None:
    """Return the step at which a page stopped listing an element, if git knows of one."""
    name, past = entry_name(relation, "uri", reference_uri(site, element)), past_of(site, page)
    steps = past.steps if past else []
    return next((s.age for s in steps if s.before and name in s.before.entries and name not in s.after.entries), None)


def without_entry(page: Page, key: Key) -> Fix | None:
    """Return the fix that removes an item of a list, if it has its lines to itself and no comment."""
    (start, indent), slot = _line_of(page, key), page.head.slot(*key)
    end = page.text.index("\n", len(page.text[: slot.end].rstrip())) + 1
    lines = page.text[start:end]
    is_plain = page.head.slot(*key[:-1]).style == "yaml" and slot.style != "fixed" and not re.search(r"\s[#&]", lines)
    return Fix((Edit(start, end, ""),)) if is_plain and lines.startswith(f"{indent}- ") else None


def entry_for(site: Site, page: Page, relation: Relation, element: Page) -> Fix | None:
    """Return the fix that lists `element` under one of `page`'s relations, if the layout allows one."""
    head, text, key = page.head, page.text, ("RDF", relation)
    siblings = head.get("RDF")
    if head.slot("RDF").style != "yaml" or not isinstance(siblings, dict) or not has_own_id(element):
        return None
    if misspelt_key(relation, siblings):
        return None
    values = {"uri": reference_uri(site, element), "url": element_url(site, element), "label": tidy(element.title)}
    lines = [f"{name}: {yaml_scalar(value)}" for name, value in values.items()]
    current, slot = head.get(*key), head.slot(*key)
    if relation not in siblings:
        # Above the first key, since the last one may be a block of text whose end is hard to keep.
        at, indent = _line_of(page, ("RDF", next(iter(siblings))))
        edits = [Edit(at, at, f"{indent}{relation}:\n{_item(indent, lines)}")]
    elif key_name(key) not in head.entries or slot.style == "fixed":
        return None
    elif not current:
        at, start = text.index("\n", slot.end) + 1, len(text[: slot.start].rstrip(" \t"))
        edits = [Edit(start, slot.end, ""), Edit(at, at, _item(_line_of(page, key)[1], lines))]
    elif isinstance(current, list) and slot.style == "yaml":
        at, indent = text.index("\n", slot.end) + 1, _line_of(page, (*key, 0))[1]
        if not text.startswith("-", _line_of(page, (*key, 0))[0] + len(indent)):
            return None
        edits = [Edit(at, at, _item(indent, lines))]
    else:
        return None
    return Fix(tuple(edits), safe=False, path=page.path)


def _line_of(page: Page, key: Key) -> tuple[int, str]:
    """Return where a key's line begins, and its indentation."""
    start = page.head.key_span(*key)[0]
    line_start = page.text.rfind("\n", 0, start) + 1
    line = page.text[line_start:start]
    return line_start, line[: len(line) - len(line.lstrip(" "))]


def _item(indent: str, lines: list[str]) -> str:
    return "".join(f"{indent}{'  ' if index else '- '}{line}\n" for index, line in enumerate(lines))
