"""Which commit `--since` means."""

import pytest

from isbdm_lint.files.git import Git
from isbdm_lint.files.since import main_branch, resolve_since
from tests.files.test_git import clone
from tests.support import PAGE, Project, element

ADDED = "docs/a/3.mdx"


@pytest.fixture
def behind(site):
    """On the branch `topic`. Since it left `main`, that has gained an element and the tag `v2`."""
    site.commit().git("branch", "-M", "main")
    site.git("branch", "topic")
    site.write({ADDED: element(3, "has clasp")}).commit().git("tag", "v2")
    site.git("checkout", "-q", "topic")
    return site.append(PAGE, "\nMore.\n").commit()


def resolved(site, typed):
    return resolve_since(Git(str(site.root)), typed)


@pytest.mark.parametrize("typed", ["main", "refs/heads/main", "main...", "main...HEAD", "main...topic", "v2..."])
def test_a_branch_is_compared_from_where_the_two_parted(behind, typed):
    parting = behind.git("rev-parse", "HEAD~1").strip()
    name = f"{parting[:10]}, where this branch left {typed.partition('...')[0]}"
    assert resolved(behind, typed) == (parting, name, "")
    assert behind.findings("--since", typed) == []


@pytest.mark.parametrize("typed", ["origin/main", "origin/main...HEAD"])
def test_so_is_a_remote_branch(behind, typed):
    assert clone(behind).findings("--since", typed) == []


@pytest.mark.parametrize("typed", ["v2", "main~0", "id"])
def test_a_tag_or_a_commit_is_taken_as_it_is(behind, typed):
    if typed == "id":
        typed = behind.git("rev-parse", "main").strip()
    assert resolved(behind, typed).name == typed[:10]
    assert behind.only("--since", typed)["rule"] == "uri-changed"


def test_a_tag_goes_before_a_branch_of_its_name(behind):
    behind.git("tag", "main", "v2")
    assert behind.only("--since", "main")["rule"] == "uri-changed"


def test_a_branch_that_has_not_gone_ahead_keeps_its_name(behind):
    behind.git("merge", "-q", "--no-edit", "main")
    assert resolved(behind, "main").name == "main"


def test_a_merge_that_is_not_committed_yet_does_not_answer_for_the_other_side(behind):
    behind.git("merge", "-q", "--no-commit", "main")
    assert resolved(behind, "main").commit == behind.git("rev-parse", "main").strip()


def test_where_the_parting_is_unknown_the_branch_is_taken_as_it_is_and_that_is_said(behind):
    result = clone(behind, "--depth=1", "--no-single-branch").run("--since", "origin/main")
    assert (result.status, "does not show where the branches parted" in result.err) == (1, True)
    behind.git("checkout", "-q", "--orphan", "alone")
    assert "shares no history" in behind.commit().run("--since", "main").err


@pytest.mark.parametrize(
    ("typed", "advice"),
    [("main..HEAD", "Write --since main..."), ("topic...main", "check out main"), ("mian...", "no such revision")],
)
def test_what_cannot_be_meant_is_refused(behind, typed, advice):
    assert advice in behind.refusal("--since", typed)


def test_the_remote_says_which_branch_is_the_main_one(site):
    site.commit().git("branch", "-M", "mine")
    git = Git(str(site.root))
    assert main_branch(git) == ""
    site.git("branch", "master")
    assert main_branch(git) == "master"
    site.git("update-ref", "refs/remotes/origin/main", "HEAD")
    assert main_branch(git) == "origin/main"
    site.git("update-ref", "refs/remotes/origin/dev", "HEAD")
    site.git("symbolic-ref", "refs/remotes/origin/HEAD", "refs/remotes/origin/dev")
    assert main_branch(git) == "origin/dev"


def move_below(site, folder, *names):
    (site.root / folder).mkdir(parents=True)
    site.git("mv", *names, folder)
    site.commit()
    return Project(site.root / folder)


def test_a_site_that_has_moved_is_compared_with_what_it_was(site):
    site.write({ADDED: element(3, "has clasp")}).commit()
    moved = move_below(site, "standards/one", *site.git("ls-tree", "--name-only", "HEAD").split())
    report = moved.report("--since", "HEAD~1")
    assert (report["changes"], report["notices"]) == ([], [])
    (moved.root / ADDED).unlink()
    assert moved.found("--since", "HEAD~1") == [("uri-changed", ADDED)]


def test_a_new_site_is_not_compared_with_one_that_gave_it_a_page(site):
    site.write({"docs/loose.md": "# Loose\n"}).commit()
    move_below(site, "new/docs", "docs/loose.md")
    new = Project(site.root / "new").write({"docusaurus.config.js": "export default {presets: ['classic']}"})
    report = new.report("--since", "HEAD~1")
    assert (report["findings"], "had no pages here" in report["notices"][0]) == ([], True)
