import errno
import os
import subprocess

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from isbdm_lint.edits import escaping
from isbdm_lint.edits.splicing import splice
from isbdm_lint.finding import Edit
from isbdm_lint.reading.body import read_body
from isbdm_lint.reading.yaml_values import load
from isbdm_lint.repair import writing
from isbdm_lint.settings.model import Settings
from tests.support import CHILD, EXAMPLE, PAGE, PARENT, Project, base_files, element, relative

OLD = "has binding style"
PLACES = [
    "[@](/docs/a/2)",
    "📚 كليلة 图书馆 том e\u0301 *[@](../docs/a/2)* after",
    '*[See <InLink href="/docs/a/2">@</InLink>.]*',
    '<InLink href="/docs/a/2">\n@\n</InLink>',
    '> 1. <InLink href="/docs/a/2">\n>      @\n>    </InLink>',
    '| A | B |\n|---|---|\n| x | <InLink href="/docs/a/2">@</InLink> |',
    "| Property | Value |\n|---|---|\n|@|x|",
    "<ExampleTable entries={[{element: '@', elementUrl: '/docs/a/2', value: 'a'}]} />",
    "<ExampleTable entries={[{element: `@`, elementUrl: '/docs/a/2', value: 'a'}]} />",
    '| A |\n|---|\n| <ExampleTable entries={[{element: "@", elementUrl: "/docs/a/2", value: "a"}]} /> |',
    '{true && <InLink href="/docs/a/2">@</InLink>}',
    "[@][binding]\n\n[binding]: /docs/a/2",
]
PIECES = [*"{}<>|*_`\\\"'[]()&#!:~$-+=.,/@%?", " ", " ", "has", "é", "图", "📚", "ك", "1.", "&amp;", "${", "import "]
titles = st.lists(st.sampled_from([*PIECES, "https://a.b/", "www.", ": ", " #", "true"]), min_size=1, max_size=8).map(
    lambda pieces: " ".join("".join(pieces).split())
)


def retitle(site, title):
    return site.edit(CHILD, f"title: {OLD}", f"title: {escaping.yaml_scalar(title, chr(34))}")


@settings(max_examples=25)
@given(titles.filter(bool), st.permutations(PLACES), st.sampled_from(["\n", "\r\n"]))
@example("a {b} <c> | *d* \"e\" 'f' \\ `g` ${h} #", PLACES, "\n")
@example("import 1. x", PLACES, "\n")
@example("1984", PLACES, "\r\n")
def test_any_title_reaches_every_place_and_nothing_else_changes(tmp_path_factory, title, places, line_end):
    template = "\n\nBetween.\n\n".join(places).replace("\n", line_end)
    site = Project(tmp_path_factory.mktemp("site")).write(base_files()).write({PAGE: template.replace("@", OLD)})
    before = retitle(site, title).snapshot()
    result = site.run("--fix", "--ignore", "rdf-round-trip")
    assert (result.status, result.err) == (0, ""), result.out
    assert site.findings("--ignore", "rdf-round-trip,unbalanced-mark,stray-text,punctuation") == []

    text = site.read(PAGE).replace("\r\n", "\n")
    body = read_body(text, 0, Settings().dialect, True)
    labels = sorted(
        [*(link.label for link in body.links if link.label), *body.property_cells], key=lambda w: w.slot.start
    )
    assert [label.text.strip() for label in labels] == [title] * len(places)
    assert splice(site.read(PAGE).encode(), [Edit(*label.slot.span, OLD) for label in labels]) == before[PAGE]
    assert load(site.read(PARENT).split("---\n")[1]).value["RDF"]["elementSubType"][0]["label"] == title

    fixed = site.snapshot()
    site.run("--fix")
    assert site.snapshot() == fixed


@given(st.one_of(titles, st.text(max_size=12)), st.sampled_from(["", "'", '"']))
def test_a_yaml_scalar_reads_back_as_its_text(text, quote):
    assert load(f"a: {escaping.yaml_scalar(text, quote)} # b").value == {"a": text}
    assert load(f"a: [{escaping.yaml_scalar(text, quote, in_flow=True)}]").value == {"a": [text]}


@pytest.mark.parametrize(
    ("before", "after"),
    [
        (f"[**{OLD}**](/docs/a/2)", "[**has fastening**](/docs/a/2)"),
        (f"[{OLD}]\n\n[{OLD}]: /docs/a/2", f"[has fastening][{OLD}]\n\n[{OLD}]: /docs/a/2"),
        (f"[{OLD}][]\n\n[{OLD}]: /docs/a/2", f"[has fastening][{OLD}]\n\n[{OLD}]: /docs/a/2"),
        (f"[{OLD} {{/* keep */}}](/docs/a/2)", "[has fastening {/* keep */}](/docs/a/2)"),
        ("[has binding\n  style](/docs/a/2 'Tip')", "[has fastening](/docs/a/2 'Tip')"),
        ("[has <b>binding</b> style](/docs/a/2)", None),
        (f"`[{OLD}](/docs/a/2)` and {OLD} and [{OLD}](/docs/a/2#stipulations)", None),
    ],
)
def test_what_stands_around_a_label_is_kept(site, before, after):
    retitle(site, "has fastening").write({PAGE: before}).run("--fix")
    assert site.read(PAGE) == (after or before)


