"""The quick test of the built-in schemas must say what jsonschema says."""

import copy

import pytest
from referencing.jsonschema import DRAFT202012

from isbdm_lint.reading.front_matter import read_head
from isbdm_lint.rules.built_in_schemas import BuiltInResolver, built_in_schemas, is_valid
from isbdm_lint.rules.library_validation import validator_of_built_in
from tests.support import CHILD, EXAMPLE, PAGE, TERMS, base_files

SCHEMAS = built_in_schemas(["Manifestation"])
KNOWN_KEYWORDS = """
$ref allOf anyOf if then else type enum const minLength maxLength pattern minimum maximum minItems maxItems items
minProperties required properties additionalProperties propertyNames $schema $defs $comment title description
"""
VALUES = [None, True, False, 0, 1, 2.0, 2.5, 7, -1, "", " ", "a", "a/b", "1", "true", "en", "urn:x", "Class", "md"]
VALUES += [
    [],
    ["a"],
    [1],
    [None],
    [{}],
    [{"uri": "urn:x"}],
    [{"value": "a"}],
    {},
    {"en": "a"},
    {"e n": "a"},
    {"en": []},
]


def subschemas(schema):
    yield schema
    for inner in DRAFT202012.subresources_of(schema):
        yield from subschemas(inner)


@pytest.mark.parametrize("name", SCHEMAS)
def test_a_built_in_schema_has_only_keywords_that_the_quick_test_knows(name):
    assert {keyword for schema in subschemas(SCHEMAS[name]) for keyword in schema} <= set(KNOWN_KEYWORDS.split())


def objects_in(value):
    if isinstance(value, dict):
        yield value
        value = list(value.values())
    for inner in value if isinstance(value, list) else ():
        yield from objects_in(inner)


@pytest.mark.parametrize(
    ("kind", "path"), [("element", CHILD), ("vocabulary", TERMS), ("example", EXAMPLE), ("page", PAGE), ("post", PAGE)]
)
def test_each_value_at_each_key_gets_the_library_s_verdict(kind, path):
    name = f"{kind}.schema.json"
    library, resolver = validator_of_built_in(name, SCHEMAS), BuiltInResolver(SCHEMAS, name)
    keys = {key for schema in subschemas(SCHEMAS[name]) for key in schema.get("properties", ())}
    data, verdicts = copy.deepcopy(read_head(base_files()[path]).data), set()
    for inner in list(objects_in(data))[:3]:
        before = dict(inner)
        for key in sorted(keys | before.keys()):
            others = {other: value for other, value in before.items() if other != key}
            for content in [others, *(others | {key: value} for value in VALUES), before]:
                inner.clear()
                inner.update(content)
                verdicts.add(is_valid(data, SCHEMAS[name], resolver))
                assert is_valid(data, SCHEMAS[name], resolver) == (not library.errors(data)), (key, content.get(key))
    assert verdicts == {True, False}
