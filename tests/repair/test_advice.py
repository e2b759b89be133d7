"""Advice that names one change can be taken. Where a repair would guess, it is only a choice in the editor."""

import pytest

from isbdm_lint.edits.splicing import splice
from isbdm_lint.engine.engine import Engine
from isbdm_lint.files.disk import Disk
from isbdm_lint.finding import fix_title
from isbdm_lint.repair.fixing import Fixer
from tests.support import CHILD, EXAMPLE, FRENCH, PAGE, PARENT, TERMS, element, relative

UNSAFE = ("--fix", "--unsafe-fixes")


def choices(site):
    """Return the titles of the quick fixes for a site's findings, once the unsafe repairs have changed nothing."""
    before = site.snapshot()
    assert site.run(*UNSAFE).err == ""
    assert site.snapshot() == before
    engine = Engine(Disk(str(site.root)))
    offered = [(choice, finding.path) for finding in engine.findings() for choice in finding.choices]
    return [fix_title(choice) for choice, path in offered if Fixer(engine).would_hold(choice.path or path, choice)]


@pytest.mark.parametrize(
    ("path", "right", "wrong"),
    [
        (CHILD, "sidebar_label:", "sidebarLabel:"),
        (CHILD, "  definition:", "  defintion:"),
        (CHILD, "RDF:\n  definition:", "RDF:\n  Definition:"),
        (CHILD, "type: DatatypeProperty", "type: Datatype property"),
        (CHILD, "type: DatatypeProperty", "type: ObjectProperty"),
        (CHILD, "deprecated:", "deprecated: []"),
        (CHILD, "deprecated:", "  deprecated:"),
        (CHILD, "## Stipulations", "## Stipulatons"),
        (CHILD, "\n\n<ElementReference frontMatter={frontMatter} />\n\n## S", "\n\n## S"),
        (CHILD, "sidebar_level: 2", "sidebar_level: 4"),
        (CHILD, "| has binding style |", "| has bindign style |"),
        (CHILD, "<ElementReference frontMatter={frontMatter} />", "<ElementReference />"),
        (CHILD, "frontMatter={frontMatter}", 'frontMatter="{frontMatter}"'),
        ("docusaurus.config.js", "baseUrl:", "baseUr:"),
        (TERMS, "  definition: Held by thread.", "  definiton: Held by thread."),
    ],
)
def test_a_slip_is_taken_back(site, path, right, wrong):
    before = site.snapshot()
    assert site.edit(path, right, wrong).findings()
    assert site.findings(*UNSAFE) == []
    assert site.snapshot() == before


@pytest.mark.parametrize(
    ("wrong", "right"),
    [
        ("---\nkeywords: binding # one\n---\n", "---\nkeywords:\n- binding # one\n---\n"),
        ("---\nseries: {a: b}\n---\n{frontMatter.seires.a} {frontMatter.series.a}", "{frontMatter.series.a} {frontM"),
        ("import Key from './key.js';\n\n<Key />", "import {Key} from"),
        ("import {Keey} from './key.js';\n\n<Key />", "import {Key} from"),
        ("import {Map} from './map.js';\n\n<Map />", "import Map from"),
        ("A<br>b</br> c.", "A<br />b c."),
        ("<hr>\n\nText.\n\n</hr>\n", "<hr />\n\nText.\n"),
        ("A <aé>b</aé> and <aé/>.", "A \\<aé>b\\</aé> and \\<aé/>."),
        ("Dear {{a: 1}}.", "Dear \\{\\{a: 1\\}\\}."),
        ("[Binding terms](/docs/terms “The terms”)", '(/docs/terms "The terms")'),
        ("The {prop}.", "The \\{prop\\}."),
        ("{/* isbdm-lint-disable-lin broken-link */} [a](/b)", "disable-line broken-link"),
        ("[a](/b) {/* isbdm-lint-disable-line broken-links */}", "disable-line broken-link */"),
        ("[a](/b) {/* isbdm-lint-disable-line stale-label, broken-link -- why */}", "line broken-link -- why"),
        ("[a](/b) {/* isbdm-lint-disable-line broken-link, stale-label -- why */}", "line broken-link -- why"),
        ("A {/* isbdm-lint-disable-line broken-link */}\nB", "A\nB"),
    ],
)
def test_a_page_is_put_right(site, wrong, right):
    site.write({PAGE: wrong, "docs/key.js": "export const Key = 1;", "docs/map.js": "export default 1;"})
    assert site.findings(*UNSAFE) == []
    assert right in site.read(PAGE)


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("_category_.json", '{"label": "A", "link": {"type": "generated-index"}}'),
        ("_category_.yml", "link:\n  type: generated-index\n"),
    ],
)
@pytest.mark.parametrize(("right", "wrong"), [("link", "linnk"), ("generated", "generted")])
def test_a_slip_in_a_category_is_taken_back(site, name, text, right, wrong):
    assert site.write({f"docs/a/{name}": text.replace(right, wrong)}).findings(*UNSAFE) == []
    assert site.read(f"docs/a/{name}") == text


