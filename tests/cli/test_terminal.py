"""What a person sees, and other people's machines. Windows and macOS are simulated."""

import ctypes
import io
import os
import re
import sys
from types import SimpleNamespace

import pytest

from isbdm_lint.cli import locating, output
from isbdm_lint.cli.options import Options
from tests.support import PAGE, Project

BROKEN = "\n[Soon](/docs/soon)\n"


@pytest.mark.parametrize("columns", [50, 80, 200])
def test_the_help_fits_the_terminal_with_each_option_left_of_its_description(site, monkeypatch, columns):
    monkeypatch.setenv("COLUMNS", str(columns))
    lines = site.run("--help").out.splitlines()
    assert max(map(len, lines)) < min(columns, 101)
    options = [line for line in lines if re.match(r"  --\w", line)]
    assert len(options) >= len(Options.__struct_fields__) - 1
    starts = {found.end() for line in options if (found := re.match(r"  --\S+(?: \S+)*  +", line))}
    assert len(starts) == 1 and max(starts) <= 24


def test_a_long_report_ends_with_the_counts_and_what_to_run_next(site):
    assert "Next:" not in site.append(PAGE, BROKEN * 10).run().out
    ending = site.append(PAGE, "\n[has bindng style](/docs/a/2)\n").run().out.splitlines()[-9:]
    assert [line.split()[:2] for line in ending[:2]] == [["10", "broken-link"], ["1", "stale-label"]]
    assert [line.split()[:2] for line in ending[-3:]] == [
        ["Next:"],
        ["isbdm-lint", "--fix"],
        ["isbdm-lint", "--write-baseline"],
    ]
    assert "isbdm-lint site --fix" in Project(site.root.parent).run("site").out


def test_files_that_are_no_pages_are_passed_over_with_a_note(site):
    top = Project(site.root.parent).write({"README.md": "", "site/NOTES.md": ""})
    assert [top.run(path).status for path in ("README.md", "site/NOTES.md")] == [0, 0]
    site.append(PAGE, BROKEN)
    result = top.run("README.md", "site/NOTES.md", f"site/{PAGE}")
    assert (result.status, re.findall(r"warning: (\S+): .* not checked", result.err)) == (
        1,
        ["README.md", "site/NOTES.md"],
    )


def test_a_page_that_lies_beside_its_site_is_checked(tmp_path):
    config = "export default {presets: [['classic', {docs: {path: '../docs'}}]]}"
    top = Project(tmp_path).write({"website/docusaurus.config.js": config, "docs/a.md": BROKEN, "docs/b.md": BROKEN})
    assert top.found("docs/a.md") == [("broken-link", "docs/a.md")]


def test_a_path_in_another_case_is_found_where_the_file_system_finds_it(site, monkeypatch):
    exists = os.path.exists
    monkeypatch.setattr(locating.os.path, "exists", lambda path: path == "Docs/PAGE.mdx" or exists(path))
    assert site.append(PAGE, BROKEN).found("Docs/PAGE.mdx") == [("broken-link", PAGE)]


@pytest.mark.parametrize(("platform", "written"), [("win32", "é图".encode()), ("linux", b"\xe9\\u56fe")])
def test_a_pipe_on_windows_gets_utf_8(monkeypatch, platform, written):
    streams = SimpleNamespace(platform=platform, stdout=io.TextIOWrapper(io.BytesIO(), "cp1252"))
    monkeypatch.setattr(output, "sys", streams)
    output.write("é图", None)
    assert streams.stdout.buffer.getvalue() == written


@pytest.mark.parametrize("obeys", [True, False])
def test_a_windows_console_is_asked_to_show_colour(monkeypatch, obeys):
    modes = []
    kernel = SimpleNamespace(GetConsoleMode=lambda *_: True, SetConsoleMode=lambda _, mode: modes.append(mode) or obeys)
    console = SimpleNamespace(isatty=lambda: True, fileno=lambda: 1)
    monkeypatch.setattr(output, "sys", SimpleNamespace(platform="win32", stdout=console))
    monkeypatch.setattr(ctypes, "windll", SimpleNamespace(kernel32=kernel), raising=False)
    monkeypatch.setitem(sys.modules, "msvcrt", SimpleNamespace(get_osfhandle=int))
    monkeypatch.setenv("TERM", "xterm")
    assert (output.wants_colour(), modes) == (obeys, [4])
