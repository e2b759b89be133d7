"""Accepted findings. docs/adopting.md describes the file."""

import json
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable
from itertools import compress
from typing import Annotated

import msgspec
from msgspec import Meta, Struct
from msgspec.structs import replace

from isbdm_lint.engine.identity import Identity, former_identities, identity, moved, normal_identity
from isbdm_lint.engine.inheritance import accepted_with_copies
from isbdm_lint.errors import UsageError
from isbdm_lint.files.source import Files
from isbdm_lint.finding import Finding
from isbdm_lint.reading.conflicts import find_conflict
from isbdm_lint.site.model import Site
from isbdm_lint.text import counted

BASELINE_FILE = ".isbdm-lint-baseline.json"
VERSION = 1


class _StoredEntry(Struct, forbid_unknown_fields=True):
    path: str
    rule: str
    subject: str
    count: Annotated[int, Meta(ge=1)]


class _StoredBaseline(Struct, forbid_unknown_fields=True):
    version: Annotated[int, Meta(ge=1)]
    findings: list[_StoredEntry]


class Baseline:
    """The findings that a site has accepted, as its baseline file lists them."""

    def __init__(self, files: Files, is_used: bool = True, site: Callable[[], Site] | None = None) -> None:
        """With `site`, the entries of a page follow it when it is moved by hand, and hold for its copies."""
        self._site = site
        self.raw: bytes | None = None
        """The file as it was read, if there is one."""
        self.counts: Counter[Identity] = Counter()
        if is_used and files.is_file(BASELINE_FILE):
            self.counts = _parse(files.read_own(BASELINE_FILE), files.shown(BASELINE_FILE))
            self.raw = files.read(BASELINE_FILE)

    def entries_for(self, findings: list[Finding]) -> list[Identity | None]:
        """Return the entry that accepts each finding. Of equal findings, the later go without."""
        unused = self.counts.copy()
        entries = [_take_first(unused, [identity(finding)]) for finding in findings]
        for index, finding in enumerate(findings):
            if not entries[index]:
                entries[index] = _take_first(unused, former_identities(finding)) or _take_parts(unused, finding)
        if self._site and unused.total() and not all(entries):
            _match_moved_pages(self._site(), findings, entries, +unused)
        return entries

    def accepts(self, findings: list[Finding]) -> list[bool]:
        """Say of each finding whether it is accepted, by an entry of its own or by one for the page that it copies."""
        entries = self.entries_for(findings)
        if self._site and self.counts and not all(entries):
            return accepted_with_copies(self._site(), findings, entries, self.counts)
        return [entry is not None for entry in entries]

    def new(self, findings: list[Finding]) -> list[Finding]:
        """Return the findings that are not accepted."""
        if not self.counts:
            return findings
        new = []
        accepted: Counter[Identity] = Counter()
        for finding, is_accepted in zip(findings, self.accepts(findings), strict=True):
            if is_accepted:
                accepted[identity(finding)] += 1
            else:
                new.append(finding)
        found = Counter(map(identity, findings))
        for index, finding in enumerate(new):
            key = identity(finding)
            if accepted[key]:
                note = (
                    f"The baseline accepts {counted(accepted[key], 'such finding')} in this file, and "
                    f"there are {found[key]}: the new one may be further up."
                )
                new[index] = replace(finding, help=f"{finding.help} {note}")
        return sorted(new, key=lambda finding: (finding.path, finding.span))

    def renewed(
        self, findings: list[Finding], accepts_new: bool, without: Counter[Identity] | None = None
    ) -> Counter[Identity]:
        """Return the entries to write, less those of `without`. One in use takes its finding's present identity."""
        counts = self.counts - (without or Counter())
        for finding, entry in zip(findings, self.entries_for(findings), strict=True):
            if entry:
                counts[entry] -= 1
                counts[identity(finding)] += 1
        if not accepts_new:
            findings = list(compress(findings, self.accepts(findings)))
        return self.completed(+counts, findings)

    def completed(self, counts: Counter[Identity], findings: list[Finding]) -> Counter[Identity]:
        """Return other entries for this site, with one more for each of some findings that they do not accept.

        So a copy gets an entry of its own when the one for its source is dropped or changed.
        """
        from copy import copy

        other = copy(self)
        other.counts = counts
        pairs = zip(findings, other.accepts(findings), strict=True)
        return counts + Counter(identity(finding) for finding, is_accepted in pairs if not is_accepted)


def _take_first(unused: Counter[Identity], candidates: Iterable[Identity]) -> Identity | None:
    """Use up, and return, the first of the candidates that is still among the unused entries."""
    for entry in candidates:
        if unused[entry]:
            unused[entry] -= 1
            return entry
    return None


def _take_parts(unused: Counter[Identity], finding: Finding) -> Identity | None:
    """For a finding that sums up others: if each of those has an entry, use up and return the first."""
    parts = [normal_identity(path, finding.rule, subject) for path, subject in finding.stands_for]
    if all(unused[part] for part in parts):
        return _take_first(unused, parts)
    return None


def _match_moved_pages(
    site: Site, findings: list[Finding], entries: list[Identity | None], unused: Counter[Identity]
) -> None:
    """Fill the gaps in `entries` with the unused entries that name a page by the path it had before a move."""
    from isbdm_lint.engine.moved_pages import moves_by_hand

    unaccepted = {}
    for index, finding in enumerate(findings):
        if not entries[index]:
            unaccepted[index] = [identity(finding), *former_identities(finding)]
    moves = moves_by_hand(site, unused, list(unaccepted.values()))
    if not moves:
        return
    before_the_move = defaultdict(list)
    for entry in unused:
        before_the_move[moved(entry, moves)].append(entry)
    for index, identities in unaccepted.items():
        candidates = [entry for present in identities for entry in before_the_move[present]]
        entries[index] = _take_first(unused, candidates)


def baseline_content(counts: Counter[Identity]) -> bytes:
    """Write a baseline file: one line for each entry, sorted, so that a diff shows what was accepted or dropped."""
    entries = (msgspec.structs.asdict(_StoredEntry(*entry, count)) for entry, count in sorted(counts.items()))
    lines = ",".join(f"\n    {json.dumps(entry, ensure_ascii=False)}" for entry in entries)
    return f'{{\n  "version": {VERSION},\n  "findings": [{lines}\n  ]\n}}\n'.encode(errors="backslashreplace")


def _parse(text: str, name: str) -> Counter[Identity]:
    """Return the entries of a baseline file, or refuse it under `name`."""
    try:
        document = json.loads(text)
        version = document.get("version") if isinstance(document, dict) else None
        if isinstance(version, int) and version > VERSION:
            raise UsageError(f"{name} has format version {version}, from a newer isbdm-lint. Upgrade isbdm-lint.")
        entries = msgspec.convert(document, _StoredBaseline).findings
    except (ValueError, RecursionError, msgspec.ValidationError) as error:
        reason = error if find_conflict(text) is None else "it has merge-conflict markers"
        advice = "Restore it from git, or delete it and run --write-baseline."
        raise UsageError(f"{name} is damaged ({reason}). {advice}") from None
    counts: Counter[Identity] = Counter()
    for entry in entries:
        counts[normal_identity(entry.path, entry.rule, entry.subject)] += entry.count
    return counts