@pytest.mark.parametrize(
    ("heading", "fixed"),
    [
        ("# Old {#top}", "# Tide tables (1950; volume) {#top}"),
        ("Old\n===", "Tide tables (1950; volume)\n==="),
        ("# Old\nA first sentence.", "# Tide tables (1950; volume)\nA first sentence."),
        ("# Tide\n  tables (1950;\n  volume)", "# Tide tables (1950; volume)"),
        ("# Old name (1950;\n    volume)", None),
        ("# Tide tables (1950; volume)\n\n# Appendix", None),
        ("# {frontMatter.title}", None),
    ],
)
def test_a_heading_is_rewritten_only_where_its_extent_is_certain(site, heading, fixed):
    site.edit(EXAMPLE, "# Tide tables (1950; volume)", heading).run("--fix")
    assert f"\n{fixed or heading}\n\n<ExampleTable" in site.read(EXAMPLE)


def test_a_yaml_value_that_an_alias_repeats_is_not_rewritten(site):
    site.edit(CHILD, f"sidebar_label: {OLD}", "sidebar_label: &short binding\npagination_label: *short")
    assert (site.only()["rule"], site.only()["fix"]) == ("title-mismatch", None)


@pytest.mark.parametrize(
    "empty", ["", "  elementSubType:\n", "  elementSubType: [] # none\n", "  elementSubType: null\n"]
)
def test_missing_entries_are_added_in_any_layout(site, empty):
    site.write({"docs/a/3.mdx": element(3, "has size", empty)})
    for id in (4, 5, 6):
        site.write({f"docs/a/{id}.mdx": element(id, f"'has: {id}'", relative("elementSuperType", 3, "has size"), 2)})
    result = site.run("--fix", "--unsafe-fixes")
    assert (result.status, result.err, site.findings()) == (0, "", [])
    assert ("# none" in site.read("docs/a/3.mdx")) == ("# none" in empty)


def test_a_fix_to_a_file_that_was_not_given_is_not_made(site):
    site.write({"docs/a/3.mdx": element(3, "has size", relative("elementSuperType", 1, "has physical feature"), 2)})
    assert site.only("--fix", "--unsafe-fixes", "docs/a/3.mdx")["fix"] is None


def test_a_fix_that_would_not_read_as_intended_is_dropped_and_the_others_are_made(site, monkeypatch):
    monkeypatch.setattr(escaping, "markdown_text", lambda text: text)
    result = retitle(site, "has *stars*").run("--fix")
    assert "would not read as intended" in result.err
    assert f"# {OLD}\n" in site.read(CHILD)
    assert "sidebar_label: has *stars*\n" in site.read(CHILD)


def test_diff_writes_nothing_and_applies_to_the_same_result(site):
    site.write({"docs/é x.mdx": f"\ufeffOne\r\n\r\n[{OLD}](/docs/a/2)"})
    before = retitle(site, "has fastening").commit().snapshot()
    done = site.process("--diff")
    assert (done.returncode, site.snapshot()) == (1, before)
    subprocess.run(["git", "apply"], cwd=site.root, input=done.stdout, check=True)
    patched = site.snapshot()
    site.write(before).run("--fix")
    assert site.snapshot() == patched != before


@pytest.fixture
def stale(site):
    return site.write({PAGE: "[has bindng style](/docs/a/2)\n"})


def test_the_mode_is_kept(stale):
    (stale.root / PAGE).chmod(0o664)
    assert stale.run("--fix").status == 0
    assert (stale.root / PAGE).stat().st_mode & 0o777 == 0o664


def test_a_read_only_file_is_left_alone(stale):
    (stale.root / PAGE).chmod(0o444)
    result = stale.run("--fix")
    assert (result.status, "read-only" in result.err, "bindng" in stale.read(PAGE)) == (1, True, True)
    assert "Fixed" not in result.out


def test_a_file_that_is_saved_meanwhile_is_left_alone(stale, monkeypatch):
    monkeypatch.setattr(writing.os, "fsync", lambda descriptor: stale.write({PAGE: "New work.\n"}))
    assert "changed while the linter ran" in stale.run("--fix").err
    assert stale.read(PAGE) == "New work.\n"


def test_a_full_disk_leaves_the_page_whole(stale, monkeypatch):
    def fail(descriptor):
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    before = stale.snapshot()
    monkeypatch.setattr(writing.os, "fsync", fail)
    result = stale.run("--fix")
    assert (result.status, PAGE in result.err, stale.snapshot()) == (2, True, before)


def test_an_interrupted_rename_leaves_whole_pages_and_can_be_finished(site, monkeypatch):
    before = retitle(site, "has fastening").snapshot()
    calls = iter([None])

    def interrupt(descriptor):
        if next(calls, True):
            raise KeyboardInterrupt

    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(writing.os, "fsync", interrupt)
        site.run("--fix")
    halfway = site.snapshot()
    assert site.run("--fix").status == 0
    after = site.snapshot()
    assert before != halfway != after
    assert all(content in (before[path], after[path]) for path, content in halfway.items())


@pytest.mark.parametrize(("link", "target"), [("docs/linked.mdx", "page.mdx"), ("docs/linked", ".")])
def test_nothing_outside_the_site_is_written(site, tmp_path, link, target):
    outside = Project(tmp_path / "site-two").write({"page.mdx": "[has bindng style](/docs/a/2)\n"})
    (site.root / link).symlink_to(outside.root / target)
    assert "outside the site" in site.run("--fix").err
    assert "bindng" in outside.read("page.mdx")


def test_a_link_within_the_site_stays_a_link(stale):
    (stale.root / "docs/linked.mdx").symlink_to("page.mdx")
    assert stale.run("--fix")[::2] == (0, "")
    assert (stale.root / "docs/linked.mdx").is_symlink()
