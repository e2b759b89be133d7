"""Reading from git. It is never allowed to fetch, and a command that fails is never an empty answer."""

import os
from collections.abc import Iterable, Iterator
from functools import cached_property
from hashlib import sha1

from isbdm_lint import limits

_KEPT_VARIABLES = ("GIT_CONFIG_", "GIT_EXEC_PATH", "GIT_ALTERNATE_OBJECT_DIRECTORIES")
"""How the names of git's variables begin that it may need in order to work at all, as for `safe.directory`.

A hook inherits many others from the commit or the client that runs it. They would point git at another repository,
change what a pathspec means, or add to its output.
"""
_OWN_VARIABLES = {
    "GIT_NO_LAZY_FETCH": "1",
    "GIT_ALLOW_PROTOCOL": "",
    "GIT_TERMINAL_PROMPT": "0",
    # Grafts and replacements are one clone's own, and every clone must see the same history.
    "GIT_NO_REPLACE_OBJECTS": "1",
    "GIT_GRAFT_FILE": os.path.join(os.devnull, "none"),
    # Some of git's complaints are recognised by their English words.
    "LC_ALL": "C",
}
_OWN_SETTINGS = (
    "color.diff=never",
    "color.ui=never",
    "core.fsmonitor=",
    "diff.orderFile=/dev/null",
    "diff.renameLimit=1000",
    "i18n.logOutputEncoding=UTF-8",
    "log.follow=false",
    "log.showSignature=false",
)
"""These override the user's settings that would change what is read."""
_EMPTY_BLOBS = (
    "e69de29bb2d1d6434b8b29ae775ad8c2e48c5391",
    "473a0f4c3be8a93681a267e3b1e9a7dcda1185436fe141f7749120a303721813",
)
"""The ids of a file without content, under SHA-1 and SHA-256."""
_PARTIAL_CLONE = "this partial clone lacks files of earlier revisions; clone without --filter"
_BLOBS_AT_ONCE = 500


class GitError(Exception):
    """Git could not answer, for the reason given."""


def repository_of(folder: str) -> str | None:
    """Return the top of the working tree that a folder lies in."""
    while not os.path.exists(os.path.join(folder, ".git")):
        parent = os.path.dirname(folder)
        if parent == folder:
            return None
        folder = parent
    return folder


