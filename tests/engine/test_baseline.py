import json

import pytest

from isbdm_lint.engine.baseline import Baseline, baseline_content
from isbdm_lint.files.memory import Memory
from isbdm_lint.finding import Finding
from tests.checks.test_rules import build
from tests.support import CHILD, PAGE, REPOSITORY, TERMS, Project

NAME = ".isbdm-lint-baseline.json"
OLD = "\n[Old](/docs/old)\n"


@pytest.fixture
def accepted(site):
    site.append(PAGE, OLD).append(CHILD, "\n[Bindng terms](/docs/terms)\n")
    assert site.run("--write-baseline").status == 0
    return site


def entries(site):
    return [(entry["path"], entry["rule"], entry["count"]) for entry in json.loads(site.read(NAME))["findings"]]


def test_only_new_findings_fail(accepted):
    accepted.edit(PAGE, "Text.", "More\n\nlines.")
    assert accepted.run() == (0, "Checked 5 files and 6 links: no new findings (2 accepted in the baseline).\n", "")
    assert "/docs/new" in accepted.append(PAGE, "\n[New](/docs/new)\n").only()["message"]
    assert len(accepted.findings("--no-baseline")) == 3


def test_a_second_copy_of_an_old_fault_is_new(accepted):
    assert "accepts 1 such finding" in accepted.append(PAGE, OLD).only()["help"]


def test_the_file_is_the_same_from_any_folder_and_for_any_line_ends(accepted, tmp_path):
    files = {path: content.replace(b"\n", b"\r\n") for path, content in accepted.snapshot().items() if path != NAME}
    other = Project(tmp_path / "elsewhere/deep").write(files)
    Project(tmp_path).run("elsewhere/deep", "--write-baseline")
    assert other.read(NAME) == accepted.read(NAME)
    assert entries(accepted) == [(CHILD, "stale-label", 1), (PAGE, "broken-link", 1)]


def test_pruning_drops_entries_and_accepts_nothing(accepted):
    accepted.edit(PAGE, "/docs/old", "/docs/new")
    assert "1 accepted finding is gone: --prune-baseline" in accepted.run().out
    assert accepted.run("--prune-baseline").status == 1
    assert entries(accepted) == [(CHILD, "stale-label", 1)]


def test_a_deleted_page_is_pruned_but_one_that_cannot_be_read_is_not(accepted):
    (accepted.root / PAGE).unlink()
    accepted.append(CHILD, "\n<div>\n").run("--prune-baseline")
    assert entries(accepted) == [(CHILD, "stale-label", 1)]


@pytest.mark.parametrize("limit", [[PAGE], ["--select", "broken-link"], ["--ignore", "stale-label"]])
def test_writing_for_some_paths_or_rules_keeps_the_rest(accepted, limit):
    accepted.edit(CHILD, "Bindng", "Binding").append(PAGE, OLD).run("--write-baseline", *limit)
    assert entries(accepted) == [(CHILD, "stale-label", 1), (PAGE, "broken-link", 2)]


def test_entries_of_a_check_that_did_not_run_are_kept(site):
    site.write({"bad.ttl": "?", "build/x": ""}).run("--write-baseline", "--rdf", "bad.ttl")
    site.run("--prune-baseline")
    site.run("--prune-baseline", "--build", "build")
    assert entries(site) == [("bad.ttl", "rdf-mismatch", 1)]


def test_what_an_unreadable_page_or_a_wrong_build_folder_hides_is_not_gone(accepted):
    accepted.write({f"build/docs/a/{id}.html": "<pre class=language-turtle>?</pre>" for id in (1, 2)})
    accepted.run("--write-baseline", "--build", "build")
    before = entries(accepted)
    accepted.run("--prune-baseline", "--build", "static")
    accepted.append(TERMS, "\n<div>\n").run("--prune-baseline")
    assert entries(accepted) == before


