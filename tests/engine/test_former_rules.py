from tests.support import PAGE

LINK = "[x](/docs/made/one)\n"


def test_a_comment_for_a_broken_link_hides_it_as_unchecked(site):
    site.write({".gitignore": "made\n", PAGE: f"{{/* isbdm-lint-disable-next-line broken-link */}}\n{LINK}"})
    assert site.findings() == []


def test_so_does_a_setting_for_its_file(site):
    assert site.write({".gitignore": "made\n", PAGE: LINK}).only()["rule"] == "unchecked-link"
    assert site.configure("per-path-ignores.docs = ['broken-link']").findings() == []
