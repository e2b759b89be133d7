from textwrap import indent

import pytest

from tests.rdf.baselines import accepting
from tests.support import FRENCH, PAGE, TERMS, element

LISTED = "concepts:\n- value: sewn\n  definition: Held by thread.\n- value: glued\n  definition: Held by adhesive.\n"
SHEET = 'uri,skos:prefLabel@en,skos:prefLabel@fr,skos:definition@en[0]\nurn:x:1,sewn,cousu,"Held, by thread."\n'


def broken(site, *anchors):
    site.write({PAGE: "".join(f"[Here](/docs/terms#{anchor})\n" for anchor in anchors)})
    return [anchors[finding["line"] - 1] for finding in site.findings("--select", "broken-anchor")]


@pytest.mark.parametrize(
    ("style", "value", "anchor", "wrong"),
    [
        ("kebab-case", "Côte  cousue (main)", "cte-cousue-main", "côte-cousue-main"),
        ("kebab-case", "tape - sewn_on", "tape---sewn_on", "tape-sewn-on"),
        ("snake_case", "tape - sewn", "tape___sewn", "tape_sewn"),
        ("camelCase", "2 Ring - loose_leaf", "2RingLoose_leaf", "2RingLooseLeaf"),
        ("PascalCase", "ring binder", "RingBinder", "ringBinder"),
    ],
)
def test_slugs(site, style, value, anchor, wrong):
    site.edit(TERMS, "concepts:\n- value: sewn", f"uriStyle: slug\ncaseStyle: {style}\nconcepts:\n- value: {value}")
    assert broken(site, anchor, wrong, "vocabulary-terms", "vocabulary-words") == [wrong, "vocabulary-words"]


def test_rows_that_code_makes_leave_the_other_anchors_checked(site):
    assert broken(site.append(TERMS, "\n<ExampleTable entries={props.rows} />\n"), "row-7", "t7") == ["t7"]


def test_anchors_that_rest_on_a_computed_default_are_not_judged(site):
    site.edit(
        "docusaurus.config.js", "{elementDefaults", "{vocabularyDefaults: {startCounter: first()}, elementDefaults"
    )
    assert broken(site, "t1") == []
    assert broken(site.edit(TERMS, "concepts:", "startCounter: 5\nconcepts:"), "t1", "t5") == ["t1"]


def test_a_baseline_that_accepted_all_of_rdf_still_accepts_a_key_under_it(site):
    assert site.edit(TERMS, "concepts:", "RDF: {colour: red}\nconcepts:").only()["rule"] == "unknown-key"
    assert accepting(site, TERMS, "unknown-key", "RDF").findings() == []


def test_the_older_form_of_the_list(site):
    assert site.edit(TERMS, LISTED, "RDF:\n" + indent(LISTED.replace("concepts", "values"), "  ")).findings() == []
    assert broken(site, "t1001", "t1002") == ["t1002"]
    assert site.edit(TERMS, "glued", "sewn").only("--select", "duplicate-label")["line"] == 9


def test_concepts_from_a_file(site):
    site.edit(TERMS, LISTED, "csvFile: /data/terms.csv\n").write({"static/data/terms.csv": SHEET.encode("utf-8-sig")})
    assert site.findings() == []
    assert '<urn:x:1> <http://www.w3.org/2004/02/skos/core#prefLabel> "cousu"@fr' in site.run("--export-rdf", "nt").out
    assert broken(site, "t1000", "t1001") == ["t1001"]
    assert broken(site.append("static/data/terms.csv", ",glued,,Held.\n"), "t1000", "t1001") == []


def test_a_vocabulary_needs_concepts_from_somewhere(site):
    assert "`concepts` is missing" in site.edit(TERMS, LISTED, "").only()["message"]


def test_a_translated_vocabulary_is_no_duplicate_and_keeps_its_uris(site):
    site.with_french().edit(TERMS, "sewn\n", "sewn\n  uri: urn:x:1\n").write({f"{FRENCH}/terms.mdx": site.read(TERMS)})
    assert site.findings() == []
    assert site.edit(f"{FRENCH}/terms.mdx", "x:1", "x:2").only()["rule"] == "translation-mismatch"


def test_a_translation_without_an_original(site):
    site.with_french().write({f"{FRENCH}/page.md": "# Page\n"})
    assert "If it translates docs/page.mdx" in site.only()["help"]
    (site.root / FRENCH / "page.md").unlink()
    site.write({f"{FRENCH}/a/3.mdx": element(3, "a pour taille", "  language: fr\n")})
    assert site.only()["rule"] == "unused-translation"
    assert accepting(site, f"{FRENCH}/a/3.mdx", "translation-mismatch", "").findings() == []
