"""A process that loads the Markdown parser on a spare core while the main one reads settings and cache.

After an edit there are only a few pages to parse, and importing the parser takes ten times as long as
parsing one. The helper answers one request and ends. Without it the main process does the same work.
This module imports almost nothing itself, since the helper must start before anything else does.
"""

import contextlib
import os
import sys
from typing import TYPE_CHECKING, BinaryIO, NamedTuple

from isbdm_lint.loading.parallel import spare_cores

if TYPE_CHECKING:
    from isbdm_lint.reading.dialect import Dialect

MOST_PAGES = 8
_SIGKILL = 9
_Text = tuple[str, int, bool]
"""A page's text, where its body begins, and whether that is MDX."""


class _Helper(NamedTuple):
    pid: int
    requests: BinaryIO
    answers: BinaryIO


_waiting: list[_Helper] = []


def start() -> None:
    """Fork the helper. Call this only in a process of our own, before it has threads."""
    if sys.platform == "win32" or spare_cores() < 1:
        return
    with contextlib.suppress(OSError):
        (request_out, request_in), (answer_out, answer_in) = os.pipe(), os.pipe()
        if pid := os.fork():
            os.close(request_out)
            os.close(answer_in)
            _waiting.append(_Helper(pid, open(request_in, "wb"), open(answer_out, "rb")))  # noqa: SIM115
            return
        try:
            for descriptor in (1, 2, request_in, answer_out):
                os.close(descriptor)
            _serve(request_out, answer_in)
        finally:
            os._exit(0)


def _serve(requests: int, answers: int) -> None:
    from msgspec import msgpack

    from isbdm_lint.reading.body import read_body
    from isbdm_lint.reading.dialect import Dialect

    read_body("Text, and {'a script'}.", 0, Dialect(), True)
    with open(requests, "rb") as request, open(answers, "wb") as answer:
        dialect, texts = msgpack.decode(request.read(), type=tuple[Dialect, list[_Text]])
        answer.write(
            msgpack.encode([msgpack.encode(read_body(text, start, dialect, mdx)) for text, start, mdx in texts])
        )


def run(dialect: "Dialect", texts: list[_Text]) -> list[bytes]:
    """Return the encoded bodies of a few pages, or none if there are many or the helper cannot give them."""
    import msgspec

    results: list[bytes] = []
    if _waiting and 0 < len(texts) <= MOST_PAGES:
        with contextlib.suppress(OSError, UnicodeError, msgspec.MsgspecError):
            with _waiting[0].requests as requests:
                requests.write(msgspec.msgpack.encode((dialect, texts)))
            results = msgspec.msgpack.decode(_waiting[0].answers.read())
    dismiss()
    return results


def dismiss() -> None:
    while _waiting:
        helper = _waiting.pop()
        with contextlib.suppress(OSError):
            os.kill(helper.pid, _SIGKILL)
            helper.answers.close()
            helper.requests.close()
