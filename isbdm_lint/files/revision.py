"""A site's files as one commit has them."""

import posixpath

from isbdm_lint.errors import UsageError
from isbdm_lint.files.git import Git
from isbdm_lint.files.source import EMPTY, Files, Listing, listings_of, not_found


class Revision(Files):
    def __init__(self, git: Git, name: str) -> None:
        self.git = git
        commit = git.output("rev-parse", "--verify", "--quiet", "--end-of-options", f"{name}^{{commit}}")
        if not commit:
            raise UsageError(f"--since {name}: {self._why_unknown()}")
        self._blobs: dict[str, str] = {}
        for line in (git.output("ls-tree", "-r", "-z", commit.decode().strip()) or b"").split(b"\0"):
            entry, _, path = line.decode(errors="surrogateescape").partition("\t")
            if entry.startswith("100"):
                self._blobs[path] = entry.split()[2]
        self._listings = listings_of(self._blobs)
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

    def listing(self, folder: str) -> Listing:
        return self._listings.get(folder, EMPTY)

    def read(self, path: str) -> bytes:
        if not (blob := self._blobs.get(posixpath.normpath(path))):
            raise not_found(path)
        if blob not in self._contents:
            self._contents.update(self.git.blobs([blob]))
        return self._contents.get(blob, b"")
