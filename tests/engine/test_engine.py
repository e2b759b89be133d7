"""The engine by itself: no command line, and files from any source."""

import random
import re
import subprocess
import sys

import pytest

from isbdm_lint.engine.engine import Engine
from isbdm_lint.engine.request import Request
from isbdm_lint.files.memory import Memory
from isbdm_lint.finding import Finding
from isbdm_lint.rules.registry import Rule, all_rules
from isbdm_lint.site.ledger import QUESTIONS
from isbdm_lint.site.model import cached_derived
from isbdm_lint.site.pages import Page
from tests.support import CHILD, PAGE, PARENT, REPOSITORY, TERMS, base_files
from tools.generated_site import generate_site
from tools.mutation import mutate

IN_MEMORY = """
import sys
from isbdm_lint.engine.engine import Engine
from isbdm_lint.files.memory import Memory

files = {"isbdm-lint.toml": b"site.base-url = '/'", "docs/a.md": b"[B](./b.md) [C](/docs/c)", "docs/b.md": b""}
(entry,) = Engine(Memory(files)).result().entries
print(entry.place, entry.rule, [name for name in sys.modules if name.startswith(("argparse", "isbdm_lint.cli"))])
"""


def in_memory(files):
    return Memory({path: text.encode() for path, text in files.items()})


def test_a_site_that_exists_only_in_memory_needs_no_command_line():
    done = subprocess.run([sys.executable, "-c", IN_MEMORY], cwd=REPOSITORY, capture_output=True, text=True)
    assert (done.stdout, done.stderr) == ("docs/a.md:1:17 broken-link []\n", "")


def test_a_request_limits_paths_and_rules():
    files = in_memory(base_files() | {PAGE: "---\nx: 1\n---\n[x](/no)", TERMS: "[x](/no)"})
    result = Engine(files, Request(paths=[PAGE], ignore=["broken-link"], strict=True)).result()
    assert ([entry.rule for entry in result.entries], result.files, result.fails) == (["unknown-key"], 1, True)


@pytest.mark.parametrize(
    ("read", "path", "old", "new"),
    [
        (lambda site: site.pages[CHILD].text, CHILD, "Record a term", "Choose a term"),
        (lambda site: site.pages[CHILD].body.property_cells, CHILD, "| has binding", "|  has binding"),
        (lambda site: site.pages[CHILD].head.get("sidebar_position"), CHILD, "position: 2", "position: 7"),
        (lambda site: site.files.read("static/img/plan.png"), "static/img/plan.png", "Not", "Now"),
    ],
)
def test_a_rule_may_read_anything_of_another_file_and_is_never_stale(site, monkeypatch, read, path, old, new):
    def nosy(site, page):
        if page.path == PAGE:
            yield Finding((0, 0), repr(read(site)), "")

    monkeypatch.setitem(all_rules(), "nosy", Rule("nosy", "error", "page", nosy, None, ()))
    before = site.only()
    assert before != site.edit(path, old, new).only() == site.only("--no-cache")


@pytest.mark.parametrize(
    ("old", "new", "checked"),
    [
        ("Record a term", "Record [a](/docs/page) term", {CHILD}),
        ("## Stipulations", "## Rules", {CHILD, TERMS}),
        ("how its leaves", "the way its leaves", {CHILD, PARENT}),
    ],
)
def test_an_edit_has_only_what_depends_on_it_checked_again(monkeypatch, old, new, checked):
    texts = base_files()
    texts[TERMS] += "\n[See](/docs/a/2#stipulations)\n"
    engine = Engine(files := in_memory(texts))
    engine.findings()
    before = dict(engine.checker.outcomes)
    files.put(CHILD, texts[CHILD].replace(old, new).encode())
    engine.update([CHILD])
    engine.findings()
    assert {path for path in engine.site.pages if engine.checker.outcomes[path] is not before[path]} == checked


@pytest.mark.parametrize("key", ["\ntitle: ", "  definition: "])
def test_an_edit_in_front_matter_has_few_other_pages_read(monkeypatch, key):
    engine = Engine(files := in_memory(generate_site(60)))
    engine.findings()
    path = min(path for path, page in engine.site.pages.items() if page.kind == "element")
    files.put(path, files.read(path).decode().replace(key, f"{key}new ", 1).encode())
    engine.update([path])
    read = set()
    for name in ("head", "title"):
        own = getattr(Page, name).fget
        monkeypatch.setattr(Page, name, property(lambda page, own=own: read.add(page.path) or own(page)))
    engine.findings_in(path)
    assert path in read and len(read) < 12


