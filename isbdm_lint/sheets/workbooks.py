"""A spreadsheet's file to its tables, however Excel has saved it."""

from collections.abc import Iterable
from itertools import islice
from typing import TYPE_CHECKING

from isbdm_lint.errors import UsageError
from isbdm_lint.files.disk import read_bytes
from isbdm_lint.files.encoding import decode_own
from isbdm_lint.files.source import relative_path
from isbdm_lint.reading.sheets import MalformedRowError, SheetRow, filled_rows
from isbdm_lint.sheets.columns import Header, header_of
from isbdm_lint.sheets.tables import SheetTable, Workbook, Worksheet
from isbdm_lint.text import clipped, tidy

if TYPE_CHECKING:
    from isbdm_lint.sheets.xlsx import Grid

MOST_BYTES = 10 * 1024 * 1024
HEADER_HELP = "One row must have a column `uri` or `local ID`, and headers such as `rdfs:label@en`."
_NO_HEADER = "has no row of headers that names both the ids and a property"
_MOST_ROWS_ABOVE_HEADERS = 2000
_ZIP_SIGNATURE = b"PK\3\4"
_OLD_OFFICE_SIGNATURE = b"\xd0\xcf\x11\xe0"
"""Of an .xls file, and of a workbook with a password."""


def is_spreadsheet(path: str) -> bool:
    return path.lower().endswith((".csv", ".tsv", ".xlsx"))


def read_workbook(path: str, root: str) -> Workbook:
    """Read a spreadsheet by what it holds, whatever its name says. `root` is the site's folder."""
    raw = read_bytes(path)
    name = relative_path(path, root)
    shown = relative_path(path)
    if len(raw) > MOST_BYTES:
        raise UsageError(f"--rdf {shown}: a spreadsheet may have {MOST_BYTES >> 20} MiB. Split it.")
    if raw.startswith(_ZIP_SIGNATURE):
        return _read_xlsx(raw, name, shown)
    if raw.startswith(_OLD_OFFICE_SIGNATURE) or name.lower().endswith(".xlsx"):
        problem = "is no .xlsx workbook: it has a password, or is in another format"
        return Workbook(name, "", problem=problem, help="Save it as an Excel Workbook (.xlsx), without a password.")
    text = decode_own(raw, shown, cure='Save it as .xlsx, or in Excel as "CSV UTF-8".')
    return _read_delimited(text, name)


def _find_header(rows: Iterable[SheetRow]) -> tuple[SheetRow, Header] | None:
    for row in islice(rows, _MOST_ROWS_ABOVE_HEADERS):
        if header := header_of(row.cells):
            return row, header
    return None


def _table_in(worksheet: Worksheet) -> SheetTable | None:
    found = _find_header(worksheet.rows)
    if not found:
        return None
    head, header = found
    # A long sheet may repeat its headers.
    rows = [row for row in worksheet.rows if row.cells != head.cells]
    return SheetTable(worksheet, head, header=header, rows=rows)


def _read_delimited(text: str, name: str) -> Workbook:
    # Excel's separator depends on the user's country. The right one is that which gives the most headers.
    delimiter = max(",;\t|", key=lambda delimiter: _count_headers(text, delimiter))
    if not _count_headers(text, delimiter):
        return Workbook(name, text, problem=_NO_HEADER, help=HEADER_HELP)
    try:
        table = _table_in(Worksheet("", list(filled_rows(text, delimiter))))
    except MalformedRowError as error:
        return Workbook(name, text, problem=f"cannot be read: {error}", help="Mend that row, or save the sheet again.")
    assert table
    return Workbook(name, text, tables=[table])


def _count_headers(text: str, delimiter: str) -> int:
    try:
        found = _find_header(filled_rows(text, delimiter))
    except MalformedRowError:
        return 0
    if not found:
        return 0
    _, header = found
    return len(header.columns) + len(header.misspelt)


def _read_xlsx(raw: bytes, name: str, shown: str) -> Workbook:
    from isbdm_lint.sheets.xlsx import read_grids

    try:
        grids = read_grids(raw, shown)
    except (UsageError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # A panic of calamine is no `Exception`.
        problem = f"cannot be read: {clipped(str(error))}"
        return Workbook(name, "", problem=problem, help="Open it, and save it again as .xlsx.")
    text = ""
    starts = []
    tables = []
    others = []
    for grid in grids:
        starts.append(len(text))
        lines, rows = _as_lines(grid, start=len(text))
        text += lines
        title = grid.title if len(grids) > 1 else ""
        worksheet = Worksheet(title, rows, is_hidden=grid.is_hidden, merged=grid.merged)
        if table := _table_in(worksheet):
            tables.append(table)
        elif rows:
            others.append(worksheet)
    if not tables:
        return Workbook(name, "", problem=_NO_HEADER, help=HEADER_HELP)
    return Workbook(name, text, tables=tables, other_worksheets=others, worksheet_starts=tuple(starts))


def _as_lines(grid: "Grid", start: int) -> tuple[str, list[SheetRow]]:
    """Write a worksheet with a line for each row, for reports to quote. `start` is where that text will begin."""
    pieces = []
    rows = []
    previous = 0
    for number, cells in grid.rows.items():
        empty_lines = "\n" * (number - previous - 1)
        line = " | ".join(map(tidy, cells)) + "\n"
        rows.append(SheetRow(number, start + len(empty_lines), cells))
        pieces += [empty_lines, line]
        start += len(empty_lines) + len(line)
        previous = number
    return "".join(pieces), rows
