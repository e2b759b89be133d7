"""Reading from git. It is never allowed to fetch."""

import contextlib
import os
import posixpath
import re
from collections.abc import Iterator

from isbdm_lint import limits
from isbdm_lint.errors import UsageError

# A hook inherits these from the commit that runs it, and they would misplace a site in a subfolder.
_INHERITED = ("GIT_DIR", "GIT_WORK_TREE", "GIT_INDEX_FILE", "GIT_PREFIX")
_OFFLINE = {"GIT_NO_LAZY_FETCH": "1", "GIT_ALLOW_PROTOCOL": "", "GIT_TERMINAL_PROMPT": "0"}
_PLAIN = ["-c", "log.showSignature=false", "-c", "log.follow=false", "-c", "color.ui=never"]
_BATCH = 500


def repository_of(folder: str) -> str | None:
    while not os.path.exists(os.path.join(folder, ".git")):
        if folder == (folder := os.path.dirname(folder)):
            return None
    return folder


class Git:
    def __init__(self, folder: str) -> None:
        self.folder = folder
        self.complaint = ""
        """The first line of what the last failed command said."""

    def output(self, *arguments: str, input: bytes = b"") -> bytes | None:
        import subprocess

        env = {name: value for name, value in os.environ.items() if name not in _INHERITED} | _OFFLINE
        try:
            done = subprocess.run(
                ["git", *_PLAIN, *arguments], cwd=self.folder, env=env, input=input, capture_output=True
            )
        except (OSError, ValueError):
            self.complaint = "git cannot be run; is it installed?"
            return None
        self.complaint = done.stderr.decode(errors="replace").strip().partition("\n")[0]
        return done.stdout if done.returncode == 0 else None

    def head(self) -> bytes | None:
        """Return something that changes whenever the history of HEAD does, or None if there is none."""
        own = os.path.join(repository_of(self.folder) or self.folder, ".git")
        # In the usual layout two small files say it, which spares the hook a process.
        with contextlib.suppress(OSError, ValueError), open(os.path.join(own, "HEAD"), "rb") as head:
            branch = os.fsdecode(head.read().removeprefix(b"ref: ").strip())
            with open(os.path.join(own, branch), "rb") as reference:
                if re.fullmatch(rb"[0-9a-f]{40,}\n", commit := reference.read(100)) and not os.path.exists(
                    f"{own}/shallow"
                ):
                    return commit
        state = self.output("rev-parse", "--is-shallow-repository", "HEAD")
        # A shallow clone can deepen while HEAD stays, so its history is never taken from the cache.
        return state + os.urandom(16) if state and state.startswith(b"true") else state

    def blobs(self, names: list[str]) -> Iterator[tuple[str, bytes]]:
        """Yield the objects that the repository has."""
        for first in range(0, len(names), _BATCH):
            request = "".join(f"{name}\n" for name in names[first : first + _BATCH])
            data, at = self.output("cat-file", "--batch", input=request.encode()) or b"", 0
            while (end := data.find(b"\n", at)) >= 0:
                name, *rest = data[at:end].split()
                at = end + 1
                if len(rest) == 2:
                    yield name.decode(), data[at : at + min(int(rest[1]), limits.FILE_BYTES + 1)]
                    at += int(rest[1]) + 1


class Revision:
    """A site's files as one commit has them."""

    def __init__(self, git: Git, name: str) -> None:
        self.git = git
        self.unlisted: list[str] = []
        commit = git.output("rev-parse", "--verify", "--quiet", "--end-of-options", f"{name}^{{commit}}")
        if not commit:
            raise UsageError(f"--since {name}: {self._why_unknown()}")
        self._blobs: dict[str, str] = {}
        for line in (git.output("ls-tree", "-r", "-z", commit.decode().strip()) or b"").split(b"\0"):
            entry, _, path = line.decode(errors="surrogateescape").partition("\t")
            if entry.startswith("100"):
                self._blobs[path] = entry.split()[2]
        pages = {blob for path, blob in self._blobs.items() if path.endswith((".md", ".mdx"))}
        self._contents = dict(git.blobs(sorted(pages)))
        if pages - self._contents.keys():
            raise UsageError(f"--since {name}: this partial clone lacks its files. Clone without --filter.")

    def _why_unknown(self) -> str:
        shallow = self.git.output("rev-parse", "--is-shallow-repository")
        if shallow is None:
            return f"the site must be in a git repository ({self.git.complaint})"
        if shallow.strip() == b"true":
            return (
                "this shallow clone does not have that revision. Run `git fetch --unshallow`, "
                "or check out with `fetch-depth: 0` on GitHub."
            )
        return "git knows no such revision. Check its spelling, or fetch it first."

    def walk(self, folder: str) -> list[str]:
        prefix = "" if folder == "." else f"{folder}/"
        names = (path.removeprefix(prefix) for path in self._blobs if path.startswith(prefix))
        return sorted(name for name in names if "/." not in f"/{name}")

    def folders(self, folder: str) -> list[str]:
        return sorted({name.partition("/")[0] for name in self.walk(folder) if "/" in name})

    def is_file(self, path: str) -> bool:
        return posixpath.normpath(path) in self._blobs

    def read(self, path: str) -> bytes:
        blob = self._blobs[posixpath.normpath(path)]
        if blob not in self._contents:
            self._contents.update(self.git.blobs([blob]))
        return self._contents.get(blob, b"")
