import os
import random
import subprocess
import sys
from pathlib import Path

import pytest

from isbdm_lint.engine.checking import Checker
from isbdm_lint.files import cache
from isbdm_lint.files.cache import Cache
from isbdm_lint.loading.jobs import BodyJob, HeadResult
from isbdm_lint.loading.stored import store_page
from isbdm_lint.reading.page import Body, Head, Parsed
from isbdm_lint.rules.registry import all_rules
from tests.support import CHILD, PAGE, Project, base_files
from tools.generated_site import generate_site
from tools.mutation import mutate


def cache_files():
    return list(Path(os.environ["ISBDM_LINT_CACHE_DIR"]).glob("*.msgpack"))


@pytest.mark.parametrize("seed", range(3))
def test_cached_and_uncached_findings_are_the_same(tmp_path, seed):
    chance = random.Random(seed)
    site = Project(tmp_path).write(generate_site(14, seed)).commit()
    reports = set()
    for step in range(20):
        path = chance.choice(sorted(site.root.glob("docs/**/*.mdx")))
        text = path.read_text(encoding="utf-8")
        match chance.randrange(9):
            case 0:
                path.unlink()
            case 1:
                path.rename(
                    site.root / chance.choice(["docs/fullex", "docs"]) / chance.choice([path.name, f"_{step}.mdx"])
                )
            case 2:
                path.write_text(text.replace("title: ", f"title: new {step} ", 1), encoding="utf-8")
            case 3:
                site.commit().run("--fix")
            case 4:
                site.write({"isbdm-lint.toml": chance.choice(["", "[entities]\nItem = ''", "property-headers = []"])})
            case 5 | 6:
                path.write_text(text.replace("\n\n", "\n\nMore words.\n\n", 1), encoding="utf-8")
            case _:
                # With its size and time unchanged, only the content can tell.
                status = path.stat()
                path.write_text(mutate(text, chance)[0].ljust(len(text))[: len(text)], encoding="utf-8")
                os.utime(path, ns=(status.st_atime_ns, status.st_mtime_ns))
        cached = site.run("--format", "json")
        assert cached == site.run("--format", "json", "--no-cache")
        reports.add(cached)
    assert len(reports) > 3


@pytest.mark.parametrize(
    "change",
    [
        lambda site: site.edit("docs/other.mdx", "## Part", "## Piece"),
        lambda site: site.edit("docs/other.mdx", "# Other", "\n\n# Other"),
        lambda site: site.edit("docs/other.mdx", "<Part />", ""),
        lambda site: site.edit(CHILD, "# has binding", "# has old"),
        lambda site: site.write({"docs/_part.mdx": "<div>"}),
        lambda site: site.write({"static/img/soon.png": ""}),
        lambda site: site.write({"src/theme/a.js": "import A from '@site/docs/_unused.mdx';"}),
        lambda site: site.write({"docs/a/_category_.json": '{"link": {"type": "generated-index"}}'}),
        lambda site: (
            site.edit(CHILD, "title: has binding", "title: has old").commit().git("revert", "--no-edit", "HEAD")
        ),
    ],
)
def test_a_change_elsewhere_reaches_a_page_that_is_unchanged(site, change):
    links = ("#part", "#inside", "#gone", ".html")
    site.append(PAGE, "".join(f"\n[x](/docs/other{link})\n" for link in links))
    site.append(PAGE, "\n![x](/img/soon.png) [x](/docs/category/a) [has old style](/docs/a/2)\n")
    site.write({"docs/other.mdx": "import Part from './_part.mdx';\n\n# Other\n\n## Part\n\n<Part />\n"})
    site.write(
        {"docs/_part.mdx": "## Inside\n", "docs/_unused.mdx": "", "src/theme/a.js": "", "docs/a/_category_.json": "{}"}
    )
    before = site.commit().findings(PAGE, "docs/_unused.mdx")
    change(site)
    assert before != site.findings(PAGE, "docs/_unused.mdx") == site.findings(PAGE, "docs/_unused.mdx", "--no-cache")


def test_after_an_edit_to_prose_only_that_page_is_checked_again(site, monkeypatch):
    site.run()
    checked, run = [], Checker._run
    monkeypatch.setattr(
        Checker, "_run", lambda self, rules, path, *rest: checked.append(path) or run(self, rules, path, *rest)
    )
    site.edit(CHILD, "Record a term", "Choose a term").run()
    assert set(checked) - {""} == {CHILD}


