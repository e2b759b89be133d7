"""Changes to the text below the front matter."""

import pytest

from isbdm_lint.report import markdown
from tests.support import CHILD, EXAMPLE, PAGE, PARENT, element

SINCE = ("--since", "HEAD", "--select", "uri-changed")
FIRST = "Record the title as it appears."
SECOND = "Omit any initial article."
THIRD = "Give a note where the source is unusual."
RULES = f"---\ntitle: Guidance\n---\n\n## Titles\n\n{FIRST}\n\n{SECOND}\n\n## Notes\n\n{THIRD}\n"


@pytest.fixture
def site(site):
    return site.write({PAGE: RULES}).commit()


def changes(site):
    found = site.report(*SINCE)["changes"]
    return [("moved" if c.get("moved") else c["change"], c.get("section"), c["old"], c["new"]) for c in found]


def test_a_reworded_stipulation(site):
    report = site.edit(PARENT, "Record a feature.", "Do not record a feature.").report(*SINCE)
    (change,) = report["changes"]
    expected = {"path": PARENT, "label": "has physical feature", "field": "text", "section": "Stipulations"}
    assert change.items() >= (expected | {"old": "Record a feature.", "new": "Do not record a feature."}).items()
    assert report["since"] == {"name": "HEAD", "commit": site.git("rev-parse", "HEAD").strip()}
    assert (
        '  docs/a/1.mdx: "has physical feature"\n'
        "    Stipulations: Text reworded\n"
        "      was: Record a feature.\n"
        "      now: Do not record a feature.\n"
        "      altered: ⟦Record⟧ → ⟦Do not record⟧\n"
    ) in site.run(*SINCE).out
    for format in ("markdown", "html"):
        assert "<del>Record</del> <ins>Do not record</ins> a feature." in site.run(*SINCE, "--format", format).out


@pytest.mark.parametrize(
    ("old", "new", "expected"),
    [
        (SECOND, f"{SECOND}\n\nKeep accents.", [("added", "Titles", None, "Keep accents.")]),
        (f"{SECOND}\n", "", [("removed", "Titles", SECOND, None)]),
        (SECOND, "Keep it.", [("changed", "Titles", SECOND, "Keep it.")]),
        (
            SECOND,
            "Keep accents.\n\nOmit no initial article.",
            [("added", "Titles", None, "Keep accents."), ("changed", "Titles", SECOND, "Omit no initial article.")],
        ),
        ("## Notes", "## Remarks", [("changed", "Remarks", "Notes", "Remarks")]),
        (SECOND, f"## Articles\n\n{SECOND}", [("added", "Articles", None, "Articles")]),
        (f"{SECOND}\n\n## Notes", f"## Notes\n\n{SECOND}", [("moved", "Notes", SECOND, SECOND)]),
        ("any initial", "any `initial`", []),
        ("any initial", "**any**\n  initial {/* check */}", []),
        (f"{FIRST}\n\n{SECOND}", f"{FIRST} {SECOND}", []),
        (f"{FIRST}\n\n{SECOND}", f"{FIRST} {SECOND}\n\nKeep it.", [("added", "Titles", None, "Keep it.")]),
        (
            f"{FIRST}\n\n{SECOND}",
            "Record no title.\n\nOmit any\n\n- initial\n- article.",
            [("changed", "Titles", FIRST, "Record no title.")],
        ),
        (f"{FIRST}\n\n{SECOND}", f"- {FIRST}\n- {SECOND}", []),
        (SECOND, f'<div className="stip">\n  {SECOND}\n</div>', []),
        ("## Notes", "### Notes {#notes}", []),
        ("## Notes", "<TOCInline toc={toc} />\n\n## Notes", []),
        ("## Titles", "# Guidance\n\n## Titles", []),
        ("any initial", "[any initial](/docs/terms#t1000)", []),
    ],
)
def test_an_edit(site, old, new, expected):
    assert changes(site.edit(PAGE, old, new)) == expected


def test_two_paragraphs_that_trade_places_are_one_move(site):
    site.edit(PAGE, f"{FIRST}\n\n{SECOND}", f"{SECOND}\n\n{FIRST}")
    assert [change[0] for change in changes(site)] == ["moved"]
    assert "Titles: Text moved\n" in site.run(*SINCE).out


def test_a_section_that_moves_whole_is_one_change_beside_its_rewordings(site):
    site.append(PAGE, "\n## Dates\n\nGive a year.\n").commit()
    section = f"## Titles\n\n{FIRST}\n\n{SECOND}\n"
    site.edit(PAGE, section, "").append(PAGE, f"\n{section}").edit(PAGE, "Omit any", "Keep any")
    assert changes(site) == [
        ("moved", "Titles", "Titles", "Titles"),
        ("changed", "Titles", SECOND, "Keep any initial article."),
    ]
    assert "    Section moved\n      Titles\n" in site.run(*SINCE).out


