"""The commits with their parents, which tell the original that a translator saw: on a branch, not main's."""

from collections import defaultdict
from collections.abc import Sequence

from msgspec import Struct

from isbdm_lint.files.changes import MOST_COMMITS
from isbdm_lint.files.git import Git, fields
from isbdm_lint.files.source import MARKDOWN
from isbdm_lint.text import composed

_BEFORE_A_COMMIT = "commit:"
_ENDINGS = (*MARKDOWN, ".csv")
"""A vocabulary's file of concepts counts as a page here."""


class Commit(Struct, array_like=True, gc=False):
    id: str
    parents: list[str]
    """The nearest ancestors that touch pages."""
    blobs: dict[str, str]
    """The pages that differ from the first parent's. A page that is deleted has an empty text."""
    authored: int = 0
    committed: int = 0
    """In seconds. A rebase renews this date, and keeps the author's."""


class TranslationCommit(Struct, frozen=True, array_like=True, gc=False):
    """A commit that changed a translation, with the blobs that it and its original then had."""

    translation: str
    original: str
    """Empty if the original was not there."""
    parents: tuple[int, ...]
    """The commits that it builds on, by their positions in the list of all that changed the translation."""
    is_by_date: bool = False
    """Whether the commit was rebased onto a newer original, so that only its date tells which one it was made for."""


def read_commits(git: Git) -> list[Commit]:
    """Return the commits that touch pages, each before its parents. Raises GitError."""
    head = git.commit("HEAD")
    if not head:
        return []
    # The zeros stand for a date that git cannot read, for which it prints nothing.
    order = ("--date-order", "--parents", f"--max-count={MOST_COMMITS}", f"--format={_BEFORE_A_COMMIT}%H 0%at 0%ct %P")
    changes = ("--raw", "-z", "--no-abbrev", "--no-relative", "--no-renames", "--root", "--diff-merges=first-parent")
    commits: list[Commit] = []
    pages = [f"*{ending}" for ending in _ENDINGS]
    log_command = ["log", *order, *changes, head, "--", *pages]
    remaining = iter(fields(git.run(*log_command)))
    for field in remaining:
        words = field.strip().removeprefix(_BEFORE_A_COMMIT).split()
        if field.strip().startswith(_BEFORE_A_COMMIT):
            name, authored, committed, *parents = words
            commits.append(Commit(name, parents, blobs={}, authored=int(authored), committed=int(committed)))
            continue
        # A change is the field ":MODE MODE BLOB BLOB STATUS", and then a path.
        path = composed(next(remaining))
        commits[-1].blobs[path] = "" if words[4] == "D" else words[3]
    unread = {parent for commit in commits for parent in commit.parents} - {commit.id for commit in commits}
    return commits + [_as_first_commit(git, name) for name in sorted(unread)]


def _as_first_commit(git: Git, name: str) -> Commit:
    """Return a commit at which the reading stops, as if it had added all its pages."""
    blobs = {}
    for line in fields(git.run("ls-tree", "-r", "-z", name)):
        entry, _, path = composed(line).partition("\t")
        if path.endswith(_ENDINGS):
            blobs[path] = entry.split()[2]
    return Commit(name, parents=[], blobs=blobs)


class CommitGraph:
    """Tells which blob a page had at a commit. A commit is known by its position, and the newest has 0."""

    def __init__(self, commits: list[Commit]) -> None:
        self._commits = commits
        positions = {commit.id: position for position, commit in enumerate(commits)}
        self._parents = [[positions[parent] for parent in commit.parents] for commit in commits]
        self._changed_in: dict[str, list[int]] = defaultdict(list)
        for position, commit in enumerate(commits):
            for path in commit.blobs:
                self._changed_in[path].append(position)
        self._lines = [1 << position for position in range(len(commits))]
        """For each commit, a bit for itself and for each one that is reached through first parents."""
        for position in reversed(range(len(commits))):
            if self._parents[position]:
                self._lines[position] |= self._lines[self._parents[position][0]]

    def translation_commits(self, paths: Sequence[str], original_paths: Sequence[str]) -> list[TranslationCommit]:
        """Return the commits that made a translation, the newest first. Each page's paths are the newest first too."""
        found: dict[tuple[int, str], list[tuple[int, str]]] = {}
        newest = self._last_change(paths, 0) if self._commits else None
        pending = [newest] if newest else []
        while pending:
            change = pending.pop()
            if change in found:
                continue
            position, _ = change
            earlier = (self._last_change(paths, parent) for parent in self._parents[position])
            found[change] = [parent_change for parent_change in earlier if parent_change]
            pending += found[change]
        numbers = {change: number for number, change in enumerate(sorted(found))}
        commits = []
        for position, path in numbers:
            # Another page may have had one of the original's paths. The two that belong together end alike.
            likeliest_first = sorted(original_paths, key=lambda other: -_shared_ending(other, path))
            built_on = self._last_change(likeliest_first, position)
            original = self._before_rebase(likeliest_first, built_on, position) if built_on else None
            commits.append(
                TranslationCommit(
                    translation=self._blob((position, path)),
                    original=self._blob(original) if original else "",
                    parents=tuple(numbers[change] for change in found[position, path]),
                    is_by_date=original != built_on,
                )
            )
        return commits

    def _before_rebase(self, paths: Sequence[str], change: tuple[int, str], at: int) -> tuple[int, str]:
        """Go back from a page's change to the last one that had been written when a rebased commit was."""
        commit = self._commits[at]
        if commit.committed <= commit.authored:
            return change
        while self._commits[change[0]].authored > commit.authored:
            parents = self._parents[change[0]]
            earlier = self._last_change(paths, parents[0]) if parents else None
            if not earlier:
                break
            change = earlier
        return change

    def _last_change(self, paths: Sequence[str], at: int) -> tuple[int, str] | None:
        """Return the first of the paths that a commit has, with the commit that made it what it is there."""
        line = self._lines[at]
        for path in paths:
            for position in self._changed_in.get(path, ()):
                if line >> position & 1:
                    if self._blob((position, path)):
                        return position, path
                    break
        return None

    def _blob(self, change: tuple[int, str]) -> str:
        """Return the blob id of a file, given the position of a commit that changed it and its path."""
        position, path = change
        return self._commits[position].blobs[path]


def _shared_ending(path: str, other: str) -> int:
    """Count the steps in which two paths agree, from their ends."""
    count = 0
    for step, other_step in zip(reversed(path.split("/")), reversed(other.split("/")), strict=False):
        if step != other_step:
            break
        count += 1
    return count
