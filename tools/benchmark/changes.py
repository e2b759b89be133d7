"""The time that `--since` takes when every page has changed, on a site and on one of ten times its size."""

import json
import re
import subprocess
from pathlib import Path
from statistics import median

from tools.benchmark.measuring import Command, seconds

_MOST_TIMES_TENFOLD = 11


def measure_changes(scripts: Path, site: Path, large: Path, runs: int) -> bool:
    """Print the time of each format, and return whether it grows in step with the site."""
    linter: Command = [scripts / "isbdm-lint", "--no-cache", "--since=HEAD"]
    for root in (site, large):
        _reword_every_page(root)
        report = subprocess.run([*linter, "--format=json"], cwd=root, capture_output=True).stdout
        changes = json.loads(report)["changes"]
        print(f"{root.name}: {len(changes)} changes on {len({change['path'] for change in changes})} pages")
    is_met = True
    for format in ("text", "json", "markdown", "html"):
        command = [*linter, f"--format={format}"]
        small = median(seconds(command, site) for _ in range(runs))
        big = median(seconds(command, large) for _ in range(runs))
        is_in_step = big <= _MOST_TIMES_TENFOLD * small
        verdict = f"target {_MOST_TIMES_TENFOLD} {'met' if is_in_step else 'MISSED'}"
        print(f"{format:<10}{small:>6.2f} s, ten times the site {big:>6.2f} s {big / small:>5.1f} ×  {verdict}")
        is_met = is_met and is_in_step
    return is_met


def _reword_every_page(root: Path) -> None:
    """Alter a word in many passages of each page, and add a paragraph."""
    for page in (root / "docs").rglob("*.mdx"):
        text = re.sub(r"\b(Record|The) (?=[a-z])", r"\1 always ", page.read_text(encoding="utf-8"))
        page.write_text(f"{text}\n\nOmit what is not known.\n", encoding="utf-8")
