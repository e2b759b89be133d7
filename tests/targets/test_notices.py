"""A notice that would stand at the end of every run names a setting, and that setting ends it."""

import pytest

from tests.support import FRENCH, NS, PAGE

CONFIG = "docusaurus.config.js"
SHEET = "uri,rdfs:label@en,ex:remark[0]\nP1,has physical feature,a\nP2,has binding style,\nRegStatus:1001,,\n"


@pytest.mark.parametrize(
    ("files", "setting", "value"),
    [
        ({CONFIG: "export default make();"}, "path", '[content.docs]\npath = "docs"'),
        (
            {"package.json": '{"dependencies": {"@docusaurus/core": "2.4.1"}}'},
            "docusaurus-version",
            "[site]\n{} = '3.0'",
        ),
        ({"versions.json": '["1.0"]'}, "exclude", '{} = ["versioned_docs"]'),
        ({".gitmodules": '[submodule "a"]\npath = docs/more\n'}, "exclude", '{} = ["docs/more"]'),
        ({"src/theme/MDXComponents.js": "export default make();"}, "extra-components", "{} = []"),
    ],
)
def test_a_notice_about_the_site(site, files, setting, value):
    def notices():
        return [notice for notice in site.report()["notices"] if f"`{setting}`" in notice]

    site.write(files).commit()
    assert len(notices()) == 1
    site.write({"isbdm-lint.toml": value.format(setting)})
    assert notices() == []


def test_a_notice_about_what_was_not_compared(site):
    site.write({"a.csv": SHEET, "a.nt": f'<https://example.com/P1> <{NS}a> "b" .\n'})
    notices = site.report("--rdf", "a.csv", "a.nt")["notices"]
    assert ["`not-compared`" in notice for notice in notices] == [True, True, True]
    site.configure('not-compared = ["ex:remark[0]", "RegStatus:*", "https://example.com/*"]')
    assert site.report("--rdf", "a.csv", "a.nt")["notices"] == []


@pytest.mark.parametrize("text", ["[Gone](/docs/gone) <Nothing />", "<br>", "---\nid:1\n---\n"])
def test_a_translation_that_is_not_published_has_no_other_finding(site, text):
    lost = f"{FRENCH}/perdu.mdx"
    assert site.with_french().write({lost: text}).found() == [("unused-translation", lost)]
    site.append(PAGE, f"\nimport Lost from '@site/{lost}';\n\n<Lost />\n")
    assert {rule for rule, _ in site.found()} > {"unused-translation"}
