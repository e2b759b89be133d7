"""JSON-LD made safe for rdflib, which would fetch a remote context and drop undefined keys in silence."""

import json
from collections.abc import Iterator, Mapping
from typing import Any

from isbdm_lint.errors import UsageError
from isbdm_lint.files.disk import read_own
from isbdm_lint.files.source import relative_path
from isbdm_lint.rdf.published import NotFetchedError
from isbdm_lint.rdf.terms import is_iri
from isbdm_lint.text import clipped


def self_contained(text: str, contexts: Mapping[str, str]) -> tuple[str, list[str], list[str]]:
    """Return the document with every context written in, the keys that none defines, and the invalid names."""
    document = _inlined(json.loads(text), contexts, ())
    if not isinstance(document, dict | list):
        raise ValueError("it is not a JSON object")
    undefined = list(_undefined_keys(document, {}))
    invalid = list(_invalid_names(document, {}))
    return json.dumps(document), undefined, invalid


def _inlined(value: Any, contexts: Mapping[str, str], open_urls: tuple[str, ...]) -> Any:
    """Return a copy with each context in place of its URL. `open_urls` are those that are being read already."""
    if isinstance(value, list):
        return [_inlined(item, contexts, open_urls) for item in value]
    if not isinstance(value, dict):
        return value
    result: dict[str, Any] = {}
    for imported in _contexts(value.get("@import", []), contexts, open_urls):
        result |= imported or {}
    for key, item in value.items():
        if key == "@context":
            result[key] = _contexts(item, contexts, open_urls)
        elif key != "@import":
            result[key] = _inlined(item, contexts, open_urls)
    return result


def _contexts(value: Any, contexts: Mapping[str, str], open_urls: tuple[str, ...]) -> list[Any]:
    """Return the value of an `@context` as a flat list, with each URL read from its local file."""
    if isinstance(value, list):
        return [context for item in value for context in _contexts(item, contexts, open_urls)]
    if not isinstance(value, str):
        return [_inlined(value, contexts, open_urls)]
    if value in open_urls:
        raise ValueError(f"the context {value} includes itself")
    if value not in contexts:
        url = clipped(value)
        help = f'Save a copy, and name it in isbdm-lint.toml under [json-ld-contexts]: "{url}" = "context.jsonld".'
        raise NotFetchedError(f"uses the remote @context {url}, which is never fetched", help)
    try:
        document = json.loads(read_own(contexts[value]))
    except ValueError as error:
        raise UsageError(f"{relative_path(contexts[value])} is not valid JSON: {error}") from None
    context = document.get("@context", document) if isinstance(document, dict) else document
    return _contexts(context, contexts, (*open_urls, value))


def _undefined_keys(value: Any, terms: dict[str, Any]) -> Iterator[str]:
    """Yield the keys that a processor drops, since no context defines them."""
    if isinstance(value, list):
        for item in value:
            yield from _undefined_keys(item, terms)
    elif isinstance(value, dict):
        terms = _with_context(terms, value)
        for key, item in value.items():
            term = terms.get(key)
            if not (term or key.startswith("@") or ":" in key or terms.get("@vocab")):
                yield key
            elif isinstance(term, dict) and term.get("@container") not in (None, "@set", "@list"):
                continue  # Its keys are languages or indexes.
            elif key not in ("@context", "@value"):
                inner_terms = _with_context(terms, term) if isinstance(term, dict) else terms
                yield from _undefined_keys(item, inner_terms)


def _invalid_names(value: Any, terms: dict[str, Any], is_name: bool = False) -> Iterator[str]:
    """Yield what stands in the place of an IRI or a language tag, and has a character that neither may have."""
    if isinstance(value, str):
        if is_name and not is_iri(value) and value not in terms:
            yield value
    elif isinstance(value, list):
        for item in value:
            yield from _invalid_names(item, terms, is_name)
    elif isinstance(value, dict):
        terms = _with_context(terms, value)
        for key, item in value.items():
            term = terms.get(key, key)
            term = term if isinstance(term, dict) else {"@id": term}
            if ":" in key or terms.get("@vocab"):
                yield from _invalid_names(key, terms, is_name=True)
            if key == "@context":
                targets = [target for context in item if context for target in context.values()]
                yield from _invalid_names(targets, {}, is_name=True)
            elif term.get("@container") == "@language" and isinstance(item, dict):
                yield from _invalid_names(list(item), {}, is_name=True)
            elif term.get("@id") != "@value" and term.get("@type") != "@json":
                holds_names = _takes_names(term) or (is_name and key in ("@list", "@set"))
                yield from _invalid_names(item, _with_context(terms, term), is_name=holds_names)


def _takes_names(term: dict[str, Any]) -> bool:
    """Whether a key's definition makes its values IRIs or language tags."""
    return term.get("@id") in ("@id", "@type", "@language") or term.get("@type") in ("@id", "@vocab")


def _with_context(terms: dict[str, Any], holder: dict[str, Any]) -> dict[str, Any]:
    """Return the terms that are defined inside an object. A context of `null` forgets those before it."""
    for context in holder.get("@context", ()):
        terms = terms | context if isinstance(context, dict) else {}
    return terms
