import json
import re
import tomllib

import pytest

from tests.support import CHILD, PAGE, PARENT, REPOSITORY, Project

BROKEN = "\n[Soon](/docs/soon)\n"


@pytest.mark.parametrize(
    ("toml", "expected"),
    [
        ("exlude = []", "`exclude`"),
        ("[sections]\nrequierd = []", "`required`"),
        ("[components.See]\nlink = []", "`components.See.link`. Did you mean `links`?"),
        ("base-url = '/x/'", "under [site]"),
        ("[site]\nexclude = []", "above the first table"),
        ("exclude = 'docs'", "`exclude`: expected `array`"),
        ("[severity]\nbroken-link = 'warn'", '"warning"'),
        ("[severity]\nbroken-lnk = 'off'", "`broken-link`"),
        ("[per-path-ignores]\ndocs = ['stale-lable']", "`stale-label`"),
        ("[entities]\nPerson = 'Agent'", "not one of the entities"),
        ("[schemas]\npage = 'none.json'", "none.json"),
        ("exclude = [“docs”]", "curly quotes"),
        ("<<<<<<< HEAD", "merge-conflict"),
        ("# é".encode("cp1252"), "Windows-1252"),
    ],
)
def test_a_wrong_setting_gets_one_line(site, toml, expected):
    assert expected in site.write({"isbdm-lint.toml": toml}).refusal()


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_settings_saved_on_windows(site, encoding):
    site.append(PAGE, BROKEN).configure("ignore = ['broken-link']")
    assert (
        site.write({"isbdm-lint.toml": site.read("isbdm-lint.toml").replace("\n", "\r\n").encode(encoding)}).findings()
        == []
    )


@pytest.mark.parametrize(
    "toml",
    [
        "exclude = ['docs/page.mdx']",
        "exclude = ['p*.mdx']",
        "extra-routes = ['/docs/s*']",
        "select = ['mdx-syntax']",
        "[severity]\nbroken-link = 'off'",
        "[per-path-ignores]\n'docs/' = ['broken-link']",
    ],
)
def test_ways_to_accept_a_link(site, toml):
    assert (
        site.append(PAGE, BROKEN).append(CHILD, "\n[Guidance](/docs/page#first-steps)\n").configure(toml).findings()
        == []
    )


def test_severity(site):
    site.append(PAGE, BROKEN).configure("[severity]\nbroken-link = 'warning'")
    assert (site.run().status, site.only()["severity"]) == (0, "warning")
    assert site.configure("strict = true").run().status == 1


def test_another_standard_needs_only_settings(site):
    site.configure(
        "labelled-kinds = ['element', 'page']\nextra-keys = ['editor']\n"
        "[entities]\nManifestation = 'Res'\nRes = ''\n"
        "[sections]\norder = ['Rules']\nrequired = ['Rules']\n"
        "[components.See]\nlinks = ['page']\nlabel = 'text'"
    )
    site.edit(PARENT, "domain: Manifestation", "domain: Res").edit(PARENT, "Stipulations", "Rules")
    site.edit(PAGE, "title:", "editor: A\ntitle:").append(PARENT, '\n<See page="/docs/page" text="Guidanse" />\n')
    assert site.found("--fix") == [("missing-section", CHILD)]
    assert 'text="Guidance"' in site.read(PARENT)


def test_settings_override_the_configuration(site):
    site.configure("[site]\nbase-url = 'other'\n[content.docs]\nroute-base-path = 'docs/v2'")
    site.write({PAGE: "[A](/other/docs/v2/page) [B](/docs/page)"})
    assert "/docs/page" in site.only(PAGE)["message"]


def test_a_site_s_own_schema_builds_on_the_built_in_one_and_is_not_cached_stale(site):
    def own(name):
        schema = {"$ref": "element.schema.json", "required": [name], "properties": {name: {"description": "Who."}}}
        return site.write({"own/element.schema.json": json.dumps(schema)})

    site.configure("[schemas]\nelement = 'own/element.schema.json'").edit(PARENT, "RDF:", "editor: A\nRDF:")
    assert (own("editor").only()["path"], site.only()["help"]) == (CHILD, "Add it. Who.")
    assert own("title").found() == [("unknown-key", PARENT)]


@pytest.mark.parametrize(
    ("schema", "expected"),
    [('{"$ref": "https://example.org/s"}', "nothing is fetched"), ('{"type": 1}', "not a valid"), ("{", "not a valid")],
)
def test_a_wrong_schema_gets_one_line(site, schema, expected):
    assert expected in site.write({"own.json": schema}).configure("[schemas]\npage = 'own.json'").refusal()


def test_shown_settings_can_be_given_back(site, tmp_path):
    shown = site.configure("[sections.names.zh-Hans]\n'Element values' = '元素值'").run("--show-settings").out
    Project(tmp_path).write({"other.toml": shown})
    assert site.run("--show-settings", "--config", tmp_path / "other.toml").out == shown


def test_the_manual_names_every_setting_and_its_examples_are_valid(site):
    manual = (REPOSITORY / "docs/settings.md").read_text(encoding="utf-8")
    shown = tomllib.loads(site.run("--show-settings").out)
    tables = [shown, *(shown[name] for name in ("site", "markup", "namespaces", "concepts", "sections"))]
    names = {name for table in (*tables, shown["content"]["docs"], shown["components"]["InLink"]) for name in table}
    assert {name for name in names if not re.search(rf"[`\[]{name}[`\].]", manual)} == set()
    for example in re.findall(r"```toml\n(.*?)```", manual, re.S):
        assert site.write({"isbdm-lint.toml": example}).run("--show-settings").status == 0
