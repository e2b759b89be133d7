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
from isbdm_lint.server.completion.front_matter_line import FrontMatterLine
from isbdm_lint.server.searching import rank

_REST_OF_KEY = re.compile(r"(?P<letters>[\w-]*)(?:(?P<colon>:)|\s*$)")


def key_and_value_offers(cursor: Cursor, line: FrontMatterLine) -> list[Offer]:
    """Return what the page's schema allows on a line, with the best matches for what is typed first."""
    typed = cursor.text[line.value_start : cursor.at]
    if typed.startswith("#") or typed == "-" or cursor.before == "-":
        return []
    schema = _schema_of(cursor, line)
    offers: list[Offer] = []
    if line.key or line.has_dash:
        offers += _value_offers(cursor, line, schema)
    if not line.key:
        offers += _key_offers(cursor, line, schema)
    ranked = []
    for offer in offers:
        if match := rank(typed, offer.label):
            ranked.append((match.closeness, offer))
    return [offer for _, offer in sorted(ranked, key=lambda pair: pair[0])]


def _schema_of(cursor: Cursor, line: FrontMatterLine) -> Schema:
    """Return the schema for the kind of page that the front matter now describes."""
    by_place = "element" if cursor.page.kind == "element" else cursor.own_doc.source.kind
    kind = kind_of(Head(dict.fromkeys(line.top_keys)), by_place)
    return schema_for(kind, cursor.site.settings, cursor.site.configuration.schemas)


def _missing_space(cursor: Cursor, line: FrontMatterLine) -> str:
    """Return the space that must follow a colon or a hyphen, if it has not been typed."""
    return " " if cursor.text.endswith((":", "-"), 0, line.value_start) else ""


def _value_offers(cursor: Cursor, line: FrontMatterLine, schema: Schema) -> Iterator[Offer]:
    rest_of_value = cursor.after.partition(" #")[0].rstrip()
    end = cursor.at + len(rest_of_value)
    for value in dict.fromkeys(_allowed_values(schema, line.path)):
        edit = Edit(line.value_start, end, _missing_space(cursor, line) + value)
        yield Offer(value, edit, about=schema.description(line.path))


def _key_offers(cursor: Cursor, line: FrontMatterLine, schema: Schema) -> Iterator[Offer]:
    rest = _REST_OF_KEY.match(cursor.after)
    if not rest:
        return
    end = cursor.at + len(rest["letters"])
    ending = "" if rest["colon"] else ": "
    required: list[str] = []
    known: list[str] = []
    for part, _ in schema.parts(line.parent):
        required += part.get("required", ())
        known += part.get("properties", ())
    for name in dict.fromkeys(required + known):
        if name not in line.siblings:
            yield Offer(
                name,
                Edit(line.value_start, end, _missing_space(cursor, line) + name + ending),
                detail="required" if name in required else "",
                about=schema.description((*line.parent, name)),
            )


def _allowed_values(schema: Schema, key: Key) -> Iterator[str]:
    """Yield, as YAML, each value that the schema lists for a key."""
    for part, _ in schema.parts(key):
        values: list[Any] = list(part.get("enum", ()))
        if "const" in part:
            values.append(part["const"])
        if "boolean" in part.get("type", ()):
            values += [True, False]
        for value in values:
            if isinstance(value, int | float):
                yield json.dumps(value)
            elif isinstance(value, str) and value:
                yield yaml_scalar(value)
