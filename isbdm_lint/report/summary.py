"""The lines that close a report."""

from collections import Counter

from isbdm_lint.report.model import Report
from isbdm_lint.text import counted, quoted


def summary_lines(report: Report) -> list[str]:
    repairs, lines = report.repairs, list(report.remarks)
    fixed = f"{counted(repairs.findings, 'finding')} in {counted(repairs.files, 'file')}"
    if repairs.is_preview:
        lines.append(f"Would fix {fixed}. Nothing was written.")
    elif repairs.findings:
        lines.append(f"Fixed {fixed}.")
    found = f"{counted(report.count('error'), 'error')}, {counted(report.count('warning'), 'warning')}"
    if not report.entries:
        found = "no new findings" if report.accepted else "no findings"
    accepted = f" ({report.accepted:,} accepted in the baseline)" if report.accepted else ""
    links = counted(report.links, "link") + (f" ({report.unchecked:,} could not be judged)" if report.unchecked else "")
    lines.append(f"Checked {counted(report.files, 'file')} and {links}: {found}{accepted}.")
    safe, unsafe = report.fixable("safe"), report.fixable("unsafe")
    if safe and not repairs.is_preview:
        more = f", and {unsafe:,} more with --fix --unsafe-fixes" if unsafe else ""
        lines.append(f"{safe:,} can be repaired with --fix{more}.")
    elif unsafe and not (repairs.is_preview and repairs.includes_unsafe):
        lines.append(f"{unsafe:,} {'more ' * bool(safe)}can be repaired with --fix --unsafe-fixes.")
    if report.unneeded:
        gone = counted(report.unneeded, "accepted finding is", "accepted findings are")
        lines.append(f"{gone} gone: --prune-baseline drops the entries that are no longer needed.")
    return lines


def spread_lines(spread: Counter[tuple[str, str]], is_preview: bool) -> list[str]:
    """A slip in a title is copied like any other title, so the editor must see what was written."""
    verb = "Would change" if is_preview else "Changed"
    ordered = sorted(spread.items(), key=lambda item: (-item[1], item[0]))
    return [f"{verb} {quoted(old)} to {quoted(new)} in {counted(count, 'place')}." for (old, new), count in ordered]
