import tomllib

import pytest

from isbdm_lint.reading.configuration.modules import configured_value
from isbdm_lint.reading.literals import COMPUTED
from tests.support import Project


def shown(tmp_path, source, name="docusaurus.config.ts"):
    result = Project(tmp_path).write({name: source}).run("--show-settings")
    return tomllib.loads(result.out), result.err


@pytest.mark.parametrize(
    "source",
    [
        "const config: Config = {baseUrl: '/x/'}; export default config;",
        "export default {baseUrl: `/x/`} satisfies Config;",
        "module.exports = {'baseUrl': \"/x\"};",
        "const baseUrl = '/x/' as const; const common = {baseUrl}; export default {...common, title: f()};",
        "const urls = {base: '/x/'}; export default async function make() { return {baseUrl: urls.base}; }",
        "export default () => ({/* baseUrl: '/no/', */ themeConfig: {baseUrl: '/no/'}, baseUrl: '/x/'});",
        "\ufeff// é 📚\r\nexport default {\r\n  baseUrl: '/x/',\r\n};",
    ],
)
def test_literals_are_read(tmp_path, source):
    settings, notices = shown(tmp_path, source)
    assert (settings["site"]["base-url"], notices) == ("/x/", "")


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        ("export default {title: 'T'};", ("/", "unset")),
        ("export default {baseUrl: process.env.BASE || '/x/', trailingSlash: slash()};", ("/x/", "unknown")),
        ("export default {baseUrl: process.env.A ?? process.env['B'] ?? '/x/'};", ("/x/", "unset")),
        ("export default {baseUrl: base() ?? '/x/'};", ("unknown", "unset")),
        ("const name = 'x'; export default {baseUrl: `/${name}/` + 'y/'};", ("/x/y/", "unset")),
        ("export default {baseUrl: isPreview ? '/y/' : '/x/'};", ("unknown", "unset")),
        ("let base = '/x/'; base = other(); export default {baseUrl: base};", ("unknown", "unset")),
        ("const c = {baseUrl: '/x/', trailingSlash: true}; c.baseUrl = f(); export default c;", ("unknown", True)),
        ("const a = b, b = a; export default {baseUrl: a, trailingSlash: true};", ("unknown", True)),
        ("export default {...imported};", ("unknown", "unknown")),
    ],
)
def test_an_absent_value_is_docusauruss_and_a_computed_one_is_unknown(tmp_path, source, expected):
    site = shown(tmp_path, source)[0]["site"]
    assert (site["base-url"], site["trailing-slash"]) == expected


@pytest.mark.parametrize("source", ["", "export default make(1);"])
def test_a_configuration_that_is_not_understood_is_mentioned(tmp_path, source):
    assert "code computes all of docusaurus.config.ts" in shown(tmp_path, source)[1]


def test_unknown_settings_can_be_given_back_or_settled(tmp_path):
    site = Project(tmp_path).write({"docusaurus.config.js": "export default make(1);"})
    before = site.run("--show-settings").out
    assert site.write({"isbdm-lint.toml": before}).run("--show-settings").out == before
    assert 'base-url = "/x/"' in site.write({"isbdm-lint.toml": "site.base-url = 'x'"}).run("--show-settings").out


@pytest.mark.parametrize(
    ("plugins", "unknown"),
    [
        ("'docusaurus-plugin-sass', ['@docusaurus/plugin-ideal-image', {}], false, null", []),
        ("require.resolve('@easyops-cn/docusaurus-search-local'), 'client-redirects'", []),
        ("function own() { return {name: 'own', configureWebpack() {}}; }", []),
        ("() => ({async contentLoaded({actions}) {}})", ["one that code computes"]),
        ("'./plugins/catalogue', ['docusaurus-plugin-maps', {}]", ["./plugins/catalogue", "docusaurus-plugin-maps"]),
        ("...more", ["one that code computes"]),
    ],
)
def test_plugins_that_may_make_routes_are_named(tmp_path, plugins, unknown):
    source = f"export default {{plugins: [{plugins}].filter(Boolean)}}"
    assert shown(tmp_path, source)[0]["site"]["unknown-plugins"] == unknown


@pytest.mark.parametrize(
    ("above", "plugin", "math", "unknown"),
    [
        ("import m from 'remark-math';", "m", True, []),
        ("const m = require('remark-math');", "[m, {}]", True, []),
        ("", "(await import('remark-math')).default", True, []),
        ("import m from './own.js';", "m", False, ["./own.js"]),
    ],
)
def test_markdown_plugins_are_known_by_where_they_come_from(tmp_path, above, plugin, math, unknown):
    source = f"{above} export default async () => ({{presets: [['classic', {{docs: {{remarkPlugins: [{plugin}]}}}}]]}})"
    markup = shown(tmp_path, source)[0]["markup"]
    assert (markup["math"], markup["unknown-plugins"]) == (math, unknown)


@pytest.mark.parametrize(
    "fields", ["vocabularyDefaults: {startCounter: 5, E}", "vocabularyDefaults: {startCounter: 5}, E"]
)
def test_element_defaults_inside_or_beside(tmp_path, fields):
    fields = fields.replace("E", "elementDefaults: {uri: 'https://example.org/e', classPrefix: 'K'}")
    settings, _ = shown(tmp_path, f"export default {{customFields: {{{fields}}}}}", "docusaurus.config.mjs")
    assert settings["concepts"]["start-counter"] == 5
    assert (settings["namespaces"]["published"], settings["namespaces"]["class-prefix"]) == (
        "https://example.org/e",
        "K",
    )


def test_a_chain_too_long_to_follow_is_a_computed_value():
    assert configured_value("module.exports = {a: b" + ".o" * 400 + "}", False)[0] is COMPUTED
