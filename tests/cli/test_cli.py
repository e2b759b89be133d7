import json
import os
import subprocess
import sys
import tomllib

import pytest

import isbdm_lint
from isbdm_lint.cli import progress
from isbdm_lint.reading import body
from isbdm_lint.rules.registry import Rule, all_rules
from tests.support import CHILD, PAGE, PARENT, REPOSITORY, TERMS, Project, base_files

BROKEN = "\n[Soon](/docs/soon)\n"


def test_summary_counts_files_links_and_repairs(site):
    assert site.run() == (0, "Checked 5 files and 4 links: no findings.\n", "")
    site.append(PAGE, "\n[has bindng style](/docs/a/2) [Terms](/docs/Page)\n")
    assert site.run().out.endswith(
        "Checked 5 files and 6 links: 2 errors, 0 warnings.\n"
        "1 can be repaired with --fix, and 1 more with --fix --unsafe-fixes.\n"
    )


@pytest.mark.parametrize("format", ["text", "concise", "json", "github", "sarif", "markdown"])
def test_format_never_changes_the_status(site, format):
    site.edit(PAGE, "title:", "titel:")
    assert site.run("--format", format).status == 0
    assert site.run("--format", format, "--strict").status == 1
    assert site.append(PAGE, BROKEN).run("--format", format).status == 1


@pytest.mark.parametrize(
    ("arguments", "expected"),
    [
        (["--fixx"], "`--fix`"),
        (["--format", "yaml"], "concise"),
        (["--select", "broken-links"], "`broken-link`"),
        (["--ignore", ""], "empty"),
        (["--explain", "stale-lab"], "`stale-label`"),
        (["docs/none.mdx"], "no such file"),
        (["static"], "no page"),
        (["--config", "none.toml"], "none.toml"),
        (["--output", "none/report.txt"], "cannot be written"),
        (["--build", "none"], "no such folder"),
        (["--rdf", "none.ttl"], "none.ttl"),
        (["--rdf", PAGE], ".ttl"),
        (["--since", "HEAD"], "git repository"),
        (["--since", ""], "empty"),
        (["--fix", "--write-baseline"], "cannot be combined"),
        (["--prune-baseline"], "--write-baseline"),
    ],
)
def test_wrong_arguments_get_one_line(site, arguments, expected):
    assert expected in site.refusal(*arguments)


def test_select_and_ignore(site):
    site.append(PAGE, BROKEN).edit(PAGE, "title:", "titel:")
    assert site.found("--select", "unknown-key") == [("unknown-key", PAGE)]
    assert site.found("--ignore", "unknown-key,mdx-syntax") == [("broken-link", PAGE)]
    assert "needs --since" in site.run("--select", "uri-changed").err


def test_paths_limit_findings_and_fixes_but_not_what_is_read(site):
    site.edit(CHILD, "title: has binding style", "title: has fastening")
    before = site.snapshot()
    assert site.found(PARENT, "--no-cache", PAGE) == [("stale-label", PARENT)]
    assert site.run("--fix", "--", PARENT).status == 0
    assert [path for path, content in site.snapshot().items() if content != before[path]] == [PARENT]


def test_paths_are_shown_from_the_current_folder(site):
    site.append(CHILD, BROKEN).append(PAGE, BROKEN)
    assert Project(site.root / "docs/a").found() == [("broken-link", "2.mdx")]
    assert Project(site.root.parent).found("site/docs/page.mdx") == [("broken-link", f"site/{PAGE}")]


def test_a_folder_that_is_no_site_lists_those_below_it(tmp_path):
    for name in ("one", "two"):
        Project(tmp_path / "standards" / name).write(base_files()).append(PAGE, BROKEN)
    top = Project(tmp_path)
    assert "standards/one or standards/two" in top.refusal()
    assert len(top.findings("standards/one", "standards/two")) == 2