def test_fix_leaves_accepted_findings_alone(accepted):
    accepted.append(TERMS, "\n[has bindng style](/docs/a/2)\n").run("--fix")
    assert ("bindng" in accepted.read(TERMS), "Bindng" in accepted.read(CHILD)) == (False, True)
    accepted.run("--fix", "--no-baseline")
    assert "Bindng" not in accepted.read(CHILD)


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        ("", "damaged"),
        ("[]", "damaged"),
        ('{"version": 1, "findings": [{"path": "a"}]}', "damaged"),
        ("<<<<<<< HEAD\n{}", "merge-conflict"),
        ('{"version": 2, "entries": {}}', "newer"),
        ('{"version": 1, "findings": ["é"]}'.encode("cp1252"), "Windows-1252"),
    ],
)
def test_a_damaged_or_newer_baseline_is_refused_and_kept(site, content, expected):
    before = site.write({NAME: content}).snapshot()
    for options in ([], ["--write-baseline"], ["--write-baseline", "--no-baseline"], ["--prune-baseline"], ["--fix"]):
        assert expected in site.refusal(*options)
    assert site.snapshot() == before
    assert site.run("--no-baseline").status == 0


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_baseline_saved_on_windows_still_applies(accepted, encoding):
    assert accepted.write({NAME: accepted.read(NAME).replace("\n", "\r\n").encode(encoding)}).findings() == []


@pytest.mark.parametrize("release", ["first", "second"])
def test_a_released_baseline_still_accepts_every_rule(tmp_path, release):
    """Each release wrote these entries for the rules' fixtures. They must never change: users have the same."""
    stored = json.loads((REPOSITORY / f"tests/engine/baseline-{release}-release.json").read_text(encoding="utf-8"))
    for entry in stored["findings"]:
        site, header = build(tmp_path / entry["rule"], entry["rule"], "wrong")
        if (release, entry["rule"]) == ("first", "reference-mismatch"):
            # The entry is for a wrong `uri`, and the fixture has a wrong `url`.
            site = build(tmp_path, entry["rule"], "right")[0].edit(CHILD, "ns/P1", "ns/P11")
        site.write({NAME: json.dumps(stored | {"findings": [entry]})})
        summary = site.report(*header.get("options", "").split())["summary"]
        assert (summary["errors"], summary["warnings"], summary["accepted"]) == (0, 0, 1), entry


def finding(rule, subject, path=PAGE, **more):
    return Finding((0, 0), "", "", subject, path=path, rule=rule, **more)


def accepting(*findings):
    files = Memory()
    files.put(NAME, baseline_content(Baseline(files).renewed(list(findings), accepts_new=True)))
    return Baseline(files)


def test_an_entry_accepts_its_fault_under_a_new_name_once():
    old, renamed = finding("broken-link", "a"), finding("unchecked-link", "b", former_subjects=("a",))
    baseline = accepting(old)
    assert baseline.new([renamed]) == []
    assert baseline.new([renamed, old]) == [renamed]
    assert baseline.renewed([renamed], accepts_new=True) == {(PAGE, "unchecked-link", "b"): 1}


def test_a_cause_is_accepted_on_whichever_page_it_stands():
    baseline = accepting(finding("unchecked-link", "a", cause="plugin"))
    assert baseline.new([finding("unchecked-link", "b", CHILD, cause="plugin")]) == []
    assert len(baseline.new([finding("unchecked-link", "a", cause="base")])) == 1


@pytest.mark.parametrize("how", ["without git", "unstaged", "committed"])
def test_a_page_that_is_moved_by_hand_keeps_its_entries(accepted, how):
    (accepted if how == "without git" else accepted.commit()).root.joinpath(PAGE).rename(accepted.root / "docs/b.mdx")
    assert (accepted.commit() if how == "committed" else accepted).findings() == []
    accepted.run("--prune-baseline")
    assert entries(accepted) == [(CHILD, "stale-label", 1), ("docs/b.mdx", "broken-link", 1)]


def test_a_deleted_page_s_entry_accepts_nothing_elsewhere(accepted):
    (accepted.commit().root / PAGE).unlink()
    assert accepted.write({"docs/b.mdx": f"# Another\n{OLD}"}).found() == [("broken-link", "docs/b.mdx")]


def test_an_entry_for_either_label_rule_accepts_the_other_and_survives_pruning_by_one(accepted):
    accepted.edit(NAME, "stale-label", "label-conflict").run("--prune-baseline", "--select", "label-conflict")
    assert accepted.findings() == []
