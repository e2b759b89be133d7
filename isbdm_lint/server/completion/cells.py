"""The first cell of a row in a `Property` table."""

import re

from isbdm_lint.finding import Edit
from isbdm_lint.server.completion.cursor import Cursor, Offer, title_of

_FIRST_CELL = re.compile(r"[\s>]*\|( ?)\s*([^|]*)")
_DELIMITERS = re.compile(r"[\s>]*\|?\s*:?-+:?\s*(?:\|[\s:|-]*)?")


def offers(cursor: Cursor) -> list[Offer] | None:
    cell = _FIRST_CELL.fullmatch(cursor.before)
    if not cell or not _is_property_table(cursor):
        return None
    rest, bar, _ = cursor.after.partition("|")
    start, end = cursor.line_start + cell.start(2), cursor.at + len(rest.rstrip())
    lead = "" if cell[1] else " "
    tail = ("" if rest.endswith(" ") else " ") if bar else f" | {Offer.STOP} |"
    return [
        cursor.offer(doc, Edit(start, end, lead + cursor.escaped(title_of(doc), "text") + tail))
        for doc in cursor.search(cell[2], only_elements=True)
    ]


def _is_property_table(cursor: Cursor) -> bool:
    above = cursor.text[: cursor.line_start].split("\n")[-2::-1]
    for index, line in enumerate(above[:-1]):
        if "|" not in line:
            break
        if _DELIMITERS.fullmatch(line):
            header = above[index + 1].lstrip("> \t").removeprefix("|").partition("|")[0]
            return header.strip(" \t*_") in cursor.site.settings.property_headers
    return False
