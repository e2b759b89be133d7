import pytest

from tests.support import CHILD, PAGE, PARENT, TERMS, element


@pytest.fixture
def site(site):
    return site.write(
        {
            "docs/shelf/index.mdx": "---\nslug: /shelf/index\ntitle: Shelf\n---\n\n## Sizes {#p011}\n",
            "docs/shelf/atlas.mdx": "---\ntitle: Atlas\n---\n",
            "docs/store/atlas.mdx": "---\ntitle: Atlas\n---\n",
            "docs/draft.mdx": "---\ndraft: true\n---\n",
        }
    )


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ("[x](/docs/shelf/atlas.html?a=1)", "[x](/docs/shelf/atlas?a=1)"),
        ("[x](/lib/docs/shelf/atlas.html)", "[x](/lib/docs/shelf/atlas)"),
        ("[x](/docs/shelf/atlass)", "[x](/docs/shelf/atlas)"),
        ("[x](/shelf/atlas)", "[x](/docs/shelf/atlas)"),
        ("[x](/docs/Shelf/ATLAS)", "[x](/docs/shelf/atlas)"),
        ("[x](/docs/shelf/#p011)", "[x](/docs/shelf/index#p011)"),
        ("[x](/docs/shelf/p011)", "[x](/docs/shelf/index#p011)"),
        ("[x](./shelf/Atlas.md)", "[x](./shelf/atlas.mdx)"),
        ("[Binding terms](/docs/vocabulary)", "[Binding terms](/docs/terms)"),
        ("[has bindng style](/a/2)", "[has binding style](/docs/a/2)"),
        ("![x](/lib/img/Plan.png)", "![x](/img/plan.png)"),
        ("[x][d]\n\n[d]: </docs/Page> 'T'", "[x][d]\n\n[d]: </docs/page> 'T'"),
        ('<a href="/docs/page">x</a>', '<a href="/lib/docs/page">x</a>'),
        ('<InLink to="/Terms">Bindng terms</InLink>', '<InLink href="/docs/terms">Binding terms</InLink>'),
        ("[x](/docs/shelf/index#sizes)", "[x](/docs/shelf/index#p011)"),
        ("[glued](/docs/terms#glued)", "[glued](/docs/terms#t1001)"),
    ],
)
def test_a_link_with_one_evident_target_is_repaired_in_one_run(site, before, after):
    assert site.write({PAGE: before}).findings("--fix", "--unsafe-fixes") == []
    assert site.read(PAGE) == after


@pytest.mark.parametrize(
    ("link", "hint"),
    [
        ("[x](/docs/atlas)", "/docs/shelf/atlas"),
        ("[Atlas](/docs/nowhere)", "/docs/store/atlas"),
        ("[has physical feature](/docs/a/2.html)", "/docs/a/1"),
        ("[Cover terms](/docs/ves/2)", "/docs/a/2"),
        ("[x](/docs/shelf/atlas-maps)", "Did you mean /docs/shelf/atlas"),
        ("[x](/docs/shelf/atlas.html#none)", "/docs/shelf/atlas"),
        ("[x](/docs/draft)", "draft: true"),
        ("[x](/docs/terms#t1002)", ""),
        ("![x](/other/plan.png)", "/img/plan.png"),
        ("[x]()", ""),
        ("import Part from './_none.mdx';", "import"),
    ],
)
def test_a_link_in_doubt_gets_only_a_suggestion(site, link, hint):
    finding = site.write({PAGE: link}).only("--fix", "--unsafe-fixes")
    assert (finding["rule"][:7], finding["fix"], site.read(PAGE)) == ("broken-", None, link)
    assert hint in finding["help"]


def test_a_broken_url_in_front_matter_follows_the_uri(site):
    before = site.snapshot()
    assert site.edit(PARENT, "url: /docs/a/2", "url: /docs/b/22").found() == [("broken-link", PARENT)]
    site.run("--fix", "--unsafe-fixes")
    assert site.snapshot() == before


def test_a_partial_s_links_are_reported_once_and_relative_ones_where_it_is_shown(site):
    site.write({"docs/_part.mdx": "[A](/docs/soon)\n[B](atlas)\n"})
    assert [f["line"] for f in site.findings("--select", "broken-link")] == [1]
    for path, source in (
        (PAGE, "./_part.mdx"),
        ("docs/shelf/atlas.mdx", "../_part.mdx"),
        (TERMS, "@site/docs/_part.mdx"),
    ):
        site.append(path, f"\nimport Part from '{source}';\n\n<Part />\n")
    assert [(f["path"], f["line"]) for f in site.findings()] == [("docs/_part.mdx", 1), ("docs/_part.mdx", 2)]


def test_a_partial_that_a_react_page_imports_is_used(site):
    assert site.write({"src/pages/_a.md": "A", "src/pages/index.tsx": "import A from './_a.md';"}).findings() == []


@pytest.mark.parametrize(
    ("keys", "props", "anchor"),
    [
        ("startCounter: 5\n", "", "t6"),
        ("startCounter: 5\n", "startCounter={20}", "t21"),
        ("uriStyle: slug\n", "", "glued-hot"),
        ("uriStyle: slug\ncaseStyle: camelCase\n", "", "gluedHot"),
    ],
)
def test_concept_anchors(site, keys, props, anchor):
    site.edit(TERMS, "concepts:", f"{keys}concepts:").edit(TERMS, " />", f" {props} />").edit(
        TERMS, "glued", "Glued (hot)"
    )
    assert "#t1001" in site.write({PAGE: f"[a](/docs/terms#{anchor}) [b](/docs/terms#t1001)"}).only()["message"]


@pytest.mark.parametrize(
    ("tag", "rules"),
    [
        ("<InLink {...frontMatter}>x</InLink>", []),
        ('<InLink href={props.base + "/x"} key="a">x</InLink>', []),
        ('<OutLink href="www.example.org">x</OutLink>', ["broken-link"]),
        ('<OutLink href="https://www.example.org">x</OutLink>', []),
        ('<OutLink href="/docs/soon">x</OutLink>', ["broken-link"]),
        ('<Figure src="img/plan.png" expandLink="/lib/docs/soon" />', ["broken-link"]),
        ('<Figure alt="x" />', ["component-props"]),
        ('<InLink href="/docs/page" to="/docs/page">x</InLink>', ["component-props"]),
        ('<ExampleTable entries={[{...props, detail: <InLink href="/docs/soon">x</InLink>}]} />', ["broken-link"]),
    ],
)
def test_components(site, tag, rules):
    assert [rule for rule, _ in site.write({PAGE: tag}).found()] == rules


def test_a_link_to_a_deprecated_element_is_a_warning_but_its_parent_s_entry_is_not(site):
    site.edit(CHILD, "deprecated:", "deprecated: true")
    assert site.found() == [("deprecation", "docs/fullex/fx1.mdx")]


def test_a_copied_element_is_reported_at_the_copy(site):
    site.write({"docs/a/0.mdx": element(2, "has size")})
    assert site.found() == [("duplicate-route", "docs/a/0.mdx"), ("element-id", "docs/a/0.mdx")]
