"""Configurations as public sites write them: no false error, and no true one blunted."""

import pytest

from tests.support import PAGE
from tests.targets.test_unknowns import CONFIG, configure

BROKEN, UNCHECKED = ["broken-link"], ["unchecked-link"]
REDIRECTS = "plugins: [['client-redirects', {%s}]]"
CREATES = REDIRECTS % "createRedirects(path) { return path.replace('/a/', '/b/'); }"


def rules(site, text):
    return [rule for rule, _ in site.write({PAGE: f"{text}\n"}).found()]


@pytest.mark.parametrize(
    ("more", "link", "expected"),
    [
        ("plugins: [ci ? 'google-gtag' : null, ci && ['pwa', {}], ...(ci ? ['sass'] : [])]", "[x](/no)", BROKEN),
        ("plugins: [ci && 'maps']", "[x](/no)", UNCHECKED),
        ("...(ci ? {noIndex: true} : {})", "[x](/no)", BROKEN),
        ("...shared", "[x](/no)", UNCHECKED),
        ("...shared", "[x](/a/2)", BROKEN),
        ("plugins: [() => ({name: 'w', configureWebpack() {}})]", "[x](/no)", BROKEN),
        ("plugins: [(context) => require('maps')(context)]", "[x](/no)", UNCHECKED),
        ("plugins: [['scalar', {route: '/docs/api'}]]", "[x](/docs/api#pets) [y](/docs/no)", UNCHECKED + BROKEN),
        ("plugins: ['docusaurus-plugin-typedoc']", "[x](./api/index.md) [y](/docs/no)", UNCHECKED + BROKEN),
        ("plugins: [['openapi-docs', {config: {p: {outputDir: 'docs/a'}}}]]", "[x](/docs/a/no)", BROKEN),
        (CREATES, '<a href="/lib/docs/b/2">x</a>', UNCHECKED),
        (CREATES, '<a href="/lib/docs/a/2.html">x</a> <img src="/lib/no.png" />', BROKEN * 2),
        (REDIRECTS % "createRedirects: (p) => p + '.html'", '<a href="/lib/docs/a/2.html">x</a>', UNCHECKED),
        (REDIRECTS % "fromExtensions: ['html']", '<a href="/lib/docs/a/2.html">x</a>', []),
        (REDIRECTS % "fromExtensions: ['html']", '<a href="/lib/docs/a/9.html">x</a>', BROKEN),
        ("staticDirectories: folders()", "[x](/docs/a/9.html)", BROKEN),
        ("markdown: {parseFrontMatter(p) { p.frontMatter.slug = f(p); }}", "[x](/docs/no)", UNCHECKED),
        ("markdown: {hooks: {onBrokenMarkdownLinks: (l) => f(l)}}", "[x](./no.md) [y](/no)", UNCHECKED + BROKEN),
        ("i18n: {defaultLocale: 'en', locales: ci ? ['en', 'fr'] : ['en']}", '<a href="/lib/fr/docs/page">x</a>', []),
        ("themeConfig: {navbar: {logo: {href: '/no'}, items: [{href: '/app/', target: '_blank'}]}}", "", BROKEN),
        ("plugins: [['content-docs', {id: name(), path: 'api', routeBasePath: 'api'}]]", "[x](/api/b)", UNCHECKED),
        ("noIndex: true", '<a href="/lib/404.html">x</a>', []),
    ],
)
def test_the_configuration(site, more, link, expected):
    assert rules(configure(site, more), link) == expected


@pytest.mark.parametrize(
    ("options", "text", "expected"),
    [
        ("include: ['**/*.@(md|mdx)', '!b.md']", "[x](/docs/b)", BROKEN),
        ("exclude: patterns()", "[x](/docs/_c) [y](/docs/no)", UNCHECKED + BROKEN),
        ("numberPrefixParser(name) { return f(name); }", "[x](/docs/01-b)", UNCHECKED),
        ("versions: {current: {path: ci ? 'dev' : ''}}", "[x](/docs/dev/b) [y](/docs/no)", UNCHECKED + BROKEN),
        ("remarkPlugins: require('./markdown').plugins", r"$\frac{1\,0}{2}$", []),
        ("remarkPlugins: [require('./variables')]", "[x](%API%/one) [y](/docs/no)", UNCHECKED + BROKEN),
        ("sidebarPath: require.resolve('./side')", "", ["unknown-id"]),
    ],
)
def test_the_options_of_the_docs(site, options, text, expected):
    site.write({"docs/b.md": "", "docs/_c.md": "", "side.js": "export default {type: ['no']}"})
    site.edit(CONFIG, "docs: {}", f"docs: {{{options}}}").configure("ignore = ['unused-partial']")
    assert rules(site, text) == expected


@pytest.mark.parametrize(("hook", "expected"), [("configureWebpack", BROKEN), ("contentLoaded", UNCHECKED)])
def test_a_plugin_of_the_site_s_own_is_read(site, hook, expected):
    site.write({"own/index.js": f"export default () => ({{name: 'own', {hook}() {{}}}})"})
    assert rules(configure(site, "plugins: ['./own']"), "[x](/no)") == expected


def test_another_preset_may_take_the_classic_options(site):
    (site.root / "docs").rename(site.root / "manual")
    site.edit(CONFIG, "'classic'", "'@acme/preset'").edit(CONFIG, "docs: {}", "docs: {path: 'manual'}")
    assert site.append("manual/page.mdx", "\n[x](./no.md)\n").found() == [("broken-link", "manual/page.mdx")]


def test_an_ignored_ending_does_not_excuse_the_address_of_a_page(site):
    assert rules(site.write({".gitignore": "*.html\n"}), "[x](/docs/a/2.html)") == BROKEN


def test_computed_sidebars_may_give_a_category_a_page(site):
    site.write({"side.js": "export default {main: require('./more')}", "more.js": "[{link: {slug: '/all'}}]"})
    site.edit(CONFIG, "docs: {}", "docs: {sidebarPath: './side.js'}")
    for slug in ("a", "all"):
        assert rules(site, f"[x](/docs/{slug}) [y](/docs/no)") == UNCHECKED + BROKEN


@pytest.mark.parametrize(
    ("files", "also"), [({".gitignore": "/versions.json"}, []), ({"versions.json": '["1"'}, ["config-syntax"])]
)
def test_versions_that_cannot_be_known(site, files, also):
    assert rules(site.write(files), "[x](/docs/next/page)") == UNCHECKED + also
