"""What a sheet's headers mean: in IFLA's convention, `skos:definition@en[0]`, or a registry's, `description[0]_en`."""

import re
from typing import NamedTuple

from isbdm_lint.nearest import closest_word, is_slip
from isbdm_lint.site.concept_files import NOTES
from isbdm_lint.text import comparable

LABELS = ("rdfs:label", "skos:prefLabel", "dcterms:title")
DEFINITIONS = ("skos:definition", "rdfs:comment", "dcterms:description")
TEXTS = (*LABELS, *DEFINITIONS, "skos:scopeNote", *(f"skos:{name}" for name in NOTES if name != "notation"))
"""These have a language."""
REFERENCES = (
    "rdf:type", "rdfs:domain", "rdfs:range", "rdfs:subPropertyOf", "rdfs:subClassOf", "owl:inverseOf",
    "owl:equivalentProperty", "skos:inScheme", "rdfs:isDefinedBy",
)  # fmt: skip
VALUES = (
    "skos:notation", "dcterms:status", "owl:deprecated", "ifla:deprecatedInVersion", "ifla:willBeRemovedInVersion",
)  # fmt: skip
PROPERTIES = (*TEXTS, *REFERENCES, *VALUES)
"""All that a column can be compared with, in the order of the export."""


def _letters(name: str) -> str:
    """Return a name without case, spaces or marks, so that `scopeNote` and `Scope note` are the same."""
    return re.sub(r"[\W_]", "", name.lower())


def _letters_after_prefix(name: str) -> str:
    return _letters(name.rpartition(":")[2])


_PREFIXED = {_letters(name): name for name in PROPERTIES}
_REGISTRY_NAMES = {_letters_after_prefix(name): name for name in PROPERTIES} | {
    "description": "skos:definition",
    "note": "skos:scopeNote",
    "preferredlabel": "skos:prefLabel",
    "alternatelabel": "skos:altLabel",
    "alternativelabel": "skos:altLabel",
    "parentproperty": "rdfs:subPropertyOf",
    "parentclass": "rdfs:subClassOf",
}
"""The headers of the Open Metadata Registry."""
_PLAIN_NAMES = {
    name: _REGISTRY_NAMES[name]
    for name in ("label", "preflabel", "definition", "scopenote", "domain", "range", "subpropertyof", "inverseof")
}
"""Those that mean the same in any sheet. Elsewhere a "Status" or a "Note" is likely to be the editors' own."""

_URI = re.compile(r"\W*(?:uri|iri|@id)\W*(?:\(.*\))?", re.I)
_LOCAL_ID = re.compile(r"\W*(?:local[\s_-]*|element[\s_-]*)?id\W*(?:\(.*\))?", re.I)
_POSITION = re.compile(r"\[\s*(?:\d+|csv)\s*\]", re.I)
_LANGUAGE = re.compile(r"(?:@ ?([a-z]+(?:[-_][a-z0-9]+)*)|_([a-z]{2}(?:[-_][a-z0-9]+)*))$")
_LONGEST_HEADER = 200


class Column(NamedTuple):
    name: str
    """The property, with its prefix."""
    language: str
    """Empty if the header gives none."""
    is_list: bool = False
    """Whether the header has `[csv]`, by which IFLA's tools allow several values in a cell, with `;` between them."""


class Header(NamedTuple):
    """What a row of headers says. Columns are counted from 0."""

    ids: list[int]
    """The columns that name a row's element or concept, the URI first."""
    columns: dict[int, Column]
    """Those that are compared."""
    misspelt: dict[int, str]
    """Those that cannot be compared, though they were meant to be, each with the likeliest property."""


def header_of(cells: list[str]) -> Header | None:
    """Return what a row says as a row of headers, if it is one: it has a column of ids, and one of a property."""
    ids = _id_columns(cells)
    if not ids:
        return None
    is_from_registry = any(map(_is_registry_header, cells))
    columns = _known_columns(cells, is_from_registry)
    present = {column.name for column in columns.values()}
    misspelt = {}
    for place, cell in enumerate(cells):
        if place in columns or place in ids:
            continue
        if meant := _meant_by(cell, present, is_from_registry):
            misspelt[place] = meant
    if "skos:definition" in {*present, *misspelt.values()}:
        # Then the comments are the editors' remarks.
        columns = {place: column for place, column in columns.items() if column.name != "rdfs:comment"}
    return Header(ids, columns, misspelt) if columns or misspelt else None


