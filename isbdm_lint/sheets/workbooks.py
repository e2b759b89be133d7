"""A spreadsheet's file to its tables, however Excel has saved it."""

import io
import re
from collections.abc import Iterator

from msgspec import Struct

from isbdm_lint.errors import UsageError
from isbdm_lint.files.disk import read_bytes
from isbdm_lint.files.encoding import decode_own
from isbdm_lint.files.source import relative_path
from isbdm_lint.reading.page import as_text
from isbdm_lint.reading.sheets import MalformedRow, SheetRow, column_name, split_rows
from isbdm_lint.sheets.columns import Header, header_of
from isbdm_lint.text import clipped, listed, quoted, tidy

MOST_BYTES = 10 * 1024 * 1024
MOST_UNPACKED_BYTES = 50 * 1024 * 1024
MOST_CELLS = 2_000_000
"""In the rectangle from A1 to a worksheet's last cell, all of which its reader holds in memory."""
_NO_HEADER = "has no row of headers"
_HEADER_HELP = "One row must have a column `uri` or `local ID`, and headers such as `rdfs:label@en`."
_CELL = re.compile(rb"""<(?:\w+:)?c\s[^<>]*?\br\s*=\s*["']([A-Za-z]+)([0-9]+)["'][^<>]*(?<!/)>""")


class SheetTable(Struct, frozen=True):
    title: str
    """Its worksheet, where there are several."""
    head: SheetRow
    header: Header
    rows: list[SheetRow]


class Workbook(Struct, frozen=True):
    name: str
    text: str
    """For an .xlsx file, a line for each row."""
    tables: list[SheetTable] = []
    notices: tuple[str, ...] = ()
    """What is passed over."""
    worksheet_starts: tuple[int, ...] = ()
    problem: str = ""
    help: str = ""


def is_spreadsheet(path: str) -> bool:
    return path.lower().endswith((".csv", ".tsv", ".xlsx"))


def read_workbook(path: str, root: str) -> Workbook:
    raw = read_bytes(path)
    name = relative_path(path, root)
    shown = relative_path(path)
    if len(raw) > MOST_BYTES:
        raise UsageError(f"--rdf {shown}: a spreadsheet may have {MOST_BYTES >> 20} MiB. Split it.")
    is_packed = raw.startswith(b"PK\3\4")
    if raw.startswith(b"\xd0\xcf\x11\xe0") or (name.lower().endswith(".xlsx") and not is_packed):
        problem = "is no .xlsx workbook: it has a password, or is in another format"
        return Workbook(name, "", problem=problem, help="Save it as an Excel Workbook (.xlsx), without a password.")
    if is_packed:
        return _packed(raw, name, shown)
    text = decode_own(raw, shown, cure='Save it as .xlsx, or in Excel as "CSV UTF-8".')
    return _delimited(text, name, shown)


def _table(rows: list[SheetRow], title: str = "") -> SheetTable | None:
    for place, row in enumerate(rows):
        if header := header_of(row.cells):
            return SheetTable(title, row, header, [other for other in rows[place + 1 :] if other.cells != row.cells])
    return None


def _delimited(text: str, name: str, shown: str) -> Workbook:
    # Excel's separator depends on the user's country. The right one is that which gives a row of headers.
    problem, help = _NO_HEADER, _HEADER_HELP
    tables: list[SheetTable] = []
    for delimiter in ",;\t|":
        try:
            tables += filter(None, [_table(split_rows(text, delimiter))])
        except MalformedRow as error:
            if _table(error.rows):
                problem, help = f"cannot be read: {error}", "Mend that row, or save the sheet again."
    if not tables:
        return Workbook(name, text, problem=problem, help=help)
    table = max(tables, key=lambda table: len(table.header.columns))
    return Workbook(name, text, [table], _notices(shown, [table], []))


def _packed(raw: bytes, name: str, shown: str) -> Workbook:
    from python_calamine import CalamineWorkbook

    try:
        _require_within_limits(raw, shown)
        book = CalamineWorkbook.from_filelike(io.BytesIO(raw))
        grids = {title: book.get_sheet_by_name(title).to_python(skip_empty_area=False) for title in book.sheet_names}
    except UsageError:
        raise
    except Exception as error:  # Of zipfile, zlib or calamine.
        problem = f"cannot be read: {clipped(str(error))}"
        return Workbook(name, "", problem=problem, help="Open it, and save it again as .xlsx.")
    lines, size, tables, skipped, starts = [], 0, [], [], []
    for title, grid in grids.items():
        rows = []
        starts.append(size)
        for number, values in enumerate(grid, 1):
            cells = [_text(value) for value in values]
            lines.append(" | ".join(map(tidy, cells)) + "\n" if any(cells) else "\n")
            rows += [SheetRow(number, size, cells)] * any(cells)
            size += len(lines[-1])
        if table := _table(rows, title if len(grids) > 1 else ""):
            tables.append(table)
        elif rows:
            skipped.append(title)
    if not tables:
        return Workbook(name, "", problem=_NO_HEADER, help=_HEADER_HELP)
    return Workbook(name, "".join(lines), tables, _notices(shown, tables, skipped), tuple(starts))


def _text(value: object) -> str:
    return (as_text(value) or str(value)).strip()


def _require_within_limits(raw: bytes, shown: str) -> None:
    from zipfile import ZipFile

    with ZipFile(io.BytesIO(raw)) as archive:
        if sum(member.file_size for member in archive.infolist()) > MOST_UNPACKED_BYTES:
            raise UsageError(
                f"--rdf {shown}: a workbook may have {MOST_UNPACKED_BYTES >> 20} MiB once unpacked. Split it."
            )
        for member in archive.infolist():
            with archive.open(member) as file:  # Which refuses a member that is not of the size it claims.
                cells = [(letters.upper(), int(row)) for letters, row in _CELL.findall(file.read(member.file_size + 1))]
            width = max(map(_column_number, {letters for letters, _ in cells}), default=0)
            height = max((row for _, row in cells), default=0)
            if width * height > MOST_CELLS:
                raise UsageError(
                    f"--rdf {shown}: a worksheet reaches to {column_name(width - 1)}{height}, and may span "
                    f"{MOST_CELLS:,} cells. Delete the stray cells."
                )


def _column_number(letters: bytes) -> int:
    return sum((letter - ord("A") + 1) * 26**place for place, letter in enumerate(letters[:4][::-1]))


def _notices(shown: str, tables: list[SheetTable], skipped: list[str]) -> tuple[str, ...]:
    def unmapped(table: SheetTable) -> Iterator[str]:
        header = table.header
        for column, text in enumerate(table.head.cells):
            if column not in header.columns and column not in header.ids:
                if text:
                    yield quoted(text)
                elif any(row.cell(column) for row in table.rows):
                    yield f"{column_name(column)} (no header)"

    notices = []
    if names := list(dict.fromkeys(name for table in tables for name in unmapped(table))):
        notices.append(
            f"{shown}: no front matter matches these columns, so they are not compared: {listed(names, most=40)}"
        )
    if skipped:
        notices.append(
            f"{shown}: these worksheets have no headers, so they are not compared: {listed(map(quoted, skipped))}"
        )
    return tuple(notices)
