"""The rules on the text, where they need the site: its words, its titles, its languages and its settings."""

import itertools
import tomllib

import pytest

from isbdm_lint.engine.engine import Engine
from isbdm_lint.files.disk import Disk
from isbdm_lint.files.memory import Memory
from tests.support import CHILD, EXAMPLE, FRENCH, PAGE, PARENT, TERMS, element

SETTINGS = "isbdm-lint.toml"


def messages(site):
    return [finding["message"] for finding in site.findings()]


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("the manifestaton", "manifestation"),
        ("the manifestion", "manifestation"),
        ("TThe thread", "The"),
        ("Recodr it", "Record"),
        ("the adhevise", "adhesive"),
        ("the leavesare held", "leaves are"),
        ("terms, as the termis", "term is"),
        ("how it iis made", "is"),
        ("record the feature and tnhe", "the"),
        ("terms, or the erms", "terms"),
        ("a seperate one", "separate"),
        ("a [manifestaton](https://example.org)", "manifestation"),
    ],
)
def test_a_misspelling_names_the_word_that_was_meant(site, typed, meant):
    site.edit(PAGE, "Text.", f"{typed} here.")
    assert site.only()["message"].endswith(f'a misspelling of "{meant}"')


@pytest.mark.parametrize(
    "text",
    [
        "The cataloguer digitised the colour centrefold, and unrecorded its manifestational features.",
        "Ask Renate Thredd, or Bindin at the BnF, for a springback.",
        "It is a fact de facto, on the verso and vice versa, in mss and iss. 3, for a rightsholder.",
        'The cover has "manifestaton", or manifestaton [sic].',
        "See `manifestaton`, manifestaton.pdf, /manifestaton and manifestaton2.",
        'It is <span lang="ca">manifestaton</span>, or la seva manifestacion nostra.',
    ],
)
def test_names_quotations_and_right_words_are_no_misspellings(site, text):
    assert site.edit(PAGE, "Text.", text).found() == []


def test_a_page_with_too_many_unknown_words_is_said_to_be_unchecked(site):
    words = " ".join("zq" + "".join(letters) for letters in itertools.product("bcdfghjklmn", repeat=3))
    assert "spelling is not checked" in site.write({PAGE: f"{words}.\n"}).only()["message"]
    assert site.write({PAGE: f'<div lang="hr">\n{words}.\n</div>\n'}).findings() == []


def test_a_word_on_several_pages_is_the_sites_own(site):
    site.edit(PAGE, "Text.", "Use the threat and the threab.")
    assert site.only()["rule"] == "misspelling"
    site.write({"docs/b.mdx": "One threab.", "docs/c.mdx": "Another threab."})
    assert site.found() == []


def test_the_sites_words_follow_each_edit(site):
    files = Memory(below=Disk(str(site.edit(PAGE, "Text.", "Use the colophn.").root)))
    engine = Engine(files)
    for other_text, expected in [("Read the colophon.", ["misspelling"]), ("Record a feature.", [])] * 2:
        engine.findings()
        files.put(PARENT, site.read(PARENT).replace("Record a feature.", other_text).encode())
        engine.update([PARENT])
        assert [finding.rule for finding in engine.findings()] == expected


@pytest.mark.parametrize(
    "settings",
    [
        None,
        "# Ours.\nstrict = true",
        "[spelling] # Ours.\n[severity]\n",
        "[spelling]\nwords = []\n",
        '[spelling]\n# words = ["old"]\nwords = ["quire"] # Ours.\n',
        '[spelling]\nwords = [ # Ours.\n  "quire",\n]\n',
        'spelling = {words = ["quire"]}\n',
    ],
)
def test_a_quick_fix_accepts_the_word_and_keeps_the_settings(site, settings):
    site.edit(PAGE, "Text.", "Manifestaton is a word.")
    (site.root / SETTINGS).unlink()
    if settings is not None:
        site.write({SETTINGS: settings})
    (finding,) = [finding for finding in Engine(Disk(str(site.root))).findings() if finding.rule == "misspelling"]
    (edit,) = finding.choices[0].edits
    before = settings or ""
    after = before[: edit.start] + edit.text + before[edit.end :]
    assert (finding.choices[0].path, edit.start) == (SETTINGS, edit.end)
    assert "manifestaton" in tomllib.loads(after)["spelling"]["words"]
    assert site.write({SETTINGS: after}).found("--select", "misspelling") == []


def test_a_slip_in_a_title_is_reported_there_alone_and_its_fix_reaches_the_copies(site):
    site.edit(PAGE, "Text.", "Any style.").commit()
    right = site.snapshot()
    site.run("--rename", CHILD, "has binding stlye")
    assert site.found() == [("misspelling", CHILD)]
    site.run("--fix", "--unsafe-fixes")
    assert site.snapshot() == right


