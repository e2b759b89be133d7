"""A git that fails, or holds only part of the history, and what `--tracked` sees."""

import shutil
import subprocess

import pytest

from isbdm_lint.files import changes
from tests.support import CHILD, EXAMPLE, PAGE, PARENT, TERMS, Project

OLD = "has binding style"


@pytest.fixture
def renamed(site):
    """The element's own page has a new title throughout, so only git knows the old one."""
    return site.commit().write({CHILD: site.read(CHILD).replace(OLD, "has fastening")}).commit()


def clone(site, *options):
    site.git("config", "uploadpack.allowFilter", "true")
    site.git("clone", "-q", *options, site.root.as_uri(), "../clone")
    return Project(site.root.parent / "clone")


def test_a_failure_is_said_withholds_fixes_and_is_not_remembered(renamed, monkeypatch):
    before = renamed.edit(PARENT, "title: has physical feature", "title: has form").snapshot()
    with monkeypatch.context() as patch:
        patch.setenv("PATH", "")
        result = renamed.run("--fix")
    assert ("git cannot be run" in result.err, renamed.snapshot()) == (True, before)
    assert renamed.findings("--fix") == []


def test_a_shallow_clone_says_so_keeps_its_baseline_and_cannot_tell_the_age_of_a_heading(renamed):
    renamed.edit(PARENT, "# has physical feature", "# has form").run("--write-baseline")
    shallow = clone(renamed.commit(), "--depth", "1")
    result = shallow.run("--prune-baseline")
    assert (result.status, "shallow" in result.err, "0 findings dropped" in result.out) == (0, True, True)
    assert {finding["fix"] for finding in shallow.findings("--no-baseline")} == {None}
    shallow.git("fetch", "-q", "--unshallow")
    assert shallow.found("--no-baseline", "--fix") == [("title-mismatch", PARENT)]


def test_a_history_that_is_too_long_says_so_where_it_would_have_helped(renamed, monkeypatch):
    monkeypatch.setattr(changes, "MOST_COMMITS", 1)
    assert "commits to pages are read" not in renamed.run().out
    renamed.append(PAGE, "\n[has cover](/docs/a/2)\n")
    assert ["commits to pages are read" in renamed.run().out for _ in ("fresh", "cached")] == [True, True]


def test_a_site_without_history_says_so_where_it_would_have_helped(site):
    assert "no git history" not in site.run().out
    assert "no git history" in site.append(PAGE, "\n[has cover](/docs/a/2)\n").run().out


@pytest.mark.parametrize("filter", ["tree:0", "blob:none"])
def test_a_partial_clone_is_no_empty_history(renamed, filter):
    partial = clone(renamed, f"--filter={filter}")
    assert "partial clone" in partial.refusal("--since", "HEAD~1")
    assert "partial clone" in partial.run().err


def test_docs_in_a_submodule_have_their_history(site, tmp_path):
    docs = Project(tmp_path / "docs-repository")
    shutil.copytree(site.root / "docs", docs.root, dirs_exist_ok=True)
    shutil.rmtree(site.root / "docs")
    site.commit().git("-c", "protocol.file.allow=always", "submodule", "add", "-q", str(docs.commit().root), "docs")
    site.commit().write({CHILD: site.read(CHILD).replace(OLD, "has fastening")})
    site.edit(TERMS, "concepts:", "concepts:\n- value: stapled\n  definition: Held by wire.")
    assert set(site.found("--since", "HEAD", "--fix", "--tracked")) == {("uri-changed", TERMS)}


@pytest.mark.parametrize("is_linked", [False, True])
def test_docs_beside_the_site_have_their_history(site, is_linked):
    top = Project(site.root.parent)
    (site.root / "docs").rename(top.root / "docs")
    if is_linked:
        (site.root / "docs").symlink_to("../docs")
    else:
        site.edit("docusaurus.config.js", "docs: {}", "docs: {path: '../docs'}")
    top.commit().write({CHILD: top.read(CHILD).replace(OLD, "has fastening")})
    top.edit(TERMS, "vocabularyId: terms", "vocabularyId: words")
    assert {rule for rule, _ in site.found("--since", "HEAD", "--tracked")} == {"stale-label", "uri-changed"}


def test_docs_beside_the_site_are_fixed_and_patched(site):
    top = Project(site.root.parent)
    (site.root / "docs").rename(top.root / "docs")
    site.edit("docusaurus.config.js", "docs: {}", "docs: {path: '../docs'}")
    good = top.commit().snapshot()
    result = top.edit(EXAMPLE, OLD, "has bindng style") and site.run("--diff")
    subprocess.run(["git", "apply"], cwd=top.root, input=result.out.encode(), check=True)
    assert ("Apply the patch in .." in result.err, top.snapshot()) == (True, good)
    top.edit(EXAMPLE, OLD, "has bindng style")
    assert (site.run("--fix").status, top.snapshot()) == (0, good)


