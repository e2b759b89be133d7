"""RDF text to triples, through rdflib, with nothing fetched."""

import logging
import re
import warnings
from collections import defaultdict
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any
from xml.parsers import expat

import rdflib
from rdflib import BNode, Graph, Literal
from rdflib.store import Store

from isbdm_lint.errors import UsageError
from isbdm_lint.rdf.jsonld import self_contained
from isbdm_lint.rdf.published import BLANK_NODE, NotFetchedError, Serialization, Triples
from isbdm_lint.rdf.terms import RDF, XSD, Format, Term, is_iri, literal
from isbdm_lint.text import clipped, tidy

# A relative IRI is resolved against this, and then shown as it was written.
_BASE = "https://relative.invalid/"
logging.getLogger("rdflib").setLevel(logging.CRITICAL)


class _Collector(Store):
    """A store that only gathers what a parser adds, from every named graph too."""

    context_aware = graph_aware = True

    def __init__(self) -> None:
        super().__init__()
        self.found: Triples = defaultdict(set)

    def add(self, triple: Any, context: Any, quoted: bool = False) -> None:
        subject, predicate, value = map(_as_term, triple)
        self.found[subject.value].add((predicate.value, value))

    def add_graph(self, graph: Graph) -> None:
        """Do nothing: the triples of all graphs are gathered together."""


class _Graph(Graph):
    def bind(self, *args: Any, **kwargs: Any) -> None:
        """Ignore a prefix. Keeping them would take longer than the parsing."""


def _as_term(node: Any) -> Term:
    """Turn a node of rdflib into a `Term`."""
    if type(node) is Literal:
        text = str(node)
        datatype = str(node.datatype or "")
        if datatype == f"{XSD}boolean":
            text = {"1": "true", "0": "false"}.get(text, text)
        return literal(text, node.language or "", datatype)
    if type(node) is BNode:
        return Term(BLANK_NODE)
    return Term(str(node).removeprefix(_BASE))


@contextmanager
def _literals_as_written() -> Iterator[None]:
    """Keep rdflib from normalising literals, as it would turn `"yes"^^xsd:boolean` into `false`."""
    before = rdflib.NORMALIZE_LITERALS
    rdflib.NORMALIZE_LITERALS = False
    try:
        with warnings.catch_warnings(action="ignore"):
            yield
    finally:
        rdflib.NORMALIZE_LITERALS = before


def parse_rdf(text: str, format: Format, name: str = "", contexts: Mapping[str, str] | None = None) -> Serialization:
    """Parse a text. `contexts` maps the URL of a JSON-LD context to a local file."""
    store = _Collector()
    undefined: list[str] = []
    invalid: list[str] = []
    try:
        data = text
        if format == "json-ld":
            data, undefined, invalid = self_contained(text, contexts or {})
        elif format == "xml":
            data = re.sub(r"""\A(<\?xml[^>]*?)\sencoding\s*=\s*["'][^"']*["']""", r"\1", text)
            _refuse_external_entities(data)
        with _literals_as_written():
            _Graph(store, _BASE, bind_namespaces="none").parse(data=data, format=format, publicID=_BASE)
        if format == "xml":
            invalid = _invalid_in_xml(data)
        elif format != "json-ld":
            invalid = _invalid_in_triples(store.found)
    except NotFetchedError as refusal:
        return Serialization(format, name, text, problem=refusal.message, help=refusal.help)
    except UsageError:
        raise
    except Exception as error:  # Each of rdflib's parsers has errors of its own, IndexError among them.
        return Serialization(format, name, text, problem=f"does not parse: {_reason(error)}")
    return Serialization(
        format,
        name,
        text,
        triples=dict(store.found),
        undefined_keys=tuple(dict.fromkeys(undefined)),
        invalid_names=tuple(dict.fromkeys(invalid)),
    )


def _invalid_in_triples(triples: Triples) -> list[str]:
    """Return the subjects, predicates, objects and datatypes that are no valid IRIs."""
    names = set(triples)
    for pairs in triples.values():
        for predicate, term in pairs:
            names.add(predicate)
            names.add(term.datatype if term.is_literal else term.value)
    return sorted(name for name in names if not is_iri(name))


def _invalid_in_xml(text: str) -> list[str]:
    """Look at the attributes themselves, since rdflib trims them."""
    values: list[str] = []
    wanted = [f"{RDF} {name}" for name in ("about", "resource", "datatype")]
    parser = expat.ParserCreate(namespace_separator=" ")
    parser.StartElementHandler = lambda _, given: values.extend(given[name] for name in wanted if name in given)
    _parse_whole(parser, text)
    return [value for value in values if not is_iri(value)]


def _reason(error: Exception) -> str:
    """Put a parser's error in one short line, without the names that it has for a text in memory."""
    from xml.sax import SAXParseException

    if isinstance(error, SAXParseException):
        reason = f"at line {error.getLineNumber()}: {error.getMessage()}"
    else:
        # rdflib's own errors have their reason only in their text. Any other wording passes through whole.
        without_excerpt = str(error).partition(" at ^ in")[0]
        reason = re.sub(r"^(?:None)?:(\d+):\d+:", r"at line \1:", without_excerpt.replace(_BASE, ""))
    return clipped(tidy(reason).replace(" of <>", ""), 160)


def _refuse_external_entities(text: str) -> None:
    def refuse(system_id: str | None) -> None:
        if system_id:
            message = f"uses the external XML entity {clipped(system_id)}, which is never fetched"
            raise NotFetchedError(message, "Write its content into the file itself.")

    if "<!DOCTYPE" in text:
        parser = expat.ParserCreate()
        parser.StartDoctypeDeclHandler = lambda name, system_id, *_: refuse(system_id)
        parser.EntityDeclHandler = lambda name, is_parameter, value, base, system_id, *_: refuse(system_id)
        _parse_whole(parser, text)


def _parse_whole(parser: expat.XMLParserType, text: str) -> None:
    is_last_piece = True
    parser.Parse(text, is_last_piece)
