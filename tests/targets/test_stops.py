"""Addresses, names, categories and redirects that stop the build. conformance/ compares samples with real builds."""

import pytest

from isbdm_lint.reading.needs import STOPS
from isbdm_lint.reading.urls import unfit_in_path, url_fault
from tests.support import PAGE

CONFIG = "docusaurus.config.js"


@pytest.mark.parametrize(
    ("fault", "urls"),
    [
        ("no host", ["https://", "https:", "HTTP:///", "http://a@", "ftp://?a", "//:80"]),
        ("host", ["https://a b", "https://exa…", "https://[url]", "https://a.org\xa0", "http://1.2.3.999", "//a|b"]),
        ("port", ["http://localhost:PORT/a", "https://a.org:99999", "x://a:b"]),
        (None, ["https://a.org", "http://localhost:3000", "https://münchen.de", "http://[::1]:80", "https://a_b"]),
        (None, ["mailto:", "urn:isbn:1", "pathname:///a b", "https://a.org/a b%", "http://10.0.0.1", "//", "/a:b"]),
    ],
)
def test_what_is_no_url(fault, urls):
    assert {url: url_fault(url) for url in urls} == dict.fromkeys(urls, fault)


@pytest.mark.parametrize(
    ("path", "unfit"),
    [("/why?", "?"), ("/c#", "#"), ("/a\\b", "\\"), ("/a/../b", "/.."), ("/a ", " "), ("/é[1]", "["), ("/a b%20", "%")],
)
def test_what_is_no_path(path, unfit):
    assert unfit_in_path(path) == unfit
    assert unfit_in_path("/a b/é(1)") == unfit_in_path("/a[1]%20") == ""


@pytest.mark.parametrize(
    ("link", "stops"),
    [("[a](https://)", True), ("[a]: http://a:b", True), ('<OutLink href="https://">a</OutLink>', False)],
)
def test_a_link_that_is_no_url(site, link, stops):
    finding = site.append(PAGE, f"\n{link}\n").only()
    assert (finding["rule"], STOPS in finding["message"], finding["fix"]) == ("broken-link", stops, None)


@pytest.mark.parametrize("address", ["http://localhost:port/a", "https://example.org…", "www.example.org:port"])
def test_an_address_in_the_text_that_is_no_url(site, address):
    finding = site.append(PAGE, f"\nSee {address}.\n").only()
    assert (finding["rule"], finding["column"], finding["end_column"]) == ("broken-link", 5, 5 + len(address))
    assert (STOPS in finding["message"], "backticks" in finding["help"]) == (True, True)


@pytest.mark.parametrize(
    ("before", "address", "after"),
    [
        ('"', "www.example.org…", '"'),
        ("<b>", "www.example.org%", "</b>"),
        ("[see ", "https://example.org…", "]"),
        ("_", "https://example.org:port", "_"),
        ("", "https://example.org[1", "]"),
        ("", "https://example.org&x=1%", ""),
        ("", "https://example.org\u200e/a", ""),
        ("", "http://1.2.70000", ""),
        ("", "http://10.0.0.09", ""),
    ],
)
def test_an_address_is_found_wherever_the_site_finds_one(site, before, address, after):
    finding = site.append(PAGE, f"\nSee {before}{address}{after} now.\n").only("--select", "broken-link")
    assert (finding["column"], finding["end_column"]) == (5 + len(before), 5 + len(before + address))


@pytest.mark.parametrize(
    "text",
    [
        "[www.example.org…](https://example.org)",
        "![www.example.org…](https://example.org/a.png)",
        "<b>www.example.org:port</b>",
        "https://my_example.org:port",
        "awww.example.org…",
        "http://0x7f.1 and http://1.2.65535",
    ],
)
def test_text_that_the_site_makes_no_bad_link_of(site, text):
    assert site.append(PAGE, f"\nSee {text} now.\n").findings("--select", "broken-link") == []


