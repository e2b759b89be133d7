"""The number of findings for each rule."""

from isbdm_lint.report.colours import painter
from isbdm_lint.report.model import Report, printable
from isbdm_lint.report.summary import summary_lines

_FIXES = {"safe": "a fix", "unsafe": "an unsafe fix"}


def render(report: Report, colour: bool) -> str:
    paint, lines = painter(colour), []
    for entries in report.by_rule():
        first = entries[0]
        counts = {name: sum(entry.fix == kind for entry in entries) for kind, name in _FIXES.items()}
        fixes = ", ".join(f"{count} with {name}" for name, count in counts.items() if count)
        lines.append(
            f"{len(entries):>6}  {first.rule:<22}{paint(first.severity, f'{first.severity:<9}')}{fixes}".rstrip()
        )
    return "\n".join([*lines, *map(printable, summary_lines(report)), ""])
