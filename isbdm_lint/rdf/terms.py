"""RDF terms as plain data, so that a run which parses no RDF imports no RDF library."""

import re
from typing import Literal

from msgspec import Struct

from isbdm_lint.reading.page import Key
from isbdm_lint.text import clipped, composed

RDF = "http://www.w3.org/1999/02/22-rdf-syntax-ns#"
RDFS = "http://www.w3.org/2000/01/rdf-schema#"
OWL = "http://www.w3.org/2002/07/owl#"
SKOS = "http://www.w3.org/2004/02/skos/core#"
DCTERMS = "http://purl.org/dc/terms/"
XSD = "http://www.w3.org/2001/XMLSchema#"
PREFIXES = {"rdf": RDF, "rdfs": RDFS, "owl": OWL, "skos": SKOS, "dcterms": DCTERMS}

Format = Literal["json-ld", "turtle", "xml", "nt"]
FORMAT_NAMES: dict[Format, str] = {"json-ld": "JSON-LD", "turtle": "Turtle", "xml": "RDF/XML", "nt": "N-Triples"}
EXPORTS = (*FORMAT_NAMES, "csv")
Noun = Literal["element", "vocabulary", "concept"]

_NOT_IN_IRI = re.compile(r'[\x00-\x20<>"{}|^`\\]')


class Term(Struct, frozen=True, order=True):
    """The object of a triple: a URI, or a literal with its language or datatype."""

    value: str
    is_literal: bool = False
    language: str = ""
    datatype: str = ""

    def __str__(self) -> str:
        if not self.is_literal:
            return shown_uri(self.value)
        text = clipped(self.value, 400).replace("\n", "\\n")
        if self.language:
            return f'"{text}"@{self.language}'
        if self.datatype:
            return f'"{text}"^^{shown_uri(self.datatype)}'
        return f'"{text}"'


class Statement(Struct, frozen=True):
    """A triple without its subject."""

    predicate: str
    object: Term
    key: Key
    """The front matter that means it."""


class Description(Struct, frozen=True):
    """All that the front matter says of one resource."""

    uri: str
    noun: Noun
    statements: tuple[Statement, ...]
    key: Key
    """Where to point for the resource as a whole."""

    def statements_of(self, predicate: str) -> list[Statement]:
        return [statement for statement in self.statements if statement.predicate == predicate]


def iri(text: str) -> str:
    """Percent-encode the characters that an IRI cannot hold."""
    return _NOT_IN_IRI.sub(lambda match: f"%{ord(match[0]):02X}", text)


def is_iri(text: str) -> bool:
    """Whether a text has only characters that an IRI may hold."""
    return not _NOT_IN_IRI.search(text)


def literal(text: str, language: str = "", datatype: str = "") -> Term:
    """Make a literal in the one form that all its equals have."""
    if datatype == f"{XSD}string":
        datatype = ""
    return Term(composed(text), is_literal=True, language=language.lower(), datatype=datatype)


def prefixed(uri: str, prefixes: dict[str, str]) -> str:
    """Write a URI as `rdfs:label` is written. One in none of the namespaces stays whole."""
    for prefix, namespace in prefixes.items():
        if uri.startswith(namespace):
            return f"{prefix}:{uri.removeprefix(namespace)}"
    return uri


def shown_uri(uri: str) -> str:
    """Write a URI for a message: with a well-known prefix, or else in angle brackets."""
    name = prefixed(uri, PREFIXES)
    return f"<{clipped(uri)}>" if name == uri else name


def last_step(uri: str) -> str:
    """Return what follows a URI's last `/` or `#`."""
    return uri.replace("#", "/").rpartition("/")[2]
