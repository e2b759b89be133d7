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
from isbdm_lint.rdf import jsonld
from isbdm_lint.rdf.published import NotFetched, Serialization, Triples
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
        subject, predicate, value = map(_term, triple)
        self.found[subject.value].add((predicate.value, value))

    def add_graph(self, graph: Graph) -> None:
        """Graphs are not told apart."""


class _Graph(Graph):
    def bind(self, *args: Any, **kwargs: Any) -> None:
        """Prefixes are for writing, and keeping them takes longer than the parsing."""


def _term(node: Any) -> Term:
    if type(node) is Literal:
        text, datatype = str(node), str(node.datatype or "")
        if datatype == f"{XSD}boolean":
            text = {"1": "true", "0": "false"}.get(text, text)
        return literal(text, node.language or "", datatype)
    return Term("_:blank" if type(node) is BNode else str(node).removeprefix(_BASE))


@contextmanager
def _literals_as_written() -> Iterator[None]:
    """Left to itself, rdflib turns `"yes"^^xsd:boolean` into `false`."""
    before, rdflib.NORMALIZE_LITERALS = rdflib.NORMALIZE_LITERALS, False
    try:
        with warnings.catch_warnings(action="ignore"):
            yield
    finally:
        rdflib.NORMALIZE_LITERALS = before


def parse(text: str, format: Format, name: str = "", contexts: Mapping[str, str] | None = None) -> Serialization:
    """Parse a text. `contexts` maps the URL of a JSON-LD context to a local file."""
    store = _Collector()
    undefined: tuple[str, ...] = ()
    invalid: list[str] = []
    try:
        data = text
        if format == "json-ld":
            data, undefined, invalid = jsonld.localized(text, contexts or {})
        elif format == "xml":
            data = re.sub(r"""\A(<\?xml[^>]*?)\sencoding\s*=\s*["'][^"']*["']""", r"\1", text)
            _refuse_external_entities(data)
        with _literals_as_written():
            _Graph(store, _BASE, bind_namespaces="none").parse(data=data, format=format, publicID=_BASE)
        if format != "json-ld":
            invalid = _invalid_in_xml(data) if format == "xml" else _invalid_in(store.found)
    except NotFetched as refusal:
        return Serialization(format, name, text, problem=refusal.message, help=refusal.help)
    except UsageError:
        raise
    except Exception as error:  # Each of rdflib's parsers has errors of its own, IndexError among them.
        return Serialization(format, name, text, problem=f"does not parse: {_reason(error)}")
    return Serialization(format, name, text, dict(store.found), undefined, invalid_names=tuple(dict.fromkeys(invalid)))


def _invalid_in(triples: Triples) -> list[str]:
    names = {*triples, *(name for pairs in triples.values() for p, o in pairs for name in (p, _iri_in(o)))}
    return sorted(name for name in names if not is_iri(name))


def _iri_in(term: Term) -> str:
    return term.datatype if term.is_literal else term.value


def _invalid_in_xml(text: str) -> list[str]:
    """Look at the attributes themselves, since rdflib trims them."""
    values: list[str] = []
    wanted = [f"{RDF} {name}" for name in ("about", "resource", "datatype")]
    parser = expat.ParserCreate(namespace_separator=" ")
    parser.StartElementHandler = lambda _, given: values.extend(given[name] for name in wanted if name in given)
    parser.Parse(text, True)
    return [value for value in values if not is_iri(value)]


def _reason(error: Exception) -> str:
    reason = tidy(str(error).replace(_BASE, "").partition(" at ^ in")[0])
    return clipped(re.sub(r"^(?:<unknown>|None)?:(\d+):\d+:", r"at line \1:", reason.replace(" of <>", "")), 160)


def _refuse_external_entities(text: str) -> None:
    def refuse(system_id: str | None) -> None:
        if system_id:
            message = f"uses the external XML entity {clipped(system_id)}, which is never fetched"
            raise NotFetched(message, "Write its content into the file itself.")

    if "<!DOCTYPE" in text:
        parser = expat.ParserCreate()
        parser.StartDoctypeDeclHandler = lambda name, system_id, *_: refuse(system_id)
        parser.EntityDeclHandler = lambda name, is_parameter, value, base, system_id, *_: refuse(system_id)
        parser.Parse(text, True)
