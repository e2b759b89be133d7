"""Front matter against the JSON Schema of its kind of page."""

import json
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any, NamedTuple

from msgspec.structs import replace

from isbdm_lint.edits.escaping import unsafe_rewrite, yaml_scalar
from isbdm_lint.edits.yaml_edits import make_list_of_one, move_key, rename_key, set_key
from isbdm_lint.finding import Edit, Finding, Fix, as_choices, unsafe_fix
from isbdm_lint.nearest import closest_word, is_slip, misspelt_key
from isbdm_lint.reading.page import Key, dotted
from isbdm_lint.reading.records import RDF_KEY, Field
from isbdm_lint.rules.registry import FrontMatter, front_matter_rule
from isbdm_lint.site.model import Site
from isbdm_lint.site.pages import Page
from isbdm_lint.text import clipped, folded, listed

if TYPE_CHECKING:
    from jsonschema import ValidationError

    from isbdm_lint.rules.validation import Schema

_TYPES = {
    "string": "a text",
    "number": "a number",
    "integer": "a whole number",
    "boolean": "true or false",
    "array": "a list",
    "object": "a group of keys",
}
_LIMIT_OF_TYPE = {"string": "maxLength", "array": "maxItems"}


class _Breach(NamedTuple):
    """What is wrong with a value, and what to do about it."""

    complaint: str
    """The end of a sentence that begins with the key."""
    hint: str = ""
    fix: Fix | None = None
    guess: Fix | None = None


@front_matter_rule("error", "unsafe")
def front_matter_schema(matter: FrontMatter) -> Iterator[Finding]:
    """Front matter that breaks the JSON Schema of its kind of page.

    The site makes its tables and its RDF from these keys, and a missing or misspelt value goes there
    unnoticed. The files in `schemas/` describe every key.

    Wrong:

        RDF:
          domain: manifestation

    Right:

        RDF:
          domain: Manifestation
    """
    from isbdm_lint.rules.validation import schema_for

    schema = schema_for(matter.kind, matter.settings, matter.schemas)
    found: dict[Key, Finding] = {}
    for error in schema.errors(matter.head.data):
        field = Field(matter.head, tuple(error.absolute_path))
        if error.validator == "required":
            required: Any = error.validator_value
            for missing in map(field.inner, required):
                if not missing.is_written:
                    found[missing.key] = _missing_key_finding(matter, schema, field, missing)
        elif field.key not in found:
            breach = _describe_schema_error(error, field, matter.text)
            found[field.key] = Finding(
                field.span,
                f"`{field.name or 'Front matter'}` {breach.complaint}",
                help=f"{breach.hint} {schema.description(field.key)}".strip() or "Correct the value.",
                subject=dotted(field.key, with_positions=False),
                fix=breach.fix,
                choices=as_choices(breach.guess),
            )
    yield from found.values()


def _missing_key_finding(matter: FrontMatter, schema: "Schema", parent: Field, missing: Field) -> Finding:
    finding = Finding(
        parent.key_span,
        f"`{missing.name}` is missing, and this {matter.kind} needs it",
        help=f"Add it. {schema.description(missing.key)}".strip(),
        subject=dotted(missing.key, with_positions=False),
    )
    slip = misspelt_key(missing.own_name, parent.value)
    if not slip or slip in (schema.known_keys(parent.key) or ()):
        return finding
    fix = _fix_by_renaming_key(schema, parent.inner(slip), missing)
    return replace(finding, help=f"Rename `{slip}` to `{missing.own_name}`.", fix=fix)


def _describe_schema_error(error: "ValidationError", field: Field, source: str) -> _Breach:
    value = error.instance
    schema: Any = error.schema
    if value == [] and (None in schema.get("enum", ()) or "null" in schema.get("type", ())):
        fix = unsafe_fix("Delete the brackets", set_key(field, "", source))
        return _Breach("is `[]`, which the page would take for a value", "Delete the brackets.", fix)
    if value is None or value in ([], {}) or (isinstance(value, str) and not value.strip()):
        return _Breach("is empty", "Give it a value.")
    if error.validator == "enum":
        return _none_of_the_values(field, schema["enum"], source)
    if error.validator == "type" or (error.validator in _LIMIT_OF_TYPE.values() and error.validator_value == 0):
        return _of_another_type(field, schema, source)
    if error.validator == "format":
        return _Breach(f"is {_value_in_words(value)}, but must have the format `{error.validator_value}`")
    if error.validator == "pattern":
        hint = "" if "description" in schema else f"It must match {error.validator_value}."
        return _Breach(f"cannot be {_value_in_words(value)}", hint)
    return _Breach(f"is not valid: {clipped(error.message)}")


