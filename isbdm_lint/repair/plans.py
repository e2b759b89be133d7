"""A rename or a move: all its edits, prepared and checked in memory. Making a plan changes nothing."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property
from typing import NamedTuple

from isbdm_lint.edits.escaping import replacement
from isbdm_lint.edits.splicing import splice
from isbdm_lint.engine.baseline import BASELINE_FILE, baseline_content
from isbdm_lint.engine.engine import Engine
from isbdm_lint.engine.identity import Identity, identity, moved
from isbdm_lint.errors import UsageError
from isbdm_lint.files.encoding import decode, line_of
from isbdm_lint.finding import Edit, Finding, Span
from isbdm_lint.reading.page import Slot
from isbdm_lint.repair.soundness import Replacements, is_sound_data_file, is_sound_page, replacements_by
from isbdm_lint.repair.trials import trial_engine
from isbdm_lint.text import clipped, tidy

_CONTEXT = 30
"""How many characters are shown on each side of a place that is left to the editor."""
_CODE_AND_DATA = (".js", ".jsx", ".ts", ".tsx", ".json", ".yml", ".yaml", ".toml", ".css", ".scss")
_GENERATED = (BASELINE_FILE, "package-lock.json", "pnpm-lock.yaml")


class Leftover(NamedTuple):
    """A place that is left to the editor, as the files will be."""

    path: str
    line: int
    text: str


class PlannedFile(NamedTuple):
    """A file as a plan leaves it."""

    old_path: str
    path: str
    text: str


class Plan:
    """The edits and moves that one rename or move needs, before any is written."""

    def __init__(self, engine: Engine) -> None:
        self.engine = engine
        self.edits: dict[str, list[Edit]] = defaultdict(list)
        """By each file's present path, like `contents`."""
        self.contents: dict[str, bytes] = {}
        """The edited files, in the order in which they are to be written."""
        self.moves: dict[str, str] = {}
        self.left: list[Leftover] = []
        self.replacements: Replacements = Counter()
        self.addresses: dict[str, str] = {}
        """The published addresses that change."""

    def rewrite(self, path: str, slot: Slot, text: str) -> bool:
        """Plan an edit, and return whether the place can be rewritten."""
        edit = replacement(slot, text, self.engine.site.text_of(path))
        if edit and edit not in self.edits[path]:
            self.edits[path].append(edit)
        return bool(edit)

    def trial(self, moves: Mapping[str, str], contents: Mapping[str, bytes]) -> Engine:
        """Return an engine on the site as it would be with these files moved, and these edited."""
        changes: dict[str, bytes | None] = {**contents, **dict.fromkeys(moves)}
        for old, new in moves.items():
            changes[new] = contents.get(old) or self.engine.files.read(old)
        return trial_engine(self.engine, changes)

    @cached_property
    def after(self) -> Engine:
        """The engine on the site as the prepared plan leaves it."""
        return self.trial(self.moves, self.contents)

    def prepare(self, last: Sequence[str] = ()) -> None:
        """Make and check the edits, and bring the baseline along. The files in `last` are written after all others."""
        order = [*sorted(self.edits.keys() - last), *last]
        self.edits = {path: sorted(self.edits[path]) for path in order if self.edits.get(path)}
        self.contents = {path: splice(self.engine.files.read(path), edits) for path, edits in self.edits.items()}
        self._check_edits()
        self._update_baseline()

    def _check_edits(self) -> None:
        """Raise a UsageError if an edited file would not read as intended. Also note what the edits replace."""
        site = self.engine.site
        edited = self.trial({}, self.contents) if self.moves else self.after
        parsed = edited.loader.load(site.docs[path].source for path in self.edits if path in site.pages)
        for path, edits in self.edits.items():
            if page := site.pages.get(path):
                is_sound = is_sound_page(page, parsed[path], edits)
                self.replacements += replacements_by(page, edits)
            else:
                is_sound = is_sound_data_file(edited.site, path, edits)
            if not is_sound:
                raise UsageError(f"{site.files.shown(path)} would not read as intended, so nothing was changed")

    def _update_baseline(self) -> None:
        """Add to the plan the edit by which the baseline's entries follow the rename or move."""
        before = self.engine.baseline.counts
        if not before:
            return
        after = self._later_baseline()
        if after != before:
            content = baseline_content(after)
            self.contents = {BASELINE_FILE: content, **self.contents}
            self.edits[BASELINE_FILE] = [Edit(0, len(self.engine.site.text_of(BASELINE_FILE)), content.decode())]

    def _later_baseline(self) -> Counter[Identity]:
        """Return the entries that accept the same faults afterwards, whose subjects may hold a title or an address."""
        baseline = self.engine.baseline
        findings = self.engine.findings()
        later_findings = defaultdict(list)
        for finding in self.after.findings():
            later_findings[finding.path, finding.span[0], finding.rule].append(finding)
        same_subject = baseline.counts.copy()
        entries: Counter[Identity] = Counter()
        still_accepted = []
        acceptances = zip(findings, baseline.entries_for(findings), baseline.accepts(findings), strict=True)
        for finding, entry, is_accepted in acceptances:
            at_same_place = later_findings[*self.later_place(finding), finding.rule]
            if not at_same_place:
                continue
            later = at_same_place.pop(0)
            if is_accepted:
                still_accepted.append(later)
            if entry and later.subject != finding.subject:
                same_subject[entry] -= 1
                entries[identity(later)] += 1
        for entry, count in (+same_subject).items():
            entries[moved(entry, self.moves)] += count
        return self.after.baseline.completed(entries, still_accepted)

    def later_place(self, finding: Finding) -> tuple[str, int]:
        """Return the path and the offset at which a finding of the present site will begin."""
        start = finding.span[0]
        earlier_edits = (edit for edit in self.edits.get(finding.path, ()) if edit.end <= start)
        growth = sum(len(edit.text) - (edit.end - edit.start) for edit in earlier_edits)
        return self.moves.get(finding.path, finding.path), start + growth

    def later_text(self, path: str) -> str:
        """Return the text that a file will have. `path` is its present one."""
        return decode(self.contents[path])[0] if path in self.contents else self.engine.site.text_of(path)

    def files_after(self) -> Iterator[PlannedFile]:
        """Yield each file that may mention a page: the pages, and the code and data around them."""
        site = self.engine.site
        others = list(site.files.listing(".").files)
        for folder in ("src", *(folder for collection in site.collections for folder in collection.files)):
            others += (f"{folder}/{name}" for name in site.files.walk(folder))
        others = [path for path in others if path.endswith(_CODE_AND_DATA) and path not in _GENERATED]
        for path in sorted({*site.pages, *others}):
            try:
                yield PlannedFile(path, self.moves.get(path, path), self.later_text(path))
            except OSError:
                continue

    def leave(self, path: str, text: str, span: Span, note: str = "") -> None:
        """Leave a place in a file's text to the editor, shown with what stands around it on its line."""
        start, end = span
        before = text[text.rfind("\n", 0, start) + 1 : start]
        if len(before) > _CONTEXT:
            before = f"…{before[-_CONTEXT:]}"
        after = clipped(text[end:].partition("\n")[0], _CONTEXT)
        line = line_of(text, start)
        if not any(other.path == path and other.line == line for other in self.left):
            shown = tidy(before + text[start:end] + after)
            self.left.append(Leftover(path, line, f"{shown} ({note})" if note else shown))

    def remark(self, path: str, note: str) -> None:
        """Leave a whole file to the editor, with a note that says why."""
        self.left.append(Leftover(path, 1, f"({note})"))
