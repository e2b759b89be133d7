"""Everyday slips. None may be spread by a fix."""

import pytest

from isbdm_lint.relations import entries
from tests.support import CHILD, PAGE, PARENT, element, relative

TITLE = "title: has binding style"


def unfixed(site):
    before = site.snapshot()
    findings = site.findings("--fix", "--unsafe-fixes")
    assert site.snapshot() == before
    return findings


@pytest.mark.parametrize("name", ["docs/a/3.mdx", "docs/a/2 - Copy.mdx"])
def test_a_fresh_copy_of_a_page_has_all_the_findings(site, name):
    assert {finding["path"] for finding in unfixed(site.write({name: site.read(CHILD)}))} == {name}


def test_a_title_that_another_element_has_is_not_spread(site):
    assert "duplicate-label" in {f["rule"] for f in unfixed(site.edit(CHILD, TITLE, "title: has physical feature"))}
    assert site.edit(CHILD, "title: has physical feature", "title: has fastening").findings("--fix") == []


def test_links_are_not_bent_to_a_wrong_id(site):
    links = [finding for finding in unfixed(site.edit(CHILD, "id: 2", "id: 22")) if finding["rule"] == "broken-link"]
    assert [f"`id` in {CHILD}" in finding["help"] for finding in links] == [True, True]


@pytest.mark.parametrize("title", ["has style #1 of binding", "has style: binding"])
def test_a_new_title_that_yaml_misreads_is_one_finding(site, title):
    site.append(PAGE, "\n| Property |\n|---|\n| has binding style |\n")
    (finding,) = unfixed(site.edit(CHILD, TITLE, f"title: {title}"))
    assert (finding["line"], "quotes" in finding["help"]) == (3, True)


@pytest.mark.parametrize("line", [f"{TITLE} # 1st", f"{TITLE} #first", "title: 'has binding style' #1"])
def test_a_comment_after_a_title_is_fine(site, line):
    assert site.edit(CHILD, TITLE, line).findings() == []


@pytest.mark.parametrize(
    ("old", "new", "rules"),
    [
        ("RDF:", "rdf:", {"front-matter-schema"}),
        ("elementSuperType", "elementSupertype", {"one-sided-hierarchy"}),
        ("deprecated:", "depreciated:", {"rdf-round-trip"}),
    ],
)
def test_a_misspelt_key_is_corrected_and_not_added_a_second_time(site, old, new, rules):
    right = site.snapshot()
    assert {finding["rule"] for finding in site.edit(CHILD, old, new).findings("--fix")} == {"unknown-key", *rules}
    assert site.findings("--fix", "--unsafe-fixes") == []
    assert site.snapshot() == right


@pytest.mark.parametrize(
    ("path", "old", "new", "line", "help"),
    [
        (PARENT, "## Stipulations", "## Rules", 3, "Add the heading"),
        (PAGE, "Text.", "[x](/docs/terms#t1005)", 7, "Correct what follows"),
    ],
)
def test_the_advice_fits_the_slip(site, path, old, new, line, help):
    (finding,) = unfixed(site.edit(path, old, new))
    assert (finding["line"], help in finding["help"]) == (line, True)


def test_fixes_that_do_not_settle_are_not_written(site, monkeypatch):
    site.write({"docs/a/3.mdx": element(3, "has size", relative("elementSuperType", 1, "has physical feature"), 2)})
    monkeypatch.setattr(entries, "reference_uri", lambda *_: "urn:other")
    monkeypatch.setattr(entries, "element_url", lambda *_: "https://example.org/")
    monkeypatch.setattr(entries, "tidy", lambda _: "has another name")
    before = site.snapshot()
    result = site.run("--fix", "--unsafe-fixes")
    assert (result.status, "do not settle" in result.err, site.snapshot()) == (2, True, before)