def test_a_bracket_in_a_title_is_not_reported_at_its_copies(site):
    site.run("--rename", TERMS, "Binding terms (draft")
    assert site.found() == [("unbalanced-mark", TERMS)]


@pytest.mark.parametrize(
    ("label", "rule"),
    [
        ("Tide tables (1950; volume", "stale-label"),
        ('"Tide tables (1950; volume)', "stale-label"),
        ("Tide tables (1950 ,volume)", "stale-label"),
        ("a manifestaton", "label-conflict"),
    ],
)
def test_a_label_that_differs_from_its_title_by_a_slip_has_one_finding(site, label, rule):
    assert site.edit(PAGE, "Text.", f'(See "it" in [{label}](/docs/fullex/fx1).)').found() == [(rule, PAGE)]


@pytest.mark.parametrize(
    ("label", "rule"), [("Star charts (1890", "unbalanced-mark"), ("the the tables", "stray-text")]
)
def test_a_slip_in_a_label_that_may_mean_another_page_is_a_fault_of_its_own(site, label, rule):
    site.edit(PAGE, "Text.", f"See [{label}](/docs/fullex/fx1).")
    assert site.found() == [("label-conflict", PAGE), (rule, PAGE)]


@pytest.mark.parametrize(("old", "new"), [("title: has", "title: [has"), ("</div>", "")])
def test_the_label_of_a_page_that_cannot_be_parsed_is_not_proofread(site, old, new):
    site.edit(PAGE, "Text.", "Any style. See [has binding stlye (draft](/docs/a/2).")
    site.edit(CHILD, old, new)
    assert [path for _, path in site.found()] == [CHILD]


def test_copies_of_a_title_do_not_show_that_the_site_uses_a_word(site):
    site.write({f"docs/{name}.mdx": f"See {name}: [Binding terms](/docs/terms)." for name in ("one", "two", "six")})
    site.run("--rename", TERMS, "Binding terms for threab")
    assert site.found() == [("misspelling", TERMS)]


def test_a_row_that_is_cut_has_one_finding(site):
    site.edit(PAGE, "Text.", '| Size | Value |\n|---|---|\n| sheet | "70 x 50 (folded\n  cm)" |')
    assert site.only()["rule"] == "misread-markup"


def test_a_translation_is_read_in_its_language(site):
    french = "---\ntitle: Conseils\n---\n\nNous nous servons de la reliure ; il y a aussi des reliures.\n\n%s\n"
    site.with_french().write({f"{FRENCH}/page.mdx": french % "Record the thread, as it is not translated."})
    assert site.found() == []
    site.write({f"{FRENCH}/page.mdx": french % "Voir la la relliure du livre."})
    assert messages(site) == ['The word "la" is doubled', '"relliure" looks like a misspelling of "reliure"']


@pytest.mark.parametrize("locale", ["fr", "hr"])
def test_an_untranslated_passage_has_the_slips_of_its_original(site, locale):
    site.edit(
        "docusaurus.config.js", "presets:", f"i18n: {{defaultLocale: 'en', locales: ['en', '{locale}']}}, presets:"
    )
    copy = f"{FRENCH.replace('/fr/', f'/{locale}/')}/page.mdx"
    text = "---\ntitle: %s\n---\n\nSay that that manifestaton is a aggregate of\n%s the leaves.\n"
    site.write({PAGE: text % ("Guidance", "the"), copy: text % ("Conseils", "  *the*")})
    assert site.found() == [
        (rule, path) for path in (PAGE, copy) for rule in ("misspelling", "misspelling", "stray-text")
    ]
    site.run("--fix", "--unsafe-fixes", "--select", "misspelling")
    assert "Say that that manifestation is an aggregate" in site.read(copy)


def test_a_misspelt_title_is_reported_in_the_original_and_mended_in_its_copy(site):
    site.edit(PAGE, "Text.", "Any style.").copy_to_french("a/2.mdx").commit()
    right = site.snapshot()
    site.run("--rename", CHILD, "has binding stlye")
    assert [found for found in site.found() if found[0] == "misspelling"] == [("misspelling", CHILD)]
    site.run("--fix", "--unsafe-fixes")
    assert site.snapshot() == right


