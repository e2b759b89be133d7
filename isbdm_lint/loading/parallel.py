"""A map over several processes, with results in order."""

import os
from collections.abc import Callable, Iterator, Sequence
from typing import TypeVar

T = TypeVar("T")
R = TypeVar("R")

_CHUNK = 16
_MOST_WORKERS = 7


def spare_cores() -> int:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    return min(cores - 1, _MOST_WORKERS)


def run_all(
    function: Callable[[T], R], items: Sequence[T], workers: int, on_progress: Callable[[int, int], None]
) -> list[R]:
    """Workers take items from the front and this process from the back, until they meet.

    Items that need the same libraries should stand together: then only one side imports them. Where
    processes cannot be had, or one dies, this process does the work.
    """
    chunks = [items[start : start + _CHUNK] for start in range(0, len(items), _CHUNK)]
    done: dict[int, list[R]] = {}
    for index, results in _shared(function, chunks, workers) if workers > 0 else ():
        done[index] = results
        on_progress(len(done), len(chunks))
    for index, chunk in enumerate(chunks):
        if index not in done:
            done[index] = _run_chunk(function, chunk)
            on_progress(len(done), len(chunks))
    return [result for index in range(len(chunks)) for result in done[index]]


def _shared(function: Callable[[T], R], chunks: list[Sequence[T]], workers: int) -> Iterator[tuple[int, list[R]]]:
    from concurrent.futures import ProcessPoolExecutor

    try:
        pool = ProcessPoolExecutor(workers, initializer=_begin_work)
    except (OSError, ImportError, NotImplementedError):
        return
    try:
        futures = [pool.submit(_run_chunk, function, chunk) for chunk in chunks]
        for index, future in reversed(list(enumerate(futures))):
            yield index, _run_chunk(function, chunks[index]) if future.cancel() else future.result()
    except (OSError, RuntimeError, AssertionError):
        return
    finally:
        pool.shutdown(cancel_futures=True)


def _begin_work() -> None:
    """Leave Ctrl-C to the parent, and end when it does, however it does: a caller waits for its output to close."""
    import multiprocessing
    import signal
    import threading

    def follow_parent() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=follow_parent, daemon=True).start()


def _run_chunk(function: Callable[[T], R], chunk: Sequence[T]) -> list[R]:
    return [function(item) for item in chunk]
