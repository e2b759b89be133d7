"""One row against the front matter, cell by cell. Only the columns that the sheet has are compared."""

import re
from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from isbdm_lint.rdf.graph import Resource
from isbdm_lint.rdf.meaning import DEFAULT_STATUS, prefixes_for
from isbdm_lint.rdf.terms import RDFS, Noun, Statement
from isbdm_lint.reading.page import Key
from isbdm_lint.reading.sheets import SheetRow
from isbdm_lint.sheets.columns import DEFINITIONS, LABELS, REFERENCES, TEXTS, Column
from isbdm_lint.sheets.guarding import is_error_value, unguarded
from isbdm_lint.sheets.names import ResourceNames, local_part, prefix_of
from isbdm_lint.sheets.rows import RowMatch, registry_status
from isbdm_lint.sheets.tables import SheetTable
from isbdm_lint.site.pages import Page
from isbdm_lint.text import comparable

_LABEL_OF = {"element": "rdfs:label", "concept": "skos:prefLabel", "vocabulary": "dcterms:title"}
_DEFINITION_OF = {"element": "rdfs:comment", "concept": "skos:definition", "vocabulary": "dcterms:description"}
_REGISTRY_STATUSES = {"1001": "Published", "1008": "Deprecated"}
_FLAGS = dict.fromkeys(("true", "yes", "y", "1"), "true") | dict.fromkeys(("false", "no", "n", "0"), "")


class SheetCell(NamedTuple):
    table: SheetTable
    row: SheetRow
    column: int

    @property
    def text(self) -> str:
        return self.row.cell(self.column)

    @property
    def header(self) -> str:
        return self.table.head.cell(self.column)


class CellDifference(NamedTuple):
    """A property, in one language, for which a sheet and a page have other values."""

    resource: Resource
    column: Column
    """The property as the graph names it, whichever of its synonyms the header has."""
    cell: SheetCell
    """The first that differs."""
    in_sheet: list[str]
    in_page: list[str]
    page: Page
    """The original, or the translation that has the value."""
    key: Key


def cell_differences(matches: list[RowMatch], names: ResourceNames) -> list[CellDifference]:
    """Compare each row that describes a resource with it, together with any rows that continue that one."""
    rows = defaultdict(list)
    for match in matches:
        if match.outcome in ("described", "continued"):
            rows[match.table, match.resources[0].uri].append(match.row)
    prefixes = {prefix_of(match.id) for match in matches if match.outcome not in ("foreign", "passed over")}
    comparisons = {table: _CellComparison(table, names, prefixes) for table in {match.table for match in matches}}
    differences: list[CellDifference] = []
    for (table, uri), own_rows in rows.items():
        differences += comparisons[table].differences(names.resources[uri], own_rows)
    return differences


