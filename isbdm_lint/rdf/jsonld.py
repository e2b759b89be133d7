"""JSON-LD made safe for rdflib, which would fetch a remote context and drop undefined keys in silence."""

import json
from collections.abc import Iterator, Mapping
from typing import Any

from isbdm_lint.errors import UsageError
from isbdm_lint.files.disk import read_own
from isbdm_lint.files.source import relative_path
from isbdm_lint.rdf.published import NotFetched
from isbdm_lint.rdf.terms import is_iri
from isbdm_lint.text import clipped


def localized(text: str, contexts: Mapping[str, str]) -> tuple[str, tuple[str, ...], list[str]]:
    """Return the document with every context written in, the keys that none defines, and the invalid names."""
    document = _inlined(json.loads(text), contexts, ())
    if not isinstance(document, dict | list):
        raise ValueError("it is not a JSON object")
    return json.dumps(document), tuple(dict.fromkeys(_undefined(document, {}))), list(_invalid(document, {}))


def _inlined(value: Any, contexts: Mapping[str, str], open_urls: tuple[str, ...]) -> Any:
    if isinstance(value, list):
        return [_inlined(item, contexts, open_urls) for item in value]
    if not isinstance(value, dict):
        return value
    result: dict[str, Any] = {}
    for imported in _contexts(value.get("@import", []), contexts, open_urls):
        result |= imported or {}
    for key, item in value.items():
        if key != "@import":
            result[key] = (_contexts if key == "@context" else _inlined)(item, contexts, open_urls)
    return result


def _contexts(value: Any, contexts: Mapping[str, str], open_urls: tuple[str, ...]) -> list[Any]:
    if isinstance(value, list):
        return [context for item in value for context in _contexts(item, contexts, open_urls)]
    if not isinstance(value, str):
        return [_inlined(value, contexts, open_urls)]
    if value in open_urls:
        raise ValueError(f"the context {value} includes itself")
    if value not in contexts:
        url = clipped(value)
        help = f'Save a copy, and name it in isbdm-lint.toml under [json-ld-contexts]: "{url}" = "context.jsonld".'
        raise NotFetched(f"uses the remote @context {url}, which is never fetched", help)
    try:
        document = json.loads(read_own(contexts[value]))
    except ValueError as error:
        raise UsageError(f"{relative_path(contexts[value])} is not valid JSON: {error}") from None
    context = document.get("@context", document) if isinstance(document, dict) else document
    return _contexts(context, contexts, (*open_urls, value))


def _undefined(value: Any, terms: dict[str, Any]) -> Iterator[str]:
    if isinstance(value, list):
        for item in value:
            yield from _undefined(item, terms)
    elif isinstance(value, dict):
        terms = _extended(terms, value)
        for key, item in value.items():
            term = terms.get(key)
            if not (term or key.startswith("@") or ":" in key or terms.get("@vocab")):
                yield key
            elif isinstance(term, dict) and term.get("@container") not in (None, "@set", "@list"):
                continue  # Its keys are languages or indexes.
            elif key not in ("@context", "@value"):
                yield from _undefined(item, _extended(terms, term) if isinstance(term, dict) else terms)


def _invalid(value: Any, terms: dict[str, Any], is_name: bool = False) -> Iterator[str]:
    """Yield what stands in the place of an IRI or a language tag, and has a character that neither may have."""
    if isinstance(value, str):
        if is_name and not is_iri(value) and value not in terms:
            yield value
    elif isinstance(value, list):
        for item in value:
            yield from _invalid(item, terms, is_name)
    elif isinstance(value, dict):
        terms = _extended(terms, value)
        for key, item in value.items():
            term = terms.get(key, key)
            term = term if isinstance(term, dict) else {"@id": term}
            if ":" in key or terms.get("@vocab"):
                yield from _invalid(key, terms, True)
            if key == "@context":
                targets = [target for context in item if context for target in context.values()]
                yield from _invalid(targets, {}, True)
            elif term.get("@container") == "@language" and isinstance(item, dict):
                yield from _invalid(list(item), {}, True)
            elif term.get("@id") != "@value" and term.get("@type") != "@json":
                names = term.get("@id") in ("@id", "@type", "@language") or term.get("@type") in ("@id", "@vocab")
                yield from _invalid(item, _extended(terms, term), names or (is_name and key in ("@list", "@set")))


def _extended(terms: dict[str, Any], holder: dict[str, Any]) -> dict[str, Any]:
    for context in holder.get("@context", ()):
        terms = terms | context if isinstance(context, dict) else {}
    return terms