def lacks_only_ids(cells: list[str]) -> bool:
    """Whether a row names properties as a row of headers does, though none of its cells stands for the ids."""
    columns = _known_columns(cells, is_from_registry=any(map(_is_registry_header, cells)))
    properties = {column.name for column in columns.values()}
    # A worksheet that explains the columns has one property to a row.
    has_mistyped_id = any(_letters(cell) == "url" or is_slip(_letters(cell), "localid") for cell in cells)
    return len(properties) >= (1 if has_mistyped_id else 2)


def _id_columns(cells: list[str]) -> list[int]:
    places = []
    for form in (_URI, _LOCAL_ID):
        for place, cell in enumerate(cells):
            if len(cell) <= _LONGEST_HEADER and form.fullmatch(comparable(cell)):
                places.append(place)
    return places


def _as_written(header: str) -> Column:
    """Take a header apart. Its name comes back in lower case, and need not be a known one."""
    text = comparable(header[:_LONGEST_HEADER]).lower()
    name = _POSITION.sub("", text).strip("* ")
    name = re.sub("^dct?:", "dcterms:", name)
    language = ""
    match = _LANGUAGE.search(name)
    if match and _letters(name) not in _REGISTRY_NAMES:  # `inverse_of` ends in no language.
        language = (match[1] or match[2]).replace("_", "-")
        name = name[: match.start()]
    return Column(name.strip(), language, is_list="[csv]" in text.replace(" ", ""))


def _is_registry_header(header: str) -> bool:
    """Whether a header is one that only the Open Metadata Registry writes: `reg_id`, `*label` or `label_en`."""
    if header.lower() == "reg_id":
        return True
    column = _as_written(header)
    return _letters(column.name) in _REGISTRY_NAMES and (header.startswith("*") or bool(column.language))


def _known_columns(cells: list[str], is_from_registry: bool) -> dict[int, Column]:
    """Return the columns of known properties. A name without a prefix gives way to the same with one."""
    written = [_as_written(cell) for cell in cells]
    with_prefix = {_PREFIXED.get(_letters(column.name)) for column in written}
    bare_names = _REGISTRY_NAMES if is_from_registry else _PLAIN_NAMES
    columns = {}
    for place, column in enumerate(written):
        letters = _letters(column.name)
        if letters in _PREFIXED:
            name = _PREFIXED[letters]
        elif letters in bare_names and bare_names[letters] not in with_prefix:
            name = bare_names[letters]
        else:
            continue
        columns[place] = column._replace(name=name, language=column.language if name in TEXTS else "")
    return columns


def _meant_by(header: str, present: set[str], is_from_registry: bool) -> str | None:
    """Return the property for which an unknown header is a slip. `present` are those that the sheet has besides."""
    name = re.split(r"[@\[(]", _as_written(header).name)[0].strip()
    letters = _letters(name)
    if letters in _PREFIXED:
        # What follows the name cannot be read. Beside a sound column, it is a remark such as "(old)".
        return None if _PREFIXED[letters] in present else _PREFIXED[letters]
    if ":" in name:
        return _meant_by_prefixed(name)
    bare_names = _REGISTRY_NAMES if is_from_registry else _PLAIN_NAMES
    for known, meant in (bare_names | _PREFIXED).items():
        if is_slip(letters, known) and (meant not in present or (is_from_registry and letters != known)):
            return meant
    return None


def _meant_by_prefixed(name: str) -> str | None:
    prefix = name.partition(":")[0].strip()
    letters = _letters_after_prefix(name)
    near = [known for known in PROPERTIES if is_slip(letters, _letters_after_prefix(known))]
    for known in near:
        if is_slip(prefix, known.partition(":")[0]):
            return known
    if _is_undefined_term(prefix, letters):
        return near[0] if near else closest_word(name, PROPERTIES, cutoff=0)
    return None


def _is_undefined_term(prefix: str, letters: str) -> bool:
    """Whether a name has the prefix of one of the W3C's vocabularies, which has no such term."""
    if prefix not in ("rdf", "rdfs", "owl", "skos"):
        return False
    from rdflib import namespace

    terms = dir(getattr(namespace, prefix.upper()))
    return letters not in {_letters(term.partition("#")[2]) for term in terms}
