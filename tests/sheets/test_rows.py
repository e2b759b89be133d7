import pytest

from tests.rdf.baselines import accepting, accepting_all
from tests.sheets.spreadsheets import FIRST, HEAD, ONLY, SECOND, at_the_sheet, compared, messages, text, workbook
from tests.support import CHILD, FRENCH, NS, PARENT, TERMS, element

LABELS = ["uri", "rdfs:label@en"]
OTHER_STANDARD = ["has title proper", "has parallel title", "has edition statement"]


@pytest.mark.parametrize(
    ("old", "new", "reason"),
    [
        ("type: DatatypeProperty", "type: rdf:Property", "its `RDF.type` is not DatatypeProperty, ObjectProperty or"),
        ("id: 2\n", "", "it has no `id`"),
        ("sidebar_level: 2", "sidebar_level: [", "its front matter cannot be read"),
    ],
)
@pytest.mark.parametrize("id", ["2", "lib:P2", f"{NS}P2"])
def test_a_row_whose_page_cannot_be_described_does_not_pass(site, old, new, reason, id):
    site.edit(CHILD, old, new).run("--write-baseline")
    finding = at_the_sheet(site, workbook(A=[LABELS, [id, "has binding style"]]))
    assert finding["message"].startswith(f'Row 2 ("{id}") was not compared with {CHILD}: {reason}')
    assert site.run("--rdf", "a.xlsx").status == 1


def test_the_rows_of_a_vocabulary_that_cannot_be_read_are_one_finding(site):
    site.edit(TERMS, "concepts:", "csvFile: /gone.csv\nformer:")
    rows = [[f"https://example.org/terms#t100{number}", "sewn"] for number in (0, 1)]
    finding = at_the_sheet(site, text([["uri", "skos:prefLabel"], *rows]))
    assert "like 1 more row, was not compared with docs/terms.mdx: its file of concepts" in finding["message"]


def test_a_page_whose_text_does_not_compile_is_still_compared(site):
    site.append(CHILD, "\n<div>\n")
    assert messages(site, HEAD, FIRST, SECOND) == []
    assert len(messages(site, HEAD, FIRST, [2, "has binding", *SECOND[2:]])) == 1


@pytest.mark.parametrize(
    ("form", "cause"),
    [
        ("isbd:elements/P{}", "seems to be of another standard"),
        ("P{}", "seems to be of another standard"),
        ("http://example.com/isbd/P{}", "in none of this site's namespaces"),
    ],
)
def test_a_sheet_of_another_standard_is_one_finding(site, form, cause):
    rows = [[form.format(number), label, "tiene"] for number, label in enumerate(OTHER_STANDARD, 1)]
    sheet = [[*LABELS, "rdfs:label@es"], *rows, ["RegStatus:1001", "Published"]]
    message = at_the_sheet(site, workbook(A=sheet))["message"]
    assert cause in message and message.endswith("likewise 2 more rows")


def test_another_standard_s_rows_among_ours_are_one_finding(site):
    rows = [["isbdm:P1", FIRST[1]], ["isbdm:P2", SECOND[1]], ["isbd:P1", "has title"], ["lrm:R9", "is part of"]]
    assert at_the_sheet(site, text([LABELS, *rows]))["line"] == 4


def test_an_unknown_prefix_is_ours_where_the_labels_are_alike_or_the_settings_say_so(site):
    assert [finding["path"] for finding in compared(site, text([LABELS, ["lib:P2", "has binding styles"]]))] == [CHILD]
    sheet = text([LABELS, ["lib:P2", "is quite another"]])
    assert "set `prefix` under [namespaces]" in at_the_sheet(site, sheet)["help"]
    site.edit("isbdm-lint.toml", "[namespaces]", "[namespaces]\nprefix = 'lib'")
    assert [finding["path"] for finding in compared(site, sheet)] == [CHILD]


@pytest.mark.parametrize(
    "id", ["RegStatus:1001", "http://metadataregistry.org/uri/RegStatus/1001", NS, "isbdm:Manifestation"]
)
def test_a_row_for_a_status_the_element_set_or_an_entity_is_only_named(site, id):
    rows = [[*LABELS, "skos:prefLabel@en"], ["isbdm:P2", SECOND[1]], [id, "", "Published"]]
    result = site.write({"a.xlsx": workbook(A=rows)}).run(*ONLY, "--rdf", "a.xlsx")
    assert (result.status, f'not compared: "{id}"' in result.err) == (0, True)
    assert "no row of an element or a concept follows" in messages(site, rows[0], rows[2])[0]


