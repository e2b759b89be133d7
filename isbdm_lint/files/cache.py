"""Results that depend only on what their key names, kept between runs.

There is one file for each site, in the user's cache folder. It is MessagePack behind a checksum, is decoded
only into plain typed data, and is replaced whole. Whatever goes wrong with it costs only time.
"""

import contextlib
import os
import sys
import zlib
from collections.abc import Callable, Iterable, Iterator
from functools import cache
from hashlib import sha256
from importlib.util import find_spec
from typing import Any, TypeVar

import msgspec
from msgspec import Raw, Struct, msgpack

from isbdm_lint.version import __version__

T = TypeVar("T")

MOST_SITES = 20
MOST_PURPOSES = 4
_KEY_BYTES = 16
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


class _CacheFile(Struct, array_like=True):
    entries: dict[bytes, Raw] = {}
    keys_by_purpose: dict[bytes, list[bytes]] = {}
    """What the last run of each purpose used. The purpose that was saved last comes last."""


class Cache:
    """Without a site it keeps results for this run alone, which the passes of `--fix` share."""

    def __init__(self, site_root: str | None = None, purpose: str = "") -> None:
        """`purpose` tells runs apart that need different entries, so that one does not drop those of another."""
        self._path: str | None = None
        self._purpose = digest([purpose])
        self._code = b""
        self._stored = _CacheFile()
        self._used: dict[bytes, Raw] = {}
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

    def _header(self, payload: bytes | memoryview) -> bytes:
        return self._code + zlib.crc32(payload).to_bytes(4)

    def _load(self, path: str) -> None:
        with open(path, "rb") as file:
            header = file.read(len(self._header(b"")))
            payload = file.read()
        if header == self._header(payload):
            self._stored = msgpack.decode(payload, type=_CacheFile)

    def raw(self, key: bytes) -> Raw | None:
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
        if key in self._stored.entries:
            self._used.setdefault(key, self._stored.entries[key])

    def release(self, key: bytes) -> None:
        """Let go of an entry for a text that is gone, so that a long-lived process does not grow."""
        self._used.pop(key, None)

    def put(self, key: bytes, encoded: bytes) -> None:
        """Keep a value that is MessagePack already."""
        self._used[key] = Raw(encoded)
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
        payload = msgpack.encode(self._worth_keeping())
        with contextlib.suppress(OSError):
            _write_whole(self._path, [self._header(payload), payload])
            _drop_oldest_sites(os.path.dirname(self._path))

    def _worth_keeping(self) -> _CacheFile:
        """Keep what this run used, and the last runs of a few other purposes. So the file stays the site's size."""
        others = [purpose for purpose in self._stored.keys_by_purpose if purpose != self._purpose]
        kept = _CacheFile()
        for purpose in others[1 - MOST_PURPOSES :]:
            keys = kept.keys_by_purpose[purpose] = self._stored.keys_by_purpose[purpose]
            kept.entries.update({key: self._stored.entries[key] for key in keys})
        kept.keys_by_purpose[self._purpose] = list(self._used)
        kept.entries.update(self._used)
        return kept


def _write_whole(path: str, parts: list[bytes]) -> None:
    """Replace a file in one step, so that no other run reads half of it."""
    os.makedirs(os.path.dirname(path), mode=0o700, exist_ok=True)
    scratch = f"{path}.{os.getpid()}{_SUFFIX}"
    try:
        with open(scratch, "wb") as file:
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
