"""Each finding with its source line, the other place involved, and what to do."""

import unicodedata
from collections.abc import Iterator
from functools import cache

from isbdm_lint.engine.result import Place, PlacedFinding
from isbdm_lint.report.colours import Painter, painter
from isbdm_lint.report.concise import headline
from isbdm_lint.report.model import Report, printable, span_in_source
from isbdm_lint.report.statistics import counts_by_rule
from isbdm_lint.report.summary import summary_lines
from isbdm_lint.text import counted

_WIDTH = 110
_LEAD = 40
_SCREENFUL = 10
_FIXES = {"safe": "--fix does this.", "unsafe": "--fix --unsafe-fixes does this; review the result."}


def render(report: Report, colour: bool) -> str:
    paint = painter(colour)
    listed = [entry for entry in report.entries if entry not in report.old_entries]
    lines = [line for entry in listed for line in _finding_lines(entry, paint)]
    closing = [printable(line) for line in summary_lines(report)]
    if report.old_entries:
        closing.append(printable(_what_is_not_listed(report, len(listed))))
    elif len(listed) > _SCREENFUL:
        closing = [*counts_by_rule(report, paint), "", *closing, "", *_next_steps(report, paint)]
    if report.changes:
        lines += map(printable, report.changes.lines())
    return "\n".join([*lines, *closing, ""])


def _what_is_not_listed(report: Report, new: int) -> str:
    """Say how many findings a rename or a move has brought, and how to see the others."""
    brought = f"{counted(new, 'finding is', 'findings are')} new" if new else "No finding is new"
    old = counted(len(report.entries) - new, "that was there before is", "that were there before are")
    return f"{brought}. The {old} not listed: run `{_command_for_sites(report)}` to see them all."


def _next_steps(report: Report, paint: Painter) -> list[str]:
    """Give the commands that make a long report shorter."""
    groups = report.by_rule()
    commonest_rule = groups[0][0].rule
    steps = []
    if report.fixable("safe"):
        steps.append(("--fix", "make the safe repairs"))
    if not report.accepted:
        steps.append(("--write-baseline", "accept what is left, so that only new findings fail"))
    if len(groups) > 1:
        steps.append((f"--select {commonest_rule}", "see one rule at a time"))
    steps.append((f"--explain {commonest_rule}", "read what the rule asks for"))
    steps = steps[:2]
    width = max(len(option) for option, _ in steps)
    lines = ["Next:"]
    for option, purpose in steps:
        command = printable(f"{_command_for_sites(report)} {option:<{width}}")
        lines.append(f"  {paint('strong', command)}  {purpose}")
    return lines


def _command_for_sites(report: Report) -> str:
    """Return the command that checks the same sites again from the current folder."""
    words = ["isbdm-lint"]
    for result in report.results:
        folder = result.site.files.shown(".")
        if folder.strip("./"):
            words.append(f'"{folder}"' if " " in folder else folder)
    return " ".join(words)


def _finding_lines(entry: PlacedFinding, paint: Painter) -> Iterator[str]:
    highest_line = max(entry.place.line, entry.related.line if entry.related else 0)
    margin = " " * (len(str(highest_line)) + 2)
    yield headline(entry, paint)
    yield from _underlined_source(entry.place, margin, paint, mark="^", role=entry.severity)
    if entry.related:
        yield f"{margin}{paint('frame', '-->')} {printable(f'{entry.related}: {entry.related_message}')}"
        yield from _underlined_source(entry.related, margin, paint, mark="-", role="frame")
    yield f"{margin} {paint('help', 'help:')} {printable(entry.help)}"
    if entry.fix:
        yield f"{margin} {paint('help', 'fix:')} {_FIXES[entry.fix]}"
    yield ""


def _underlined_source(place: Place, margin: str, paint: Painter, *, mark: str, role: str) -> Iterator[str]:
    """Yield a place's source line, cut to the terminal's width, and a line of marks below the place itself."""
    source = printable(place.source)
    if not source.strip():
        return
    start, end = span_in_source(place)
    first = 0
    if end > _WIDTH or place.source_column > 1:
        first = max(0, start - _LEAD)
    last = first + _WIDTH
    before = source[first:start]
    if first:
        before = f"…{before}"
    shown = before + source[start:last]
    if len(source) > last:
        shown += "…"
    marks = mark * max(1, _width(source[start : min(end, last)]))
    number = f"{place.line:>{len(margin)}}"
    yield f"{paint('frame', f'{number} |')} {shown}"
    yield f"{margin} {paint('frame', '|')} {' ' * _width(before)}{paint(role, marks)}"


def _width(text: str) -> int:
    """Count the cells that a text takes on a terminal."""
    return len(text) if text.isascii() else sum(map(_cells, text))


@cache
def _cells(character: str) -> int:
    if unicodedata.category(character) in ("Mn", "Me", "Cf"):
        return 0
    return 2 if unicodedata.east_asian_width(character) in "WF" else 1
