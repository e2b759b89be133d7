"""A site's files. Paths are relative to its root, with `/`, and case matters as it does on the server."""

import os
from typing import Protocol

from isbdm_lint import limits
from isbdm_lint.errors import UsageError
from isbdm_lint.files.encoding import decode_own


class Files(Protocol):
    unlisted: list[str]
    """The folders that could not be opened."""

    def walk(self, folder: str) -> list[str]:
        """Return the files below a folder, relative to it and sorted. Hidden ones are left out."""

    def folders(self, folder: str) -> list[str]: ...

    def is_file(self, path: str) -> bool: ...

    def read(self, path: str) -> bytes:
        """Return a file's content, cut just past the size limit, or raise OSError."""


class Disk:
    """The working tree. Each file is read once, so a run sees one state of it."""

    def __init__(self, root: str) -> None:
        self.root = root
        self.original: dict[str, bytes] = {}
        self.changed: dict[str, bytes] = {}
        """What `--fix` has made of a file, before it is written."""
        self.unlisted: list[str] = []
        self._listings: dict[str, tuple[list[str], frozenset[str]]] = {}

    def listing(self, folder: str) -> tuple[list[str], frozenset[str]]:
        """Return the folders and the files in a folder."""
        if folder not in self._listings:
            folders, files = [], []
            try:
                with os.scandir(os.path.join(self.root, folder)) as entries:
                    for entry in entries:
                        # DirEntry would raise on a loop of symbolic links.
                        linked = entry.is_symlink()
                        if os.path.isdir(entry) if linked else entry.is_dir():
                            folders.append(entry.name)
                        elif os.path.isfile(entry) if linked else entry.is_file():
                            files.append(entry.name)
            except PermissionError:
                self.unlisted.append(folder)
            except (OSError, ValueError):
                pass
            self._listings[folder] = sorted(folders), frozenset(files)
        return self._listings[folder]

    def listed(self) -> list[str]:
        return sorted(self._listings)

    def folders(self, folder: str) -> list[str]:
        return [name for name in self.listing(folder)[0] if name[0] != "." and name != "node_modules"]

    def walk(self, folder: str) -> list[str]:
        found = []
        pending: list[tuple[str, tuple[str, ...]]] = [("", (os.path.realpath(self.root),))]
        while pending:
            prefix, above = pending.pop()
            path = f"{folder}/{prefix}".rstrip("/")
            real = os.path.realpath(os.path.join(self.root, path))
            if prefix and any(f"{outer}{os.sep}".startswith(real.rstrip(os.sep) + os.sep) for outer in above):
                continue  # A symbolic link back to a folder that holds it.
            found += [prefix + name for name in self.listing(path)[1] if name[0] != "."]
            pending += [(f"{prefix}{name}/", (*above, real)) for name in self.folders(path)]
        return sorted(found)

    def is_file(self, path: str) -> bool:
        *folders, name = path.split("/")
        parent = "."
        for folder in folders:
            if folder not in (".", "..", "") and folder not in self.listing(parent)[0]:
                return False
            parent = folder or "/" if parent == "." else f"{parent}/{folder}"
        return name in self.listing(parent)[1]

    def read(self, path: str) -> bytes:
        if path in self.changed:
            return self.changed[path]
        if path not in self.original:
            with open(os.path.join(self.root, path), "rb", buffering=0) as file:
                size = os.fstat(file.fileno()).st_size
                self.original[path] = file.read() if size <= limits.FILE_BYTES else file.read(limits.FILE_BYTES + 1)
        return self.original[path]


def shown_path(path: str, start: str = os.curdir) -> str:
    try:
        return os.path.relpath(path, start).replace(os.sep, "/")
    except ValueError:  # Another drive, on Windows.
        return path.replace(os.sep, "/")


def read_bytes(path: str) -> bytes:
    """Read a file that an option or a setting names."""
    try:
        with open(path, "rb") as file:
            return file.read()
    except OSError as error:
        raise UsageError(f"{shown_path(path)} cannot be read: {error.strerror}") from None


def read_own(path: str) -> str:
    return decode_own(read_bytes(path), shown_path(path))
