"""The steps by which each page became what git's index holds. A run asks git a few times at most."""

import os
from collections import defaultdict

from msgspec import Struct

from isbdm_lint.files.cache import Cache, digest
from isbdm_lint.files.changes import Change, Log, read_log, staged_changes
from isbdm_lint.files.encoding import decode
from isbdm_lint.files.git import Git, GitError, repository_of
from isbdm_lint.files.indexes import Indexes, composed
from isbdm_lint.files.source import Files, relative_path
from isbdm_lint.site.revisions import Revision, revision_of

WORKING_TREE, STAGED = 0, 1
"""Ages. The last commit's is 2, and so on."""
_SURE_LIKENESS = 80


class Step(Struct, frozen=True, gc=False):
    age: int
    before: Revision | None
    """None where the page was added."""
    after: Revision
    change: Change


def history_of(files: Files, cache: Cache) -> "History | None":
    return History(files.root, cache) if files.root and repository_of(files.root) else None


class Lineage:
    """The pages below one folder of one repository. Paths are from the repository's top."""

    def __init__(self, git: Git, index: dict[str, str], folder: str, cache: Cache) -> None:
        self.git = git
        self.folder = folder
        self.index = {path: blob for path, blob in index.items() if path.startswith(folder) and _is_page(path)}
        known = cache.get(digest(["log", git.top]), Log) or Log()
        if (log := read_log(git, known)) is not known:
            cache.store(digest(["log", git.top]), log)
        self.is_whole = log.is_whole
        stamp, staged = (
            f"{log.head} {git.index_stamp()}",
            cache.get(digest(["staged", git.top]), tuple[str, list[Change]]),
        )
        if not staged or staged[0] != stamp:
            added = [Change("", blob, path, path, 100) for path, blob in index.items() if _is_page(path)]
            staged = stamp, staged_changes(git, log.head) if log.head else added
            cache.store(digest(["staged", git.top]), staged)
        self._changes: dict[str, list[tuple[int, Change]]] = defaultdict(list)
        self._deleted: dict[str, str] = {}
        self._trace([staged[1], *log.commits], folder)
        self._revisions = self._read(cache, digest(["revisions", git.top, folder]))
        self._texts: dict[str, str] = {}

    def _trace(self, commits: list[list[Change]], folder: str) -> None:
        """Give each change to the page that it led to, back through renames to the commit that added it."""
        today = {path: path for path in self.index}
        for age, changes in enumerate(commits, STAGED):
            owned = [(today.get(composed(change.path)), change) for change in changes]
            for owner, change in owned:
                if owner and change.after:
                    self._changes[owner].append((age, change))
                    if not change.before or change.old_path != change.path:
                        del today[composed(change.path)]
                old_path = composed(change.old_path)
                if (not change.after or change.old_path != change.path) and old_path.startswith(folder):
                    self._deleted.setdefault(old_path, change.before)
            today |= {composed(c.old_path): owner for owner, c in owned if owner and c.old_path != c.path}

    def _read(self, cache: Cache, key: bytes) -> dict[str, Revision]:
        changed = (blob for own in self._changes.values() for _, c in own for blob in (c.before, c.after))
        wanted = {*self.index.values(), *self._deleted.values(), *changed} - {""}
        known = cache.get(key, dict[str, Revision]) or {}
        if unread := wanted - known.keys():
            known = {blob: known[blob] for blob in wanted & known.keys()}
            known |= {blob: revision_of(decode(content)[0]) for blob, content in self.git.blobs(unread)}
            cache.store(key, known)
        return known

    def latest(self, path: str) -> Revision:
        return self._revisions[self.index.get(path) or self._deleted[path]]

    def steps(self, path: str) -> list[Step]:
        """Return a tracked page's steps, the newest first."""
        steps: list[Step] = []
        for age, change in self._changes.get(path, ()):
            before, after = self._revisions.get(change.before), self._revisions[change.after]
            if before and change.old_path != change.path and not _was_moved(before, after, change.likeness):
                return [*steps, Step(age, None, after, change)]
            steps.append(Step(age, before, after, change))
        return steps

    def concepts(self, path: str) -> set[str]:
        revisions = (self.latest(path), *(step.before for step in self.steps(path)))
        return {value for revision in revisions if revision for value in revision.concepts}

    def gone(self) -> list[str]:
        """Return the paths that pages once had, and that the index lacks."""
        return [path for path in self._deleted if path not in self.index]

    def texts(self, blobs: list[str]) -> list[str]:
        """Return whole revisions. This costs a process, so it is for rare questions."""
        unread = {blob for blob in blobs if blob not in self._texts} - {""}
        self._texts |= {blob: decode(content)[0] for blob, content in self.git.blobs(unread)}
        return [self._texts.get(blob, "") for blob in blobs]


