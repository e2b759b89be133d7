import re

import pytest
from lsprotocol import types as lsp

from tests.server.editing import CURSOR, WIDE, crlf, edited
from tests.support import CHILD, NS, PAGE, element

pytestmark = pytest.mark.asyncio(loop_scope="session")

LINK = '<InLink href="/docs/a/2">has binding style</InLink>'
TABLE = "| Property | Value |\n|:--|---|\n| has physical feature | x |\n"
ENTRY = 'element: "has binding style", elementUrl: "/docs/a/2"'
RELATIVE = f"uri: {NS}P2\n    url: /docs/a/2\n    label: has binding style"
IN_PROSE = {
    '<InLink href="style bind‸': LINK,
    '<InLink href="BINDING sty‸" and so on > 1': f"{LINK} and so on > 1",
    '<InLink href="binding st‸">': LINK,
    '<InLink href="/docs/a/2‸1">has physical feature</InLink>.': f"{LINK}.",
    '<InLink href="‸">has binding style</InLink>': LINK,
    "<InLink\nhref='style‸'\nsmartWrap></InLink>": "<InLink\nhref='/docs/a/2'\nsmartWrap>has binding style</InLink>",
    '<InLink href="style‸">has\n  other</InLink>': LINK,
    '<InLink href="guid‸">see here</InLink>': '<InLink href="/docs/page">see here</InLink>',
    '<InLink href="/docs/terms#glu‸': '<InLink href="/docs/terms#t1001">glued</InLink>',
    '<InLink href="glued‸': '<InLink href="/docs/terms#t1001">glued</InLink>',
    '<OutLink href="style‸" />': '<OutLink href="/docs/a/2" />',
    '<a href="style‸': '<a href="/lib/docs/a/2">has binding style</a>',
    "[](style bind‸) and (so) on": "[has binding style](/docs/a/2) and (so) on",
    "*[Example: [old](tide‸": "*[Example: [Tide tables (1950; volume)](/docs/fullex/fx1)",
    '[old](./a/2‸ "Tip")': '[has binding style](./a/2.mdx "Tip")',
    "[](#fir‸)": "[First steps](#first-steps)",
    "[how](/docs/a/2#stip‸)": "[how](/docs/a/2#stipulations)",
}
IN_BLOCKS = {
    "[name]: style‸": "[name]: /docs/a/2",
    f"{TABLE}| bind‸": f"{TABLE}| has binding style |  |",
    f"{TABLE}|bind‸ing| y |": f"{TABLE}| has binding style | y |",
    "<ExampleTable entries={[bind‸": f'<ExampleTable entries={{[{{{ENTRY}, value: ""}},',
    '<ExampleTable entries={[\n  {value: "]}"}\n  {bind‸}\n]} />': '<ExampleTable entries={[\n  {value: "]}"},\n'
    '  {\n    element: "has binding style",\n    elementUrl: "/docs/a/2",\n    value: ""\n  },\n]} />',
    '<ExampleTable entries={[{element: "bind‸': f"<ExampleTable entries={{[{{{ENTRY}",
    '<ExampleTable entries={[{element: "old", elementUrl: "bind‸"}]} />': f"<ExampleTable entries={{[{{{ENTRY}}}]}} />",
}
IN_RDF = {
    "  elementSubType:\n  - bind‸": f"  elementSubType:\n  - {RELATIVE}",
    "  elementSubType:\n  -‸": f"  elementSubType:\n  - {RELATIVE}",
    "  elementSubType: [bind‸]": f"  elementSubType:\n  - {RELATIVE}",
    "  elementSubType:\n  - uri: x\n    url: bind‸\n    label: an\n      old one": f"  elementSubType:\n  - {RELATIVE}",
    "  elementSuperType:\n  - uri: bind‸": f"  elementSuperType:\n  - {RELATIVE}",
    f"  elementSubType:\n  - {RELATIVE}\n  - bind‸": f"  elementSubType:\n  - {RELATIVE}\n  - {RELATIVE}",
    "  inverseOf:\n    - bind‸": f"  inverseOf:\n    - {NS}P2",
    "  status: dep‸": "  status: Deprecated",
    "  status:‸ # Why": "  status: Published # Why",
    "  scope‸": "  scopeNote: ",
    f"  elementSubType:\n  - {RELATIVE}\n  scope‸": f"  elementSubType:\n  - {RELATIVE}\n  scopeNote: ",
    "sidebar_lab‸": "sidebar_label: ",
    "draft: t‸": "draft: true",
}


