"""The rule `outdated-translation`."""

import subprocess

import pytest

from isbdm_lint.history import graph
from tests.support import CHILD, FRENCH, PAGE, PARENT, TERMS, Project

ONLY = ("--select", "outdated-translation")
FRENCH_PAGE = f"{FRENCH}/page.mdx"
FRENCH_PARENT = f"{FRENCH}/a/1.mdx"
FRENCH_TERMS = f"{FRENCH}/terms.mdx"
LINK = "[has binding style](/docs/a/2)"
ENGLISH = f"---\ntitle: Guidance\n---\n\n## Titles\n\nRecord the title.\n\n## Notes\n\nGive a note.\n\nSee {LINK}.\n"
TRANSLATED = (
    f"---\ntitle: Conseils\n---\n\n## Titres\n\nNoter le titre.\n\n## Remarques\n\nFaire une note.\n\nVoir {LINK}.\n"
)
TITLES_CHANGED = (
    'The original\'s section "Titles" has changed since it was translated: '
    '"⟦Record⟧ the title." is now "⟦Omit⟧ the title."'
)


@pytest.fixture
def site(site):
    site.with_french().write({PAGE: ENGLISH}).commit()
    return site.write({FRENCH_PAGE: TRANSLATED}).commit()


def messages(site):
    return [finding["message"] for finding in site.findings(*ONLY)]


def lines(site):
    return [finding["line"] for finding in site.findings(*ONLY)]


def test_a_section_is_outdated_until_it_is_reworded(site):
    site.edit(PAGE, "Record", "Omit")
    finding = site.only(*ONLY)
    assert (finding["path"], finding["line"], finding["message"]) == (FRENCH_PAGE, 5, TITLES_CHANGED)
    assert (finding["related"][0]["path"], finding["related"][0]["line"]) == (PAGE, 7)
    site.commit().edit(FRENCH_PAGE, "Faire", "Rédiger").commit()
    assert messages(site) == [TITLES_CHANGED]
    assert messages(site.edit(FRENCH_PAGE, "Noter le titre.", "**Noter**\nle titre.").commit()) == [TITLES_CHANGED]
    assert messages(site.edit(FRENCH_PAGE, "Noter", "Omettre")) == []
    assert messages(site.commit()) == []


def test_a_change_that_is_taken_back_leaves_it_current(site):
    assert messages(site.edit(PAGE, "Record", "Omit").commit().edit(PAGE, "Omit", "Record").commit()) == []


def test_a_rename_neither_outdates_a_section_nor_renews_one(site):
    site.edit(PAGE, "Give a", "Omit a").commit().run("--rename", CHILD, "has sewing")
    assert "has sewing" in site.read(FRENCH_PAGE)
    assert lines(site) == lines(site.commit()) == [9]
    assert messages(site.edit(PAGE, "Omit a", "Give a")) == []


def test_a_link_to_another_element_is_new_wording(site):
    other = "[has physical feature](/docs/a/1)"
    assert lines(site.edit(PAGE, LINK, other).commit()) == [9]
    assert lines(site.edit(FRENCH_PAGE, LINK, other)) == []


def test_a_new_section_is_reported_until_the_translation_has_it(site):
    site.edit(PAGE, "## Notes", "## Dates\n\nGive a year.\n\n## Notes").commit()
    expected = ['The original has a new section "Dates": "Give a year."']
    assert messages(site) == messages(site.edit(FRENCH_PAGE, "Noter", "Saisir").commit()) == expected
    site.edit(FRENCH_PAGE, "## Remarques", "## Années\n\nDonner une année.\n\n## Remarques")
    assert messages(site) == messages(site.commit()) == []
    assert lines(site.edit(PAGE, "Give a note", "Omit a note")) == [13]


