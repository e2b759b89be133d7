"""The steps by which each page became what git's index holds."""

from collections import Counter, defaultdict
from collections.abc import Mapping

from msgspec import Struct

from isbdm_lint.files.cache import Cache, digest
from isbdm_lint.files.changes import FileChange, Log, read_log, staged_changes
from isbdm_lint.files.encoding import decode
from isbdm_lint.files.git import Git, blob_id
from isbdm_lint.files.source import MARKDOWN
from isbdm_lint.history.revisions import PageRevision, revision_of
from isbdm_lint.reading.page import Parsed
from isbdm_lint.text import composed

WORKING_TREE = 0
STAGED = 1
"""Ages. The last commit's is 2, and so on."""
_SURE_LIKENESS = 80


class Step(Struct, frozen=True, gc=False):
    """One change to one page: a commit, what is staged, or what is not."""

    age: int
    before: PageRevision | None
    """None where the page was added."""
    after: PageRevision
    change: FileChange


class LineageOverview(Struct, frozen=True, array_like=True):
    """What a lineage says, in short. Staging or committing an edit to running text leaves it as it is."""

    digest: bytes
    concepts: dict[str, list[str]]
    """All the values that each vocabulary has had."""
    is_whole: bool


class Lineage:
    """The history of the pages below one folder of one repository. Paths are from the repository's top."""

    def __init__(
        self, git: Git, index: dict[str, str], folder: str, cache: Cache, parsed: Mapping[bytes, Parsed]
    ) -> None:
        """`parsed` has pages by their content. The latest blobs are nearly all among them, and need no git."""
        self.git = git
        self.folder = folder
        self.index = {path: blob for path, blob in index.items() if path.startswith(folder) and _is_page(path)}
        log = _cached_log(git, cache)
        self.is_whole = log.is_whole
        self._changes: dict[str, list[tuple[int, FileChange]]] = defaultdict(list)
        self._deleted: dict[str, str] = {}
        """The last blob at each path that a page has left."""
        self._trace([_cached_staged_changes(git, log, index, cache), *log.commits])
        self._revisions = self._read_revisions(cache, parsed)
        self._texts: dict[str, str] = {}
        self._descents: dict[tuple[str, str], bool] = {}

    def _trace(self, commits: list[list[FileChange]]) -> None:
        """Give each change to the page that it led to, back through renames to the commit that added it."""
        today = {path: path for path in self.index}
        older_deletions = Counter(deletion for changes in commits for deletion in _deletions(changes))
        for age, commit in enumerate(commits, STAGED):
            older_deletions.subtract(_deletions(commit))
            # A page that was deleted, and then restored as it was, has not begun anew.
            changes = [change for change in commit if change.before or not older_deletions[change.path, change.after]]
            owners = [today.get(composed(change.path)) for change in changes]
            renamed = {}
            for owner, change in zip(owners, changes, strict=True):
                old_path = composed(change.old_path)
                is_rename = change.old_path != change.path
                if owner and change.after:
                    self._changes[owner].append((age, change))
                    if is_rename or not change.before:
                        del today[composed(change.path)]
                if owner and is_rename:
                    renamed[old_path] = owner
                if (is_rename or not change.after) and old_path.startswith(self.folder):
                    self._deleted.setdefault(old_path, change.before)
            today |= renamed

    def _read_revisions(self, cache: Cache, parsed: Mapping[bytes, Parsed]) -> dict[str, PageRevision]:
        """Return the facts of every blob that the lineage names, by its id."""
        wanted = {*self.index.values(), *self._deleted.values()}
        for changes in self._changes.values():
            for _, change in changes:
                wanted |= {change.before, change.after}
        wanted.discard("")
        key = digest(["revisions", self.git.top, self.folder])
        known = cache.get(key, dict[str, PageRevision]) or {}
        if unread := wanted - known.keys():
            known = {blob: known[blob] for blob in wanted & known.keys()}
            for content, page in parsed.items():
                if not page.fault and (blob := blob_id(content)) in unread:
                    known[blob] = revision_of(decode(content)[0], page.head)
            for blob, content in self.git.blobs(unread - known.keys()):
                known[blob] = revision_of(decode(content)[0])
            cache.store(key, known)
        return known

    def latest(self, path: str) -> PageRevision:
        """Return a page as it is staged, or as it was before it left that path."""
        return self._revisions[self.index.get(path) or self._deleted[path]]

    def steps(self, path: str) -> list[Step]:
        """Return a tracked page's steps, the newest first."""
        steps: list[Step] = []
        for age, change in self._changes.get(path, ()):
            before = self._revisions.get(change.before)
            after = self._revisions[change.after]
            if before and change.old_path != change.path and not _was_moved(before, after, change.likeness):
                return [*steps, Step(age, None, after, change)]
            steps.append(Step(age, before, after, change))
        return steps

    def overview(self) -> LineageOverview:
        """Sum up what the history says of the pages, leaving out what any new commit would change."""
        telling_steps = {path: [step for step in self.steps(path) if _is_telling(step)] for path in self.index}
        # Each new commit changes every age, but not their order.
        ages = sorted({step.age for steps in telling_steps.values() for step in steps})
        ranks = {age: rank for rank, age in enumerate(ages)}
        facts: list[object] = [self.is_whole, [(path, self.latest(path)) for path in sorted(self.gone())]]
        concepts = {}
        for path, steps in telling_steps.items():
            facts += [path, self.latest(path)]
            facts += [(ranks[step.age], step.change.old_path, step.before, step.after) for step in steps]
            revisions = [self.latest(path), *(step.before for step in steps if step.before)]
            if values := {value for revision in revisions for value in revision.concepts}:
                concepts[path] = sorted(values)
        return LineageOverview(digest([repr(facts)]), concepts, self.is_whole)

    def gone(self) -> list[str]:
        """Return the paths that pages once had, and that the index lacks."""
        return [path for path in self._deleted if path not in self.index]

    def texts(self, blobs: list[str]) -> list[str]:
        """Return whole revisions. This costs a process, so it is for rare questions."""
        unread = {blob for blob in blobs if blob not in self._texts} - {""}
        self._texts |= {blob: decode(content)[0] for blob, content in self.git.blobs(unread)}
        return [self._texts.get(blob, "") for blob in blobs]

    def descends_from(self, commit: str, ancestor: str) -> bool:
        """Whether a commit has another in its history. This costs a process too."""
        if (commit, ancestor) not in self._descents:
            lacking = self.git.run("rev-list", "--max-count=1", ancestor, f"^{commit}")
            self._descents[commit, ancestor] = not lacking.strip()
        return self._descents[commit, ancestor]


