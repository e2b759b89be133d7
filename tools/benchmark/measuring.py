"""One command's time and memory."""

import contextlib
import os
import subprocess
import sys
import time
from collections.abc import Sequence
from pathlib import Path

from tools.npm import tools_folder

Command = Sequence[str | Path]


def install_linters() -> Path:
    """Install this checkout as a user would, beside rumdl, and return the folder of their commands."""
    environment = tools_folder("benchmark-python")
    scripts = environment / "bin"
    if not scripts.is_dir():
        subprocess.run([sys.executable, "-m", "venv", environment], check=True)
    install: Command = [scripts / "pip", "install", "--quiet", "--disable-pip-version-check"]
    subprocess.run([*install, "rumdl", Path(__file__).parents[2]], check=True)
    return scripts


def _start(command: Command, folder: Path) -> subprocess.Popen[bytes]:
    return subprocess.Popen(command, cwd=folder, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)


def _require_verdict(process: subprocess.Popen[bytes]) -> None:
    if process.wait() not in (0, 1):
        raise SystemExit(f"{process.args!r} ended with status {process.returncode}")


def seconds(command: Command, folder: Path) -> float:
    """Run a command in a folder, and return how long it took by the clock."""
    start = time.perf_counter()
    _require_verdict(_start(command, folder))
    return time.perf_counter() - start


def megabytes(command: Command, folder: Path) -> float:
    """Return the most memory that a command holds at one time: its own resident pages, and its children's private."""
    if not os.path.isdir("/proc"):
        raise SystemExit("Measuring memory needs Linux.")
    process = _start(command, folder)
    peak = 0
    while process.poll() is None:
        with contextlib.suppress(OSError):
            children = sum(_kilobytes(pid, ("Private_Clean:", "Private_Dirty:")) for pid in _workers_of(process.pid))
            peak = max(peak, _kilobytes(process.pid, ("Rss:",)) + children)
        time.sleep(0.005)
    _require_verdict(process)
    return peak * 1024 / 1e6


def _workers_of(pid: int) -> list[int]:
    """Return the children of a process, but for those that are about to become git."""
    children = Path(f"/proc/{pid}/task/{pid}/children").read_text().split()
    # Until then such a child shares all its parent's memory, and the parent waits in the state D.
    is_starting_one = Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()[0] == "D"
    return [] if is_starting_one else list(map(int, children))


def _kilobytes(pid: int, kinds: tuple[str, ...]) -> int:
    with contextlib.suppress(ProcessLookupError):  # It has ended, and is not yet reaped.
        lines = Path(f"/proc/{pid}/smaps_rollup").read_text().splitlines()
        return sum(int(line.split()[1]) for line in lines if line.startswith(kinds))
    return 0
