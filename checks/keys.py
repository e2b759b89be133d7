"""Front matter against the JSON Schema of its kind of page."""

import json
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

from isbdm_lint.finding import Finding
from isbdm_lint.nearest import did_you_mean, misspelt_key
from isbdm_lint.reading.page import Key, dotted
from isbdm_lint.rules.registry import FrontMatter, front_matter_rule
from isbdm_lint.site.model import Site
from isbdm_lint.site.pages import Page
from isbdm_lint.text import clipped, listed

if TYPE_CHECKING:
    from jsonschema import ValidationError

_TYPES = {"string": "a text", "number": "a number", "integer": "a whole number", "boolean": "true or false",
          "array": "a list", "object": "a group of keys"}  # fmt: skip


@front_matter_rule("error")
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

    schema, head = schema_for(matter.kind, matter.settings, matter.schemas), matter.head
    found: dict[Key, Finding] = {}
    for error in schema.errors(head.data):
        key: Key = tuple(error.absolute_path)
        if error.validator == "required":
            for name in (name for name in error.schema["required"] if name not in error.instance):  # type: ignore[index,operator]
                missing = (*key, name)
                message = f"`{dotted(missing)}` is missing, and this {matter.kind} needs it"
                help = f"Add it. {schema.description(missing)}".strip()
                if slip := misspelt_key(name, error.instance):
                    help = f"Rename `{slip}` to `{name}`."
                found[missing] = Finding(head.key_span(*key), message, help, dotted(missing, False))
        elif key not in found:
            message, hint = _explain(error)
            help = f"{hint} {schema.description(key)}".strip() or "Correct the value."
            found[key] = Finding(
                head.span(*key), f"`{dotted(key) or 'Front matter'}` {message}", help, dotted(key, False)
            )
    yield from found.values()


def _explain(error: "ValidationError") -> tuple[str, str]:
    """Return the end of a sentence about the key, and a hint."""
    value, rule = error.instance, error.validator_value
    schema: Any = error.schema
    if value == [] and (None in schema.get("enum", ()) or "null" in schema.get("type", ())):
        return "is `[]`, which the page would take for a value", "Delete the brackets."
    if value is None or value in ([], {}) or (isinstance(value, str) and not value.strip()):
        return "is empty", "Give it a value."
    shown = _TYPES["array" if isinstance(value, list) else "object"] if isinstance(value, list | dict) else ""
    shown = shown or clipped(json.dumps(value, ensure_ascii=False), 80)
    if error.validator == "enum" and isinstance(rule, list):
        choices = list(
            dict.fromkeys(c if isinstance(c, str) else json.dumps(c) for c in rule if c not in (None, "", []))
        )
        hint = "Write it without quotes." if value in choices else did_you_mean(str(value), choices)
        return f"is {shown}, but must be {listed(choices, 'or', 20)}", hint
    if error.validator == "type" or (error.validator in ("maxLength", "maxItems") and rule == 0):
        types = schema.get("type", [])
        names = [types] if isinstance(types, str) else types
        # A type that is allowed only for an empty value is no answer.
        only_empty = {"string": "maxLength", "array": "maxItems"}
        wanted = [_TYPES[name] for name in names if name in _TYPES and schema.get(only_empty.get(name)) != 0]
        hint = "If it is meant as a text, put it in quotes." if "a text" in wanted[:1] else ""
        if wanted == ["a list"] and isinstance(value, str):
            hint = "Put it on a line of its own, after a hyphen."
        return f"is {shown}, but must be {listed(wanted, 'or') or 'empty'}", hint
    if error.validator == "format":
        return f"is {shown}, but must have the format `{rule}`", ""
    if error.validator == "pattern":
        return f"cannot be {shown}", "" if "description" in schema else f"It must match {rule}."
    return f"is not valid: {clipped(error.message)}", ""


def _is_read_by_the_page(site: Site, page: Page, finding: Finding) -> bool:
    return finding.subject in page.body.front_matter_keys


@front_matter_rule("warning", unless=_is_read_by_the_page)
def unknown_key(matter: FrontMatter) -> Iterator[Finding]:
    """A key of the front matter that nothing reads.

    Docusaurus passes over keys that it does not know, so a misspelt one is lost without a word. A key
    that the page itself reads as `frontMatter.key` is fine. List a site's further keys under
    `extra-keys` in `isbdm-lint.toml`.

    Wrong:

        stitle: Related places

    Right:

        title: Related places
    """
    from isbdm_lint.rules.validation import schema_for

    schema = schema_for(matter.kind, matter.settings, matter.schemas)
    pending: list[tuple[Key, Any]] = [((), matter.head.data)]
    while pending:
        key, value = pending.pop()
        if isinstance(value, list):
            pending += (((*key, index), item) for index, item in enumerate(value))
        elif isinstance(value, dict) and (known := schema.known_keys(key)):
            for name, item in value.items():
                inner = (*key, name)
                if name in known:
                    pending.append((inner, item))
                elif dotted(inner, False) not in matter.settings.extra_keys:
                    if key == () and name in (schema.known_keys(("RDF",)) or ()):
                        help = "Indent it under `RDF`."
                    elif key and name in (schema.known_keys(()) or ()):
                        help = "Write it at the margin, without indentation."
                    else:
                        help = (
                            did_you_mean(name, known) or "Delete it, or list it under `extra-keys` in isbdm-lint.toml."
                        )
                    message = f"Nothing reads the key `{clipped(dotted(inner))}`"
                    former = ("RDF",) if matter.kind == "vocabulary" and inner[0] == "RDF" else ()
                    yield Finding(
                        matter.head.key_span(*inner), message, help, dotted(inner, False), former_subjects=former
                    )
