import unicodedata

import pytest

from tests.support import PAGE

REDIRECTS = "plugins: [['client-redirects', {redirects: [{from: ['/old/terms', '/was'], to: '/docs/page'}]}]], presets:"


@pytest.mark.parametrize(
    ("link", "said", "repaired"),
    [
        ("[x](/old/terms#first-steps)", "only a redirect", "[x](/docs/page#first-steps)"),
        ("[x](/docs/pa\u200bge)", "U+200B", "[x](/docs/page)"),
        ("[x](/docs/scans)", "U+00AD", None),
        ('<img src="./plate.png" />', "lies beside the page", None),
        ("![x](C:\\scans\\plate.png)", "someone's computer", None),
        ('<a href="file:///home/a/plate.png">x</a>', "someone's computer", None),
        ('<OutLink href="example.org/a">x</OutLink>', "https://", '<OutLink href="https://example.org/a">x</OutLink>'),
    ],
)
def test_the_message_names_the_cause(site, link, said, repaired):
    site.edit("docusaurus.config.js", "presets:", REDIRECTS)
    site.write({"docs/b.mdx": link, "docs/plate.png": "", "docs/sca\u00adns.md": ""})
    finding = site.only()
    assert (finding["rule"], said in finding["message"] + finding["help"]) == ("broken-link", True)
    site.run("--fix", "--unsafe-fixes")
    assert site.read("docs/b.mdx") == (repaired or link)


def test_the_browser_follows_a_redirect(site):
    assert (
        site.edit("docusaurus.config.js", "presets:", REDIRECTS).write({PAGE: '<a href="/lib/was">x</a>'}).found() == []
    )


@pytest.mark.parametrize("link", ["[x](./été/étude.md#a)", "[x](/docs/été/étude)", "![x](/é.png)", "![x](./été/é.png)"])
def test_a_decomposed_file_name_matches_a_composed_link(site, link):
    files = {"docs/été/étude.md": "## A", "static/é.png": "", "docs/été/é.png": ""}
    site.write({unicodedata.normalize("NFD", name): text for name, text in files.items()})
    assert site.write({PAGE: link}).findings() == []