def test_what_follows_an_address_in_the_text_is_no_part_of_it(site):
    text = "See (http://localhost:3000), **https://example.org:** `http://a:b` or http://localhost:80&nbsp; today."
    assert site.append(PAGE, f"\n{text}\n").findings("--select", "broken-link") == []


def test_a_menu_item_that_is_no_url(site):
    site.edit(CONFIG, "presets:", "themeConfig: {navbar: {items: [{href: 'https://', label: 'A'}]}}, presets:")
    assert site.found() == [("broken-link", CONFIG)]


def test_a_percent_sign_in_the_name_of_an_image_must_be_escaped(site):
    site.write({"docs/50%.png": ""}).append(PAGE, "\n![half](./50%.png)\n")
    assert STOPS in site.only()["message"]
    assert (site.findings("--fix", "--unsafe-fixes"), "(./50%25.png)" in site.read(PAGE)) == ([], True)


@pytest.mark.parametrize(
    ("name", "front_matter", "rule"),
    [
        ("docs/why?.md", "", "broken-link"),
        ("docs/why?.md", "slug: /why", "broken-link"),
        ("docs/new!/a.md", "slug: /new", "broken-link"),
        ("docs/c#.md", "", "broken-link"),
        ("docs/c#.md", "draft: true", "broken-link"),
        ("docs/c#.md", "slug: c-sharp", None),
        ("docs/100%.md", "", "broken-link"),
        ("docs/c.md", "slug: /c(c++)", "broken-link"),
        ("docs/c.md", "id: why?", "broken-link"),
        ("docs/maps [old].md", "", "broken-link"),
        ("docs/maps[old].md", "", None),
        ("docs/maps (old).md", "", "misread-markup"),
        ("docs/maps (old).md", "slug: /old-maps", None),
        ("docs/maps (old).md", "draft: true", None),
        ("docs/old%20maps.md", "", "misread-markup"),
        ("docs/1) cartes générales.md", "", None),
        ("src/pages/c#.md", "", None),
        ("src/pages/c.md", "slug: /why?", "misread-markup"),
    ],
)
def test_a_name_that_can_be_no_address(site, name, front_matter, rule):
    site.write({name: f"---\ntitle: Maps\n{front_matter}\n---\n"})
    assert site.found() == ([(rule, name)] if rule else [])


def test_an_unfit_slug_is_reported_at_the_slug(site):
    finding = site.write({"docs/c.md": "---\ntitle: C\nslug: /c#\n---\n"}).only()
    assert (finding["line"], finding["help"]) == (3, "Take that out of the `slug`.")


def test_a_page_is_not_moved_to_a_name_with_brackets(site):
    assert "because of `(old)`" in site.refusal("--move", PAGE, "docs/page (old).mdx")


def test_no_redirect_is_asked_for_from_a_name_that_was_no_address(site):
    result = site.write({"docs/why?.md": "# Why?\n"}).run("--move", "docs/why?.md", "docs/why.md")
    assert (result.status, "redirect" in result.out + result.err) == (0, False)


def with_sidebar(site, items, options=""):
    site.edit(CONFIG, "docs: {}", f"docs: {{sidebarPath: './sidebars.js', {options}}}")
    folder = "const folder = (dirName) => ({type: 'autogenerated', dirName});"
    return site.write({"sidebars.js": f"{folder}\nexport default {{main: [{items}]}};"})


@pytest.mark.parametrize(
    ("items", "rule"),
    [
        ("{type: 'category', label: 'A', items: [folder('gone')]}", "unknown-id"),
        ("{A: [folder('drafts'), folder('gone')]}", "unknown-id"),
        ("{A: [folder('./a')]}", "unknown-id"),
        ("{type: 'category', label: 'A', items: []}", "config-syntax"),
        ("{A: []}", "config-syntax"),
        ("{A: [folder('a/')]}", "config-syntax"),
        ("{A: [folder('gone'), folder('a')]}, {B: [folder('gone'), 'page']}, {C: [folder('.')]}", None),
        ("{A: [folder('ignored')]}, {B: [folder('gone'), ...more]}, folder('gone')", None),
        ("{type: 'category', label: 'A', link: {type: 'doc', id: 'page'}, items: []}", None),
        ("{type: 'category', label: 'A', link: {type: 'generated-index'}, items: [folder('gone')]}", None),
    ],
)
def test_a_category_without_a_page(site, items, rule):
    site.write({"docs/drafts/a.md": "---\ndraft: true\n---\n", ".gitignore": "docs/ignored\n"})
    assert with_sidebar(site, items).found() == ([(rule, "sidebars.js")] if rule else [])


