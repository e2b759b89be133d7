"""Every rule against its fixture in fixtures/. docs/architecture.md describes the format."""

import re
from pathlib import Path

import pytest

from isbdm_lint.report.manual import rules_page
from isbdm_lint.rules.registry import all_rules
from tests.support import REPOSITORY, Project, base_files
from tools.bundles import parse_bundle

FIXTURES = Path(__file__).parent / "fixtures"
each_rule = pytest.mark.parametrize("rule", all_rules())


def build(root, rule, side):
    """Return the base site, committed, with one side of a fixture applied, and the fixture's header."""
    text = (FIXTURES / f"{rule}.txt").read_text(encoding="utf-8")
    files = parse_bundle(text)
    committed = {name.split()[1]: content for name, content in files.items() if name.startswith("committed ")}
    site = Project(root / side).write(base_files() | committed).commit()
    for name, content in files.items():
        which, path, *encoding = name.split()
        if which == side and path in base_files():
            for change in re.findall(r"((?:^-.*\n)+)((?:^\+.*\n)+)", content, re.M):
                site.edit(path, *(re.sub(r"(?m)^.", "", lines).removesuffix("\n") for lines in change))
        elif which == side:
            site.write({path: content.encode(*encoding)})
    return site, dict(re.findall(r"(\w+): (.*)", text.partition("\n\n")[0]))


@each_rule
def test_wrong_site_has_exactly_this_finding(tmp_path, rule):
    site, header = build(tmp_path, rule, "wrong")
    finding = site.only(*header.get("options", "").split())
    assert (finding["rule"], f"{finding['path']}:{finding['line']}") == (rule, header["expected"])
    assert finding["help"]
    assert finding["fix"] == (all_rules()[rule].repair if "repair" in header else None)


@each_rule
def test_right_site_has_none(tmp_path, rule):
    site, header = build(tmp_path, rule, "right")
    assert site.findings(*header.get("options", "").split()) == []


@each_rule
def test_fixes_give_the_right_site_or_change_nothing(tmp_path, rule):
    site, header = build(tmp_path, rule, "wrong")
    before, options = site.snapshot(), header.get("options", "").split()
    after = build(tmp_path, rule, "right")[0].snapshot() if "repair" in header else before
    site.run("--fix", *options)
    assert site.snapshot() == (after if all_rules()[rule].repair == "safe" else before)
    for _ in range(2):
        site.run("--fix", "--unsafe-fixes", *options)
        assert site.snapshot() == after


@each_rule
def test_manual_has_a_wrong_and_a_right_example(site, rule):
    assert re.search(r"^Wrong.*^Right", site.run("--explain", rule).out, re.M | re.S)


def test_rules_page_is_current():
    page = (REPOSITORY / "docs/rules.md").read_text(encoding="utf-8")
    assert page == rules_page(), "run `python -m tools.rules_page`"
