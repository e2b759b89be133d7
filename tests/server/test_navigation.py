import pytest
from lsprotocol import types as lsp

from tests.server.editing import CURSOR, WIDE, covered
from tests.support import CHILD, EXAMPLE, PAGE, PARENT, TERMS

pytestmark = pytest.mark.asyncio(loop_scope="session")


def read(window, location):
    path = window.path(location.uri)
    return path, covered(window.text(path), location.range)


def mentions_of_child(window):
    yield window.append(PAGE, f'{WIDE} <InLink href="/docs/a/2">has bin{CURSOR}ding style</InLink>')
    yield window.replace(PARENT, "url: /docs", f"url: /do{CURSOR}cs")
    yield window.replace(EXAMPLE, "binding", f"bin{CURSOR}ding")
    yield window.replace(CHILD, "| has", f"| h{CURSOR}as")


async def test_hover_shows_what_an_element_means(window):
    for at in mentions_of_child(window):
        text = (await window.client.text_document_hover_async(lsp.HoverParams(**at))).contents.value
        for part in ("how its leaves are held", "Domain: Manifestation", "Range: Literal", "has physical feature"):
            assert part in text


async def test_hover_on_a_concept_a_key_and_prose(window):
    async def hover(at):
        found = await window.client.text_document_hover_async(lsp.HoverParams(**at))
        return found and found.contents.value

    assert "Held by adhesive." in await hover(window.append(PAGE, f"[{CURSOR}x](/docs/terms#t1001)"))
    assert "The entity that a property describes." in await hover(window.replace(CHILD, "domain", f"do{CURSOR}main"))
    assert await hover(window.append(PAGE, f"Pro{CURSOR}se.")) is None


async def test_definition(window):
    async def definition(at):
        return read(window, await window.client.text_document_definition_async(lsp.DefinitionParams(**at)))

    for at in mentions_of_child(window):
        assert await definition(at) == (CHILD, "has binding style")
    assert await definition(window.append(PAGE, f"[{CURSOR}x](/docs/terms#t1001)")) == (TERMS, "glued")
    assert await definition(window.append(PAGE, f"[{CURSOR}x](a/1.mdx#stipulations)")) == (PARENT, "## Stipulations")
    half_typed = window.text(PAGE).replace("Text.", "<InLink\n\n").replace("#t1001", f"#t1{CURSOR}001")
    assert await definition(window.type(PAGE, half_typed)) == (TERMS, "glued")


async def test_references(window):
    async def references(at, with_definition=False):
        params = lsp.ReferenceParams(lsp.ReferenceContext(with_definition), **at)
        return [read(window, place) for place in await window.client.text_document_references_async(params)]

    for at in [*mentions_of_child(window), window.replace(CHILD, "title:", f"title:{CURSOR}")]:
        found = await references(at)
        assert sorted(path for path, _ in found) == [PARENT, CHILD, EXAMPLE, PAGE]
        assert all("has binding style" in text for _, text in found)
    window.append(PAGE, f"{WIDE} [rules](/docs/a/2#stipulations)")
    found = await references(window.replace(CHILD, "## Stip", f"## St{CURSOR}ip"), True)
    assert found == [(CHILD, "## Stipulations"), (PAGE, "[rules](/docs/a/2#stipulations")]


@pytest.mark.parametrize(
    ("query", "name"),
    [("style BIND", "has binding style"), ("2", "has binding style (2)"), ("a/2", f"has binding style ({CHILD})")],
)
async def test_page_is_found_under_a_name_that_holds_what_was_typed(window, query, name):
    (found,) = await window.client.workspace_symbol_async(lsp.WorkspaceSymbolParams(query))
    assert (found.name, found.container_name) == (name, "has binding style 2")
    assert read(window, found.location) == (CHILD, "has binding style")


async def test_outline_has_the_headings_and_concepts_also_while_typing(window):
    async def outline(path):
        params = lsp.DocumentSymbolParams(lsp.TextDocumentIdentifier(window.uri(path)))
        return await window.client.text_document_document_symbol_async(params)

    assert "glued" in [symbol.name for symbol in await outline(TERMS)]
    text = f"# {WIDE}\n\nText.\n\n## One *part*\n\n### Detail\n\nMore.\n## Two\n"
    for typed in (text, text.replace("Text.", "Text.\n\n<InLink href='")):
        window.type(PAGE, typed)
        (title,) = await outline(PAGE)
        one, two = title.children
        assert [symbol.name for symbol in (title, one, *one.children, two)] == [WIDE, "One part", "Detail", "Two"]
        assert covered(window.text(PAGE), one.range) == "## One *part*\r\n\r\n### Detail\r\n\r\nMore."
