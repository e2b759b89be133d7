"""A pull request's summary, grouped by rule, for an editor who does not read logs."""

import re
from collections.abc import Sequence
from typing import TYPE_CHECKING

from isbdm_lint.engine.result import PlacedFinding
from isbdm_lint.report.model import Report, printable
from isbdm_lint.report.summary import summary_lines
from isbdm_lint.rules.registry import all_rules
from isbdm_lint.text import clipped, counted, listed

if TYPE_CHECKING:
    from isbdm_lint.report.changes import ChangedPage, ChangeList, SiteChange

# A job summary may have 1 MiB. The rest of that is for headings, and for saying what is left out.
MOST_BYTES = 900_000
_OPEN_UP_TO = 20
_CONTEXT = 400
_MOST_PIECES = 200
_SHARE_OF_A_PAGE = 4
"""One page's changes may take a quarter of the room that all have."""
_PAGES_NAMED = 30
_ALL_OF_THEM = "The reviewers' page (`--format html`) has them all."
_MARKUP = re.compile(r"[\\`*_\[\]|~$]")
_ENTITIES = str.maketrans({"&": "&amp;", "<": "&lt;", ">": "&gt;"})
# GitHub makes links, mentions and emoji from the text as rendered, so no escape stops it. A word joiner does.
_AUTOMATIC = re.compile(r"(?<=@)(?=\w)|(?<=#)(?=\d)|(?<=\w)(?=://)|(?<=www)(?=\.)|(?<=:)(?=[\w+-]+:)", re.I)
_TAGS = {"kept": "{}", "removed": "<del>{}</del>", "added": "<ins>{}</ins>"}
_FIXES = {"safe": " `--fix` does this.", "unsafe": " `--fix --unsafe-fixes` does this.", None: ""}


def render(report: Report, colour: bool) -> str:
    if not report.changes:
        return "\n".join(_findings_section(report, MOST_BYTES))
    findings = _findings_section(report, MOST_BYTES // 2)
    return "\n".join(_changes_section(report.changes, MOST_BYTES - _size(findings)) + findings)


def _size(lines: list[str]) -> int:
    return sum(len(line.encode()) + 1 for line in lines)


def _findings_section(report: Report, budget: int) -> list[str]:
    lines = [f"## isbdm-lint {_verdict(report)}", ""]
    for line in (*report.failures, *summary_lines(report)):
        lines += [re.sub(r"--[a-z-]+(?: --[a-z-]+)?", r"`\g<0>`", _escaped(line)), ""]
    if report.notices:
        notices = [f"- {_escaped(notice)}" for notice in report.notices]
        lines += ["### Not checked, or not done", "", *_as_many_as_fit(notices, budget // 10), ""]
    budget -= _size(lines)
    groups = sorted(report.by_rule(), key=lambda entries: entries[0].severity != "error")
    for entries in groups:
        lines += _rule_section(entries, budget // len(groups))
    return lines


def _verdict(report: Report) -> str:
    if report.failures:
        return "could not finish"
    if report.fails:
        return "found something to change"
    return "passed"


def _changes_section(changes: "ChangeList", budget: int) -> list[str]:
    lines = ["## What has changed", "", f"{_escaped(changes.headline)}. {_escaped(changes.caveat)}".strip(), ""]
    budget_left = budget
    for shown, page in enumerate(changes.pages):
        heading = f"**{_escaped(page.title)}** ({_escaped(page.path)})" if page.title else f"**{_escaped(page.path)}**"
        table = _table(("Change", "Details"), [_change_row(item) for item in page.items], budget // _SHARE_OF_A_PAGE)
        section = [heading, "", *table, ""]
        budget_left -= _size(section)
        if budget_left < 0:
            return [*lines, _pages_left_out(changes.pages[shown:]), ""]
        lines += section
    return lines


def _pages_left_out(pages: "list[ChangedPage]") -> str:
    changes = counted(sum(len(page.items) for page in pages), "change is", "changes are")
    paths = listed((_escaped(page.path) for page in pages), most=_PAGES_NAMED)
    return f"{changes} left out, to stay within GitHub's limit: those on {paths}. {_ALL_OF_THEM}"


def _change_row(item: "SiteChange") -> tuple[str, str]:
    details = _escaped(item.change.definition)
    if item.is_wording:
        pieces = item.pieces(_CONTEXT)
        details = "".join(_TAGS[mark].format(_escaped(text)) for mark, text in pieces[:_MOST_PIECES])
        if len(pieces) > _MOST_PIECES:
            details += " …"
    elif item.has_values:
        details = " → ".join(_escaped(value or "none") for value in item.values)
    if item.remark:
        details += f"<br>*{_escaped(item.remark)}*"
    if item.where:
        return f"{_escaped(item.what)}<br>*{_escaped(item.where)}*", details
    return _escaped(item.what), details


def _table(headers: tuple[str, ...], rows: Sequence[tuple[str, ...]], budget: int) -> list[str]:
    """Return the lines of a table, with as many rows as fit into `budget` bytes, and a count of the rest."""
    head = [f"| {' | '.join(headers)} |", "|" + "---|" * len(headers)]
    return head + _as_many_as_fit([f"| {' | '.join(cells)} |" for cells in rows], budget)


def _as_many_as_fit(lines: list[str], budget: int) -> list[str]:
    """Return the lines that fit into `budget` bytes, and a sentence that counts the rest."""
    for shown, line in enumerate(lines):
        budget -= len(line.encode()) + 1
        if budget < 0:
            left_out = counted(len(lines) - shown, "more is", "more are")
            return [*lines[:shown], "", f"{left_out} left out, to stay within GitHub's limit. {_ALL_OF_THEM}"]
    return lines


def _finding_row(entry: PlacedFinding) -> tuple[str, str, str]:
    help = entry.help
    if entry.related:
        help += f" See {entry.related.repository_path}:{entry.related.line}."
    place = f"{entry.place.repository_path}:{entry.place.line}"
    return _escaped(place), _escaped(entry.message), _escaped(help) + _FIXES[entry.fix]


def _rule_section(entries: list[PlacedFinding], budget: int) -> list[str]:
    first = entries[0]
    table = _table(("Where", "What is wrong", "What to do"), list(map(_finding_row, entries)), budget)
    if len(entries) > _OPEN_UP_TO:
        table = ["<details><summary>Show them</summary>", "", *table, "", "</details>"]
    heading = f"### `{first.rule}`: {counted(len(entries), first.severity)}"
    return [heading, "", all_rules()[first.rule].summary, "", *table, ""]


def _escaped(text: str) -> str:
    """Escape a text so that GitHub shows it as it is, and cut it short if it is very long."""
    text = _AUTOMATIC.sub("\u2060", printable(clipped(text, 1000)))
    return _MARKUP.sub(r"\\\g<0>", text.translate(_ENTITIES))
