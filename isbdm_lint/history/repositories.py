"""The repositories that a site lies in. A run asks git a few times at most, and not at all if nothing has changed."""

import os
from collections.abc import Callable

from isbdm_lint.files.cache import Cache, digest
from isbdm_lint.files.changes import MOST_COMMITS
from isbdm_lint.files.git import Git, GitError, repository_of
from isbdm_lint.files.indexes import Indexes
from isbdm_lint.files.source import Files, relative_path
from isbdm_lint.history.graph import Commit, CommitGraph, read_commits
from isbdm_lint.history.lineage import Lineage, LineageOverview
from isbdm_lint.reading.page import Parsed


def history_of(files: Files, cache: Cache) -> "History | None":
    """Return the history of a site on the disk, if it lies in a repository."""
    return History(files.root, cache) if files.root and repository_of(files.root) else None


class History:
    """Answers questions about the past of a site's pages, from git or from the cache."""

    def __init__(self, root: str, cache: Cache) -> None:
        self.root = root
        self.cache = cache
        self.top = repository_of(root) or root
        self.pages_by_content: Callable[[], dict[bytes, Parsed]] = dict
        """Whoever has read the working tree may set this, to spare reading the same texts again."""
        self._lineages: dict[tuple[str, str], tuple[str, Lineage]] = {}
        self._graphs: dict[str, tuple[str, CommitGraph]] = {}
        self.forget()

    def forget(self) -> None:
        """Look at git again from now on."""
        self.indexes = Indexes(self.root, self.cache)
        self.failures: dict[str, str] = {}
        """Why git could not answer, by repository."""
        self.lack = ""
        """Which former titles are unknown because the history is too long, as the start of a sentence."""
        self._stamps: dict[str, str] = {}

    @property
    def state(self) -> bytes:
        return digest([self.top])

    def stamp(self, top: str) -> str:
        """Return something that changes with a repository's history or its index. It starts no process."""
        if top not in self._stamps:
            git = Git(top)
            self._stamps[top] = f"{git.history_stamp()} {git.index_stamp()}"
            self.indexes.retain(top)
            revisions = (digest(["revisions", top, folder]) for folder in ("", self._own_folder(top)))
            for key in (digest(["log", top]), digest(["staged", top]), *revisions):
                self.cache.retain(key)
        return self._stamps[top]

    def folder_for(self, top: str, path: str) -> str:
        """Return the folder of the lineage that holds a path. Other sites of a monorepo are not read without need."""
        site_folder = self._own_folder(top)
        return site_folder if path.startswith(site_folder) else ""

    def _own_folder(self, top: str) -> str:
        return self.indexes.locate("")[1] if top == self.top else ""

    def lineage(self, top: str, folder: str) -> Lineage:
        """Return the history of the pages below a folder of a repository. Raises GitError."""
        if top in self.failures:
            raise GitError(self.failures[top])
        stamp = self.stamp(top)
        known_stamp, lineage = self._lineages.get((top, folder), ("", None))
        if not lineage or known_stamp != stamp:
            lineage = Lineage(Git(top), self.indexes.of(top), folder, self.cache, self.pages_by_content())
            self._lineages[top, folder] = stamp, lineage
        return lineage

    def overview(self, top: str, folder: str) -> LineageOverview | None:
        """Return what a lineage says in short, from the cache if git has not changed. None if git cannot answer."""
        try:
            key = ("overview", top, folder, self.stamp(top))
            overview = self.cache.memo(key, LineageOverview, lambda: self.lineage(top, folder).overview())
        except GitError as error:
            self.failures.setdefault(top, str(error))
            return None
        if not overview.is_whole and not Git(top).shallow_ends():
            self.lack = f"Only the last {MOST_COMMITS:,} commits to pages are read, so an earlier title"
        return overview

    def commit_graph(self, top: str) -> CommitGraph | None:
        """Return the commits to a repository's pages, with their parents. None if git cannot answer."""
        if top in self.failures:
            return None
        stamp = self.stamp(top)
        if top not in self._graphs or self._graphs[top][0] != stamp:
            git = Git(top)
            try:
                commits = self.cache.memo(
                    ("commits", top, git.history_stamp()), list[Commit], lambda: read_commits(git)
                )
            except GitError as error:
                self.failures.setdefault(top, str(error))
                return None
            self._graphs[top] = stamp, CommitGraph(commits)
        return self._graphs[top][1]

    def in_site(self, top: str, path: str) -> str:
        """Turn a path from the top of a repository into one from the site's root."""
        return relative_path(os.path.join(top, path), self.root)

    def notices(self, *, has_titles: bool, has_translations: bool) -> list[str]:
        """Say what keeps the history from being read in full. Only titles and translations need all of it."""
        limits = [f"git's history cannot be read ({reason})" for reason in dict.fromkeys(self.failures.values())]
        if (has_titles or has_translations) and any(Git(top).shallow_ends() for top in {self.top, *self._stamps}):
            limits.append("git's history is shallow (`git fetch --unshallow` or `fetch-depth: 0` gets the rest)")
        effect = "a former title may count as a `label-conflict`, and fixes that need the history are withheld"
        if has_translations:
            effect += ". An outdated translation may be missed"
        return [f"{limit}: {effect}" for limit in limits]
