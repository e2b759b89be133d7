"""Reading from git. It is never allowed to fetch."""

import contextlib
import os
import re
from collections.abc import Iterator

from isbdm_lint import limits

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