def test_a_paragraph_that_is_moved_and_reworded_is_one_change(site):
    reworded = FIRST.replace("appears", "first appears")
    site.edit(PAGE, FIRST, "").append(PAGE, f"\n{reworded}\n")
    assert changes(site) == [("moved", "Notes", FIRST, reworded)]
    out = site.run(*SINCE).out
    assert "Notes: Text reworded and moved" in out
    assert f'altered: ⟦first⟧ added\n      It stood under "Titles", and now follows "{THIRD}".' in out


def test_an_entry_of_an_example_is_one_change(site):
    site.edit(EXAMPLE, '"sewn"', '"glued", detail: "[By hand.]"')
    assert [change[2:] for change in changes(site)] == [
        ("has binding style | sewn", "has binding style | glued | [By hand.]")
    ]


def test_a_table_s_header_is_layout(site):
    site.append(PAGE, '\n| Property | Value |\n|---|---|\n| has binding style | "sewn" |\n')
    assert changes(site) == [("added", "Notes", None, 'has binding style | "sewn"')]


@pytest.mark.parametrize("is_fixed", [True, False])
def test_the_copies_of_a_title_are_no_change_beside_a_rewording(site, is_fixed):
    site.append(PAGE, "\nSee [has binding style](/docs/a/2).\n").commit()
    site.edit(CHILD, "title: has binding style", "title: has sewing").edit(PAGE, SECOND, "Keep it.")
    if is_fixed:
        site.run("--fix")
    assert [change[3] for change in changes(site)] == ["has sewing", "Keep it."]


def test_titles_that_are_passed_on_are_two_changes(site):
    site.append(PAGE, "\nSee [has binding style](/docs/a/2).\n\nSee [has physical feature](/docs/a/1).\n").commit()
    site.run("--rename", CHILD, "has sewing")
    site.run("--rename", PARENT, "has binding style")
    assert [change[3] for change in changes(site)] == ["has binding style", "has sewing"]


def test_a_mended_label_is_no_change_but_another_element_is(site):
    site.append(PAGE, "\nSee [has bindng style](/docs/a/2).\n").commit().run("--fix")
    assert changes(site) == []
    site.edit(PAGE, "[has binding style](/docs/a/2)", "[has physical feature](/docs/a/1)")
    assert [change[3] for change in changes(site)] == ["See has physical feature."]


def test_a_label_whose_target_stays_may_come_to_name_another_element(site):
    site.append(PAGE, "\nSee [has physical feature](/docs/a/2).\n").commit()
    assert changes(site.edit(PAGE, "(/docs/a/2)", "(/docs/a/1)")) == []
    assert len(changes(site.edit(PAGE, "[has physical feature](/docs/a/1)", "[has binding style](/docs/a/2)"))) == 1


def test_a_page_that_is_moved_and_renamed_is_one_change(site):
    site.append(PARENT, "\nSee [Guidance](/docs/page).\n").commit()
    site.run("--rename", PAGE, "Advice")
    site.run("--move", PAGE, "docs/help/advice.mdx")
    assert changes(site) == [("changed", None, "Guidance", "Advice")]


def test_pages_with_one_title_keep_their_own_text_when_they_move(site):
    site.write({f"docs/old/{name}/index.md": f"# Overview\n\nAbout {name}.\n" for name in "ab"}).commit()
    (site.root / "docs/old/a").rename(site.root / "docs/z")
    (site.root / "docs/old/b").rename(site.root / "docs/y")
    assert changes(site) == []


def test_a_new_or_removed_page_is_one_change(site):
    (site.root / PAGE).unlink()
    site.write({"docs/a/3.mdx": element(3, "has size"), "docs/fullex/fx2.mdx": "# Atlas\n\nOne.\n\nTwo.\n"})
    found = site.report(*SINCE)["changes"]
    assert [(c["kind"], c["change"]) for c in found] == [
        ("element", "added"),
        ("example", "added"),
        ("page", "removed"),
    ]


def test_a_partial_is_compared_where_a_page_shows_it(site):
    site.write({"docs/_shared.mdx": "Cite it.\n", "docs/_unused.mdx": "Cite it.\n"})
    site.append(PAGE, "\nimport Shared from './_shared.mdx';\n\n<Shared />\n").commit()
    site.edit("docs/_shared.mdx", "Cite", "Omit").edit("docs/_unused.mdx", "Cite", "Drop")
    assert changes(site) == [("changed", None, "Cite it.", "Omit it.")]
    assert '  docs/_shared.mdx: "Guidance"\n' in site.run(*SINCE).out


