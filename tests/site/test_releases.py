"""Each version is checked against itself, whichever of them the addresses lead to."""

import json
import shutil

import pytest

from tests.support import CHILD, EXAMPLE, FRENCH, PAGE, PARENT, TERMS, element

OLD, NEW = "has binding style", "has fastening"
RELEASE = "versioned_docs/version-1"
BASELINE = ".isbdm-lint-baseline.json"
BROKEN = "\n[Soon](/docs/soon)\n"


@pytest.fixture(params=["release first", "current first"])
def site(site, request):
    """The base site with a cited example, under each value of `lastVersion`."""
    site.edit(CHILD, "\n</div>", "\n  [Tide tables (1950; volume)](/docs/fullex/fx1)\n</div>")
    return site.with_current_first() if request.param == "current first" else site


def released(site):
    return site.snapshot("versioned_docs") | site.snapshot(FRENCH.replace("current", "version-1"))


def test_versions_do_not_clash(site):
    assert site.release(1).findings() == []
    assert site.append(PARENT, BROKEN).found() == [("broken-link", PARENT)]


@pytest.mark.parametrize("with_git", [False, True])
@pytest.mark.parametrize("command", ["--fix", "--rename"])
def test_a_new_title_reaches_its_own_version_and_no_other(site, command, with_git):
    before = released(site.copy_to_french().release(1))
    if with_git:
        site.commit()
    if command == "--fix":
        site.edit(CHILD, f"title: {OLD}", f"title: {NEW}").run("--fix", "--unsafe-fixes")
    else:
        site.run("--rename", CHILD, NEW)
    assert (site.findings(), released(site)) == ([], before)
    assert not any(OLD.encode() in content for content in (site.snapshot("docs") | site.snapshot(FRENCH)).values())
    assert site.release(2).findings() == []


def test_a_rename_reaches_the_label_of_a_broken_link_in_its_own_version(site):
    before = released(site.append(PAGE, f"\n[{OLD}](/docs/a/2.html)\n").release(1))
    site.run("--rename", CHILD, NEW)
    assert (NEW in site.read(PAGE), released(site)) == (True, before)


def test_a_rename_in_a_release_stays_there(site):
    before = site.release(1).snapshot("docs")
    site.run("--rename", f"{RELEASE}/a/2.mdx", NEW)
    assert (site.findings(), site.snapshot("docs"), NEW in site.read(f"{RELEASE}/a/1.mdx")) == ([], before, True)


def test_a_release_knows_the_titles_that_its_pages_had_before(site):
    site.commit().run("--rename", CHILD, NEW)
    site.commit().append(PAGE, f"\n[{OLD}](/docs/a/2)\n").release(1).commit()
    assert site.found() == [("stale-label", PAGE), ("stale-label", f"{RELEASE}/page.mdx")]


def test_an_address_that_names_a_release_means_it(site):
    site.release(1).release(2).append(PAGE, f"\n[{OLD}](/docs/1/a/2)\n").run("--rename", CHILD, NEW)
    assert (site.findings(), OLD in site.read(PAGE)) == ([], True)


def test_a_page_outside_the_docs_has_the_title_that_its_reader_will_find(site):
    site.write({"src/pages/index.md": f"[{OLD}](/docs/a/2)\n"}).release(1).commit().run("--rename", CHILD, NEW)
    assert site.findings() == []
    assert (NEW in site.read("src/pages/index.md")) == ("lastVersion" in site.read("docusaurus.config.js"))
    assert (site.commit().release(2).findings("--fix"), NEW in site.read("src/pages/index.md")) == ([], True)


def test_a_release_keeps_its_label_for_a_page_of_another_docs_instance(site):
    plugin = "['@docusaurus/plugin-content-docs', {id: 'more', path: 'more', routeBasePath: 'more'}]"
    site.edit("docusaurus.config.js", "presets:", f"plugins: [{plugin}], presets:")
    site.write({"more/3.mdx": element(3, "has size")}).append(PAGE, "\n[has size](/more/3)\n").release(1).commit()
    before = released(site)
    assert site.edit("more/3.mdx", "title: has size", "title: has height").findings("--fix") == []
    assert (released(site), "has height" in site.read(PAGE)) == (before, True)


def test_a_deleted_element_is_missed_in_its_own_version(site):
    before = released(site.release(1).commit())
    (site.root / CHILD).unlink()
    found = site.found("--fix", "--select", "reference-mismatch,broken-link,one-sided-hierarchy")
    assert (PARENT in [path for _, path in found], released(site)) == (True, before)


def test_a_released_property_keeps_its_type(site):
    before = released(site.edit(PARENT, "range: Literal", "range: Agent").release(1))
    site.run("--fix", "--unsafe-fixes", "--select", "type-range-mismatch")
    assert ("type: ObjectProperty" in site.read(PARENT), released(site)) == (True, before)


def test_a_deprecation_does_not_reach_back(site):
    site.release(1).edit(CHILD, "deprecated:", "deprecated: true")
    assert {path.partition("/")[0] for _, path in site.found()} == {"docs"}


