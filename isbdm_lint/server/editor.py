"""The other end of the connection: what it can do, what it has open, and what it has been told."""

import os
from typing import Any, NamedTuple

from lsprotocol import types as lsp
from pygls.capabilities import get_capability
from pygls.lsp.server import LanguageServer
from pygls.uris import from_fs_path, to_fs_path


class OpenDocument(NamedTuple):
    uri: str
    version: int
    text: str


def file_of(uri: str) -> str | None:
    path = to_fs_path(uri)
    return os.path.normpath(path) if path else None


class Editor:
    def __init__(self, server: LanguageServer) -> None:
        self.server = server
        self.documents: dict[str, OpenDocument] = {}
        """By file, like the next."""
        self._published: dict[str, dict[str, list[lsp.Diagnostic]]] = {}
        """Then by site, since two sites may share a file."""

    @property
    def encoding(self) -> str:
        chosen = self.server.workspace.position_encoding or lsp.PositionEncodingKind.Utf16
        return lsp.PositionEncodingKind(chosen).value

    def can(self, capability: str) -> Any:
        return get_capability(self.server.client_capabilities, capability, None)

    def uri(self, file: str) -> str:
        if document := self.documents.get(file):
            return document.uri
        return from_fs_path(file.encode(errors="replace").decode()) or ""

    def files_with_findings(self, site: str) -> list[str]:
        return [file for file, by_site in self._published.items() if site in by_site]

    def publish(self, site: str, file: str, diagnostics: list[lsp.Diagnostic], even_unchanged: bool = False) -> None:
        by_site = self._published.pop(file, {})
        is_changed = by_site.pop(site, []) != diagnostics
        if diagnostics:
            by_site[site] = diagnostics
        if by_site:
            self._published[file] = by_site
        if is_changed or even_unchanged:
            document = self.documents.get(file)
            everything = [diagnostic for own in by_site.values() for diagnostic in own]
            self.server.text_document_publish_diagnostics(
                lsp.PublishDiagnosticsParams(self.uri(file), everything, document.version if document else None)
            )

    def tell(self, message: str, kind: lsp.MessageType = lsp.MessageType.Error) -> None:
        self.server.window_show_message(lsp.ShowMessageParams(kind, f"isbdm-lint: {message}"))

    def log(self, message: str, kind: lsp.MessageType = lsp.MessageType.Error) -> None:
        self.server.window_log_message(lsp.LogMessageParams(kind, message))
