"""The number of findings for each rule."""

from collections.abc import Iterator

from isbdm_lint.report.colours import Painter, painter
from isbdm_lint.report.model import Report, printable
from isbdm_lint.report.summary import summary_lines

_FIXES = {"safe": "a fix", "unsafe": "an unsafe fix"}


def render(report: Report, colour: bool) -> str:
    return "\n".join([*counts_by_rule(report, painter(colour)), *map(printable, summary_lines(report)), ""])


def counts_by_rule(report: Report, paint: Painter) -> Iterator[str]:
    for entries in report.by_rule():
        first = entries[0]
        counts = {name: sum(entry.fix == kind for entry in entries) for kind, name in _FIXES.items()}
        fixes = ", ".join(f"{count} with {name}" for name, count in counts.items() if count)
        yield f"{len(entries):>6}  {first.rule:<22}{paint(first.severity, f'{first.severity:<9}')}{fixes}".rstrip()