@pytest.mark.parametrize(
    "other", ["--select broken-link", "--ignore unknown-key", "--tracked", "--since HEAD~1", f"{PAGE} --fix"]
)
def test_runs_of_two_kinds_take_turns_and_neither_does_its_work_again(site, monkeypatch, other):
    site.commit().append(PAGE, "\nMore.\n").commit().write({"docs/untracked.md": "# New\n"})
    expected = [site.run(), site.run(*other.split())]
    monkeypatch.setattr(Checker, "_check_page", None)
    monkeypatch.setattr(BodyJob, "run", None)
    assert [site.run(), site.run(*other.split())] == expected


def test_the_cache_holds_only_a_few_kinds_of_run(site):
    sizes = []
    for rule in sorted(all_rules())[: 3 * cache.MOST_PURPOSES]:
        site.write({PAGE: f"{rule} " * 20_000}).run("--select", rule)
        sizes.append(cache_files()[0].stat().st_size)
    assert sizes[-1] < 2 * sizes[cache.MOST_PURPOSES]


@pytest.mark.parametrize(
    "damage", [lambda data: b"", lambda data: data[:-9], lambda data: data.replace(b"soon", b"page")]
)
def test_a_damaged_cache_changes_nothing(site, damage):
    expected = site.append(PAGE, "\n[Soon](/docs/soon)\n").run()
    (file,) = cache_files()
    file.write_bytes(damage(file.read_bytes()))
    assert site.run() == expected


def test_a_cache_that_cannot_be_written_changes_nothing(site, monkeypatch):
    expected = site.run()
    monkeypatch.setenv("ISBDM_LINT_CACHE_DIR", str(site.root / PAGE / "below-a-file"))
    assert site.run() == expected


def test_runs_at_the_same_time_agree(site):
    command = [sys.executable, "-m", "isbdm_lint"]
    runs = [subprocess.Popen(command, cwd=site.root, stdout=subprocess.PIPE, text=True) for _ in range(3)]
    assert {run.communicate()[0] for run in runs} == {site.run().out}
    assert len(cache_files()) == 1


def test_other_code_does_not_use_the_cache(site, monkeypatch):
    site.run()
    jobs, run = [], BodyJob.run
    monkeypatch.setattr(BodyJob, "run", lambda job, settings: jobs.append(job) or run(job, settings))
    site.run()
    assert jobs == []
    monkeypatch.setattr(cache, "code_digest", lambda: bytes(16))
    site.run()
    assert len(jobs) == 5


def test_the_cache_is_bounded_and_outside_the_site(site, tmp_path, monkeypatch):
    before = site.snapshot()
    site.run("--no-cache")
    assert cache_files() == []
    sizes = set()
    for number in range(4):
        site.write({PAGE: f"[Link](/docs/soon{number})"}).run()
        sizes.add(cache_files()[0].stat().st_size)
    assert (len(sizes), site.snapshot().keys()) == (1, before.keys())
    monkeypatch.setattr(cache, "MOST_SITES", 2)
    for name in "abc":
        Project(tmp_path / name).write(base_files()).run()
    assert len(cache_files()) == 2


def test_a_run_imports_only_the_libraries_that_it_needs(site):
    def imported():
        script = "import isbdm_lint, sys; isbdm_lint.main([]); print(*sys.modules)"
        done = subprocess.run([sys.executable, "-c", script], cwd=site.root, capture_output=True, text=True)
        return set(done.stdout.split()) & libraries

    libraries = {"markdown_it", "yaml", "jsonschema", "rdflib", "tree_sitter"}
    assert imported() == libraries - {"rdflib"}
    assert imported() == set()
    site.append(CHILD, "\nMore.\n")
    assert imported() == {"markdown_it"}
    site.edit(CHILD, "its leaves", "its \\leaves")
    assert "rdflib" in imported()


def test_git_is_asked_as_often_for_many_findings_as_for_one(site, monkeypatch):
    site.commit().append(PAGE, "".join(f"\n[label {n}](/docs/a/{n % 2 + 1})\n" for n in range(40)))
    calls, run = [], subprocess.run
    monkeypatch.setattr(subprocess, "run", lambda command, **options: calls.append(command) or run(command, **options))
    assert (len(site.findings()), len(calls)) == (40, 5)


def test_a_page_that_was_just_read_is_not_decoded_again():
    cache = Cache()
    page = Parsed("a.md", "Text.", "page", Head({"title": "A"}), Body(), key=b"body", head_key=b"head")
    cache.store(page.head_key, HeadResult(page.head, page.kind, ()))
    cache.store(page.key, page.body)
    stored = store_page(cache, b"file", page, b"Text.")
    assert stored is not page and stored.head is page.head and stored.body is page.body
