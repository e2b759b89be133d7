"""What the editor tells the server: the folders and files that are open, and hints that the disk has changed."""

from collections.abc import Iterable
from typing import Any

from lsprotocol import types as lsp

from isbdm_lint.server.editor import OpenDocument, file_of
from isbdm_lint.server.workspace import Workspace

ALL_FILES = lsp.FileOperationRegistrationOptions([lsp.FileOperationFilter(lsp.FileOperationPattern("**/*"), "file")])


def register(workspace: Workspace) -> None:
    editor = workspace.editor
    feature = editor.server.feature

    def files(uris: Iterable[str | None]) -> list[str]:
        return [file for uri in uris if uri and (file := file_of(uri))]

    def show(uri: str, document: OpenDocument | None) -> None:
        if file := file_of(uri):
            workspace.show(file, document)

    @feature(lsp.INITIALIZED)
    def initialized(_: lsp.InitializedParams) -> None:
        known = editor.server.workspace
        workspace.folders = files([folder.uri for folder in known.folders.values()] or [known.root_uri])
        workspace.look_soon()
        if editor.can("workspace.did_change_watched_files.dynamic_registration"):
            options = lsp.DidChangeWatchedFilesRegistrationOptions([lsp.FileSystemWatcher("**/*")])
            watching = lsp.Registration("watching", lsp.WORKSPACE_DID_CHANGE_WATCHED_FILES, options)
            editor.server.client_register_capability(lsp.RegistrationParams([watching]))

    @feature(lsp.WORKSPACE_DID_CHANGE_WORKSPACE_FOLDERS)
    def folders_changed(params: lsp.DidChangeWorkspaceFoldersParams) -> None:
        removed = files(folder.uri for folder in params.event.removed)
        kept = (folder for folder in workspace.folders if folder not in removed)
        workspace.folders = [*kept, *files(folder.uri for folder in params.event.added)]
        workspace.look_soon()

    @feature(lsp.TEXT_DOCUMENT_DID_OPEN)
    def opened(params: lsp.DidOpenTextDocumentParams) -> None:
        document = params.text_document
        show(document.uri, OpenDocument(document.uri, document.version, document.text))

    @feature(lsp.TEXT_DOCUMENT_DID_CHANGE)
    def changed(params: lsp.DidChangeTextDocumentParams) -> None:
        document = params.text_document
        for change in params.content_changes[-1:]:
            show(document.uri, OpenDocument(document.uri, document.version, change.text))

    @feature(lsp.TEXT_DOCUMENT_DID_CLOSE)
    def closed(params: lsp.DidCloseTextDocumentParams) -> None:
        show(params.text_document.uri, None)

    @feature(lsp.TEXT_DOCUMENT_DID_SAVE)
    @feature(lsp.WORKSPACE_DID_CHANGE_WATCHED_FILES)
    @feature(lsp.WORKSPACE_DID_CREATE_FILES, ALL_FILES)
    @feature(lsp.WORKSPACE_DID_DELETE_FILES, ALL_FILES)
    @feature(lsp.WORKSPACE_DID_RENAME_FILES, ALL_FILES)
    def disk_changed(_: Any) -> None:
        workspace.look_soon()
