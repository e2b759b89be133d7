"""The titles that each page has had, from git. A run asks git at most a few times, whatever it finds."""

from collections.abc import Iterator
from functools import cached_property

from isbdm_lint.files.cache import Cache, digest
from isbdm_lint.files.encoding import decode
from isbdm_lint.files.git import Git, repository_of
from isbdm_lint.files.source import Files
from isbdm_lint.reading.fences import find_fences
from isbdm_lint.reading.page import as_text
from isbdm_lint.reading.salvage import salvage_keys
from isbdm_lint.site.pages import Page
from isbdm_lint.text import comparable

MOST_COMMITS = 2000
_BLOBS, _KNOWN = digest(["blobs"]), digest(["revisions"])
_Revision = tuple[str, str]
"""The id and the title of one revision of a page."""


def history_of(files: Files, cache: Cache) -> "History | None":
    return History(Git(files.root), cache) if files.root and repository_of(files.root) else None


class History:
    def __init__(self, git: Git, cache: Cache) -> None:
        self.git = git
        self.cache = cache
        for key in (_BLOBS, _KNOWN):
            cache.retain(key)

    def titles(self, page: Page) -> list[str]:
        # A file that had another id was another page, whatever git's guess at a rename says.
        own = page.head.text("id")
        return [
            title for id, title in self._revisions.get(page.path, ()) if title and (id in (own, "") or not page.text)
        ]

    @cached_property
    def state(self) -> bytes | None:
        return self.git.head()

    @cached_property
    def _revisions(self) -> dict[str, list[_Revision]]:
        if not self.state:
            return {}
        state, blobs = self.cache.get(_BLOBS, tuple[bytes, dict[str, list[str]]]) or (b"", {})
        if state != self.state:
            blobs = self._blobs()
            self.cache.store(_BLOBS, (self.state, blobs))
        known = self.cache.get(_KNOWN, dict[str, _Revision]) or {}
        wanted = {blob for own in blobs.values() for blob in own}
        if unread := sorted(wanted - known.keys()):
            known = {blob: known[blob] for blob in wanted & known.keys()}
            known |= {blob: _revision(content) for blob, content in self.git.blobs(unread)}
            self.cache.store(_KNOWN, known)
        return {path: [known[blob] for blob in own if blob in known] for path, own in blobs.items()}

    def _blobs(self) -> dict[str, list[str]]:
        """Map each path at HEAD to its revisions, back through renames to the commit that added it."""
        blobs: dict[str, list[str]] = {}
        today: dict[str, str | None] = {}
        for status, before, after, old_path, path in self._changes():
            owner = today.get(path, path)
            if owner and status != "D":
                blobs.setdefault(owner, []).extend([after] if status == "A" else [after, before])
            if status != "M":
                today[path] = None
            if status == "R":
                today[old_path] = owner
        return {path: list(dict.fromkeys(own)) for path, own in blobs.items()}

    def _changes(self) -> Iterator[tuple[str, str, str, str, str]]:
        options = ["--raw", "-z", "--no-abbrev", "--format=", "--relative", "--root", "--topo-order", "-M80%"]
        log = self.git.output("log", *options, f"--max-count={MOST_COMMITS}", "HEAD", "--", "*.md", "*.mdx")
        fields = iter((log or b"").decode(errors="surrogateescape").split("\0"))
        for field in fields:
            if len(words := field.split()) == 5:
                status, path = words[4][0].replace("T", "M"), next(fields, "")
                yield status, words[2], words[3], path, next(fields, "") if status == "R" else path


def _revision(content: bytes) -> _Revision:
    text = decode(content)[0]
    fences = find_fences(text)
    keys = salvage_keys(text[fences.start : fences.end], ("id", "title"))
    return as_text(keys.get("id")), comparable(as_text(keys.get("title")))
