"""What a spreadsheet holds that no front matter has. That is no fault, but it is not compared, and so is named."""

from collections.abc import Iterator

from isbdm_lint.rdf.passed_over import passed_over
from isbdm_lint.reading.sheets import column_name
from isbdm_lint.sheets.names import ResourceNames
from isbdm_lint.sheets.rows import match_rows
from isbdm_lint.sheets.tables import SheetTable, Workbook
from isbdm_lint.site.model import Site
from isbdm_lint.text import quoted


def sheet_notices(site: Site, book: Workbook) -> Iterator[str]:
    """Name the columns, rows and worksheets that are passed over."""
    shown = site.files.shown(book.name)
    columns = dict(column for table in book.tables for column in _other_columns(table))
    yield from passed_over(site, f"{shown}: no front matter matches these columns", columns, most=40)
    names = ResourceNames(site)
    matches = [match for table in book.tables for match in match_rows(table, names)]
    rows = {match.id: quoted(match.id) for match in matches if match.outcome == "passed over"}
    yield from passed_over(site, f"{shown}: these rows are no elements or concepts of the site", rows)
    titles = {}
    for sheet in book.other_worksheets:
        if not sheet.head_without_ids():
            titles[sheet.title] = f"{quoted(sheet.title)} (hidden)" if sheet.is_hidden else quoted(sheet.title)
    yield from passed_over(site, f"{shown}: these worksheets have no headers", titles)


def _other_columns(table: SheetTable) -> Iterator[tuple[str, str]]:
    """Yield each column that is passed over: its header or else its letter, and how a notice shows it."""
    header = table.header
    for place, text in enumerate(table.head.cells):
        if place in header.columns or place in header.ids or place in header.misspelt:
            continue
        if text:
            yield text, quoted(text)
        elif any(row.cell(place) for row in table.rows if row.number > table.head.number):
            yield column_name(place), f"{column_name(place)} (no header)"
