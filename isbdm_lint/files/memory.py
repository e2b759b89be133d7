"""Text that is held in memory: a whole site, an editor's unsaved pages, or repairs that are not written yet."""

from collections.abc import Mapping

from isbdm_lint.files.source import EMPTY, Files, Layer, Listing, listings_of, not_found


class _Nothing(Files):
    """A source without any files."""

    def listing(self, folder: str) -> Listing:
        return EMPTY

    def read(self, path: str) -> bytes:
        raise not_found(path)


class Memory(Layer):
    """Files held in memory, which hide those of the source below."""

    def __init__(self, contents: Mapping[str, bytes | None] | None = None, below: Files | None = None) -> None:
        super().__init__(below or _Nothing())
        self.contents = dict(contents or {})
        """None stands for a file that is deleted. Change it through `put` and `drop`."""
        self._changes: tuple[dict[str, Listing], dict[str, Listing]] | None = None
        """The folders of the files that are added, and of those that are deleted. None until they are asked for."""

    def put(self, path: str, content: bytes | None) -> None:
        """Give a file a new content, or delete it with None."""
        if content is None or self.contents.get(path) is None:
            self._changes = None
        self.contents[path] = content

    def drop(self, path: str) -> None:
        """Forget what is held for a path, so that it is read from the source below again."""
        self.contents.pop(path, None)
        self._changes = None

    def listing(self, folder: str) -> Listing:
        below = self.below.listing(folder)
        if not self.contents:
            return below
        if not self._changes:
            gone = {path for path, content in self.contents.items() if content is None}
            self._changes = listings_of(self.contents.keys() - gone), listings_of(gone)
        added, deleted = (listings.get(folder, EMPTY) for listings in self._changes)
        if added.folders <= below.folders and added.files <= below.files and not deleted.files:
            return below
        return Listing(below.folders | added.folders, (below.files | added.files) - deleted.files, below.is_closed)

    def read(self, path: str) -> bytes:
        if path not in self.contents:
            return self.below.read(path)
        content = self.contents[path]
        if content is None:
            raise not_found(path)
        return content
