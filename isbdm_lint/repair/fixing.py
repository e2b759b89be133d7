"""Repairs, in memory: applied, parsed again and checked, pass after pass until none is left."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable
from typing import TypeVar

from isbdm_lint.edits.splicing import splice
from isbdm_lint.engine.engine import Engine
from isbdm_lint.finding import Edit, Fix
from isbdm_lint.labels.evidence import former_titles
from isbdm_lint.repair.soundness import Replacements, is_sound_data_file, is_sound_page, replacements_by
from isbdm_lint.repair.trials import trial_engine
from isbdm_lint.site.model import Site

_MOST_PASSES = 20

T = TypeVar("T")


class Fixer:
    """Makes fixes in an engine's own layer of files. Writing them is the caller's business."""

    def __init__(self, engine: Engine, unsafe: bool = False) -> None:
        self.engine = engine
        self.unsafe = unsafe
        self.fixed: Counter[str] = Counter()
        """How many fixes were made in each file."""
        self.spread: dict[str, Replacements] = defaultdict(Counter)
        """The texts that were replaced in each file."""
        self.refused: list[str] = []
        """The files in which a repair failed its check."""
        self.unsettled = ""
        """A file whose fixes go on for ever. If there is one, no fix is made."""

    def run(self) -> None:
        """Repair the findings that the baseline does not accept."""
        for _ in range(_MOST_PASSES):
            site = self.engine.site
            offered = self._offered()
            sound = {path: self._sound_fixes(site, path, fixes) for path, fixes in offered.items()}
            self.refused = [path for path in offered if sound[path] != offered[path]]
            if not any(sound.values()):
                return
            self._remember_titles(site, offered)
            for path, fixes in sound.items():
                self._apply(site, path, fixes)
            self.engine.update()
        self.unsettled = next(iter(self._offered()), ".")
        self.discard()

    def would_hold(self, path: str, fix: Fix) -> bool:
        """Whether one fix alone passes the check that each fix gets. Nothing is changed."""
        return bool(self._sound_fixes(self.engine.site, path, [fix]))

    def original(self, path: str) -> bytes:
        """Return a file's content before any fix."""
        return self.engine.files.below.read(path)

    @property
    def changed(self) -> dict[str, bytes]:
        """The new content of each file that differs from its original."""
        contents = sorted(self.engine.files.contents.items())
        return {path: content for path, content in contents if content is not None and content != self.original(path)}

    def discard(self, paths: Iterable[str] | None = None) -> None:
        """Take back the fixes in some files, or in all."""
        engine = self.engine
        discarded = list(engine.files.contents if paths is None else paths)
        for path in discarded:
            engine.files.drop(path)
        engine.update(discarded)
        if paths is None and engine.evidence.former_titles:
            engine.evidence.former_titles = {}
            engine.update()

    def _offered(self) -> dict[str, list[Fix]]:
        """Return the fixes for the next pass, by the file that they edit."""
        by_path = defaultdict(list)
        for finding in self.engine.baseline.new(self.engine.findings(with_inputs=False)):
            fix = finding.fix
            if fix and (fix.safe or self.unsafe):
                by_path[fix.path or finding.path].append(fix)
        return {path: _without_overlaps(fixes) for path, fixes in by_path.items()}

    def _sound_fixes(self, site: Site, path: str, fixes: list[Fix]) -> list[Fix]:
        """Return those of a file's fixes after which it reads as they intend."""
        files = self.engine.files
        before = files.read(path)
        was_changed = path in files.contents

        def are_sound(chosen: list[Fix]) -> bool:
            edits = _edits_of(chosen)
            after = splice(before, edits)
            if after == before:
                return False
            files.put(path, after)
            if path not in site.pages:
                return is_sound_data_file(trial_engine(self.engine, {}).site, path, edits)
            parsed = self.engine.loader.load([site.docs[path].source])[path]
            return is_sound_page(site.pages[path], parsed, edits)

        try:
            return _those_that_pass(fixes, are_sound)
        finally:
            if was_changed:
                files.put(path, before)
            else:
                files.drop(path)

    def _remember_titles(self, site: Site, paths: Iterable[str]) -> None:
        """Keep what some pages show of their former titles, since a pass mends the very headings that show it."""
        remembered = dict(self.engine.evidence.former_titles)
        for path in paths:
            if path in site.pages and (titles := former_titles(site, site.pages[path])):
                remembered[path] = titles
        self.engine.evidence.former_titles = remembered

    def _apply(self, site: Site, path: str, fixes: list[Fix]) -> None:
        files = self.engine.files
        edits = _edits_of(fixes)
        files.put(path, splice(files.read(path), edits))
        self.fixed[path] += len(fixes)
        if path in site.pages:
            self.spread[path] += replacements_by(site.pages[path], edits)


def _those_that_pass(items: list[T], pass_together: Callable[[list[T]], bool]) -> list[T]:
    """Return the items that pass a test together. A batch that fails is halved until those at fault stand alone."""
    passed: list[T] = []
    pending = [items]
    while pending:
        batch = pending.pop()
        if pass_together(passed + batch):
            passed += batch
        elif len(batch) > 1:
            middle = len(batch) // 2
            pending += [batch[middle:], batch[:middle]]
    return passed


def _edits_of(fixes: list[Fix]) -> list[Edit]:
    edits = [edit for fix in fixes for edit in fix.edits]
    return sorted(edits, key=lambda edit: (edit.start, edit.end))


def _without_overlaps(fixes: list[Fix]) -> list[Fix]:
    """Leave out each fix that overlaps an earlier one. The next pass takes it up."""
    kept = []
    end_of_last = 0
    for fix in sorted(dict.fromkeys(fixes), key=lambda fix: fix.edits[0].start):
        if fix.edits[0].start >= end_of_last:
            kept.append(fix)
            end_of_last = fix.edits[-1].end
    return kept
