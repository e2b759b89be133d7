"""The findings that the editor shows. Only what differs from those is sent."""

from typing import NamedTuple

from lsprotocol import types as lsp

from isbdm_lint.server.editor import Editor, uri_of
from isbdm_lint.server.live import LiveSite


class _SiteFile(NamedTuple):
    live: LiveSite
    path: str


class ShownDiagnostics:
    def __init__(self, editor: Editor) -> None:
        self._editor = editor
        self._found: dict[str, dict[_SiteFile, list[lsp.Diagnostic]]] = {}
        """By real file. Two sites may share one, and so may two paths of a site."""
        self._sent: dict[str, dict[str, list[lsp.Diagnostic]]] = {}
        """By real file, and then by URI."""

    def paths_in(self, live: LiveSite) -> list[str]:
        """Return the files of a site that have findings on show."""
        return [file.path for by_file in self._found.values() for file in by_file if file.live is live]

    def withdraw(self, live: LiveSite) -> None:
        """Take all of a site's findings out of the editor."""
        for path in self.paths_in(live):
            self.show(live, path, [])

    def show(self, live: LiveSite, path: str, diagnostics: list[lsp.Diagnostic], was_typed_in: bool = False) -> None:
        """Replace the findings in one file of a site. After typing, they are sent even if they are the same."""
        real_file = live.real_file(path)
        found = self._found.pop(real_file, {})
        found[_SiteFile(live, path)] = diagnostics
        found = {file: own for file, own in found.items() if own}
        if found:
            self._found[real_file] = found

        sent = self._sent.pop(real_file, {})
        due = self._by_uri(real_file, found)
        for uri in sent | due:
            is_awaited = was_typed_in and uri in self._editor.documents
            if is_awaited or due.get(uri, []) != sent.get(uri, []):
                self._send(uri, due.get(uri, []))
        if found:
            self._sent[real_file] = due

    def _by_uri(self, real_file: str, found: dict[_SiteFile, list[lsp.Diagnostic]]) -> dict[str, list[lsp.Diagnostic]]:
        """Put a file's findings, each once, in the tabs that hold the checked text, or else under its own path."""
        merged: list[lsp.Diagnostic] = []
        for own in found.values():
            merged += [diagnostic for diagnostic in own if diagnostic not in merged]
        if documents := self._editor.documents_of(real_file):
            return {document.uri: merged for document in documents if document.text == documents[-1].text}
        if not found:
            return {}
        return {uri_of(min(file.live.outside(file.path) for file in found)): merged}

    def _send(self, uri: str, diagnostics: list[lsp.Diagnostic]) -> None:
        document = self._editor.documents.get(uri)
        declines_versions = self._editor.capability("text_document.publish_diagnostics.version_support") is False
        version = document.version if document and not declines_versions else None
        self._editor.server.text_document_publish_diagnostics(lsp.PublishDiagnosticsParams(uri, diagnostics, version))
