"""A site's files as one commit has them, through submodules and symbolic links."""

import os
import posixpath
from collections import defaultdict
from typing import NamedTuple

from isbdm_lint.errors import UsageError
from isbdm_lint.files.git import Git, GitError, fields, repository_of
from isbdm_lint.files.source import EMPTY, MARKDOWN, Files, Listing, not_found, relative_path

_LINK, _SUBMODULE = "120000", "160000"
_MOST_LINKS = 40


class _Entry(NamedTuple):
    mode: str
    name: str
    git: Git


class RevisionFiles(Files):
    def __init__(self, root: str, name: str) -> None:
        self.name = name
        if not repository_of(root):
            raise self._refusal("the site must be in a git repository")
        git = Git(root)
        self._top, self._site = git.top, relative_path(root, git.top)
        self._folders: dict[str, dict[str, _Entry]] = defaultdict(dict)
        """By their path from the top of the repository."""
        self._listings: dict[str, Listing] = {}
        self._contents: dict[str, bytes] = {}
        try:
            if not (commit := git.commit(name)):
                raise self._refusal(_why_unknown(git))
            self._add(git, commit, ".")
        except GitError as error:
            raise self._refusal(error) from None

    def _refusal(self, reason: object) -> UsageError:
        return UsageError(f"--since {self.name}: {reason}")

    def _add(self, git: Git, commit: str, at: str) -> None:
        self._folders[at] = {}
        for line in fields(git.run("ls-tree", "-r", "-t", "-z", commit)):
            entry, _, path = line.partition("\t")
            folder, name = posixpath.split(path if at == "." else f"{at}/{path}")
            mode, _, content = entry.split()
            self._folders[folder or "."][name] = _Entry(mode, content, git)

    def _find(self, path: str) -> tuple[str, _Entry | None]:
        """Return where a path of the site really is, and its entry. The top has none, nor has what is not there."""
        steps, at, entry, links = posixpath.normpath(f"{self._site}/{path}").split("/"), ".", None, 0
        while steps and steps != ["."]:
            if entry and entry.mode == _SUBMODULE:
                self._enter(at, entry)
            name = steps.pop(0)
            if not (entry := self._folders.get(at, {}).get(name)) or links > _MOST_LINKS:
                return "", None
            if entry.mode == _LINK:
                target = posixpath.join(at, os.fsdecode(self._content(entry)), *steps)
                steps, at, entry, links = posixpath.normpath(target).split("/"), ".", None, links + 1
            else:
                at = name if at == "." else f"{at}/{name}"
        return at, entry

    def _enter(self, at: str, submodule: _Entry) -> None:
        if at in self._folders:
            return
        folder = os.path.normpath(os.path.join(self._top, at))
        if repository_of(folder) != folder:
            raise self._refusal(f"the submodule {at} is not checked out. Run `git submodule update --init`.")
        try:
            self._add(Git(folder), submodule.name, at)
        except GitError as error:
            raise self._refusal(f"the submodule {at} lacks that revision ({error}). Fetch its history.") from None

    def real(self, folder: str) -> str:
        return os.path.normpath(os.path.join(self._top, self._find(folder)[0] or f"{self._site}/{folder}"))

    def listing(self, folder: str) -> Listing:
        if folder not in self._listings:
            at, entry = self._find(folder)
            if entry and entry.mode == _SUBMODULE:
                self._enter(at, entry)
            folders: set[str] = set()
            files: set[str] = set()
            for name, own in self._folders.get(at, {}).items():
                real, found = self._find(f"{folder}/{name}") if own.mode == _LINK else (name, own)
                if real:
                    (files if found and found.mode.startswith("100") else folders).add(name)
            self._listings[folder] = Listing(frozenset(folders), frozenset(files)) if at else EMPTY
        return self._listings[folder]

    def read(self, path: str) -> bytes:
        entry = self._find(path)[1]
        if not entry or not entry.mode.startswith("100"):
            raise not_found(path)
        if entry.name not in self._contents and path.endswith(MARKDOWN):
            # All pages of the folders that were listed will be read, and one process gets them.
            known = (self._folders.get(self._find(folder)[0], {}) for folder in self._listings)
            pages = (e for folder in known for name, e in folder.items() if name.endswith(MARKDOWN))
            self._fetch(entry.git, {e.name for e in pages if e.git is entry.git and e.mode.startswith("100")})
        return self._content(entry)

    def _content(self, entry: _Entry) -> bytes:
        self._fetch(entry.git, {entry.name})
        return self._contents[entry.name]

    def _fetch(self, git: Git, names: set[str]) -> None:
        try:
            self._contents.update(git.blobs(name for name in names if name not in self._contents))
        except GitError as error:
            raise self._refusal(error) from None


def _why_unknown(git: Git) -> str:
    if git.shallow_ends():
        return (
            "this shallow clone does not have that revision. Run `git fetch --unshallow`, "
            "or check out with `fetch-depth: 0` on GitHub."
        )
    return "git knows no such revision. Check its spelling, or fetch it first."
