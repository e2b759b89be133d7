"""The working tree, as far as git's index has its files: what a commit would hold."""

import posixpath
from collections.abc import Collection
from functools import cache as memoized

from isbdm_lint.errors import UsageError
from isbdm_lint.files.cache import Cache
from isbdm_lint.files.git import GitError, repository_of
from isbdm_lint.files.ignoring import Ignoring
from isbdm_lint.files.indexes import Indexes
from isbdm_lint.files.source import MARKDOWN, Files, Layer, Listing, not_found
from isbdm_lint.text import composed


class Tracked(Layer):
    """A source that shows only the files in git's index."""

    def __init__(self, below: Files, cache: Cache, always: tuple[str, ...] = ()) -> None:
        """`always` names the files without which the site would be misjudged, tracked or not."""
        super().__init__(below)
        if not repository_of(self.root):
            raise UsageError(f"--tracked: {self.shown('.')} is not in a git repository")
        self.always = always
        self._indexes = Indexes(self.root, cache)
        self._ignoring = Ignoring(below)
        self._rules_in = memoized(self._ignoring.rules_in)
        self._paths: dict[str, set[str]] = {}
        self._listings: dict[str, Listing] = {}

    def tracked_in(self, folder: str, names: frozenset[str]) -> frozenset[str]:
        """Keep those of a folder's files or subfolders that git tracks. Installed packages always count."""
        top, prefix = self._indexes.locate(f"{folder}/")
        if not top or "node_modules" in f"{folder}/{prefix}".split("/"):
            return names
        if top not in self._paths:
            try:
                self._paths[top] = _with_folders(self._indexes.of(top))
            except GitError as error:
                raise UsageError(f"--tracked: {error}") from None
        paths = self._paths[top]
        return frozenset(name for name in names if prefix + composed(name) in paths or name == "node_modules")

    def listing(self, folder: str) -> Listing:
        if folder not in self._listings:
            self._listings[folder] = self._visible_part(folder)
        return self._listings[folder]

    def _visible_part(self, folder: str) -> Listing:
        below = self.below.listing(folder)
        folders = self.tracked_in(folder, below.folders)
        files = self.tracked_in(folder, below.files)
        # What git ignores is made or installed wherever the site is built. Only its pages are not ours to check.
        folders |= {name for name in below.folders - folders if self._is_ignored(f"{folder}/{name}/_")}
        others = (name for name in below.files - files if not name.endswith(MARKDOWN))
        files |= {name for name in others if name in self.always or self._is_ignored(f"{folder}/{name}")}
        return Listing(folders, files, below.is_closed)

    def _is_ignored(self, path: str) -> bool:
        return bool(self._ignoring.ignored_part(path, self._rules_in))

    def read(self, path: str) -> bytes:
        if self.hides(path):
            raise not_found(path)
        return self.below.read(path)

    def hides(self, path: str) -> bool:
        """Whether a file is on the disk, but would not be in the commit."""
        folder, name = posixpath.split(posixpath.normpath(path))
        return name not in self.listing(folder or ".").files and name in self.below.listing(folder or ".").files


def tracked_layer(files: Files) -> Tracked | None:
    """Return the layer of `--tracked` in a stack of sources, if there is one."""
    while isinstance(files, Layer) and not isinstance(files, Tracked):
        files = files.below
    return files if isinstance(files, Tracked) else None


def _with_folders(files: Collection[str]) -> set[str]:
    """Return the paths of some files, and of all the folders above them."""
    paths = set(files)
    for path in files:
        folder = path.rpartition("/")[0]
        while folder and folder not in paths:
            paths.add(folder)
            folder = folder.rpartition("/")[0]
    return paths
