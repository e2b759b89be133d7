"""Reading from git. It is never allowed to fetch, and a command that fails is never an empty answer."""

import os
from collections.abc import Iterable, Iterator
from functools import cached_property

from isbdm_lint import limits

# A hook inherits these from the commit that runs it, and they would misplace a site in a subfolder.
_INHERITED = ("GIT_DIR", "GIT_WORK_TREE", "GIT_INDEX_FILE", "GIT_PREFIX")
_OFFLINE = {"GIT_NO_LAZY_FETCH": "1", "GIT_ALLOW_PROTOCOL": "", "GIT_TERMINAL_PROMPT": "0"}
_PLAIN = ["-c", "log.showSignature=false", "-c", "log.follow=false", "-c", "color.ui=never"]
_PARTIAL = "this partial clone lacks files of earlier revisions; clone without --filter"
_BATCH = 500


class GitError(Exception):
    """Git could not answer, for the reason given."""


def repository_of(folder: str) -> str | None:
    while not os.path.exists(os.path.join(folder, ".git")):
        if folder == (folder := os.path.dirname(folder)):
            return None
    return folder


class Git:
    """The repository that a folder lies in. Commands run at its top."""

    def __init__(self, folder: str) -> None:
        self.top = repository_of(folder) or folder

    @cached_property
    def own_folder(self) -> str:
        """Where HEAD and the index are. In a worktree or a submodule, `.git` is a file that says so."""
        name = os.path.join(self.top, ".git")
        return os.path.normpath(os.path.join(self.top, _text(name).removeprefix("gitdir: ") or name))

    @cached_property
    def _shared_folder(self) -> str:
        return os.path.join(self.own_folder, _text(os.path.join(self.own_folder, "commondir")))

    @cached_property
    def _index_file(self) -> str:
        # `git commit -a` and `git commit PATH` hand their hooks an index of their own.
        given = os.environ.get("GIT_INDEX_FILE")
        is_ours = given and repository_of(os.path.realpath(os.curdir)) == os.path.realpath(self.top)
        return os.path.join(self.top, given) if given and is_ours else os.path.join(self.own_folder, "index")

    def run(self, *arguments: str, input: bytes = b"", may_deny: bool = False) -> bytes:
        """Return a command's output. With `may_deny`, the status 1 without a complaint is git's way to say no."""
        import subprocess

        env = {name: value for name, value in os.environ.items() if name not in _INHERITED} | _OFFLINE
        env["GIT_INDEX_FILE"] = self._index_file
        try:
            done = subprocess.run(["git", *_PLAIN, *arguments], cwd=self.top, env=env, input=input, capture_output=True)
        except (OSError, ValueError):
            raise GitError("git cannot be run; is it installed?") from None
        complaint = done.stderr.decode(errors="replace").strip()
        if done.returncode == 0 or (may_deny and done.returncode == 1 and not complaint):
            return done.stdout
        if "promisor" in complaint or "lazy fetching" in complaint:
            raise GitError(_PARTIAL)
        said = complaint.partition("\n")[0].removeprefix("fatal: ") or f"status {done.returncode}"
        raise GitError(f"git {arguments[0]} failed: {said}")

    def commit(self, name: str) -> str:
        """Return the id of a revision, or an empty text if there is none of that name."""
        arguments = ("rev-parse", "--verify", "--quiet", "--end-of-options", f"{name}^{{commit}}")
        return self.run(*arguments, may_deny=True).decode().strip()

    def shallow_ends(self) -> list[str]:
        """Return the commits whose parents a shallow clone lacks."""
        return _text(os.path.join(self._shared_folder, "shallow")).split()

    def history_stamp(self) -> str:
        """Return something that changes whenever the history of HEAD does. It starts no process."""
        head = _text(os.path.join(self.own_folder, "HEAD"))
        branch = _text(os.path.join(self._shared_folder, head.removeprefix("ref: ")))
        tables = [os.path.join(folder, "reftable/tables.list") for folder in (self.own_folder, self._shared_folder)]
        packed = branch or _stamp(os.path.join(self._shared_folder, "packed-refs"))
        return " ".join([head, packed, *map(_text, tables), *self.shallow_ends()])

    def index_stamp(self) -> str:
        """Likewise for the index."""
        return _stamp(self._index_file)

    def index(self) -> dict[str, str]:
        """Map each tracked path to its staged content."""
        entries = (line.partition("\t") for line in fields(self.run("ls-files", "--stage", "-z")))
        # During a conflict, stage 2 is the version of HEAD.
        ordered = sorted(entries, key=lambda entry: entry[0].endswith(" 2"))
        return {path: entry.split()[1] for entry, _, path in ordered}

    def blobs(self, wanted: Iterable[str]) -> Iterator[tuple[str, bytes]]:
        names = sorted(wanted)
        for first in range(0, len(names), _BATCH):
            request = "".join(f"{name}\n" for name in names[first : first + _BATCH])
            data, at = self.run("cat-file", "--batch", input=request.encode()), 0
            for name in names[first : first + _BATCH]:
                end = data.find(b"\n", at)
                if end < 0 or len(header := data[at:end].split()) != 3:
                    raise GitError(_PARTIAL)
                yield name, data[end + 1 : end + 1 + min(int(header[2]), limits.FILE_BYTES + 1)]
                at = end + int(header[2]) + 2


def fields(output: bytes) -> list[str]:
    """Split the output of a command that was given `-z`."""
    return output.decode(errors="surrogateescape").split("\0")[:-1]


def _text(path: str) -> str:
    try:
        with open(path, "rb") as file:
            return os.fsdecode(file.read()).strip()
    except (OSError, ValueError):
        return ""


def _stamp(path: str) -> str:
    """Git replaces a file whole. The index ends in a checksum, which tells two of one size and moment apart."""
    try:
        with open(path, "rb") as file:
            status = os.fstat(file.fileno())
            file.seek(max(0, status.st_size - 32))
            return f"{status.st_ino} {status.st_size} {status.st_mtime_ns} {file.read().hex()}"
    except OSError as error:
        return str(error.errno)