@pytest.mark.parametrize("id", ["P2\u200b", "\ufeffP2", "P\u200d2", "P\u00ad2"])
def test_an_invisible_character_in_an_id_is_named_and_the_row_is_compared(site, id):
    (message,) = messages(site, LABELS, [id, SECOND[1]])
    assert message.startswith("Row 2 has an invisible character, U+") and message.endswith('in the id "P2"')
    assert len(messages(site, LABELS, [id, "has binding"])) == 2


def test_a_letter_of_another_script_in_an_id_is_named(site):
    assert "U+0420 (cyrillic capital letter er)" in messages(site, LABELS, ["\u04202", SECOND[1]])[0]


@pytest.mark.parametrize(
    ("place", "value", "remark"),
    [
        (1, "has binding styl\u0435", "U+0435 (cyrillic small letter ie) stands for U+0065"),
        (1, "has bin\u200dding style", "U+200D (zero width joiner) is added"),
        (2, "M\u0430nifestation", "U+0430"),
        (5, "1 (has physical feature)", f'has "1 (has physical feature)", but the page has "{NS}P1"'),
        (5, "1\u200b", "U+200B (zero width space) is added"),
    ],
)
def test_the_two_sides_never_read_the_same(site, place, value, remark):
    (message,) = messages(site, HEAD, FIRST, [*SECOND[:place], value, *SECOND[place + 1 :]])
    assert remark in message


@pytest.mark.parametrize("filler", ["word " * 80, "字" * 400])
def test_long_texts_are_shown_where_they_differ(site, filler):
    site.edit(TERMS, "value: sewn", f"value: sewn\n  example: [first, {filler}linen]")
    (message,) = messages(site, ["id", "skos:example[0]", "skos:example[1]"], ["t1000", "first", f"{filler}silk"])
    assert 'silk", but the page has' in message and message.endswith('linen"')


def test_the_columns_of_a_language_that_the_site_lacks_are_one_finding(site):
    sheet = [["id", "rdfs:label@es", "skos:definition@es[0]"], [1, "tiene", "Uno."], [2, "tiene más", "Dos."]]
    assert "no page has a text in that language" in at_the_sheet(site, workbook(A=sheet, B=sheet))["message"]


@pytest.fixture
def partly_translated(site):
    site.with_french().write({f"docs/a/{id}.mdx": element(id, f"has {id}") for id in (3, 4)})
    return site.write({f"{FRENCH}/a/2.mdx": site.read(CHILD).replace("has binding style", "a pour reliure")})


def test_many_untranslated_pages_are_one_finding_and_one_is_its_own(partly_translated):
    rows = [["id", "rdfs:label@fr"], [2, "a pour reliure"], [1, "a un"], [3, "a trois"], [4, "a quatre"]]
    assert "the pages of 3 rows are not translated" in at_the_sheet(partly_translated, text(rows))["message"]
    assert [finding["path"] for finding in compared(partly_translated, text(rows[:3]))] == [PARENT]


def test_findings_that_were_accepted_one_by_one_accept_their_sum(partly_translated):
    site = partly_translated
    rows = [["id", "rdfs:label@fr"], [1, "a un"], [3, "a trois"], [4, "a quatre"]]
    entries = [(f"docs/a/{id}.mdx", "rdf-mismatch", f"rdf sheet {NS}P{id} rdfs:label fr") for id in (1, 3, 4)]
    rows.append([2, "a pour reliure"])
    assert len(compared(accepting(site, *entries[0]), text(rows))) == 1
    assert compared(accepting_all(site, entries), text(rows)) == []


@pytest.mark.parametrize(
    "fields", ["elementDefaults: {prefix: 'lib', ", "vocabularyDefaults: {prefix: 'lib'}, elementDefaults: {"]
)
def test_the_site_s_configuration_may_give_its_prefix(site, fields):
    site.edit("docusaurus.config.js", "elementDefaults: {", fields)
    assert [finding["path"] for finding in compared(site, text([LABELS, ["lib:P2", "is quite another"]]))] == [CHILD]


@pytest.mark.parametrize("error", ["#WERT!", "#¡VALOR!", "#NV", "#ССЫЛКА!"])
def test_an_error_in_another_language_is_no_label_of_another_standard(site, error):
    site.write({"docs/a/3.mdx": element(3, "has size")})
    found = messages(site, LABELS, [1, error], [2, error], [3, error])
    assert found and all(f"the error {error}" in message for message in found)


@pytest.mark.parametrize(("number", "count"), [(1001, 0), (1008, 1), (1002, 1)])
def test_a_status_may_be_given_as_the_registry_numbers_it(site, number, count):
    first = [1, "has physical feature", f"http://metadataregistry.org/uri/RegStatus/{number}"]
    second = [2, "has binding style", "RegStatus:1001"]
    assert len(messages(site, ["*uri", "*label_en", "*status"], first, second)) == count
