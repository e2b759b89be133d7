import pytest

from tests.rdf.baselines import accepting
from tests.support import TERMS, Project, element

THIRD = "docs/a/3.mdx"
SEWN, GLUED = "- value: sewn\n  definition: Held by thread.\n", "- value: glued\n  definition: Held by adhesive.\n"
WIRE = "- value: stapled\n  definition: Held by wire.\n"
SINCE = ("--since", "HEAD", "--select", "uri-changed")


@pytest.fixture
def site(site):
    return site.write({THIRD: element(3, "has size")}).commit()


@pytest.mark.parametrize(
    ("concepts", "expected"),
    [
        (SEWN + GLUED + WIRE, None),
        (SEWN.replace("sewn", "stitched").replace("thread", "cord") + GLUED, None),
        (WIRE + SEWN + GLUED, '#t1000 was "sewn" and is now "stapled" and #t1001 was "glued" and is now "sewn"'),
        (GLUED + SEWN, "2 URIs"),
        (GLUED, '#t1001 was "glued" and is gone'),
        (SEWN, "1 URI"),
        (SEWN + WIRE + GLUED.replace("glued", "pasted"), 'was "glued" and is now "stapled"'),
    ],
)
def test_concepts(site, concepts, expected):
    findings = site.edit(TERMS, SEWN + GLUED, concepts).findings(*SINCE)
    assert [expected in finding["message"] for finding in findings] == [True] * bool(expected)


@pytest.mark.parametrize(("old", "new"), [("concepts:", "startCounter: 1\nconcepts:"), ("org/terms", "org/words")])
def test_a_change_to_every_uri_of_a_vocabulary_is_one_finding(site, old, new):
    assert site.edit(TERMS, old, new).found(*SINCE) == [("uri-changed", TERMS)]


def test_a_vocabulary_without_a_uri_may_be_reordered(site):
    site.edit(TERMS, "uri: https://example.org/terms\n", "").commit()
    assert site.edit(TERMS, SEWN + GLUED, GLUED + SEWN).findings(*SINCE) == []


def test_an_element_may_be_removed_only_after_deprecation(site):
    (site.root / THIRD).unlink()
    assert site.found(*SINCE) == [("uri-changed", THIRD)]
    site.write({THIRD: element(3, "has size").replace("deprecated:", "deprecated: true")}).commit()
    (site.root / THIRD).unlink()
    assert site.findings(*SINCE) == []


def test_an_element_may_move_and_be_retitled_but_not_renumbered(site):
    (site.root / THIRD).unlink()
    assert site.write({"docs/b/3.mdx": element(3, "has extent")}).findings(*SINCE) == []
    (site.root / "docs/b/3.mdx").unlink()
    finding = site.write({"docs/a/4.mdx": element(4, "has size")}).only(*SINCE)
    assert (finding["path"], finding["message"][-3:]) == ("docs/a/4.mdx", "/P4")


def test_two_elements_that_swap_ids(site):
    site.write({"docs/a/4.mdx": element(4, "has weight")}).commit()
    assert len(site.edit(THIRD, "id: 3", "id: 4").edit("docs/a/4.mdx", "id: 4", "id: 3").findings(*SINCE)) == 2


def test_a_new_namespace_is_one_finding(site):
    assert "3 URIs" in site.edit("docusaurus.config.js", "org/ns", "org/other").only(*SINCE)["message"]


def test_a_page_that_cannot_be_read_is_not_a_removed_one(site):
    assert site.edit(THIRD, "id: 3", "id: [").edit(TERMS, "uri: ", "uri: [").findings(*SINCE) == []


def test_an_unknown_revision_and_a_shallow_clone(site, tmp_path):
    assert "no such revision" in site.refusal("--since", "nowhere")
    site.commit().git("clone", "-q", "--depth=1", site.root.as_uri(), tmp_path / "shallow")
    assert "fetch-depth: 0" in Project(tmp_path / "shallow").refusal("--since", "HEAD~1")


def test_a_concept_with_its_own_uri_may_move_but_must_keep_it(site):
    sewn, glued, wire = (f"{text}  uri: urn:term:{n}\n" for n, text in enumerate((SEWN, GLUED, WIRE)))
    site.edit(TERMS, "uri: https://example.org/terms\n", "").edit(TERMS, SEWN + GLUED, sewn + glued).commit()
    assert site.edit(TERMS, sewn + glued, wire + glued + sewn).edit(TERMS, "Id: terms", "Id: t").findings(*SINCE) == []
    finding = site.edit(TERMS, "term:0", "term:9").only(*SINCE)
    assert ('urn:term:0 was "sewn" and is gone' in finding["message"], finding["line"]) == (True, 11)


def test_the_vocabulary_s_id_is_part_of_what_the_page_shows(site):
    assert site.edit(TERMS, "vocabularyId: terms", "vocabularyId: words").only(*SINCE)["line"] == 2


def test_a_change_that_was_accepted_under_the_former_slug_stays_accepted(site):
    site.edit(TERMS, "concepts:", "uriStyle: slug\nconcepts:").edit(TERMS, "value: sewn", "value: relié").commit()
    accepting(site.edit(TERMS, "relié", "bound"), TERMS, "uri-changed", "relié")
    assert site.findings(*SINCE) == []
    assert "2 URIs" in site.edit(TERMS, "value: glued", "value: pasted").only(*SINCE)["message"]


def test_a_page_that_could_not_be_read_then_does_not_go_in_silence(site):
    site.edit(THIRD, "id: 3", "id: 3\nid: 3").commit()
    assert site.report(*SINCE)["notices"] == []
    site.git("rm", "-q", THIRD)
    assert site.report(*SINCE)["notices"] == [
        f"--since HEAD: {THIRD}: the front matter could not be read then, so no URI was compared"
    ]