def _value_in_words(value: object) -> str:
    if isinstance(value, list):
        return _TYPES["array"]
    if isinstance(value, dict):
        return _TYPES["object"]
    return clipped(json.dumps(value, ensure_ascii=False), 80)


def _none_of_the_values(field: Field, values: list[Any], source: str) -> _Breach:
    """Explain a value that is none of those which its schema lists."""
    values = [value for value in values if value not in (None, "", [])]
    names = list(dict.fromkeys(value if isinstance(value, str) else json.dumps(value) for value in values))
    complaint = f"is {_value_in_words(field.value)}, but must be {listed(names, 'or', 20)}"
    if field.value in names:
        fix = _written_as(field, field.text, "Remove the quotation marks")
        return _Breach(complaint, "Write it without quotes.", fix)
    meant = closest_word(str(field.value), names)
    if not meant:
        return _Breach(complaint)
    title = f"Change `{field.own_name}` to {meant}"
    if not isinstance(field.value, str):
        fix = None
    elif meant in values:
        fix = unsafe_rewrite(title, field.slot, meant, source)
    else:
        fix = _written_as(field, meant, title)
    if _is_same_name(field.text, meant):
        return _Breach(complaint, f"Did you mean `{meant}`?", fix=fix)
    return _Breach(complaint, f"Did you mean `{meant}`?", guess=fix)


def _of_another_type(field: Field, schema: dict[str, Any], source: str) -> _Breach:
    """Explain a value that is of none of the types which its schema allows."""
    types = schema.get("type", [])
    if isinstance(types, str):
        types = [types]
    wanted = []
    for name in types:
        is_only_for_empty = name in _LIMIT_OF_TYPE and schema.get(_LIMIT_OF_TYPE[name]) == 0
        if name in _TYPES and not is_only_for_empty:
            wanted.append(name)
    complaint = (
        f"is {_value_in_words(field.value)}, but must be {listed((_TYPES[name] for name in wanted), 'or') or 'empty'}"
    )
    if wanted == ["array"] and isinstance(field.value, str):
        return _text_for_a_list(complaint, field, schema, source)
    if wanted[:1] == ["string"]:
        return _other_value_for_a_text(complaint, field, source)
    return _Breach(complaint)


def _text_for_a_list(complaint: str, field: Field, schema: dict[str, Any], source: str) -> _Breach:
    hint = "Put it on a line of its own, after a hyphen."
    items = schema.get("items")
    if isinstance(items, dict) and "string" not in items.get("type", "string"):
        return _Breach(complaint, hint)
    fix = unsafe_fix("Make it a list of one", make_list_of_one(field, source))
    if "," in field.text:
        return _Breach(complaint, hint, guess=fix)  # It is more likely several items.
    return _Breach(complaint, hint, fix=fix)


def _other_value_for_a_text(complaint: str, field: Field, source: str) -> _Breach:
    hint = "If it is meant as a text, put it in quotes."
    written = source[field.slot.start : field.slot.end]
    is_block = isinstance(field.value, dict | list) and not written.startswith(("[", "{"))
    if is_block or "\n" in written:
        return _Breach(complaint, hint)
    fix = _written_as(field, yaml_scalar(written, "'"), "Put it in quotes")
    # A number is the same text in quotes. `true` or `[a, b]` may be meant as what it is.
    if type(field.value) in (int, float):
        return _Breach(complaint, hint, fix=fix)
    return _Breach(complaint, hint, guess=fix)


def _written_as(field: Field, yaml: str, title: str) -> Fix | None:
    """Return the fix that replaces a value by a piece of YAML."""
    return None if field.slot.style == "fixed" else unsafe_fix(title, [Edit(*field.slot.span, yaml)])


def _is_same_name(typed: str, meant: str) -> bool:
    """Whether two names differ only by a slip, or in how their words are joined, as `scope_note` and `scopeNote` do."""
    if folded(typed).replace(" ", "") == folded(meant).replace(" ", ""):
        return True
    # One more letter makes another word of a very short one: `uid` is no slip for `id`.
    return len(meant) > 2 and is_slip(typed, meant)


