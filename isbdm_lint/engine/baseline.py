"""Accepted findings. docs/adopting.md describes the file."""

import json
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Mapping
from typing import Annotated

import msgspec
from msgspec import Meta, Struct
from msgspec.structs import replace

from isbdm_lint.engine.following import moves_by_hand
from isbdm_lint.errors import UsageError
from isbdm_lint.files.source import Files
from isbdm_lint.finding import Finding
from isbdm_lint.reading.conflicts import find_conflict
from isbdm_lint.rules.registry import all_rules
from isbdm_lint.site.model import Site
from isbdm_lint.text import comparable, composed, counted

BASELINE_FILE = ".isbdm-lint-baseline.json"
VERSION = 1
WHOLE_SITE = "."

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


def identity(finding: Finding) -> Identity:
    if finding.cause:
        return _identity(WHOLE_SITE, finding.rule, finding.cause)
    return _identity(finding.path, finding.rule, finding.subject)


def _former_identities(finding: Finding) -> list[Identity]:
    """Return the other names under which an earlier release may have entered a finding."""
    keys = [_identity(finding.path, finding.rule, subject) for subject in finding.former_subjects]
    for rule in all_rules()[finding.rule].formerly:
        for subject in finding.former_subjects or [finding.subject]:
            keys.append(_identity(finding.path, rule, subject))
    return keys


def moved(key: Identity, moves: Mapping[str, str]) -> Identity:
    """Return an entry as it reads once files have moved. A subject may name a file too."""
    path, rule, subject = key
    label, arrow, rest = subject.rpartition(" -> ")
    named, mark, anchor = rest.partition("#")
    return _identity(moves.get(path, path), rule, f"{label}{arrow}{moves.get(named, named)}{mark}{anchor}")


def _identity(path: str, rule: str, subject: str) -> Identity:
    # macOS spells an accent in a file's name as two characters, and Linux as it was given.
    return composed(path), rule, comparable(subject)


class Baseline:
    def __init__(self, files: Files, is_used: bool = True, site: Callable[[], Site] | None = None) -> None:
        """With `site`, the entries of a page that was moved by hand follow it."""
        self._site = site
        self.raw: bytes | None = None
        self.counts: Counter[Identity] = Counter()
        if is_used and files.is_file(BASELINE_FILE):
            self.counts = _parse(files.read_own(BASELINE_FILE), files.shown(BASELINE_FILE))
            self.raw = files.read(BASELINE_FILE)

    def entries_for(self, findings: list[Finding]) -> list[Identity | None]:
        """Return the entry that accepts each finding. Of equal findings, the later go without."""
        spare = self.counts.copy()

        def take(keys: Iterable[Identity]) -> Identity | None:
            if key := next((key for key in keys if spare[key]), None):
                spare[key] -= 1
            return key

        entries = [take([identity(finding)]) for finding in findings]
        entries = [entry or take(_former_identities(f)) for f, entry in zip(findings, entries, strict=True)]
        if all(entries) or not spare.total() or not self._site:
            return entries
        pairs = list(zip(findings, entries, strict=True))
        homeless = [(identity(finding), *_former_identities(finding)) for finding, entry in pairs if not entry]
        moves, followers = moves_by_hand(self._site(), +spare, homeless), defaultdict(list)
        for key in +spare if moves else ():
            followers[moved(key, moves)].append(key)
        return [
            entry or take(key for own in (identity(finding), *_former_identities(finding)) for key in followers[own])
            for finding, entry in pairs
        ]

    def new(self, findings: list[Finding]) -> list[Finding]:
        """Return the findings that are not accepted."""
        if not self.counts:
            return findings
        new = [finding for finding, entry in zip(findings, self.entries_for(findings), strict=True) if not entry]
        found, unaccepted = Counter(map(identity, findings)), Counter(map(identity, new))

        def noted(finding: Finding) -> Finding:
            key = identity(finding)
            note = (
                f" The baseline accepts {counted(found[key] - unaccepted[key], 'such finding')} in this file, and "
                f"there are {found[key]}: the new one may be further up."
            )
            return replace(finding, help=finding.help + note) if found[key] > unaccepted[key] else finding

        return sorted(map(noted, new), key=lambda finding: (finding.path, finding.span))

    def renewed(self, findings: list[Finding], accepts_new: bool) -> Counter[Identity]:
        """Return the entries, with those that accept a finding under its present name."""
        pairs = list(zip(findings, self.entries_for(findings), strict=True))
        others = self.counts - Counter(entry for _, entry in pairs if entry)
        return others + Counter(identity(finding) for finding, entry in pairs if entry or accepts_new)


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
        reason = error if find_conflict(text) is None else "it has merge-conflict markers"
        advice = "Restore it from git, or delete it and run --write-baseline."
        raise UsageError(f"{name} is damaged ({reason}). {advice}") from None
    counts: Counter[Identity] = Counter()
    for entry in entries:
        counts[_identity(entry.path, entry.rule, entry.subject)] += entry.count
    return counts
