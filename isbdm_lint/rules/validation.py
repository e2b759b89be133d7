"""Front matter against its kind's JSON Schema."""

import json
import os
from collections.abc import Iterator
from functools import lru_cache
from typing import Any

from jsonschema import Draft202012Validator, SchemaError, ValidationError
from referencing import Registry
from referencing.exceptions import Unresolvable
from referencing.jsonschema import DRAFT202012

from isbdm_lint.errors import UsageError
from isbdm_lint.files.source import relative_path
from isbdm_lint.reading.page import Key, Kind
from isbdm_lint.reading.records import RDF_KEY
from isbdm_lint.rules.formats import Formats, require_known_format
from isbdm_lint.rules.validity import validity_test
from isbdm_lint.settings.model import Settings
from isbdm_lint.settings.schema_files import SchemaTexts, built_in_schema_texts

_BUILT_IN = "https://isbdm-lint.invalid/built-in/"
_OWN = "https://isbdm-lint.invalid/own/"
_BRANCHES = ("allOf", "anyOf", "oneOf", "then", "else")

_Part = tuple[dict[str, Any], Any]
"""A schema, and the resolver for its references."""


class Schema:
    def __init__(self, uri: str, registry: Registry[Any], name: str) -> None:
        self.name = name
        root = registry.resolver().lookup(uri)
        self._is_valid = validity_test(root.contents, root.resolver) if uri.startswith(_BUILT_IN) else None
        self.validator = Draft202012Validator({"$ref": uri}, registry=registry, format_checker=Formats(name))
        _require_known_formats(root.contents, name)
        self._parts: dict[Key, list[_Part]] = {(): list(self._expanded(root.contents, root.resolver, set()))}

    def errors(self, data: dict[str, Any]) -> list[ValidationError]:
        if self._is_valid and self._is_valid(data):
            return []
        try:
            return list(self.validator.iter_errors(data))
        except Unresolvable as error:
            raise self._unresolvable(error) from None

    def _unresolvable(self, error: Unresolvable) -> UsageError:
        return UsageError(
            f"{self.name}: the $ref `{error.ref}` is neither a built-in schema nor a *.schema.json beside "
            "this one, and nothing is fetched"
        )

    def _expanded(self, schema: Any, resolver: Any, seen: set[int]) -> Iterator[_Part]:
        """Yield a schema, and all that it brings in by `$ref` or in a branch."""
        if not isinstance(schema, dict) or id(schema) in seen:
            return
        seen.add(id(schema))
        yield schema, resolver
        if "$ref" in schema:
            try:
                target = resolver.lookup(schema["$ref"])
            except Unresolvable as error:
                raise self._unresolvable(error) from None
            yield from self._expanded(target.contents, target.resolver, seen)
        for keyword in _BRANCHES:
            branch = schema.get(keyword)
            parts = branch if isinstance(branch, list) else [branch]
            for part in parts:
                yield from self._expanded(part, resolver, seen)

    def parts(self, key: Key) -> list[_Part]:
        """Return every schema that may apply to the value at a key."""
        key = tuple(0 if isinstance(step, int) else step for step in key)
        if key not in self._parts:
            parts: list[_Part] = []
            for schema, resolver in self.parts(key[:-1]):
                inner = schema.get("items") if key[-1] == 0 else schema.get("properties", {}).get(key[-1])
                parts += self._expanded(inner, resolver, set())
            self._parts[key] = parts
        return self._parts[key]

    def known_keys(self, key: Key) -> list[str] | None:
        """Return the keys that are defined for an object, or None if it may have any."""
        schemas = [schema for schema, _ in self.parts(key)]
        if any(schema.get("additionalProperties") or "patternProperties" in schema for schema in schemas):
            return None
        return [name for schema in schemas for name in schema.get("properties", ())] or None

    def description(self, key: Key) -> str:
        """Return what the schema says of a key, or an empty text."""
        for schema, _ in self.parts(key):
            if "description" in schema:
                return str(schema["description"])
        return ""


def _require_known_formats(schema: Any, name: str) -> None:
    """Refuse a format before a page uses its key. One in a schema that this refers to is refused when it is met."""
    if isinstance(schema, dict):
        if "format" in schema:
            require_known_format(schema["format"], name)
        for inner in DRAFT202012.subresources_of(schema):
            _require_known_formats(inner, name)


def schema_for(kind: Kind, settings: Settings, own: SchemaTexts) -> Schema:
    """Return the schema of a kind of page: the site's own if the settings name one, else the built-in one."""
    entities = tuple(settings.entities)
    if kind in settings.schemas:
        return _schema(kind, entities, settings.schemas[kind], own)
    return _schema(kind, entities, None, ())


@lru_cache(maxsize=32)
def _schema(kind: Kind, entities: tuple[str, ...], own_path: str | None, own: SchemaTexts) -> Schema:
    built_in = {name: json.loads(text) for name, text in built_in_schema_texts().items()}
    keys = built_in["element.schema.json"]["properties"][RDF_KEY]["properties"]
    keys["domain"]["enum"] = [*entities, None, "", []]
    keys["range"]["enum"] = [*entities, "Literal", None, "", []]
    documents = {base + name: schema for base in (_BUILT_IN, _OWN) for name, schema in built_in.items()}
    for path, text in own:
        if os.path.dirname(path) == os.path.dirname(own_path or ""):
            documents[_OWN + os.path.basename(path)] = _parse_own_schema(path, text)
    uri = f"{_BUILT_IN}{kind}.schema.json"
    if own_path:
        # Under a name of its own, a site's `element.schema.json` can build on the built-in one of that name.
        name = os.path.basename(own_path)
        uri = f"{_OWN}%20"
        documents[uri] = {key: value for key, value in documents[_OWN + name].items() if key != "$id"}
        if name in built_in:
            documents[_OWN + name] = built_in[name]
    resources = ((name, DRAFT202012.create_resource(schema)) for name, schema in documents.items())
    return Schema(uri, Registry().with_resources(resources).crawl(), relative_path(own_path) if own_path else kind)


def _parse_own_schema(path: str, text: str) -> Any:
    try:
        schema = json.loads(text)
        Draft202012Validator.check_schema(schema)
    except (ValueError, SchemaError) as error:
        reason = f"{error.message} at {error.json_path}" if isinstance(error, SchemaError) else error
        raise UsageError(f"{relative_path(path)} is not a valid JSON Schema: {reason}") from None
    return schema if isinstance(schema, dict) else {"allOf": [schema]}