def test_a_list_that_code_fills_is_not_empty(site):
    with_sidebar(site, "{A: items}").append("sidebars.js", "const items = []; for (const a of all) items.push(a);")
    assert site.found() == []


def test_the_site_s_own_generator_may_fill_a_category(site):
    assert with_sidebar(site, "{A: [folder('gone')]}", "sidebarItemsGenerator: make").found() == []


def test_an_empty_sidebar_counts_only_if_the_navbar_leads_to_it(site):
    assert with_sidebar(site, "folder('Fullex')").found() == []
    site.edit(CONFIG, "presets:", "themeConfig: {navbar: {items: [{type: 'docSidebar', sidebarId: 'main'}]}}, presets:")
    assert site.only()["help"] == "Change it to `fullex`."
    assert site.findings("--fix", "--unsafe-fixes") == []


def with_redirects(site, redirects, more=""):
    plugin = f"['@docusaurus/plugin-client-redirects', {{redirects: [{redirects}]}}]"
    return site.edit(CONFIG, "presets:", f"{more} plugins: [{plugin}], presets:")


@pytest.mark.parametrize(
    ("redirects", "more", "rule"),
    [
        ("{from: 'docs/old', to: '/docs/page'}", "", "config-syntax"),
        ("{from: ['/old', '/old#part'], to: '/docs/page'}", "", "config-syntax"),
        ("{from: 'https://example.org/old', to: '/docs/page'}", "", "config-syntax"),
        ("{from: '/old', to: ''}", "", "config-syntax"),
        ("{from: '/old', to: '/img/plan.png'}", "", "broken-link"),
        ("{from: '/old', to: 'https://'}", "", "broken-link"),
        ("{from: '/docs/page/', to: '/docs/terms'}", "", "duplicate-route"),
        ("{from: '/docs/page', to: '/docs/terms'}", "trailingSlash: true,", "duplicate-route"),
        ("{from: '/docs/page', to: '/docs/terms'}", "onDuplicateRoutes: 'throw',", "duplicate-route"),
        ("{from: ['/old', '/old/'], to: '/docs/terms'}", "", "duplicate-route"),
        ("{from: '/img/plan.png', to: '/docs/terms'}", "", "duplicate-route"),
        ("{from: '/docs/page/', to: '/docs/terms'}", "trailingSlash: false,", None),
        ("{from: ['/docs/page', '/old', '/old'], to: '/docs/terms/?a#none'}", "", None),
        ("{from: '/a', to: 'https://example.org/a.pdf'}, {from: '/docs/b', to: '../page'}", "", None),
    ],
)
def test_a_redirect_that_the_plugin_refuses(site, redirects, more, rule):
    assert with_redirects(site, redirects, more).found() == ([(rule, CONFIG)] if rule else [])


@pytest.mark.parametrize("base_url", ["'/lib/'", "baseUrl()"])
@pytest.mark.parametrize("destination", ["/lib/docs/page#top", "docs/page#top"])
def test_a_redirect_leads_to_a_route_without_the_base_url(site, base_url, destination):
    with_redirects(site.edit(CONFIG, "'/lib/'", base_url), f"{{from: '/old', to: '{destination}'}}")
    assert site.found() == [("broken-link", CONFIG)]
    assert (site.findings("--fix", "--unsafe-fixes"), "to: '/docs/page#top'" in site.read(CONFIG)) == ([], True)


def test_the_destination_that_is_suggested_has_no_base_url(site):
    assert with_redirects(site, "{from: '/old', to: '/lib/docs/Page'}").only()["help"] == "Change it to /docs/page."
