"""The disk for a process that stays: it can tell which of the files and folders that were read have changed."""

import os
import time
from collections.abc import Callable, Iterator
from typing import Any

from isbdm_lint.files.disk import Disk
from isbdm_lint.files.git import Git
from isbdm_lint.files.source import Layer, Listing

# A file system's clock may tick as seldom as this, so a younger file can change again and keep its time.
_TICK_NS = 2_000_000_000

_Stamp = tuple[int, ...]
_Failure = tuple[int | None, str | None]


class Polled(Layer):
    def __init__(self, root: str) -> None:
        self._disk = Disk(root)
        super().__init__(self._disk)
        self._listings: dict[str, tuple[_Stamp | None, Listing]] = {}
        self._contents: dict[str, tuple[_Stamp | None, bytes | _Failure]] = {}
        self._git = self._git_stamps()

    def listing(self, folder: str) -> Listing:
        if folder not in self._listings:
            self._listings[folder] = self._sure_stamp(folder), self._disk.listing(folder)
        return self._listings[folder][1]

    def read(self, path: str) -> bytes:
        self.watch(path)
        content = self._contents[path][1]
        if isinstance(content, bytes):
            return content
        raise OSError(*content, path)

    def has_read(self, path: str) -> bool:
        return path in self._contents

    def watch(self, path: str) -> None:
        if path not in self._contents:
            self._contents[path] = self._sure_stamp(path), self._content(path)

    def look(self) -> Iterator[str]:
        """Look at the disk again. Yield, for each thing known, its path if it has changed and else an empty text."""
        self._disk.forget()
        yield from self._look(self._listings, self._disk.listing)
        yield from self._look(self._contents, self._content)
        before, self._git = self._git, self._git_stamps()
        yield ".git" if before != self._git else ""

    def _git_stamps(self) -> tuple[str, str]:
        git = Git(self.root)
        return git.history_stamp(), git.index_stamp()

    def _look(self, known: dict[str, tuple[_Stamp | None, Any]], fetch: Callable[[str], Any]) -> Iterator[str]:
        for path in list(known):
            stamp, old = known[path]
            if stamp != self._stamp(path):
                self._disk.forget()
                known[path] = self._sure_stamp(path), fetch(path)
            yield path if known[path][1] != old else ""

    def _content(self, path: str) -> bytes | _Failure:
        try:
            return self._disk.read(path)
        except OSError as error:
            return error.errno, error.strerror

    def _stamp(self, path: str) -> _Stamp:
        try:
            status = os.stat(os.path.join(self.root, path))
        except (OSError, ValueError):
            return ()
        return status.st_mtime_ns, status.st_ctime_ns, status.st_size, status.st_ino

    def _sure_stamp(self, path: str) -> _Stamp | None:
        stamp = self._stamp(path)
        return None if stamp and abs(time.time_ns() - max(stamp[:2])) < _TICK_NS else stamp
