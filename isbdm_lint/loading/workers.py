"""Processes that work on spare cores. Above all they parse pages' bodies, while the main one reads front matter.

A worker answers requests on a pipe until that closes, so it ends with the main process however that ends. Whatever a
worker fails at, the main process does itself. This module imports almost nothing, so that one can start at once.
"""

import contextlib
import os
import sys
from collections import deque
from collections.abc import Callable, Iterator
from typing import IO, TYPE_CHECKING

if TYPE_CHECKING:
    from isbdm_lint.reading.dialect import Dialect

BodyText = tuple[str, int, bool]
"""A page's text, where its body begins, and whether that is MDX."""

_MOST_WORKERS = 3
"""With more, front matter is what takes longest."""
_PAGES_PER_WORKER = 100
"""A new worker takes about as long to start as this many bodies take to parse."""
_FEW_PAGES = 24
"""Importing the parser takes about as long as this many bodies."""
_MOST_PAGES_AT_ONCE = 32
_LENGTH_BYTES = 4
_SIGKILL = 9


class _Worker:
    """Another process, with the pipes to and from it."""

    def __init__(
        self, requests: IO[bytes], answers: IO[bytes], kill: Callable[[], object], wait: Callable[[], object]
    ) -> None:
        self.requests = requests
        self.answers = answers
        self.kill = kill
        self.wait = wait


_may_fork = False
_early_workers: list[_Worker] = []
"""Started, and not used yet."""
_ended_workers: list[_Worker] = []
"""Killed, and not waited for yet."""


def spare_cores() -> int:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    return cores - 1


def start_early_worker() -> None:
    """Fork a worker that imports the parser while this process reads the settings and the cache.

    After an edit, that import is most of the work. Call this only in a process of our own, which has no threads but
    those of this module. It also allows `in_a_fork`.
    """
    global _may_fork
    _may_fork = sys.platform != "win32" and spare_cores() > 0
    if worker := _fork(answer_parse_requests):
        _early_workers.append(worker)


@contextlib.contextmanager
def in_a_fork(compute: Callable[[], bytes]) -> Iterator[Callable[[], bytes]]:
    """Call a function in a copy of this process, while a `with` block lasts.

    The block gets a function that waits for the result. That is empty if there can be no such process, or it fails.
    """
    worker = _fork(lambda _, answers: _send(answers, compute()))
    if not worker:
        yield bytes
        return
    try:
        yield lambda: _receive(worker.answers)
    finally:
        _kill_worker(worker)


def _fork(work: Callable[[IO[bytes], IO[bytes]], None]) -> _Worker | None:
    """Start a copy of this process that calls `work` with its pipes for requests and answers, if that can be done."""
    if not _may_fork:
        return None
    try:
        request_reader, request_writer = os.pipe()
        answer_reader, answer_writer = os.pipe()
        pid = os.fork()
    except OSError:
        return None
    if pid == 0:
        try:
            for descriptor in (1, 2, request_writer, answer_reader):
                os.close(descriptor)
            work(os.fdopen(request_reader, "rb"), os.fdopen(answer_writer, "wb"))
        finally:
            os._exit(0)
    os.close(request_reader)
    os.close(answer_writer)
    return _Worker(
        requests=os.fdopen(request_writer, "wb"),
        answers=os.fdopen(answer_reader, "rb"),
        kill=lambda: os.kill(pid, _SIGKILL),
        wait=lambda: os.waitpid(pid, 0),
    )


def _start_worker() -> _Worker:
    """Start a worker in a way that every system has. Raises OSError."""
    import subprocess

    script = (
        f"import sys; sys.path[:] = {sys.path!a}; from {__name__} import answer_parse_requests; "
        "answer_parse_requests(sys.stdin.buffer, sys.stdout.buffer)"
    )
    pipe = subprocess.PIPE
    process = subprocess.Popen([sys.executable, "-P", "-c", script], stdin=pipe, stdout=pipe, stderr=subprocess.DEVNULL)
    assert process.stdin and process.stdout
    return _Worker(process.stdin, process.stdout, process.kill, process.wait)


