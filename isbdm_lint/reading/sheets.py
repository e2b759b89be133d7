"""A table in IFLA's convention: rows of cells, under headers such as `skos:definition@en[0]`."""

import csv
import io
import re
from collections.abc import Iterator
from typing import NamedTuple

_HEADER = r"([A-Za-z][\w.-]*:[A-Za-z]\w*)\s*(?:\[\d+\])?\s*(?:@([A-Za-z]+(?:[-_][A-Za-z0-9]+)*))?\s*(?:\[\d+\])?"


class SheetRow(NamedTuple):
    number: int
    """As a spreadsheet counts, from 1."""
    start: int
    """Where it begins in the text."""
    cells: list[str]

    def cell(self, column: int) -> str:
        return self.cells[column] if column < len(self.cells) else ""


class MalformedRowError(Exception):
    """A row cannot be split into cells. The message names it, and says why."""


def split_rows(text: str, delimiter: str = ",") -> Iterator[SheetRow]:
    """Yield each row, with its cells trimmed. An empty line is a row without cells."""
    stream = io.StringIO(text, newline="")
    reader = csv.reader(stream, delimiter=delimiter, skipinitialspace=True, strict=True)
    number = 0
    start = 0
    try:
        for number, cells in enumerate(reader, 1):
            yield SheetRow(number, start, list(map(str.strip, cells)))
            start = stream.tell()
    except csv.Error as error:
        # The module has one type of error, with no fields: only its text tells the two causes apart.
        if "field limit" in str(error):
            reason = f"has a cell of more than {csv.field_size_limit():,} characters"
        else:
            reason = "has a quotation mark that is not closed, or not doubled inside a quoted cell"
        raise MalformedRowError(f"row {number + 1} {reason}") from None


def filled_rows(text: str, delimiter: str) -> Iterator[SheetRow]:
    """Yield the rows that hold anything."""
    return (row for row in split_rows(text.rstrip("\n"), delimiter) if any(row.cells))


def header_parts(header: str) -> tuple[str, str]:
    """Return a header's property and language. Both are empty if it is free text."""
    match = re.fullmatch(_HEADER, header.strip("* "))
    if not match:
        return "", ""
    name, language = match.groups(default="")
    return name, language.replace("_", "-")


def column_name(column: int) -> str:
    """Return the letters by which a spreadsheet names a column that is counted from 0."""
    rounds, letter = divmod(column, 26)
    before = column_name(rounds - 1) if rounds else ""
    return before + chr(ord("A") + letter)


def column_number(letters: str) -> int:
    """Return the column, counted from 0, that a spreadsheet names by these letters."""
    number = 0
    for letter in letters.upper():
        number = number * 26 + ord(letter) - ord("A") + 1
    return number - 1
