"""Locales and versions. Their routes are in tests/conformance."""

import pytest

from tests.support import CHILD, EXAMPLE, FRENCH, PAGE, PARENT, TERMS

FRENCH_CHILD, FRENCH_PAGE = f"{FRENCH}/a/2.mdx", f"{FRENCH}/page.mdx"


@pytest.fixture
def french(site):
    text = site.read(CHILD).replace("has binding style", "a pour reliure").replace("  type:", "  language: fr\n  type:")
    return site.with_french().write({FRENCH_CHILD: text})


def test_untranslated_pages_keep_their_language(french):
    before = french.snapshot()
    assert (french.findings("--fix"), french.snapshot()) == ([], before)


def test_a_fault_in_an_untranslated_page_is_reported_once(french):
    assert french.append(PAGE, "\n[Soon](/docs/soon)\n").found() == [("broken-link", PAGE)]


def test_a_link_that_breaks_in_one_locale_names_it_and_is_not_rewritten(french):
    french.write({FRENCH_PAGE: "## Premiers pas\n"}).append(TERMS, "\n[Steps](/docs/page#first-steps)\n")
    finding = french.only()
    assert (finding["path"], finding["fix"], "`fr`" in finding["message"]) == (TERMS, None, True)


def test_labels_follow_the_locale_s_titles(french):
    french.write({FRENCH_PAGE: "[has binding style](/docs/a/2) [a pour caractéristique](/docs/a/1)\n"})
    assert french.findings("--fix") == []
    assert french.read(FRENCH_PAGE) == "[a pour reliure](/docs/a/2) [a pour caractéristique](/docs/a/1)\n"


def test_a_new_title_stays_within_its_locale(french):
    before = french.snapshot()
    french.edit(FRENCH_CHILD, "title: a pour reliure", "title: est relié par").run("--fix")
    assert [path for path, content in french.snapshot().items() if content != before[path]] == [FRENCH_CHILD]


def test_section_names(french):
    french.edit(FRENCH_CHILD, "## Element Reference", "## Référence").edit(FRENCH_CHILD, "## Stipulations", "## Règles")
    assert french.findings() == []
    french.configure("[sections.names.fr]\n'Element Reference' = 'Référence'\nStipulations = 'Dispositions'")
    assert '"Dispositions"' in french.only()["message"]


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("id: 2", "id: 9\nslug: /a/2"),
        ("range: Literal", "range: Person"),
        ("Datatype", "Object"),
        ("domain: Manifestation", "domain: Item"),
    ],
)
def test_a_translation_that_changes_meaning_has_one_finding(french, old, new):
    assert french.edit(FRENCH_CHILD, old, new).found() == [("translation-mismatch", FRENCH_CHILD)]


def test_a_translated_vocabulary_keeps_its_concepts(french):
    french.write(
        {f"{FRENCH}/terms.mdx": french.read(TERMS).replace("- value: sewn\n  definition: Held by thread.\n", "")}
    )
    assert "1 concept here, but 2 concepts" in french.only()["message"]


def test_literals_take_the_locale_s_language(french):
    assert '"a pour reliure"@fr' in french.run("--export-rdf", "nt").out


@pytest.fixture
def versioned(site):
    released = {
        p.replace("docs/", "versioned_docs/version-1/"): c for p, c in site.snapshot().items() if p.startswith("docs/")
    }
    return site.write(released | {"versions.json": '["1"]'})


def test_versions_do_not_clash(versioned):
    assert versioned.findings() == []
    assert versioned.append(PARENT, "\n[Soon](/docs/soon)\n").found() == [("broken-link", PARENT)]


def test_a_new_title_leaves_the_released_version_alone(versioned):
    versioned.append(PAGE, "\n[has binding style](./a/2.mdx)\n").edit(EXAMPLE, '"has binding style"', '"is held by"')
    before = versioned.edit(CHILD, "title: has binding style", "title: is held by").snapshot()
    assert versioned.findings("--fix") == []
    assert sorted(path for path, content in versioned.snapshot().items() if content != before[path]) == [
        PARENT,
        CHILD,
        PAGE,
    ]
