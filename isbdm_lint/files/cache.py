"""Results that depend only on what their key names, kept between runs.

There is one file for each site, in the user's cache folder. It is MessagePack behind a checksum, is decoded
only into plain typed data, and is replaced whole. Whatever goes wrong with it costs only time.
"""

import contextlib
import os
import sys
import zlib
from collections.abc import Callable, Iterable
from functools import cache
from hashlib import sha256
from importlib.util import find_spec
from typing import Any, TypeVar

import msgspec
from msgspec import msgpack

from isbdm_lint.version import __version__

T = TypeVar("T")

MOST_SITES = 20
_SUFFIX = ".msgpack"
_PACKAGES = ("isbdm_lint", "isbdm_lint.checks", "isbdm_lint.schemas")
# Installed, the last two are folders of the first package.
_PASSED_OVER = ("__pycache__", "checks", "schemas")
_LIBRARIES = ("frontmatter", "jsonschema", "markdown_it", "msgspec", "rdflib", "yaml", "tree_sitter",
              "tree_sitter_javascript", "tree_sitter_typescript")  # fmt: skip


def digest(parts: Iterable[str | bytes]) -> bytes:
    hashed = sha256()
    for part in parts:
        data = part if isinstance(part, bytes) else part.encode(errors="surrogatepass")
        hashed.update(b"%d:" % len(data))
        hashed.update(data)
    return hashed.digest()[:16]


def cache_folder() -> str:
    if folder := os.environ.get("ISBDM_LINT_CACHE_DIR"):
        return folder
    # platformdirs would say the same, but importing it takes a twentieth of a cached run.
    if sys.platform == "win32":
        base = os.environ.get("LOCALAPPDATA", "")
    elif sys.platform == "darwin":
        base = os.path.expanduser("~/Library/Caches")
    else:
        base = os.environ.get("XDG_CACHE_HOME", "")
    base = base if os.path.isabs(base) else os.path.expanduser("~/.cache")
    if not os.path.isabs(base):
        raise OSError("there is no home folder")  # A relative one would lie in the site.
    return os.path.join(base, "isbdm-lint")


@cache
def code_digest() -> bytes:
    """Identify the linter's own code and schemas by their files' sizes and times, and its libraries likewise."""
    parts: list[str | bytes] = [sys.version, __version__]
    specs = (find_spec(package) for package in _PACKAGES)
    pending = [location for spec in specs for location in (spec and spec.submodule_search_locations) or ()]
    own = []
    while pending:
        with os.scandir(pending.pop()) as entries:
            for entry in entries:
                if entry.name.endswith((".py", ".json")):
                    own.append((entry.path, (status := entry.stat()).st_size, status.st_mtime_ns))
                elif entry.name not in _PASSED_OVER and entry.is_dir():
                    pending.append(entry.path)
    parts.append(ascii(sorted(own)))
    for library in _LIBRARIES:
        if (spec := find_spec(library)) and spec.origin:
            parts += [spec.origin, str(os.stat(spec.origin).st_mtime_ns)]
    return digest(parts)


class Cache:
    """Without a site it keeps results for this run alone, which the passes of `--fix` share."""

    def __init__(self, site_root: str | None = None) -> None:
        self._path: str | None = None
        self._code = b""
        self._stored: dict[bytes, msgspec.Raw] = {}
        self._used: dict[bytes, msgspec.Raw] = {}
        self._changed = False
        if site_root is not None:
            with contextlib.suppress(OSError, msgspec.MsgspecError):
                self._code = code_digest()
                self._path = os.path.join(cache_folder(), digest([site_root]).hex() + _SUFFIX)
                self._load(self._path)

    def _header(self, payload: bytes | memoryview) -> bytes:
        return self._code + zlib.crc32(payload).to_bytes(4)

    def _load(self, path: str) -> None:
        with open(path, "rb") as file:
            data = memoryview(file.read())
        header, payload = data[: len(self._code) + 4], data[len(self._code) + 4 :]
        if header == self._header(payload):
            self._stored = msgpack.decode(payload, type=dict[bytes, msgspec.Raw])

    def raw(self, key: bytes) -> msgspec.Raw | None:
        self.retain(key)
        return self._used.get(key)

    def get(self, key: bytes, kind: type[T]) -> T | None:
        try:
            return None if (raw := self.raw(key)) is None else msgpack.decode(raw, type=kind)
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
        self._used[key] = msgspec.Raw(encoded)
        self._changed = True

    def store(self, key: bytes, value: Any) -> None:
        # A file name that is not Unicode cannot be stored, and is worked out again next time.
        with contextlib.suppress(UnicodeError):
            self.put(key, msgpack.encode(value))

    def memo(self, parts: Iterable[str | bytes], kind: type[T], compute: Callable[[], T]) -> T:
        key = digest(parts)
        value = self.get(key, kind)
        if value is None:
            value = compute()
            self.store(key, value)
        return value

    def save(self) -> None:
        """Keep what this run used and nothing else, so that the file stays the size of the site."""
        if not self._path or not self._changed:
            return
        payload = msgpack.encode(self._used)
        folder, scratch = os.path.dirname(self._path), f"{self._path}.{os.getpid()}{_SUFFIX}"
        with contextlib.suppress(OSError):
            os.makedirs(folder, mode=0o700, exist_ok=True)
            try:
                with open(scratch, "wb") as file:
                    file.writelines([self._header(payload), payload])
                os.replace(scratch, self._path)
            finally:
                with contextlib.suppress(FileNotFoundError):
                    os.unlink(scratch)
            with os.scandir(folder) as entries:
                ours = [e for e in entries if e.name.endswith(_SUFFIX) and len(e.name.partition(".")[0]) == 32]
            for entry in sorted(ours, key=lambda entry: entry.stat().st_mtime)[:-MOST_SITES]:
                os.unlink(entry.path)
