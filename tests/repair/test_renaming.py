import shutil

import pytest

from isbdm_lint.repair import writing
from isbdm_lint.repair.plans import Plan
from tests.support import CHILD, EXAMPLE, FRENCH, PAGE, PARENT, element

OLD, NEW = "has binding style", "has fastening"


def test_every_copy_follows_and_the_rest_is_listed(site):
    site.write({"docs/a/3.mdx": element(3, f"{OLD} of cover")})
    site.append(
        PAGE, f"\n[{OLD}](/docs/a/2#stipulations), [{OLD} of cover](/docs/a/3)\n\nHas binding\nstyle is text.\n"
    )
    before = site.append(PAGE, f"\n`{{{OLD}}}`\n").snapshot()
    assert (NEW in site.run("--rename", CHILD, NEW, "--diff").out, site.snapshot()) == (True, before)
    result = site.run("--rename", CHILD, NEW)
    assert (result.status, f'"{OLD}" to "{NEW}" in 7 places' in result.out) == (0, True)
    assert [line.split(": ")[0] for line in result.out.split("\n") if line[:2] == "  "] == [
        f"  {PAGE}:11",
        f"  {PAGE}:14",
    ]
    site.run("--rename", CHILD, OLD)
    assert site.snapshot() == before


@pytest.mark.parametrize("with_git", [False, True])
def test_two_titles_change_places(site, with_git):
    other = "has physical feature"
    site.append(PAGE, f"\n| Property | Value |\n|---|---|\n| {OLD} | x |\n| {other} | x |\n| {other} | y |\n")
    before = (site.commit() if with_git else site).snapshot()
    assert [site.run("--rename", *step).status for step in [(CHILD, "x"), (PARENT, OLD), (CHILD, other)]] == [0, 0, 0]
    swapped = {
        p: c.decode().replace(OLD, "@").replace(other, OLD).replace("@", other).encode() for p, c in before.items()
    }
    assert site.snapshot() == swapped


@pytest.mark.parametrize("title", [OLD, NEW])
def test_it_settles_a_rename_by_hand_that_missed_the_title(site, title):
    expected = {
        path: content.replace(OLD.encode(), title.encode()) for path, content in site.commit().snapshot().items()
    }
    site.write({path: site.read(path).replace(OLD, NEW) for path in (PARENT, CHILD)})
    site.edit(CHILD, f"title: {NEW}", f"title: {OLD}").run("--rename", CHILD, title)
    assert site.snapshot() == expected


def test_a_label_that_may_mean_another_page_is_left(site):
    site.append(PAGE, f"\n[{OLD}](/docs/a/1) [has physical feature](/docs/a/2)\n")
    before = site.read(PAGE)
    assert (f"{PAGE}:9" in site.run("--rename", CHILD, NEW).out, site.read(PAGE)) == (True, before)


def test_a_translation_follows_only_while_it_has_the_same_title(site):
    shutil.copytree(site.with_french().root / "docs", site.root / FRENCH)
    site.run("--rename", f"{FRENCH}/a/1.mdx", "a pour aspect")
    site.run("--rename", PARENT, "has form")
    site.run("--rename", CHILD, NEW)
    assert [text in site.read(f"{FRENCH}/a/2.mdx") for text in ("label: a pour aspect", NEW, OLD)] == [
        True,
        True,
        False,
    ]


def test_a_page_whose_heading_is_its_title(site):
    site.write({"docs/b.md": "# Old\n"}).append(PAGE, "\n[Old](b.md), [that page](b.md)\n").run(
        "--rename", "docs/b.md", "A*"
    )
    assert (site.read("docs/b.md"), "[A\\*](b.md), [that page]" in site.read(PAGE)) == ("# A\\*\n", True)


@pytest.mark.parametrize(
    ("arguments", "reason"),
    [
        ((CHILD, "Binding  terms"), "docs/terms.mdx"),
        (("docs/none.mdx", NEW), "no page"),
        ((CHILD, "\x1b[1m"), "cannot be shown"),
        ((CHILD, "has", "fastening"), "quotes"),
        ((CHILD, NEW, "--fix"), "cannot be combined"),
        ((CHILD, NEW), "read-only"),
    ],
)
def test_a_refusal_changes_nothing(site, arguments, reason):
    (site.root / EXAMPLE).chmod(0o444)
    before = site.snapshot()
    assert (reason in site.refusal("--rename", *arguments), site.snapshot()) == (True, before)


@pytest.mark.parametrize("done", [1, 2])
def test_the_same_command_finishes_an_interrupted_rename(site, monkeypatch, done):
    expected = {path: content.replace(OLD.encode(), NEW.encode()) for path, content in site.snapshot().items()}
    calls = iter(range(done))
    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(writing.os, "fsync", lambda _: next(calls, None) is not None or interrupt())
        site.run("--rename", CHILD, NEW)
    assert (site.run("--rename", CHILD, NEW).status, site.snapshot()) == (0, expected)