def test_links_are_not_bent_to_the_route_that_a_misspelt_slug_makes(site):
    site.write({"docs/help/start.md": "---\nslug: /start\n---\n", "docs/b.md": "[a](/docs/start)"})
    before = site.snapshot()
    assert site.edit("docs/help/start.md", "slug", "slgu").findings(*UNSAFE) == []
    assert site.snapshot() == before


def test_a_key_is_indented_to_where_it_belongs(site):
    site.edit(CHILD, "deprecated:", "deprecated:\nscopeNote: >-\n  One\n  two.")
    assert site.findings(*UNSAFE) == []
    assert "RDF:\n  scopeNote: >-\n    One\n    two.\n  definition" in site.read(CHILD)


@pytest.mark.parametrize(
    ("text", "offered"),
    [
        ("---\nsidebar_name: A\n---\n", ["Rename `sidebar_name` to `sidebar_label`"]),
        ("---\nuid: a\n---\n", ["Rename `uid` to `id`"]),
        ("---\ntag: binding\n---\n", []),
        ("---\nkeywords: a, b\n---\n", ["Make it a list of one"]),
        ("| Property |\n|---|\n| has style of binding |", ['Change the cell to "has binding style"']),
        ("[a](/api/terms)", ['Change the address to /docs/terms ("Binding terms")']),
        ("[Binding terms](./glossary.pdf)", ['Change the address to /docs/terms ("Binding terms")']),
        ("[a](../terms.md)", ['Change the address to ./terms.mdx ("Binding terms")']),
        ("![a](./scans/logo.png)", ["Change the address to /logo.png"]),
        ("# Steps\n\n## Step\n\n[a](#steps)", ["Change the address to #step"]),
        ("import A from './pages.mdx';", []),
        ("<img src={logo} />", ["Put `logo` in quotes"]),
        ("<Table rows={[]} />", ["Change <Table> to <table>"]),
        ("export const Cards = () => null;\n\n<Cards><Card /></Cards>", ["Change <Card> to <Cards>"]),
        (":::action\nA\n:::", ["Change it to `caution`"]),
    ],
)
def test_a_guess_is_only_offered(site, text, offered):
    assert choices(site.write({PAGE: text, "terms.md": "", "static/logo.png": ""})) == offered


def test_a_comment_stays_while_another_fault_keeps_its_rule_quiet(site):
    site.append(PAGE, "\n{/* isbdm-lint-disable-next-line label-conflict */}\n[The terms](/docs/terms)\n")
    assert choices(site.edit(TERMS, "concepts:", "concepts")) == ["Remove the comment"]


def test_a_range_that_the_super_type_speaks_against_does_not_change_the_type(site):
    site.edit(CHILD, "range: Literal", "range: Agent")
    assert choices(site) == ["Change `range` to Literal", "Change `type` to ObjectProperty"]


def test_a_new_super_type_is_finished_on_both_parents(site):
    site.write({"docs/a/3.mdx": element(3, "has size")}).commit()
    site.edit(
        CHILD, relative("elementSuperType", 1, "has physical feature"), relative("elementSuperType", 3, "has size")
    )
    assert site.findings(*UNSAFE) == []
    assert "P2" not in site.read(PARENT)
    assert "P2" in site.read("docs/a/3.mdx")


def test_a_translation_follows_a_new_super_type_and_a_deprecation(site):
    site.write({"docs/a/3.mdx": element(3, "has size")}).copy_to_french("a/1.mdx", "a/2.mdx", "a/3.mdx").commit()
    site.edit(
        CHILD, relative("elementSuperType", 1, "has physical feature"), relative("elementSuperType", 3, "has size")
    )
    site.edit(PARENT, "deprecated:", "deprecated: true\ndeprecatedInVersion: 1.10")
    assert "translation-mismatch" not in dict(site.found(*UNSAFE))
    assert "deprecatedInVersion: 1.10\n" in site.read(f"{FRENCH}/a/1.mdx")
    assert "url: /docs/a/3" in site.read(f"{FRENCH}/a/2.mdx")


