"""The small files beside the pages that make routes: versions, categories, sidebars, tags and authors."""

from typing import Any

from isbdm_lint.files.cache import Cache
from isbdm_lint.files.encoding import decode
from isbdm_lint.files.source import Files
from isbdm_lint.finding import Finding
from isbdm_lint.reading.configuration.data_files import DataFile, read_data_file


class Sidecars:
    """Reads those files, through the cache."""

    def __init__(self, files: Files, cache: Cache) -> None:
        self.files = files
        self.cache = cache

    def read(self, path: str, is_sidebars: bool = False) -> DataFile | None:
        """Return a file as it is parsed, with any fault, or None if it is absent."""
        if not self.files.is_file(path):
            return None
        try:
            text = decode(self.files.read(path))[0]
        except OSError as error:
            fault = Finding((0, 0), f"The file cannot be read: {error.strerror}", "Check its permissions.")
            return DataFile(fault=fault, is_known=False)
        key = ("sidebars" if is_sidebars else "sidecar", path, text)
        return self.cache.memo(key, DataFile, lambda: read_data_file(path, text, is_sidebars))

    def data(self, path: str) -> Any:
        """Return a file's content, or None if it is absent or unreadable."""
        file = self.read(path)
        return file.value if file else None
