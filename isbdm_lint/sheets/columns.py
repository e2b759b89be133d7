"""What a sheet's columns mean, and how a text is kept from being taken for a formula."""

import re
from typing import NamedTuple

from isbdm_lint.reading.sheets import header_parts
from isbdm_lint.site.concept_files import NOTES

TEXTS = (
    "rdfs:label", "skos:prefLabel", "dcterms:title", "skos:definition", "rdfs:comment", "dcterms:description",
    "skos:scopeNote", *(f"skos:{name}" for name in NOTES if name != "notation"),
)  # fmt: skip
"""These have a language."""
REFERENCES = (
    "rdf:type", "rdfs:domain", "rdfs:range", "rdfs:subPropertyOf", "rdfs:subClassOf", "owl:inverseOf",
    "owl:equivalentProperty", "skos:inScheme", "rdfs:isDefinedBy",
)  # fmt: skip
VALUES = (
    "skos:notation",
    "dcterms:status",
    "owl:deprecated",
    "ifla:deprecatedInVersion",
    "ifla:willBeRemovedInVersion",
)
_KNOWN = {name.lower(): name for name in (*TEXTS, *REFERENCES, *VALUES)}
_URI = r"\W*(?:uri|iri|@id)\W*(?:\(.*\))?"
_LOCAL_ID = r"\W*(?:local[\s_-]*|element[\s_-]*)?id\W*(?:\(.*\))?"
# A formula, or what Excel would turn into a number, a date or TRUE.
_NO_TEXT = r"'*(?:[=+@\t\r-]|[0-9][0-9\s.,/:%eE+-]*$|(?i:true|false)$)"


class Column(NamedTuple):
    name: str
    """The property, with its prefix."""
    language: str


class Header(NamedTuple):
    ids: list[int]
    """The columns that name a row's element or concept, the URI first."""
    columns: dict[int, Column]


def header_of(cells: list[str]) -> Header | None:
    """Return what a row says as a row of headers, if it is one."""
    ids = [
        place for form in (_URI, _LOCAL_ID) for place, cell in enumerate(cells) if re.fullmatch(form, cell, re.I | re.S)
    ]
    columns = {}
    for place, (written, language) in enumerate(map(header_parts, cells) if ids else ()):
        if name := _KNOWN.get(re.sub("^dct?:", "dcterms:", written.lower())):
            columns[place] = Column(name, language.lower() if name in TEXTS else "")
    if any(column.name == "skos:definition" for column in columns.values()):
        # Then the comments are the editors' remarks.
        columns = {place: column for place, column in columns.items() if column.name != "rdfs:comment"}
    return Header(ids, columns) if columns else None


def guarded(text: str) -> str:
    return f"'{text}" if re.match(_NO_TEXT, text) else text


def unguarded(cell: str) -> str:
    return cell[1:] if cell.startswith("'") and re.match(_NO_TEXT, cell) else cell
