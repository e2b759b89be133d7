"""Accepted findings. docs/adopting.md describes the file."""

import json
import re
import unicodedata
from collections import Counter, defaultdict
from typing import Annotated

import msgspec
from msgspec import Meta, Struct
from msgspec.structs import replace

from isbdm_lint.errors import UsageError
from isbdm_lint.files.source import Files
from isbdm_lint.finding import Finding
from isbdm_lint.text import comparable, counted

BASELINE_FILE = ".isbdm-lint-baseline.json"
VERSION = 1

Identity = tuple[str, str, str]
"""A finding's path, rule and subject."""


class _Entry(Struct, forbid_unknown_fields=True):
    path: str
    rule: str
    subject: str
    count: Annotated[int, Meta(ge=1)]


class _File(Struct, forbid_unknown_fields=True):
    version: Annotated[int, Meta(ge=1)]
    findings: list[_Entry]


def identity(finding: Finding | _Entry) -> Identity:
    # macOS spells an accent in a file's name as two characters, and Linux as it was given.
    return unicodedata.normalize("NFC", finding.path), finding.rule, comparable(finding.subject)


class Baseline:
    def __init__(self, files: Files, is_used: bool = True) -> None:
        self.raw: bytes | None = None
        self.counts: Counter[Identity] = Counter()
        if is_used and files.is_file(BASELINE_FILE):
            self.counts = _parse(files.read_own(BASELINE_FILE), files.shown(BASELINE_FILE))
            self.raw = files.read(BASELINE_FILE)

    def new(self, findings: list[Finding]) -> list[Finding]:
        """Return the findings that are not accepted. Of equal ones, the later count as new."""
        if not self.counts:
            return findings
        copies = defaultdict(list)
        for finding in findings:
            copies[identity(finding)].append(finding)
        new: list[Finding] = []
        for key, equal in copies.items():
            accepted = self.counts[key]
            note = (
                f" The baseline accepts {counted(accepted, 'such finding')} in this file, and there are "
                f"{len(equal)}: the new one may be further up."
            )
            new += (replace(f, help=f.help + note) if accepted else f for f in equal[accepted:])
        return sorted(new, key=lambda finding: (finding.path, finding.span))


def dumps(counts: Counter[Identity]) -> bytes:
    """One line for each entry, sorted, so that a diff shows what was accepted or dropped."""
    entries = (msgspec.structs.asdict(_Entry(*key, count)) for key, count in sorted(counts.items()))
    lines = ",".join(f"\n    {json.dumps(entry, ensure_ascii=False)}" for entry in entries)
    return f'{{\n  "version": {VERSION},\n  "findings": [{lines}\n  ]\n}}\n'.encode(errors="backslashreplace")


def _parse(text: str, name: str) -> Counter[Identity]:
    try:
        document = json.loads(text)
        version = document.get("version") if isinstance(document, dict) else None
        if isinstance(version, int) and version > VERSION:
            raise UsageError(f"{name} has format version {version}, from a newer isbdm-lint. Upgrade isbdm-lint.")
        entries = msgspec.convert(document, _File).findings
    except (ValueError, RecursionError, msgspec.ValidationError) as error:
        reason = "it has merge-conflict markers" if re.search(r"^<{7}", text, re.M) else error
        advice = "Restore it from git, or delete it and run --write-baseline."
        raise UsageError(f"{name} is damaged ({reason}). {advice}") from None
    counts: Counter[Identity] = Counter()
    for entry in entries:
        counts[identity(entry)] += entry.count
    return counts
