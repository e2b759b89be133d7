"""The facts of a body that no build of Docusaurus shows."""

import pytest

from isbdm_lint.edits.escaping import replacement
from isbdm_lint.reading.body import read_body
from isbdm_lint.reading.dialect import Dialect


def read(text):
    body = read_body(text, 0, Dialect(), True)
    assert body.fault is None
    return body


@pytest.mark.parametrize(
    ("text", "keys"),
    [
        ("{frontMatter.year} and {frontMatter.checked_on.day}", ("year", "checked_on")),
        ("<b title={frontMatter?.a}>{frontMatter['b-c']}</b>", ("a", "b-c")),
        ("export const {a, b: c, d = 1} = frontMatter;", ("a", "b", "d")),
        ("`frontMatter.a` {other.b} {other[frontMatter]} {frontMatter[name]} <A {...frontMatter} />", ()),
    ],
)
def test_keys_that_the_body_reads(text, keys):
    assert read(text).front_matter_keys == keys


def test_every_source_can_be_rewritten():
    text = "import A from './a.mdx';\nexport {b} from \"./b\";\n\n<img src={require(`./c.png`)} /> {import('./d')}"
    imports = read(text).imports
    assert [(i.source, i.name) for i in imports] == [("./a.mdx", "A"), ("./b", ""), ("./c.png", ""), ("./d", "")]
    for position, statement in enumerate(imports):
        edit = replacement(statement.slot, "./l'\"`x", text)
        assert read(text[: edit.start] + edit.text + text[edit.end :]).imports[position].source == "./l'\"`x"


def test_rows_of_a_property_table():
    table = '| Property | Value |\n|-|-|\n| has a | "*x*" |\n| [has b](/b) | y | z |\n'
    text = f"{table}\nSee.\n\nMore.\n\n{table}\n---\n\nFar."
    first, second = read(text).tables
    rows = [(row.element.text, row.url, row.value.text, row.is_cut) for row in first.rows]
    assert rows == [("has a", "", '"x"', False), ("has b", "/b", "y", True)]
    assert [text[slice(*table.below)] for table in (first, second)] == ["See.", ""]


def test_entries_and_their_anchors():
    body = read('<ExampleTable entries={[{element: "a", elementUrl: "/a", value: "x"}, {value: <b />}]} />')
    first, second = body.entries
    assert (first.element.text, first.url, first.value.text, second.value) == ("a", "/a", "x", None)
    assert (body.anchors, body.open_anchors) == (("row-0", "row-1"), ())
    assert read("<ExampleTable entries={rows} />").open_anchors == ("row-",)
