"""The files beside the pages, as a rule is handed them. Each look is noted: see `ledger`."""

from isbdm_lint.files.source import Files, Layer, Listing
from isbdm_lint.site.ledger import QUESTIONS, Ledger


class Watched(Layer):
    def __init__(self, below: Files, ledger: Ledger) -> None:
        super().__init__(below)
        self._ledger = ledger

    def listing(self, folder: str) -> Listing:
        listing, ledger = self.below.listing(folder), self._ledger
        ledger.read |= ledger.bit(ledger.of_world, folder, "listing", listing)
        return listing

    def read(self, path: str) -> bytes:
        ledger = self._ledger
        ledger.read |= ledger.bit(ledger.of_world, path, "content", _content(self.below, path))
        return self.below.read(path)

    def shown(self, path: str) -> str:
        ledger = self._ledger
        ledger.read |= ledger.bit(ledger.of_world, ".", "shown", self.below.shown("."))
        return self.below.shown(path)


def _content(files: Files, path: str) -> bytes | None:
    try:
        return files.read(path)
    except OSError:
        return None


QUESTIONS["listing"] = lambda site, folder: site.files.below.listing(folder)
QUESTIONS["content"] = lambda site, path: _content(site.files.below, path)
QUESTIONS["shown"] = lambda site, path: site.files.below.shown(path)
