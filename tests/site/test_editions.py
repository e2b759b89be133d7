"""Locales: copies and translations. Their routes are in tests/conformance."""

import pytest

from tests.support import CHILD, FRENCH, NS, PAGE, PARENT, TERMS, relative

FRENCH_CHILD, FRENCH_PAGE, FRENCH_TERMS = f"{FRENCH}/a/2.mdx", f"{FRENCH}/page.mdx", f"{FRENCH}/terms.mdx"
OLD, NEW = "has binding style", "has fastening"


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


@pytest.mark.parametrize(("heading", "count"), [("Description de l'élément", 0), ("Element Refrence", 1)])
def test_one_section_s_heading_may_be_translated_alone(french, heading, count):
    assert (
        french.edit(FRENCH_CHILD, "Element Reference", heading).found() == [("missing-section", FRENCH_CHILD)] * count
    )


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


@pytest.mark.parametrize("with_git", [False, True])
def test_a_new_title_reaches_a_whole_copy_in_one_fix(site, with_git):
    site.copy_to_french()
    expected = {path: content.replace(OLD.encode(), NEW.encode()) for path, content in site.snapshot().items()}
    (site.commit() if with_git else site).edit(CHILD, f"title: {OLD}", f"title: {NEW}")
    assert (site.findings("--fix"), site.snapshot()) == ([], expected)


def test_a_new_title_reaches_a_copy_that_is_not_committed_and_a_plain_page(site):
    site.commit().copy_to_french().edit(PAGE, "title: Guidance", "title: Advice")
    assert (site.findings("--fix"), "title: Advice" in site.read(FRENCH_PAGE)) == ([], True)


@pytest.mark.parametrize("evidence", ["git", "release", "none"])
def test_a_withdrawn_title_is_not_spread(site, evidence):
    site.with_current_first().copy_to_french("a/2.mdx")
    {"git": site.commit, "release": lambda: site.release(1), "none": lambda: None}[evidence]()
    site.edit(CHILD, f"title: {OLD}", f"title: {NEW}").run("--fix", "docs")
    site.copy_to_french("a/1.mdx", "fullex/fx1.mdx").run("--fix")
    assert OLD not in site.read(f"{FRENCH}/a/1.mdx") + site.read(f"{FRENCH}/fullex/fx1.mdx")
    assert (OLD in site.read(FRENCH_CHILD)) == (evidence == "none")


def test_an_outdated_copy_of_a_title_has_one_finding_and_a_slip_gets_the_new_title(site):
    site.copy_to_french().commit().edit(CHILD, f"title: {OLD}", f"title: {NEW}").run("--fix", "docs")
    assert site.found("--select", "title-mismatch,stale-label,unknown-element") == [("title-mismatch", FRENCH_CHILD)]
    site.append(PAGE, "\n[has fastenign](/docs/a/2)\n").copy_to_french("page.mdx").run("--fix", FRENCH_PAGE)
    assert f"[{NEW}]" in site.read(FRENCH_PAGE)


def test_a_copy_keeps_a_heading_that_was_newer_than_the_title_in_its_source(site):
    site.commit().edit(CHILD, f"# {OLD}", "# has clasp").commit().copy_to_french().release(1).commit()
    before = site.snapshot()
    assert (len(site.findings("--fix")), site.snapshot()) == (4, before)


def test_labels_stay_translated_when_their_page_is_copied_afresh(site):
    site.copy_to_french().commit().run("--rename", FRENCH_CHILD, "a pour reliure")
    site.commit().copy_to_french("a/2.mdx").run("--fix")
    assert "label: a pour reliure" in site.read(f"{FRENCH}/a/1.mdx")


@pytest.mark.parametrize("command", ["--fix", "--rename"])
def test_a_new_title_leaves_what_is_translated_ahead_of_the_title(site, command):
    site.copy_to_french().edit(FRENCH_CHILD, f"# {OLD}", "# a pour reliure")
    site.edit(FRENCH_CHILD, f"| {OLD} |", "| a pour reliure |").edit(
        f"{FRENCH}/a/1.mdx", OLD, "a pour reliure"
    ).commit()
    if command == "--fix":
        site.edit(CHILD, f"title: {OLD}", f"title: {NEW}").run("--fix", "--unsafe-fixes")
    else:
        site.run("--rename", CHILD, NEW)
    french = site.read(FRENCH_CHILD) + site.read(f"{FRENCH}/a/1.mdx")
    assert (french.count("a pour reliure"), french.count(NEW), french.count(OLD)) == (3, 2, 0)


