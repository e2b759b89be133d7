"""Another element, named in front matter: a whole sub-type or super-type entry, or a URI."""

import re

from isbdm_lint.edits.escaping import yaml_scalar
from isbdm_lint.finding import Edit
from isbdm_lint.reading.records import RELATIONS
from isbdm_lint.relations.elements import element_url, has_own_id, reference_uri
from isbdm_lint.server.completion.cursor import Cursor, Offer, title_of
from isbdm_lint.server.completion.outline import OutlineLine, outline
from isbdm_lint.server.mentions import URI_KEYS
from isbdm_lint.site.editions import Doc

_FIELDS = ("uri", "url", "label")


def offers(cursor: Cursor) -> list[Offer] | None:
    line, others = outline(cursor)
    path = (*line.parent, line.key) if line.key else line.parent
    if path[:1] != ("RDF",) or len(path) < 2 or path[1] not in (*RELATIONS, *URI_KEYS):
        return None
    typed = cursor.text[line.value_start : cursor.at]
    has_flow_entries = typed.startswith("[") and not re.fullmatch(r"\[[^,:{\]]*\]?\s*", typed + cursor.after)
    if has_flow_entries or (line.key and cursor.text[line.value_start - 1] == ":"):
        return []
    words = typed.strip("'\"").removeprefix(cursor.site.settings.namespaces.reference + "P")
    docs = [doc for doc in cursor.search(words, True) if doc.page is not cursor.page and has_own_id(doc.page)]
    siblings = {other.key: other for other in others if other.parent == line.parent}
    if len(path) == 4 and line.key in _FIELDS:
        return [cursor.offer(doc, *_filled(cursor, doc, line, siblings)) for doc in docs]
    if len(path) > 3 or (len(path) == 3 and (line.key or siblings or not line.has_dash)):
        return None

    def entry(doc: Doc) -> Edit:
        values = _values(cursor, doc)
        fields = [f"{key}: {values[key]}" for key in _FIELDS] if path[1] in RELATIONS else [values["uri"]]
        indent, start = " " * line.column, line.value_start
        if line.has_dash:
            gap = " " * (cursor.text[start - 1] == "-")
            return Edit(start, line.end, gap + f"\n{indent}{gap}".join(fields))
        return Edit(start, line.end, f"\n{indent}" * bool(line.key) + "- " + f"\n{indent}  ".join(fields))

    is_listed = line.key and any(other.parent[:2] == path for other in others)
    colon_end = line.start + line.column + len(line.key) + 1
    trailing = [Edit(colon_end, line.value_start, "")] if line.key else []
    return [] if is_listed else [cursor.offer(doc, entry(doc), *trailing) for doc in docs]


def _values(cursor: Cursor, doc: Doc) -> dict[str, str]:
    values = reference_uri(cursor.site, doc.page), element_url(cursor.site, doc.page), title_of(doc)
    return dict(zip(_FIELDS, map(yaml_scalar, values), strict=True))


def _filled(cursor: Cursor, doc: Doc, line: OutlineLine, siblings: dict[str, OutlineLine]) -> list[Edit]:
    """Make all three fields of an entry name one element."""
    values, text = _values(cursor, doc), cursor.text
    own = values.pop(line.key)
    own += "".join(f"\n{' ' * line.column}{key}: {value}" for key, value in values.items() if key not in siblings)
    edits = [Edit(line.value_start, line.end, own)]
    for key in (key for key in values if key in siblings):
        other = siblings[key]
        end = other.end
        while text.startswith("\n" + " " * (other.column + 1), end):  # A long label goes on over several lines.
            end = (text + "\n").index("\n", end + 1)
        edits.append(Edit(other.start + other.column + len(key) + 1, end, f" {values[key]}"))
    return edits
