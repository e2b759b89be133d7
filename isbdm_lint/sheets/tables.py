"""A spreadsheet as plain data: its tables, and where their cells stand in its text."""

import re
from typing import NamedTuple

from msgspec import Struct

from isbdm_lint.finding import Span
from isbdm_lint.reading.sheets import SheetRow
from isbdm_lint.sheets.columns import Header, lacks_only_ids
from isbdm_lint.sheets.guarding import unguarded
from isbdm_lint.text import tidy

NO_STORED_VALUE = "#UNCALCULATED!"
"""Stands in a cell whose formula has never been worked out. It has the form of an error value."""


class Position(NamedTuple):
    row: int
    """From 1."""
    column: int
    """From 0."""


class Worksheet(Struct, frozen=True):
    """A worksheet of a workbook, or the whole of a CSV file."""

    title: str
    """Empty where there is only one."""
    rows: list[SheetRow]
    """Those that hold anything."""
    is_hidden: bool = False
    merged: dict[Position, Position] = {}
    """For each cell that is merged into another, the one whose value it shows."""

    def head_without_ids(self) -> SheetRow | None:
        """Return the row near the top that would be the headers, if it had one for the ids."""
        for row in self.rows[:20]:
            if lacks_only_ids(row.cells):
                return row
        return None


class SheetTable(Struct, frozen=True, eq=False):
    """A worksheet that has a row of headers."""

    worksheet: Worksheet
    head: SheetRow
    header: Header
    rows: list[SheetRow]
    """The others, also those above the headers: a sheet may have been sorted together with them."""

    def id_column(self, row: SheetRow) -> int:
        """Return the column that names a row: the first with an id in it, if any has one."""
        for place in self.header.ids:
            if row.cell(place):
                return place
        return self.header.ids[0]

    def id_of(self, row: SheetRow) -> str:
        return unguarded(row.cell(self.id_column(row)))

    def is_heading(self, row: SheetRow) -> bool:
        """Whether a row is a title or a remark: one text, in the first column or across several, that is no id."""
        merged = self.worksheet.merged
        own = [place for place, cell in enumerate(row.cells) if cell and (row.number, place) not in merged]
        if len(own) != 1:
            return False
        place = own[0]
        is_across = (row.number, place + 1) in merged
        is_like_id = re.search(r"[:/#]\S|^\S*[0-9]$", row.cells[place])
        return is_across or (place == 0 and not is_like_id)

    def continues(self, row: SheetRow, first: SheetRow) -> bool:
        """Whether a row gives further values for one above it, since the two share a merged cell for their id."""
        origin = self.worksheet.merged.get(Position(row.number, self.id_column(row)))
        return origin is not None and origin.row == first.number


class Workbook(Struct, frozen=True):
    """A spreadsheet's file, of any format."""

    name: str
    """Its path, relative to the site."""
    text: str
    """For an .xlsx file, a line for each row."""
    tables: list[SheetTable] = []
    other_worksheets: list[Worksheet] = []
    """Those that hold something, but no row of headers."""
    worksheet_starts: tuple[int, ...] = ()
    problem: str = ""
    """Why there are no tables, as the end of a sentence about the file."""
    help: str = ""

    @property
    def file_name(self) -> str:
        return self.name.rpartition("/")[2]

    def span(self, row: SheetRow, column: int) -> Span:
        """Find a cell in the text by passing those before it. An empty one is shown at the start of its row."""
        start = end = row.start
        if not row.cell(column):
            return start, end
        for cell in row.cells[: column + 1]:
            # From a quotation mark or a line break on, a cell is written otherwise than it reads.
            beginning = tidy(re.split('["\n]', cell)[0])
            found = self.text.find(beginning, end, end + len(cell) + 200)
            if found >= 0:
                start = found
                end = found + len(beginning)
            else:
                start = end
        return start, end
