import shutil

import pytest
from lsprotocol import types as lsp
from pygls.exceptions import JsonRpcException

from tests.server.editing import CURSOR, WIDE, Window, covered
from tests.support import CHILD, EXAMPLE, PAGE, PARENT, Project, base_files

pytestmark = pytest.mark.asyncio(loop_scope="session")
BROKEN = "\n[Gone](/docs/gone)\n"


async def test_unsaved_text_gives_findings_in_files_that_are_not_open(window):
    saved = window.site.snapshot()
    window.replace(PARENT, "title: has physical feature", f"title: has {WIDE} feature")
    await window.shows(("stale-label", CHILD), ("title-mismatch", PARENT))
    (found,) = window.client.diagnostics[window.uri(CHILD)]
    (related,) = found.related_information
    assert covered(window.text(CHILD), found.range) == "has physical feature"
    assert f'Change it to "has {WIDE} feature"' in found.message
    assert related.location.uri == window.uri(PARENT)
    assert covered(window.text(PARENT), related.location.range) == f"has {WIDE} feature"
    window.close(PARENT)
    await window.shows()
    assert window.site.snapshot() == saved


async def test_findings_are_the_command_lines(window):
    site = window.site.append(PAGE, BROKEN)
    assert site.run("--write-baseline").status == 0
    site.append(PAGE, f"\n{WIDE}\u2028\f [Lost](/docs/lost) [has bindng style](/docs/a/2)\n{BROKEN}")
    site.configure('severity = {stale-label = "warning"}')
    window.notice()
    await window.agrees()
    window.replace(PAGE, "Text.", f"{WIDE} [Top](#top)")
    window.save()
    await window.agrees()


async def test_half_typed_page_changes_nothing_elsewhere_until_it_is_saved(window):
    window.site.append(PAGE, "\n[has binding styles](/docs/a/2)\n")
    window.notice()
    await window.shows(("stale-label", PAGE))
    window.append(CHILD, '<InLink href="')
    window.site.append(EXAMPLE, BROKEN)  # Its finding shows when the other files have been looked at.
    window.notice()
    await window.shows(("stale-label", PAGE), ("mdx-syntax", CHILD), ("broken-link", EXAMPLE))
    window.save()
    await window.shows(("mdx-syntax", CHILD), ("broken-link", EXAMPLE))
    await window.agrees()


async def test_unsaved_sidebars_are_checked_and_may_be_half_typed(window):
    window.site.edit("docusaurus.config.js", "docs: {}", "docs: {sidebarPath: './sidebars.js'}")
    window.site.write({"sidebars.js": "export default {main: ['page']};\r\n"})
    window.replace("sidebars.js", "'page'", f"/* {WIDE} */ 'gone'")
    await window.shows(("unknown-id", "sidebars.js"))
    (found,) = window.client.diagnostics[window.uri("sidebars.js")]
    assert covered(window.text("sidebars.js"), found.range) == "gone"
    window.replace("sidebars.js", "]}", "")
    await window.shows(("config-syntax", "sidebars.js"))


async def test_disk_is_watched_without_the_editors_help(window):
    window.append(PAGE, "[New](/docs/new/one)")
    await window.shows(("broken-link", PAGE))
    window.site.write({"docs/new/one.md": BROKEN})
    await window.shows(("broken-link", "docs/new/one.md"))


async def test_open_file_that_a_checkout_removes_is_gone(window):
    window.append(EXAMPLE, "[Guidance](/docs/page)")
    window.append(PAGE, BROKEN)
    await window.shows(("broken-link", PAGE))
    (window.site.root / PAGE).unlink()
    window.notice()
    await window.shows(("broken-link", EXAMPLE))


async def test_new_commit_is_evidence(window):
    site = window.site.write({PAGE: "[has outward look](/docs/a/1)\n"}).commit()
    window.notice()
    await window.shows(("label-conflict", PAGE))
    site.edit(PARENT, "title: has physical feature", "title: has outward look").git("commit", "-qam", "Retitle")
    site.git("revert", "--no-edit", "HEAD")
    window.notice()
    await window.shows(("stale-label", PAGE))


