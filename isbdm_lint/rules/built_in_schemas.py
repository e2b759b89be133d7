"""The schemas in `schemas/`, and a quick test of whether a value keeps to one.

Nearly all front matter is valid, and jsonschema takes a tenth of an uncached run to say so. It is imported only for
a site's own schemas, and to say what is wrong with a value that fails here.
"""

import json
import re
from collections.abc import Iterable
from typing import Any, NamedTuple

from isbdm_lint.reading.records import RDF_KEY
from isbdm_lint.settings.schema_files import built_in_schema_texts

_TYPE_NAMES = {
    str: "string",
    bool: "boolean",
    int: "number",
    float: "number",
    list: "array",
    dict: "object",
    type(None): "null",
}


def built_in_schemas(entities: Iterable[str]) -> dict[str, Any]:
    """Return the schemas by file name, with a site's entities as the domains and ranges that are allowed."""
    schemas = {name: json.loads(text) for name, text in built_in_schema_texts().items()}
    keys = schemas["element.schema.json"]["properties"][RDF_KEY]["properties"]
    keys["domain"]["enum"] = [*entities, None, "", []]
    keys["range"]["enum"] = [*entities, "Literal", None, "", []]
    return schemas


class BuiltInResolver(NamedTuple):
    """Follows the references in one built-in schema."""

    schemas: dict[str, Any]
    name: str

    def lookup(self, reference: str) -> tuple[Any, "BuiltInResolver"]:
        """Return the schema that a `$ref` names, and the resolver for the references in that."""
        name, _, pointer = reference.partition("#")
        name = name or self.name
        schema = self.schemas[name]
        for step in pointer.split("/")[1:]:
            schema = schema[step]
        return schema, BuiltInResolver(self.schemas, name)


def is_valid(value: Any, schema: dict[str, Any], resolver: BuiltInResolver) -> bool:
    """Whether a value keeps to a built-in schema. This knows only the keywords that those use, as a test holds."""
    if not _is_of_an_allowed_kind(value, schema) or not _passes_the_branches(value, schema, resolver):
        return False
    if isinstance(value, str):
        has_the_length = schema.get("minLength", 0) <= len(value) <= schema.get("maxLength", len(value))
        return has_the_length and ("pattern" not in schema or bool(re.search(schema["pattern"], value)))
    if isinstance(value, list):
        if not schema.get("minItems", 0) <= len(value) <= schema.get("maxItems", len(value)):
            return False
        return "items" not in schema or all(is_valid(item, schema["items"], resolver) for item in value)
    if isinstance(value, dict):
        return _is_valid_object(value, schema, resolver)
    if value is None or isinstance(value, bool):
        return True
    return bool(schema.get("minimum", value) <= value <= schema.get("maximum", value))


def _is_of_an_allowed_kind(value: Any, schema: dict[str, Any]) -> bool:
    """Apply `type`, `enum` and `const`."""
    if "type" in schema:
        allowed = [schema["type"]] if isinstance(schema["type"], str) else schema["type"]
        type_name = _TYPE_NAMES.get(type(value))
        is_integer = type_name == "number" and value % 1 == 0
        if type_name not in allowed and not (is_integer and "integer" in allowed):
            return False
    if "enum" in schema and not any(_is_same(value, other) for other in schema["enum"]):
        return False
    return "const" not in schema or _is_same(value, schema["const"])


def _is_same(value: Any, other: Any) -> bool:
    # In Python, 1 equals True.
    return bool(value == other) and isinstance(value, bool) == isinstance(other, bool)


def _passes_the_branches(value: Any, schema: dict[str, Any], resolver: BuiltInResolver) -> bool:
    """Apply the keywords that bring in further schemas for the same value."""
    if "$ref" in schema and not is_valid(value, *resolver.lookup(schema["$ref"])):
        return False
    if "allOf" in schema and not all(is_valid(value, branch, resolver) for branch in schema["allOf"]):
        return False
    if "anyOf" in schema and not any(is_valid(value, branch, resolver) for branch in schema["anyOf"]):
        return False
    if "if" in schema:
        outcome = "then" if is_valid(value, schema["if"], resolver) else "else"
        return is_valid(value, schema.get(outcome, {}), resolver)
    return True


def _is_valid_object(value: dict[str, Any], schema: dict[str, Any], resolver: BuiltInResolver) -> bool:
    if len(value) < schema.get("minProperties", 0) or any(name not in value for name in schema.get("required", ())):
        return False
    properties = schema.get("properties", {})
    for name, inner in value.items():
        if "propertyNames" in schema and not is_valid(name, schema["propertyNames"], resolver):
            return False
        inner_schema = properties.get(name, schema.get("additionalProperties"))
        if inner_schema is not None and not is_valid(inner, inner_schema, resolver):
            return False
    return True
