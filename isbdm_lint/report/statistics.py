"""The number of findings for each rule."""

from collections.abc import Iterator

from isbdm_lint.report.colours import Painter, painter
from isbdm_lint.report.model import Report, printable
from isbdm_lint.report.summary import summary_lines

_FIXES = {"safe": "a fix", "unsafe": "an unsafe fix"}


def render(report: Report, colour: bool) -> str:
    return "\n".join([*counts_by_rule(report, painter(colour)), *map(printable, summary_lines(report)), ""])


def counts_by_rule(report: Report, paint: Painter) -> Iterator[str]:
    """Yield a line for each rule that has findings: how many, and how many of them have a fix."""
    for entries in report.by_rule():
        fixes = []
        for kind, name in _FIXES.items():
            count = sum(entry.fix == kind for entry in entries)
            if count:
                fixes.append(f"{count} with {name}")
        first = entries[0]
        severity = paint(first.severity, f"{first.severity:<9}")
        yield f"{len(entries):>6}  {first.rule:<22}{severity}{', '.join(fixes)}".rstrip()
