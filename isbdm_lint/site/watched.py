"""The files beside the pages, as a rule is handed them. Each look is noted: see `ledger`."""

from isbdm_lint.files.source import Files, Layer, Listing
from isbdm_lint.site.ledger import QUESTIONS, Ledger


class WatchedFiles(Layer):
    def __init__(self, below: Files, ledger: Ledger) -> None:
        super().__init__(below)
        self._ledger = ledger

    def listing(self, folder: str) -> Listing:
        listing = self.below.listing(folder)
        self._ledger.note(folder, "listing", listing)
        return listing

    def read(self, path: str) -> bytes:
        self._ledger.note(path, "content", _content_if_readable(self.below, path))
        return self.below.read(path)

    def real(self, path: str) -> str:
        real = self.below.real(path)
        self._ledger.note(path, "real", real)
        return real

    def shown(self, path: str) -> str:
        self._ledger.note(".", "shown", self.below.shown("."))
        return self.below.shown(path)


def _content_if_readable(files: Files, path: str) -> bytes | None:
    try:
        return files.read(path)
    except OSError:
        return None


QUESTIONS["listing"] = lambda site, folder: site.files.below.listing(folder)
QUESTIONS["content"] = lambda site, path: _content_if_readable(site.files.below, path)
QUESTIONS["real"] = lambda site, path: site.files.below.real(path)
QUESTIONS["shown"] = lambda site, path: site.files.below.shown(path)
