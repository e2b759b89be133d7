import re

import pytest
from markdown_it import MarkdownIt

from tests.support import CHILD, FRENCH, NS, PARENT, TERMS, element, relative

THIRD, FRENCH_THIRD = "docs/a/3.mdx", f"{FRENCH}/a/3.mdx"
SINCE = ("--since", "HEAD")
SEWN = "- value: sewn\n  definition: Held by thread.\n"


@pytest.fixture
def site(site):
    french = element(3, "a pour taille", "  language: fr\n")
    return site.with_french().write({THIRD: element(3, "has size"), FRENCH_THIRD: french}).commit()


def changes(site):
    found = site.report(*SINCE, "--select", "uri-changed")["changes"]
    return [(c["label"], c["field"] or c["change"], c["old"], c["new"]) for c in found]


def test_a_rename_with_its_fixes_is_one_change(site):
    site.edit(CHILD, "title: has binding style", "title: has manner of binding").run("--fix")
    report = site.report(*SINCE)
    assert (report["findings"], len(site.git("status", "--short").splitlines())) == ([], 3)
    assert report["changes"] == [
        {
            "path": CHILD,
            "uri": f"{NS}P2",
            "label": "has manner of binding",
            "change": "changed",
            "field": "title",
            "old": "has binding style",
            "new": "has manner of binding",
            "language": "en",
            "kind": "element",
        }
    ]
    assert "changes" not in site.report()


def test_comments_layout_and_a_new_folder_are_no_change(site):
    site.edit(PARENT, "definition: Relates a", "definition: >-  # to review\n    Relates\n    a")
    site.edit(PARENT, "id: 1", "id: '1'").edit(PARENT, "  type:", "  status: Published\n  scopeNote: ''\n  type:")
    (site.root / THIRD).rename(site.root / "docs/3.mdx")
    (site.root / FRENCH_THIRD).rename(site.root / FRENCH / "3.mdx")
    assert changes(site) == []
    assert "No change to the standard since HEAD." in site.run(*SINCE).out


@pytest.mark.parametrize(
    ("old", "new", "expected"),
    [
        ("range: Literal", "range: Place", ("RDF.range", "Literal", "Place")),
        ("type: DatatypeProperty", "type: Class", ("RDF.type", "DatatypeProperty", "Class")),
        ("  type:", "  scopeNote: Of a leaf.\n  type:", ("RDF.scopeNote", None, "Of a leaf.")),
        (
            "deprecated:",
            "  status: Deprecated\ndeprecated: true\ndeprecatedInVersion: '2'",
            ("deprecated", "false", "true"),
        ),
        ("id: 3", "id: 4", ("id", "3", "4")),
    ],
)
def test_one_edit_is_one_change(site, old, new, expected):
    assert changes(site.edit(THIRD, old, new)) == [("has size", *expected)]


def test_a_move_is_one_change_although_both_pages_state_it(site):
    site.edit(THIRD, "deprecated:", relative("elementSuperType", 1, "has physical feature") + "deprecated:")
    site.edit(PARENT, "  elementSubType:\n", relative("elementSubType", 3, "has size"))
    assert changes(site) == [("has size", "RDF.elementSuperType", None, "has physical feature")]
    assert 'was: at the top\n      now: under "has physical feature"' in site.run(*SINCE).out


def test_added_and_removed(site):
    (site.root / THIRD).unlink()
    site.write({"docs/a/4.mdx": element(4, "has weight")})
    assert [change[:2] for change in changes(site)] == [
        ("has weight", "added"),
        ("has size", "removed"),
        ("a pour taille", "removed"),
    ]


def test_each_language_is_its_own_change_and_the_status_is_not_touched(site):
    site.edit(FRENCH_THIRD, "Defines", "Définit").edit(TERMS, "value: glued", "value: {en: glued, fr: collé}")
    assert [(c["field"], c["language"]) for c in site.report(*SINCE)["changes"]] == [
        ("concepts.value", "fr"),
        ("RDF.definition", "fr"),
    ]
    result = site.run(*SINCE)
    assert (result.status, "Definition changed (fr)" in result.out) == (0, True)


def test_an_inserted_concept_does_not_rename_the_later_ones(site):
    site.edit(TERMS, SEWN, "- value: stapled\n  definition: Held by wire.\n" + SEWN.replace("sewn", "stitched"))
    assert changes(site) == [("stapled", "added", None, None), ("stitched", "concepts.value", "sewn", "stitched")]


def test_a_page_that_cannot_be_read_is_named_and_not_called_removed(site):
    report = site.edit(THIRD, "id: 3", "id: [").report(*SINCE)
    assert (report["changes"], report["not_compared"]) == ([], [THIRD])
    assert "Not compared" in site.run(*SINCE, "--format", "markdown").out


def test_the_summary_opens_with_the_altered_words(site):
    site.edit(PARENT, "how it is made.", "how it was <b>|put together.").edit(TERMS, "Held by thread.", "以线装订。")
    site.commit().edit(PARENT, "was <b>", "is <i>").edit(TERMS, "以线", "以绳")
    out = site.run(*SINCE, "--format", "markdown").out
    cells = re.findall("<td>(.*<ins>.*)</td>", MarkdownIt().enable("table").render(out))
    assert out.startswith("## What has changed\n\n2 changes")
    assert cells == [
        "Relates a manifestation to how it <del>was &lt;b&gt;|put</del> <ins>is &lt;i&gt;|put</ins> together.",
        "以<del>线</del><ins>绳</ins>装订。",
    ]


def test_the_real_site(real):
    real.commit().edit("docs/attributes/1241.mdx", "\ntitle: has binding", "\ntitle: has method of binding").run(
        "--fix", "--select", "title-mismatch,stale-label"
    )
    real.edit("docs/relationships/placetimes/1235.mdx", "range: Place", "range: Time-span")
    assert [change[1:] for change in changes(real)] == [
        ("title", "has binding", "has method of binding"),
        ("RDF.range", "Place", "Time-span"),
    ]


def test_a_concept_s_other_labels_are_listed_by_language(site):
    site.edit(TERMS, SEWN, f"{SEWN}  altLabel: {{en: [stitched, bound], fr: cousu}}\n")
    assert changes(site) == [("sewn", "concepts.altLabel", None, new) for new in ("bound; stitched", "cousu")]
    assert "Alternative label added (fr)" in site.run(*SINCE).out


def test_a_further_note_in_a_file_of_concepts(site):
    rows = "uri,skos:prefLabel@en,skos:scopeNote@en[0],skos:scopeNote@en[1]\nurn:1,sewn,By hand.,Not stapled.\n"
    page = "---\nvocabularyId: terms\ntitle: Binding terms\ncsvFile: /terms.csv\n---\n"
    site.write({TERMS: page, "static/terms.csv": rows}).commit().edit("static/terms.csv", "Not stapled", "Or stapled")
    assert changes(site) == [("sewn", "csvFile.scopeNote", "By hand. Not stapled.", "By hand. Or stapled.")]


def test_a_removed_vocabulary_is_one_change_that_names_its_concepts(site):
    (site.root / TERMS).unlink()
    (change,) = site.report(*SINCE)["changes"]
    assert (change["kind"], change["change"], change["terms"]) == ("vocabulary", "removed", ["sewn", "glued"])
    assert 'Vocabulary removed\n      2 concepts: "sewn" and "glued".' in site.run(*SINCE).out
