"""Which files a move takes along, and where to."""

import posixpath
from collections.abc import Iterator

from isbdm_lint.errors import UsageError
from isbdm_lint.files.source import MARKDOWN, Files, is_within
from isbdm_lint.site.layout import Collection, join
from isbdm_lint.site.model import Site


class Destinations:
    """Where each file goes when `old` is moved to `new`. A move that cannot be made raises UsageError."""

    def __init__(self, site: Site, old: str, new: str) -> None:
        files = site.files
        old = join(old)
        new = _whole_new_path(site, old, new)
        self.roots = {old: new, **_translations(site, old, new)}
        """What was asked for, and the same in each translation."""
        self.moves = {path: self.of(path) for root in self.roots for path in _all_files(files, root)}
        if not self.moves:
            raise UsageError(f"{files.shown(old)} is empty")
        for path in self.moves.values():
            _require_free(files, path)

    def of(self, path: str) -> str:
        """Return the path that a file or a folder will have."""
        for old, new in self.roots.items():
            if is_within(path, old):
                return new + path[len(old) :]
        return path


def static_address(site: Site, path: str) -> str:
    """Return the address of a file in a static folder, without the base URL. For any other file it is empty."""
    for folder in site.settings.site.static_directories:
        if name := _name_within(join(folder), path):
            return f"/{name}"
    return ""


def _whole_new_path(site: Site, old: str, new: str) -> str:
    """Return the new path in full: a file that is moved to a folder keeps its name."""
    files = site.files
    is_file = files.is_file(old)
    if not is_file and not files.is_folder(old):
        raise UsageError(f"{files.shown(old)}: there is no such file or folder")
    if is_file and (new.endswith("/") or files.is_folder(new)):
        new = f"{new}/{posixpath.basename(old)}"
    new = join(new)
    if is_within(new, old):
        raise UsageError(f"{files.shown(old)} cannot be moved onto or into itself")
    if old in site.pages and not new.endswith(MARKDOWN):
        raise UsageError(f"{files.shown(new)} must end in .md or .mdx, or in / for a folder")
    ending = posixpath.splitext(old)[1]
    if is_file and ending and not posixpath.splitext(new)[1]:
        raise UsageError(f"{files.shown(new)} must end in {ending}, or in / for a folder")
    return new


def _translations(site: Site, old: str, new: str) -> dict[str, str]:
    """Return where the translations of a file or a folder go."""
    files = site.files
    source = _collection_of(site, old)
    target = _collection_of(site, new)
    if not source:
        return {}
    moves = {}
    for locale, folder in source.translated.items():
        translation = join(folder, _name_within(source.folder, old))
        if not files.is_file(translation) and not files.is_folder(translation):
            continue
        if target is not source:
            raise UsageError(f"{files.shown(old)} has a `{locale}` translation, so it must stay in {source.folder}")
        moves[translation] = join(folder, _name_within(source.folder, new))
    return moves


def _collection_of(site: Site, path: str) -> Collection | None:
    """Return the collection whose folder holds a path, or None for a static folder. Any other place is refused."""
    shown = site.files.shown
    for collection in site.collections:
        for folder in collection.translated.values():
            if name := _name_within(folder, path):
                original = join(collection.folder, name)
                raise UsageError(f"{shown(path)} is among the translations, which follow {shown(original)}")
    holders = [collection for collection in site.collections if _name_within(collection.folder, path)]
    if not holders and not static_address(site, path):
        raise UsageError(f"{shown(path)} is not inside a folder of pages or of static files")
    return max(holders, key=lambda collection: len(collection.folder), default=None)


def _name_within(folder: str, path: str) -> str:
    """Return a path relative to a folder that holds it, or else an empty text."""
    name = posixpath.relpath(path, folder)
    return "" if name.split("/")[0] in (".", "..") else name


def _require_free(files: Files, path: str) -> None:
    """Refuse a path at which something stands, or where a file stands in the way of one of its folders."""
    if files.is_folder(path):
        raise UsageError(f"{files.shown(path)} exists, and is not overwritten")
    steps = path.split("/")
    for count in range(1, len(steps) + 1):
        beginning = "/".join(steps[:count])
        if files.is_file(beginning):
            raise UsageError(f"{files.shown(beginning)} exists, and is not overwritten")


def _all_files(files: Files, root: str) -> Iterator[str]:
    """Yield a file itself, or every file below a folder, hidden ones too."""
    if files.is_file(root):
        yield root
        return
    pending = [root]
    seen = set()
    while pending:
        folder = pending.pop()
        listing = files.listing(folder)
        if listing.is_closed or files.real(folder) in seen:
            raise UsageError(f"{files.shown(folder)} cannot be opened, or is a symbolic link")
        seen.add(files.real(folder))
        yield from (f"{folder}/{name}" for name in sorted(listing.files))
        pending += (f"{folder}/{name}" for name in sorted(listing.folders))
