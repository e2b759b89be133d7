"""What the editor tells the server: its settings, its open folders and files, and hints that the disk has changed."""

import os
from collections.abc import Iterable
from typing import Any

from lsprotocol import types as lsp

from isbdm_lint.server.editor import file_of
from isbdm_lint.server.workspace import Workspace
from isbdm_lint.settings.sites import root_of

ALL_FILES = lsp.FileOperationRegistrationOptions([lsp.FileOperationFilter(lsp.FileOperationPattern("**/*"), "file")])


def register_notifications(workspace: Workspace) -> None:
    """Have the server keep a workspace informed."""
    editor = workspace.editor
    feature = editor.server.feature

    @feature(lsp.INITIALIZE)
    def initialize(params: lsp.InitializeParams) -> None:
        known = editor.server.workspace
        workspace.folders = _files_of([folder.uri for folder in known.folders.values()] or [known.root_uri])
        _take_named_sites(workspace, params.initialization_options)

    @feature(lsp.INITIALIZED)
    def initialized(_: lsp.InitializedParams) -> None:
        workspace.look_soon()
        if editor.can("workspace.did_change_watched_files.dynamic_registration"):
            options = lsp.DidChangeWatchedFilesRegistrationOptions([lsp.FileSystemWatcher("**/*")])
            watching = lsp.Registration("watching", lsp.WORKSPACE_DID_CHANGE_WATCHED_FILES, options)
            editor.server.client_register_capability(lsp.RegistrationParams([watching]))

    @feature(lsp.WORKSPACE_DID_CHANGE_WORKSPACE_FOLDERS)
    def folders_changed(params: lsp.DidChangeWorkspaceFoldersParams) -> None:
        removed = _files_of(folder.uri for folder in params.event.removed)
        kept = [folder for folder in workspace.folders if folder not in removed]
        workspace.folders = kept + _files_of(folder.uri for folder in params.event.added)
        workspace.look_soon()

    @feature(lsp.TEXT_DOCUMENT_DID_OPEN)
    def opened(params: lsp.DidOpenTextDocumentParams) -> None:
        document = params.text_document
        workspace.note_text(document.uri, document.version, document.text)

    @feature(lsp.TEXT_DOCUMENT_DID_CHANGE)
    def changed(params: lsp.DidChangeTextDocumentParams) -> None:
        document = params.text_document
        if params.content_changes:
            workspace.note_text(document.uri, document.version, params.content_changes[-1].text)

    @feature(lsp.TEXT_DOCUMENT_DID_CLOSE)
    def closed(params: lsp.DidCloseTextDocumentParams) -> None:
        workspace.note_closing(params.text_document.uri)

    @feature(lsp.TEXT_DOCUMENT_DID_SAVE)
    @feature(lsp.WORKSPACE_DID_CHANGE_WATCHED_FILES)
    @feature(lsp.WORKSPACE_DID_CREATE_FILES, ALL_FILES)
    @feature(lsp.WORKSPACE_DID_DELETE_FILES, ALL_FILES)
    @feature(lsp.WORKSPACE_DID_RENAME_FILES, ALL_FILES)
    def disk_changed(_: Any) -> None:
        workspace.look_soon()


def _files_of(uris: Iterable[str | None]) -> list[str]:
    files = [file_of(uri) for uri in uris if uri]
    return [file for file in files if file]


def _take_named_sites(workspace: Workspace, options: object) -> None:
    """Read the setting `sites`, and warn of each entry that names no site."""
    if not isinstance(options, dict):
        return
    names = options.get("sites") or []
    if not isinstance(names, list):
        names = [names]
    for name in names:
        if isinstance(name, str) and any(root_of(os.path.join(folder, name)) for folder in workspace.folders):
            workspace.named_sites.append(name)
        else:
            message = f"The setting `sites` names `{name}`, which is not the folder of a site."
            workspace.editor.tell(message, lsp.MessageType.Warning)
