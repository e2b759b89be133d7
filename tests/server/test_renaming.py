import pytest
from lsprotocol import types as lsp
from lsprotocol.converters import get_converter
from pygls.exceptions import JsonRpcException

from tests.server.editing import CURSOR, WIDE, covered, crlf
from tests.support import CHILD, EXAMPLE, FRENCH, PAGE, TERMS, Project

pytestmark = pytest.mark.asyncio(loop_scope="session")


def copy_of(window, tmp_path):
    return Project(tmp_path / ".copy").write(window.site.snapshot() | window.texts)


@pytest.mark.parametrize(("path", "before"), [(CHILD, "title: has "), (CHILD, "| has "), (PAGE, f"{WIDE} [has ")])
async def test_rename_does_what_the_command_line_does(window, tmp_path, path, before):
    window.append(PAGE, f"{WIDE} [has binding style](/docs/a/2), or has binding style in prose.\n")
    at, saved, title = window.replace(path, before, before + CURSOR), window.site.snapshot(), f"has {WIDE}: [cover]"
    copy = copy_of(window, tmp_path)
    assert copy.run("--rename", CHILD, title).status == 0
    ready = await window.client.text_document_prepare_rename_async(lsp.PrepareRenameParams(**at))
    assert covered(window.text(path), ready.range) == ready.placeholder == "has binding style"
    window.apply(await window.client.text_document_rename_async(lsp.RenameParams(new_name=title, **at)))
    assert window.site.snapshot() == saved
    window.save()
    assert window.site.snapshot() == copy.snapshot() != saved
    assert f"{PAGE}:9" in window.client.messages[-1].message


async def test_rename_from_a_label_that_leads_into_a_release_stays_in_its_own_version(window):
    released = window.site.release(1).snapshot("versioned_docs")
    window.notice()
    at = window.append(PAGE, f"[has {CURSOR}binding style](/docs/a/2)\n")
    window.apply(await window.client.text_document_rename_async(lsp.RenameParams(new_name="has cover", **at)))
    window.save()
    assert window.site.snapshot("versioned_docs") == released
    assert all("has cover" in window.site.read(path) for path in (CHILD, PAGE, EXAMPLE))


async def test_rename_is_refused_with_a_reason(window):
    async def refusal(at, title="has cover"):
        with pytest.raises(JsonRpcException) as error:
            await window.client.text_document_rename_async(lsp.RenameParams(new_name=title, **at))
        return error.value.message

    assert "Put the cursor" in await refusal(window.append(PAGE, f"Pro{CURSOR}se"))
    assert "not the title" in await refusal(window.append(PAGE, f"[has physical {CURSOR}feature](/docs/a/2)"))
    at = window.replace(CHILD, "title: ", f"title: {CURSOR}")
    assert "is the title of" in await refusal(at, "has physical feature")
    window.append(EXAMPLE, "<InLink")
    assert EXAMPLE in await refusal(at)


MOVES = [
    {"docs/a": "docs/b c"},
    {PAGE: "docs/x/page.mdx", TERMS: "docs/x/y/terms.mdx"},
    {"static/img/map.png": "static/maps/one.png"},
]


@pytest.mark.parametrize("moves", MOVES)
@pytest.mark.parametrize("asks_afterwards", [False, True])
async def test_moving_files_does_what_the_command_line_does(window, tmp_path, moves, asks_afterwards):
    window.site.write({"static/img/map.png": b"\x89PNG"}).append(EXAMPLE, "\r\n![Map](/img/map.png)\r\n")
    window.site.with_french().write({f"{FRENCH}/page.mdx": crlf("# Conseils\n\n[Binding terms](/docs/terms)\n")})
    window.append(PAGE, f"{WIDE} [has binding style](./a/2.mdx) [Binding terms](./terms.mdx)\n")
    copy = copy_of(window, tmp_path)
    if not asks_afterwards:
        window.apply(await window.will_move(moves))
        assert "add a redirect" in window.client.messages[-1].message
    for old, new in moves.items():
        assert copy.run("--move", old, new).status == 0
        window.move(old, new)
    if asks_afterwards:
        window.apply(await edit_after_moves(window, moves))
        window.save()
    assert window.site.snapshot() == copy.snapshot()


async def edit_after_moves(window, moves):
    """Ask as the VS Code extension does."""
    moved = [[window.uri(old), window.uri(new)] for old, new in moves.items()]
    answer = await window.client.protocol.send_request_async("isbdm-lint/propose", {"moved": moved})
    return get_converter().structure(as_json(answer.edit), lsp.WorkspaceEdit)


def as_json(value):
    """pygls reads the objects of an answer that it does not know as named tuples."""
    if isinstance(value, tuple):
        return {name: as_json(item) for name, item in value._asdict().items()}
    return [as_json(item) for item in value] if isinstance(value, list) else value


async def test_move_that_is_refused_gives_a_warning_and_another_files_none(window):
    assert await window.will_move({"static/notes.txt": "static/more.txt"}) is None
    assert await window.will_move({CHILD: "docs/a/3.mdx"}) is None
    (warning,) = window.client.messages
    assert "renumber" in warning.message
