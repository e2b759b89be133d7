"""Moves of images and other files that are no pages, and names that can be no address."""

import pytest

from tests.support import PAGE, PARENT, TERMS

PLAN, MOVED = "static/img/plan.png", "static/figures/first plan.png"
FORMS = {
    "![a](/img/plan.png)": "![a](/figures/first%20plan.png)",
    "[a](/img/plan.png#top)": "[a](/figures/first%20plan.png#top)",
    "![a](../static/img/plan.png)": "![a](../static/figures/first%20plan.png)",
    "![a](@site/static/img/plan.png)": "![a](@site/static/figures/first%20plan.png)",
    "[a](pathname:///img/plan.png)": "[a](pathname:///figures/first%20plan.png)",
    "[b]: /img/plan.png": "[b]: /figures/first%20plan.png",
    '<img src="/lib/img/plan.png" />': '<img src="/lib/figures/first%20plan.png" />',
    '<Figure src="img/plan.png" expandLink="/lib/img/plan.png" />': (
        '<Figure src="figures/first%20plan.png" expandLink="/lib/figures/first%20plan.png" />'
    ),
    "<img src={require('/img/plan.png').default} />": "<img src={require('/figures/first plan.png').default} />",
    "import Plan from '@site/static/img/plan.png';": "import Plan from '@site/static/figures/first plan.png';",
}


def test_each_way_to_name_a_static_file_keeps_its_form_there_and_back(site):
    site.write({"docs/other.mdx": "\n\n".join(FORMS)}).edit(PAGE, "title:", "image: /img/plan.png\ntitle:")
    before = site.snapshot()
    result = site.run("--move", PLAN, MOVED, "--strict")
    assert result.status == 0
    assert "/img/plan.png -> /figures/first plan.png\n" in result.out
    assert "Left" not in result.out
    assert site.read("docs/other.mdx").split("\n\n") == list(FORMS.values())
    assert "image: /figures/first%20plan.png\n" in site.read(PAGE)
    site.run("--move", MOVED, PLAN)
    assert site.snapshot() == before


def test_the_configuration_follows_its_pictures(site):
    pictures = "favicon: 'img/plan.png', themeConfig: {navbar: {logo: {src: '/img/plan.png'}}},"
    site.edit("docusaurus.config.js", "presets:", f"{pictures} presets:")
    assert "Left" not in site.run("--move", "static/img", "static/figures").out
    assert pictures.replace("img/", "figures/") in site.read("docusaurus.config.js")


def test_an_image_goes_from_the_static_files_to_its_page_and_back(site):
    site.append(PAGE, "\n![a](/img/plan.png)\n")
    assert site.findings("--move", PLAN, "docs/") == []
    assert "![a](./plan.png)" in site.read(PAGE)
    assert site.findings("--move", "docs/plan.png", PLAN) == []


def test_a_tag_that_cannot_follow_and_a_style_sheet_are_left_to_the_editor(site):
    site.append(PAGE, '\n<Figure src="/img/plan.png" />\n').write({"src/a.css": "a { background: url(/img/plan.png) }"})
    out = site.run("--move", PLAN, "docs/").out
    assert f"  {PAGE}:9: " in out
    assert "  src/a.css:1: " in out


def test_a_folder_of_static_files_takes_along_a_vocabulary_s_file_and_an_index(site):
    site.write({"static/data/terms.csv": "skos:prefLabel\nsewn\n", "static/data/index.html": ""})
    site.write({TERMS: "---\nvocabularyId: terms\ntitle: Binding terms\ncsvFile: /data/terms.csv\n---\n"})
    site.append(PAGE, '\n<a href="/lib/data/">a</a>\n')
    assert site.findings("--move", "static/data", "static/sheets") == []
    assert "csvFile: /sheets/terms.csv" in site.read(TERMS)
    assert 'href="/lib/sheets/"' in site.read(PAGE)


@pytest.mark.parametrize(
    ("old", "new", "reason"),
    [
        (PAGE, "docs/why?.mdx", "no address"),
        (PAGE, "docs/c#/page.mdx", "no address"),
        (PAGE, "docs/100%.mdx", "no address"),
        (PAGE, "docs/page .mdx", "no address"),
        ("docs/a", "docs/a:b", "on Windows"),
        (PAGE, "docs/aux.mdx", "on Windows"),
        (PAGE, "docs/Terms.mdx", "only by case"),
        (PAGE, "docs/A/page.mdx", "only by case"),
        (PARENT, "docs/A/", "only by case"),
        (PLAN, "static/plan#2.png", "no address"),
        (PLAN, "static/figures", "must end in .png"),
        (PLAN, "plan.png", "not inside"),
        (PAGE, "static/", "no page"),
        ("static/read.md", "docs/", "become a page"),
    ],
)
def test_a_refusal_changes_nothing(site, old, new, reason):
    before = site.write({"static/read.md": ""}).snapshot()
    assert reason in site.refusal("--move", old, new)
    assert site.snapshot() == before


@pytest.mark.parametrize(("old", "new"), [(PAGE, "docs/Page.mdx"), ("docs/a", "docs/A"), (PAGE, "docs/auxiliary.mdx")])
def test_a_name_that_is_only_near_a_refused_one_is_taken(site, old, new):
    assert site.findings("--move", old, new) == []
    assert (site.root / new).exists()


@pytest.mark.parametrize("text", ["It is {1 + 1}.", '<InLink href="/docs/terms">Binding terms</InLink>'])
def test_a_page_keeps_its_ending_if_it_would_read_differently(site, text):
    site.edit("docusaurus.config.js", "presets:", "markdown: {format: 'detect'}, presets:")
    site.write({"docs/other.mdx": text})
    assert "read differently" in site.refusal("--move", "docs/other.mdx", "docs/other.md")
    assert site.findings("--move", PAGE, "docs/page.md") == []
