"""Standard output and error, whatever is at their other end."""

import contextlib
import os
import sys

from isbdm_lint.errors import UsageError
from isbdm_lint.report.model import printable


def wants_colour() -> bool:
    if os.environ.get("NO_COLOR"):
        return False
    forced = os.environ.get("FORCE_COLOR", "0") not in ("", "0")
    return forced or (sys.stdout.isatty() and os.environ.get("TERM") != "dumb")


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
        if is_data and not stream.isatty() and hasattr(stream, "buffer"):
            stream.flush()
            stream.buffer.write(text.encode(errors="backslashreplace"))
        else:
            stream.write(_encodable(text, stream.encoding))
        stream.flush()
    except BrokenPipeError:
        # The reader has all it wants. Without this, Python complains when it flushes at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())


def tell(message: str, prefix: str = "isbdm-lint: ") -> None:
    """Say one line on standard error."""
    with contextlib.suppress(OSError):
        line = printable(message).replace("##[", "# #[")
        print(_encodable(prefix + line, sys.stderr.encoding), file=sys.stderr, flush=True)


def _encodable(text: str, encoding: str | None) -> str:
    return text.encode(encoding or "utf-8", "backslashreplace").decode(encoding or "utf-8")