async def offers(window, path, text):
    return (await window.client.text_document_completion_async(lsp.CompletionParams(**window.type(path, text)))).items


async def accepted(window, path, text):
    first, *_ = await offers(window, path, text)
    edit = first.text_edit
    assert edit.range.start.line == edit.range.end.line
    assert first.filter_text.startswith(
        text.partition(CURSOR)[0]
        .rpartition("\n")[2]
        .encode("utf-16-le")[edit.range.start.character * 2 :]
        .decode("utf-16-le")
    )
    if first.insert_text_format == lsp.InsertTextFormat.Snippet:
        edit.new_text = re.sub(r"\$0|\\(.)", r"\1", edit.new_text)
    return edited(window.text(path), [edit, *(first.additional_text_edits or ())])


async def test_addresses_and_their_labels(window):
    start = f"{window.text(PAGE)}\n{WIDE} "
    for typed, expected in IN_PROSE.items():
        assert await accepted(window, PAGE, f"{start}{typed}\n") == crlf(f"{start}{expected}\n")


async def test_cells_and_example_entries(window):
    start = f"{window.text(PAGE)}\n<div>{WIDE} is not closed\n\n"
    for typed, expected in IN_BLOCKS.items():
        assert await accepted(window, PAGE, f"{start}{typed}\n") == crlf(f"{start}{expected}\n")


async def test_front_matter(window):
    for typed, expected in IN_RDF.items():
        before, after = (element(3, f"has {WIDE}", f"{lines}\n") for lines in (typed, expected))
        assert await accepted(window, "docs/a/3.mdx", before) == crlf(after)


async def test_keys_and_values_are_those_of_the_kind_and_the_settings(window):
    window.site.configure('entities = {Map = ""}')
    labels = [item.label for item in await offers(window, CHILD, "---\nRDF:\n  type: Class\n  ‸")]
    assert labels[0] == "definition" and "range" in labels and "type" not in labels and "title" not in labels
    assert [item.label for item in await offers(window, CHILD, "---\nRDF:\n  range: ‸\n---\n")] == ["Map", "Literal"]
    assert "RDF" not in [item.label for item in await offers(window, PAGE, "---\n‸\n---\n")]


async def test_title_is_escaped_for_its_place(window):
    window.replace(CHILD, "title: has binding style", """title: 'has {a} "b" | $1 style'""")
    for typed in ('<InLink href="style‸', "[](style‸", f"{TABLE}| style‸", "<ExampleTable entries={[\nstyle‸\n]} />"):
        window.site.write(window.texts | {PAGE: await accepted(window, PAGE, f"{typed}\n")})
        assert not window.site.found(PAGE, "--ignore", "stray-text")


async def test_nothing_is_offered_elsewhere(window):
    texts = ["Some bind‸", "![](bind‸", "[](https://a‸", f"{TABLE}| x | bind‸", "| Name |\n|---|\n| bind‸"]
    texts += [
        '<InLink className="‸',
        '<ExampleTable entries={[{value: "bind‸',
        "<ExampleTable entries={[]} />\n\nbind‸",
    ]
    for text in [
        *texts,
        "---\ntitle: bind‸\n---\n",
        "---\nRDF:\n‸  type: Class\n---\n",
        "---\ndescription: |\n  ti‸\n---\n",
    ]:
        assert not await offers(window, PAGE, text), text


async def test_space_offers_nothing_where_the_line_may_end(window):
    context = lsp.CompletionContext(lsp.CompletionTriggerKind.TriggerCharacter, " ")
    for line, is_offered in {"elementSubType: ‸": False, "‸": False, "elementSubType:\n  - has ‸": True}.items():
        params = lsp.CompletionParams(**window.type(CHILD, element(2, "has style", f"  {line}\n")), context=context)
        assert bool((await window.client.text_document_completion_async(params)).items) == is_offered
