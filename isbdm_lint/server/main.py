"""The server's loop: it answers the editor's messages, and checks pages in between."""

import logging
import os
import sys
from typing import BinaryIO

from pygls.exceptions import JsonRpcException

from isbdm_lint.engine.request import Request
from isbdm_lint.errors import UsageError
from isbdm_lint.server.connection import Server
from isbdm_lint.server.editor import Editor
from isbdm_lint.server.extension import register_extension_requests
from isbdm_lint.server.features import register_requests
from isbdm_lint.server.syncing import register_notifications
from isbdm_lint.server.workspace import Workspace

_LONGEST_WAIT = 60.0


def serve(request: Request, use_cache: bool = True) -> int:
    """Be a language server on standard input and output until the editor leaves. Return the exit status."""
    if request.since or request.build or request.rdf:
        raise UsageError("--lsp cannot be combined with --since, --build or --rdf")
    server = Server()
    workspace = Workspace(Editor(server), request, use_cache)
    register_notifications(workspace)
    register_requests(workspace)
    register_extension_requests(workspace)
    logging.getLogger("pygls").setLevel(logging.CRITICAL)  # Its errors come through `report_server_error`.
    sys.setswitchinterval(0.001)  # The thread that reads messages must not wait long for its turn.
    connection = server.protocol
    connection.open(*_private_streams())
    wait = _LONGEST_WAIT
    while connection.answer_all(min(wait, _LONGEST_WAIT)):
        wait = _LONGEST_WAIT
        try:
            if connection.is_serving:
                wait = workspace.work()
        except Exception as error:
            server.report_server_error(error, JsonRpcException)
    return 0


def _private_streams() -> tuple[BinaryIO, BinaryIO]:
    """Take standard input and output for the protocol, so that no library, worker or git can touch them."""
    incoming = open(os.dup(0), "rb")  # noqa: SIM115
    outgoing = open(os.dup(1), "wb")  # noqa: SIM115
    with open(os.devnull, "rb") as nothing:
        os.dup2(nothing.fileno(), 0)
    os.dup2(2, 1)
    return incoming, outgoing