def test_a_section_that_the_original_has_lost(site):
    site.edit(PAGE, "## Titles\n\nRecord the title.\n\n", "")
    assert messages(site) == ['The original no longer has the section "Titles"']
    assert messages(site.commit().edit(FRENCH_PAGE, "## Titres\n\nNoter le titre.\n\n", "")) == []


def test_a_translated_title_falls_behind_and_a_copy_of_one_follows(site):
    site.write({FRENCH_PARENT: site.read(PARENT)}).commit()
    site.edit(PAGE, "Guidance", "Advice").edit(PARENT, "title: has physical", "title: has bodily")
    assert site.found(*ONLY) == [("outdated-translation", FRENCH_PAGE)]


def test_a_copied_definition_and_a_new_scope_note(site):
    site.write({FRENCH_PARENT: site.read(PARENT)}).commit()
    site.edit(PARENT, "is made.", "was made.\n  scopeNote: Of volumes.")
    new, changed = messages(site)
    assert new == 'The original has a new scope note: "Of volumes."'
    assert changed.startswith("The original's definition has changed since it was copied")


def test_concepts_are_told_by_their_own_uris_in_any_order(site):
    def terms(*concepts):
        entries = "".join(f"- {{value: {value}, definition: {text}, uri: 'urn:{n}'}}\n" for n, value, text in concepts)
        return f"---\nvocabularyId: terms\ntitle: Terms\nconcepts:\n{entries}---\n"

    english = terms((1, "sewn", "By thread."), (2, "glued", "By glue."))
    site.write({TERMS: english, FRENCH_TERMS: terms((2, "collé", "Par colle."), (1, "cousu", "Par fil."))}).commit()
    finding = site.edit(TERMS, "thread", "cord").only(*ONLY)
    assert (finding["line"], 'concept "sewn"' in finding["message"]) == (6, True)


def test_an_accepted_finding_returns_with_the_next_change_only(site):
    site.edit(PAGE, "Give a", "Omit a").commit().run("--write-baseline")
    site.commit().run("--rename", CHILD, "has sewing")
    assert messages(site.edit(PAGE, "Omit a", "Omit\n*a*").commit()) == []
    assert lines(site.edit(PAGE, "Omit", "Never give")) == [9]


@pytest.mark.parametrize("into", ["translating", "editing"])
def test_a_translation_on_a_branch_has_not_seen_the_earlier_change_on_another(site, into):
    site.git("branch", "translating")
    site.git("checkout", "-qb", "editing")
    site.edit(PAGE, "Record", "Omit").commit().git("checkout", "-q", "translating")
    assert messages(site.edit(FRENCH_PAGE, "Noter", "Saisir").commit()) == []
    site.git("checkout", "-q", into)
    site.git("merge", "-q", "--no-edit", "translating", "editing")
    assert messages(site) == [TITLES_CHANGED]


def rebase_onto_a_rewording(site, translated_in):
    """Translate on a branch in some year, and rebase that onto a rewording of 2010."""
    site.git("branch", "translating")
    site.git("checkout", "-qb", "editing")
    site.edit(PAGE, "Record", "Omit").git("commit", "-qam", "Reword", "--date=2010-01-01T12:00")
    site.git("checkout", "-q", "translating")
    site.edit(FRENCH_PAGE, "Noter", "Saisir").git("commit", "-qam", "Translate", f"--date={translated_in}-01-01T12:00")
    site.git("rebase", "-q", "editing")


def test_a_rebased_translation_is_as_old_as_its_date(site):
    site.git("commit", "-q", "--amend", "--no-edit", "--date=2001-01-01T12:00")
    rebase_onto_a_rewording(site, translated_in=2009)
    finding = site.only(*ONLY)
    assert finding["message"] == TITLES_CHANGED.replace("it was translated", "the date of the translation's commit")
    assert "rebased or amended" in finding["help"]
    assert messages(site.edit(FRENCH_PAGE, "Saisir", "Omettre").commit()) == []