def test_a_file_of_concepts_is_proofread_once_at_its_own_characters(site):
    rows = [
        "skos:notation,skos:prefLabel@en,skos:definition@en,skos:definition@fr",
        'a (,sewn,"Held by ""a""  threab (or\r\ncord.",Tenu par par un fil.',
        "b,glued,Held by a adhesive,Tenu par la colle.",
    ]
    page = "---\nvocabularyId: terms\ntitle: Binding terms\ncsvFile: /terms.csv\n---\n\nA thread.\n"
    site.write({TERMS: page, "static/terms.csv": "\ufeff" + "\r\n".join(rows)}).release("1.0")
    findings = [finding for finding in site.findings() if finding["path"] == "static/terms.csv"]
    assert [(finding["rule"], finding["line"], finding["column"], finding["fix"]) for finding in findings] == [
        ("misspelling", 2, 26, None),
        ("unbalanced-mark", 2, 33, None),
        ("stray-text", 3, 16, None),
        ("misspelling", 4, 17, None),
        ("punctuation", 4, 26, None),
    ]
    site.edit("static/terms.csv", "threab (or", "thread or")
    assert len([path for _, path in site.found() if path == "static/terms.csv"]) == 3


def test_a_language_without_a_word_list_has_no_misspellings(site):
    site.edit("docusaurus.config.js", "presets:", "i18n: {defaultLocale: 'hr', locales: ['hr']}, presets:")
    assert site.edit(PAGE, "Text.", "To je je manifestaton a ona (nije.").found("--ignore", "rdf-round-trip") == [
        ("unbalanced-mark", PAGE)
    ]


def test_a_final_stop_is_needed_only_where_the_site_usually_has_one(site):
    site.edit(TERMS, "Held by thread.", "Held by thread")
    assert messages(site) == ["The definition lacks its final stop"]
    site.edit(TERMS, "adhesive.", "adhesive").edit(PARENT, "is made.", "is made")
    assert site.found() == []


def test_a_note_in_brackets_needs_its_stop_where_most_have_one(site):
    site.edit(PAGE, "Text.", "*[See the example [Tide tables (1950; volume)](/docs/fullex/fx1)]*\n")
    assert site.found() == []
    site.append(PAGE, "\n*[The value is on the cover.]*\n")
    assert (site.only()["message"], site.only()["fix"]) == ("The note lacks its final stop", None)


@pytest.mark.parametrize(
    ("wrong", "right"),
    [
        (">-\n    Held by by\n    thread", ">-\n    Held by\n    thread."),
        ("'Held by a binder''s threab ,sewn.'", "'Held by a binder''s thread, sewn.'"),
        ('"Held by\\u0020thread &amp; glue.."', '"Held by\\u0020thread & glue."'),
    ],
)
def test_a_fix_changes_only_the_slip_in_front_matter(site, wrong, right):
    before = site.edit(PAGE, "Text.", "A thread.").read(TERMS)
    site.edit(TERMS, "Held by thread.", wrong).run("--fix", "--unsafe-fixes")
    assert site.read(TERMS) == before.replace("Held by thread.", right)


def test_a_heading_that_a_link_needs_has_only_a_quick_fix(site):
    site.edit(PAGE, "First steps", "First manifestaton")
    assert site.only()["fix"]
    assert not site.edit(PAGE, "Text.", "[Up](#first-manifestaton)").only()["fix"]


def test_a_fix_leaves_the_wording_of_a_release(site):
    site.edit(PAGE, "Text.", "The the text.").release("1.0")
    site.run("--fix", "--unsafe-fixes")
    assert site.found() == [("stray-text", "versioned_docs/version-1.0/page.mdx")]


def test_no_fix_is_safe(site):
    before = site.edit(PAGE, "Text.", "The the manifestaton , Книгa..").snapshot()
    assert len(site.findings()) == 5
    site.run("--fix")
    assert site.snapshot() == before


def test_mixed_words_of_one_passage_are_one_finding_with_one_fix(site):
    site.edit(EXAMPLE, 'value: "sewn"', 'value: "Новi книги i старi"')
    assert "1 more such word" in site.only()["message"]
    site.run("--fix", "--unsafe-fixes")
    assert "Нові книги i старі" in site.read(EXAMPLE)


@pytest.mark.parametrize(
    ("value", "expected"),
    [
        ("Tide tables (1950, volume)", [("title-variant", EXAMPLE)]),
        ("Tide tables (1950; volume", [("unbalanced-mark", EXAMPLE)]),
        ("Tide tables (1950; volume)", []),
        ("Tide tables (1951; volume)", []),
        ("Tide tables (1950; sheet)", []),
    ],
)
def test_a_value_is_a_variant_of_the_title_only_by_a_slip(site, value, expected):
    assert site.edit(EXAMPLE, 'value: "sewn"', f'value: "\\"{value}\\""').found() == expected


def test_a_site_without_elements_is_not_proofread(site):
    for path in (PARENT, CHILD, EXAMPLE):
        (site.root / path).unlink()
    assert site.edit(PAGE, "Text.", "The the (seperate.. page.").found() == []
    assert len(site.write({PARENT: element(1, "has size")}).findings()) == 4
