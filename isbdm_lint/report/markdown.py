"""A pull request's summary, grouped by rule, for an editor who does not read logs."""

import re

from isbdm_lint.engine.result import Entry
from isbdm_lint.report.model import Report, printable
from isbdm_lint.report.summary import summary_lines
from isbdm_lint.rules.registry import all_rules
from isbdm_lint.text import clipped, counted

# A job summary may have 1 MiB.
MOST_BYTES = 900_000
_OPEN_UP_TO = 20
_MARKUP = re.compile(r"[\\`*_\[\]|~$]")
_ENTITIES = str.maketrans({"&": "&amp;", "<": "&lt;", ">": "&gt;"})
# GitHub makes links, mentions and emoji from the text as rendered, so no escape stops it. A word joiner does.
_AUTOMATIC = re.compile(r"(?<=@)(?=\w)|(?<=#)(?=\d)|(?<=\w)(?=://)|(?<=www)(?=\.)|(?<=:)(?=[\w+-]+:)", re.I)
_FIXES = {"safe": " `--fix` does this.", "unsafe": " `--fix --unsafe-fixes` does this.", None: ""}


def render(report: Report, colour: bool) -> str:
    verdict = "could not finish" if report.failures else "found something to change" if report.fails else "passed"
    lines = [f"## isbdm-lint {verdict}", ""]
    for line in (*report.failures, *summary_lines(report)):
        lines += [re.sub(r"--[a-z-]+(?: --[a-z-]+)?", r"`\g<0>`", _text(line)), ""]
    groups = sorted(report.by_rule(), key=lambda entries: entries[0].severity != "error")
    for entries in groups:
        lines += _section(entries, MOST_BYTES // len(groups))
    return "\n".join(lines)


def _section(entries: list[Entry], budget: int) -> list[str]:
    first = entries[0]
    table = ["| Where | What is wrong | What to do |", "|---|---|---|"]
    for entry in entries:
        help = entry.help + (f" See {entry.related.repository_path}:{entry.related.line}." if entry.related else "")
        cells = (f"{entry.place.repository_path}:{entry.place.line}", entry.message, help)
        row = f"| {' | '.join(map(_text, cells))}{_FIXES[entry.fix]} |"
        if (budget := budget - len(row.encode()) - 1) < 0:
            table += ["", f"{len(entries) - (len(table) - 2):,} more are left out."]
            break
        table.append(row)
    if len(entries) > _OPEN_UP_TO:
        table = ["<details><summary>Show them</summary>", "", *table, "", "</details>"]
    heading = f"### `{first.rule}`: {counted(len(entries), first.severity)}"
    return [heading, "", all_rules()[first.rule].summary, "", *table, ""]


def _text(text: str) -> str:
    text = _AUTOMATIC.sub("\u2060", printable(clipped(text, 1000)))
    return _MARKUP.sub(r"\\\g<0>", text.translate(_ENTITIES))
