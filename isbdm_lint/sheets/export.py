"""The site's elements and concepts as a CSV file in IFLA's convention."""

import csv
import io
from collections import defaultdict

from isbdm_lint.rdf.graph import resources_of
from isbdm_lint.rdf.meaning import entity_uri
from isbdm_lint.rdf.terms import PREFIXES
from isbdm_lint.sheets.columns import REFERENCES, TEXTS, VALUES, Column, guarded
from isbdm_lint.site.model import Site

_ORDER = (*TEXTS, *REFERENCES, *VALUES)
_ALWAYS_NUMBERED = ("skos:definition", "skos:scopeNote")


def export_sheet(site: Site) -> str:
    namespaces = site.settings.namespaces
    prefixes = {**PREFIXES, "ifla": namespaces.terms}
    entities = {entity_uri(name, namespaces): name for name in (*site.settings.entities, "Literal")}

    def prefixed(uri: str) -> str:
        return next((f"{p}:{uri.removeprefix(start)}" for p, start in prefixes.items() if uri.startswith(start)), uri)

    rows: dict[str, dict[Column, list[str]]] = {}
    widths: dict[Column, int] = {Column("rdfs:label", site.default_locale.lower()): 1}
    resources = sorted(resources_of(site).items(), key=lambda item: (item[1].noun != "element", item[0]))
    for uri, resource in resources:
        description = resource.description
        if description.noun == "vocabulary":
            continue
        row = rows[uri] = defaultdict(list)
        for statement in description.statements:
            name, term = prefixed(statement.predicate), statement.object
            column = Column("skos:definition" if name == "rdfs:comment" else name, term.language)
            value = prefixed(term.value) if name == "rdf:type" else term.value
            row[column].append(value if term.is_literal else entities.get(value, value))
            widths[column] = max(widths.get(column, 0), len(row[column]))
    columns = sorted(widths, key=lambda column: (_ORDER.index(column.name), column.language))
    slots = [(column, index) for column in columns for index in range(widths[column])]

    def header(column: Column, index: int) -> str:
        is_numbered = widths[column] > 1 or column.name in _ALWAYS_NUMBERED
        return column.name + (column.language and f"@{column.language}") + f"[{index}]" * is_numbered

    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(["uri", *(header(*slot) for slot in slots)])
    for uri, values in rows.items():
        cells = ("".join(values[column][index : index + 1]).strip() for column, index in slots)
        pairs = zip(slots, cells, strict=True)
        writer.writerow([guarded(uri), *(c if slot[0].name == "owl:deprecated" else guarded(c) for slot, c in pairs)])
    # Without the mark, Excel reads the file in the system's code page.
    return "\ufeff" + text.getvalue()
