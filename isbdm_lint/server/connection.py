"""The messages to and from the editor. One thread reads them, and the main one answers them in their order."""

import queue
import threading
import traceback
import uuid
from collections.abc import Generator
from typing import Any, BinaryIO

from lsprotocol import types as lsp
from pygls import io_
from pygls.exceptions import (
    JsonRpcException,
    JsonRpcInvalidParams,
    JsonRpcInvalidRequest,
    JsonRpcMethodNotFound,
    JsonRpcParseError,
    JsonRpcServerNotInitialized,
)
from pygls.lsp.server import LanguageServer
from pygls.protocol import JsonRPCRequestMessage, LanguageServerProtocol, lsp_method

from isbdm_lint.errors import defect_message, describe_defect
from isbdm_lint.version import __version__

EXTENSION_CAPABILITY = "isbdmLintCheckedEdits"
"""What our VS Code extension and this server each announce, if they speak the requests of `extension.py`."""
_END = object()
_SECONDS_TO_AGREE = 0.5


class Refusal(JsonRpcException):
    """An answer that says why a request cannot be met. It is no defect."""

    CODE = lsp.LSPErrorCodes.RequestFailed.value


class TextChanged(Refusal):
    """The answer would edit a text that has changed since the request was made."""

    CODE = lsp.LSPErrorCodes.ContentModified.value


