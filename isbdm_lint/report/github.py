"""GitHub workflow annotations.

GitHub shows about ten of each level for a step, so errors come first. The rest appear only in the log,
which drops a command's properties, so each message repeats its place.
"""

from isbdm_lint.engine.result import PlacedFinding
from isbdm_lint.report.model import Report, printable
from isbdm_lint.report.summary import summary_lines


def render(report: Report, colour: bool) -> str:
    summary = (f"isbdm-lint: {_escaped(line)}" for line in summary_lines(report))
    notices = (f"::notice title=isbdm-lint::{_escaped(notice)}" for notice in report.notices)
    return "\n".join([*map(_annotation, report.errors_first()), *notices, *summary, ""])


def _annotation(entry: PlacedFinding) -> str:
    place = entry.place
    properties = {"file": place.repository_path, "line": place.line, "endLine": place.end_line}
    if place.line == place.end_line:  # GitHub refuses columns on several lines.
        properties |= {"col": place.column, "endColumn": place.end_column}
    properties["title"] = f"isbdm-lint ({entry.rule})"
    lines = [f"{place.repository_path}:{place.line}:{place.column}: {entry.rule}: {entry.message}", entry.help]
    if entry.related:
        lines.append(f"{entry.related.repository_path}:{entry.related.line}: {entry.related_message}")
    header = ",".join(f"{key}={_escaped_property(str(value))}" for key, value in properties.items())
    return f"::{entry.severity} {header}::{'%0A'.join(map(_escaped, lines))}"


def _escaped(text: str) -> str:
    """Escape a text so that the runner takes none of it for a command."""
    # The runner also takes the older `##[command]`, anywhere in a line.
    return printable(text).replace("%", "%25").replace("##[", "# #[")


def _escaped_property(text: str) -> str:
    return _escaped(text).replace(":", "%3A").replace(",", "%2C")