def test_either_half_of_an_entry_can_be_chosen(site):
    site.write({"docs/a/3.mdx": element(3, "has size")}).edit(CHILD, "url: /docs/a/1", "url: /docs/a/3")
    site.edit(CHILD, "label: has physical feature", "label: has something")
    assert choices(site) == ['Make the entry name "has physical feature"', 'Make the entry name "has size"']


def test_straight_quotation_marks_become_curly_in_the_same_lines(site):
    site.edit(CHILD, "Relates a manifestation to how its leaves", 'Relates a "book"\n    to how its leaves')
    assert site.findings(*UNSAFE) == []
    assert "Relates a “book”\n    to how its leaves" in site.read(CHILD)


def test_only_an_editor_takes_a_super_type_away(site):
    site.commit().edit(PARENT, relative("elementSubType", 2, "has binding style"), "")
    assert choices(site)[0] == 'Remove the super-type "has physical feature"'


SEWN, GLUED = "- value: sewn\n  definition: Held by thread.\n", "- value: glued\n  definition: Held by adhesive.\n"


@pytest.mark.parametrize(
    "steps",
    [
        [SEWN.replace("sewn", "stitched") + GLUED],
        [GLUED + SEWN.replace("sewn", "stitched")],
        ["- value: stitched\n  definition: Stitched and held by thread.\n" + GLUED],
        [SEWN.replace("sewn", "sewed") + GLUED, SEWN.replace("sewn", "stitched") + GLUED],
    ],
)
def test_a_reworded_concept_reaches_its_examples(site, steps):
    top = site.read(TERMS)
    for concepts in steps:
        site.commit().write({TERMS: top.replace(SEWN + GLUED, concepts)})
    assert site.findings(*UNSAFE) == []
    assert 'value: "stitched"' in site.read(EXAMPLE)
    assert '| "stitched" |' in site.read(CHILD)


@pytest.mark.parametrize(
    ("concept", "offered"),
    [("", []), ("- value: stapled\n  definition: Held by wire.\n", ['Change the value to "stapled"'] * 2)],
)
def test_a_concept_that_was_removed_or_replaced_is_left_to_the_editor(site, concept, offered):
    assert choices(site.commit().edit(TERMS, SEWN, concept)) == offered


@pytest.mark.parametrize(
    "files",
    [
        {PAGE: "---\nslgu: /start\n---\n", "docs/b.md": "[a](/docs/page)"},
        {PAGE: "---\nslgu: /terms\n---\n"},
        {PAGE: '<InLink to="/nowhere">a</InLink>'},
        {PAGE: "[a] (/docs/nowhere)"},
    ],
)
@pytest.mark.parametrize("options", [(), ("--ignore", "broken-link,duplicate-route")])
def test_a_repair_that_would_stop_the_build_is_refused(site, files, options):
    before = site.write(files).snapshot()
    assert f"{PAGE}: a repair was not made" in site.run(*UNSAFE, *options).err
    assert site.snapshot() == before
    engine = Engine(Disk(str(site.root)))
    findings = engine.findings()
    assert not Fixer(engine).would_hold(PAGE, findings[0].fix)
    assert (engine.findings(), engine.files.contents) == (findings, {})


@pytest.mark.parametrize(
    ("wrong", "right"),
    [
        ("Fewer than <5.", "Fewer than \\<5."),
        ("> - A<br>B", "> - A<br />B"),
        ("| A |\n|---|\n| {has a form} |", "| A |\n|---|\n| \\{has a form\\} |"),
        ("A { B", "A \\{ B"),
        ("<b title=“a b”>c</b>", '<b title="a b">c</b>'),
        ("<b title=a>c</b>", '<b title="a">c</b>'),
        ("See <https://example.org/a>.", "See https://example.org/a."),
        ("\n---\ntitle: A\n---\n", "---\ntitle: A\n---\n"),
        ("title: A\n---\n", "---\ntitle: A\n---\n"),
        ("—\ntitle: A\n---\n", "---\ntitle: A\n---\n"),
        ("---\ntitle: A\n----\n", "---\ntitle: A\n---\n"),
        ("---\ntitle: Ann's: B\n---\n", "---\ntitle: 'Ann''s: B'\n---\n"),
        ("---\ntitle: Note #1\n---\n", "---\ntitle: 'Note #1'\n---\n"),
        ("---\nid: page\ntitle:\u00a0A\n---\n", "---\nid: page\ntitle: A\n---\n"),
    ],
)
def test_a_page_that_cannot_be_read_gets_a_quick_fix_and_no_repair(site, wrong, right):
    assert len(choices(site.write({PAGE: wrong}))) == 1
    (finding,) = Engine(Disk(str(site.root))).findings()
    assert splice(wrong.encode(), finding.choices[0].edits).decode() == right
    assert site.write({PAGE: right}).findings("--select", finding.rule) == []


