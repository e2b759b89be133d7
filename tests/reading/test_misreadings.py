"""Faults that one page shows by itself, and their repairs."""

import pytest

from isbdm_lint.reading.body import read_body
from isbdm_lint.reading.dialect import Dialect
from tests.support import PAGE

TABLE = "| a | b |\n|---|---|\n"
ENTRY = '<ExampleTable entries={[{element: "a", %s}]} />'
RULES = ("--select", "misread-markup,component-props,unknown-element,mdx-syntax")
FILES = {"docs/b c.svg": "", "docs/Annual report (2).pdf": "", "static/img/plan.svg": ""}


def findings(site, text):
    return site.write(FILES | {PAGE: text}).findings(*RULES)


@pytest.mark.parametrize(
    ("wrong", "right"),
    [
        (f'{TABLE}| c | "d | e | f" |', f'{TABLE}| c | "d \\| e \\| f" |'),
        (f"{TABLE}| (c | d) | e |", f"{TABLE}| (c \\| d) | e |"),
        (f'{TABLE}| c | "d  \n     e\n f" |\n| g | h |', f'{TABLE}| c | "d e f" |\n| g | h |'),
        (f'{TABLE}| c | "d\n  + e" |\n| f | g |', f'{TABLE}| c | "d + e" |\n| f | g |'),
        (f"{TABLE}| c |\n d |", f"{TABLE}| c | d |"),
        ("> | a | b |\n> |-|-|\n> | c\n> d | e |", "> | a | b |\n> |-|-|\n> | c d | e |"),
        (
            "| Property | Value |\n|-|-|\n| has binding\nstyle | a |",
            "| Property | Value |\n|-|-|\n| has binding style | a |",
        ),
        ("![a](/img/ plan.svg)", "![a](/img/plan.svg)"),
        ("[a](https://maps. example.org/b)", "[a](https://maps.example.org/b)"),
        (f"{TABLE}| `c|d` | e |", f"{TABLE}| `c\\|d` | e |"),
        ('![a](./b c.svg "D e")', '![a](./b%20c.svg "D e")'),
        ("[a](Annual report (2).pdf)", "[a](Annual%20report%20(2).pdf)"),
        ("[a] (/docs/page)", "[a](/docs/page)"),
        ("[a](/docs/page “C”)", '[a](/docs/page "C")'),
        (":::note[Take care\n\nA\n\n:::", ":::note[Take care]\n\nA\n\n:::"),
        ("> ::: tip Take care\n> A\n> :::", "> :::tip[Take care]\n> A\n> :::"),
        (":::Note\nA\n:::", ":::note\nA\n:::"),
        (":::warnign[B]\nA\n:::", ":::warning[B]\nA\n:::"),
        ("::note\nA\n:::", ":::note\nA\n:::"),
        ("Berlin:Springer[1990]", "Berlin\\:Springer[1990]"),
        ("A **note: **b", "A **note:** b"),
        ("##Scope", "## Scope"),
        ("<b style='font-size:2pt; COLOR: red;'>a</b>", '<b style={{fontSize: "2pt", color: "red"}}>a</b>'),
        ('<b style={"--a: url(b;c)"} />', '<b style={{"--a": "url(b;c)"}} />'),
        (ENTRY % 'elementURL: "/docs/page", value: "b"', ENTRY % 'elementUrl: "/docs/page", value: "b"'),
        (ENTRY % '"href": "/docs/page", value: "b"', ENTRY % 'elementUrl: "/docs/page", value: "b"'),
    ],
)
def test_one_finding_whose_repair_leaves_none(site, wrong, right):
    [finding] = findings(site, wrong)
    site.run("--fix", "--unsafe-fixes", *RULES)
    assert (finding["fix"], site.read(PAGE), site.findings(*RULES)) == ("unsafe", right, [])


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("| a | b |\n|---|\n| c | d |", "prints this table"),
        (f"{TABLE}| c | d | e |", "drops"),
        (f'{TABLE}| "c" | "d" | "e" |', "drops"),
        (f"{TABLE}| c | d |`", "drops"),
        (f"{TABLE}| c | d |\n\n| e | f |\n| g | h |", "stands in no table"),
        ("[a](/docs/no such page)", "has a space"),
        ("[a](https://example.org/Annual report.pdf)", "has a space"),
        ("[a](https://example.org. See)", "has a space"),
        ("[a](/docs/b and more", "not closed"),
        ("[a](/docs/b “C “D” E”)", "straight quotes"),
        (":::remarque\nA\n:::", "no kind of admonition"),
        (":::remarque Attention\n\nA\n\n:::", "prints `:::remarque"),
        (":::note\n:::tip\nA\n:::\n:::", "prints `:::`"),
        (ENTRY % 'elementUrl: "/a"', "needs `value`"),
    ],
)
def test_one_finding_without_a_repair(site, text, words):
    [finding] = findings(site, text)
    assert (words in finding["message"], finding["fix"]) == (True, None)


@pytest.mark.parametrize(
    "text",
    [
        f"{TABLE}| c | d | |\n| e |",
        f"{TABLE}| c | d\n| e | f\nA line that is glued to the table.",
        f"{TABLE}| c | d |\ne | f |",
        "a | b\n--|--\nc | d\ne | f",
        "|a| is less than |b|",
        "[London](printed by J. Smith) [sic](i.e. 1920) [online] (https://example.org) [a](<b c.pdf>)",
        "\\[a](./b c.svg) `[a](./b c.svg)`",
        "par M. de *** et M** ou M**, a ** b ** c, **bold** and **more**",
        "At 10:30, dc:title, a::b and #1\n#hashtag",
        "`a\n:::b` <b title='a\n##b' />",
        "::::note\n:::tip Title\nA\n:::\n::::",
        ENTRY % "...rest",
    ],
)
def test_text_that_reads_as_it_was_meant(site, text):
    assert findings(site, text) == []


def test_a_column_that_only_the_header_lacks_is_not_joined_to_the_last(site):
    found = findings(site, f"{TABLE}| c | d | e |\n| f | g | h |")
    assert [("add the column" in finding["help"], finding["fix"]) for finding in found] == [(True, None)] * 2


@pytest.mark.parametrize(
    ("setting", "more"),
    [
        ('admonitions = ["rule"]', ""),
        ('admonitions = "any"', ""),
        ('unknown-plugins = ["remark-video"]', "\n\n::video[a] :abbr[b]"),
    ],
)
def test_the_sites_own_admonitions_and_plugins(site, setting, more):
    text = f":::rule Title\nA\n:::{more}"
    assert findings(site, text)
    assert findings(site.append("isbdm-lint.toml", f"\n[markup]\n{setting}\n"), text) == []


MARKERS = "<<<<<<< HEAD\na\n=======\nb\n>>>>>>> other\n"


@pytest.mark.parametrize("text", ["<A\n%s/>", "<A b={[\n%s]} />", '<A b="\n%s" />', "export const a = [\n%s];"])
def test_conflict_markers_inside_a_tag_or_script(text):
    text = f"```\n{MARKERS}```\n\n{text % MARKERS}"
    fault = read_body(text, 0, Dialect(), True).fault
    assert ("merge-conflict" in fault.message, fault.span[0]) == (True, text.rindex(MARKERS))


def test_conflict_markers_in_a_code_block_hide_no_other_fault():
    assert "<br>" in read_body(f"```\n{MARKERS}```\n\n<br>", 0, Dialect(), True).fault.message
