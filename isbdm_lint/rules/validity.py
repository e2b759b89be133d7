"""Whether front matter is valid at all. Nearly all of it is, and jsonschema tells that sooner than what is wrong.

jsonschema would look up each `$ref`, and make a validator, for each key of each page. Here both are done once.
"""

from collections.abc import Callable, Iterator
from typing import Any

from jsonschema import Draft202012Validator, ValidationError, validators

_ANNOTATIONS = ("$schema", "$defs", "$comment", "title", "description")
_HOLD_ONE_SCHEMA = ("items", "if", "then", "else", "propertyNames", "additionalProperties")
_HOLD_A_LIST = ("allOf", "anyOf")


def validity_test(schema: dict[str, Any], resolver: Any) -> Callable[[Any], bool]:
    """Return a function that says whether data fits a built-in schema. None of those refers to itself."""
    return _Validator(_prepared(schema, resolver)).is_valid  # type: ignore[no-any-return]


def _prepared(schema: dict[str, Any], resolver: Any) -> dict[str, Any]:
    """Return a schema with no `$ref`, and with a ready validator for each of its `properties`."""
    prepared: dict[str, Any] = {}
    for keyword, value in schema.items():
        if keyword == "properties":
            prepared[keyword] = {name: _Validator(_prepared(inner, resolver)) for name, inner in value.items()}
        elif keyword in _HOLD_ONE_SCHEMA:
            prepared[keyword] = _prepared(value, resolver)
        elif keyword in _HOLD_A_LIST:
            prepared[keyword] = [_prepared(inner, resolver) for inner in value]
        elif keyword not in _ANNOTATIONS:
            prepared[keyword] = value
    if "$ref" not in prepared:
        return prepared
    target = resolver.lookup(prepared.pop("$ref"))
    referred = _prepared(target.contents, target.resolver)
    return {"allOf": [referred, prepared]} if prepared else referred


def _errors_in_properties(_: Any, ready: dict[str, Any], data: Any, __: Any) -> Iterator[ValidationError]:
    if isinstance(data, dict):
        for name, value in data.items():
            if name in ready:
                yield from ready[name].iter_errors(value)


_Validator = validators.extend(Draft202012Validator, {"properties": _errors_in_properties})  # type: ignore[no-untyped-call]
