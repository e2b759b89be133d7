"""One line that says what a long run is doing. It appears only on a terminal."""

import os
import sys
import time

DELAY = 1.0
_INTERVAL = 0.1


class ProgressLine:
    """A line on the terminal that is redrawn as a long run goes on."""

    def __init__(self) -> None:
        self._enabled = sys.stderr.isatty() and os.environ.get("TERM") != "dumb"
        self._due = time.monotonic() + DELAY
        self._width = 0

    def show(self, activity: str, done: int, total: int) -> None:
        """Bring the line up to date, unless the run is still young or the line was drawn a moment ago."""
        if self._enabled and time.monotonic() >= self._due:
            self._due = time.monotonic() + _INTERVAL
            line = f"{activity}: {100 * done // max(total, 1)}%"
            print("\r" + line.ljust(self._width), end="", file=sys.stderr, flush=True)
            self._width = len(line)

    def clear(self) -> None:
        if self._width:
            print("\r" + " " * self._width + "\r", end="", file=sys.stderr, flush=True)
            self._width = 0
