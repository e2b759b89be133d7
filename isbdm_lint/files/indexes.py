"""Which repository a site's file belongs to, and what its index holds. The docs may be in a submodule."""

import os
import posixpath

from msgspec import Struct

from isbdm_lint.files.cache import Cache, digest
from isbdm_lint.files.git import Git, repository_of
from isbdm_lint.files.source import relative_path
from isbdm_lint.text import composed


class _StampedIndex(Struct, array_like=True):
    stamp: str
    blobs: dict[str, str]


class Indexes:
    """Git's index of each repository that holds files of the site."""

    def __init__(self, root: str, cache: Cache) -> None:
        self.root = root
        self.cache = cache
        self._folders: dict[str, tuple[str, str]] = {}
        self._indexes: dict[str, dict[str, str]] = {}

    def locate(self, path: str) -> tuple[str, str]:
        """Return the top of a file's repository, or an empty text, and the file's composed path from there."""
        folder, name = posixpath.split(path)
        if folder not in self._folders:
            real = os.path.realpath(os.path.join(self.root, folder))
            top = repository_of(real) or ""
            prefix = f"{relative_path(real, top)}/" if top and top != real else ""
            self._folders[folder] = top, prefix
        top, prefix = self._folders[folder]
        return top, composed(prefix + name)

    def retain(self, top: str) -> None:
        """Keep a repository's index in the cache, though this run may not ask for it."""
        self.cache.retain(digest(["index", top]))

    def of(self, top: str) -> dict[str, str]:
        """Map each tracked path to its blob, or raise GitError. Git is asked only if the index has changed."""
        if top not in self._indexes:
            git = Git(top)
            key = digest(["index", top])
            stamp = git.index_stamp()
            known = self.cache.get(key, _StampedIndex)
            if not known or known.stamp != stamp:
                known = _StampedIndex(stamp, {composed(path): blob for path, blob in git.index().items()})
                self.cache.store(key, known)
            self._indexes[top] = known.blobs
        return self._indexes[top]
