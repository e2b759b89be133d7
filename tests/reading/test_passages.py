import pytest

from isbdm_lint.reading.body import read_body
from isbdm_lint.reading.dialect import Dialect
from isbdm_lint.reading.fences import find_fences
from isbdm_lint.reading.front_matter import read_head
from isbdm_lint.reading.passage_reader import passages_in_text
from isbdm_lint.reading.passages import page_passages
from isbdm_lint.reading.positions import Positions

ENTRY = '<ExampleTable entries={[{element: "has size", elementUrl: "/docs/1", value: %s, detail: "[A note.]"}]} />'


def passages(source, kind="page"):
    fences = find_fences(source)
    head = read_head(source)
    body = read_body(source, fences.body, Dialect(), True)
    assert not body.fault
    return page_passages(head, body, kind)


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        ("One *two*\n  three &amp; \\[four\\]{/* no */}.", [("paragraph", "One two three & [four].")]),
        ("> One\n> two", [("paragraph", "One two")]),
        ("## Use {#use}\n\n- one\n\n1. two", [("heading", "Use"), ("item", "one"), ("item", "two")]),
        ("<ul><li>a<br />b</li><li>c</li></ul>", [("item", "a b"), ("item", "c")]),
        ("Write `x`{' '}<Mandatory />\n\n```\ncode\n```", [("paragraph", "Write x <Mandatory>")]),
        ('<Figure src="/a.png" caption="A plan" />', [("caption", "A plan")]),
        ("| A | B |\n|-|-|\n| c | | dropped |", [("cell", "A"), ("cell", "B"), ("cell", "c")]),
        ("| Property | V |\n|-|-|\n| c | |", [("cell", "Property"), ("cell", "V"), ("cell", "c"), ("value", "")]),
        (ENTRY % '"a\\n   b"', [("cell", "has size"), ("value", "a b"), ("detail", "[A note.]")]),
    ],
)
def test_a_passage_is_what_a_reader_sees(source, expected):
    assert [(passage.kind, passage.text) for passage in passages(source)] == expected


def test_passages_know_their_section_their_row_and_their_labels():
    source = "## Use\n\nSee [ the *plan*](/plan).\n\n" + ENTRY % '"1 m"'
    _, prose, element, value, detail = passages(source)
    assert {prose.section, value.section} == {"Use"}
    assert [(prose.text[part.first : part.last], part.url) for part in prose.parts] == [("the plan", "/plan")]
    assert element.row == value.row == detail.row == source.index("{element")
    assert element.parts[0].url == "/docs/1"
    assert (value.is_transcribed, detail.is_transcribed) == (True, False)


def test_any_text_that_parses_has_its_passages():
    source = "---\ntitle: Plan\n---\n\nSee it."
    assert passages_in_text(source, "page", Dialect()) == passages(source)
    assert passages_in_text("<div>", "page", Dialect()) is None


def test_a_vocabulary_has_a_passage_for_each_language_of_a_concept():
    source = "---\ntitle: Forms\nconcepts:\n- value: {en: lute, fr: luth}\n  definition: A  thing.\n---\n"
    found = [(passage.kind, passage.text, passage.language) for passage in passages(source, "vocabulary")]
    assert found == [
        ("title", "Forms", ""),
        ("term", "lute", "en"),
        ("term", "luth", "fr"),
        ("definition", "A thing.", ""),
    ]


@pytest.mark.parametrize(
    ("source", "seen", "written", "style"),
    [
        ("a &amp; \\*b *c* amp", "& *b", "&amp; \\*b", "text"),
        ("a &amp; amp", "amp", "amp", "text"),
        ("> a\n> b", "a b", "a\n> b", "text"),
        ("a *b* c", "a b", "a *b", "fixed"),
        (ENTRY % '"\\"a\\n   n\\u00e9\\""', 'né"', 'n\\u00e9\\"', "script"),
        ('<Figure src="a" caption="x &lt; y" />', "< y", "&lt; y", "attribute"),
        ("---\ntitle: '''Tis so'\n---\n", "'Tis", "''Tis", "yaml"),
        ("---\ntitle: >-\n  - a\n  b\n---\n", "- a b", "- a\n  b", "yaml-block"),
    ],
)
def test_each_character_has_its_place_and_its_syntax(source, seen, written, style):
    passage = next(passage for passage in passages(source) if seen in passage.text)
    first = passage.text.index(seen)
    slot = Positions(passage, source).slot(first, first + len(seen))
    assert (source[slot.start : slot.end], slot.style) == (written, style)
