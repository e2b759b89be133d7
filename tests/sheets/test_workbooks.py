import re

import pytest

from isbdm_lint.sheets import workbooks
from tests.sheets.spreadsheets import (
    FIRST,
    HEAD,
    SECOND,
    at_the_sheet,
    compared,
    open_workbook,
    saved,
    text,
    with_xml,
    workbook,
)
from tests.support import CHILD, element, relative


def merged(rows, *ranges):
    book = open_workbook(A=rows)
    for cells in ranges:
        book["A"].merge_cells(cells)
    return saved(book)


def test_merged_cells_have_their_value(site):
    assert compared(site, merged([HEAD, FIRST, SECOND], "C2:C3")) == []
    (finding,) = compared(site, merged([HEAD, FIRST, SECOND], "E2:E3"))
    assert 'row 3, column E (skos:definition@en[0]) has "Relates a manifestation to how it is' in finding["message"]


def test_merged_cells_in_a_table_that_does_not_begin_at_the_corner(site):
    rows = [[], [], *([None, None, *row] for row in (HEAD, FIRST, SECOND))]
    assert compared(site, merged(rows, "E4:E5")) == []


def test_a_title_across_the_columns_is_no_row(site):
    assert compared(site, merged([["Elements"], HEAD, FIRST, ["Part 2"], SECOND], "A1:F1", "A4:F4")) == []


def test_rows_with_one_merged_id_give_their_values_together(site):
    site.write({"docs/a/3.mdx": element(3, "has size")})
    site.edit(CHILD, "  elementSuperType:\n", relative("elementSuperType", 3, "has size"))
    assert compared(site, merged([HEAD, SECOND, [*[None] * 5, 3]], "A2:A3", "B2:B3")) == []
    (finding,) = compared(site, merged([HEAD, SECOND, [*[None] * 5, 2]], "A2:A3"))
    assert "row 3, column F" in finding["message"]


def test_a_merged_header_stands_over_each_of_its_columns(site):
    (finding,) = compared(site, merged([["id", "rdfs:subPropertyOf"], [2, 1, 2]], "B1:C1"))
    assert "column C (rdfs:subPropertyOf)" in finding["message"]


@pytest.mark.parametrize("save", [text, lambda rows: workbook(A=rows)], ids=["csv", "xlsx"])
@pytest.mark.parametrize("error", ["#REF!", "#N/A", "#DIV/0!", "#NAME?"])
def test_the_errors_in_a_column_are_one_finding_at_the_sheet(site, save, error):
    rows = [[*row[:3], error, *row[4:]] for row in (FIRST, SECOND)]
    assert at_the_sheet(site, save([HEAD, *rows]))["message"] == (
        f"Row 2 has the error {error} in column D (rdfs:range), so that was not compared; likewise 1 more row"
    )


def test_an_error_that_only_newer_programs_have(site):
    book = with_xml(workbook(A=[HEAD, FIRST, [*SECOND[:5], "#REF!"]]), "#REF!", "#SPILL!")
    assert "the error #SPILL! in column F" in at_the_sheet(site, book)["message"]


def test_an_error_for_an_id_blames_no_page_for_lacking_a_row(site):
    site.write({"docs/a/3.mdx": element(3, "has size")})
    finding = at_the_sheet(site, workbook(A=[HEAD, FIRST, SECOND, ["#REF!", "has size"]]))
    assert "the error #REF! in column A (local ID)" in finding["message"]


def test_an_error_in_a_column_that_is_not_compared_does_not_matter(site):
    assert compared(site, workbook(A=[[*HEAD, "Count"], [*FIRST, "#REF!"], [*SECOND, "=1+1"]])) == []


@pytest.mark.parametrize(
    ("rows", "place"),
    [
        ([HEAD, FIRST, [*SECOND[:5], "=A2"]], "Row 3 has a formula with no stored value in column F (rdfs:sub"),
        ([HEAD, FIRST, ["=A2+1", *SECOND[1:]]], "Row 3 has a formula with no stored value in column A (local ID)"),
        ([[*HEAD[:5], "=Z1"], FIRST, SECOND], "Row 1 has a formula with no stored value in column F,"),
    ],
)
def test_a_formula_with_no_stored_value(site, rows, place):
    assert at_the_sheet(site, workbook(A=rows))["message"].startswith(place)


@pytest.mark.parametrize(
    ("cell", "xml"),
    [("F3", '<c r="F3"><f>A2</f><v>1</v></c>'), ("D3", '<c r="D3" t="str"><f>""</f><v></v></c>')],
)
def test_a_formula_s_stored_value_is_compared_though_it_be_empty(site, cell, xml):
    book = open_workbook(A=[HEAD, FIRST, SECOND])
    book["A"][cell] = 99
    assert compared(site, with_xml(saved(book), f'<c r="{cell}" t="n"><v>99</v></c>', xml)) == []


@pytest.mark.parametrize("state", ["hidden", "veryHidden"])
def test_a_hidden_worksheet_is_compared_and_named(site, state):
    book = open_workbook(New=[HEAD, FIRST, SECOND], Old=[HEAD, [1, "has physical features", *FIRST[2:]]])
    book["Old"].sheet_state = state
    (finding,) = compared(site, saved(book))
    assert finding["message"].startswith('In a.xlsx, hidden worksheet "Old", row 2, column B')


def test_a_hidden_worksheet_without_headers_is_said_to_be_hidden(site):
    book = open_workbook(New=[HEAD, FIRST, SECOND], Lists=[["Work"]])
    book["Lists"].sheet_state = "hidden"
    assert '"Lists" (hidden)' in site.write({"a.xlsx": saved(book)}).run("--rdf", "a.xlsx").err


@pytest.mark.parametrize("style", ["yyyy-mm-dd", "[h]:mm:ss"])
@pytest.mark.parametrize("number", [-(10**15), 10**15, -5])
def test_a_date_that_no_calendar_has_is_its_number(site, capfd, style, number):
    book = open_workbook(A=[HEAD, FIRST, [*SECOND[:3], number, *SECOND[4:]]])
    book["A"]["D3"].number_format = style
    (finding,) = compared(site, saved(book))
    assert (f"(rdfs:range) has {number}," in finding["message"], capfd.readouterr().err) == (True, "")


def test_empty_rows_are_not_kept_or_searched_for_headers(site, monkeypatch):
    searched = []
    header_of = workbooks.header_of
    monkeypatch.setattr(workbooks, "header_of", lambda cells: searched.append(cells) or header_of(cells))
    assert compared(site, text([HEAD, FIRST, SECOND]) + ",,,,,\n" * 20_000) == []
    assert len(searched) < 10_000


def test_a_row_far_below_empty_ones_keeps_its_number(site):
    empty = "".join(f'<row r="{number}"><c r="A{number}" s="0"/></row>' for number in range(3, 20_000))
    last = '<row r="1000000"><c r="A1000000"><v>9</v></c><c r="B1000000"><v>9</v></c></row>'
    book = with_xml(workbook(A=[HEAD[:2], FIRST[:2]]), "</sheetData>", f"{empty}{last}</sheetData>")
    finding = at_the_sheet(site, book)
    assert (finding["line"], re.findall(r"\d+", finding["message"])) == (1_000_000, ["1000000", "9"])
