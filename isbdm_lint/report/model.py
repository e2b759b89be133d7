"""What a run has to say, ready for any format."""

import re
from collections import Counter
from collections.abc import Sequence
from functools import cached_property
from typing import TYPE_CHECKING

from msgspec import Struct

from isbdm_lint.engine.result import PlacedFinding, Result
from isbdm_lint.errors import defect_message
from isbdm_lint.finding import Severity
from isbdm_lint.rules.registry import Repair

if TYPE_CHECKING:
    from isbdm_lint.report.changes import Changes

# Control characters, line separators, and the marks that reorder the text around them.
_UNPRINTABLE = "[\x00-\x1f\x7f-\x9f\u2028\u2029\u202a-\u202e\u2066-\u2069\ud800-\udfff]"


def printable(text: str) -> str:
    """Make a page's text harmless on one line of a terminal or a log, keeping its length."""
    if text.isprintable():
        return text
    return re.sub(_UNPRINTABLE, lambda match: " " if match[0] in "\t\n\r" else "\ufffd", text)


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
    ) -> None:
        self.results = results
        self.repairs = repairs or Repairs()
        self.remarks = remarks
        """Lines for the summary."""
        self.statistics = statistics
        self.entries = [entry for result in results for entry in result.entries]
        self.files = sum(result.files for result in results)
        self.links = sum(result.links for result in results)
        self.unchecked = sum(result.unchecked for result in results)
        self.accepted = sum(result.accepted for result in results)
        self.unneeded = sum(result.unneeded for result in results)
        self.fails = any(result.fails for result in results)
        self.failures = [*failures, *(defect_message(defect) for result in results for defect in result.defects)]
        """Why the run could not be made in full."""

    @cached_property
    def changes(self) -> "Changes | None":
        """None without `--since`."""
        if not (compared := [result for result in self.results if result.inputs.earlier]):
            return None
        from isbdm_lint.report.changes import Changes

        return Changes(compared)

    def count(self, severity: Severity) -> int:
        return sum(entry.severity == severity for entry in self.entries)

    def fixable(self, kind: Repair) -> int:
        return sum(entry.fix == kind for entry in self.entries)

    def errors_first(self) -> list[PlacedFinding]:
        return sorted(self.entries, key=lambda entry: entry.severity != "error")

    def by_rule(self) -> list[list[PlacedFinding]]:
        """Group the entries, the most frequent rule first."""
        counts = Counter(entry.rule for entry in self.entries)
        rules = sorted(counts, key=lambda rule: (-counts[rule], rule))
        return [[entry for entry in self.entries if entry.rule == rule] for rule in rules]
