"""Standard output and error, whatever is at their other end."""

import contextlib
import os
import sys
from typing import TextIO

from isbdm_lint.errors import UsageError
from isbdm_lint.report.model import printable

_VIRTUAL_TERMINAL = 4


def wants_colour() -> bool:
    """Whether the report on standard output is to be coloured."""
    if os.environ.get("NO_COLOR"):
        return False
    if sys.stdout.isatty() and os.environ.get("TERM") != "dumb" and _turn_on_colour():
        return True
    return os.environ.get("FORCE_COLOR", "0") not in ("", "0")


def _turn_on_colour() -> bool:
    """Ask a Windows console to obey escape sequences, and return whether it will. Other terminals always do."""
    if sys.platform != "win32":
        return True
    import ctypes
    import msvcrt

    console = ctypes.c_void_p(msvcrt.get_osfhandle(sys.stdout.fileno()))
    mode = ctypes.c_ulong()
    kernel = ctypes.windll.kernel32
    is_console = kernel.GetConsoleMode(console, ctypes.byref(mode))
    return bool(is_console and kernel.SetConsoleMode(console, mode.value | _VIRTUAL_TERMINAL))


def is_apart_from_errors() -> bool:
    """Whether standard output goes to another place than standard error, as with `> report.txt`."""
    try:
        return not os.path.sameopenfile(sys.stdout.fileno(), sys.stderr.fileno())
    except (OSError, ValueError):
        return False


def _send(stream: TextIO, text: str, is_data: bool) -> None:
    """Write to a stream in the encoding that its reader expects."""
    # On Windows, Python gives a pipe a legacy code page, though git and the other readers expect UTF-8.
    if (is_data or sys.platform == "win32") and not stream.isatty() and hasattr(stream, "buffer"):
        stream.flush()
        stream.buffer.write(text.encode(errors="backslashreplace"))
    else:
        encoding = stream.encoding or "utf-8"
        stream.write(text.encode(encoding, "backslashreplace").decode(encoding))
    stream.flush()


def write(text: str, path: str | None, is_data: bool = False) -> None:
    """Write to a file or standard output. Data is UTF-8; text for people is in the console's encoding."""
    if path:
        try:
            with open(path, "wb") as file:
                file.write(text.encode(errors="backslashreplace"))
        except OSError as error:
            raise UsageError(f"--output {path} cannot be written: {error.strerror}") from None
        return
    stream = sys.stdout
    try:
        if is_data and stream.isatty():
            text = "\n".join(printable(line.removesuffix("\r")) for line in text.split("\n"))
        _send(stream, text, is_data)
    except BrokenPipeError:
        # The reader has all it wants. Without this, Python complains when it flushes at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())


def tell(message: str, prefix: str = "isbdm-lint: ") -> None:
    """Say one line on standard error."""
    with contextlib.suppress(OSError):
        line = printable(message).replace("##[", "# #[")
        _send(sys.stderr, f"{prefix}{line}\n", is_data=False)
