"""One JSON object. Keys may be added; none is ever removed or given another meaning."""

import json
from typing import TYPE_CHECKING, Any

from isbdm_lint.engine.result import Place, PlacedFinding
from isbdm_lint.report.model import Report

if TYPE_CHECKING:
    from isbdm_lint.report.changes import SiteChange


def render(report: Report, colour: bool) -> str:
    document: dict[str, Any] = {
        "version": 1,
        "findings": [_finding_as_json(entry) for entry in report.entries],
        "summary": {
            "files": report.files,
            "links": report.links,
            "unchecked": report.unchecked,
            "errors": report.count("error"),
            "warnings": report.count("warning"),
            "safe_fixes": report.fixable("safe"),
            "unsafe_fixes": report.fixable("unsafe"),
            "fixed": report.repairs.findings,
            "accepted": report.accepted,
            "unneeded": report.unneeded,
        },
        "notices": list(report.notices),
    }
    if report.changes:
        document["since"] = {"name": report.changes.since, "commit": report.changes.commit}
        document["changes"] = [_change_as_json(item) for item in report.changes.items]
        document["not_compared"] = report.changes.unread
    if report.statistics:
        document["statistics"] = {entries[0].rule: len(entries) for entries in report.by_rule()}
    return json.dumps(document) + "\n"


def _finding_as_json(entry: PlacedFinding) -> dict[str, Any]:
    return {
        "rule": entry.rule,
        "severity": entry.severity,
        **_place_as_json(entry.place),
        "message": entry.message,
        "help": entry.help,
        "fix": entry.fix,
        "related": [{**_place_as_json(entry.related), "message": entry.related_message}] if entry.related else [],
    }


def _change_as_json(item: "SiteChange") -> dict[str, Any]:
    change = item.change
    described: dict[str, Any] = {
        "path": item.path,
        "uri": change.uri or None,
        "label": change.label or None,
        "change": change.change,
        "field": change.field or None,
        "old": change.old or None,
        "new": change.new or None,
        "language": change.language or None,
        "kind": change.noun,
    }
    if change.terms:
        described["terms"] = change.terms
    if change.form == "text":
        described["section"] = change.section or None
    if change.moved_from is not None:
        described |= {"moved": True, "old_section": change.moved_from or None}
    return described


def _place_as_json(place: Place) -> dict[str, Any]:
    return {
        "path": place.path,
        "line": place.line,
        "column": place.column,
        "end_line": place.end_line,
        "end_column": place.end_column,
    }
