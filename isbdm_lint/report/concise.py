"""One line for each finding."""

from isbdm_lint.engine.result import PlacedFinding
from isbdm_lint.report.colours import Painter, painter
from isbdm_lint.report.model import Report, printable
from isbdm_lint.report.summary import summary_lines

_FIX_MARKS = {"safe": " [fix]", "unsafe": " [unsafe fix]", None: ""}


def headline(entry: PlacedFinding, paint: Painter) -> str:
    """Return a finding as one line: its place, severity, rule and message."""
    kind = paint(entry.severity, f"{entry.severity}[{entry.rule}]")
    return f"{paint('strong', printable(str(entry.place)))}: {kind}: {printable(entry.message)}"


def render(report: Report, colour: bool) -> str:
    paint = painter(colour)
    lines = [headline(entry, paint) + _FIX_MARKS[entry.fix] for entry in report.entries]
    return "\n".join([*lines, *map(printable, summary_lines(report)), ""])
