"""What a run has to say, ready for any format."""

import re
from collections.abc import Sequence
from functools import cached_property
from typing import TYPE_CHECKING

from msgspec import Struct

from isbdm_lint.engine.result import Place, PlacedFinding, Result
from isbdm_lint.errors import defect_message
from isbdm_lint.finding import Severity, Span
from isbdm_lint.rules.registry import Repair

if TYPE_CHECKING:
    from isbdm_lint.report.changes import ChangeList

# Control characters, line separators, and the marks that reorder the text around them.
_UNPRINTABLE = "[\x00-\x1f\x7f-\x9f\u2028\u2029\u202a-\u202e\u2066-\u2069\ud800-\udfff]"


def printable(text: str) -> str:
    """Make a page's text harmless on one line of a terminal or a log, keeping its length."""
    if text.isprintable():
        return text
    return re.sub(_UNPRINTABLE, lambda match: " " if match[0] in "\t\n\r" else "\ufffd", text)


def span_in_source(place: Place) -> Span:
    """Return where a place begins and ends within the source line that is shown for it."""
    start = place.column - place.source_column
    if place.end_line != place.line:
        return start, len(place.source)
    return start, place.end_column - place.source_column


class Repairs(Struct):
    """What was changed in the files, or would be."""

    is_preview: bool = False
    includes_unsafe: bool = False
    findings: int = 0
    files: int = 0
    patch: str = ""


class Report:
    """The finished results of one or more sites, and what was done to them."""

    def __init__(
        self,
        results: list[Result],
        repairs: Repairs | None = None,
        remarks: Sequence[str] = (),
        failures: Sequence[str] = (),
        statistics: bool = False,
        *,
        notices: Sequence[str] = (),
    ) -> None:
        self.results = results
        self.repairs = repairs or Repairs()
        self.remarks = remarks
        """Lines for the summary."""
        self.statistics = statistics
        self.notices = notices
        """What the run could not check or do, as standard error says it."""
        self.entries = [entry for result in results for entry in result.entries]
        self.old_entries: set[PlacedFinding] = set()
        """After a rename or a move, those that were there before. The text report only counts them."""
        self.files = sum(result.files for result in results)
        self.links = sum(result.links for result in results)
        self.unchecked = sum(result.unchecked for result in results)
        self.accepted = sum(result.accepted for result in results)
        self.unneeded = sum(result.unneeded for result in results)
        self.fails = any(result.fails for result in results)
        self.failures = [*failures, *(defect_message(defect) for result in results for defect in result.defects)]
        """Why the run could not be made in full."""

    @cached_property
    def changes(self) -> "ChangeList | None":
        """What has changed since the earlier revision. None without `--since`."""
        compared = [result for result in self.results if result.inputs.earlier]
        if not compared:
            return None
        from isbdm_lint.report.changes import ChangeList

        return ChangeList(compared)

    def count(self, severity: Severity) -> int:
        """Count the errors, or the warnings."""
        return sum(entry.severity == severity for entry in self.entries)

    def fixable(self, kind: Repair) -> int:
        """Count the findings that have a safe fix, or an unsafe one."""
        return sum(entry.fix == kind for entry in self.entries)

    def errors_first(self) -> list[PlacedFinding]:
        return sorted(self.entries, key=lambda entry: entry.severity != "error")

    def by_rule(self) -> list[list[PlacedFinding]]:
        """Group the entries, the most frequent rule first."""
        groups: dict[str, list[PlacedFinding]] = {}
        for entry in self.entries:
            groups.setdefault(entry.rule, []).append(entry)
        return sorted(groups.values(), key=lambda entries: (-len(entries), entries[0].rule))
