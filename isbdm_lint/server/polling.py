"""The disk for a process that stays: it can tell which of the files and folders that were read have changed."""

import os
import posixpath
import time
from collections import defaultdict
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

from isbdm_lint.files.disk import Disk
from isbdm_lint.files.git import Git
from isbdm_lint.files.source import Layer, Listing

# A file system's clock may tick as seldom as this, so a younger file can change again and keep its time.
_TICK_NS = 2_000_000_000


class _Stamp(NamedTuple):
    """What changes when a file or folder does. All is 0 for one that is not there."""

    modified: int = 0
    changed: int = 0
    size: int = 0
    inode: int = 0


class _ReadFailure(NamedTuple):
    number: int | None
    reason: str | None


class PolledDisk(Layer):
    def __init__(self, root: str) -> None:
        self._disk = Disk(root)
        super().__init__(self._disk)
        self._listings: dict[str, tuple[_Stamp | None, Listing]] = {}
        self._contents: dict[str, tuple[_Stamp | None, bytes | _ReadFailure]] = {}
        self._paths_by_real_file: dict[str, set[str]] = defaultdict(set)
        self._git = self._git_stamps()

    def listing(self, folder: str) -> Listing:
        if folder not in self._listings:
            self._listings[folder] = self._settled_stamp(folder), self._disk.listing(folder)
        return self._listings[folder][1]

    def read(self, path: str) -> bytes:
        self.watch(path)
        content = self._contents[path][1]
        if isinstance(content, _ReadFailure):
            raise OSError(content.number, content.reason, path)
        return content

    def watch(self, path: str) -> None:
        """Have `look` report the changes to a file from now on."""
        if path not in self._contents:
            self._contents[path] = self._settled_stamp(path), self._content(path)
            self._paths_by_real_file[self._real_file(path)].add(path)

    def paths_read_of(self, real_file: str) -> set[str]:
        """Return the paths by which a file has been read. Symbolic links may give it several."""
        return self._paths_by_real_file.get(real_file, set())

    def _real_file(self, path: str) -> str:
        folder, name = posixpath.split(path)
        try:
            file = os.path.join(self.real(folder or "."), name)
            return os.path.realpath(file) if os.path.islink(file) else file
        except ValueError:  # A page may name a file that cannot be, with a NUL in it.
            return path

    def look(self) -> Iterator[str]:
        """Look at the disk again. Yield, for each thing known, its path if it has changed and else an empty text."""
        self._disk.forget()
        yield from self._look_at(self._listings, self._disk.listing)
        yield from self._look_at(self._contents, self._content)
        before = self._git
        self._git = self._git_stamps()
        yield ".git" if before != self._git else ""

    def _git_stamps(self) -> tuple[str, str]:
        git = Git(self.root)
        return git.history_stamp(), git.index_stamp()

    def _look_at(self, known: dict[str, tuple[_Stamp | None, Any]], fetch: Callable[[str], Any]) -> Iterator[str]:
        for path in list(known):
            stamp, old = known[path]
            if stamp != self._stamp(path):
                self._disk.forget()
                known[path] = self._settled_stamp(path), fetch(path)
            yield path if known[path][1] != old else ""

    def _content(self, path: str) -> bytes | _ReadFailure:
        try:
            return self._disk.read(path)
        except OSError as error:
            return _ReadFailure(error.errno, error.strerror)

    def _stamp(self, path: str) -> _Stamp:
        """Return a file's times, size and inode, by which a change to it is noticed."""
        try:
            status = os.stat(os.path.join(self.root, path))
        except (OSError, ValueError):
            return _Stamp()
        return _Stamp(status.st_mtime_ns, status.st_ctime_ns, size=status.st_size, inode=status.st_ino)

    def _settled_stamp(self, path: str) -> _Stamp | None:
        """Return a file's stamp, or None if the file is so young that it could change again and keep it."""
        stamp = self._stamp(path)
        age = time.time_ns() - max(stamp.modified, stamp.changed)
        return None if abs(age) < _TICK_NS else stamp
