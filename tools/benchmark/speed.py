"""The command line's time and memory, beside rumdl and remark-validate-links."""

import json
import random
import string
import subprocess
from collections import defaultdict
from pathlib import Path
from statistics import median
from typing import NamedTuple

from tools import npm
from tools.benchmark.copies import typical_element
from tools.benchmark.measuring import Command, megabytes, seconds

_REMARK_PLUGINS = ["remark-frontmatter", "remark-mdx", "remark-validate-links"]


class _Target(NamedTuple):
    case: str
    compared_with: str
    most: float


_TARGETS = [
    _Target("no cache", "rumdl", 5),
    _Target("after an edit to prose", "rumdl", 1),
    _Target("after an edit that adds a new word", "rumdl", 1),
    _Target("after an edit that adds a link", "rumdl", 1),
    _Target("after an edit to front matter", "rumdl", 2.5),
    _Target("after a --select run", "cached", 1.3),
    _Target("ten times the site", "no cache", 11),
]
_MOST_MEGABYTES = 120
_MOST_MEGABYTES_TENFOLD = 400


def measure_speed(scripts: Path, site: Path, large: Path, runs: int) -> bool:
    """Print the table, and return whether the targets are met."""
    linter: Command = [scripts / "isbdm-lint"]
    for root in (site, large):
        _describe(linter, root)
    took = _median_seconds(scripts, site, large, runs)
    for case in ("rumdl", "rumdl, cached", "remark-validate-links", "cached"):
        print(f"{case:<36}{took[case]:>7.3f} s")
    verdicts = []
    for case, other, most in _TARGETS:
        ratio = took[case] / took[other]
        verdicts.append(_judge(f"{case:<36}{took[case]:>7.3f} s {ratio:>6.2f} × {other}", ratio, most))
    for case, root, most in (("memory", site, _MOST_MEGABYTES), ("memory, ten times", large, _MOST_MEGABYTES_TENFOLD)):
        size = megabytes([*linter, "--no-cache"], root)
        verdicts.append(_judge(f"{case:<36}{size:>7.0f} MB", size, most))
    return all(verdicts)


def _judge(row: str, value: float, most: float) -> bool:
    """Print a row with its target, and return whether that is met."""
    print(f"{row:<66}target {most:<4} {'met' if value <= most else 'MISSED'}")
    return value <= most


def _describe(linter: Command, root: Path) -> None:
    """Print a site's size. This also fills the cache."""
    report = subprocess.run([*linter, "--format=json"], cwd=root, capture_output=True).stdout
    summary = json.loads(report)["summary"]
    findings = summary["errors"] + summary["warnings"]
    print(f"{root.name}: {summary['files']} files, {summary['links']} links, {findings} findings")


def _median_seconds(scripts: Path, site: Path, large: Path, runs: int) -> dict[str, float]:
    """Time each case. They take turns, so that a change in the machine's speed touches all alike."""
    linter: Command = [scripts / "isbdm-lint"]
    remark = _remark_command()
    page = site / typical_element(site)
    chance = random.Random(0)
    times = defaultdict(list)

    def time_after_edit(case: str, content: bytes) -> None:
        page.write_bytes(content)
        times[case].append(seconds(linter, site))

    for run in range(runs):
        times["rumdl"].append(seconds([scripts / "rumdl", "check", "--no-cache", "docs"], site))
        times["rumdl, cached"].append(seconds([scripts / "rumdl", "check", "docs"], site))
        times["no cache"].append(seconds([*linter, "--no-cache"], site))
        word = "".join(chance.choices(string.ascii_lowercase, k=8)).encode()
        time_after_edit("after an edit to prose", page.read_bytes() + b"\nSentence %d.\n" % run)
        time_after_edit("after an edit that adds a new word", page.read_bytes() + b"\nRecord the %s.\n" % word)
        time_after_edit("after an edit that adds a link", page.read_bytes() + b"\n[Link](/docs/page%d)\n" % run)
        time_after_edit(
            "after an edit to front matter", page.read_bytes().replace(b"definition: ", b"definition: Now ", 1)
        )
        times["cached"].append(seconds(linter, site))
        seconds([*linter, "--select", "broken-link"], site)
        times["after a --select run"].append(seconds(linter, site))
        if run % 4 == 0:
            times["ten times the site"].append(seconds([*linter, "--no-cache"], large))
            times["remark-validate-links"].append(seconds(remark, site))
    return {case: median(values) for case, values in times.items()}


def _remark_command() -> Command:
    """Install remark with its link checker, and return the command that runs it on `docs/`."""
    modules = npm.install("benchmark-node", ["remark-cli", *_REMARK_PLUGINS]) / "node_modules"
    plugins = [f"--use={modules / name / 'index.js'}" for name in _REMARK_PLUGINS]
    plugins[-1] += "=repository:false"
    return [modules / ".bin/remark", "--quiet", "--ext=md,mdx", *plugins, "docs"]