@pytest.mark.parametrize(("seed", "large"), [(0, 2048), (1, 2048), (2, 6)])
def test_an_engine_that_is_kept_agrees_with_a_new_one(monkeypatch, seed, large):
    monkeypatch.setattr("isbdm_lint.site.ledger._MOST_PAGE_BITS", large)
    monkeypatch.setattr("isbdm_lint.engine.engine._LARGE_SITE", large)
    chance, files = random.Random(seed), in_memory(generate_site(16, seed))
    engine, seen = Engine(files), set()
    for step in range(25):
        path = chance.choice(sorted(engine.site.pages))
        text = files.read(path).decode()
        edits = [
            text.replace("title: ", f"title: new {step} ", 1),
            re.sub("(?m)^(title|  definition): .*", rf"\1: has twin {step % 2}", text),
            text.replace("## Stipulations", f"## Part {step}"),
            text.replace("range: Literal", "range: Person"),
            f"{text}\n[x](/docs/part0/100{step % 9}#stipulations)\n",
            mutate(text, chance)[0],
        ]
        files.put(path, None if step % 12 == 11 else chance.choice(edits).encode())
        engine.update([path])
        own, findings = engine.findings_in(path), engine.findings()
        assert findings == Engine(files, cache=engine.cache).findings()
        assert own == [finding for finding in findings if finding.path == path]
        seen.add(len(findings))
    assert len(seen) > 3


def test_one_file_s_findings_have_a_cause_only_if_it_is_the_first():
    link = "[x](/docs/made/one)"
    engine = Engine(in_memory(base_files() | {".gitignore": "made", PAGE: link, "docs/z.md": link}))
    assert (engine.findings_in(PAGE), engine.findings_in("docs/z.md")) == (engine.findings(), [])


def test_every_summary_comes_back_from_the_cache_as_it_went_in():
    engine = Engine(in_memory(base_files()))
    engine.findings()
    own = {name: ask for name, ask in QUESTIONS.items() if ask.__qualname__.startswith("summary")}

    def answers(site):
        return {(name, path): repr(ask(site, path)) for name, ask in own.items() for path in site.pages}

    first = answers(engine.site)
    engine.save()
    later = Engine(engine.files, cache=engine.cache).site
    assert (answers(later), len(own) > 10, later.ledger.of_pages) == (first, True, engine.site.ledger.of_pages)


def test_the_inputs_are_compared_once_however_many_passes_the_fixes_take(site, monkeypatch):
    calls = []
    rule = Rule("counting", "error", "inputs", lambda site, inputs: calls.append(1) or (), needs=("since",))
    monkeypatch.setitem(all_rules(), "counting", rule)
    report = site.commit().append(PAGE, "\n[has bindng style](/docs/a/2)\n").report("--fix", "--since", "HEAD")
    assert (report["summary"]["fixed"], len(calls)) == (1, 1)


def test_a_cached_result_is_computed_again_only_when_what_it_read_has_changed(site, monkeypatch):
    calls = []

    @cached_derived
    def first_word(site, page) -> set[str]:
        calls.append(page.path)
        return {page.title.split()[0]}

    def nosy(site, page):
        if page.path == PAGE:
            yield Finding((0, 0), repr((len(page.text), first_word(site, site.pages[CHILD]))), "")

    monkeypatch.setitem(all_rules(), "nosy", Rule("nosy", "error", "page", nosy))
    site.run("--select", "nosy")
    assert ("{'has'}" in site.append(PAGE, "More.").only("--select", "nosy")["message"], calls) == (True, [CHILD])
    assert "{'had'}" in site.edit(CHILD, "title: has", "title: had").only("--select", "nosy")["message"]


@pytest.mark.parametrize("is_asked_before_saving", [False, True])
def test_words_that_a_keystroke_does_not_wait_for_are_judged_later(is_asked_before_saving):
    engine = Engine(files := in_memory(base_files()))
    engine.findings()
    files.put(PAGE, files.read(PAGE) + b"\nWe recieve it.\n")
    engine.update([PAGE])
    assert engine.findings_in(PAGE, without=["misspelling"]) == []
    if is_asked_before_saving:
        assert [finding.rule for finding in engine.findings()] == ["misspelling"]
    engine.save()
    later = Engine(files, cache=engine.cache)
    assert [finding.rule for finding in later.findings()] == ["misspelling"]
    later.save()
    files.put(PAGE, files.read(PAGE).replace(b"recieve", b"receive"))
    assert Engine(files, cache=engine.cache).findings() == []
