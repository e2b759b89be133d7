"""One table of a spreadsheet: what each row describes, and where its cells are."""

import re

from isbdm_lint.finding import Finding, Span
from isbdm_lint.rdf.graph import vocabulary_of
from isbdm_lint.reading.sheets import SheetRow
from isbdm_lint.sheets.columns import unguarded
from isbdm_lint.sheets.names import ResourceNames, prefix_of
from isbdm_lint.sheets.workbooks import SheetTable, Workbook
from isbdm_lint.site.model import Site
from isbdm_lint.text import quoted, tidy


class Sheet:
    def __init__(self, site: Site, names: ResourceNames, book: Workbook, table: SheetTable) -> None:
        self.site, self.names, self.book, self.table = site, names, book, table
        self.prefixes = {prefix_of(self.id_of(row)) for row in table.rows}

    def id_of(self, row: SheetRow) -> str:
        return unguarded(next(filter(None, map(row.cell, self.table.header.ids)), ""))

    def is_heading(self, row: SheetRow) -> bool:
        """Whether a row is a remark or a title between the others."""
        filled = [cell for cell in row.cells if cell]
        return len(filled) == 1 and bool(row.cells[0]) and not re.search(r"[:/#]\S|^\S*[0-9]$", filled[0])

    def subjects(self, row: SheetRow) -> list[str]:
        uris, columns = self.names.subjects(self.id_of(row)), self.table.header.columns
        if len(uris) > 1:
            schemes = [row.cell(place) for place, column in columns.items() if column.name == "skos:inScheme"]
            within = {self.names.object(cell, True, self.prefixes) for cell in schemes if cell}
            labels = {column.name for place, column in columns.items() if row.cell(place)}
            noun = "concept" if "skos:prefLabel" in labels or within else "element"
            likely = [uri for uri in uris if self.names.resources[uri].noun == noun] or uris
            uris = [uri for uri in likely if vocabulary_of(self.site, self.names.resources[uri]) in within] or likely
        return uris

    def name_of(self, row: SheetRow) -> str:
        return f"worksheet {quoted(self.table.title)}, " * bool(self.table.title) + f"row {row.number}"

    def span(self, row: SheetRow, place: int) -> Span:
        """Find a cell in the text by passing those before it. An empty one is shown at the start of its row."""
        start = end = row.start
        for cell in row.cells[: place + 1]:
            piece = tidy(re.split('["\n]', cell)[0])
            found = self.book.text.find(piece, end, end + len(cell) + 200)
            start, end = (found, found + len(piece)) if found >= 0 else (end, end)
        return (start, end) if row.cell(place) else (row.start, row.start)

    def fault(self, row: SheetRow, message: str, help: str, topic: str) -> Finding:
        text, span = f"{self.name_of(row)} {message}", self.span(row, self.table.header.ids[0])
        return Finding(span, text[0].upper() + text[1:], help, f"rdf sheet {topic}", path=self.book.name)
