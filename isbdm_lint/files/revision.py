"""A site's files as one commit has them, through submodules and symbolic links."""

import os
import posixpath
from collections import defaultdict
from typing import NamedTuple

from isbdm_lint.errors import UsageError
from isbdm_lint.files.git import Git, GitError, fields, repository_of
from isbdm_lint.files.since import resolve_since
from isbdm_lint.files.source import EMPTY, MARKDOWN, Files, Listing, not_found, relative_path

_LINK = "120000"
_SUBMODULE = "160000"
_MOST_LINKS = 40


class _TreeEntry(NamedTuple):
    mode: str
    id: str
    """Of the blob, the tree, or the submodule's commit."""
    git: Git

    @property
    def is_file(self) -> bool:
        return self.mode.startswith("100")


class _Found(NamedTuple):
    path: str
    """From the top of the repository, with symbolic links followed. Empty if there is no such path."""
    entry: _TreeEntry | None
    """The top has none."""


class RevisionFiles(Files):
    """Whatever git cannot give raises UsageError."""

    def __init__(self, root: str, name: str) -> None:
        """`name` is the value of `--since`."""
        self.name = name
        if not root or not repository_of(root):
            raise self._usage_error("the site must be in a git repository")
        git = Git(root)
        self._top = git.top
        self._site = relative_path(root, git.top)
        self._folders: dict[str, dict[str, _TreeEntry]] = defaultdict(dict)
        """By their path from the top of the repository."""
        self._listings: dict[str, Listing] = {}
        self._contents: dict[str, bytes] = {}
        try:
            self.since = resolve_since(git, name)
            self._add_tree(git, self.since.commit, ".")
        except GitError as error:
            raise self._usage_error(error) from None

    def _usage_error(self, reason: object) -> UsageError:
        return UsageError(f"--since {self.name}: {reason}")

    def _add_tree(self, git: Git, commit: str, at: str) -> None:
        """Take in the names of all that a commit holds, below the folder `at`."""
        self._folders[at] = {}
        for line in fields(git.run("ls-tree", "-r", "-t", "-z", commit)):
            entry, _, path = line.partition("\t")
            folder, name = posixpath.split(path if at == "." else f"{at}/{path}")
            mode, _type, id = entry.split()
            self._folders[folder or "."][name] = _TreeEntry(mode, id, git)

    def _find(self, path: str) -> _Found:
        """Look up a path of the site."""
        return self._follow(f"{self._site}/{path}", _MOST_LINKS)

    def _follow(self, path: str, links_left: int) -> _Found:
        """Look up a path from the top of the repository, step by step."""
        found = _Found(".", None)
        path = posixpath.normpath(path)
        steps = [] if path == "." else path.split("/")
        for index, name in enumerate(steps):
            entry = self._entries_in(found).get(name)
            if not entry or links_left < 0:
                return _Found("", None)
            if entry.mode == _LINK:
                target = posixpath.join(found.path, os.fsdecode(self._content(entry)), *steps[index + 1 :])
                return self._follow(target, links_left - 1)
            found = _Found("/".join(steps[: index + 1]), entry)
        return found

    def _entries_in(self, folder: _Found) -> dict[str, _TreeEntry]:
        if folder.entry and folder.entry.mode == _SUBMODULE and folder.path not in self._folders:
            self._add_submodule(folder.path, folder.entry.id)
        return self._folders.get(folder.path, {})

    def _add_submodule(self, at: str, commit: str) -> None:
        folder = os.path.normpath(os.path.join(self._top, at))
        if repository_of(folder) != folder:
            raise self._usage_error(f"the submodule {at} is not checked out. Run `git submodule update --init`.")
        try:
            self._add_tree(Git(folder), commit, at)
        except GitError as error:
            raise self._usage_error(f"the submodule {at} lacks that revision ({error}). Fetch its history.") from None

    def real(self, folder: str) -> str:
        return os.path.normpath(os.path.join(self._top, self._find(folder).path or f"{self._site}/{folder}"))

    def listing(self, folder: str) -> Listing:
        if folder not in self._listings:
            self._listings[folder] = self._scan(folder)
        return self._listings[folder]

    def _scan(self, folder: str) -> Listing:
        found = self._find(folder)
        if not found.path:
            return EMPTY
        folders = set()
        files = set()
        for name, entry in self._entries_in(found).items():
            target = self._find(f"{folder}/{name}") if entry.mode == _LINK else _Found(name, entry)
            if target.entry and target.entry.is_file:
                files.add(name)
            elif target.path:
                folders.add(name)
        return Listing(frozenset(folders), frozenset(files))

    def read(self, path: str) -> bytes:
        entry = self._find(path).entry
        if not entry or not entry.is_file:
            raise not_found(path)
        if entry.id not in self._contents and path.endswith(MARKDOWN):
            # All pages of the folders that were listed will be read, and one process gets them.
            self._load_blobs(entry.git, self._listed_pages(entry.git))
        return self._content(entry)

    def _listed_pages(self, git: Git) -> set[str]:
        """Return the blobs of one repository's pages in the folders that have been listed so far."""
        blobs = set()
        for folder in self._listings:
            for name, entry in self._entries_in(self._find(folder)).items():
                if name.endswith(MARKDOWN) and entry.is_file and entry.git is git:
                    blobs.add(entry.id)
        return blobs

    def _content(self, entry: _TreeEntry) -> bytes:
        self._load_blobs(entry.git, {entry.id})
        return self._contents[entry.id]

    def _load_blobs(self, git: Git, blobs: set[str]) -> None:
        try:
            self._contents.update(git.blobs(blob for blob in blobs if blob not in self._contents))
        except GitError as error:
            raise self._usage_error(error) from None
