"""Time and memory on pages that try the linter's limits."""

from pathlib import Path
from typing import NamedTuple

from tools.benchmark.measuring import Command, megabytes, seconds
from tools.bundles import write_files
from tools.extreme_pages import GROWING, PAST_LIMITS


class _Growth(NamedTuple):
    ratio: float
    """How much longer four times the size takes."""
    seconds: float
    name: str


def measure_limits(scripts: Path, scratch: Path) -> bool:
    """Print the table, and return whether the targets are met."""
    command: Command = [scripts / "isbdm-lint", "--no-cache"]

    def time_for(text: str) -> float:
        write_files(scratch, {"docusaurus.config.js": "export default {}", "docs/page.mdx": text})
        return seconds(command, scratch)

    is_met = True
    for name, make in PAST_LIMITS.items():
        took = time_for(make(100_000_000))
        memory = megabytes(command, scratch)
        print(f"{name:<34}{took:>6.2f} s {memory:>6.0f} MB", flush=True)
        is_met = is_met and took < 5 and memory < 1024
    growths = []
    for name, make in GROWING.items():
        small = time_for(make(10_000))
        large = time_for(make(40_000))
        growths.append(_Growth(large / small, large, name))
    steepest = sorted(growths)[-5:]
    slowest = sorted(growths, key=lambda growth: growth.seconds)[-3:]
    print("Four times the size, the steepest and the slowest:")
    for growth in [*steepest, *slowest]:
        print(f"{growth.name:<34}{growth.seconds:>6.2f} s {growth.ratio:>6.1f} × the time")
    return is_met and steepest[-1].ratio < 6
