import pytest

from tests.rdf.baselines import accepting
from tests.support import PAGE, TERMS

FILE = "static/terms.csv"
HEAD = "uri,rdf:type,skos:prefLabel@en,skos:definition@en[0],skos:scopeNote@en[0],skos:scopeNote@en[1]\n"
SCHEME = "https://example.org/terms,skos:ConceptScheme,,,,\n"
SEWN = ",skos:Concept,sewn,Held by thread.,Includes cord.,Excludes wire.\n"
GLUED = ",skos:Concept,glued,Held by adhesive.,,\n"


@pytest.fixture
def site(site):
    front_matter, _, _ = site.read(TERMS).partition("concepts:")
    page = f"{front_matter}csvFile: /terms.csv\n---\n\n<VocabularyTable {{...frontMatter}} />\n"
    return site.write({TERMS: page, FILE: HEAD + SCHEME + SEWN + GLUED})


@pytest.mark.parametrize(("between", "anchor"), [("", "t1002"), ("\n", "t1002"), (",,,,,\n", "t1003")])
def test_every_row_has_a_number_but_an_empty_line_has_none(site, between, anchor):
    site.write({FILE: HEAD + SCHEME + SEWN + between + GLUED})
    site.append(PAGE, f"\n[sewn](/docs/terms#t1001) or [glued](/docs/terms#{anchor})\n")
    assert site.findings() == []
    assert f"terms#{anchor}>" in site.run("--export-rdf", "nt").out


def test_the_row_for_the_scheme_is_no_concept(site):
    assert "terms#t1000" not in site.run("--export-rdf", "nt").out


def test_the_repair_of_an_anchor_leads_to_the_concept_that_the_label_names(site):
    site.append(PAGE, "\n[sewn](/docs/terms#sewn)\n").run("--fix", "--unsafe-fixes")
    assert "[sewn](/docs/terms#t1001)" in site.read(PAGE)


def test_a_link_that_lands_on_the_row_for_the_scheme_keeps_its_entry_in_a_baseline(site):
    finding = site.append(PAGE, "\n[glued](/docs/terms#t1000)\n").only()
    assert (finding["rule"], "Link to /docs/terms#t1002" in finding["help"]) == ("label-conflict", True)
    assert accepting(site, PAGE, "label-conflict", f"glued -> {TERMS}#t1000").findings() == []


def test_nothing_has_changed_since_a_revision_with_the_same_file(site):
    report = site.commit().report("--since", "HEAD")
    assert (report["findings"], report["changes"]) == ([], [])


def test_deleting_the_row_for_the_scheme_moves_every_uri(site):
    finding = site.commit().edit(FILE, SCHEME, "").only("--since", "HEAD")
    assert '#t1001 was "sewn" and is now "glued"' in finding["message"]


@pytest.mark.parametrize("uri", ["", "https://example.org/terms/T"])
def test_a_change_of_uri_that_was_accepted_under_the_lower_numbers_stays_accepted(site, uri):
    glued = (uri and f"{uri}2") + GLUED
    site.write({FILE: HEAD + SCHEME + (uri and f"{uri}1") + SEWN + glued}).commit().edit(FILE, glued, "")
    assert site.found("--since", "HEAD") == [("uri-changed", TERMS)]
    assert accepting(site, TERMS, "uri-changed", "t1001").findings("--since", "HEAD") == []


def test_further_notes_are_in_the_export_and_in_the_changes(site):
    sheet = site.commit().run("--export-rdf", "csv").out
    assert "skos:scopeNote@en[1]" in sheet and "Includes cord.,Excludes wire." in sheet
    (change,) = site.edit(FILE, "Excludes wire", "Includes wire").report("--since", "HEAD")["changes"]
    assert (change["field"], change["new"]) == ("csvFile.scopeNote", "Includes cord. Includes wire.")


def test_an_export_says_that_the_file_cannot_be_read(site):
    result = site.edit(FILE, HEAD, HEAD.replace(",", ";")).run("--export-rdf", "nt")
    assert (result.status, "its file of concepts cannot be read" in result.err) == (1, True)


def test_the_file_agrees_with_itself_as_a_sheet(site):
    rows = [f"https://example.org/terms/T{number}{row}" for number, row in enumerate([SEWN, GLUED])]
    site.write({FILE: HEAD.replace("\n", ",dc:title\n") + SCHEME.replace("\n", ",Binding terms\n") + "".join(rows)})
    assert site.findings("--rdf", FILE) == []


def test_the_scheme_is_compared_though_its_file_is_on_another_host(site):
    site.edit(TERMS, "/terms.csv", "https://example.org/terms.csv")
    site.write({"a.nt": site.run("--export-rdf", "nt").out})
    assert site.findings("--select", "rdf-mismatch", "--rdf", "a.nt") == []


def test_the_row_for_the_scheme_must_stay(site):
    finding = site.commit().edit(FILE, SCHEME, "").only("--since", "HEAD")
    assert (finding["rule"], "also one without a term" in finding["help"]) == ("uri-changed", True)