def answer_parse_requests(requests: IO[bytes], answers: IO[bytes]) -> None:
    """Be a worker: answer each list of texts with their encoded bodies."""
    import gc

    gc.disable()
    from msgspec import msgpack

    from isbdm_lint.reading.body import read_body
    from isbdm_lint.reading.dialect import Dialect

    read_body("Text, and {'a script'}.", 0, Dialect(), is_mdx=True)
    gc.freeze()
    while request := _receive(requests):
        dialect, texts = msgpack.decode(request, type=tuple[Dialect, list[BodyText]])
        bodies = [msgpack.encode(read_body(text, start, dialect, is_mdx)) for text, start, is_mdx in texts]
        _send(answers, msgpack.encode(bodies))
        gc.collect()


def _send(pipe: IO[bytes], message: bytes) -> None:
    """Write a message to a pipe, with its length before it."""
    pipe.write(len(message).to_bytes(_LENGTH_BYTES) + message)
    pipe.flush()


def _receive(pipe: IO[bytes]) -> bytes:
    """Return the next message, which is empty if the other end has gone."""
    length = int.from_bytes(pipe.read(_LENGTH_BYTES))
    message = pipe.read(length)
    return message if len(message) == length else b""


def _kill_worker(worker: _Worker) -> None:
    with contextlib.suppress(OSError):
        worker.kill()
    _ended_workers.append(worker)


def reap_workers() -> None:
    """End any worker that was not needed, and wait until all have gone."""
    while _early_workers:
        _kill_worker(_early_workers.pop())
    while _ended_workers:
        worker = _ended_workers.pop()
        for step in (worker.wait, worker.answers.close, worker.requests.close):
            with contextlib.suppress(OSError):
                step()


class SharedParsing:
    """Bodies that workers parse for as long as a `with` block lasts. The caller does other work first, then helps."""

    def __init__(self, dialect: "Dialect", texts: list[BodyText]) -> None:
        self.bodies: dict[int, bytes] = {}
        """What the workers have parsed, encoded, by its index in `texts`."""
        self._dialect = dialect
        self._texts = texts
        self._waiting = deque(range(len(texts)))
        self._workers: list[_Worker] = []
        self._joins: list[Callable[[], None]] = []

    def __enter__(self) -> "SharedParsing":
        while _early_workers:
            self._workers.append(_early_workers.pop())
        wanted = min(spare_cores(), _MOST_WORKERS, len(self._texts) // _PAGES_PER_WORKER)
        # RuntimeError is what a system says that allows no more threads.
        with contextlib.suppress(OSError, RuntimeError):
            while len(self._workers) < wanted:
                self._workers.append(_start_worker())
            if self._texts:
                for worker in self._workers:
                    self._start_feeding(worker)
        return self

    def __exit__(self, *_: object) -> None:
        for worker in self._workers:
            _kill_worker(worker)
        for join in self._joins:
            join()
        # The process that started a worker early reaps at its own end, which spares the wait here.
        if not _may_fork:
            reap_workers()

    def left_to_the_caller(self) -> Iterator[int]:
        """Yield the indexes that the caller is to parse: its share, and then any at which a worker has failed."""
        taken = set()
        if len(self._waiting) > _FEW_PAGES:
            while indexes := self._take(1):
                taken.update(indexes)
                yield from indexes
        for join in self._joins:
            join()
        for index in range(len(self._texts)):
            if index not in self.bodies and index not in taken:
                yield index

    def _take(self, most: int) -> list[int]:
        """Claim some of the texts that nobody has begun. Several threads may call this at once."""
        indexes = []
        with contextlib.suppress(IndexError):
            for _ in range(most):
                indexes.append(self._waiting.popleft())
        return indexes

    def _start_feeding(self, worker: _Worker) -> None:
        if len(self._texts) == 1:
            self._joins.append(lambda: self._feed(worker))  # It takes less time than a thread does to start.
            return
        import threading

        thread = threading.Thread(target=self._feed, args=[worker], daemon=True)
        thread.start()
        self._joins.append(thread.join)

    def _feed(self, worker: _Worker) -> None:
        """Hand a worker texts until none is left, or it fails. The portions shrink, so that all finish together."""
        from msgspec import MsgspecError, msgpack

        with contextlib.suppress(OSError, UnicodeError, MsgspecError):
            while indexes := self._take(min(1 + len(self._waiting) // 8, _MOST_PAGES_AT_ONCE)):
                _send(worker.requests, msgpack.encode((self._dialect, [self._texts[index] for index in indexes])))
                bodies = msgpack.decode(_receive(worker.answers), type=list[bytes])
                self.bodies.update(zip(indexes, bodies, strict=True))
