"""Which side is old: ordinary edits that a fix must finish, and those that it must not take back."""

import shutil

import pytest

from tests.support import CHILD, EXAMPLE, FRENCH, PAGE, PARENT, TERMS, Project, element, relative

OLD, NEW = "has binding style", "has fastening"
KEEPINGS = {"unstaged": lambda site: None, "staged": lambda site: site.git("add", "-A"), "committed": Project.commit}


def everywhere(site, old, new, paths=(PARENT, CHILD, EXAMPLE)):
    return site.write({path: site.read(path).replace(old, new) for path in paths})


def unfixed(site, *options):
    before = site.snapshot()
    findings = site.findings("--fix", *options)
    assert site.snapshot() == before
    return findings


@pytest.mark.parametrize("keep", KEEPINGS)
@pytest.mark.parametrize("new", [NEW, "has binding styles"])
def test_a_rename_that_missed_the_title_is_kept(site, keep, new):
    everywhere(site.commit(), OLD, new).edit(CHILD, f"title: {new}", f"title: {OLD}")
    KEEPINGS[keep](site)
    findings = unfixed(site, "--unsafe-fixes")
    assert len(findings) == 5
    assert all("change `title`" in f["help"] and "old title" not in f["help"] for f in findings)
    assert site.edit(CHILD, f"title: {OLD}", f"title: {new}").findings() == []


def test_a_new_heading_is_kept_after_a_title_that_is_not_committed_either(site):
    site.commit().edit(CHILD, f"title: {OLD}", f"title: {NEW}").run("--fix")
    (finding,) = unfixed(site.edit(CHILD, f"# {NEW}", "# has clasp"))
    assert "at the same time" in finding["help"]


def test_a_title_can_be_changed_twice_between_commits_and_back_after_staging(site):
    before = site.commit().snapshot()
    for old, new in [(OLD, "has fsatening"), ("has fsatening", NEW)]:
        assert site.edit(CHILD, f"title: {old}", f"title: {new}").findings("--fix") == []
    site.git("add", "-A")
    assert (site.edit(CHILD, f"title: {NEW}", f"title: {OLD}").findings("--fix"), site.snapshot()) == ([], before)


def test_a_former_title_that_was_put_back_is_kept_but_a_new_copy_of_it_is_stale(site):
    everywhere(site.commit(), OLD, NEW).commit()
    everywhere(site, NEW, OLD, [PARENT, EXAMPLE]).append(PAGE, f"\n[{OLD}](/docs/a/2)\n")
    assert site.found("--fix") == [("stale-label", PARENT), ("stale-label", EXAMPLE)]


def test_a_page_that_was_moved_without_git_keeps_its_past(site):
    site.commit().edit(EXAMPLE, "# Tide tables", "# Tides")
    (site.root / EXAMPLE).rename(site.root / "docs/fullex/tides.mdx")
    assert "newer than its title" in unfixed(site)[0]["help"]


def test_the_past_reaches_back_through_a_move_of_the_whole_site(site):
    top = Project(site.root.parent).commit()
    everywhere(site, OLD, NEW, [CHILD])
    top.commit().git("mv", "site", "standard")
    assert top.commit().findings("standard", "--fix") == []


def test_the_fix_says_what_it_spread(site):
    site.edit(CHILD, f"title: {OLD}", "title: has bnding style")
    assert f'Would change "{OLD}" to "has bnding style" in 5 places.' in site.run("--diff").err
    assert f'Changed "{OLD}" to "has bnding style" in 5 places.' in site.run("--fix").out


def test_a_translator_s_wording_is_kept_until_the_title_is_translated(site):
    shutil.copytree(site.with_french().root / "docs", site.root / FRENCH)
    everywhere(site, OLD, "a pour reliure", [f"{FRENCH}/a/1.mdx", f"{FRENCH}/fullex/fx1.mdx"])
    site.edit(f"{FRENCH}/a/2.mdx", f"# {OLD}", "# a pour reliure")
    (finding,) = unfixed(site, "--select", "title-mismatch,stale-label,label-conflict")
    assert "not translated yet" in finding["help"]


@pytest.mark.parametrize("with_git", [False, True])
def test_a_cell_whose_title_has_passed_to_another_element(site, with_git):
    site.write({"docs/a/3.mdx": element(3, "has size", "").replace("## Element", "# has size\n\n## Element")})
    (site.commit() if with_git else site).edit(CHILD, f"title: {OLD}", f"title: {NEW}")
    findings = site.edit("docs/a/3.mdx", "title: has size", f"title: {OLD}").findings(CHILD)
    assert [(f["line"], f["fix"]) for f in findings if f["rule"] == "label-conflict"] == [(32, None)]


