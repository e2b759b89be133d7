"""What cannot be known is no error, gets no repair, and is said once."""

import pytest

from tests.support import PAGE, TERMS, Project, base_files

CONFIG = "docusaurus.config.js"
LOST = "[Lost](/docs/lost)"


def configure(site, more):
    return site.edit(CONFIG, "presets:", f"{more}, presets:")


def computed_base(site):
    return site.edit(CONFIG, "'/lib/'", "baseOf('lib')")


@pytest.mark.parametrize(
    ("prepare", "link", "named"),
    [
        (lambda s: s.write({".gitignore": "docs/made/\n"}), "[x](/docs/made/one)", "git ignores docs/made"),
        (lambda s: s.write({"docs/.gitignore": "*.gen.md\n"}), "[x](./one.gen.md)", "git ignores"),
        (lambda s: s.write({".gitignore": "/static/*\n!/static/img\n"}), "![x](/scans/1.png)", "static/scans"),
        (lambda s: s.write({".gitmodules": "[submodule]\n\tpath = docs/x\n"}), "[x](/docs/x/one)", "submodule docs/x"),
        (lambda s: configure(s, "plugins: ['maps']"), "[x](/maps/one)", "(maps)"),
        (lambda s: configure(s, "staticDirectories: folders()"), "![x](/other.png)", "`static-directories`"),
        (lambda s: configure(s, "trailingSlash: slash()"), "[x](../a/2)", "`trailing-slash`"),
        (lambda s: s.edit(CONFIG, "docs: {}", "docs: {routeBasePath: f()}"), "[x](/r/terms)", "`route-base-path`"),
        (lambda s: s.edit(CONFIG, "docs: {}", "docs: {sidebarPath: f()}"), "[x](/docs/category/a)", "`sidebar-path`"),
        (lambda s: computed_base(s).write({"src/pages/index.md": ""}), "[x](/lib/)", "`base-url`"),
    ],
)
def test_each_cause_is_said_once_and_blunts_nothing_else(site, prepare, link, named):
    before = prepare(site).write({PAGE: f"{link}\n\n{link}\n\n{LOST}\n"}).snapshot()
    doubt, lost = site.findings("--fix", "--unsafe-fixes")
    assert (doubt["rule"], doubt["severity"], doubt["line"]) == ("unchecked-link", "warning", 1)
    assert named in doubt["message"] + doubt["help"] and "1 more" in doubt["message"]
    assert site.report()["summary"]["unchecked"] == 2
    assert (lost["rule"], lost["line"], site.snapshot()) == ("broken-link", 5, before)


def test_an_absent_version_is_named_even_if_nothing_links_to_it(site):
    assert "versioned_docs/version-2 is absent" in site.write({"versions.json": '["2"]'}).run().err
    assert {rule for rule, _ in site.found()} == {"unchecked-link"}


def test_the_ignore_files_of_a_monorepo_apply(tmp_path):
    site = Project(tmp_path / "standards/one").write(base_files()).write({PAGE: "[x](/docs/made/one) [y](/docs/a/no)"})
    Project(tmp_path).write({".gitignore": "standards/*/docs/made\n/docs/a/\n"}).commit()
    assert [rule for rule, _ in site.found()] == ["unchecked-link", "broken-link"]


def test_an_accepted_cause_stays_accepted_when_an_earlier_page_has_it_too(site):
    site.write({".gitignore": "made\n"}).append(TERMS, "\n[x](/docs/made/one)\n").run("--write-baseline")
    assert site.append(PAGE, "\n[x](/docs/made/two)\n").findings() == []


def test_a_link_that_was_accepted_as_broken_is_accepted_as_unchecked(site):
    site.append(PAGE, "\n[x](/docs/made/one)\n").run("--write-baseline")
    assert site.write({".gitignore": "made\n"}).findings() == []


@pytest.mark.parametrize(
    ("link", "rules"),
    [
        ('<img src="/any/where/img/plan.png" />', []),
        ('<a href="/docs/terms">Binding terms</a>', []),
        ("[has bindng style](/lib/docs/a/2)", ["stale-label"]),
        ("[x](/lib/docs/page#none)", ["broken-anchor"]),
        ("[x](/lib/docs/a/9)", ["broken-link"]),
        ("[x](/docs/old/docs/page)", ["broken-link"]),
        ("[x](/terms)", ["broken-link"]),
    ],
)
def test_under_a_computed_base_url_an_address_is_good_if_it_works_under_one(site, link, rules):
    computed_base(site).write({PAGE: link, "src/pages/index.md": ""})
    assert ([rule for rule, _ in site.found()], "ISBDM" in site.run().out) == (rules, False)


def test_no_address_that_needs_the_base_url_is_written_without_it(site):
    assert computed_base(site).write({PAGE: '<a href="/lib/docs/terms.html">x</a>'}).only()["fix"] is None


def test_an_assumed_setting_is_named(site):
    assert "`markup.format`" in configure(site, "markdown: {format: f()}").run().err
    assert site.configure("markup.format = 'mdx'").run().err == ""


def test_extra_routes_take_anchors(site):
    site.write({PAGE: "[a](/docs/terms#term-a) [b](/docs/a/1#term-a) [c](/docs/a/1#note-1)"})
    assert "#term-a" in site.configure("extra-routes = ['/docs/terms#term-*', '#note-*']").only()["message"]


def test_routes_of_known_plugins(site):
    configure(site, "themes: ['@easyops-cn/docusaurus-search-local']").write({PAGE: "[a](/search?q=a) [b](/find)"})
    assert "/find" in site.only()["message"]


def test_a_blog_has_its_feeds(site):
    assert (
        "news.xml"
        in site.write({PAGE: '<a href="/lib/blog/rss.xml">a</a> <a href="/lib/blog/news.xml">b</a>'}).only()["message"]
    )


def test_another_major_version_is_named(site):
    assert "Docusaurus 2.4.3" in site.configure("site.docusaurus-version = '2.4.3'").run().err
