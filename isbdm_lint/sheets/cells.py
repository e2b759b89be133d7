"""One row against the front matter, cell by cell. Only the columns that the sheet has are compared."""

import re
from collections import defaultdict
from collections.abc import Iterator

from isbdm_lint.finding import Finding, Related
from isbdm_lint.rdf.terms import PREFIXES, RDFS, Statement
from isbdm_lint.reading.sheets import SheetRow, column_name
from isbdm_lint.sheets.columns import REFERENCES, TEXTS, Column, unguarded
from isbdm_lint.sheets.names import local_part, prefix_of
from isbdm_lint.sheets.rows import Sheet
from isbdm_lint.text import clipped, comparable, listed, quoted

_LABELS = ("rdfs:label", "skos:prefLabel", "dcterms:title")
_DEFINITIONS = ("rdfs:comment", "skos:definition", "dcterms:description")
_MEANT = {
    noun: dict.fromkeys(_LABELS, label) | dict.fromkeys(_DEFINITIONS, definition)
    for noun, label, definition in zip(("element", "concept", "vocabulary"), _LABELS, _DEFINITIONS, strict=True)
}
"""Under which property the graph has a label and a definition, whichever of them a column uses."""
_KEYS = {"rdfs:comment": "definition", "rdfs:subPropertyOf": "elementSuperType", "rdfs:subClassOf": "elementSuperType"}
_FLAGS = dict.fromkeys(("true", "yes", "y", "1"), "true") | dict.fromkeys(("false", "no", "n", "0"), "")
_HELP = "Correct the page or the sheet, whichever is out of date."


def cell_findings(sheet: Sheet, uri: str, row: SheetRow) -> Iterator[Finding]:
    resource = sheet.names.resources[uri]
    page = resource.page
    description = resource.description
    groups: dict[Column, list[int]] = defaultdict(list)
    for place, (name, language) in sheet.table.header.columns.items():
        language = language or (sheet.site.default_locale.lower() if name in TEXTS else "")
        groups[Column(_MEANT[description.noun].get(name, name), language)].append(place)
    for (name, language), places in () if page.fault else groups.items():
        if language not in sheet.names.languages:
            continue
        prefix, _, local = name.partition(":")
        predicate = PREFIXES.get(prefix, sheet.site.settings.namespaces.terms) + local
        meant = [s for s in description.statements if (s.predicate, s.object.language) == (predicate, language)]
        ours = {_meant(sheet, name, statement): statement for statement in meant}
        theirs = {value: place for place in places for value in _values(sheet, name, row.cell(place), ours)}
        is_default = bool(meant) and local in ("status", "isDefinedBy") and not page.head.get(*meant[0].key)
        if _agree(name, set(ours), set(theirs)) or (is_default and not theirs):
            continue
        place = next((place for value, place in theirs.items() if value not in ours), places[0])
        statement = next((s for value, s in ours.items() if value not in theirs), meant[0] if meant else None)
        source = resource.page_of(statement) if statement else page
        above = page.element.rdf.key if description.noun == "element" else description.key
        span = source.head.span(*(statement.key if statement else (*above, _KEYS.get(name, local))))
        shown, own = _contrast(sheet, name, list(theirs), list(ours))
        cell = f"{sheet.name_of(row)}, column {column_name(place)} ({clipped(sheet.table.head.cell(place), 60)})"
        yield Finding(
            span,
            f"In {sheet.book.name.rpartition('/')[2]}, {cell} {f'has {shown}' if shown else 'is empty'}, "
            f"but the page has {own or 'none'}",
            _HELP,
            f"rdf sheet {uri} {name} {language}".strip(),
            related=Related(sheet.book.name, sheet.span(row, place), cell),
            path=source.path,
        )


def _meant(sheet: Sheet, name: str, statement: Statement) -> str:
    value = statement.object.value
    return sheet.names.whole.get(value, value) if name in REFERENCES else comparable(value)


def _values(sheet: Sheet, name: str, cell: str, ours: dict[str, Statement]) -> list[str]:
    cell = unguarded(cell)
    if name not in REFERENCES:
        text = comparable(cell)
        return list(filter(None, [_FLAGS.get(text.lower(), text) if name == "owl:deprecated" else text]))

    def named(text: str) -> str:
        uri = sheet.names.object(text, name == "skos:inScheme", sheet.prefixes)
        # A sheet declares no prefixes. One of another vocabulary agrees with any foreign URI that ends the same.
        foreign = (o for o in ours if o not in sheet.names.resources and local_part(o) == local_part(uri))
        return next(foreign, uri) if prefix_of(uri) and uri not in ours else uri

    whole = sheet.names.object(cell, name == "skos:inScheme", sheet.prefixes)
    if whole in ours or whole in sheet.names.resources:  # A URI or a number may hold a separator.
        return [whole]
    return [named(part.strip()) for part in re.split(r"[;,|\n]", cell) if part.strip()]


def _contrast(sheet: Sheet, name: str, theirs: list[str], ours: list[str]) -> tuple[str, str]:
    if name in REFERENCES:
        return listed(map(sheet.names.shown, theirs)), listed(map(sheet.names.shown, ours))
    # Two long texts are shown from near their first difference.
    a, b = (theirs[0], ours[0]) if len(theirs) == len(ours) == 1 else ("", "")
    same = next((at for at, (x, y) in enumerate(zip(a, b, strict=False)) if x != y), min(len(a), len(b)))
    start = a.rfind(" ", 0, same - 30) + 1 if same > 100 else 0
    shown, own = (listed(quoted("…" * bool(start) + text[start:]) for text in side) for side in (theirs, ours))
    return shown, own


def _agree(name: str, ours: set[str], theirs: set[str]) -> bool:
    if name == "rdfs:range":
        return ours - {f"{RDFS}Literal"} == theirs - {f"{RDFS}Literal"}
    # One type is enough, since each implies or refines the other.
    return bool(theirs) and theirs <= ours if name == "rdf:type" else ours == theirs