def test_a_row_that_is_written_after_the_title_has_passed_on_is_right(site):
    everywhere(site.commit(), OLD, NEW).write({"docs/a/3.mdx": element(3, OLD)}).commit()
    assert site.append(PAGE, f"\n| Property | Value |\n|---|---|\n| {OLD} | x |\n").findings() == []


def test_a_new_uri_is_not_changed_back_and_the_help_finishes_the_edit(site):
    site.write({"docs/a/3.mdx": element(3, "has size")}).commit().edit(CHILD, "ns/P1", "ns/P3")
    assert 'the `url` to /docs/a/3 and the `label` to "has size"' in unfixed(site)[0]["help"]


def test_an_entry_that_was_removed_is_not_put_back(site):
    site.commit().edit(PARENT, relative("elementSubType", 2, OLD), "")
    assert "remove this entry too" in unfixed(site, "--unsafe-fixes")[0]["help"]


def test_a_renumbered_element_is_listed_once(site):
    (site.root / CHILD).rename(site.root / "docs/a/7.mdx")
    assert site.edit("docs/a/7.mdx", "id: 2", "id: 7").findings("--fix", "--unsafe-fixes") == []
    assert (site.read(PARENT).count("uri:"), "P7" in site.read(PARENT)) == (1, True)


def test_a_copy_of_an_entry_that_is_being_edited_is_not_removed(site):
    entry = relative("elementSubType", 2, "has spine").partition("\n")[2]
    site.edit(PARENT, "deprecated:", f"{entry}deprecated:")
    assert {finding["rule"] for finding in unfixed(site)} == {"duplicate-entry", "label-conflict"}


@pytest.mark.parametrize("keep", ["unstaged", "committed", None])
def test_a_link_to_a_deleted_element_is_not_sent_to_its_vocabulary(site, keep):
    vocabulary = site.read(TERMS).replace("terms", "sizes")
    site.write({"docs/a/3.mdx": element(3, "has size"), "docs/ves/3.mdx": vocabulary})
    (site.commit() if keep else site).append(PAGE, "\n<Mandatory link='/docs/a/3' />\n")
    (site.root / "docs/a/3.mdx").unlink()
    KEEPINGS[keep or "unstaged"](site)
    (finding,) = unfixed(site, "--unsafe-fixes")
    assert ('the element "has size", which was deleted' in finding["message"]) == bool(keep)
    assert "ves/3" not in finding["help"]


def test_a_link_is_not_bent_to_its_own_page(site):
    assert len(unfixed(site.append(PAGE, "\n[The source](../../PAGE.md)\n"), "--unsafe-fixes")) == 1


@pytest.mark.parametrize(("label", "count"), [("Sewn", 0), ("this method", 0), ("glued", 1)])
def test_a_label_may_not_name_another_concept(site, label, count):
    found = site.append(PAGE, f"\n[{label}](/docs/terms#t1000)\n").found()
    assert found == [("label-conflict", PAGE)] * count


@pytest.mark.parametrize(
    "value", ["value: 'sewn' # 1", "value: {en: sewn, fr: cousu}", "value:\n    fr: cousu\n    en: sewn"]
)
def test_a_concept_that_was_reworded_is_stale_in_tables_and_entries(site, value):
    site.edit(TERMS, "value: sewn", value).commit().edit(TERMS, "sewn", "stitched")
    assert site.found("--ignore", "outdated-translation") == [("stale-value", CHILD), ("stale-value", EXAMPLE)]


def test_a_title_that_lost_in_a_merge_is_a_former_one_also_in_a_worktree(site):
    site.commit().git("worktree", "add", "-q", "../other")
    other = everywhere(Project(site.root.parent / "other"), OLD, "has clasp")
    other.append(PAGE, "\n[has clasp](/docs/a/2)\n").commit()
    everywhere(site, OLD, NEW).commit()
    other.git("merge", "-q", "-X", "theirs", "-m", "Merge", site.git("rev-parse", "HEAD").strip())
    other.git("pack-refs", "--all")
    assert (other.findings("--fix"), NEW in other.read(PAGE)) == ([], True)


@pytest.mark.parametrize("keep", KEEPINGS)
def test_a_rename_by_one_letter_whose_page_is_not_staged_is_no_slip(site, keep):
    everywhere(site.commit(), OLD, f"{OLD}s", [PARENT, EXAMPLE]).append(PAGE, f"\n[{OLD}s](/docs/a/2)\n")
    KEEPINGS[keep](site)
    assert ["change `title`" in finding["help"] for finding in unfixed(site)] == [True] * 3


