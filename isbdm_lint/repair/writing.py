"""Replacing a file so that it is whole, old or new, whatever happens."""

import contextlib
import os
import re
import stat
import tempfile


class LeftAloneError(Exception):
    """A file was not written, for the reason given."""


def require_writable(root: str, path: str, may_be_read_only: bool = False) -> os.stat_result | None:
    """Raise LeftAloneError unless a file may be written, and return its status if it exists."""
    real = os.path.realpath(os.path.join(root, path))
    own_folders = [root]
    # The docs may lie beside the site, as `../docs`.
    if beside := re.match(r"(?:\.\./)+[^/]+", path):
        own_folders.append(os.path.normpath(os.path.join(root, beside[0])))
    if not any(f"{real}{os.sep}".startswith(os.path.join(folder, "")) for folder in own_folders):
        raise LeftAloneError("it is a symbolic link to a file outside the site")
    status = os.stat(real) if os.path.exists(real) else None
    # Renaming over a read-only file would succeed, and so would anything that root does.
    if status and not may_be_read_only and not (status.st_mode & 0o222 and os.access(real, os.W_OK)):
        raise LeftAloneError("it is read-only")
    return status


def require_unchanged(root: str, path: str, expected: bytes | None) -> None:
    """Raise LeftAloneError unless a file on the disk still holds what was read of it."""
    if _content_if_present(os.path.join(root, path)) != expected:
        raise LeftAloneError("it changed while the linter ran")


def replace_file(root: str, path: str, expected: bytes | None, content: bytes) -> None:
    """Write a file of the site, provided it still holds `expected`. None expects no file at all.

    It is written beside itself and renamed into place, with its mode and owner. That breaks a hard link.
    """
    real = os.path.realpath(os.path.join(root, path))
    status = require_writable(root, path)
    descriptor, scratch = tempfile.mkstemp(prefix=".isbdm-lint-", suffix=".tmp", dir=os.path.dirname(real))
    try:
        with open(descriptor, "wb") as file:
            file.write(content)
            file.flush()
            os.fsync(descriptor)
        if status and hasattr(os, "chown"):
            with contextlib.suppress(OSError):
                os.chown(scratch, status.st_uid, status.st_gid)
        os.chmod(scratch, stat.S_IMODE(status.st_mode) if status else _default_mode())
        # Compared last, so that an editor has the least time to save in between.
        if _content_if_present(real) != content:
            require_unchanged(root, path, expected)
        os.replace(scratch, real)
    finally:
        with contextlib.suppress(FileNotFoundError):
            os.unlink(scratch)


def _content_if_present(path: str) -> bytes | None:
    try:
        with open(path, "rb") as file:
            return file.read()
    except FileNotFoundError:
        return None


def _default_mode() -> int:
    """Return the mode that a new file gets. The mask can only be read by setting it."""
    mask = os.umask(0o022)
    os.umask(mask)
    return 0o666 & ~mask
