"""Replacing a file so that it is whole, old or new, whatever happens."""

import contextlib
import os
import stat
import tempfile


class LeftAlone(Exception):
    """A file was not written, for the reason given."""


def replace_file(root: str, path: str, expected: bytes | None, content: bytes) -> None:
    """Write a file of the site, provided it still holds `expected`. None expects no file at all."""
    real = os.path.realpath(os.path.join(root, path))
    if not real.startswith(os.path.join(root, "")):
        raise LeftAlone("it is a symbolic link to a file outside the site")
    status = os.stat(real) if os.path.exists(real) else None
    # Renaming over a read-only file would succeed, and so would anything that root does.
    if status and not (status.st_mode & 0o222 and os.access(real, os.W_OK)):
        raise LeftAlone("it is read-only")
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
        if _content(real) not in (expected, content):
            raise LeftAlone("it changed while the linter ran")
        os.replace(scratch, real)
    finally:
        with contextlib.suppress(FileNotFoundError):
            os.unlink(scratch)


def _content(path: str) -> bytes | None:
    try:
        with open(path, "rb") as file:
            return file.read()
    except FileNotFoundError:
        return None


def _default_mode() -> int:
    os.umask(mask := os.umask(0o022))
    return 0o666 & ~mask