def _cached_log(git: Git, cache: Cache) -> Log:
    key = digest(["log", git.top])
    known = cache.get(key, Log) or Log()
    log = read_log(git, known)
    if log is not known:
        cache.store(key, log)
    return log


def _cached_staged_changes(git: Git, log: Log, index: dict[str, str], cache: Cache) -> list[FileChange]:
    key = digest(["staged", git.top])
    stamp = f"{log.head} {git.index_stamp()}"
    known = cache.get(key, tuple[str, list[FileChange]])
    if known and known[0] == stamp:
        return known[1]
    if log.head:
        changes = staged_changes(git, log.head)
    else:
        changes = [
            FileChange(before="", after=blob, old_path=path, path=path, likeness=100)
            for path, blob in index.items()
            if _is_page(path)
        ]
    cache.store(key, (stamp, changes))
    return changes


def _deletions(changes: list[FileChange]) -> list[tuple[str, str]]:
    """Return the path and the last blob of each file that a commit deletes."""
    return [(change.path, change.before) for change in changes if not change.after]


def _is_telling(step: Step) -> bool:
    """Whether a step changes a page's path or any fact that a `PageRevision` holds."""
    return step.before != step.after or step.change.old_path != step.change.path


def _is_page(path: str) -> bool:
    return path.endswith(MARKDOWN)


def _was_moved(before: PageRevision, after: PageRevision, likeness: int) -> bool:
    """Whether what git calls a rename is really one page that has moved.

    Pages of one kind are alike, so git may take the deletion of one and the addition of another for a rename.
    """
    is_unnamed = not (before.title or before.headings)
    return before.is_same_page(after) or (before.id == after.id and (likeness >= _SURE_LIKENESS or is_unnamed))
