"""The other end of the connection: what it can do, what it has open, and how it is told things."""

import os
import time
import uuid
from typing import Any, NamedTuple

from lsprotocol import types as lsp
from pygls.capabilities import get_capability
from pygls.uris import from_fs_path, to_fs_path

from isbdm_lint.server.connection import EXTENSION_CAPABILITY, Server

_SECONDS_BETWEEN_REPORTS = 0.2


def file_of(uri: str) -> str | None:
    """Return the file of the disk that a URI names, if it names one."""
    path = to_fs_path(uri)
    return os.path.normpath(path) if path and "\0" not in path else None


def uri_of(file: str) -> str:
    return from_fs_path(file.encode(errors="replace").decode()) or ""


class OpenDocument(NamedTuple):
    uri: str
    file: str
    """As the editor spells it."""
    real_file: str
    """With symbolic links followed. Two documents that share this are one page."""
    version: int
    text: str


class Editor:
    """The program at the other end of the connection, such as VS Code."""

    def __init__(self, server: Server) -> None:
        self.server = server
        self.documents: dict[str, OpenDocument] = {}
        """By URI. The one that was used last comes last."""

    @property
    def encoding(self) -> str:
        """The units in which columns are counted."""
        chosen = self.server.workspace.position_encoding or lsp.PositionEncodingKind.Utf16
        return lsp.PositionEncodingKind(chosen).value

    def capability(self, name: str) -> Any:
        """Return what the editor has said under a dotted name, or None."""
        return get_capability(self.server.client_capabilities, name, None)

    def can(self, capability: str) -> bool:
        return bool(self.capability(capability))

    def takes(self, capability: str, value: object) -> bool:
        """Whether a value is among those that the editor has listed under a capability."""
        return value in (self.capability(capability) or ())

    @property
    def is_our_extension(self) -> bool:
        experimental = self.capability("experimental")
        return isinstance(experimental, dict) and EXTENSION_CAPABILITY in experimental

    def documents_of(self, real_file: str) -> list[OpenDocument]:
        """Return a file under each path by which it is open. The text of the last one is the one that counts."""
        return [document for document in self.documents.values() if document.real_file == real_file]

    def has_typed_since(self, uri: str, version: int | None) -> bool:
        """Whether a change to a document has come after some version of it, even one that is not handled yet."""
        return self.server.protocol.newest_versions.get(uri, version) != version

    def tell(self, message: str, kind: lsp.MessageType = lsp.MessageType.Error) -> None:
        """Show the user a message."""
        self.server.window_show_message(lsp.ShowMessageParams(kind, f"isbdm-lint: {message}"))

    def log(self, message: str, kind: lsp.MessageType = lsp.MessageType.Error) -> None:
        self.server.window_log_message(lsp.LogMessageParams(kind, message))


class ProgressDisplay:
    """Long work, shown from now until `end` in an editor that can show it."""

    def __init__(self, editor: Editor, title: str, token: lsp.ProgressToken | None = None) -> None:
        """`token` is the one that came with the request, if one did."""
        self._server = editor.server
        self._token = token
        self._next_report_at = 0.0
        if token is None and editor.can("window.work_done_progress"):
            own = lsp.WorkDoneProgressCreateParams(str(uuid.uuid4()))
            if editor.server.protocol.agrees_to(lsp.WINDOW_WORK_DONE_PROGRESS_CREATE, own):
                self._token = own.token
        self._send(lsp.WorkDoneProgressBegin(title=title))

    def report(self, activity: str, done: int, total: int) -> None:
        if time.monotonic() >= self._next_report_at:
            self._next_report_at = time.monotonic() + _SECONDS_BETWEEN_REPORTS
            self._send(lsp.WorkDoneProgressReport(message=f"{activity}: {done} of {total}"))

    def end(self) -> None:
        self._send(lsp.WorkDoneProgressEnd())
        self._token = None

    def _send(self, value: object) -> None:
        if self._token is not None:
            self._server.progress(lsp.ProgressParams(self._token, value))
