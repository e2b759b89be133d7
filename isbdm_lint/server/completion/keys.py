"""The keys and values that the schemas allow in front matter."""

import json
import re
from collections.abc import Iterator
from typing import Any

from isbdm_lint.edits.escaping import yaml_scalar
from isbdm_lint.finding import Edit
from isbdm_lint.reading.page import Head, Key
from isbdm_lint.reading.records import kind_of
from isbdm_lint.rules.validation import Schema, schema_for
from isbdm_lint.server.completion.cursor import Cursor, Offer
from isbdm_lint.server.completion.outline import outline
from isbdm_lint.server.searching import rank


def offers(cursor: Cursor) -> list[Offer] | None:
    line, others = outline(cursor)
    site, typed = cursor.site, cursor.text[line.value_start : cursor.at]
    top = {other.key: None for other in (line, *others) if not other.parent}
    kind = kind_of(Head(top), "element" if cursor.page.kind == "element" else cursor.own_doc.source.kind)
    schema = schema_for(kind, site.settings, site.configuration.schemas)
    if typed.startswith("#") or typed == "-" or cursor.before == "-":
        return []
    key = (*line.parent, line.key) if line.key else line.parent
    gap = " " * cursor.text.endswith((":", "-"), 0, line.value_start)
    end = cursor.at + len(cursor.after.partition(" #")[0].rstrip())
    found = [
        Offer(value, Edit(line.value_start, end, gap + value), about=schema.description(key))
        for value in (dict.fromkeys(_values(schema, key)) if line.key or line.has_dash else ())
    ]
    if not line.key and (rest := re.match(r"([\w-]*)(:|\s*$)", cursor.after)):
        end, colon = cursor.at + len(rest[1]), rest[2] == ":"
        present = {other.key for other in others if other.parent == key}
        required = [name for part, _ in schema.parts(key) for name in part.get("required", ())]
        known = (name for part, _ in schema.parts(key) for name in part.get("properties", ()))
        found += (
            Offer(
                name,
                Edit(line.value_start, end, gap + name + ("" if colon else ": ")),
                detail="required" * (name in required),
                about=schema.description((*key, name)),
            )
            for name in dict.fromkeys([*required, *known])
            if name not in present
        )
    ranked = ((score[0], offer) for offer in found if (score := rank(typed, offer.label)))
    return [offer for _, offer in sorted(ranked, key=lambda pair: pair[0])]


def _values(schema: Schema, key: Key) -> Iterator[str]:
    for part, _ in schema.parts(key):
        values: list[Any] = [*part.get("enum", ()), *([part["const"]] if "const" in part else [])]
        if "boolean" in part.get("type", ()):
            values += [True, False]
        for value in values:
            if isinstance(value, str | int | float) and value != "":
                yield yaml_scalar(value) if isinstance(value, str) else json.dumps(value)
