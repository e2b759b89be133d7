"""The lines that close a report."""

from isbdm_lint.report.model import Report
from isbdm_lint.text import counted


def summary_lines(report: Report) -> list[str]:
    options, lines = report.options, list(report.remarks)
    repairs = f"{counted(report.fixed, 'finding')} in {counted(report.fixed_files, 'file')}"
    if options.diff:
        lines.append(f"Would fix {repairs}. Nothing was written.")
    elif report.fixed:
        lines.append(f"Fixed {repairs}.")
    found = f"{counted(report.count('error'), 'error')}, {counted(report.count('warning'), 'warning')}"
    if not report.entries:
        found = "no new findings" if report.accepted else "no findings"
    accepted = f" ({report.accepted:,} accepted in the baseline)" if report.accepted else ""
    lines.append(f"Checked {counted(report.files, 'file')} and {counted(report.links, 'link')}: {found}{accepted}.")
    safe, unsafe = report.fixable("safe"), report.fixable("unsafe")
    if safe and not options.diff:
        more = f", and {unsafe:,} more with --fix --unsafe-fixes" if unsafe else ""
        lines.append(f"{safe:,} can be repaired with --fix{more}.")
    elif unsafe and not (options.diff and options.unsafe_fixes):
        lines.append(f"{unsafe:,} {'more ' * bool(safe)}can be repaired with --fix --unsafe-fixes.")
    if report.unneeded:
        gone = counted(report.unneeded, "accepted finding is", "accepted findings are")
        lines.append(f"{gone} gone: --prune-baseline drops the entries that are no longer needed.")
    return lines