def interrupt():
    raise KeyboardInterrupt


def test_on_the_real_site_and_back(real):
    def state():
        return real.found(), sorted(real.run("--export-rdf", "nt").out.split("\n"))

    before, page = state(), "docs/statements/1028.mdx"
    real.run("--rename", page, "has title statement")
    found = real.found("--move", "docs/notes", "docs/more/remarks")
    assert sorted((rule, path.replace("more/remarks", "notes")) for rule, path in found) == sorted(before[0])
    real.run("--move", "docs/more/remarks", "docs/notes")
    real.run("--rename", page, "has manifestation statement of title and responsibility")
    assert state() == before


def test_a_title_that_differs_from_another_element_s_by_case_is_in_use(site):
    assert PARENT in site.refusal("--rename", CHILD, "Has Physical Feature")


def test_a_label_that_a_comment_allows_to_differ_is_left(site):
    site.append(PAGE, f"\n{{/* isbdm-lint-disable-next-line stale-label */}}\n[{OLD}s](/docs/a/2)\n")
    site.run("--rename", CHILD, NEW)
    assert (f"[{OLD}s]" in site.read(PAGE), NEW in site.read(PARENT)) == (True, True)


def test_translating_a_title_leaves_nothing_to_do_in_the_originals(site):
    site.with_french().write({f"{FRENCH}/a/2.mdx": site.read(CHILD)})
    out = site.run("--rename", f"{FRENCH}/a/2.mdx", "a pour reliure").out
    assert ("Edited 1 file" in out, "Left to you" in out) == (True, False)


def left_to_you(result):
    return [line.split(": ")[0].strip() for line in result.out.split("\n") if line.startswith("  docs/")]


def test_a_wrapped_or_stale_copy_of_a_longer_title_is_not_left_to_the_editor(site):
    site.write({"docs/a/3.mdx": element(3, f"{OLD} of cover")})
    entry = f'{{element: "{OLD} of\\n     cover", elementUrl: "/docs/a/3", value: "a"}}'
    site.append(PAGE, f"\n<ExampleTable entries={{[{entry}]}} />\n\n[{OLD} of covre](/docs/a/3)\n\n")
    site.append(PAGE, f"> {OLD} of\n> cover\n\n> has binding\n> style\n")
    assert left_to_you(site.run("--rename", CHILD, NEW)) == [f"{PAGE}:16"]


def test_a_finished_copy_and_an_address_are_not_left_to_the_editor(site):
    site.write({"docs/notes.md": "---\nslug: notes\n---\n# Notes\n"}).append(PAGE, "\n[Notes](/docs/notes)\n")
    assert left_to_you(site.run("--rename", "docs/notes.md", "Notes [draft]")) == []


def test_the_label_of_a_broken_link_follows_if_its_address_means_the_page(site):
    site.append(PAGE, f"\n[{OLD}](/docs/a/2.html)\n\n[{OLD}](/docs/nowhere)\n")
    assert left_to_you(site.run("--rename", CHILD, NEW)) == [f"{PAGE}:11"]
    assert f"[{NEW}](/docs/a/2.html)" in site.read(PAGE)


@pytest.mark.parametrize("command", [("--rename", CHILD, NEW), ("--move", "docs/a", "docs/b")])
def test_nothing_begins_if_a_file_was_saved_while_the_plan_was_made(site, monkeypatch, command):
    prepare = Plan.prepare

    def save_meanwhile(plan, *arguments, **options):
        site.append(EXAMPLE, "\nNew work.\n")
        prepare(plan, *arguments, **options)

    expected = site.snapshot()
    expected[EXAMPLE] += b"\nNew work.\n"
    monkeypatch.setattr(Plan, "prepare", save_meanwhile)
    assert "changed while the linter ran. Nothing was changed" in site.refusal(*command)
    assert site.snapshot() == expected


@pytest.mark.parametrize("command", [("--rename", CHILD, 'has "a" < b'), ("--move", "static/img/plan.png", "docs/")])
def test_the_text_report_lists_only_new_findings_and_counts_the_rest(site, command):
    site.append(PAGE, f'\n[{OLD}](/docs/a/2) ![a](/img/plan.png) [Lost](/docs/lost) <Figure src="/img/plan.png" />\n')
    before = site.snapshot()
    result = site.run(*command)
    assert result.status == 1
    assert result.out.count("error[") == 1
    assert "/docs/lost leads to" not in result.out
    assert "1 finding is new. The 1 that was there before is not listed" in result.out
    (site.root / "docs/plan.png").unlink(missing_ok=True)
    assert len(site.write(before).findings(*command)) == 2