@pytest.mark.parametrize(
    ("path", "right", "wrong"),
    [
        (CHILD, "id: 2", "id: 7"),
        (TERMS, "vocabularyId: terms", "vocabularyId: words"),
        (TERMS, "uri: https://example.org/terms", "uri: https://example.org/words"),
    ],
)
def test_a_changed_uri_is_restored_only_unsafely(site, path, right, wrong):
    before = site.commit().snapshot()
    site.edit(path, right, wrong).run("--fix", "--since", "HEAD")
    assert wrong in site.read(path)
    assert site.findings(*UNSAFE, "--since", "HEAD") == []
    assert site.snapshot() == before


def test_another_vocabulary_in_the_same_file_is_not_given_the_old_uri(site):
    site.commit().edit(TERMS, "Binding terms\nuri: https://example.org/terms", "Inks\nuri: https://example.org/inks")
    assert site.only("--since", "HEAD", "--select", "uri-changed")["fix"] is None


@pytest.mark.parametrize("line_end", ["\n", "\r\n"])
def test_sections_are_moved_whole_until_they_are_in_order(site, line_end):
    top, _ = site.read(PARENT).split("## Element Reference")
    sections = [
        "## Element Reference\n\n<ElementReference frontMatter={frontMatter} />",
        "## Additional information\n\nMore.\n\n### Still more\n\n- One.",
        "## Element values\n\n<div>\n  Terms.\n</div>",
        "## Stipulations\n\nRecord a feature.",
    ]
    site.write({PARENT: (top + "\n\n".join(reversed(sections))).replace("\n", line_end).encode()})
    assert site.findings(*UNSAFE) == []
    assert site.read(PARENT) == (top + "\n\n".join(sections)).replace("\n", line_end)


@pytest.mark.parametrize("heading", ["### Element values", '<a id="values" />\n## Element values'])
def test_a_section_that_may_not_stand_alone_is_not_moved(site, heading):
    assert site.append(PARENT, f"\n\n{heading}\n\nTerms.\n").only()["fix"] is None


@pytest.mark.parametrize(
    ("path", "old", "label", "repair"),
    [(PARENT, 2, "has binding style", "safe"), (CHILD, 1, "has physical feature", "unsafe")],
)
def test_a_uri_follows_a_newer_url_and_label_safely_unless_the_rdf_would_change(site, path, old, label, repair):
    site.write({"docs/a/3.mdx": element(3, "has ink")}).commit()
    site.edit(path, f"/docs/a/{old}\n    label: {label}", "/docs/a/3\n    label: has ink")
    assert site.only("--select", "reference-mismatch")["fix"] == repair
    site.run("--fix")
    assert ("ns/P3" in site.read(path)) == (repair == "safe")


def test_a_newer_uri_of_a_sub_type_is_not_taken_back(site):
    site.write({"docs/a/3.mdx": element(3, "has ink")}).commit().edit(PARENT, "ns/P2", "ns/P3")
    assert site.only("--select", "reference-mismatch")["fix"] == "unsafe"


@pytest.mark.parametrize("command", [("--fix",), ("--rename", CHILD, "has cover")])
def test_a_label_in_a_heading_follows_only_if_no_link_would_break(site, command):
    heading = "## On [has binding style](/docs/a/2)"
    site.append(PAGE, f"\n\n{heading}\n\nSee [above](#on-has-binding-style).\n\n{heading} again\n").commit()
    if command == ("--fix",):
        site.edit(CHILD, "title: has binding style", "title: has cover")
    finding = site.only(*command)
    assert (finding["rule"], finding["fix"]) == ("stale-label", None)
    assert "{#on-has-binding-style}" in finding["help"]
    assert "## On [has cover](/docs/a/2) again" in site.read(PAGE)
    assert site.edit(PAGE, heading, f"{heading} {{#on-has-binding-style}}").findings("--fix") == []


def test_a_term_that_makes_a_uri_is_corrected_only_by_choice(site):
    site.edit(TERMS, "concepts:", "uriStyle: slug\nconcepts:")
    site.edit(TERMS, "value: glued", "value: glued to the the back")
    assert len(choices(site)) == 1


def test_a_missing_sidebar_label_is_no_variant_of_a_short_title(site):
    assert site.write({EXAMPLE: "---\ntitle: V\n---\n"}).findings() == []
