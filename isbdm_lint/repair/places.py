"""Which files a move takes along, and where to."""

import posixpath
from collections.abc import Iterator

from isbdm_lint.errors import UsageError
from isbdm_lint.files.source import MARKDOWN, Files, is_within
from isbdm_lint.site.layout import Collection, join
from isbdm_lint.site.model import Site


class Places:
    def __init__(self, site: Site, old: str, new: str) -> None:
        files, shown = site.files, site.files.shown
        is_file = files.is_file(old := join(old))
        if not is_file and not files.is_folder(old):
            raise UsageError(f"{shown(old)}: there is no such file or folder")
        if is_file and (new.endswith("/") or files.is_folder(new)):
            new = f"{new}/{posixpath.basename(old)}"
        if is_within(new := join(new), old):
            raise UsageError(f"{shown(old)} cannot be moved onto or into itself")
        if is_file and old.endswith(MARKDOWN) and not new.endswith(MARKDOWN):
            raise UsageError(f"{shown(new)} must end in .md or .mdx, or in / for a folder")
        source, target = _collection(site, old), _collection(site, new)
        names = _within(source.folder, old), _within(target.folder, new)
        self.roots = {old: new}
        """What was asked for, and the same in each translation."""
        for locale, folder in source.translated.items():
            if files.is_file(own := join(folder, names[0])) or files.is_folder(own):
                if target is not source:
                    raise UsageError(f"{shown(old)} has a `{locale}` translation, so it must stay in {source.folder}")
                self.roots[own] = join(folder, names[1])
        self.moves = {path: self.of(path) for root in self.roots for path in _all_files(files, root)}
        if not self.moves:
            raise UsageError(f"{shown(old)} is empty")
        for path in self.moves.values():
            steps = path.split("/")
            above = ("/".join(steps[:count]) for count in range(1, len(steps) + 1))
            if taken := path if files.is_folder(path) else next(filter(files.is_file, above), ""):
                raise UsageError(f"{shown(taken)} exists, and is not overwritten")

    def of(self, path: str) -> str:
        """Return the path that a file or a folder will have."""
        for old, new in self.roots.items():
            if is_within(path, old):
                return new + path[len(old) :]
        return path


def _collection(site: Site, path: str) -> Collection:
    for collection in site.collections:
        for folder in collection.translated.values():
            if name := _within(folder, path):
                original = site.files.shown(join(collection.folder, name))
                raise UsageError(f"{site.files.shown(path)} is among the translations, which follow {original}")
    holders = [collection for collection in site.collections if _within(collection.folder, path)]
    if not holders:
        raise UsageError(f"{site.files.shown(path)} is not inside a folder of pages, such as the docs")
    return max(holders, key=lambda collection: len(collection.folder))


def _within(folder: str, path: str) -> str:
    name = posixpath.relpath(path, folder)
    return "" if name.split("/")[0] in (".", "..") else name


def _all_files(files: Files, root: str) -> Iterator[str]:
    """Hidden ones too."""
    if files.is_file(root):
        yield root
    pending, seen = [root] if files.is_folder(root) else [], set()
    while pending:
        folder = pending.pop()
        if files.listing(folder).is_closed or files.real(folder) in seen:
            raise UsageError(f"{files.shown(folder)} cannot be opened, or is a symbolic link")
        seen.add(files.real(folder))
        yield from (f"{folder}/{name}" for name in sorted(files.listing(folder).files))
        pending += (f"{folder}/{name}" for name in sorted(files.listing(folder).folders))