@pytest.mark.parametrize("with_git", [False, True])
def test_a_page_is_itself_after_a_move(site, with_git):
    site.release(1)
    (site.commit() if with_git else site).run("--move", "docs/a", "docs/b")
    site.run("--move", EXAMPLE, "docs/fullex/tides.mdx")
    before = released(site)
    site.run("--rename", "docs/b/2.mdx", NEW)
    site.run("--rename", "docs/fullex/tides.mdx", "Tides")
    assert (site.findings("--fix"), released(site)) == ([], before)
    assert (NEW in site.read("docs/b/1.mdx"), "[Tides]" in site.read("docs/b/2.mdx")) == (True, True)


@pytest.mark.parametrize("new_path", ["docs/fullex/tides.mdx", "docs/fullex/sea/fx1.mdx"])
def test_a_link_that_a_move_and_a_release_broke_is_led_to_the_moved_page(site, new_path):
    site.release(1).commit().write({new_path: site.read(EXAMPLE)})
    (site.root / EXAMPLE).unlink()
    site.commit().release(2).run("--fix", "--unsafe-fixes")
    address = f"(/{new_path.removesuffix('.mdx')})"
    assert (address in site.read(CHILD), address in site.read("versioned_docs/version-2/a/2.mdx")) == (True, True)
    assert site.findings() == []


def test_a_repair_keeps_the_release_that_an_address_names(site):
    site.release(1).release(2).append(PAGE, f"\n[{OLD}](/docs/1/b/2)\n").run("--fix", "--unsafe-fixes")
    assert "(/docs/1/a/2)" in site.read(PAGE)


def test_a_move_mends_or_lists_each_link_that_the_next_release_would_break(site):
    site.append(PAGE, "\n[Binding terms](./terms.mdx) [Binding terms](terms)\n").release(1)
    site.edit(
        "docusaurus.config.js",
        "presets:",
        "themeConfig: {footer: {links: [{label: 'Terms', to: '/docs/terms'}]}}, presets:",
    )
    lines = site.run("--move", TERMS, "docs/lists/terms.mdx").out.split("\n")
    listed = {line.split(":")[0].strip() for line in lines if "then write /docs/lists/terms" in line}
    assert site.findings() == []
    broken = {path.replace("versioned_docs/version-2", "docs") for _, path in site.release(2).found()}
    assert listed == broken
    assert bool(listed) == ("lastVersion" not in site.read("docusaurus.config.js"))


@pytest.fixture
def accepted(site):
    site.commit().append(PAGE, f"{BROKEN}\n[has spine](/docs/a/2)\n").edit(CHILD, f"# {OLD}", "# has clasp")
    site.edit(TERMS, "by adhesive", "by thread").commit().run("--write-baseline")
    return site.commit().copy_to_french().release(1)


def test_accepted_findings_are_accepted_in_every_copy_as_often_as_in_the_original(accepted):
    before = accepted.read(BASELINE)
    assert (accepted.findings(), accepted.findings(RELEASE), accepted.findings(FRENCH)) == ([], [], [])
    for option in ("--write-baseline", "--prune-baseline"):
        accepted.run(option)
        assert accepted.read(BASELINE) == before
    assert accepted.append(f"{RELEASE}/page.mdx", BROKEN).found() == [("broken-link", f"{RELEASE}/page.mdx")]


def test_what_is_accepted_in_a_copy_is_not_accepted_in_the_original(accepted):
    accepted.append(f"{RELEASE}/terms.mdx", BROKEN).run("--write-baseline")
    assert accepted.append(TERMS, BROKEN).found() == [("broken-link", TERMS)]


@pytest.mark.parametrize("paths", [(), ("docs",)])
def test_a_copy_stays_accepted_when_the_original_is_mended_and_pruned(accepted, paths):
    accepted.edit(PAGE, BROKEN, "").run("--prune-baseline", *paths)
    assert accepted.findings() == []
    assert bool(accepted.append(PAGE, BROKEN).findings()) == (not paths)


@pytest.mark.parametrize("edit", [("--rename", CHILD, NEW), ("--move", PAGE, "docs/help/steps.mdx")])
def test_a_release_stays_accepted_through_a_rename_and_a_move(accepted, edit):
    accepted.run(*edit)
    assert accepted.findings() == []


def test_a_release_stays_accepted_after_a_move_by_hand(accepted):
    accepted.commit()
    for folder in ("docs", FRENCH):
        shutil.move(accepted.root / folder / "page.mdx", accepted.root / folder / "steps.mdx")
    assert accepted.findings() == []


def test_an_entry_that_names_the_page_in_the_other_version_still_holds(site):
    site.append(PAGE, "\n[has spine](/docs/a/2)\n").release(1)
    reached = CHILD if "lastVersion" in site.read("docusaurus.config.js") else f"{RELEASE}/a/2.mdx"
    entries = [
        {"path": path, "rule": "label-conflict", "subject": f"has spine -> {reached}", "count": 1}
        for path in (PAGE, f"{RELEASE}/page.mdx")
    ]
    assert site.write({BASELINE: json.dumps({"version": 1, "findings": entries})}).findings() == []
