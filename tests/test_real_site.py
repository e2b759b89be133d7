"""The real ISBDM site. It is not part of this repository, so these tests skip where it is absent."""

import re
import subprocess
import sys
from collections import Counter
from pathlib import Path

import pytest

from tests.support import Project

RENAMED, OLD = "docs/statements/1028.mdx", "has manifestation statement of title and responsibility"


def test_the_expected_findings(shared):
    command = [sys.executable, shared / "score", *sorted(shared.glob("sites/*"))]
    done = subprocess.run(
        [*command, "--command", Path(sys.executable).with_name("isbdm-lint")], capture_output=True, text=True
    )
    assert done.returncode == 0, done.stdout + done.stderr


@pytest.mark.parametrize("with_git", [False, True])
def test_a_new_title_changes_its_copies_and_nothing_else(real, with_git):
    real.run("--fix")
    remaining, before = Counter(real.found()), real.snapshot()
    (real.commit() if with_git else real).edit(RENAMED, f"title: {OLD}", "title: names who made it")
    assert Counter(real.found("--fix")) == remaining
    # The old title may be wrapped, in a page or in a JavaScript string.
    old = r"(?:\s|\\n)+".join(OLD.split()).encode()
    changed = {path: content for path, content in real.snapshot().items() if content != before[path]}
    assert len(changed) > 80
    for path, content in changed.items():
        assert re.sub(old, b"@", content.replace(b"names who made it", b"@")) == re.sub(old, b"@", before[path])
    assert OLD not in real.read(RENAMED).partition("####")[0]


def test_the_reference_page_lacks_one_space(real, shared):
    path, text = "docs/statements/1025.mdx", (shared / "reference/1025.mdx").read_text(encoding="utf-8")
    finding = real.write({path: text}).only(path)
    assert (finding["rule"], finding["line"], "space" in finding["message"]) == ("front-matter-syntax", 3, True)
    assert real.findings("--fix", path, "--select", "front-matter-syntax,front-matter-schema,unknown-key") == []
    assert real.read(path) == text.replace("id:1025", "id: 1025")


def test_what_the_generator_loses_and_a_planted_change(real):
    build = ("--select", "rdf-mismatch", "--build", "rendered")
    assert real.found(*build) == [("rdf-mismatch", "docusaurus.config.ts")] * 8
    real.edit(RENAMED, "definition: Relates", "definition: Ties")
    assert [path for _, path in real.found(*build) if path.startswith("docs/")] == [RENAMED]


def test_the_reference_files_are_compared_format_by_format(real, shared):
    findings = real.findings("--select", "rdf-mismatch", "--rdf", *shared.glob("reference/P1025.*"))
    assert Counter("Turtle" in finding["message"] for finding in findings) == {False: 5, True: 1}


def test_the_build_fails_where_the_round_trip_predicts(shared):
    found = Project(shared / "sites/rdf").found("--build", "rendered")
    pages = {rule: {path for r, path in found if r == rule and path.startswith("docs/")} for rule, _ in found}
    assert pages["rdf-mismatch"] == pages["rdf-round-trip"]
    assert len(pages["rdf-mismatch"]) == 4


def test_the_gate(real):
    assert real.run("--write-baseline").status == 0
    assert real.edit("docs/ses/index.mdx", "\n---\n", "\n---\n\nA new line.\n").run().status == 0
    assert "/docs/soon" in real.append("docs/ses/index.mdx", "\n\n[Soon](/docs/soon)\n").only()["message"]


def test_link_repair_settles_in_one_run(real):
    left = Counter(rule for rule, _ in real.found("--fix", "--unsafe-fixes"))
    assert left["broken-link"] <= 238 - 185
    assert (left["stale-label"], left["broken-anchor"], left["mdx-syntax"]) == (0, 0, 0)
    assert real.run("--diff", "--unsafe-fixes").out == ""
