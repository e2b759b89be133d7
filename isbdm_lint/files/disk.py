"""The working tree, and the files that an option names."""

import os
import posixpath

from isbdm_lint import limits
from isbdm_lint.errors import UsageError
from isbdm_lint.files.encoding import decode_own
from isbdm_lint.files.source import EMPTY, Files, Listing, relative_path

_READ_AT_ONCE = 1 << 16


class Disk(Files):
    """Each file and folder is read once, so a run sees one state of them."""

    def __init__(self, root: str) -> None:
        self.root = root
        self._shown_root = relative_path(root)
        self._contents: dict[str, bytes] = {}
        self._listings: dict[str, Listing] = {}
        self._real: dict[str, str] = {}

    def forget(self) -> None:
        """Look at the disk again from now on."""
        for known in (self._contents, self._listings, self._real):
            known.clear()

    def listing(self, folder: str) -> Listing:
        if folder not in self._listings:
            self._listings[folder] = self._scan(folder)
        return self._listings[folder]

    def _scan(self, folder: str) -> Listing:
        folders = []
        files = []
        try:
            with os.scandir(os.path.join(self.root, folder)) as entries:
                for entry in entries:
                    if _is_folder(entry):
                        folders.append(entry.name)
                    elif _is_file(entry):
                        files.append(entry.name)
        except (FileNotFoundError, NotADirectoryError, ValueError):
            return EMPTY
        except OSError:
            return Listing(is_closed=True)
        return Listing(frozenset(folders), frozenset(files))

    def read(self, path: str) -> bytes:
        if path not in self._contents:
            self._contents[path] = _read_within_limit(os.path.join(self.root, path))
        return self._contents[path]

    def real(self, folder: str) -> str:
        if folder not in self._real:
            self._real[folder] = os.path.realpath(os.path.join(self.root, folder))
        return self._real[folder]

    def shown(self, path: str) -> str:
        """Return a path relative to the current folder."""
        if self._shown_root.startswith("..") or path.startswith(".."):
            return relative_path(os.path.join(self.root, path))
        return posixpath.normpath(posixpath.join(self._shown_root, path))


def _read_within_limit(path: str) -> bytes:
    """Return a file's content, cut just past the size limit. Python's `open` would take twice as long."""
    descriptor = os.open(path, os.O_RDONLY | getattr(os, "O_BINARY", 0))
    try:
        parts = []
        room = limits.FILE_BYTES + 1
        while part := os.read(descriptor, min(room, _READ_AT_ONCE)):
            parts.append(part)
            room -= len(part)
        return b"".join(parts)
    finally:
        os.close(descriptor)


def _is_folder(entry: os.DirEntry[str]) -> bool:
    # The entry's own test is quicker, but would raise on a loop of symbolic links.
    return os.path.isdir(entry) if entry.is_symlink() else entry.is_dir()


def _is_file(entry: os.DirEntry[str]) -> bool:
    return os.path.isfile(entry) if entry.is_symlink() else entry.is_file()


def read_bytes(path: str) -> bytes:
    """Read a file that an option or a setting names."""
    try:
        with open(path, "rb") as file:
            return file.read()
    except OSError as error:
        raise UsageError(f"{relative_path(path)} cannot be read: {error.strerror}") from None


def read_own(path: str) -> str:
    """Read the text of a file that only the linter reads, and that an option or a setting names."""
    return decode_own(read_bytes(path), relative_path(path))
