import pytest

from tests.site.test_concepts import LISTED, SHEET
from tests.support import PAGE, TERMS


@pytest.mark.parametrize(
    ("content", "cause"),
    [(None, "does not exist"), (SHEET.encode("utf-16"), "UTF-8"), ("a;b\n", "no header"), (SHEET + '"x', "row 3")],
)
def test_a_file_that_gives_no_concepts_is_one_finding(site, content, cause):
    site.edit(TERMS, LISTED, "csvFile: /data/terms.csv\n").write({"static/data/terms.csv": content} if content else {})
    finding = site.append(PAGE, "\n[Here](/docs/terms#t1000)\n").only()
    rule = "unchecked-link" if content else "broken-link"
    assert (finding["rule"], finding["line"], cause in finding["message"]) == (rule, 5, True)
    assert site.run("--export-rdf", "nt").status == 1


@pytest.mark.parametrize("own", [("Id: terms", "Id: more"), ("org/terms", "org/more"), ("sewn", "tied")])
def test_a_copied_vocabulary_is_one_duplicate(site, own):
    site.write({"docs/words.mdx": site.read(TERMS).replace(*own)})
    assert site.found("--select", "duplicate-id") == [("duplicate-id", "docs/words.mdx")]


def test_two_concepts_with_one_uri(site):
    site.edit(TERMS, "sewn\n", "sewn\n  uri: urn:x:1\n").edit(TERMS, "glued\n", "glued\n  uri: urn:x:1\n")
    assert (site.only()["rule"], site.only()["line"]) == ("duplicate-id", 10)