class History:
    def __init__(self, root: str, cache: Cache) -> None:
        self.root = root
        self.cache = cache
        self.top = repository_of(root) or root
        self._lineages: dict[tuple[str, str], tuple[str, Lineage]] = {}
        self.forget()

    def forget(self) -> None:
        """Look at git again from now on."""
        self.indexes = Indexes(self.root, self.cache)
        self.failures: dict[str, str] = {}
        """Why git could not answer, by repository."""
        self._stamps: dict[str, str] = {}

    @property
    def state(self) -> bytes:
        return digest([self.stamp(self.top)])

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

    def _own_folder(self, top: str) -> str:
        return self.indexes.locate("")[1] if top == self.top else ""

    def lineage(self, top: str, path: str) -> Lineage:
        """Return the lineage that holds a path of a repository, or raise GitError."""
        folder = own if path.startswith(own := self._own_folder(top)) else ""
        if top in self.failures:
            raise GitError(self.failures[top])
        stamp, known = self.stamp(top), self._lineages.get((top, folder))
        if not known or known[0] != stamp:
            known = self._lineages[top, folder] = stamp, Lineage(Git(top), self.indexes.of(top), folder, self.cache)
        return known[1]

    def concepts(self, folder: str) -> dict[str, list[str]]:
        """Map each vocabulary in the lineage of a site's folder to all the values that it has had."""
        top, path = self.indexes.locate(f"{folder}/")

        def collect() -> dict[str, list[str]]:
            lineage = self.lineage(top, path)
            vocabularies = (own for own in lineage.index if lineage.latest(own).concepts)
            return {self.in_site(top, own): sorted(lineage.concepts(own)) for own in vocabularies}

        try:
            key = ("concepts", top, path, self.stamp(top)) if top else ()
            return self.cache.memo(key, dict[str, list[str]], collect) if key else {}
        except GitError as error:
            self.failures.setdefault(top, str(error))
            return {}

    def in_site(self, top: str, path: str) -> str:
        return relative_path(os.path.join(top, path), self.root)

    def notices(self, has_titles: bool) -> list[str]:
        """Say what keeps the history from being read in full. Only a site whose titles are compared misses it."""
        limits = [f"git's history cannot be read ({reason})" for reason in dict.fromkeys(self.failures.values())]
        if has_titles and any(Git(top).shallow_ends() for top in {self.top, *self._stamps}):
            limits.append("git's history is shallow (`git fetch --unshallow` or `fetch-depth: 0` gets the rest)")
        effect = "a former title may count as a `label-conflict`, and fixes that need the history are withheld"
        return [f"{limit}: {effect}" for limit in limits]


def _is_page(path: str) -> bool:
    return path.endswith((".md", ".mdx"))


def _was_moved(before: Revision, after: Revision, likeness: int) -> bool:
    """Pages of one kind are alike, so git may take the deletion of one and the addition of another for a rename."""
    is_unnamed = not (before.title or before.headings)
    return before.is_same_page(after) or (before.id == after.id and (likeness >= _SURE_LIKENESS or is_unnamed))
