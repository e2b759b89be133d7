"""What the site provides to its pages. Scoping inside a page is compared with real builds, in conformance/."""

import json

import pytest

from tests.support import CHILD, EXAMPLE, PAGE, PARENT, TERMS

PROVIDER = "src/theme/MDXComponents.tsx"
OWN = """import Original from '@theme-original/MDXComponents';
import * as Parts from '../parts';
import type {Map} from 'types';
const all: Map = {...Original, ...Parts, Inline: () => <b />} satisfies Map;
export default all;
"""
PARTS = {
    PROVIDER: OWN,
    "src/parts/index.ts": "export * from './more';\nexport {default as Legend} from './Legend';",
    "src/parts/more.js": "export const ElementReference = 1, ExampleTable = 2;\nexport function VocabularyTable() {}",
    "src/parts/Legend.jsx": "export default () => <i />;",
}


def undefined(site, text):
    site.append(PAGE, f"\n{text}\n")
    return [finding["message"] for finding in site.findings() if finding["rule"] == "undefined-name"]


def test_provider_is_followed_through_local_modules(site):
    text = "<Legend /> <Inline /> <Details /> <Mandatory /> <Mandatory />"
    assert undefined(site.write(PARTS), text) == ["There is no component <Mandatory>"]


def test_an_edit_to_a_module_is_seen_by_a_cached_run(site):
    assert undefined(site.write(PARTS), "<Legend />") == []
    assert "Legend.jsx does not export" in site.write({"src/parts/Legend.jsx": "export const A = 1;"}).only()["message"]


@pytest.mark.parametrize(
    "files",
    [
        {"src/parts/more.js": "export * from '@maps/theme';"},
        {"src/parts/more.js": "module.exports = {};"},
        {"src/parts/more.js": "export * from '.';export * from './gone';"},
        {PROVIDER: OWN.replace("export default", "all[other] = 1;\nexport default")},
        {PROVIDER: OWN.replace("Inline:", "[name]:")},
        {PROVIDER: OWN.replace("default all", "default wrap(all)")},
        {PROVIDER: "export default {"},
    ],
)
def test_only_a_near_miss_is_reported_where_names_are_unknown(site, files):
    text = "<Compass /> <Line /> <Mandatory /> <Mandatroy />"
    assert undefined(site.write(PARTS | files), text) == ["There is no component <Mandatroy>"]


def test_a_plugin_may_define_any_name(site):
    site.edit("docusaurus.config.js", "presets:", "markdown: {preprocessor: (a) => a}, presets:")
    assert undefined(site, "{% include a %}\n\n<Compass /> {year} {{ a.b | c }} {frontmatter}") == [
        "Nothing defines `frontmatter`"
    ]
    assert "without the site's `markdown.preprocessor`" in site.append(PAGE, "{a b}").only()["help"]


def test_a_partial_may_be_handed_components(site):
    site.write({"docs/_key.mdx": "<Compass />"})
    assert undefined(site, "import Key from './_key.mdx';\n\n<Key components={{Compass: 'b'}} />") == []
    assert site.edit(PAGE, " components={{Compass: 'b'}}", "").found() == [("undefined-name", "docs/_key.mdx")]


@pytest.mark.parametrize(
    ("wrong", "right"),
    [
        ("The {year}.", "The \\{year\\}."),
        ('<Inlink href="/docs/page">x</Inlink>', '<InLink href="/docs/page">x</InLink>'),
        ("<B>a</B> <B>b</B>", "<b>a</b> <b>b</b>"),
        ("<b title={year} />", '<b title={"year"} />'),
        ("{frontmatter.title}", "{frontMatter.title}"),
        ('<Tabs><TabItem value="a">A</TabItem></Tabs>', "import Tabs from '@theme/Tabs';\n"),
        ('<Tabs defaultValue="conc"><TabItem value="conic">A</TabItem></Tabs>', 'defaultValue="conic"'),
    ],
)
def test_repairs(site, wrong, right):
    site.append(PAGE, f"\n{wrong}\n").run("--fix", "--unsafe-fixes")
    assert (right in site.read(PAGE), site.findings()) == (True, [])


def test_a_wrong_case_that_was_accepted_as_component_props_stays_accepted(site):
    site.append(PAGE, "\n<Inlink />\n").run("--write-baseline")
    baseline = site.read(".isbdm-lint-baseline.json")
    assert json.dumps("Inlink") in baseline
    site.write({".isbdm-lint-baseline.json": baseline.replace("undefined-name", "component-props")})
    assert (site.findings(), site.found("--no-baseline")) == ([], [("undefined-name", PAGE)])


def test_a_namesake_of_a_known_component_has_its_own_props(site):
    use = "\n\n<Figure image='a' /> <ExampleTable entries={[{a: 1}]} />"
    own = f"export const Figure = () => null, ExampleTable = Figure;{use}"
    assert site.write({PAGE: own}).findings() == []
    assert site.write({PAGE: f"import {{Figure, ExampleTable}} from 'parts';{use}"}).findings()
    for path in (PARENT, CHILD, TERMS, EXAMPLE):
        (site.root / path).unlink()
    assert site.findings() == []


def test_it_is_said_once_that_not_all_names_are_known(site):
    assert site.write(PARTS).run().err == ""
    assert site.write({"src/parts/more.js": "export * from '@maps/theme';"}).run().err.count("only near misses") == 1
