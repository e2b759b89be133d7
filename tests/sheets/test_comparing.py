import csv
import io
import re
from collections import Counter

import pytest

from isbdm_lint.sheets import workbooks, xlsx
from tests.sheets.spreadsheets import HEAD, ONLY, compared, messages, text, workbook
from tests.support import CHILD, FRENCH, NS, PARENT, TERMS, element

ROWS = [
    [1, "has physical feature", "Manifestation", "", "Relates a manifestation to how it is made.", ""],
    [2, "has binding style", "manifestation", "Place", "Relates a manifestation to how its leaves are held.", 1],
]
FAULT = "column D (rdfs:range) has Place, but the page has Literal"


def test_a_finding_names_the_cell_and_the_line(site):
    (finding,) = compared(site, text([HEAD, *ROWS]))
    assert (finding["path"], finding["line"], finding["message"]) == (CHILD, 11, f"In a.csv, row 3, {FAULT}")
    cell = finding["related"][0]
    assert site.read("a.csv").splitlines()[cell["line"] - 1][cell["column"] - 1 : cell["end_column"] - 1] == "Place"


TITLED = [["Elements, as of May"], [], HEAD, ROWS[0], [""] * 6, ["Sub-types"], HEAD, ROWS[1]]


@pytest.mark.parametrize(
    ("name", "content", "row"),
    [
        ("a.csv", text([HEAD, *ROWS], ";").encode("utf-8-sig"), 3),
        ("a.csv", "sep=;\n" + text([HEAD, *ROWS], ";"), 4),
        ("a.tsv", text([HEAD, *ROWS], "\t").encode("utf-16"), 3),
        ("a.csv", text(TITLED), 8),
        ("a.csv", text([HEAD, ["1E+00", *ROWS[0][1:]], ["２.0", *ROWS[1][1:5], "1,00"]]), 3),
        ("a.xlsx", workbook(Elements=TITLED), 8),
    ],
    ids=["semicolons", "sep", "utf-16", "titles", "numbers", "xlsx"],
)
def test_as_excel_saves_it(site, name, content, row):
    assert [finding["message"] for finding in compared(site, content, name)] == [f"In {name}, row {row}, {FAULT}"]


def test_several_worksheets(site):
    book = workbook(About=[["Read me"]], Top=[HEAD, ROWS[0]], Below=[[], [None, *HEAD], [None, *ROWS[1]]])
    (finding,) = compared(site, book, "a.xlsx")
    assert ('worksheet "Below", row 3, column E' in finding["message"], finding["related"][0]["line"]) == (True, 3)
    assert 'not compared: "About"' in site.run("--rdf", "a.xlsx").err


@pytest.mark.parametrize("form", ["{}", "P{}", "isbdm:P{}", "lib:elements/P{}", NS + "P{}"])
def test_the_ways_to_name_an_element(site, form):
    head, rows = ["uri", "rdfs:subPropertyOf"], [[form.format(1), ""], [form.format(2), form.format(1)]]
    assert messages(site, head, *rows) == []
    assert len(messages(site, head, rows[0], [rows[1][0], form.format(2)])) == 1


def test_another_vocabulary_s_number_is_not_ours(site):
    head = ["id", "rdfs:subPropertyOf", "owl:equivalentProperty"]
    site.edit(CHILD, "  type:", "  equivalentProperty: [https://example.com/P1, urn:x]\n  type:")
    assert messages(site, head, [1], [2, 1, "other:P1; urn:x"]) == []
    assert (
        "has other:P1, but the page has 1 (has physical" in messages(site, head, [2, "other:P1", "other:P1|urn:x"])[0]
    )


def test_comments_are_remarks_only_beside_definitions(site):
    site.write({"a.csv": text([[*HEAD, "rdfs:comment@en[0]", "Mandatory"], [*ROWS[0], "Amended.", "Y"]])})
    result = site.run(*ONLY, "--rdf", "a.csv")
    assert (result.status, result.err.count('"rdfs:comment@en[0]" and "Mandatory"')) == (0, 1)
    assert len(messages(site, ["id", "rdfs:comment@en[0]"], [1, "Amended."])) == 1


def test_a_concept_s_number_needs_its_vocabulary_where_there_are_two(site):
    site.write({"docs/more.mdx": site.read(TERMS).replace("terms", "more")})
    head, row = ["id", "skos:prefLabel@en"], ["t1000", "tied"]
    assert "may mean <https://example.org/more#t1000> or" in messages(site, head, row)[0]
    for rows in ([head, ["lib:terms#t1000", "tied"]], [[*head, "skos:inScheme"], [*row, "terms"]]):
        assert [(finding["path"], finding["line"]) for finding in compared(site, text(rows))] == [(TERMS, 6)]


@pytest.mark.parametrize(
    ("rows", "expected"),
    [
        ([[9, "has more"]], 'Row 2 describes "9", which no page defines'),
        ([["", "has more"]], "Row 2 has no URI or id"),
        ([ROWS[0][:2]] * 2, 'Row 3 describes "1" again, after row 2'),
        ([], "Row 1 has the headers, but no row follows it"),
    ],
)
def test_rows_that_cannot_be_compared(site, rows, expected):
    assert messages(site, HEAD[:2], *rows) == [expected]


