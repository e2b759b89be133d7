"""Results that depend only on what their key names, kept between runs.

There is one file for each site, in the user's cache folder. It is MessagePack behind a checksum, is decoded
only into plain typed data, and is replaced whole. Whatever goes wrong with it costs only time.
"""

import contextlib
import mmap
import os
import sys
import zlib
from collections.abc import Callable, Iterable, Iterator
from functools import cache
from hashlib import sha256
from importlib.util import find_spec
from typing import Any, TypeVar

import msgspec
from msgspec import Struct, msgpack

from isbdm_lint.version import __version__

T = TypeVar("T")
Encoded = bytes | memoryview
"""A value as MessagePack."""

MOST_SITES = 20
MOST_PURPOSES = 4
_KEY_BYTES = 16
_NUMBER_BYTES = 4
_WRITTEN_AT_ONCE = 1 << 17
_SUFFIX = ".msgpack"
_PACKAGES = ("isbdm_lint", "isbdm_lint.checks", "isbdm_lint.schemas")
# Installed, the last two are folders of the first package.
_PASSED_OVER = ("__pycache__", "checks", "schemas")
_LIBRARIES = ("frontmatter", "jsonschema", "markdown_it", "msgspec", "rdflib", "yaml", "tree_sitter",
              "tree_sitter_javascript", "tree_sitter_typescript", "spellchecker")  # fmt: skip


def digest(parts: Iterable[str | bytes]) -> bytes:
    """Return a short key that stands for a sequence of texts."""
    hashed = sha256()
    for part in parts:
        data = part if isinstance(part, bytes) else part.encode(errors="surrogatepass")
        hashed.update(b"%d:" % len(data))
        hashed.update(data)
    return hashed.digest()[:_KEY_BYTES]


def cache_folder() -> str:
    """Return the folder of the linter's cache files, or raise OSError if the user has none."""
    if folder := os.environ.get("ISBDM_LINT_CACHE_DIR"):
        return folder
    # platformdirs would say the same, but importing it takes a twentieth of a cached run.
    if sys.platform == "win32":
        base = os.environ.get("LOCALAPPDATA", "")
    elif sys.platform == "darwin":
        base = os.path.expanduser("~/Library/Caches")
    else:
        base = os.environ.get("XDG_CACHE_HOME", "")
    if not os.path.isabs(base):
        base = os.path.expanduser("~/.cache")
    if not os.path.isabs(base):
        raise OSError("there is no home folder")  # A relative one would lie in the site.
    return os.path.join(base, "isbdm-lint")


@cache
def code_digest() -> bytes:
    """Identify the linter's own code and schemas by their files' sizes and times, and its libraries likewise."""
    parts = [sys.version, __version__, *sorted(_own_file_stamps())]
    for library in _LIBRARIES:
        spec = find_spec(library)
        if spec and spec.origin:
            parts.append(f"{spec.origin} {os.stat(spec.origin).st_mtime_ns}")
    return digest(parts)


def _own_file_stamps() -> Iterator[str]:
    """Yield the path, size and time of each of the linter's own source files and schemas."""
    folders: list[str] = []
    for package in _PACKAGES:
        spec = find_spec(package)
        if spec and spec.submodule_search_locations:
            folders += spec.submodule_search_locations
    while folders:
        with os.scandir(folders.pop()) as entries:
            for entry in entries:
                if entry.name.endswith((".py", ".json")):
                    status = entry.stat()
                    yield f"{entry.path} {status.st_size} {status.st_mtime_ns}"
                elif entry.name not in _PASSED_OVER and entry.is_dir():
                    folders.append(entry.path)


class _Contents(Struct, array_like=True):
    """The table at the start of a cache file. The entries follow it, one after another."""

    lengths: dict[bytes, int] = {}
    keys_by_purpose: dict[bytes, list[bytes]] = {}
    """What the last run of each purpose used. The purpose that was saved last comes last."""