def test_a_rename_reaches_a_copy_that_missed_the_last_one(site):
    site.copy_to_french().commit().edit(CHILD, f"title: {OLD}", "title: has clasp").run("--fix", "docs")
    site.commit().run("--rename", CHILD, NEW)
    assert site.read(FRENCH_CHILD) == site.read(CHILD)
    assert site.findings() == []


@pytest.mark.parametrize("copied", [("a/2.mdx", "page.mdx"), ("page.mdx",)])
@pytest.mark.parametrize("cell", ["a pour reliure", "has binding genre"])
def test_a_translated_cell_is_told_to_translate_the_title(site, copied, cell):
    site.append(PAGE, f"\n| Property | Value |\n|---|---|\n| {OLD} | x |\n").copy_to_french(*copied).commit()
    before = site.edit(FRENCH_PAGE, OLD, cell).snapshot()
    finding = site.only("--fix", "--unsafe-fixes")
    assert finding["help"].startswith(f'If it translates "{OLD}", translate ')
    assert site.snapshot() == before


def test_a_translated_heading_and_cell_are_not_told_to_change_back(site):
    site.copy_to_french("a/2.mdx").commit().edit(FRENCH_CHILD, f"# {OLD}", "# a pour reliure")
    findings = site.edit(FRENCH_CHILD, f"| {OLD} |", "| a pour reliure |").findings()
    help = f"The `title` in {FRENCH_CHILD} is not translated yet: translate it too."
    assert [finding["help"] for finding in findings] == [help, help]


@pytest.mark.parametrize(
    ("path", "old", "new", "message"),
    [
        (
            FRENCH_CHILD,
            "ns/P1\n    url: /docs/a/1",
            "ns/P9",
            f'has {NS}P9 here, but "has physical feature" ({NS}P1) in',
        ),
        (CHILD, "deprecated:", "deprecated: true", "The original is deprecated, but this translation is not"),
        (CHILD, "  type:", "  status: Deprecated\n  type:", "The original is deprecated"),
        (FRENCH_CHILD, "deprecated:", "deprecated: true", "This translation is deprecated"),
    ],
)
def test_a_mismatch_names_what_differs(french, path, old, new, message):
    assert message in french.edit(path, old, new).only("--select", "translation-mismatch")["message"]


def test_only_the_entry_that_is_lacking_is_named(site):
    site.copy_to_french("a/1.mdx").edit(PARENT, "  elementSubType:\n", relative("elementSubType", 3, "has size"))
    message = site.only("--select", "translation-mismatch")["message"]
    assert message == f"`RDF.elementSubType` lacks {NS}P3, which the original has"


SEWN, GLUED = "- value: sewn\n  definition: Held by thread.\n", "- value: glued\n  definition: Held by adhesive.\n"
COUSU, COLLE = "- value: cousu\n  definition: Tenu par un fil.\n", "- value: collé\n  definition: Tenu par une colle.\n"


def mismatches(site):
    return [finding["message"] for finding in site.findings("--select", "translation-mismatch")]


@pytest.mark.parametrize(
    ("concepts", "count"),
    [
        (COUSU + COLLE, 0),
        (COUSU + GLUED, 0),
        (GLUED + COUSU, 1),
        (COLLE.replace("collé", "Gluéd") + COUSU, 1),
        (COLLE + SEWN.replace("sewn", "cousu"), 1),
        (COLLE + COUSU.replace("cousu", "{en: sewn, fr: cousu}"), 1),
    ],
)
def test_concepts_that_trade_uris_are_known_by_what_is_not_translated(site, concepts, count):
    site.copy_to_french("terms.mdx").edit(FRENCH_TERMS, SEWN + GLUED, concepts)
    assert len(mismatches(site)) == count


def test_translated_concepts_that_trade_uris_are_known_by_git(site):
    site.copy_to_french("terms.mdx").edit(FRENCH_TERMS, SEWN + GLUED, COUSU + COLLE).commit()
    site.edit(TERMS, "value: glued", "value: pasted").commit()
    assert mismatches(site) == []
    (message,) = mismatches(site.edit(FRENCH_TERMS, COUSU + COLLE, COLLE + COUSU))
    assert message.startswith('"collé" has the URI https://example.org/terms#t1000 here, but in the original "pasted"')
    pasted = GLUED.replace("glued", "pasted")
    assert mismatches(site.commit().edit(TERMS, SEWN + pasted, pasted + SEWN)) == []
    assert len(mismatches(site.commit().edit(TERMS, pasted + SEWN, SEWN + pasted))) == 1


