import pytest

from tests.support import CHILD, EXAMPLE, PAGE, PARENT, element

OLD = "has binding style"


def rename(site, title="has fastening"):
    """Retitle the element, and leave no trace of the old title on its own page."""
    return site.write({CHILD: site.read(CHILD).replace(OLD, title)})


@pytest.mark.parametrize("with_git", [False, True])
def test_one_fix_brings_every_copy_along(site, with_git):
    expected = {path: content.replace(OLD.encode(), b"is held by") for path, content in site.snapshot().items()}
    (site.commit() if with_git else site).edit(CHILD, f"title: {OLD}", "title: is held by")
    assert (site.run("--fix").status, site.snapshot()) == (0, expected)


def test_without_evidence_a_label_is_a_conflict(site):
    assert rename(site).found("--fix") == [("label-conflict", PARENT), ("label-conflict", EXAMPLE)]


def test_the_number_of_references_is_no_evidence(site):
    before = site.commit().append(PAGE, "\n[has spine title](/docs/a/2)\n" * 5).snapshot()
    assert (site.found("--fix", "--unsafe-fixes"), site.snapshot()) == ([("label-conflict", PAGE)] * 5, before)


def test_git_is_evidence_across_commits_and_moves(site):
    rename(site.commit(), "has fastenings of leaves").commit()
    (site.root / "docs/b").mkdir()
    site.git("mv", CHILD, "docs/b/2.mdx")
    site.edit("docs/b/2.mdx", "sidebar_level: 2", "sidebar_level: 1\nslug: /a/2").commit()
    assert "in git" in site.findings()[0]["help"]
    assert site.findings("--fix") == []


def test_git_is_evidence_in_a_monorepo_and_inside_a_hook(site, monkeypatch):
    top = type(site)(site.root.parent).commit()
    monkeypatch.setenv("GIT_DIR", str(top.root / ".git"))
    assert rename(site).findings("--fix") == []


def test_a_path_that_was_another_page_is_no_evidence(site):
    site.write({"docs/fullex/fx2.mdx": "---\ntitle: First book\n---\n"}).commit()
    (site.root / "docs/fullex/fx2.mdx").unlink()
    site.commit().write({"docs/fullex/fx2.mdx": "---\ntitle: A sea chart\n---\n"}).commit()
    assert site.append(PAGE, "\n[First book](/docs/fullex/fx2)\n").found() == [("label-conflict", PAGE)]


def test_another_page_s_title_is_never_rewritten_even_if_it_was_the_target_s(site):
    site.commit().write({"docs/a/3.mdx": element(3, OLD)})
    assert {rule for rule, _ in rename(site).found("--fix")} == {"label-conflict"}


def test_another_page_s_former_title_is_a_conflict_however_near(site):
    site.write({"docs/a/3.mdx": element(3, "has binding styles")}).commit().edit(
        "docs/a/3.mdx", "binding styles", "covers"
    )
    assert "was the title of another page" in site.append(PAGE, "\n[has binding styles](/docs/a/2)\n").only()["message"]


@pytest.mark.parametrize(
    ("title", "label", "rule"),
    [
        ("has super-unit", "Has  Super unit", "stale-label"),
        ("has super-unit", "has supre-unit", "stale-label"),
        ("has super-unit", "has sub-unit", "label-conflict"),
        ("has authorized name", "has unauthorized name", "label-conflict"),
        ("has date of production", "has date of reproduction", "label-conflict"),
        ("Emma (2014; volume)", "Emma (2014; volume", "stale-label"),
        ("Emma (2014; volume)", "Emma (2015; volume)", "label-conflict"),
        ("Annals, part II", "Annals, part III", "label-conflict"),
        ("Catalogue of series A", "Catalogue of series B", "label-conflict"),
        ("图书馆服务研究上册", "图书馆服务研究下册", "label-conflict"),
        ("has binding stylus", "has binding stylu", "label-conflict"),
    ],
)
def test_a_small_edit_is_a_slip_and_not_another_name(site, title, label, rule):
    site.write({"docs/a/3.mdx": element(3, title)}).append(PAGE, f"\n[{label}](/docs/a/3)\n")
    assert site.found("--ignore", "unbalanced-mark") == [(rule, PAGE)]


@pytest.mark.parametrize(
    "link", ["[x](/docs/a/2#stipulations)", "[x](/docs/page)", "[![x](/img/plan.png)](/docs/a/2)", "[{1}](/docs/a/2)"]
)
def test_labels_that_are_not_compared(site, link):
    assert site.append(PAGE, f"\n{link}\n").findings() == []


def test_nothing_is_fixed_from_a_page_that_cannot_be_parsed(site):
    before = site.edit(CHILD, f"title: {OLD}", "title: is held by").append(CHILD, "\n<div>\n").snapshot()
    assert (site.found("--fix"), site.snapshot()) == ([("mdx-syntax", CHILD)], before)


@pytest.mark.parametrize(
    ("old", "new", "fix"),
    [
        ("url: /docs/a/2", "url: /docs/a/3", "unsafe"),
        ("url: /docs/a/2", "url: /docs/page", "unsafe"),
        ("ns/P2", "ns/P3", "unsafe"),
        (f"url: /docs/a/2\n    label: {OLD}", "url: /docs/a/3\n    label: has neither", None),
    ],
)
def test_a_reference_is_mended_towards_its_label(site, old, new, fix):
    before = site.write({"docs/a/3.mdx": element(3, "has size")}).snapshot()
    finding = site.edit(PARENT, old, new).only()
    assert (finding["rule"], finding["fix"]) == ("reference-mismatch", fix)
    site.run("--fix")
    assert site.snapshot() != before
    site.run("--fix", "--unsafe-fixes")
    assert (site.snapshot() == before) == bool(fix)


def test_the_hook_rewrites_no_title_that_an_untracked_page_has_taken(site):
    rename(site.commit()).write({"docs/a/3.mdx": element(3, OLD)})
    before = site.append(PAGE, f"\n| Property |\n|---|\n| {OLD} |\n").snapshot()
    findings = site.findings("--fix", "--tracked")
    assert (site.snapshot(), "docs/a/3.mdx, which git does not track" in findings[0]["help"]) == (before, True)
