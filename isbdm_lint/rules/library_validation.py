"""Validation by jsonschema, which knows every keyword and says what is wrong. It is slow to import."""

import json
import os
from typing import Any, NamedTuple

from jsonschema import Draft202012Validator, SchemaError, ValidationError
from referencing import Registry
from referencing.exceptions import Unresolvable
from referencing.jsonschema import DRAFT202012

from isbdm_lint.errors import UsageError
from isbdm_lint.files.source import relative_path
from isbdm_lint.rules.formats import Formats, require_known_format
from isbdm_lint.settings.schema_files import SchemaTexts

_BUILT_IN = "https://isbdm-lint.invalid/built-in/"
_OWN = "https://isbdm-lint.invalid/own/"


class LibraryResolver(NamedTuple):
    """Follows the references in one schema. One that leads nowhere raises UsageError."""

    resolver: Any
    schema_name: str

    def lookup(self, reference: str) -> tuple[Any, "LibraryResolver"]:
        """Return the schema that a `$ref` names, and the resolver for the references in that."""
        try:
            target = self.resolver.lookup(reference)
        except Unresolvable as error:
            raise _unresolvable_ref_error(self.schema_name, error) from None
        return target.contents, LibraryResolver(target.resolver, self.schema_name)


class LibraryValidator:
    def __init__(self, uri: str, documents: dict[str, Any], name: str) -> None:
        """`uri` is that of the schema among the documents, and `name` is what messages call it."""
        resources = ((own_uri, DRAFT202012.create_resource(schema)) for own_uri, schema in documents.items())
        registry: Registry[Any] = Registry().with_resources(resources).crawl()
        self._name = name
        self._validator = Draft202012Validator({"$ref": uri}, registry=registry, format_checker=Formats(name))
        self.schema, self.resolver = LibraryResolver(registry.resolver(), name).lookup(uri)
        _require_known_formats(self.schema, name)

    def errors(self, data: dict[str, Any]) -> list[ValidationError]:
        try:
            return list(self._validator.iter_errors(data))
        except Unresolvable as error:
            raise _unresolvable_ref_error(self._name, error) from None


def validator_of_built_in(name: str, built_in: dict[str, Any]) -> LibraryValidator:
    """Return the validator for one of the built-in schemas, which are given by file name."""
    documents = {_BUILT_IN + own_name: schema for own_name, schema in built_in.items()}
    return LibraryValidator(_BUILT_IN + name, documents, name)


def validator_of_own(path: str, own: SchemaTexts, built_in: dict[str, Any]) -> LibraryValidator:
    """Return the validator for a site's own schema. It may refer to those beside it, and to the built-in ones."""
    documents = {base + name: schema for base in (_BUILT_IN, _OWN) for name, schema in built_in.items()}
    for other_path, text in own:
        if os.path.dirname(other_path) == os.path.dirname(path):
            documents[_OWN + os.path.basename(other_path)] = _parse_own_schema(other_path, text)
    # Under a name of its own, a site's `element.schema.json` can build on the built-in one of that name.
    name = os.path.basename(path)
    uri = f"{_OWN}%20"
    documents[uri] = {key: value for key, value in documents[_OWN + name].items() if key != "$id"}
    if name in built_in:
        documents[_OWN + name] = built_in[name]
    return LibraryValidator(uri, documents, relative_path(path))


def _unresolvable_ref_error(schema_name: str, error: Unresolvable) -> UsageError:
    return UsageError(
        f"{schema_name}: the $ref `{error.ref}` is neither a built-in schema nor a *.schema.json beside "
        "this one, and nothing is fetched"
    )


def _require_known_formats(schema: Any, name: str) -> None:
    """Refuse a format before a page uses its key. One in a schema that this refers to is refused when it is met."""
    if isinstance(schema, dict):
        if "format" in schema:
            require_known_format(schema["format"], name)
        for inner in DRAFT202012.subresources_of(schema):
            _require_known_formats(inner, name)


def _parse_own_schema(path: str, text: str) -> Any:
    try:
        schema = json.loads(text)
        Draft202012Validator.check_schema(schema)
    except (ValueError, SchemaError) as error:
        reason = f"{error.message} at {error.json_path}" if isinstance(error, SchemaError) else error
        raise UsageError(f"{relative_path(path)} is not a valid JSON Schema: {reason}") from None
    return schema if isinstance(schema, dict) else {"allOf": [schema]}