async def test_file_that_is_not_utf_8_stays_unreadable_when_it_is_opened(window):
    window.type(PAGE, "Café\n")
    window.site.write({PAGE: "Café\r\n".encode("cp1252")})
    window.notice()
    await window.shows(("unreadable-file", PAGE))


async def test_of_several_sites_only_those_with_an_opened_page_are_shown(window):
    window.site.append(EXAMPLE, BROKEN)
    window.notice()
    await window.agrees()
    other = Window(window.client, Project(window.site.root.parent / "standards/other").write(base_files()))
    other.site.append(PAGE, BROKEN)
    window.notice()
    assert len(await window.client.workspace_symbol_async(lsp.WorkspaceSymbolParams("binding style"))) == 1
    other.type(CHILD, other.text(CHILD))
    other.close(CHILD)
    await other.agrees()
    await window.agrees()
    shutil.rmtree(other.site.root)
    window.notice()
    await other.shows()


@pytest.mark.parametrize(
    ("link", "target", "other_path"), [("../short", ".", f"../short/{PAGE}"), ("p.mdx", PAGE, "p.mdx")]
)
async def test_page_opened_through_a_symbolic_link_is_the_same_page(window, link, target, other_path):
    def shown():
        return [uri for uri, found in window.client.diagnostics.items() if found]

    (window.site.root / link).symlink_to(window.site.root / target)
    window.site.append(EXAMPLE, "\n[Steps](/docs/page#first-steps)\n")
    window.replace(other_path, "## First steps", f"## Last steps\n{BROKEN}")
    await window.until(lambda: sorted(shown()), sorted([window.uri(other_path), window.uri(EXAMPLE)]))
    at = window.append(PAGE, f"[has bin{CURSOR}dng style](/docs/a/2)")
    await window.until(shown, [window.uri(PAGE)])
    (action,) = (await window.actions(at, ["source.fixAll"])).values()
    assert [change.text_document.uri for change in action.edit.document_changes] == [window.uri(PAGE)]
    window.close(PAGE)
    await window.until(lambda: sorted(shown()), sorted([window.uri(other_path), window.uri(EXAMPLE)]))


async def test_configuration_under_dot_config_is_no_site(window):
    window.site.write({".config/docusaurus.config.js": "export default {};\n"})
    window.type(".config/docusaurus.config.js", "export default {};\n")
    window.append(PAGE, BROKEN)
    await window.shows(("broken-link", PAGE))
    await window.client.workspace_symbol_async(lsp.WorkspaceSymbolParams("style"))
    assert not window.client.messages


@pytest.mark.parametrize("path", ["isbdm-lint.toml", ".isbdm-lint-baseline.json"])
async def test_faulty_settings_keep_one_finding_until_they_are_mended(window, path):
    window.append(PAGE, BROKEN)
    await window.shows(("broken-link", PAGE))
    saved = window.site.snapshot()
    window.site.write({path: "ignore = ["})
    window.notice()
    await window.shows(("", path))
    for _ in range(2):
        at = window.append(PAGE, f"More{CURSOR}.")
        assert await window.client.text_document_hover_async(lsp.HoverParams(**at)) is None
    (message,) = window.client.messages
    assert path in message.message and "defect" not in message.message
    with pytest.raises(JsonRpcException, match=path):
        await window.client.text_document_prepare_rename_async(lsp.PrepareRenameParams(**at))
    for count in (2, 3):
        assert await window.will_move({PAGE: "docs/other.mdx"}) is None
        assert len(window.client.messages) == count
        assert "No link was updated" in window.client.messages[-1].message
    (window.site.root / path).unlink()
    window.site.write(saved)
    window.notice()
    await window.shows(("broken-link", PAGE))
