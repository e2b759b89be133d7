"""Measure the linter beside rumdl and remark-validate-links, or on pages that try its limits."""

import argparse
import os
import sys
import tempfile
from pathlib import Path

from tools.benchmark.changes import measure_changes
from tools.benchmark.copies import prepare
from tools.benchmark.editions import measure_editions, prepare_editions
from tools.benchmark.limits import measure_limits
from tools.benchmark.measuring import install_linters
from tools.benchmark.server import measure_keystrokes
from tools.benchmark.speed import measure_speed

_ON_A_SITE = {"speed": measure_speed, "server": measure_keystrokes, "changes": measure_changes}


def main() -> int:
    parser = argparse.ArgumentParser("python -m tools.benchmark", description=__doc__)
    commands = parser.add_subparsers(dest="command", required=True)
    for command in (*_ON_A_SITE, "editions"):
        timing = commands.add_parser(command)
        timing.add_argument("site", nargs="?", type=Path, help="default: a generated site")
        timing.add_argument("--runs", type=int, default=3 if command == "changes" else 15)
    commands.add_parser("limits")
    arguments = parser.parse_args()
    scripts = install_linters()
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name).resolve()
        os.environ["ISBDM_LINT_CACHE_DIR"] = str(scratch / "cache")
        if arguments.command == "limits":
            is_met = measure_limits(scripts, scratch)
        elif arguments.command == "editions":
            site, large = prepare_editions(scratch, arguments.site)
            is_met = measure_editions(scripts, site, large, arguments.runs)
        else:
            site, large = prepare(scratch, arguments.site)
            is_met = _ON_A_SITE[arguments.command](scripts, site, large, arguments.runs)
    return 0 if is_met else 1


if __name__ == "__main__":
    sys.exit(main())
