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

_NOT_IN_IRI = re.compile(r'[\x00-\x20<>"{}|^`\\]')


class Term(Struct, frozen=True, order=True):
    value: str
    is_literal: bool = False
    language: str = ""
    datatype: str = ""

    def __str__(self) -> str:
        if not self.is_literal:
            return short(self.value)
        text = clipped(self.value, 400).replace("\n", "\\n")
        return f'"{text}"' + (f"@{self.language}" if self.language else self.datatype and f"^^{short(self.datatype)}")


class Statement(Struct, frozen=True):
    predicate: str
    object: Term
    key: Key
    """The front matter that means it."""


class Description(Struct, frozen=True):
    """All that the front matter says of one resource."""

    uri: str
    noun: Literal["element", "vocabulary", "concept"]
    statements: tuple[Statement, ...]
    key: Key


def iri(text: str) -> str:
    return _NOT_IN_IRI.sub(lambda match: f"%{ord(match[0]):02X}", text)


def is_iri(text: str) -> bool:
    return not _NOT_IN_IRI.search(text)


def literal(text: str, language: str = "", datatype: str = "") -> Term:
    plain = datatype == f"{XSD}string"
    return Term(composed(text), True, language.lower(), "" if plain else datatype)


def short(uri: str) -> str:
    for prefix, namespace in PREFIXES.items():
        if uri.startswith(namespace):
            return f"{prefix}:{uri.removeprefix(namespace)}"
    return f"<{clipped(uri)}>"
