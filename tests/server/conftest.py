import os
import sys

import pytest_asyncio
import pytest_lsp
from lsprotocol import types as lsp

from tests.server.editing import Window, crlf
from tests.support import Project, base_files

COMMAND = [sys.executable, "-m", "isbdm_lint", "--lsp", "--stdio", "--no-cache"]


def make_client():
    client = pytest_lsp.make_test_lsp_client()
    client.feature(lsp.CLIENT_REGISTER_CAPABILITY)(lambda _: None)
    return client


@pytest_asyncio.fixture(scope="session", loop_scope="session")
async def client():
    """One server process, which takes a second to start, serves all the tests."""
    environment = {name: value for name, value in os.environ.items() if not name.startswith("GIT_")}
    client = await pytest_lsp.ClientServerConfig(COMMAND, make_client, environment).start()
    await client.initialize_session(lsp.InitializeParams(pytest_lsp.client_capabilities("visual-studio-code")))
    yield client
    await client.shutdown_session()
    await client.stop()


@pytest_asyncio.fixture(loop_scope="session")
async def window(client, tmp_path):
    """The editor, on a folder that holds a site with no findings."""
    site = Project(tmp_path / "my site 𝔘").write({path: crlf(text) for path, text in base_files().items()})
    window = Window(client, site)
    folder = [lsp.WorkspaceFolder(window.uri("").rpartition("/")[0], "work")]

    def change_folders(added, removed):
        event = lsp.WorkspaceFoldersChangeEvent(added, removed)
        client.workspace_did_change_workspace_folders(lsp.DidChangeWorkspaceFoldersParams(event))

    client.messages.clear()
    client.log_messages.clear()
    change_folders(folder, [])
    yield window
    for path in list(window.texts):
        window.close(path)
    change_folders([], folder)
    await client.workspace_symbol_async(lsp.WorkspaceSymbolParams("no such title"))
    assert not [log.message for log in client.log_messages if "defect" in log.message]
