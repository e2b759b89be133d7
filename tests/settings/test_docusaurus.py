import tomllib

import pytest

from isbdm_lint.reading.literals import COMPUTED
from isbdm_lint.reading.modules import exported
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
        ("export default {baseUrl: process.env.BASE || '/x/', trailingSlash: slash()};", ("/ISBDM/", False)),
        ("let base = '/x/'; base = other(); export default {baseUrl: base};", ("/ISBDM/", "unset")),
        ("const a = b, b = a; export default {baseUrl: a, trailingSlash: true};", ("/ISBDM/", True)),
        ("export default {...imported};", ("/ISBDM/", False)),
    ],
)
def test_an_absent_value_is_docusauruss_and_a_computed_one_isbdms(tmp_path, source, expected):
    site = shown(tmp_path, source)[0]["site"]
    assert (site["base-url"], site["trailing-slash"]) == expected


@pytest.mark.parametrize("source", ["", "export default make(1);", "export default {baseUrl: '/x/' title};"])
def test_a_configuration_that_is_not_understood_is_mentioned(tmp_path, source):
    assert "ISBDM's values" in shown(tmp_path, source)[1]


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
    assert exported("module.exports = {a: b" + ".o" * 400 + "}", False)[0] is COMPUTED