def _is_read_by_the_page(site: Site, page: Page, finding: Finding) -> bool:
    return finding.subject in page.body.front_matter_keys


@front_matter_rule("warning", "unsafe", unless=_is_read_by_the_page)
def unknown_key(matter: FrontMatter) -> Iterator[Finding]:
    """A key of the front matter that nothing reads.

    Docusaurus ignores unknown keys, so a misspelt one is lost. A key that the page reads as `frontMatter.key` is
    fine. List others under `extra-keys` in `isbdm-lint.toml`.

    Wrong:

        stitle: Related places

    Right:

        title: Related places
    """
    from isbdm_lint.rules.validation import schema_for

    schema = schema_for(matter.kind, matter.settings, matter.schemas)
    for field in _unknown_keys(schema, Field(matter.head, ())):
        subject = dotted(field.key, with_positions=False)
        if subject in matter.settings.extra_keys:
            continue
        finding = Finding(
            field.key_span,
            f"Nothing reads the key `{clipped(field.name)}`",
            help="Delete it, or list it under `extra-keys` in isbdm-lint.toml.",
            subject=subject,
        )
        if matter.kind == "vocabulary" and field.key[0] == RDF_KEY:
            finding = replace(finding, former_subjects=(RDF_KEY,))
        yield _with_the_key_meant(finding, schema, field, matter.text)


def _unknown_keys(schema: "Schema", top: Field) -> Iterator[Field]:
    """Yield the keys, at any depth, that a schema does not define."""
    pending = [top]
    while pending:
        field = pending.pop()
        if isinstance(field.value, list):
            pending += field.items()
        elif isinstance(field.value, dict) and (known := schema.known_keys(field.key)):
            for name in field.value:
                if name in known:
                    pending.append(field.inner(name))
                else:
                    yield field.inner(name)


def _with_the_key_meant(finding: Finding, schema: "Schema", field: Field, source: str) -> Finding:
    """Advise on a key that is known at another depth, or that is near to a known one."""
    name = field.own_name
    parent = Field(field.head, field.key[:-1])
    if not parent.key and name in (schema.known_keys((RDF_KEY,)) or ()):
        fix = _fix_by_moving_key(
            schema, field, Field(field.head, (RDF_KEY, name)), source, f"Indent `{name}` under `{RDF_KEY}`"
        )
        return replace(finding, help=f"Indent it under `{RDF_KEY}`.", fix=fix)
    if parent.key and name in (schema.known_keys(()) or ()):
        finding = replace(finding, help="Write it at the margin, without indentation.")
        fix = _fix_by_moving_key(schema, field, Field(field.head, (name,)), source, f"Move `{name}` to the margin")
        # The `description` of one concept is hardly that of the whole page.
        return replace(finding, fix=fix) if parent.key == (RDF_KEY,) else replace(finding, choices=as_choices(fix))
    known = schema.known_keys(parent.key) or []
    same = [other for other in known if _is_same_name(name, other)]
    meant = closest_word(name, same, 0) if same else closest_word(name, known)
    if not meant:
        return finding
    finding = replace(finding, help=f"Did you mean `{meant}`?")
    fix = _fix_by_renaming_key(schema, field, parent.inner(meant))
    return replace(finding, fix=fix) if same == [meant] else replace(finding, choices=as_choices(fix))


def _fix_by_renaming_key(schema: "Schema", field: Field, meant: Field) -> Fix | None:
    if not _would_fit(schema, field, meant):
        return None
    return unsafe_fix(f"Rename `{field.own_name}` to `{meant.own_name}`", rename_key(field, meant.own_name))


def _fix_by_moving_key(schema: "Schema", field: Field, new_place: Field, source: str, title: str) -> Fix | None:
    edits = move_key(field, new_place, source)
    return unsafe_fix(title, edits) if edits and _would_fit(schema, field, new_place) else None


def _would_fit(schema: "Schema", field: Field, new_place: Field) -> bool:
    """Whether a value is one that another key may have. If not, moving it there would turn a warning into an error."""
    import copy

    head = replace(field.head, data=copy.deepcopy(field.head.data))
    head.get(*new_place.key[:-1])[new_place.own_name] = field.value
    depth = len(new_place.key)
    return all(tuple(error.absolute_path)[:depth] != new_place.key for error in schema.errors(head.data))
