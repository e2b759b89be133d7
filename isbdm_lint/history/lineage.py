"""The steps by which each page became what git's index holds."""

from collections import Counter, defaultdict

from msgspec import Struct

from isbdm_lint.files.cache import Cache, digest
from isbdm_lint.files.changes import FileChange, Log, read_log, staged_changes
from isbdm_lint.files.encoding import decode
from isbdm_lint.files.git import Git
from isbdm_lint.files.source import MARKDOWN
from isbdm_lint.history.revisions import PageRevision, revision_of
from isbdm_lint.text import composed

WORKING_TREE, STAGED = 0, 1
"""Ages. The last commit's is 2, and so on."""
_SURE_LIKENESS = 80


class Step(Struct, frozen=True, gc=False):
    age: int
    before: PageRevision | None
    """None where the page was added."""
    after: PageRevision
    change: FileChange


class LineageOutline(Struct, frozen=True, array_like=True):
    """What a lineage says, in short. Staging or committing an edit to running text leaves it as it is."""

    digest: bytes
    concepts: dict[str, list[str]]
    """All the values that each vocabulary has had."""
    is_whole: bool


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
            cache.get(digest(["staged", git.top]), tuple[str, list[FileChange]]),
        )
        if not staged or staged[0] != stamp:
            added = [FileChange("", blob, path, path, 100) for path, blob in index.items() if _is_page(path)]
            staged = stamp, staged_changes(git, log.head) if log.head else added
            cache.store(digest(["staged", git.top]), staged)
        self._changes: dict[str, list[tuple[int, FileChange]]] = defaultdict(list)
        self._deleted: dict[str, str] = {}
        self._trace([staged[1], *log.commits], folder)
        self._revisions = self._read(cache, digest(["revisions", git.top, folder]))
        self._texts: dict[str, str] = {}

    def _trace(self, commits: list[list[FileChange]], folder: str) -> None:
        """Give each change to the page that it led to, back through renames to the commit that added it."""
        today = {path: path for path in self.index}
        deletions = Counter((c.path, c.before) for changes in commits for c in changes if not c.after)
        for age, changes in enumerate(commits, STAGED):
            deletions.subtract((change.path, change.before) for change in changes if not change.after)
            # A page that was deleted, and then restored as it was, has not begun anew.
            changes = [change for change in changes if change.before or not deletions[change.path, change.after]]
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

    def _read(self, cache: Cache, key: bytes) -> dict[str, PageRevision]:
        changed = (blob for own in self._changes.values() for _, c in own for blob in (c.before, c.after))
        wanted = {*self.index.values(), *self._deleted.values(), *changed} - {""}
        known = cache.get(key, dict[str, PageRevision]) or {}
        if unread := wanted - known.keys():
            known = {blob: known[blob] for blob in wanted & known.keys()}
            known |= {blob: revision_of(decode(content)[0]) for blob, content in self.git.blobs(unread)}
            cache.store(key, known)
        return known

    def latest(self, path: str) -> PageRevision:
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

    def outline(self) -> LineageOutline:
        lines = {
            path: [s for s in self.steps(path) if s.before != s.after or s.change.old_path != s.change.path]
            for path in self.index
        }
        ranks = {age: rank for rank, age in enumerate(sorted({step.age for own in lines.values() for step in own}))}
        facts: list[object] = [self.is_whole, [(path, self.latest(path)) for path in sorted(self.gone())]]
        concepts = {}
        for path, steps in lines.items():
            facts += [path, self.latest(path), [(ranks[s.age], s.change.old_path, s.before, s.after) for s in steps]]
            if values := {v for old in (self.latest(path), *(s.before for s in steps)) if old for v in old.concepts}:
                concepts[path] = sorted(values)
        return LineageOutline(digest([repr(facts)]), concepts, self.is_whole)

    def gone(self) -> list[str]:
        """Return the paths that pages once had, and that the index lacks."""
        return [path for path in self._deleted if path not in self.index]

    def texts(self, blobs: list[str]) -> list[str]:
        """Return whole revisions. This costs a process, so it is for rare questions."""
        unread = {blob for blob in blobs if blob not in self._texts} - {""}
        self._texts |= {blob: decode(content)[0] for blob, content in self.git.blobs(unread)}
        return [self._texts.get(blob, "") for blob in blobs]


def _is_page(path: str) -> bool:
    return path.endswith(MARKDOWN)


def _was_moved(before: PageRevision, after: PageRevision, likeness: int) -> bool:
    """Pages of one kind are alike, so git may take the deletion of one and the addition of another for a rename."""
    is_unnamed = not (before.title or before.headings)
    return before.is_same_page(after) or (before.id == after.id and (likeness >= _SURE_LIKENESS or is_unnamed))
