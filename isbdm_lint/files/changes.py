"""How a repository's Markdown files came to be what its index holds."""

from collections.abc import Iterator

from msgspec import Struct
from msgspec.structs import replace

from isbdm_lint.files.git import Git, fields

MOST_COMMITS = 2000
_RAW = ("--raw", "-z", "--no-abbrev", "--no-relative", "-M50%")
_PAGES = ("--", "*.md", "*.mdx")
_MOST_NEW_COMMITS = 50


class FileChange(Struct, frozen=True, array_like=True, gc=False):
    before: str
    """The blob, or an empty text for a file that is added. Likewise `after`, for one that is deleted."""
    after: str
    old_path: str
    path: str
    likeness: int
    """In per cent, where git takes this for a rename."""
    commit: str = ""
    """Empty for a change that is not committed."""


class Log(Struct, frozen=True, array_like=True):
    stamp: str = ""
    head: str = ""
    """Empty before the first commit."""
    commits: list[list[FileChange]] = []
    """The newest first."""
    is_whole: bool = True


def read_log(git: Git, known: Log) -> Log:
    """Return the commits that touch pages. Where HEAD has only moved on from `known`, just the new ones are read."""
    stamp = git.history_stamp()
    if stamp == known.stamp:
        return known
    head = git.commit("HEAD")
    if not head:
        return Log(stamp)
    ends = git.shallow_ends()
    if known.is_whole and known.head and not ends and _follows(git, head, known.head):
        commits = _commits(git, f"{known.head}..{head}", ends) + known.commits
    else:
        commits = _commits(git, head, ends)
    return Log(stamp, head, commits[:MOST_COMMITS], is_whole=not ends and len(commits) <= MOST_COMMITS)


def staged_changes(git: Git, head: str) -> list[FileChange]:
    """Return what committing the index would do to the pages of the commit `head`."""
    options = ("--cached", "--ita-invisible-in-index", *_RAW)
    output = git.run("diff-index", *options, head, *_PAGES)
    return [change for _, change in _parse_raw(output)]


def _follows(git: Git, head: str, earlier: str) -> bool:
    """Whether a straight line of commits leads back from one to the other."""
    for line in git.run("rev-list", "--parents", f"--max-count={_MOST_NEW_COMMITS}", head).decode().splitlines():
        commit, *parents = line.split()
        if commit == earlier or len(parents) != 1:
            return commit == earlier
    return False


def _commits(git: Git, span: str, ends: list[str]) -> list[list[FileChange]]:
    """Return the changes to pages of each commit in a range, the newest first. `ends` are the shallow ends."""
    options = ("--format=%H", "--root", "--date-order", "--no-merges", f"--max-count={MOST_COMMITS + 1}")
    commits: dict[str, list[FileChange]] = {}
    for commit, change in _parse_raw(git.run("log", *_RAW, *options, span, *_PAGES)):
        # The last commit of a shallow clone only seems to add every file.
        if commit not in ends:
            commits.setdefault(commit, []).append(replace(change, commit=commit))
    return list(commits.values())


def _parse_raw(output: bytes) -> Iterator[tuple[str, FileChange]]:
    """Yield each change in git's `--raw -z` output, with the id of its commit if the output names commits.

    A change is the field ":MODE MODE BLOB BLOB STATUS", then a path, and for a rename the new path.
    """
    commit = ""
    remaining = iter(fields(output))
    for field in remaining:
        words = field.split()
        if len(words) != 5:
            commit = field.strip()
            continue
        before, after = map(_blob_or_nothing, words[2:4])
        status = words[4]
        path = next(remaining)
        if status.startswith("R"):
            yield commit, FileChange(before, after, old_path=path, path=next(remaining), likeness=int(status[1:]))
        elif status != "U":  # An unresolved conflict.
            yield commit, FileChange(before, after, old_path=path, path=path, likeness=100)


def _blob_or_nothing(blob: str) -> str:
    """Return a blob id, or an empty text for the row of zeros that git writes where there is no file."""
    return blob if blob.strip("0") else ""
