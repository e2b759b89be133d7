import pytest

from tests.sheets.spreadsheets import FIRST, HEAD, ONLY, SECOND, at_the_sheet, compared, messages, text, workbook
from tests.support import CHILD, NS, TERMS, element, relative


def test_several_values_under_a_header_of_ifla_s_tools(site):
    site.write({"docs/a/3.mdx": element(3, "has size")})
    site.edit(CHILD, "  elementSuperType:\n", relative("elementSuperType", 3, "has size"))
    head = ["*uri", "rdfs:subPropertyOf[csv]"]
    assert messages(site, head, ["isbdm:P2", "isbdm:P1;isbdm:P3"]) == []
    assert "has 1 (has physical feature), but the page has 3" in messages(site, head, ["isbdm:P2", "isbdm:P1"])[0]


def test_a_list_of_texts_is_split_only_under_such_a_header(site):
    site.edit(TERMS, "value: sewn", "value: sewn\n  altLabel: [stitched; by hand, tied]")
    row = ["t1000", "tied; stitched; by hand"]
    assert messages(site, ["id", "skos:altLabel@en[csv]"], row) == []
    assert len(messages(site, ["id", "skos:altLabel@en"], row)) == 1


REGISTRY = [
    "reg_id", "*uri", "*type", "*name_en", "*label_en", "description[0]_en", "comment[0]_en", "note[0]_en", "domain",
    "range", "subPropertyOf[0]", "inverseOf", "*status",
]  # fmt: skip
REGISTERED = [
    7, f"{NS}P2", "subproperty", "hasBindingStyle", "has binding style", SECOND[4], "Amended.", "",
    f"{NS}Manifestation", "", f"{NS}P1", "", "Published",
]  # fmt: skip


def test_the_registry_s_elements(site):
    assert messages(site, REGISTRY, REGISTERED) == []
    assert 'not compared: "reg_id", "*name_en" and "comment[0]_en"' in site.run(*ONLY, "--rdf", "a.csv").err


@pytest.mark.parametrize("place", [2, 4, 5, 7, 8, 9, 10, 11, 12])
def test_each_of_the_registry_s_columns_is_compared(site, place):
    row = [*REGISTERED[:place], "Item", *REGISTERED[place + 1 :]]
    (finding,) = compared(site, text([REGISTRY, row]))
    assert (finding["path"], f"({REGISTRY[place]}) has" in finding["message"]) == (CHILD, True)


def test_the_registry_s_status_of_a_deprecated_element(site):
    site.edit(CHILD, "deprecated:", "deprecated: true")
    assert messages(site, REGISTRY, [*REGISTERED[:-1], "Deprecated"]) == []


def test_the_registry_s_concepts(site):
    head = ["reg_id", "*uri", "*preferred label[0]_en", "definition[0]_en", "scope note[0]_en", "*status"]
    rows = [
        [1, "https://example.org/terms#t1000", "sewn", "Held by thread.", "", "Published"],
        [2, "https://example.org/terms#t1001", "glued", "Held by adhesive.", "Or paste.", "Published"],
    ]
    (message,) = messages(site, head, *rows)
    assert 'row 3, column E (scope note[0]_en) has "Or paste."' in message


def test_an_everyday_word_is_the_editors_own_header_but_a_definition_is_compared(site):
    head = ["id", "rdfs:label@en", "Status", "Note", "Type", "Definition"]
    (message,) = messages(site, head, [*FIRST[:2], "Agreed", "Ask.", "core", "Other."])
    assert "column F (Definition)" in message


@pytest.mark.parametrize(
    "header", ["SKOS:Definition@EN", "skos: definition @en", "skos:definition[0]@en", "skos:definition\u200b@en"]
)
def test_a_header_that_is_only_written_otherwise_is_read(site, header):
    (message,) = messages(site, ["id", header], [1, "Other."])
    assert 'has "Other.", but the page has' in message


@pytest.mark.parametrize(
    ("header", "meant"),
    [
        ("skos:defintion@en", "skos:definition"),
        ("sko:definition@en", "skos:definition"),
        ("rdfs:definition@en", "skos:definition"),
        ("skos:def@en", "skos:definition"),
        ("skos:definition@en[0", "skos:definition"),
        ("skos:definition (English)", "skos:definition"),
        ("Defintion", "skos:definition"),
        ("descripton[0]_en", "skos:definition"),
        ("rdfs:subProperyOf[csv]", "rdfs:subPropertyOf"),
        ("rdf:range", "rdfs:range"),
    ],
)
def test_a_misspelt_header_does_not_pass(site, header, meant):
    label = "*label_en" if header.endswith("_en") else "rdfs:label@en"
    finding = at_the_sheet(site, workbook(A=[["id", label, header], [*FIRST[:2], "Other."]]))
    assert finding["message"] == f'Row 1 has the unknown header "{header}", so column C was not compared'
    assert f"`{meant}`" in finding["help"]


def test_remarks_are_not_taken_for_definitions_beside_a_misspelt_header(site):
    assert len(messages(site, ["id", "skos:defintion", "rdfs:comment"], [1, FIRST[4], "Amended."])) == 1


@pytest.mark.parametrize(
    "header", ["skos:broader", "owl:sameAs", "dc:type", "reg:status", "ex:label", "skos:definition@en (old)", "Labels"]
)
def test_a_column_that_no_front_matter_has_is_only_named(site, header):
    result = site.write({"a.csv": text([[*HEAD, header], [*FIRST, "x"]])}).run(*ONLY, "--rdf", "a.csv")
    assert (result.status, f'not compared: "{header}"' in result.err) == (0, True)


@pytest.mark.parametrize("head", [["Number", *HEAD[1:]], ["url", HEAD[1]], ["lcoal ID", HEAD[1]]])
def test_a_worksheet_without_a_header_for_its_ids_does_not_pass(site, head):
    finding = at_the_sheet(site, workbook(Top=[HEAD, FIRST, SECOND], More=[head, [1, "has another"]]))
    assert finding["message"] == 'Worksheet "More", row 1 has no header for the ids, so its rows were not compared'


def test_a_worksheet_that_explains_the_columns_is_no_table(site):
    key = [["Column", "Meaning"], ["rdfs:label@en", "Label"], ["rdfs:domain", "The entity"]]
    assert compared(site, workbook(Top=[HEAD, FIRST, SECOND], Key=key)) == []


def test_rows_that_were_sorted_to_above_the_headers_are_compared(site):
    (message,) = messages(site, ["Elements", "May"], [1, "has another", *FIRST[2:]], HEAD, SECOND)
    assert 'row 2, column B (rdfs:label@en) has "has another"' in message