def test_a_cached_run_starts_no_process_and_a_new_commit_gives_what_a_fresh_run_does(renamed, monkeypatch):
    first = renamed.run("--tracked")
    with monkeypatch.context() as patch:
        patch.setattr(subprocess, "run", None)
        assert renamed.run("--tracked") == first
    renamed.edit(CHILD, "# has fastening", f"# {OLD}").commit()
    assert first != renamed.run("--tracked") == renamed.run("--tracked", "--no-cache")


@pytest.mark.parametrize(
    ("link", "path"),
    [
        ("[x](/docs/jot)", "docs/note.md"),
        ("[x](./note.md)", "docs/note.md"),
        ("![x](/img/new.png)", "static/img/new.png"),
        ("![x](more/new.png)", "docs/more/new.png"),
    ],
)
def test_an_untracked_file_is_neither_checked_nor_linked_to(site, link, path):
    site.commit().write({path: "---\nslug: jot\n---\n[has bindng style](/docs/a/2)\n"}).append(PAGE, f"\n{link}\n")
    before = site.snapshot()
    finding = site.only("--tracked", "--fix", "--unsafe-fixes")
    assert (finding["rule"], f"`git add` on {path}" in finding["help"], site.snapshot()) == (
        "broken-link",
        True,
        before,
    )
    assert "does not track it" in site.run("--tracked", path).err
    site.git("add", path)
    assert site.findings("--tracked", "--fix") == []


def test_what_git_ignores_is_no_worse_for_being_untracked(site):
    site.write({".gitignore": "node_modules\n/static/made\n/docs/made\n"})
    site.append(PAGE, "\n![x](/made/a.png) [y](/docs/made/b)\n").commit()
    site.write({"node_modules/@docusaurus/core/package.json": '{"version": "3.8.1"}'})
    site.write({"static/made/a.png": "", "docs/made/b.md": "<div>"})
    assert site.found("--tracked") == [("unchecked-link", PAGE)]
    assert "3.8.1" in site.run("--tracked", "--show-settings").out


def test_the_index_that_a_hook_is_handed_counts(site, monkeypatch):
    site.commit().write({"docs/new.md": "# New\n"}).append(PAGE, "\n[x](/docs/new)\n")
    shutil.copy(site.root / ".git/index", site.root / ".git/next-index.lock")
    site.git("add", "-A")
    assert site.findings("--tracked") == []
    monkeypatch.setenv("GIT_INDEX_FILE", ".git/next-index.lock")
    assert site.found("--tracked") == [("broken-link", PAGE)]


def test_tracked_needs_a_git_that_answers(site, monkeypatch):
    assert "not in a git repository" in site.refusal("--tracked")
    site.commit()
    monkeypatch.setenv("PATH", "")
    assert "git cannot be run" in site.refusal("--tracked")


@pytest.mark.parametrize(
    "variable",
    [
        "GIT_LITERAL_PATHSPECS=1",
        "GIT_NOGLOB_PATHSPECS=1",
        "GIT_GLOB_PATHSPECS=1",
        "GIT_DIR=elsewhere",
        "GIT_COMMON_DIR=elsewhere",
        "GIT_OBJECT_DIRECTORY=elsewhere",
        "GIT_INDEX_FILE=.git/elsewhere",
        "GIT_TRACE=/dev/stdout",
        "GIT_CONFIG_PARAMETERS='i18n.logOutputEncoding=UTF-16' 'diff.orderFile=elsewhere'",
        "GIT_CONFIG_PARAMETERS='color.diff=always' 'log.showRoot=false' 'diff.renames=false' 'format.pretty=raw'",
    ],
)
def test_what_a_hook_inherits_does_not_change_what_is_read(renamed, monkeypatch, variable):
    arguments = ("--no-cache", "--tracked", "--since", "HEAD~1")
    expected = renamed.run(*arguments)
    monkeypatch.setenv(*variable.split("=", 1))
    assert "stale-label" in expected.out
    assert renamed.run(*arguments) == expected


@pytest.mark.parametrize("how", ["replace", "graft"])
def test_one_clone_s_own_changes_to_the_history_do_not_count(renamed, how):
    expected = renamed.run("--no-cache")
    if how == "replace":
        renamed.git("replace", "--graft", "HEAD")
    else:
        renamed.write({".git/info/grafts": renamed.git("rev-parse", "HEAD")})
    assert renamed.run("--no-cache") == expected


def test_the_index_of_another_repository_s_hook_does_not_count(site, tmp_path, monkeypatch):
    other = Project(tmp_path / "other").write({"a.txt": "a"}).commit()
    expected = site.commit().run("--tracked")
    monkeypatch.setenv("GIT_INDEX_FILE", str(other.root / ".git/index"))
    assert site.run("--tracked") == expected


def test_a_file_that_is_only_meant_to_be_added_is_not_in_the_commit_but_an_empty_one_is(site):
    site.commit().write({"docs/meant.md": "", "docs/empty.md": ""})
    site.append(PAGE, "\n[x](/docs/meant) [y](/docs/empty)\n")
    site.git("add", "-N", "docs/meant.md")
    site.git("add", "docs/empty.md")
    assert "`git add` on docs/meant.md" in site.only("--tracked")["help"]
    assert site.findings() == []
