"""Components that come from a package in the site's own repository."""

import json

import pytest

from tests.support import PAGE, Project, base_files

PROVIDER = """import Original from '@theme-original/MDXComponents';
import * as Theme from '@maps/theme';
export default {...Original, ...Theme};
"""
THEME = {
    "packages/theme/src/index.ts": "export * from './parts.js';\nexport type {Note} from './types';\n"
    "export type * from './types';\nexport type * as Types from './types';",
    "packages/theme/src/parts.tsx": "export const ElementReference = 1, ExampleTable = 2, VocabularyTable = 3;\n"
    "export interface Note {}\nexport {default as Legend} from './Legend';",
    "packages/theme/src/Legend/index.tsx": "export default function Legend(props: Props) { return <i />; }",
}


def paths(table, **options):
    return json.dumps({"compilerOptions": {"paths": table, **options}})


def manifest(**keys):
    return {"packages/theme/package.json": json.dumps({"name": "@maps/theme", **keys})}


@pytest.fixture
def repository(tmp_path):
    site = Project(tmp_path / "sites/maps").write(base_files() | {"src/theme/MDXComponents.tsx": PROVIDER})
    site.append(PAGE, "\n<Legend /> <Note />\n")
    return Project(tmp_path).write(THEME).commit(), site


WAYS = {
    "comments": {
        "sites/maps/tsconfig.json": '// Ours.\n{"extends": "@docusaurus/tsconfig", /* a */ "compilerOptions": {\n'
        '"paths": {"@maps/theme": ["../../gone", "../../packages/theme/src/index.ts",],},},}\n// End.'
    },
    "wildcard": {
        "sites/maps/tsconfig.json": paths({"*": ["src/*"], "@maps/*": ["packages/*/src"]}, baseUrl="../.."),
    },
    "extends": {
        "sites/maps/tsconfig.json": '{"extends": ["./tsconfig.json", "../../base"]}',
        "base.json": paths({"@maps/theme": ["./packages/theme/src"]}),
    },
    "extends a package": {
        "sites/maps/tsconfig.json": '{"extends": "@maps/theme/base.json"}',
        "packages/theme/base.json": paths({"@maps/theme": ["./src"]}),
        "package.json": '{"workspaces": {"packages": ["packages/theme"]}}',
        **manifest(),
    },
    "a package's folder": {"tsconfig.json": paths({"@maps/*": ["packages/*"]}), **manifest(source="src/index.ts")},
    "pnpm": {
        "pnpm-workspace.yaml": "packages:\n  - 'packages/**'\n  - '!**/test'\n",
        "packages/theme/test/package.json": '{"name": "@maps/theme"}',
        **manifest(exports={".": {"types": "./dist/index.d.ts", "import": "./dist/index.mjs"}}),
        "packages/theme/tsconfig.json": '{"compilerOptions": {"rootDir": "src", "outDir": "./dist"}}',
    },
    "npm": {"package.json": '{"workspaces": ["./packages/*"]}', **manifest(main="src/index.ts")},
    "link": {
        "sites/maps/package.json": '{"dependencies": {"@maps/theme": "link:../../packages/theme"}}',
        **manifest(exports="./src/index.ts"),
    },
}


@pytest.mark.parametrize("way", WAYS)
def test_the_package_is_followed(repository, way):
    top, site = repository
    top.write(WAYS[way])
    assert (site.only()["message"], site.run().err) == ("There is no component <Note>", "")


def test_a_hook_follows_it_too_and_sees_an_edit_to_it(repository):
    top, site = repository
    top.write(WAYS["comments"]).commit()
    assert site.found("--tracked") == [("undefined-name", PAGE)]
    top.append("packages/theme/src/index.ts", "\nexport const Note = () => null;")
    assert site.found("--tracked") == []


@pytest.mark.parametrize(
    ("files", "cause"),
    [
        ({}, "the source of @maps/theme was not found"),
        (WAYS["npm"] | manifest(main="dist/index.js"), "the source of @maps/theme was not found"),
        ({"tsconfig.json": paths({"@maps/theme": ["a.d.ts"]}), "a.d.ts": "export {};"}, "@maps/theme was not found"),
        (WAYS["npm"] | {"packages/theme/src/parts.tsx": "export const = ;"}, "parts.tsx cannot be read"),
    ],
)
def test_the_notice_names_its_cause_and_the_setting_that_ends_it(repository, files, cause):
    top, site = repository
    top.write(files)
    result = site.run()
    assert (result.status, cause in result.err, "`extra-components`" in result.err) == (0, True, True)
    site.configure('extra-components = ["Legend"]')
    assert (site.only()["message"], site.run().err) == ("There is no component <Note>", "")


@pytest.mark.parametrize(("hook", "is_known"), [("configureWebpack", True), ("getThemePath", False)])
def test_only_a_plugin_that_may_be_a_theme_adds_components(repository, hook, is_known):
    top, site = repository
    top.write(WAYS["npm"] | {"sites/maps/own.js": f"export default () => ({{name: 'own', {hook}() {{}}}});"})
    site.edit("docusaurus.config.js", "presets:", "plugins: ['./own.js'], presets:")
    assert site.found() == ([("undefined-name", PAGE)] if is_known else [])


@pytest.mark.parametrize("source", ["!!raw-loader!./scale.js", "./scale.js?raw"])
def test_a_loader_or_a_query_makes_other_exports(site, source):
    site.write({"docs/scale.js": "export const scale = 1;"}).append(PAGE, f"\nimport a from '{source}';\n\n{{a}}\n")
    assert site.found() == []
    assert site.edit(PAGE, source, "./scale.js").found() == [("undefined-name", PAGE)]


def test_a_plugin_that_runs_before_headings_get_ids_may_change_them(site):
    site.edit("docusaurus.config.js", "docs: {}", "docs: {beforeDefaultRemarkPlugins: [require('./flags')]}")
    site.append(PAGE, "\n## Scales (new)\n\n[a](#scales) [b](/docs/terms#t1999)\n")
    assert sorted(rule for rule, _ in site.found()) == ["broken-anchor", "unchecked-link"]
    site.append("isbdm-lint.toml", "[markup]\nheading-plugins = []\n")
    assert [rule for rule, _ in site.found()] == ["broken-anchor", "broken-anchor"]