def test_a_row_that_is_split_at_a_separator_in_its_text(site):
    (finding,) = compared(site, "id,rdfs:label\n1,has physical, feature\n")
    assert finding["message"] == "Row 2 has more cells than there are headers"


def test_a_language_that_the_site_lacks_is_one_finding(site):
    (message,) = messages(site, ["id", "rdfs:label@fr", "rdfs:label@de"], [1, "a pour trait"], [2, "a pour reliure"])
    assert message == 'Row 1 has the header "rdfs:label@fr", but no page has a text in that language'


def test_a_row_is_missing_only_from_a_sheet_that_has_most(site):
    site.write({"docs/a/3.mdx": element(3, "has size")})
    assert messages(site, HEAD[:2], ROWS[0][:2]) == []
    assert "no row describes" in messages(site, HEAD[:2], *(row[:2] for row in ROWS))[0]


@pytest.mark.parametrize(
    ("name", "content", "cause"),
    [
        ("a.csv", "name,text\n", "no row of headers"),
        ("a.csv", 'id,rdfs:label\n1,"has\n', "row 2 has a quotation mark"),
        ("a.xlsx", b"\xd0\xcf\x11\xe0", "password"),
        ("a.xlsx", b"PK\3\4cut", "cannot be read"),
    ],
)
def test_a_file_that_is_no_sheet_names_the_cause(site, name, content, cause):
    assert [cause in finding["message"] for finding in compared(site, content, name)] == [True]


def test_a_code_page_is_not_guessed(site):
    refusal = site.write({"a.csv": "id,rdfs:label\n1,é\n".encode("cp1252")}).refusal("--rdf", "a.csv")
    assert "Windows-1252" in refusal and "CSV UTF-8" in refusal


def test_a_cell_may_name_an_element_by_its_title(site):
    assert messages(site, ["id", "rdfs:subPropertyOf"], [1, ""], [2, "has physical feature"]) == []
    assert len(messages(site, ["id", "rdfs:subPropertyOf"], [1, ""], [2, "has binding style"])) == 1


def test_a_term_that_excel_would_take_for_a_truth_value_stays_text(site):
    sheet = site.edit(TERMS, "value: sewn", "value: 'true'").run("--export-rdf", "csv").out
    assert ",'true," in sheet and compared(site, sheet) == []


@pytest.mark.parametrize(
    ("limit", "cause"),
    [("MOST_BYTES", "may have"), ("MOST_UNPACKED_BYTES", "unpacked"), ("MOST_CELLS", "reaches to F3")],
)
def test_limits(site, monkeypatch, limit, cause):
    monkeypatch.setattr(workbooks if limit == "MOST_BYTES" else xlsx, limit, 17)
    assert cause in site.write({"a.xlsx": workbook(A=[HEAD, *ROWS])}).refusal("--rdf", "a.xlsx")


def test_the_export_opens_as_text_matches_and_any_altered_cell_is_found(site):
    site.edit(PARENT, "Relates a manifestation to how it is made.", "'=1+1, \"a\"; 图书'").with_french()
    site.edit(PARENT, "deprecated:", "deprecated: true\ndeprecatedInVersion: '1.10'")
    site.edit(TERMS, "sewn\n", 'sewn\n  altLabel: ["\'=tied", -bound]\n  notation: S\n')
    site.write({f"{FRENCH}/a/2.mdx": site.read(CHILD).replace("has binding style", "a pour reliure")})
    exported = site.run("--export-rdf", "csv").out
    head, *rows = csv.reader(io.StringIO(exported))
    assert (head[:3], len(rows)) == (["\ufeffuri", "rdfs:label@en", "rdfs:label@fr"], 4)
    assert {'\'=1+1, "a"; 图书', "'1.10", "''=tied", "'-bound"} <= {cell for row in rows for cell in row}
    assert (compared(site, exported), site.run(*ONLY, "--rdf", "a.csv").err) == ([], "")
    head[0] = "uri"
    assert compared(site, workbook(A=[head, *rows]), "a.xlsx") == []
    altered = [[row[0], *(cell and "other" for cell in row[1:])] for row in rows]
    groups = {(row[0], name.partition("[")[0]) for row in rows for name, cell in zip(head, row, strict=True) if cell}
    assert len(messages(site, head, *altered)) == len(groups) - len(rows)


def test_the_review_group_s_sheet(real, shared):
    found = [f["message"] for f in real.findings(*ONLY, "--rdf", shared / "reference/elements.csv")]
    columns = Counter(column for message in found for column in re.findall(r"column (\w) ", message))
    assert (columns["E"], columns["H"]) == (26, 5)
    assert not any(message.endswith("Literal") for message in found)
    assert any("row 21, column D (rdfs:range) has Time-span" in message for message in found)
    assert any("row 108, column G (rdfs:subPropertyOf) has 1251" in message for message in found)
