"""An .xlsx file to the texts of its cells, through calamine."""

import io
import re
from bisect import bisect_left, bisect_right
from typing import Any, NamedTuple
from zipfile import ZipFile

from python_calamine import CalamineSheet, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from isbdm_lint.errors import UsageError
from isbdm_lint.reading.page import as_text
from isbdm_lint.reading.sheets import column_name, column_number
from isbdm_lint.sheets.tables import NO_STORED_VALUE, Position

MOST_UNPACKED_BYTES = 200 * 1024 * 1024
MOST_CELLS = 10_000_000
"""In the rectangle from A1 to a worksheet's last cell, all of which calamine holds in memory."""
_LAST_DAY = 2_958_465
"""The number by which a workbook stores the last day of the year 9999."""

_CELL = re.compile(
    rb"<(?P<prefix>(?:\w+:)?)c(?P<attributes>(?:\s[^<>]*+)?)(?<!/)>"
    rb"(?P<content>(?:[^<]++|<(?!/?(?P=prefix)c[\s>]))*+)"
    rb"</(?P=prefix)c>"
)
_REFERENCE = re.compile(rb"""\sr\s*=\s*["']([A-Za-z]{1,4})([0-9]{1,10})["']""")
_TYPE = re.compile(rb"""\st\s*=\s*["'](\w*)["']""")
_STYLE = re.compile(rb"""\ss\s*=\s*["']\w*["']""")
_VALUE = re.compile(rb"<(?:\w+:)?v(?:\s[^<>]*)?/?>([^<]*)")
_FORMULA = re.compile(rb"<(?:\w+:)?f[\s/>]")
_Range = tuple[tuple[int, int], tuple[int, int]]
"""The row and the column of a first and a last cell, all counted from 0."""


class Grid(NamedTuple):
    """One worksheet's cells."""

    title: str
    is_hidden: bool
    rows: dict[int, list[str]]
    """Those that hold anything, by their numbers from 1."""
    merged: dict[Position, Position]
    """For each cell that is merged into another, the one whose value it shows."""


def read_grids(raw: bytes, shown: str) -> list[Grid]:
    """Read every worksheet. A damaged file raises an error of zipfile, zlib or calamine. `shown` names it."""
    book = CalamineWorkbook.from_filelike(_prepared(raw, shown))
    grids = []
    for sheet in book.sheets_metadata:
        if sheet.typ != SheetTypeEnum.WorkSheet:
            continue
        cells = book.get_sheet_by_name(sheet.name)
        rows = _filled_rows(cells)
        merged = _fill_merged(rows, cells.merged_cell_ranges or [])
        grids.append(Grid(sheet.name, is_hidden=sheet.visible != SheetVisibleEnum.Visible, rows=rows, merged=merged))
    return grids


def _prepared(raw: bytes, shown: str) -> io.BytesIO:
    """Return a copy of a workbook in which calamine loses no cell, or refuse one that is past a limit."""
    copy = io.BytesIO()
    with ZipFile(io.BytesIO(raw)) as original, ZipFile(copy, "w") as archive:
        members = {member.filename: member for member in original.infolist()}
        if sum(member.file_size for member in members.values()) > MOST_UNPACKED_BYTES:
            raise UsageError(
                f"--rdf {shown}: a workbook may have {MOST_UNPACKED_BYTES >> 20} MiB once unpacked. "
                "Delete the empty rows below its tables, or split it."
            )
        for name, member in members.items():
            with original.open(member) as file:  # Which refuses a member that is not of the size it claims.
                content = file.read(member.file_size + 1)
            if b"sheetData" in content:
                content = _prepared_worksheet(content, shown)
            archive.writestr(name, content)
    copy.seek(0)
    return copy


def _prepared_worksheet(xml: bytes, shown: str) -> bytes:
    """Return a worksheet's XML with each cell made legible. Raises UsageError if it spans too many cells."""
    letters = {b"A"}
    height = 0

    def prepare(cell: re.Match[bytes]) -> bytes:
        """Note how far the filled cells reach, and return the cell in a form that can be read."""
        nonlocal height
        reference = _REFERENCE.search(cell["attributes"])
        if reference and cell["content"]:
            letters.add(reference[1])
            height = max(height, int(reference[2]))
        return _legible(cell)

    xml = _CELL.sub(prepare, xml)
    last_column = max(column_number(name.decode()) for name in letters)
    if (last_column + 1) * height > MOST_CELLS:
        raise UsageError(
            f"--rdf {shown}: a worksheet reaches to {column_name(last_column)}{height}, and may span "
            f"{MOST_CELLS:,} cells. Delete the stray cells."
        )
    return xml


def _legible(cell: re.Match[bytes]) -> bytes:
    """Return a cell's XML, rewritten if calamine would take it for an empty one or fail on it."""
    typed = _TYPE.search(cell["attributes"])
    type = typed[1] if typed else b"n"
    stored = _VALUE.search(cell["content"])
    value = stored[1].strip() if stored else b""
    # Only a formula of the type `str` can have an empty text as its result.
    has_result = bool(value) or (type == b"str" and stored is not None)
    if not has_result and _FORMULA.search(cell["content"]):
        return _text_cell(cell, NO_STORED_VALUE.encode())
    if type == b"e":
        return _text_cell(cell, value or b"#N/A")
    if type == b"n" and _can_be_no_date(value):
        # Under a date's style, calamine would make it midnight, or panic.
        return _STYLE.sub(b"", cell[0], count=1)
    return cell[0]


def _text_cell(cell: re.Match[bytes], text: bytes) -> bytes:
    prefix = cell["prefix"]
    attributes = _TYPE.sub(b"", cell["attributes"])
    return b'<%bc%b t="str"><%bv>%b</%bv></%bc>' % (prefix, attributes, prefix, text, prefix, prefix)


def _can_be_no_date(number: bytes) -> bool:
    try:
        return not 0 <= float(number) <= _LAST_DAY
    except ValueError:
        return False


def _filled_rows(sheet: CalamineSheet) -> dict[int, list[str]]:
    if not sheet.start:
        return {}
    # The rows come from the first one on, but without the empty columns to their left.
    margin = [""] * sheet.start[1]
    rows = {}
    for number, values in enumerate(sheet.iter_rows(), 1):
        if values.count("") < len(values):
            cells = margin + [_cell_text(value) for value in values]
            if any(cells):
                rows[number] = cells
    return rows


def _cell_text(value: Any) -> str:
    return (as_text(value) or str(value)).strip()


def _fill_merged(rows: dict[int, list[str]], ranges: list[_Range]) -> dict[Position, Position]:
    """Give each merged cell the value that it shows, and return which they are. A row with nothing else stays empty."""
    numbers = list(rows)
    merged = {}
    for (top, left), (bottom, right) in ranges:
        first = Position(top + 1, left)
        first_row = rows.get(first.row, [])
        value = first_row[left] if left < len(first_row) else ""
        for number in numbers[bisect_left(numbers, first.row) : bisect_right(numbers, bottom + 1)]:
            for column in range(left, min(right + 1, len(rows[number]))):
                rows[number][column] = value
                if (number, column) != first:
                    merged[Position(number, column)] = first
    return merged
