"""Measure the linter beside rumdl and remark-validate-links, or on pages that try its limits."""

import argparse
import os
import sys
import tempfile
from pathlib import Path

from tools.benchmark.copies import prepare
from tools.benchmark.limits import measure_limits
from tools.benchmark.measuring import install_linters
from tools.benchmark.server import measure_keystrokes
from tools.benchmark.speed import measure_speed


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
        if arguments.command == "limits":
            is_met = measure_limits(scripts, scratch)
        else:
            site, large = prepare(scratch, arguments.site)
            measure = measure_speed if arguments.command == "speed" else measure_keystrokes
            is_met = measure(scripts, site, large, arguments.runs)
    return 0 if is_met else 1


if __name__ == "__main__":
    sys.exit(main())