class Connection(LanguageServerProtocol):
    def __init__(self, *arguments: Any) -> None:
        self.newest_versions: dict[str, object] = {}
        """By URI, the version of the last change that has come, though it may still be waiting its turn."""
        self._inbox: queue.SimpleQueue[Any] = queue.SimpleQueue()
        self._awaited: dict[str, queue.SimpleQueue[dict[str, Any]]] = {}
        super().__init__(*arguments)

    @property
    def is_serving(self) -> bool:
        """Whether `initialize` has come, and `shutdown` has not."""
        return self._workspace is not None and not self._shutdown

    @lsp_method(lsp.INITIALIZE)
    def lsp_initialize(self, params: lsp.InitializeParams) -> Generator[Any, Any, lsp.InitializeResult]:
        result = yield from super().lsp_initialize(params)
        result.capabilities.experimental = {EXTENSION_CAPABILITY: True}
        return result

    def open(self, incoming: BinaryIO, outgoing: BinaryIO) -> None:
        """Begin to read the editor's messages in a thread, and to write to `outgoing`."""
        self.set_writer(io_.StdoutWriter(outgoing))
        threading.Thread(target=self._read, args=(incoming,), daemon=True).start()

    def _read(self, stream: BinaryIO) -> None:
        """Queue the editor's messages until the stream ends, and then a mark for the end."""
        try:
            io_.run(threading.Event(), stream, self, error_handler=lambda error, _: self._inbox.put(error))
        finally:
            self._inbox.put(_END)

    def structure_message(self, data: dict[str, Any]) -> Any:
        """Leave a message as JSON until its turn. pygls would lose the id of one whose parameters are wrong."""
        return data

    def handle_message(self, message: Any) -> None:
        """Queue a message, and note what the main thread must know while it is busy. The reading thread calls this."""
        match message:
            case {"method": lsp.TEXT_DOCUMENT_DID_CHANGE, "params": {"textDocument": {"uri": str(uri)} as document}}:
                self.newest_versions[uri] = document.get("version")
            case {"method": lsp.TEXT_DOCUMENT_DID_CLOSE, "params": {"textDocument": {"uri": str(uri)}}}:
                self.newest_versions.pop(uri, None)
            case {"id": str(id)} if replies := self._awaited.get(id):
                replies.put(message)
        self._inbox.put(message)

    def agrees_to(self, method: str, params: Any) -> bool:
        """Send a request, and return whether the editor accepts it within a moment."""
        id = str(uuid.uuid4())
        self._awaited[id] = queue.SimpleQueue()
        self.send_request(method, params, msg_id=id)
        try:
            return "error" not in self._awaited[id].get(timeout=_SECONDS_TO_AGREE)
        except queue.Empty:
            return False
        finally:
            del self._awaited[id]

    def answer_all(self, wait: float) -> bool:
        """Wait so many seconds for a message, and answer all that have come. Return False once the editor has left.

        So a burst of keystrokes is checked once.
        """
        while True:
            try:
                message = self._inbox.get(timeout=wait)
            except queue.Empty:
                return True
            if message is _END:
                return False
            wait = 0
            try:
                self._answer(message)
            except Exception as error:
                self._server.report_server_error(error, JsonRpcException)
            # pygls would keep a future for every notification, and so grow with each keystroke.
            self._request_futures = {id: due for id, due in self._request_futures.items() if not due.done()}

    def _answer(self, message: Any) -> None:
        """Handle one message from the editor, or reply with an error if it is malformed."""
        match message:
            case Exception():
                self._reply_with_error(None, JsonRpcParseError(f"The message is not JSON: {message}"))
            case {"jsonrpc": "2.0", "method": str(method), "id": int(id) | str(id)}:
                try:
                    request = self._as_request(id, method, message)
                except JsonRpcException as error:
                    self._reply_with_error(id, error)
                else:
                    super().handle_message(request)
            case {"jsonrpc": "2.0", "method": str(method)} if "id" not in message:
                self._take_notification(method, message)
            case {"jsonrpc": "2.0", "result": _} | {"jsonrpc": "2.0", "error": _}:
                # No answer of the editor's holds anything that is needed here.
                self._request_futures.pop(str(message.get("id")), None)
                self._result_types.pop(str(message.get("id")), None)
            case {"id": int(id) | str(id)}:
                self._reply_with_error(id, JsonRpcInvalidRequest())
            case _:
                self._reply_with_error(None, JsonRpcInvalidRequest())

    def _as_request(self, id: int | str, method: str, message: dict[str, Any]) -> Any:
        """Return a request in pygls's terms, or raise the error with which the protocol answers it."""
        if self._shutdown:
            raise JsonRpcInvalidRequest("The server has been shut down.")
        if method == lsp.INITIALIZE and self.is_serving:
            raise JsonRpcInvalidRequest("The server has been initialized already.")
        if method != lsp.INITIALIZE and not self.is_serving:
            raise JsonRpcServerNotInitialized("The first request must be `initialize`.")
        if method not in lsp.METHOD_TO_TYPES:
            return JsonRPCRequestMessage(id=id, method=method, jsonrpc="2.0", params=message.get("params"))
        is_notification = self.get_result_type(method) is None
        if is_notification or (method not in self.fm.features and method not in self.fm.builtin_features):
            raise JsonRpcMethodNotFound.of(method)
        try:
            return super().structure_message(message)
        except JsonRpcException:
            raise JsonRpcInvalidParams(f"These are not the parameters of `{method}`.") from None

    def _take_notification(self, method: str, message: dict[str, Any]) -> None:
        is_expected = self.is_serving or method == lsp.EXIT
        if not is_expected or method not in lsp.METHOD_TO_TYPES:
            return
        try:
            notification = super().structure_message(message)
        except JsonRpcException:
            warning = f"A `{method}` was passed over, since its parameters are wrong."
            self._server.window_log_message(lsp.LogMessageParams(lsp.MessageType.Warning, warning))
        else:
            super().handle_message(notification)

    def _reply_with_error(self, id: int | str | None, error: JsonRpcException) -> None:
        self._send_data({"jsonrpc": "2.0", "id": id, "error": {"code": error.code, "message": error.message}})


class Server(LanguageServer):
    protocol: Connection

    def __init__(self) -> None:
        # pygls would apply a partial change at the wrong line in a text with a form feed or U+2028.
        super().__init__("isbdm-lint", __version__, lsp.TextDocumentSyncKind.Full, protocol_cls=Connection)

    def report_server_error(self, error: Exception, source: Any) -> None:
        """Log a defect of the linter's. An error that was given as an answer is none."""
        if isinstance(error, JsonRpcMethodNotFound | JsonRpcInvalidParams | Refusal):
            return
        # pygls wraps the error of a notification's handler, and keeps its traceback as data.
        data = getattr(error, "data", None) or {}
        trace = data.get("traceback") or traceback.format_tb(error.__traceback__)
        message = f"{defect_message(describe_defect(error))}\n{''.join(trace)}"
        self.window_log_message(lsp.LogMessageParams(lsp.MessageType.Error, message))