def test_a_site_without_pages_does_not_pass(tmp_path):
    assert "no pages" in Project(tmp_path).write({"docusaurus.config.js": "export default {}"}).refusal()


def test_information(site):
    assert site.run("--version") == (0, f"isbdm-lint {isbdm_lint.__version__}\n", "")
    assert [line.split()[0] for line in site.run("--list-rules").out.splitlines()] == list(all_rules())
    assert tomllib.loads(site.run("--show-settings").out)["site"]["base-url"] == "/lib/"
    site.append(PAGE, BROKEN * 2)
    assert site.run("--statistics").out.split()[:3] == ["2", "broken-link", "error"]
    assert site.report("--statistics")["statistics"] == {"broken-link": 2}


def test_output_goes_to_a_file(site):
    result = site.append(PAGE, BROKEN).run("--format", "json", "--output", "report.json")
    assert (result.status, result.out) == (1, "")
    assert json.loads(site.read("report.json"))["summary"]["errors"] == 1


def test_a_defect_in_reading_one_file_hides_nothing_else(site, monkeypatch):
    read = body.read_body
    monkeypatch.setattr(body, "read_body", lambda text, *rest: 1 / 0 if "Held by" in text else read(text, *rest))
    result = site.append(PAGE, BROKEN).run("--format", "concise")
    assert result.status == 2
    assert f"{TERMS}: ZeroDivisionError" in result.err
    assert result.out.count("error[") == result.out.count("[broken-link]") == 1
    monkeypatch.setattr(body, "read_body", read)
    assert site.run().status == 1


def test_a_defect_in_a_rule_names_the_file(site, monkeypatch):
    monkeypatch.setitem(all_rules(), "missing-section", Rule("missing-section", "error", "page", lambda *_: 1 / 0))
    result = site.append(PAGE, BROKEN).run()
    assert (result.status, "[broken-link]" in result.out, f"{CHILD}: missing-section" in result.err) == (2, True, True)


def test_no_standard_output_at_all(site):
    done = site.append(PAGE, BROKEN).process(preexec_fn=lambda: os.close(1))
    assert (done.returncode, done.stderr) == (1, b"")


def test_a_closed_pipe_is_silent(site):
    reader, writer = os.pipe()
    os.close(reader)
    done = site.append(PAGE, BROKEN).process(capture_output=False, stdout=writer, stderr=subprocess.PIPE)
    os.close(writer)
    assert (done.returncode, done.stderr) == (1, b"")


@pytest.mark.parametrize("is_terminal", [True, False])
def test_progress_shows_only_on_a_terminal_and_only_after_a_while(monkeypatch, capsys, is_terminal):
    clock = iter([0, 0.5, 1.5])
    monkeypatch.setattr(progress.time, "monotonic", lambda: next(clock, 2))
    monkeypatch.setattr(sys.stderr, "isatty", lambda: is_terminal)
    monkeypatch.setenv("TERM", "xterm")
    line = progress.ProgressLine()
    line.show("Reading", 1, 4)
    line.show("Reading", 2, 4)
    line.clear()
    assert capsys.readouterr().err == (f"\rReading: 50%\r{' ' * 12}\r" if is_terminal else "")


def test_the_example_site_has_two_warnings():
    assert [rule for rule, _ in Project(REPOSITORY / "example").found()] == ["title-mismatch", "unknown-key"]


def test_paths_that_are_passed_over_are_named_in_the_report_too(site):
    site.commit().write({"docs/new.md": "# New\n", "../outside.md": ""})
    notices = site.report("--tracked", PAGE, "docs/new.md", "../outside.md")["notices"]
    assert [notice.partition(":")[0] for notice in notices] == ["../outside.md", "docs/new.md"]


def test_an_export_says_nothing_of_git(site):
    site.with_french().copy_to_french("page.mdx")
    assert ("no git history" in site.run().err, site.run("--export-rdf", "nt").err) == (True, "")
