"""The first cell of a row in a `Property` table."""

import re
from itertools import pairwise

from isbdm_lint.finding import Edit
from isbdm_lint.server.completion.cursor import Cursor, Offer, shown_title

_FIRST_CELL = re.compile(r"[\s>]*\|(?P<space> ?)\s*(?P<words>[^|]*)")
_DELIMITER_ROW = re.compile(r"[\s>]*\|?\s*:?-+:?\s*(?:\|[\s:|-]*)?")


def cell_offers(cursor: Cursor) -> list[Offer] | None:
    """Return the elements that the cell at the cursor may name, or None if the cursor is in no such cell."""
    cell = _FIRST_CELL.fullmatch(cursor.before)
    if not cell or not _is_in_property_table(cursor):
        return None
    rest_of_cell, next_bar, _ = cursor.after.partition("|")
    start = cursor.line_start + cell.start("words")
    end = cursor.at + len(rest_of_cell.rstrip())
    before_title = "" if cell["space"] else " "
    if not next_bar:
        after_title = f" | {Offer.STOP} |"
    elif rest_of_cell.endswith(" "):
        after_title = ""
    else:
        after_title = " "
    offers = []
    for doc in cursor.search(cell["words"], only_elements=True):
        title = cursor.escaped(shown_title(cursor.site, doc), "text")
        offers.append(cursor.offer(doc, Edit(start, end, before_title + title + after_title)))
    return offers


def _is_in_property_table(cursor: Cursor) -> bool:
    lines_above = cursor.text[: cursor.line_start].split("\n")[:-1]
    for line, line_above in pairwise(reversed(lines_above)):
        if "|" not in line:
            break
        if _DELIMITER_ROW.fullmatch(line):
            first_header = line_above.lstrip("> \t").removeprefix("|").partition("|")[0]
            return first_header.strip(" \t*_") in cursor.site.settings.property_headers
    return False