@pytest.mark.parametrize(("concepts", "count"), [(COLLE + COUSU, 1), (COUSU + COLLE, 0)])
def test_new_terms_are_known_by_the_definitions_that_were_translated_before(site, concepts, count):
    half_done = COUSU.replace("cousu", "sewn") + COLLE.replace("collé", "glued")
    site.copy_to_french("terms.mdx").edit(FRENCH_TERMS, SEWN + GLUED, half_done).commit()
    assert len(mismatches(site.edit(FRENCH_TERMS, half_done, concepts))) == count


def test_definitions_that_change_places_in_the_original_move_no_concept(site):
    site.copy_to_french("terms.mdx").edit(TERMS, "adhesive", "thread").edit(TERMS, "thread", "adhesive")
    assert mismatches(site) == []


def test_concepts_that_are_put_back_in_order_are_right(site):
    site.copy_to_french("terms.mdx").commit().edit(FRENCH_TERMS, SEWN + GLUED, COLLE + SEWN).commit()
    assert mismatches(site.edit(FRENCH_TERMS, COLLE + SEWN, COUSU + COLLE)) == []


@pytest.mark.parametrize("options", ["", "uriStyle: slug\n"])
def test_concepts_with_their_own_uris_may_be_sorted(site, options):
    sewn, glued = SEWN + "  uri: https://example.org/s\n", GLUED + "  uri: https://example.org/g\n"
    site.edit(TERMS, "concepts:\n" + SEWN + GLUED, f"{options}concepts:\n{sewn}{glued}").copy_to_french("terms.mdx")
    assert mismatches(site.edit(FRENCH_TERMS, sewn + glued, glued + sewn.replace("sewn", "cousu"))) == []


def test_a_translated_term_may_not_change_a_slug(site):
    site.edit(TERMS, "concepts:", "uriStyle: slug\nconcepts:").copy_to_french("terms.mdx")
    assert "#cousu" in mismatches(site.edit(FRENCH_TERMS, "value: sewn", "value: cousu"))[0]
    assert mismatches(site.edit(FRENCH_TERMS, "value: cousu", "value: {en: sewn, fr: cousu}")) == []


SIDEBAR_TEXTS = f"{FRENCH}.json"


@pytest.mark.parametrize(("message", "later"), [("Aide", "Aide"), ("help", "advice")])
def test_a_moved_folder_takes_its_translated_label(site, message, later):
    texts = '{"sidebar.main.category.%s": {"message": "%s"}, "sidebar.main.category.helpers": {"message": "x"}}'
    site.with_french().write({"docs/02-help/tips.md": "# Tips\n", SIDEBAR_TEXTS: texts % ("help", message)})
    site.run("--move", "docs/02-help", "docs/03-advice")
    assert site.read(SIDEBAR_TEXTS) == texts % ("advice", later)


@pytest.mark.parametrize(
    ("other", "is_listed"),
    [({"docs/a/help/more.md": "# More\n"}, True), ({"docs/help/_category_.yml": "label: help\n"}, False)],
)
def test_a_label_that_may_still_be_needed_is_kept(site, other, is_listed):
    texts = '{"sidebar.main.category.help": {"message": "Aide"}}'
    site.with_french().write({"docs/help/tips.md": "# Tips\n", SIDEBAR_TEXTS: texts} | other)
    result = site.run("--move", "docs/help", "docs/advice")
    assert (site.read(SIDEBAR_TEXTS), "current.json:1" in result.out) == (texts, is_listed)


def test_a_new_process_sees_a_commit_through_a_question_that_it_has_yet_to_import(site):
    def outdated():
        return site.process("--select", "outdated-translation", "--format", "concise").stdout.count(b"warning[")

    site.copy_to_french("page.mdx").edit(FRENCH_PAGE, "Text.", "Texte.").commit()
    site.edit(PAGE, "Text.", "Other text.").commit()
    assert [outdated(), outdated()] == [1, 1]
    # The translator rewords it and goes back, which shows that the new original was seen.
    site.edit(FRENCH_PAGE, "Texte.", "Autre texte.").commit().edit(FRENCH_PAGE, "Autre texte.", "Texte.").commit()
    assert outdated() == 0