class _CellComparison:
    """Compares the rows of one table. `prefixes` are those that stand for the site in the table's own ids."""

    def __init__(self, table: SheetTable, names: ResourceNames, prefixes: set[str]) -> None:
        self._table = table
        self._names = names
        self._prefixes = prefixes
        self._namespaces = prefixes_for(names.site.settings.namespaces)

    def differences(self, resource: Resource, rows: list[SheetRow]) -> Iterator[CellDifference]:
        """Compare a resource with its row, or with the rows that share its id in a merged cell."""
        for column, places in self._places_by_property(resource.noun).items():
            cells = [SheetCell(self._table, row, place) for row in rows for place in places]
            if difference := self._difference(resource, column, cells):
                yield difference

    def _places_by_property(self, noun: Noun) -> dict[Column, list[int]]:
        """Group the table's columns by the property and the language under which the graph has their values."""
        places = defaultdict(list)
        for place, column in self._table.header.columns.items():
            name = column.name
            if name in LABELS:
                name = _LABEL_OF[noun]
            elif name in DEFINITIONS:
                name = _DEFINITION_OF[noun]
            language = column.language
            if name in TEXTS and not language:
                language = self._names.site.default_locale.lower()
            places[Column(name, language)].append(place)
        return places

    def _difference(self, resource: Resource, column: Column, cells: list[SheetCell]) -> CellDifference | None:
        """Return how a column's cells differ from what the page says, or None if they agree."""
        ours = self._page_values(resource, column)
        theirs: dict[str, SheetCell] = {}
        for cell in cells:
            for value in self._cell_values(cell, column.name, ours):
                theirs.setdefault(value, cell)
        if _agree(resource, column.name, ours, set(theirs)):
            return None
        differing = [cell for value, cell in theirs.items() if value not in ours]
        errors = [cell for cell in differing if is_error_value(cell.text)]
        lacking = [statement for value, statement in ours.items() if value not in theirs]
        statements = lacking or list(ours.values())
        return CellDifference(
            resource,
            column,
            cell=(errors or differing or cells)[0],
            in_sheet=list(theirs),
            in_page=list(ours),
            page=resource.page_of(statements[0]) if statements else resource.page,
            key=statements[0].key if statements else _key_for(resource, column.name),
        )

    def _page_values(self, resource: Resource, column: Column) -> dict[str, Statement]:
        """Return what the front matter has for a column, in the form in which cells are compared with it."""
        prefix, _, name = column.name.partition(":")
        values = {}
        for statement in resource.description.statements_of(self._namespaces[prefix] + name):
            term = statement.object
            if term.language == column.language:
                value = comparable(term.value) if term.is_literal else self._names.published(term.value)
                values[value] = statement
        return values

    def _cell_values(self, cell: SheetCell, name: str, ours: dict[str, Statement]) -> list[str]:
        """Return the values that a cell gives the property `name`. `ours` are those of the front matter."""
        written = unguarded(cell.text)
        if name in REFERENCES:
            return self._references(written, "vocabulary" if name == "skos:inScheme" else "element", ours)
        text = comparable(written)
        if name == "owl:deprecated":
            values = [_FLAGS.get(text.lower(), text)]
        elif name == "dcterms:status" and (number := registry_status(text)):
            values = [_REGISTRY_STATUSES.get(number, text)]
        elif self._table.header.columns[cell.column].is_list and text not in ours:
            values = _split_list(text, ours)
        else:
            values = [text]
        return [value for value in values if value]

    def _references(self, text: str, noun: Noun, ours: dict[str, Statement]) -> list[str]:
        """Return the URIs that a cell names."""
        whole = self._names.referent(text, noun, self._prefixes)
        if whole in ours or whole in self._names.resources:  # A URI or a number may hold a separator.
            return [whole]
        parts = [part.strip() for part in re.split(r"[;,|\n]", text)]
        uris = [self._names.referent(part, noun, self._prefixes) for part in parts if part]
        return [self._foreign_uri(uri, ours) or uri for uri in uris]

    def _foreign_uri(self, name: str, ours: dict[str, Statement]) -> str | None:
        """Return the page's URI that a name with another vocabulary's prefix stands for, if there is one.

        A sheet declares no prefixes. One of another vocabulary agrees with any foreign URI that ends the same.
        """
        if prefix_of(name) and name not in ours:
            for uri in ours:
                if uri not in self._names.resources and local_part(uri) == local_part(name):
                    return uri
        return None


def _split_list(text: str, ours: dict[str, Statement]) -> list[str]:
    """Split a cell at its semicolons, but for those inside a value that the page has."""
    whole = [re.escape(value) for value in sorted(ours, key=len, reverse=True)]
    item = "|".join([*whole, "[^;]*"])
    return [value.strip() for value in re.findall(rf"\s*({item})\s*(?:;|$)", text)]


def _agree(resource: Resource, name: str, ours: dict[str, Statement], theirs: set[str]) -> bool:
    """Whether the page's values (`ours`) and the sheet's (`theirs`) say the same for the property `name`."""
    if name == "rdf:type":
        # One type is enough, since each implies or refines the other.
        return bool(theirs) and theirs <= ours.keys()
    if name == "rdfs:range":
        return ours.keys() - {f"{RDFS}Literal"} == theirs - {f"{RDFS}Literal"}
    if name == "dcterms:status" and theirs == {_status_in_registry(resource)}:
        return True
    if name in ("dcterms:status", "rdfs:isDefinedBy") and not theirs:
        is_written = any(resource.page.head.get(*statement.key) for statement in ours.values())
        return not is_written
    return theirs == ours.keys()


def _status_in_registry(resource: Resource) -> str:
    """Return the status that a registry would give a resource. There, a deprecation is a status too."""
    if resource.noun != "element":
        return DEFAULT_STATUS
    element = resource.page.element
    return "Deprecated" if element.is_deprecated else element.status.text or DEFAULT_STATUS


def _key_for(resource: Resource, name: str) -> Key:
    """Return where the front matter would have a property for which it has no value."""
    own_name = name.partition(":")[2]
    if resource.noun != "element":
        return (*resource.description.key, own_name)
    element = resource.page.element
    if name == "rdfs:comment":
        return element.definition.key
    if name in ("rdfs:subPropertyOf", "rdfs:subClassOf"):
        return element.super_types.key
    return element.rdf.inner(own_name).key
