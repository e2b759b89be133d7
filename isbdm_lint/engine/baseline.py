"""Accepted findings. docs/adopting.md describes the file."""

import json
import os
import re
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Callable
from typing import Annotated

import msgspec
from msgspec import Meta, Struct
from msgspec.structs import replace

from isbdm_lint.errors import UsageError
from isbdm_lint.files.disk import read_bytes, shown_path
from isbdm_lint.files.encoding import decode_own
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
    def __init__(self, root: str, is_used: bool = True) -> None:
        path = os.path.join(root, BASELINE_FILE)
        self.raw = read_bytes(path) if is_used and os.path.lexists(path) else None
        self.counts = Counter() if self.raw is None else _parse(self.raw, shown_path(path))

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

    def unneeded(self, findings: list[Finding], was_checked: Callable[[Identity], bool]) -> Counter[Identity]:
        surplus = self.counts - Counter(map(identity, findings)) if self.counts else Counter()
        return Counter({key: count for key, count in surplus.items() if was_checked(key)})


def dumps(counts: Counter[Identity]) -> bytes:
    """One line for each entry, sorted, so that a diff shows what was accepted or dropped."""
    entries = (msgspec.structs.asdict(_Entry(*key, count)) for key, count in sorted(counts.items()))
    lines = ",".join(f"\n    {json.dumps(entry, ensure_ascii=False)}" for entry in entries)
    return f'{{\n  "version": {VERSION},\n  "findings": [{lines}\n  ]\n}}\n'.encode(errors="backslashreplace")


def _parse(raw: bytes, name: str) -> Counter[Identity]:
    text = decode_own(raw, name)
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
