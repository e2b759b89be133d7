"""The connection. One thread reads messages; this one answers them, and checks pages in between."""

import contextlib
import logging
import os
import queue
import sys
import threading
import traceback
from typing import Any, BinaryIO

from lsprotocol import types as lsp
from pygls import io_
from pygls.exceptions import JsonRpcException, JsonRpcMethodNotFound
from pygls.lsp.server import LanguageServer
from pygls.protocol import LanguageServerProtocol

from isbdm_lint.engine.request import Request
from isbdm_lint.errors import UsageError, defect_message, describe_defect
from isbdm_lint.server import features, syncing
from isbdm_lint.server.editor import Editor
from isbdm_lint.server.workspace import Workspace
from isbdm_lint.version import __version__


class _Protocol(LanguageServerProtocol):
    def __init__(self, *arguments: Any) -> None:
        self.inbox: queue.SimpleQueue[Any] = queue.SimpleQueue()
        """Messages, errors in reading one, and None at the end."""
        super().__init__(*arguments)

    def handle_message(self, message: Any) -> None:
        self.inbox.put(message)

    def read(self, stream: BinaryIO) -> None:
        try:
            io_.run(threading.Event(), stream, self, error_handler=lambda error, _: self.inbox.put(error))
        finally:
            self.inbox.put(None)

    def answer(self, wait: float) -> bool:
        """Answer all that has come, so that a burst of keystrokes is checked once. Return False at the end."""
        with contextlib.suppress(queue.Empty):
            while (message := self.inbox.get(timeout=min(wait, 60))) is not None:
                wait = 0
                try:
                    if isinstance(message, Exception):
                        raise message
                    super().handle_message(message)
                except Exception as error:
                    self._server.report_server_error(error, JsonRpcException)
                # pygls would keep a future for every notification, and so grow with each keystroke.
                self._request_futures = {id: due for id, due in self._request_futures.items() if not due.done()}
            return False
        return True


class _Server(LanguageServer):
    def report_server_error(self, error: Exception, source: Any) -> None:
        if isinstance(error, JsonRpcMethodNotFound | features.Refusal):
            return
        trace = (getattr(error, "data", None) or {}).get("traceback") or traceback.format_tb(error.__traceback__)
        message = f"{defect_message(describe_defect(error))}\n{''.join(trace)}"
        self.window_log_message(lsp.LogMessageParams(lsp.MessageType.Error, message))


def serve(request: Request, use_cache: bool = True) -> int:
    if request.since or request.build or request.rdf:
        raise UsageError("--lsp cannot be combined with --since, --build or --rdf")
    # pygls would apply a partial change at the wrong line in a text with a form feed or U+2028.
    server = _Server("isbdm-lint", __version__, lsp.TextDocumentSyncKind.Full, protocol_cls=_Protocol)
    protocol, workspace = server.protocol, Workspace(Editor(server), request, use_cache)
    assert isinstance(protocol, _Protocol)
    syncing.register(workspace)
    features.register(workspace)
    incoming, outgoing = _private_streams()
    protocol.set_writer(io_.StdoutWriter(outgoing))
    logging.getLogger("pygls").setLevel(logging.CRITICAL)  # Its errors come through `report_server_error`.
    sys.setswitchinterval(0.001)
    threading.Thread(target=protocol.read, args=(incoming,), daemon=True).start()
    wait = 60.0
    while protocol.answer(wait):
        try:
            wait = workspace.work()
        except Exception as error:
            server.report_server_error(error, JsonRpcException)
            wait = 60.0
    return 0


def _private_streams() -> tuple[BinaryIO, BinaryIO]:
    """Take standard input and output for the protocol, so that no library, worker or git can touch them."""
    streams = open(os.dup(0), "rb"), open(os.dup(1), "wb")  # noqa: SIM115
    with open(os.devnull, "rb") as nothing:
        os.dup2(nothing.fileno(), 0)
    os.dup2(2, 1)
    return streams
