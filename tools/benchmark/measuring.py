"""One command's time and memory."""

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


def _with_children(pid: int) -> list[str]:
    pids = [str(pid)]
    for thread in Path(f"/proc/{pid}/task").iterdir():
        pids += (thread / "children").read_text().split()
    return pids


def megabytes(command: Command, folder: Path) -> float:
    """Add up the peak resident memory of a process and of each of its children. Shared pages count for each."""
    process = _start(command, folder)
    peaks: dict[str, list[int]] = {}
    while process.poll() is None:
        try:
            for pid in _with_children(process.pid):
                status = Path(f"/proc/{pid}/status").read_text()
                if "VmHWM:" in status and "Name:\tgit" not in status:
                    peaks.setdefault(pid, []).append(int(status.partition("VmHWM:")[2].split()[0]))
        except OSError:
            if not os.path.isdir("/proc"):
                raise SystemExit("Measuring memory needs Linux.") from None
        time.sleep(0.002)
    _require_verdict(process)
    # For the instant before a child becomes git, it shows its parent's name and memory.
    return sum(max(samples) for samples in peaks.values() if len(samples) > 3) * 1024 / 1e6