def test_a_slip_that_is_made_once_and_copied_is_mended(site):
    everywhere(site.commit(), OLD, f"{OLD}s", [PARENT]).append(PAGE, f"\n[{OLD}s](/docs/a/2)\n")
    assert site.findings("--fix") == []


def test_a_new_heading_with_its_label_is_kept_beside_another_new_title(site):
    site.commit().edit(CHILD, f"title: {OLD}", f"title: {NEW}").edit(CHILD, f"# {OLD}", "# has clasp")
    found = everywhere(site, OLD, "has clasp", [PARENT]).found("--fix")
    assert (found, "# has clasp" in site.read(CHILD)) == ([("label-conflict", PARENT), ("title-mismatch", CHILD)], True)


def test_a_translated_heading_outlasts_a_rename_of_the_original(site):
    copy = f"{FRENCH}/a/2.mdx"
    site.with_french().write({copy: site.read(CHILD).replace(f"# {OLD}", "# a pour reliure")}).commit()
    site.run("--rename", CHILD, NEW)
    site.run("--fix")
    assert (f"title: {NEW}" in site.read(copy), "# a pour reliure" in site.read(copy)) == (True, True)


def test_a_page_that_was_deleted_and_restored_keeps_its_past(site):
    site.commit().edit(EXAMPLE, "# Tide tables", "# Tides").commit().git("rm", "-q", EXAMPLE)
    site.commit().git("revert", "--no-edit", "HEAD")
    assert "newer than its title" in unfixed(site)[0]["help"]


@pytest.mark.parametrize("keep", KEEPINGS)
@pytest.mark.parametrize("url", ["/docs/a/3", "/docs/a/4"])
def test_a_new_url_is_not_changed_back_even_if_another_entry_has_it(site, keep, url):
    site.write({"docs/a/3.mdx": element(3, "has size"), "docs/a/4.mdx": element(4, "has weight")})
    site.edit(PARENT, "  elementSubType:\n", relative("elementSubType", 4, "has weight")).commit()
    KEEPINGS[keep](site.edit(PARENT, "url: /docs/a/2", f"url: {url}"))
    (finding,) = unfixed(site, "--select", "reference-mismatch")
    assert (finding["fix"], "the `url` is the newer" in finding["help"]) == ("unsafe", True)


def test_a_url_that_was_left_behind_follows_its_uri_and_label(site):
    site.write({"docs/a/3.mdx": element(3, "has size")}).commit()
    site.edit(CHILD, "ns/P1", "ns/P3").edit(CHILD, "has physical feature", "has size").run("--fix")
    assert "url: /docs/a/3" in site.read(CHILD)


@pytest.mark.parametrize("path", [PAGE, "docs/new.mdx"])
@pytest.mark.parametrize("is_merged_first", [False, True])
def test_a_row_from_another_branch_keeps_its_element(site, monkeypatch, path, is_merged_first):
    site.commit().git("checkout", "-qb", "titles")
    everywhere(site, OLD, NEW).commit().write({"docs/a/3.mdx": element(3, OLD)}).commit().git("checkout", "-q", "-")
    if is_merged_first:
        site.git("merge", "-q", "titles")
    monkeypatch.setenv("GIT_COMMITTER_DATE", "2099-01-01T00:00:00")
    site.write({path: f"# Rows\n\n| Property | Value |\n|---|---|\n| {OLD} | x |\n"}).commit()
    site.git("merge", "-q", "--no-edit", "titles")
    assert site.found() == ([] if is_merged_first else [("label-conflict", path)])


@pytest.mark.parametrize("keep", KEEPINGS)
@pytest.mark.parametrize(("path", "title"), [(TERMS, "Binding terms"), (EXAMPLE, "Tide tables (1950; volume)")])
def test_a_sidebar_label_that_was_the_title_follows_it(site, keep, path, title):
    site.edit(path, f"title: {title}", f"title: {title}\nsidebar_label: {title}").copy_to_french().commit()
    KEEPINGS[keep](site.edit(path, f"title: {title}", "title: Quite another name"))
    assert site.findings("--fix") == []
    assert not any(title.encode() in content for content in site.snapshot().values())


@pytest.mark.parametrize("is_set_later", [False, True])
def test_a_former_title_that_is_chosen_as_a_short_sidebar_label_stays(site, is_set_later):
    site.commit().run("--rename", TERMS, "Terms for the styles of binding")
    (site.commit() if is_set_later else site).edit(TERMS, "uri:", "sidebar_label: Binding terms\nuri:")
    assert unfixed(site) == []
