"""The site's elements and concepts as a CSV file in IFLA's convention."""

import re
from collections import Counter, defaultdict

from isbdm_lint.rdf.graph import Resource, resources_of
from isbdm_lint.rdf.meaning import entity_names, prefixes_for
from isbdm_lint.rdf.terms import prefixed
from isbdm_lint.sheets.columns import PROPERTIES, Column
from isbdm_lint.sheets.guarding import guarded
from isbdm_lint.site.model import Site

_ALWAYS_NUMBERED = ("skos:definition", "skos:scopeNote")
_BYTE_ORDER_MARK = "\ufeff"
"""Without it, Excel reads the file in the system's code page."""


def export_sheet(site: Site) -> str:
    """Write a row for each element, and then for each concept. Each further value of a property has a column."""
    prefixes = prefixes_for(site.settings.namespaces)
    entities = entity_names(site.settings)
    resources = [resource for resource in resources_of(site).values() if resource.noun != "vocabulary"]
    resources.sort(key=lambda resource: (resource.noun != "element", resource.uri))
    rows = {resource.uri: _cells_of(resource, prefixes, entities) for resource in resources}

    widths = Counter([Column("rdfs:label", site.default_locale.lower())])
    for row in rows.values():
        for column, cells in row.items():
            widths[column] = max(widths[column], len(cells))
    columns = sorted(widths, key=lambda column: (PROPERTIES.index(column.name), column.language))

    headers = ["uri"]
    for column in columns:
        headers += _headers(column, widths[column])
    lines = [_line(headers)]
    for uri, row in rows.items():
        cells = [guarded(uri)]
        for column in columns:
            cells += row[column] + [""] * (widths[column] - len(row[column]))
        lines.append(_line(cells))
    return _BYTE_ORDER_MARK + "".join(lines)


def _cells_of(resource: Resource, prefixes: dict[str, str], entities: dict[str, str]) -> dict[Column, list[str]]:
    row = defaultdict(list)
    for statement in resource.description.statements:
        name = prefixed(statement.predicate, prefixes)
        if name == "rdfs:comment":
            name = "skos:definition"
        term = statement.object
        if name == "rdf:type":
            cell = prefixed(term.value, prefixes)
        elif name == "owl:deprecated":
            cell = term.value
        elif term.is_literal:
            cell = guarded(term.value.strip())
        else:
            cell = guarded(entities.get(term.value, term.value))
        row[Column(name, term.language)].append(cell)
    return row


def _headers(column: Column, width: int) -> list[str]:
    """Return the headers of a property that fills `width` columns, numbered where that is needed."""
    header = f"{column.name}@{column.language}" if column.language else column.name
    if width > 1 or column.name in _ALWAYS_NUMBERED:
        return [f"{header}[{position}]" for position in range(width)]
    return [header]


def _line(cells: list[str]) -> str:
    """Join a row's cells. The csv module would quote none for a `;` or a tab, at which LibreOffice splits too."""
    written = []
    for cell in cells:
        if re.search(r'[",;\t\r\n]', cell):
            written.append('"' + cell.replace('"', '""') + '"')
        else:
            written.append(cell)
    return ",".join(written) + "\r\n"