def test_a_rebased_translation_that_is_newer_than_the_rewording_is_current(site):
    rebase_onto_a_rewording(site, translated_in=2011)
    assert messages(site) == []


def test_a_slow_clock_does_not_outdate_a_translation(site, monkeypatch):
    site.edit(PAGE, "Record", "Omit").commit()
    for role in ("AUTHOR", "COMMITTER"):
        monkeypatch.setenv(f"GIT_{role}_DATE", "2001-01-01T12:00")
    assert messages(site.edit(FRENCH_PAGE, "Noter", "Omettre").commit()) == []


def test_a_part_that_is_reworded_in_a_merge_is_current(site):
    site.git("branch", "other")
    site.edit(PAGE, "Record", "Omit").commit().git("checkout", "-q", "other")
    site.edit(FRENCH_PAGE, "Faire", "Rédiger").commit().git("merge", "-q", "--no-commit", "-")
    assert messages(site.edit(FRENCH_PAGE, "Noter", "Omettre").commit()) == []


def test_a_move_does_not_renew_it(site):
    site.edit(PAGE, "Record", "Omit").commit().run("--move", PAGE, "docs/help/advice.mdx")
    assert messages(site) == messages(site.commit()) == [TITLES_CHANGED]


def test_a_release_does_not_renew_it(site):
    released = f"{FRENCH.removesuffix('current')}version-1/page.mdx"
    site.edit(PAGE, "Record", "Omit").commit().release(1)
    assert site.found(*ONLY) == site.commit().found(*ONLY) == [(ONLY[1], FRENCH_PAGE), (ONLY[1], released)]
    site.edit(FRENCH_PAGE, "Noter", "Omettre").commit().run("--move", PAGE, "docs/moved.mdx")
    assert messages(site.commit()) == [TITLES_CHANGED]
    assert messages(site.edit(released, "Noter", "Omettre").commit()) == []


def test_a_rename_before_a_release_is_no_rewording_in_it(site):
    site.run("--rename", CHILD, "has sewing")
    assert messages(site.commit().release(1).commit()) == []


def test_a_release_inherits_an_accepted_finding_and_no_later_change(site):
    site.edit(PAGE, "Record", "Omit").commit().run("--write-baseline")
    assert messages(site.release(1).commit()) == []
    assert site.edit(PAGE, "Omit", "Shorten").commit().found(*ONLY) == [(ONLY[1], FRENCH_PAGE)]


def test_a_revision_that_cannot_be_read_is_looked_through(site):
    site.edit(PAGE, "Record", "Omit").commit().edit(FRENCH_PAGE, "Noter", "<b>Noter").commit()
    assert messages(site.edit(FRENCH_PAGE, "<b>", "").commit()) == [TITLES_CHANGED]


def test_a_history_that_is_too_long_is_read_from_where_it_is_cut(site, monkeypatch):
    monkeypatch.setattr(graph, "MOST_COMMITS", 1)
    assert messages(site.edit(PAGE, "Record", "Omit").commit()) == [TITLES_CHANGED]


def test_without_the_history_it_says_so_once(site, tmp_path):
    site.edit(PAGE, "Record", "Omit").commit()
    subprocess.run(["git", "clone", "-q", "--depth=1", site.root.as_uri(), tmp_path / "shallow"], check=True)
    (notice,) = Project(tmp_path / "shallow").report(*ONLY)["notices"]
    assert ("is shallow" in notice, "outdated translation may be missed" in notice) == (True, True)
    plain = Project(tmp_path / "plain").write(site.snapshot())
    assert plain.report()["notices"] == [
        "there is no git history here, so it is not known whether translations are outdated; "
        "`ignore` can turn off `outdated-translation`"
    ]
    assert plain.report("--ignore", "outdated-translation")["notices"] == []


