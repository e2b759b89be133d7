"""What a run has to say, ready for any format."""

import re
from collections import Counter

from msgspec import Struct

from isbdm_lint.cli.options import Options
from isbdm_lint.finding import Severity
from isbdm_lint.rules.registry import Repair

# Control characters, line separators, and the marks that reorder the text around them.
_UNPRINTABLE = "[\x00-\x1f\x7f-\x9f\u2028\u2029\u202a-\u202e\u2066-\u2069\ud800-\udfff]"


def printable(text: str) -> str:
    """Make a page's text harmless on one line of a terminal or a log, keeping its length."""
    if text.isprintable():
        return text
    return re.sub(_UNPRINTABLE, lambda match: " " if match[0] in "\t\n\r" else "\ufffd", text)


class Place(Struct, frozen=True):
    path: str
    """Relative to the current folder."""
    repository_path: str
    line: int
    column: int
    end_line: int
    end_column: int
    source: str
    """The first line, or the part of it around `column`."""
    source_column: int
    """The column at which `source` begins."""

    def __str__(self) -> str:
        return f"{self.path}:{self.line}:{self.column}"


class Entry(Struct, frozen=True):
    rule: str
    severity: Severity
    place: Place
    message: str
    help: str
    fix: Repair | None
    subject: str
    related: Place | None
    related_message: str


class Report(Struct):
    options: Options
    entries: list[Entry] = []
    files: int = 0
    links: int = 0
    accepted: int = 0
    unneeded: int = 0
    fixed: int = 0
    fixed_files: int = 0
    patch: str = ""
    remarks: list[str] = []
    """Lines for the summary."""
    notices: list[str] = []
    failures: list[str] = []
    """Why the exit status is 2."""
    fails: bool = False

    def count(self, severity: Severity) -> int:
        return sum(entry.severity == severity for entry in self.entries)

    def fixable(self, kind: Repair) -> int:
        return sum(entry.fix == kind for entry in self.entries)

    def errors_first(self) -> list[Entry]:
        return sorted(self.entries, key=lambda entry: entry.severity != "error")

    def by_rule(self) -> list[list[Entry]]:
        """Group the entries, the most frequent rule first."""
        counts = Counter(entry.rule for entry in self.entries)
        rules = sorted(counts, key=lambda rule: (-counts[rule], rule))
        return [[entry for entry in self.entries if entry.rule == rule] for rule in rules]
