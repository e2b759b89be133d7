"""Measure the linter beside rumdl and remark-validate-links, or on pages that try its limits."""

import argparse
import json
import os
import subprocess
import sys
import tempfile
from collections import defaultdict
from pathlib import Path
from statistics import median

from tools import npm
from tools.benchmark.copies import prepare, typical_element
from tools.benchmark.measuring import Command, install_linters, megabytes, seconds
from tools.benchmark.server import keystrokes
from tools.bundles import write_files
from tools.extreme_pages import GROWING, PAST_LIMITS

_REMARK = ["remark-cli", "remark-frontmatter", "remark-mdx", "remark-validate-links"]


def speed(scratch: Path, scripts: Path, source: Path | None, runs: int) -> bool:
    site, large = prepare(scratch, source)
    linter: Command = [scripts / "isbdm-lint"]
    uncached = [*linter, "--no-cache"]
    modules = npm.install("benchmark-node", _REMARK) / "node_modules"
    plugins = [f"--use={modules / name / 'index.js'}" for name in _REMARK[1:]]
    plugins[-1] += "=repository:false"
    for root in (site, large):
        summary = json.loads(subprocess.run([*linter, "--format=json"], cwd=root, capture_output=True).stdout)[
            "summary"
        ]
        print(
            f"{root.name}: {summary['files']} files, {summary['links']} links, "
            f"{summary['errors'] + summary['warnings']} findings"
        )
    page = site / typical_element(site)
    times = defaultdict(list)
    for run in range(runs):
        times["rumdl"].append(seconds([scripts / "rumdl", "check", "--no-cache", "docs"], site))
        times["rumdl, cached"].append(seconds([scripts / "rumdl", "check", "docs"], site))
        times["none"].append(seconds(uncached, site))
        page.write_bytes(page.read_bytes() + b"\nSentence %d.\n" % run)
        times["body"].append(seconds(linter, site))
        page.write_bytes(page.read_bytes() + b"\n[Link](/docs/page%d)\n" % run)
        times["link"].append(seconds(linter, site))
        page.write_bytes(page.read_bytes().replace(b"definition: ", b"definition: Now ", 1))
        times["front matter"].append(seconds(linter, site))
        if run % 4 == 0:
            times["large"].append(seconds(uncached, large))
            times["remark"].append(
                seconds([modules / ".bin/remark", "--quiet", "--ext=md,mdx", *plugins, "docs"], site)
            )
    took = {case: median(values) for case, values in times.items()}
    print(f"rumdl {took['rumdl']:.3f} s, with its cache {took['rumdl, cached']:.3f} s")
    print(f"remark-validate-links {took['remark']:.2f} s")
    rows = [
        (f"no cache: {took['none']:.3f} s", took["none"] / took["rumdl"], 4.5, "× rumdl"),
        (f"after an edit to prose: {took['body']:.3f} s", took["body"] / took["rumdl"], 1, "× rumdl"),
        (f"after an edit that adds a link: {took['link']:.3f} s", took["link"] / took["rumdl"], 1, "× rumdl"),
        (
            f"after an edit to front matter: {took['front matter']:.3f} s",
            took["front matter"] / took["rumdl"],
            2.5,
            "× rumdl",
        ),
        (f"ten times the site, no cache: {took['large']:.2f} s", took["large"] / took["none"], 11, "× our own"),
        ("peak memory", megabytes(uncached, site), 120, "MB"),
        ("peak memory, ten times the site", megabytes(uncached, large), 400, "MB"),
    ]
    for name, value, target, unit in rows:
        print(f"{name:<42}{value:>8.2f} {unit:<10} target {target:<4} {'met' if value <= target else 'MISSED'}")
    return all(value <= target for _, value, target, _ in rows)


def limits(scratch: Path, scripts: Path) -> bool:
    command: Command = [scripts / "isbdm-lint", "--no-cache"]

    def time_for(text: str) -> float:
        write_files(scratch, {"docusaurus.config.js": "export default {}", "docs/page.mdx": text})
        return seconds(command, scratch)

    is_met = True
    for name, make in PAST_LIMITS.items():
        took, memory = time_for(make(100_000_000)), megabytes(command, scratch)
        print(f"{name:<34}{took:>6.2f} s {memory:>6.0f} MB", flush=True)
        is_met = is_met and took < 5 and memory < 1024
    growth = []
    for name, make in GROWING.items():
        small, large = time_for(make(10_000)), time_for(make(40_000))
        growth.append((large / small, large, name))
    print("Four times the size, the steepest and the slowest:")
    for ratio, took, name in [*sorted(growth)[-5:], *sorted(growth, key=lambda row: row[1])[-3:]]:
        print(f"{name:<34}{took:>6.2f} s {ratio:>6.1f} × the time")
    return is_met and max(growth)[0] < 6


def main() -> int:
    parser = argparse.ArgumentParser("python -m tools.benchmark", description=__doc__)
    commands = parser.add_subparsers(dest="command", required=True)
    for timing in map(commands.add_parser, ("speed", "server")):
        timing.add_argument("site", nargs="?", type=Path, help="default: a generated site")
        timing.add_argument("--runs", type=int, default=15)
    commands.add_parser("limits")
    arguments = parser.parse_args()
    scripts = install_linters()
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name).resolve()
        os.environ["ISBDM_LINT_CACHE_DIR"] = str(scratch / "cache")
        if arguments.command == "speed":
            return int(not speed(scratch, scripts, arguments.site, arguments.runs))
        if arguments.command == "server":
            return int(not keystrokes(scripts, *prepare(scratch, arguments.site), arguments.runs))
        return int(not limits(scratch, scripts))


if __name__ == "__main__":
    sys.exit(main())