class Cache:
    """Without a site it keeps results for this run alone, which the passes of `--fix` share."""

    def __init__(self, site_root: str | None = None, purpose: str = "") -> None:
        """`purpose` tells runs apart that need different entries, so that one does not drop those of another."""
        self._path: str | None = None
        self._purpose = digest([purpose])
        self._code = b""
        self._keys_by_purpose: dict[bytes, list[bytes]] = {}
        self._stored: dict[bytes, Encoded] = {}
        self._used: dict[bytes, Encoded] = {}
        self._is_changed = False
        if site_root is not None:
            with contextlib.suppress(OSError, msgspec.MsgspecError):
                self._code = code_digest()
                self._path = os.path.join(cache_folder(), digest([site_root]).hex() + _SUFFIX)
                self._load(self._path)

    @property
    def is_kept(self) -> bool:
        """Whether this run may read and write in the cache folder."""
        return self._path is not None

    def _header(self, parts: Iterable[Encoded]) -> bytes:
        """Return what a file begins with whose rest is `parts`."""
        checksum = 0
        for part in parts:
            checksum = zlib.crc32(part, checksum)
        return self._code + checksum.to_bytes(_NUMBER_BYTES)

    def _load(self, path: str) -> None:
        """Take in the entries of a cache file, unless it is damaged or from other code."""
        data = memoryview(mapped_file(path))
        position = len(self._code) + _NUMBER_BYTES
        if data[:position] != self._header([data[position:]]):
            return
        table_start = position + _NUMBER_BYTES
        position = table_start + int.from_bytes(data[position:table_start])
        contents = msgpack.decode(data[table_start:position], type=_Contents)
        self._keys_by_purpose = contents.keys_by_purpose
        for key, length in contents.lengths.items():
            self._stored[key] = data[position : position + length]
            position += length

    def raw(self, key: bytes) -> Encoded | None:
        """Return an entry without decoding it."""
        self.retain(key)
        return self._used.get(key)

    def get(self, key: bytes, kind: type[T]) -> T | None:
        """Return an entry, or None if there is none of that type."""
        raw = self.raw(key)
        if raw is None:
            return None
        try:
            return msgpack.decode(raw, type=kind)
        except msgspec.MsgspecError:
            return None

    def retain(self, key: bytes) -> None:
        """Keep an entry that this run may not need."""
        if key in self._stored:
            self._used.setdefault(key, self._stored[key])

    def release(self, key: bytes) -> None:
        """Let go of an entry for a text that is gone, so that a long-lived process does not grow."""
        self._used.pop(key, None)

    def put(self, key: bytes, encoded: bytes) -> None:
        """Keep a value that is MessagePack already."""
        self._used[key] = encoded
        self._is_changed = True

    def store(self, key: bytes, value: Any) -> None:
        """Encode a value and keep it."""
        # A file name that is not Unicode cannot be stored, and is worked out again next time.
        with contextlib.suppress(UnicodeError):
            self.put(key, msgpack.encode(value))

    def memo(self, parts: Iterable[str | bytes], kind: type[T], compute: Callable[[], T]) -> T:
        """Return the value that is kept for `parts`, and compute it first if there is none."""
        key = digest(parts)
        value = self.get(key, kind)
        if value is None:
            value = compute()
            self.store(key, value)
        return value

    def save(self) -> None:
        """Write the file, if this run has added to it."""
        if not self._path or not self._is_changed:
            return
        # What this run used is kept, and what the last runs of a few other purposes did. So the file stays small.
        others = [purpose for purpose in self._keys_by_purpose if purpose != self._purpose]
        keys_by_purpose = {purpose: self._keys_by_purpose[purpose] for purpose in others[1 - MOST_PURPOSES :]}
        entries = {key: self._stored[key] for keys in keys_by_purpose.values() for key in keys}
        entries.update(self._used)
        keys_by_purpose[self._purpose] = list(self._used)
        table = msgpack.encode(_Contents({key: len(entry) for key, entry in entries.items()}, keys_by_purpose))
        parts = [len(table).to_bytes(_NUMBER_BYTES), table, *entries.values()]
        with contextlib.suppress(OSError):
            write_whole(self._path, [self._header(parts), *parts])
            _drop_oldest_sites(os.path.dirname(self._path))


def mapped_file(path: str) -> bytes | mmap.mmap:
    """Return the content of a file that is only ever replaced whole. Mapping it is far quicker than reading it."""
    with open(path, "rb") as file:
        # Windows would not let a mapped file be replaced, and no system maps an empty one.
        if sys.platform == "win32" or not os.fstat(file.fileno()).st_size:
            return file.read()
        return mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ)


def write_whole(path: str, parts: Iterable[Encoded]) -> None:
    """Replace a file in one step, so that no other run reads half of it."""
    os.makedirs(os.path.dirname(path), mode=0o700, exist_ok=True)
    scratch = f"{path}.{os.getpid()}{_SUFFIX}"
    try:
        with open(scratch, "wb", buffering=_WRITTEN_AT_ONCE) as file:
            file.writelines(parts)
        os.replace(scratch, path)
    finally:
        with contextlib.suppress(FileNotFoundError):
            os.unlink(scratch)


def _drop_oldest_sites(folder: str) -> None:
    """Delete all but the newest cache files. The folder may be shared, so only names of our own form count."""
    ours = []
    with os.scandir(folder) as entries:
        for entry in entries:
            if entry.name.endswith(_SUFFIX) and entry.name.find(".") == 2 * _KEY_BYTES:
                ours.append(entry)
    for entry in sorted(ours, key=lambda entry: entry.stat().st_mtime)[:-MOST_SITES]:
        os.unlink(entry.path)
