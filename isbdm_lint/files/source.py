"""A source of files. Paths are relative to the site's root, with `/`, and case matters as it does on the server."""

import errno
import os
import posixpath
from abc import ABC, abstractmethod
from collections import defaultdict
from collections.abc import Iterable, Iterator

from msgspec import Struct

from isbdm_lint.errors import UsageError
from isbdm_lint.files.encoding import decode_own
from isbdm_lint.files.git import repository_of
from isbdm_lint.text import composed

MARKDOWN = (".md", ".mdx")
"""How the name of a page's file ends."""


class Listing(Struct, frozen=True, array_like=True):
    folders: frozenset[str] = frozenset()
    files: frozenset[str] = frozenset()
    is_closed: bool = False
    """Whether the folder is there, but may not be opened."""


EMPTY = Listing()


class Files(ABC):
    """A source gives listings and contents. All else follows from those two."""

    root = ""
    """The site's folder on the disk, if it has one."""

    @abstractmethod
    def listing(self, folder: str) -> Listing:
        """Return the folders and files directly in a folder, whose path is normalised. `.` is the root."""

    @abstractmethod
    def read(self, path: str) -> bytes:
        """Return a file's content, cut just past the size limit, or raise OSError."""

    def read_own(self, path: str) -> str:
        """Read a file that only the linter reads, and without which the run cannot be made."""
        try:
            return decode_own(self.read(path), self.shown(path))
        except OSError as error:
            raise UsageError(f"{self.shown(path)} cannot be read: {error.strerror}") from None

    def real(self, folder: str) -> str:
        """Return a name that two folders share if symbolic links make them one."""
        return folder

    def shown(self, path: str) -> str:
        """Name a file for the user."""
        return path

    def upwards(self) -> list[str]:
        """Return the root and the folders above it, as far as the top of the repository if there is one."""
        if not self.root:
            return ["."]
        top = repository_of(self.root) or os.path.abspath(os.sep)
        steps = relative_path(top, self.root).count("..")
        return [".", *("/".join([".."] * count) for count in range(1, steps + 1))]

    def inside(self, path: str) -> str:
        """Return the path that this source has for a file of the disk."""
        return relative_path(path, self.root) if self.root else path

    def folders(self, folder: str) -> list[str]:
        """Return the names of a folder's subfolders, but for hidden ones and `node_modules`."""
        return sorted(name for name in self.listing(folder).folders if name[0] != "." and name != "node_modules")

    def walk(self, folder: str) -> list[str]:
        """Return the files below a folder, relative to it and sorted. Hidden ones are left out."""
        found = []
        for prefix, path in self._descend(folder):
            found += [prefix + name for name in self.listing(path).files if not name.startswith(".")]
        return sorted(found)

    def closed(self, folder: str) -> list[str]:
        """Return the folders at and below one that may not be opened."""
        return sorted(path for _, path in self._descend(folder) if self.listing(path).is_closed)

    def _descend(self, folder: str) -> Iterator[tuple[str, str]]:
        """Yield a folder and all below it: each as a prefix relative to `folder`, and as a path of the site."""
        pending: list[tuple[str, tuple[str, ...]]] = [("", (self.real("."),))]
        while pending:
            prefix, above = pending.pop()
            path = posixpath.normpath(f"{folder}/{prefix}")
            real = self.real(path)
            if prefix and any(f"{outer}{os.sep}".startswith(real.rstrip(os.sep) + os.sep) for outer in above):
                continue  # A symbolic link back to a folder that holds it.
            yield prefix, path
            pending += [(f"{prefix}{name}/", (*above, real)) for name in self.folders(path)]

    def is_file(self, path: str) -> bool:
        folder, name = posixpath.split(posixpath.normpath(path))
        return self.is_folder(folder or ".") and name in self.listing(folder or ".").files

    def spelt(self, path: str) -> str:
        """Return a path as the listings spell it. macOS may hold a name decomposed that git commits composed."""
        if path.isascii() or self.is_file(path):
            return path
        found = "."
        for name in posixpath.normpath(path).split("/"):
            listing = self.listing(found)
            as_listed = {composed(other): other for other in (*listing.folders, *listing.files)}
            # An absolute path begins with an empty step.
            found = posixpath.normpath(posixpath.join(found, as_listed.get(name, name) or "/"))
        return found

    def is_folder(self, path: str) -> bool:
        """Whether a folder is there, in exactly this case, even if the file system ignores case."""
        parent = "."
        for name in posixpath.normpath(path).split("/"):
            if name not in (".", "..", "") and name not in self.listing(parent).folders:
                return False
            parent = posixpath.join(parent, name) if parent != "." else name or "/"
        return True


class Layer(Files):
    """A source that shows another, except where it says otherwise."""

    def __init__(self, below: Files) -> None:
        self.below = below
        self.root = below.root

    def listing(self, folder: str) -> Listing:
        return self.below.listing(folder)

    def read(self, path: str) -> bytes:
        return self.below.read(path)

    def real(self, folder: str) -> str:
        return self.below.real(folder)

    def shown(self, path: str) -> str:
        return self.below.shown(path)


def listings_of(paths: Iterable[str]) -> dict[str, Listing]:
    """Return the folders that a set of files implies."""
    folders: dict[str, set[str]] = defaultdict(set)
    files: dict[str, set[str]] = defaultdict(set)
    for path in paths:
        folder, name = posixpath.split(path)
        files[folder or "."].add(name)
        while posixpath.basename(folder) not in ("", ".."):
            folder, name = posixpath.split(folder)
            folders[folder or "."].add(name)
    return {folder: Listing(frozenset(folders[folder]), frozenset(files[folder])) for folder in {*folders, *files}}


def is_within(path: str, top: str) -> bool:
    """Whether a path is `top`, or lies below it."""
    return f"{path}/".startswith(f"{top}/")


def relative_path(path: str, start: str = os.curdir) -> str:
    """Return a path of the disk relative to `start`, with `/`."""
    try:
        return os.path.relpath(path, start).replace(os.sep, "/")
    except ValueError:  # Another drive, on Windows.
        return path.replace(os.sep, "/")


def not_found(path: str) -> OSError:
    return FileNotFoundError(errno.ENOENT, os.strerror(errno.ENOENT), path)
