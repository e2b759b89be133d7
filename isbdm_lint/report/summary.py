"""The lines that close a report."""

from collections import Counter

from isbdm_lint.report.model import Repairs, Report
from isbdm_lint.text import counted, quoted


def summary_lines(report: Report) -> list[str]:
    """Say what was fixed, what was checked and found, and what can be done about it."""
    lines = [*report.remarks, _what_was_fixed(report.repairs), _what_was_found(report), _what_can_be_fixed(report)]
    if report.unneeded:
        gone = counted(report.unneeded, "accepted finding is", "accepted findings are")
        lines.append(f"{gone} gone: --prune-baseline drops the entries that are no longer needed.")
    return [line for line in lines if line]


def _what_was_fixed(repairs: Repairs) -> str:
    fixed = f"{counted(repairs.findings, 'finding')} in {counted(repairs.files, 'file')}"
    if repairs.is_preview:
        return f"Would fix {fixed}. Nothing was written."
    if repairs.findings:
        return f"Fixed {fixed}."
    return ""


def _what_was_found(report: Report) -> str:
    """Return the sentence that counts the files, the links and the findings."""
    checked = f"{counted(report.files, 'file')} and {counted(report.links, 'link')}"
    if report.unchecked:
        checked += f" ({report.unchecked:,} could not be judged)"
    if report.entries:
        found = f"{counted(report.count('error'), 'error')}, {counted(report.count('warning'), 'warning')}"
    elif report.accepted:
        found = "no new findings"
    else:
        found = "no findings"
    if report.accepted:
        found += f" ({report.accepted:,} accepted in the baseline)"
    return f"Checked {checked}: {found}."


def _what_can_be_fixed(report: Report) -> str:
    """Return the sentence that counts the repairs on offer, or an empty text if there are none."""
    repairs = report.repairs
    safe = report.fixable("safe")
    unsafe = report.fixable("unsafe")
    if safe and not repairs.is_preview:
        if unsafe:
            return f"{safe:,} can be repaired with --fix, and {unsafe:,} more with --fix --unsafe-fixes."
        return f"{safe:,} can be repaired with --fix."
    if not unsafe or (repairs.is_preview and repairs.includes_unsafe):
        return ""
    if safe:
        return f"{unsafe:,} more can be repaired with --fix --unsafe-fixes."
    return f"{unsafe:,} can be repaired with --fix --unsafe-fixes."


def spread_lines(spread: Counter[tuple[str, str]], is_preview: bool) -> list[str]:
    """Say in how many places each old title was replaced by a new one.

    A slip in a title is copied like any other title, so the editor must see what was written.
    """
    verb = "Would change" if is_preview else "Changed"
    ordered = sorted(spread.items(), key=lambda item: (-item[1], item[0]))
    return [f"{verb} {quoted(old)} to {quoted(new)} in {counted(count, 'place')}." for (old, new), count in ordered]