def test_text_that_passes_into_partials_of_partials_is_no_change(site):
    inner = "import Inner from './_inner.mdx';\n\n<Inner />"
    site.write({"docs/_one.mdx": FIRST, "docs/_two.mdx": inner, "docs/_inner.mdx": SECOND})
    imports = "import One from './_one.mdx';\nimport Two from './_two.mdx';\n\n"
    assert changes(site.edit(PAGE, f"{FIRST}\n\n{SECOND}", f"{imports}<One />\n<Two />")) == []
    site.commit().edit(PAGE, "<One />\n", "").append(PAGE, "\n<One />\n").edit("docs/_inner.mdx", "any", "no")
    assert changes(site) == [("moved", "Notes", FIRST, FIRST), ("changed", None, SECOND, SECOND.replace("any", "no"))]


@pytest.mark.parametrize(
    ("old", "new", "expected"),
    [
        (
            "| A | B |\n|-|-|\n| a | b |",
            "<table><tr><th>A</th><th>B</th></tr><tr><td>a</td><td>b</td></tr></table>",
            [],
        ),
        ("| A | B | C |\n|-|-|-|\n| a | x | |", "| A | B | C |\n|-|-|-|\n| a | | x |", [("a | x", "a |  | x")]),
        ("| A | B |\n|-|-|\n| a b | c |", "| A | B |\n|-|-|\n| a | b c |", [("a b | c", "a | b c")]),
        (":::tip[Do]\nAsk.\n:::", '<Admonition type="tip" title="Do">Ask.</Admonition>', []),
        ('<TabItem label="Books">Ask.</TabItem>', '<TabItem label="Maps">Ask.</TabItem>', [("Books", "Maps")]),
        (
            '<ExampleTable entries={[{element: "has date", value: 1950, detail: <>A guess.</>}]} />',
            '<ExampleTable entries={[{element: "has date", value: 1951, detail: <>A fact.</>}]} />',
            [("has date | 1950 | <>A guess.</>", "has date | 1951 | <>A fact.</>")],
        ),
    ],
)
def test_an_edit_to_a_table_or_a_component(site, old, new, expected):
    site.edit(PAGE, SECOND, old).commit().edit(PAGE, old, new)
    assert [(before, after) for _, _, before, after in changes(site)] == expected


def test_a_partial_that_comes_or_goes_counts_as_the_page_s_own_text(site):
    site.write({"docs/_shared.mdx": f"{SECOND}\n\nCite it.\n"})
    site.edit(PAGE, SECOND, "import Shared from './_shared.mdx';\n\n<Shared />")
    assert changes(site) == [("added", "Titles", None, "Cite it.")]
    site.commit().write({PAGE: RULES}).git("rm", "-q", "docs/_shared.mdx")
    assert changes(site) == [("removed", "Titles", "Cite it.", None)]


def test_a_text_that_cannot_be_read_is_named_and_not_called_removed(site):
    report = site.edit(PARENT, "Record a", "<b>Record a").edit(PARENT, "Literal", "Place").report(*SINCE)
    assert ([c["field"] for c in report["changes"]], report["not_compared"]) == (["RDF.range"], [PARENT])


def test_a_long_page_that_repeats_itself(site):
    paragraphs = [f"Rule {number} holds.\n\nThe same." for number in range(600)]
    site.write({PAGE: "\n\n".join(paragraphs)}).commit()
    site.write({PAGE: "\n\n".join(paragraphs).replace("holds", "still holds")})
    assert [change[0] for change in changes(site)] == ["changed"] * 600


def test_the_summary_says_what_it_leaves_out(site, monkeypatch):
    monkeypatch.setattr(markdown, "MOST_BYTES", 2000)
    site.write({f"docs/p{number:02}.md": f"Rule {number}.\n" for number in range(30)}).commit()
    site.write({f"docs/p{number:02}.md": f"No rule {number}.\n" for number in range(30)})
    out = site.run(*SINCE, "--format", "markdown").out
    shown = out.count("Text reworded")
    assert len(out.encode()) < 3000
    assert f"{30 - shown} changes are left out, to stay within GitHub's limit: those on docs/p{shown:02}.md" in out


def test_a_mark_on_a_line_of_its_own_belongs_to_the_stipulation_below(site):
    site.edit(PAGE, FIRST, f"<Mandatory />\n\n{FIRST}")
    assert changes(site) == [("changed", "Titles", FIRST, f"<Mandatory> {FIRST}")]


def test_any_other_component_stands_apart_from_the_paragraph_below(site):
    site.edit(PAGE, FIRST, f"<TOCInline />\n\n{FIRST}").commit()
    site.edit(PAGE, FIRST, f"Read on.\n\n{FIRST}")
    assert changes(site) == [("added", "Titles", None, "Read on.")]
