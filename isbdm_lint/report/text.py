"""Each finding with its source line, the other place involved, and what to do."""

import unicodedata
from collections.abc import Iterator
from functools import cache

from isbdm_lint.engine.result import Place, PlacedFinding
from isbdm_lint.report.colours import Painter, painter
from isbdm_lint.report.concise import headline
from isbdm_lint.report.model import Report, printable
from isbdm_lint.report.statistics import counts_by_rule
from isbdm_lint.report.summary import summary_lines

_WIDTH = 110
_LEAD = 40
_SCREENFUL = 10
_FIXES = {"safe": "--fix does this.", "unsafe": "--fix --unsafe-fixes does this; review the result."}


def render(report: Report, colour: bool) -> str:
    paint = painter(colour)
    lines = [line for entry in report.entries for line in _entry(entry, paint)]
    closing = [printable(line) for line in summary_lines(report)]
    if len(report.entries) > _SCREENFUL:
        closing = [*counts_by_rule(report, paint), "", *closing, "", *_next_steps(report, paint)]
    lines += map(printable, report.changes.lines() if report.changes else ())
    return "\n".join([*lines, *closing, ""])


def _next_steps(report: Report, paint: Painter) -> list[str]:
    """Give the commands that make a long report shorter."""
    steps = {}
    if report.fixable("safe"):
        steps["--fix"] = "make the safe repairs"
    if not report.accepted:
        steps["--write-baseline"] = "accept what is left, so that only new findings fail"
    if len(groups := report.by_rule()) > 1:
        steps[f"--select {groups[0][0].rule}"] = "see one rule at a time"
    steps[f"--explain {groups[0][0].rule}"] = "read what the rule asks for"
    sites = [result.site.files.shown(".") for result in report.results]
    command = " ".join(["isbdm-lint", *(f'"{site}"' if " " in site else site for site in sites if site.strip("./"))])
    chosen = list(steps)[:2]
    commands = {printable(f"{command} {step:<{max(map(len, chosen))}}"): steps[step] for step in chosen}
    return ["Next:", *(f"  {paint('strong', line)}  {purpose}" for line, purpose in commands.items())]


def _entry(entry: PlacedFinding, paint: Painter) -> Iterator[str]:
    margin = " " * (len(str(max(entry.place.line, entry.related.line if entry.related else 0))) + 2)
    yield headline(entry, paint)
    yield from _excerpt(entry.place, margin, "^", entry.severity, paint)
    if entry.related:
        yield f"{margin}{paint('frame', '-->')} {printable(f'{entry.related}: {entry.related_message}')}"
        yield from _excerpt(entry.related, margin, "-", "frame", paint)
    yield f"{margin} {paint('help', 'help:')} {printable(entry.help)}"
    if entry.fix:
        yield f"{margin} {paint('help', 'fix:')} {_FIXES[entry.fix]}"
    yield ""


def _excerpt(place: Place, margin: str, mark: str, role: str, paint: Painter) -> Iterator[str]:
    source = printable(place.source)
    if not source.strip():
        return
    start = place.column - place.source_column
    end = place.end_column - place.source_column if place.end_line == place.line else len(source)
    first = max(0, start - _LEAD) if end > _WIDTH or place.source_column > 1 else 0
    before = ("…" if first else "") + source[first:start]
    shown = before + source[start : first + _WIDTH] + ("…" if len(source) > first + _WIDTH else "")
    marks = mark * max(1, _width(source[start : min(end, first + _WIDTH)]))
    yield f"{paint('frame', f'{place.line:>{len(margin)}} |')} {shown}"
    yield f"{margin} {paint('frame', '|')} {' ' * _width(before)}{paint(role, marks)}"


def _width(text: str) -> int:
    """Count the cells that a text takes on a terminal."""
    return len(text) if text.isascii() else sum(map(_cells, text))


@cache
def _cells(character: str) -> int:
    if unicodedata.category(character) in ("Mn", "Me", "Cf"):
        return 0
    return 2 if unicodedata.east_asian_width(character) in "WF" else 1
