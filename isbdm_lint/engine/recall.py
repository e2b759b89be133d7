"""The findings of pages that an edit cannot have touched, from the last run.

A page rule sees other pages through their front matter and the outlines of their bodies, and the rest of
the world through folder listings, a few files and git. While all of that is as it was, a page whose own
text is also unchanged has the findings that it had. Any other change, and every page is checked anew.
"""

import contextlib
from collections.abc import Iterator

from msgspec import Struct

from isbdm_lint.files.cache import Cache, digest
from isbdm_lint.files.disk import Disk
from isbdm_lint.finding import Finding
from isbdm_lint.reading.page import Page
from isbdm_lint.site.model import Site


class _Memory(Struct):
    state: bytes
    folders: list[str]
    files: list[str]
    """With `folders`, what the run looked at beside the pages."""
    findings: dict[bytes, list[Finding]]


class Recall:
    def __init__(
        self, site: Site, disk: Disk, cache: Cache, keys: dict[str, tuple[bytes, bytes]], rules: list[str]
    ) -> None:
        """`keys` has the cache keys of each page's two halves, which stand for their text and the settings."""
        self.site = site
        self.disk = disk
        self.cache = cache
        self.keys = keys
        self.rules = rules
        last = cache.get(digest(["findings"]), _Memory)
        self.findings = last.findings if last and last.state == self._state(last.folders, last.files) else {}

    def _key(self, path: str) -> bytes:
        return digest([path, self.keys[path][1]])

    def get(self, page: Page) -> list[Finding] | None:
        return self.findings.get(self._key(page.path))

    def keep(self, found: dict[Page, list[Finding]]) -> None:
        findings = {self._key(page.path): own for page, own in found.items() if not any(map(self._reaches_out, own))}
        if findings.keys() != self.findings.keys():
            folders, files = self.disk.listed(), sorted(self.disk.original.keys() - self.site.pages.keys())
            self.cache.store(digest(["findings"]), _Memory(self._state(folders, files), folders, files, findings))

    def _reaches_out(self, finding: Finding) -> bool:
        """Whether a finding holds an offset into another page's body, which an edit there would move."""
        places = [(finding.related.path, finding.related.span[1])] if finding.related else []
        places += [(finding.fix.path, finding.fix.edits[-1].end)] if finding.fix and finding.fix.path else []
        others = ((self.site.pages.get(path), end) for path, end in places if path != finding.path)
        return any(other and end > other.head.end for other, end in others)

    def _state(self, folders: list[str], files: list[str]) -> bytes:
        return digest(self._inputs(folders, files))

    def _inputs(self, folders: list[str], files: list[str]) -> Iterator[str | bytes]:
        history = self.site.evidence.history
        yield from self.rules
        yield (history.state if history else None) or b""
        for path, page in self.site.pages.items():
            yield from (path, page.text) if page.fault else (path, self.keys[path][0], page.body.outline)
        for folder in folders:
            subfolders, names = self.disk.listing(folder)
            yield from (folder, "/".join(subfolders), "/".join(sorted(names)))
        for file in files:
            with contextlib.suppress(OSError):
                yield from (file, self.disk.read(file))
