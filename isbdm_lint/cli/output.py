"""Standard output and error, whatever is at their other end."""

import contextlib
import os
import sys
from typing import TextIO

from isbdm_lint.errors import UsageError
from isbdm_lint.report.model import printable

_VIRTUAL_TERMINAL = 4


def wants_colour() -> bool:
    if os.environ.get("NO_COLOR"):
        return False
    forced = os.environ.get("FORCE_COLOR", "0") not in ("", "0")
    return (sys.stdout.isatty() and os.environ.get("TERM") != "dumb" and _takes_colour()) or forced


def _takes_colour() -> bool:
    """A Windows console prints escape sequences as text until it is asked to obey them."""
    if sys.platform != "win32":
        return True
    import ctypes
    import msvcrt

    console, mode = ctypes.c_void_p(msvcrt.get_osfhandle(sys.stdout.fileno())), ctypes.c_ulong()
    kernel = ctypes.windll.kernel32
    is_console = kernel.GetConsoleMode(console, ctypes.byref(mode))
    return bool(is_console and kernel.SetConsoleMode(console, mode.value | _VIRTUAL_TERMINAL))


def _send(stream: TextIO, text: str, is_data: bool) -> None:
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
        _send(sys.stderr, f"{prefix}{line}\n", False)
