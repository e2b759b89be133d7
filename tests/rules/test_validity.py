import copy

import pytest

from isbdm_lint.rules.validation import schema_for
from isbdm_lint.settings.model import Settings

RELATIVE = {"uri": "urn:a", "url": "/a", "label": "a"}
CONCEPT = {"value": "sewn", "definition": {"en": "Held by thread."}}
VALID = {
    "page": {"draft": True, "last_update": {"author": "A"}, "tags": [{"label": "a", "permalink": "/a"}]},
    "post": {"draft": True},
    "example": {"title": "Tide tables"},
    "vocabulary": {"vocabularyId": 1, "title": "Terms", "concepts": [CONCEPT], "RDF": {"values": [{**CONCEPT}]}},
    "element": {
        "id": 1,
        "title": "has part",
        "sidebar_position": 1,
        "sidebar_level": 1,
        "RDF": {"definition": "A part.", "type": "ObjectProperty", "domain": "Work", "elementSubType": [RELATIVE]},
    },
}
VALUES = [None, "", " ", "a/b", "urn:x", 0, 3, 1.5, True, [], ["a"], [{}], {}, {"en": "a"}, {"?": []}]
ABSENT = object()


def keys_below(schema, value, key=()):
    """Yield each key that the schema knows in a mapping of the data, at any depth."""
    if isinstance(value, list):
        yield from keys_below(schema, value[0], (*key, 0))
    elif isinstance(value, dict):
        for name in set(schema.known_keys(key) or ()):
            yield (*key, name)
            yield from keys_below(schema, value.get(name), (*key, name))


def with_value(data, key, value):
    data = holder = copy.deepcopy(data)
    for step in key[:-1]:
        holder = holder[step]
    holder[key[-1]] = value
    if value is ABSENT:
        del holder[key[-1]]
    return data


@pytest.mark.parametrize("kind", VALID)
def test_the_quick_test_passes_only_what_the_whole_schema_does(kind):
    schema = schema_for(kind, Settings(), ())
    assert schema.errors(VALID[kind]) == []
    verdicts = set()
    for key in keys_below(schema, VALID[kind]):
        for value in [*VALUES, ABSENT]:
            data = with_value(VALID[kind], key, value)
            is_valid = schema.validator.is_valid(data)
            assert (schema.errors(data) == []) == is_valid, (key, value)
            verdicts.add(is_valid)
    assert verdicts == {True, False}
