"""Front matter against its kind's JSON Schema."""

from collections.abc import Callable, Iterator
from functools import cache, lru_cache
from typing import TYPE_CHECKING, Any

from isbdm_lint.reading.page import Key, Kind
from isbdm_lint.rules.built_in_schemas import BuiltInResolver, built_in_schemas, is_valid
from isbdm_lint.settings.model import Settings
from isbdm_lint.settings.schema_files import SchemaTexts

if TYPE_CHECKING:
    from jsonschema import ValidationError

    from isbdm_lint.rules.library_validation import LibraryResolver, LibraryValidator

_BRANCHES = ("allOf", "anyOf", "oneOf", "then", "else")

_Part = tuple[dict[str, Any], "BuiltInResolver | LibraryResolver"]
"""A schema, and the resolver for its references."""


class Schema:
    """A JSON Schema for front matter, which can be asked about each key."""

    def __init__(self, root: _Part, errors: Callable[[dict[str, Any]], "list[ValidationError]"]) -> None:
        self.errors = errors
        """Returns what is wrong with a page's front matter."""
        self._parts: dict[Key, list[_Part]] = {(): list(_expanded(*root, seen=set()))}

    def parts(self, key: Key) -> list[_Part]:
        """Return every schema that may apply to the value at a key."""
        key = tuple(0 if isinstance(step, int) else step for step in key)
        if key not in self._parts:
            parts: list[_Part] = []
            for schema, resolver in self.parts(key[:-1]):
                inner = schema.get("items") if key[-1] == 0 else schema.get("properties", {}).get(key[-1])
                parts += _expanded(inner, resolver, seen=set())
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


def _expanded(schema: Any, resolver: "BuiltInResolver | LibraryResolver", seen: set[int]) -> Iterator[_Part]:
    """Yield a schema, and all that it brings in by `$ref` or in a branch."""
    if not isinstance(schema, dict) or id(schema) in seen:
        return
    seen.add(id(schema))
    yield schema, resolver
    if "$ref" in schema:
        target, its_resolver = resolver.lookup(schema["$ref"])
        yield from _expanded(target, its_resolver, seen)
    for keyword in _BRANCHES:
        branch = schema.get(keyword)
        parts = branch if isinstance(branch, list) else [branch]
        for part in parts:
            yield from _expanded(part, resolver, seen)


def schema_for(kind: Kind, settings: Settings, own: SchemaTexts) -> Schema:
    """Return the schema of a kind of page: the site's own if the settings name one, else the built-in one."""
    entities = tuple(settings.entities)
    if kind in settings.schemas:
        return _own_schema(settings.schemas[kind], own, entities)
    return _built_in_schema(f"{kind}.schema.json", entities)


@lru_cache(maxsize=32)
def _own_schema(path: str, own: SchemaTexts, entities: tuple[str, ...]) -> Schema:
    from isbdm_lint.rules.library_validation import validator_of_own

    validator = validator_of_own(path, own, built_in_schemas(entities))
    return Schema((validator.schema, validator.resolver), validator.errors)


@lru_cache(maxsize=32)
def _built_in_schema(name: str, entities: tuple[str, ...]) -> Schema:
    schemas = built_in_schemas(entities)
    resolver = BuiltInResolver(schemas, name)

    @cache
    def validator() -> "LibraryValidator":
        from isbdm_lint.rules.library_validation import validator_of_built_in

        return validator_of_built_in(name, schemas)

    def errors(data: dict[str, Any]) -> "list[ValidationError]":
        return [] if is_valid(data, schemas[name], resolver) else validator().errors(data)

    return Schema((schemas[name], resolver), errors)
