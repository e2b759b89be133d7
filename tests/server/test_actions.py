import pytest
from lsprotocol import types as lsp

from tests.server.editing import CURSOR, WIDE, crlf, edited
from tests.support import CHILD, EXAMPLE, PAGE, PARENT, relative

pytestmark = pytest.mark.asyncio(loop_scope="session")
SETTINGS = "isbdm-lint.toml"
SLIP = "[has bindng style](/docs/a/2)"


async def test_safe_fix_is_preferred_and_an_unsafe_one_is_marked(window):
    at = window.append(PAGE, f"{WIDE} [has bin{CURSOR}dng style](/docs/a/2)")
    action = (await window.actions(at))['Change to "has binding style"']
    assert action.is_preferred and action.diagnostics[0].code == "stale-label"
    window.apply(action.edit)
    assert window.text(PAGE).endswith(f"{WIDE} [has binding style](/docs/a/2)")
    action, *_ = (await window.actions(window.append(PAGE, f"{CURSOR}{WIDE} [x](#first-step)"))).values()
    assert action.title.startswith("Unsafe") and not action.is_preferred
    window.apply(action.edit)
    assert window.text(PAGE).endswith(f"{WIDE} [x](#first-steps)")


async def test_label_conflict_has_both_ways_out_and_neither_is_preferred(window):
    at = window.append(PAGE, f"{WIDE} [has physical {CURSOR}feature](/docs/a/2)")
    *ways, _ = (await window.actions(at)).values()
    results = [edited(window.text(PAGE), way.edit.document_changes[0].edits).rpartition(WIDE)[2] for way in ways]
    assert sorted(results) == [" [has binding style](/docs/a/2)", " [has physical feature](/docs/a/1)"]
    assert not any(way.is_preferred for way in ways)


async def test_fix_in_a_page_that_does_not_parse(window):
    saved = window.text(CHILD)
    (action,) = (await window.actions(window.replace(CHILD, "id: 2", f"id:{CURSOR}2"), ["quickfix"])).values()
    window.apply(action.edit)
    assert window.text(CHILD) == saved


async def test_fix_in_another_file_waits_while_that_is_half_typed(window):
    window.replace(PARENT, relative("elementSubType", 2, "has binding style"), "")
    at = window.replace(CHILD, "- uri:", f"- uri:{CURSOR}")
    repair, *_, comment = (await window.actions(at)).values()
    whole = window.text(PARENT)
    window.replace(PARENT, "id: 1", "id: [1")
    assert {repair.title, comment.title} & (await window.actions(at)).keys() == {comment.title}
    window.type(PARENT, whole)
    window.apply(repair.edit)
    window.save()
    assert not window.site.found()


async def test_fix_all_makes_the_safe_fixes_of_the_page_or_the_site(window):
    window.site.append(EXAMPLE, f"\r\n{SLIP}\r\n")
    saved = window.site.snapshot()
    at = window.append(PAGE, f"{WIDE} {SLIP} [x](#first-step) {SLIP}\n")
    expected = window.text(PAGE).replace("bindng", "binding")
    whole_site = await window.client.code_action_resolve_async(
        (await window.actions(at))["Make all safe fixes in the whole site"]
    )
    assert {window.path(change.text_document.uri) for change in whole_site.edit.document_changes} == {EXAMPLE, PAGE}
    (action,) = (await window.actions(at, ["source.fixAll"])).values()
    window.apply(action.edit)
    assert window.texts == {PAGE: expected}
    assert window.site.snapshot() == saved


OFF = "isbdm-lint-disable"


@pytest.mark.parametrize(
    ("path", "old", "new", "expected"),
    [
        (PAGE, "Text.", "[x](/‸gone)", f"{{/* {OFF}-next-line broken-link */}}\r\n[x](/gone)"),
        (PAGE, "Text.", f"One\n{WIDE} [x](/‸gone)\nparagraph", f"(/gone) {{/* {OFF}-line broken-link */}}\r\npara"),
        (PAGE, "Text.", "- One\n\n- [x](/‸gone)", f"- [x](/gone) {{/* {OFF}-line broken-link */}}"),
        (CHILD, "| has binding", "| ‸x", f'"sewn" {{/* {OFF}-line unknown-element */}} |'),
        (CHILD, "  range:", "  col‸our: x\n  range:", f"  # {OFF}-next-line unknown-key\r\n  colour"),
        (CHILD, "# has binding", "# has ‸no", f"{{/* {OFF}-next-line title-mismatch */}}\r\n# has no"),
        (EXAMPLE, "/docs/a/2", "/‸gone", f"  // {OFF}-next-line broken-link\r\n  {{element"),
    ],
)
async def test_comment_turns_the_rule_off(window, path, old, new, expected):
    actions = await window.actions(window.replace(path, old, new))
    (action,) = (action for title, action in actions.items() if title.startswith("Turn off"))
    window.apply(action.edit)
    assert expected in window.text(path)
    window.save()
    assert not window.site.found()


async def test_fix_in_another_file_is_made_for_what_the_disk_holds_now(window):
    window.site.edit(PARENT, crlf(relative("elementSubType", 2, "has binding style")), "")
    at = window.replace(CHILD, "- uri:", f"- uri:{CURSOR}")
    await window.actions(at)
    # The file is replaced in one step, since the server may be looking.
    window.site.write({"new": window.text(PARENT).replace("id: 1", "# Nobody tells the server of this.\r\nid: 1")})
    (window.site.root / "new").replace(window.site.root / PARENT)
    repair, *_ = (await window.actions(at)).values()
    window.apply(repair.edit)
    window.save()
    assert not window.site.found()


@pytest.mark.parametrize("has_settings", [True, False])
async def test_word_is_added_to_the_settings(window, has_settings):
    if not has_settings:
        (window.site.root / SETTINGS).unlink()
    actions = await window.actions(window.append(PAGE, f"The manifes{CURSOR}taton."))
    edit = actions[f'Add "manifestaton" to the words in {SETTINGS}'].edit
    assert isinstance(edit.document_changes[0], lsp.CreateFile) != has_settings
    window.apply(edit)
    window.save()
    assert "misspelling" not in dict(window.site.found())