def test_a_copy_of_a_markdown_page_whose_heading_is_its_title(site):
    site.edit("docusaurus.config.js", "presets:", "markdown: {format: 'detect'}, presets:")
    text = "# Tips\n\nUse a <b or {.\n"
    site.write({"docs/tips.md": text, f"{FRENCH}/tips.md": text}).commit().edit("docs/tips.md", "Tips", "Hints")
    assert messages(site) == ['The original\'s title has changed since it was copied: "⟦Tips⟧" is now "⟦Hints⟧"']


def test_an_original_that_did_not_parse_counts_as_it_was_once_mended(site):
    site.edit(PAGE, "Give a", "<b>Add a").edit(FRENCH_PAGE, "Noter", "Consigner").edit(FRENCH_PAGE, "Faire", "Ajouter")
    site.commit().edit(PAGE, "<b>", "").commit()
    assert messages(site.edit(PAGE, "Record", "Omit").commit()) == [TITLES_CHANGED]


CONCEPTS = "concepts:\n- value: sewn\n  definition: Held by thread.\n- value: glued\n  definition: Held by adhesive.\n"
IN_MAPS = """concepts:
- value: {en: sewn, fr: cousu, de: geheftet}
  definition:
    en: Held by thread.
    fr: Tenu par un fil.
    de: Mit Faden.
- value: {en: glued, fr: collé}
"""
CSV = "static/terms.csv"
IN_COLUMNS = """skos:prefLabel,skos:prefLabel@fr,skos:prefLabel@de,skos:definition,skos:definition@fr,skos:definition@de
sewn,cousu,geheftet,Held by thread.,Tenu par un fil.,Mit Faden.
glued,collé,,,,
"""


@pytest.fixture(params=[TERMS, CSV])
def file_of_concepts(site, request):
    """Give the vocabulary three languages in one file, and return its path."""
    if request.param == CSV:
        site.edit(TERMS, CONCEPTS, "csvFile: /terms.csv\n").write({CSV: IN_COLUMNS})
    else:
        site.edit(TERMS, CONCEPTS, IN_MAPS)
    site.commit()
    return request.param


def test_each_language_in_one_file_is_outdated_until_it_is_reworded(site, file_of_concepts):
    german, french = (
        f'The original\'s concept "sewn" has changed since it was translated into `{language}`: '
        '"Held by ⟦thread⟧." is now "Held by ⟦wire⟧."'
        for language in ("de", "fr")
    )
    assert messages(site) == []
    assert sorted(messages(site.edit(file_of_concepts, "thread", "wire"))) == [german, french]
    assert sorted(messages(site.commit().edit(file_of_concepts, "collé", "encollé").commit())) == [german, french]
    assert messages(site.edit(file_of_concepts, "Faden", "Draht")) == [french]
    assert messages(site.commit()) == [french]
    site.run("--write-baseline")
    assert messages(site) == []
    assert len(messages(site.edit(file_of_concepts, "wire", "staples"))) == 2


def test_a_release_does_not_repeat_the_finding(site, file_of_concepts):
    site.edit(file_of_concepts, "glued", "pasted").commit().release("1.0")
    assert site.commit().found(*ONLY) == [("outdated-translation", TERMS)]


def test_languages_in_one_file_need_the_history_too(site, file_of_concepts, tmp_path):
    files = {path: text for path, text in site.snapshot().items() if not path.startswith("i18n")}
    (notice,) = Project(tmp_path / "plain").write(files).report(*ONLY)["notices"]
    assert "no git history" in notice


def test_concepts_in_a_file_of_their_own_are_said_to_be_unchecked(site):
    site.copy_to_french("terms.mdx")
    site.edit(FRENCH_TERMS, CONCEPTS, "csvFile: /terms.csv\n").write({CSV: "skos:prefLabel\ncousu\ncollé\n"}).commit()
    (notice,) = site.report(*ONLY)["notices"]
    assert notice.startswith(f"{FRENCH_TERMS}: the concepts and their originals are not in one `csvFile`")
