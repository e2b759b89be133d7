import csv
import io
import json

import pytest
from hypothesis import given
from hypothesis import strategies as st

from isbdm_lint.sheets.guarding import guarded, unguarded
from tests.sheets.spreadsheets import compared
from tests.support import TERMS

# LibreOffice 7.4 turns each of these into a number, a date, a truth value or a formula, in one of its languages.
CONVERTED = [
    "March 2020", "Sept. 5", "Monday, March 2, 2020", "2020-03-05T10:00", "5:30 PM", "5 janv. 2020", "März 2020",
    "март 2020", "2020年3月5日", ".5", "(5)", "$5", "5 €", "5 %", "5-", "1 1/2", "1e5", "１２", "True", "VRAI", "=4+4",
]  # fmt: skip
LEFT_ALONE = ["May", "A4", "8vo", "3D", "35 mm film", "marching band, 5 players", "(a)", "'s-Gravenhage"]


def exported_labels(site, texts):
    site.edit(TERMS, "value: sewn", f"value: sewn\n  altLabel: {json.dumps(texts, ensure_ascii=False)}")
    sheet = site.run("--export-rdf", "csv").out
    assert compared(site, sheet) == []
    head, *rows = csv.reader(io.StringIO(sheet))
    return sheet, [cell for header, cell in zip(head, rows[2], strict=True) if header.startswith("skos:altLabel")]


def test_what_a_spreadsheet_would_convert_has_an_apostrophe_and_reads_back(site):
    _, cells = exported_labels(site, [*CONVERTED, "#N/A"])
    assert cells == [f"'{text}" for text in [*CONVERTED, "#N/A"]]


def test_other_texts_are_written_as_they_are(site):
    assert exported_labels(site, LEFT_ALONE)[1] == LEFT_ALONE


@pytest.mark.parametrize("text", ["a;=4+4", "a\t=4+4"])
def test_a_text_with_another_separator_is_quoted(site, text):
    assert f',"{text}",' in exported_labels(site, [text])[0]


@given(st.text("'=5 .Mar$", max_size=6))
def test_a_guard_comes_off_again(text):
    assert unguarded(guarded(text)) == text
