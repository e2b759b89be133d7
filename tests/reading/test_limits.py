"""What happens at the limits. How long it takes is for `python -m tools.benchmark limits`."""

import os

import pytest

from isbdm_lint import limits
from isbdm_lint.reading import javascript
from isbdm_lint.reading.javascript import InvalidScriptError, Script
from tests.support import PAGE, TERMS
from tools.extreme_pages import GROWING, PAST_LIMITS


@pytest.mark.parametrize("name", PAST_LIMITS)
def test_a_file_past_a_limit_gets_one_finding_and_the_rest_is_checked(site, name):
    site.write({PAGE: PAST_LIMITS[name](limits.FILE_BYTES + 1)}).append(
        TERMS, "\n[Page](/docs/page#x) [Soon](/docs/soon)\n"
    )
    assert site.found() == [("unreadable-file", PAGE), ("broken-link", TERMS)]


@pytest.mark.parametrize("name", GROWING)
def test_long_runs_get_a_verdict(site, name):
    assert site.write({PAGE: GROWING[name](1500)}).run()[::2] in ((0, ""), (1, ""))


def test_nesting_just_inside_the_limits_is_read(site):
    depth = limits.ELEMENT_DEPTH - 5
    text = (
        "<div>\n" * depth + "[A](/a)\n" + "</div>\n" * depth + "\n" + "> " * (limits.CONTAINER_DEPTH - 1) + "[B](/b)\n"
    )
    assert site.write({PAGE: text}).found() == [("broken-link", PAGE)] * 2


def test_import_cycles_end(site):
    part = "import Other from './_{}.mdx';\n\n## {}\n\n<Other />\n"
    site.write({"docs/_a.mdx": part.format("b", "A"), "docs/_b.mdx": part.format("a", "B")})
    assert site.write({PAGE: part.format("a", "Page") + "\n[B](#b)\n"}).findings() == []


def test_loops_of_symbolic_links_end_and_pipes_are_not_opened(site):
    (site.root / "docs/a/up").symlink_to("..")
    (site.root / "docs/top").symlink_to("/")
    (site.root / "docs/self.mdx").symlink_to("self.mdx")
    os.mkfifo(site.root / "docs/pipe.mdx")
    assert site.run() == (0, "Checked 5 files and 4 links: no findings.\n", "")


def test_the_search_for_an_expression_s_end_and_each_attempt_are_cut_short(site, monkeypatch):
    with pytest.raises(InvalidScriptError):
        Script("( b\n" + "+;\n" * 400 + ")")
    attempts, parse = [], javascript._parse
    monkeypatch.setattr(javascript, "_parse", lambda *arguments: attempts.append(arguments) or parse(*arguments))
    assert site.write({PAGE: "a { b\n" + "+}\n" * 400}).found() == [("mdx-syntax", PAGE)]
    assert len(attempts) < 20