class Git:
    """The repository that a folder lies in. Commands run at its top."""

    def __init__(self, folder: str) -> None:
        self.top = repository_of(folder) or folder

    @cached_property
    def own_folder(self) -> str:
        """Where HEAD and the index are. In a worktree or a submodule, `.git` is a file that says so."""
        name = os.path.join(self.top, ".git")
        pointed_to = _read_text(name).removeprefix("gitdir: ")
        return os.path.normpath(os.path.join(self.top, pointed_to or name))

    @cached_property
    def _shared_folder(self) -> str:
        """Where the branches are, which all worktrees of a repository share."""
        return os.path.join(self.own_folder, _read_text(os.path.join(self.own_folder, "commondir")))

    @cached_property
    def _index_file(self) -> str:
        # `git commit -a` and `git commit PATH` hand their hooks an index of their own.
        given = os.environ.get("GIT_INDEX_FILE")
        if given and self._is_own_index(os.path.join(self.top, given)):
            return os.path.join(self.top, given)
        return os.path.join(self.own_folder, "index")

    def _is_own_index(self, path: str) -> bool:
        """Whether an index is this repository's. The hook of one repository may check a site in another."""
        folder = os.path.realpath(os.path.dirname(path))
        if not os.path.isfile(path):
            return False
        if os.path.isfile(os.path.join(folder, "HEAD")):
            return folder == os.path.realpath(self.own_folder)
        return repository_of(os.path.realpath(os.curdir)) == os.path.realpath(self.top)

    def run(self, *arguments: str, input: bytes = b"", may_deny: bool = False) -> bytes:
        """Return a command's output, or raise GitError. With `may_deny`, the status 1 is git's way to say no."""
        import subprocess

        command = ["git"]
        for setting in _OWN_SETTINGS:
            command += ["-c", setting]
        environment = _environment() | {"GIT_INDEX_FILE": self._index_file}
        try:
            done = subprocess.run(
                [*command, *arguments], cwd=self.top, env=environment, input=input, capture_output=True
            )
        except (OSError, ValueError):
            raise GitError("git cannot be run; is it installed?") from None
        stderr = done.stderr.decode(errors="replace")
        complaints = [line for line in stderr.splitlines() if line and not line.startswith(("warning:", "hint:"))]
        if done.returncode == 0 or (may_deny and done.returncode == 1 and not complaints):
            return done.stdout
        if "promisor" in stderr or "lazy fetching" in stderr:
            raise GitError(_PARTIAL_CLONE)
        reason = complaints[0].removeprefix("fatal: ") if complaints else f"status {done.returncode}"
        raise GitError(f"git {arguments[0]} failed: {reason}")

    def commit(self, name: str) -> str:
        """Return the id of a revision, or an empty text if there is none of that name."""
        arguments = ("rev-parse", "--verify", "--quiet", "--end-of-options", f"{name}^{{commit}}")
        answer = self.run(*arguments, may_deny=True).decode().strip()
        # For a range, or for `^NAME`, git prints more than one id.
        return answer if answer.isalnum() else ""

    def commits_being_merged(self) -> list[str]:
        """Return what the next commit will have as parents beside HEAD, while a merge waits to be committed."""
        return _read_text(os.path.join(self.own_folder, "MERGE_HEAD")).split()

    def shallow_ends(self) -> list[str]:
        """Return the commits whose parents a shallow clone lacks."""
        return _read_text(os.path.join(self._shared_folder, "shallow")).split()

    def history_stamp(self) -> str:
        """Return something that changes whenever the history of HEAD does. It starts no process."""
        head = _read_text(os.path.join(self.own_folder, "HEAD"))
        branch = _read_text(os.path.join(self._shared_folder, head.removeprefix("ref: ")))
        parts = [head, branch or _file_stamp(os.path.join(self._shared_folder, "packed-refs"))]
        for folder in (self.own_folder, self._shared_folder):
            parts.append(_read_text(os.path.join(folder, "reftable/tables.list")))
        return " ".join([*parts, *self.shallow_ends()])

    def index_stamp(self) -> str:
        """Return something that changes whenever the index does. It starts no process."""
        return _file_stamp(self._index_file)

    def index(self) -> dict[str, str]:
        """Map each path that a commit would hold to its staged blob."""
        blobs: dict[str, str] = {}
        for line in fields(self.run("ls-files", "--stage", "-z")):
            entry, _, path = line.partition("\t")
            _mode, blob, stage = entry.split()
            # During a conflict, stage 2 is the version of HEAD.
            if path not in blobs or stage == "2":
                blobs[path] = blob
        if any(blob in _EMPTY_BLOBS for blob in blobs.values()):
            for path in self._only_meant_to_be_added():
                blobs.pop(path, None)
        return blobs

    def _only_meant_to_be_added(self) -> list[str]:
        """Return the files of `git add -N`. The index lists them as empty, and a commit leaves them out."""
        options = ("--name-only", "-z", "--diff-filter=A", "--ita-invisible-in-index", "--ignore-submodules")
        return fields(self.run("diff-files", *options))

    def blobs(self, wanted: Iterable[str]) -> Iterator[tuple[str, bytes]]:
        """Yield the id and the content of each blob. The content is cut just past the size limit."""
        names = sorted(wanted)
        for first in range(0, len(names), _BLOBS_AT_ONCE):
            batch = names[first : first + _BLOBS_AT_ONCE]
            output = self.run("cat-file", "--batch", input="".join(f"{name}\n" for name in batch).encode())
            # Each answer is a line "ID blob SIZE", the content, and a line end.
            position = 0
            for name in batch:
                start = output.find(b"\n", position) + 1
                header = output[position:start].split()
                if len(header) != 3:
                    raise GitError(_PARTIAL_CLONE)
                size = int(header[2])
                yield name, output[start : start + min(size, limits.FILE_BYTES + 1)]
                position = start + size + 1


def blob_id(content: bytes) -> str:
    """Return the id that git gives a file's content, unless the repository uses SHA-256 or converts line ends."""
    return sha1(b"blob %d\0" % len(content) + content, usedforsecurity=False).hexdigest()


def fields(output: bytes) -> list[str]:
    """Split the output of a command that was given `-z`."""
    return output.decode(errors="surrogateescape").split("\0")[:-1]


def _environment() -> dict[str, str]:
    """Return the environment in which git reads the same, whoever has started the linter."""
    inherited = {}
    for name, value in os.environ.items():
        if not name.startswith("GIT_") or name.startswith(_KEPT_VARIABLES):
            inherited[name] = value
    return inherited | _OWN_VARIABLES


def _read_text(path: str) -> str:
    """Return one of git's small files without its line end, or an empty text if it is not there."""
    try:
        with open(path, "rb") as file:
            return os.fsdecode(file.read()).strip()
    except (OSError, ValueError):
        return ""


def _file_stamp(path: str) -> str:
    """Return something that changes whenever git replaces a file.

    The index ends in a checksum, which tells two of one size and moment apart.
    """
    try:
        with open(path, "rb") as file:
            status = os.fstat(file.fileno())
            file.seek(max(0, status.st_size - 32))
            return f"{status.st_ino} {status.st_size} {status.st_mtime_ns} {file.read().hex()}"
    except OSError as error:
        return str(error.errno)
