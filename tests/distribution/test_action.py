"""action.yml. Its shell commands run here as a runner would run them; the runner itself is not involved."""

import json
import os
import subprocess
import sys
from pathlib import Path

import pytest
import yaml

from tests.support import CHILD, LIBRARIES_LENT, PAGE, REPOSITORY, TERMS, Project, base_files, element

ACTION = yaml.safe_load((REPOSITORY / "action.yml").read_text(encoding="utf-8"))
_, INSTALL, CHECK = ACTION["runs"]["steps"]
FOLDER = "-a site $(touch injected)"


@pytest.mark.parametrize(
    ("schema", "path"), [("github-actions", "action.yml"), ("github-workflows", ".github/workflows/ci.yml")]
)
def test_against_the_published_schema(schema, path):
    command = [sys.executable, "-m", "check_jsonschema", "--builtin-schema", f"vendor.{schema}", path]
    done = subprocess.run(command, cwd=REPOSITORY, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout


def test_the_manual_s_workflow_against_the_published_schema(tmp_path):
    manual = (REPOSITORY / "docs/adopting.md").read_text(encoding="utf-8")
    (workflow,) = (block.partition("```")[0] for block in manual.split("```yaml\n") if block.startswith("name:"))
    (tmp_path / "workflow.yml").write_text(workflow)
    test_against_the_published_schema("github-workflows", tmp_path / "workflow.yml")


def test_no_expression_is_pasted_into_a_script():
    assert "${{" not in INSTALL["run"] + CHECK["run"]


@pytest.fixture(scope="module")
def runner(tmp_path_factory, checkout):
    """Return a function that runs the action's last step, after its first has installed the linter."""
    temp = tmp_path_factory.mktemp("runner")

    def run(step, workspace, values, system="Linux"):
        env = {name: values[value.strip("${} ")] for name, value in step["env"].items()}
        env |= {
            "RUNNER_OS": system,
            "RUNNER_TEMP": str(temp),
            "GITHUB_ACTION_PATH": str(checkout),
            "GITHUB_STEP_SUMMARY": str(temp / "summary"),
        }
        (temp / "summary").write_text("")
        command = ["bash", "--noprofile", "--norc", "-eo", "pipefail", "-c", step["run"]]
        done = subprocess.run(
            command, cwd=workspace, env=os.environ | LIBRARIES_LENT | env, capture_output=True, text=True
        )
        return done, Path(env["GITHUB_STEP_SUMMARY"]).read_text(encoding="utf-8")

    installed, _ = run(INSTALL, temp, {"steps.python.outputs.python-path": sys.executable})
    assert installed.returncode == 0, installed.stderr
    defaults = {name: spec["default"] for name, spec in ACTION["inputs"].items()} | {"path": FOLDER}

    def check(workspace, system="Linux", pull=("", ""), **inputs):
        """`pull` is the base and the head of the pull request, as its event gives them."""
        values = {"github.event.pull_request.base.sha": pull[0], "github.event.pull_request.head.sha": pull[1]}
        values |= {f"inputs.{name}": value for name, value in (defaults | {"since": pull[0]} | inputs).items()}
        # Windows is simulated by the name that its virtual environments give this folder.
        programs = temp / "isbdm-lint/bin"
        moved = programs.with_name("Scripts") if system == "Windows" else programs
        if moved != programs:
            moved.mkdir()
            (programs / "isbdm-lint").rename(moved / "isbdm-lint")
        try:
            return run(CHECK, workspace, values, system)
        finally:
            (moved / "isbdm-lint").rename(programs / "isbdm-lint")

    return check


@pytest.fixture
def origin(tmp_path):
    Project(tmp_path / "origin" / FOLDER).write(base_files())
    return Project(tmp_path / "origin").commit()


def test_a_pull_request_in_a_shallow_clone_of_a_monorepo(runner, origin, tmp_path):
    base = origin.git("rev-parse", "HEAD").strip()
    origin.edit(
        f"{FOLDER}/{TERMS}", "concepts:\n", "concepts:\n- value: stapled\n  definition: Held by wire.\n"
    ).commit()
    origin.git("clone", "-q", "--depth=1", origin.root.as_uri(), tmp_path / "workspace")
    done, summary = runner(tmp_path / "workspace", since=base, sarif="new/report.sarif", html="review.html")
    assert done.returncode == 1, done.stderr
    assert done.stdout.startswith(f"::error file={FOLDER}/{TERMS},line=6,")
    assert "### `uri-changed`: 1 error" in summary
    assert len(json.loads((tmp_path / "workspace/new/report.sarif").read_text())["runs"][0]["results"]) == 1
    assert summary.startswith("## What has changed")
    assert "stapled" in (tmp_path / "workspace/review.html").read_text(encoding="utf-8")
    assert not list(tmp_path.rglob("injected"))


@pytest.mark.parametrize("since", ["release", "origin/release", "v1"])
def test_since_a_branch_or_a_tag_that_the_clone_lacks(runner, origin, tmp_path, since):
    origin.git("branch", "release")
    origin.git("tag", "v1")
    origin.edit(f"{FOLDER}/{TERMS}", "org/terms", "org/words").commit()
    origin.git("clone", "-q", "--depth=1", origin.root.as_uri(), tmp_path / "workspace")
    done, _ = runner(tmp_path / "workspace", since=since)
    assert (done.returncode, f"{since}, and is now" in done.stdout) == (1, True), done.stderr


def test_the_programs_are_found_where_windows_has_them(runner, origin):
    assert runner(origin.root, system="Windows")[0].returncode == 0


def test_warnings_fail_only_when_strict(runner, origin):
    origin.edit(f"{FOLDER}/{PAGE}", "title:", "titel:")
    assert [runner(origin.root, strict=strict)[0].returncode for strict in ("false", "true", "True")] == [0, 1, 1]
    assert "::warning::The input `strict`" in runner(origin.root, strict="ture")[0].stdout


def test_a_run_that_cannot_be_made_fails_and_says_so(runner, origin):
    done, summary = runner(origin.root, since="--upload-pack=touch injected")
    assert (done.returncode, "could not make its check" in summary) == (2, True)
    assert not list(origin.root.rglob("injected"))


def test_a_report_that_cannot_be_written_leaves_no_verdict_in_the_summary(runner, origin):
    done, summary = runner(origin.root, html=f"{FOLDER}/{PAGE}/review.html")
    assert (done.returncode, "cannot be written" in done.stderr) == (2, True)
    assert summary == "isbdm-lint could not make its check. The log of this step says why.\n"


@pytest.fixture
def diverged(origin):
    """`topic` rewords a definition. `main` has since gained an element, and `merge` is GitHub's merge of the two."""
    origin.git("config", "uploadpack.allowFilter", "true")
    origin.git("branch", "-M", "main")
    origin.git("checkout", "-qb", "topic")
    origin.edit(f"{FOLDER}/{CHILD}", "how its leaves", "the way its leaves").commit()
    origin.git("checkout", "-q", "main")
    origin.write({f"{FOLDER}/docs/a/3.mdx": element(3, "has clasp")}).commit()
    origin.git("checkout", "-qb", "merge")
    origin.git("merge", "-q", "--no-edit", "topic")
    return origin


def checked_out(origin, branch, *options):
    origin.git("clone", "-q", "--branch", branch, *options, origin.root.as_uri(), "../workspace")
    return Project(origin.root.parent / "workspace")


def assert_only_the_branch_s_change(done, summary):
    assert done.returncode == 0, done.stdout + done.stderr
    assert ("the way" in summary, "has clasp" in summary, "--since" in done.stderr) == (True, False, False)


@pytest.mark.parametrize("inputs", [{}, {"since": "main"}, {"since": "main...HEAD"}])
def test_a_branch_that_is_behind(runner, diverged, inputs):
    pull = diverged.git("rev-parse", "main", "topic").split()
    assert_only_the_branch_s_change(*runner(checked_out(diverged, "topic", "--depth=1").root, pull=pull, **inputs))


def test_a_merge_commit_whose_event_has_a_stale_base(runner, diverged):
    pull = diverged.git("rev-parse", "main~1", "topic").split()
    assert_only_the_branch_s_change(*runner(checked_out(diverged, "merge", "--depth=1").root, pull=pull))


@pytest.mark.parametrize("depth", [["--depth=1"], []])
@pytest.mark.parametrize("branch", ["merge", "topic"])
def test_a_sparse_clone_without_blobs(runner, diverged, monkeypatch, branch, depth):
    monkeypatch.delenv("GIT_NO_LAZY_FETCH", raising=False)
    workspace = checked_out(diverged, branch, "--filter=blob:none", "--sparse", *depth)
    workspace.git("sparse-checkout", "set", "--", FOLDER)
    done, summary = runner(workspace.root, pull=diverged.git("rev-parse", "main", "topic").split())
    assert_only_the_branch_s_change(done, summary)
    assert "partial clone" not in done.stderr
