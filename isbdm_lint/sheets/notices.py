"""What a spreadsheet holds that no front matter has. That is no fault, but it is not compared, and so is named."""

from collections.abc import Iterator

from isbdm_lint.reading.sheets import column_name
from isbdm_lint.sheets.names import ResourceNames
from isbdm_lint.sheets.rows import match_rows
from isbdm_lint.sheets.tables import SheetTable, Workbook
from isbdm_lint.site.model import Site
from isbdm_lint.text import listed, quoted


def sheet_notices(site: Site, book: Workbook) -> Iterator[str]:
    """Name the columns, rows and worksheets that are passed over."""
    shown = site.files.shown(book.name)
    columns = dict.fromkeys(name for table in book.tables for name in _other_columns(table))
    if columns:
        yield f"{shown}: no front matter matches these columns, so they are not compared: {listed(columns, most=40)}"
    names = ResourceNames(site)
    matches = [match for table in book.tables for match in match_rows(table, names)]
    rows = dict.fromkeys(quoted(match.id) for match in matches if match.outcome == "passed over")
    if rows:
        yield f"{shown}: these rows are no elements or concepts of the site, so they are not compared: {listed(rows)}"
    titles = [quoted(worksheet.title) for worksheet in book.other_worksheets if not worksheet.head_without_ids()]
    if titles:
        yield f"{shown}: these worksheets have no headers, so they are not compared: {listed(titles)}"


def _other_columns(table: SheetTable) -> Iterator[str]:
    header = table.header
    for place, text in enumerate(table.head.cells):
        if place in header.columns or place in header.ids or place in header.misspelt:
            continue
        if text:
            yield quoted(text)
        elif any(row.cell(place) for row in table.rows if row.number > table.head.number):
            yield f"{column_name(place)} (no header)"
