"""Repairs, in memory: applied, parsed again and checked, pass after pass until none is left."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator

from isbdm_lint.edits.splicing import splice
from isbdm_lint.engine.engine import Engine
from isbdm_lint.finding import Fix
from isbdm_lint.labels.evidence import former_titles
from isbdm_lint.repair.checking import Spread, is_sound, is_sound_data, spread_by
from isbdm_lint.repair.draft import Draft, engine_on
from isbdm_lint.site.model import Site

_MOST_PASSES = 20


class Fixer(Draft):
    def __init__(self, engine: Engine, unsafe: bool = False) -> None:
        super().__init__(engine)
        self.unsafe = unsafe
        self.fixed: Counter[str] = Counter()
        self.spread: dict[str, Spread] = defaultdict(Counter)
        """By file, like `fixed`."""
        self.refused: dict[str, None] = {}
        """The files in which a repair failed its check."""
        self.unsettled = ""
        """A file whose fixes go on for ever. If there is one, no fix is made."""

    def run(self) -> None:
        """Repair the findings that the baseline does not accept."""
        engine = self.engine
        for _ in range(_MOST_PASSES):
            site, plans = engine.site, self._plans()
            self.refused.clear()
            if not sum(self._apply(site, path, fixes) for path, fixes in plans.items()):
                return
            # A pass mends the very headings that show what a title was.
            mended = (site.pages[path] for path in plans if path in site.pages)
            engine.evidence.former_titles = engine.evidence.former_titles | {
                page.path: titles for page in mended if (titles := former_titles(site, page))
            }
            engine.update()
        self.unsettled = next(iter(self._plans()), ".")
        self.discard()

    def discard(self, paths: Iterable[str] | None = None) -> None:
        super().discard(paths)
        if paths is None and self.engine.evidence.former_titles:
            self.engine.evidence.former_titles = {}
            self.engine.update()

    def would_hold(self, path: str, fix: Fix) -> bool:
        """Whether one fix alone passes the check that each fix gets. Nothing is changed."""
        try:
            return bool(self._apply(self.engine.site, path, [fix]))
        finally:
            self.engine.files.drop(path)

    def _plans(self) -> dict[str, list[Fix]]:
        plans = defaultdict(list)
        for finding in self.engine.baseline.new(self.engine.findings()):
            if (fix := finding.fix) and (fix.safe or self.unsafe):
                plans[fix.path or finding.path].append(fix)
        return {path: list(_without_overlaps(fixes)) for path, fixes in plans.items()}

    def _apply(self, site: Site, path: str, fixes: list[Fix]) -> int:
        files = self.engine.files
        before = files.read(path)

        def holds(chosen: list[Fix]) -> bool:
            edits = sorted((edit for fix in chosen for edit in fix.edits), key=lambda edit: (edit.start, edit.end))
            files.put(path, splice(before, edits))
            if path not in site.pages:
                return files.read(path) != before and is_sound_data(engine_on(self.engine, {}).site, path, edits)
            after = self.engine.loader.load([site.docs[path].source])[path]
            return files.read(path) != before and is_sound(site.pages[path], after, edits)

        # If the fixes fail together, halve them until the ones at fault stand alone.
        good: list[Fix] = []
        pending = [fixes]
        while pending:
            batch = pending.pop()
            if holds(good + batch):
                good += batch
            elif len(batch) > 1:
                pending += [batch[len(batch) // 2 :], batch[: len(batch) // 2]]
            else:
                self.refused[path] = None
        files.put(path, splice(before, (edit for fix in good for edit in fix.edits)))
        self.fixed[path] += len(good)
        if path in site.pages:
            self.spread[path] += spread_by(site.pages[path], (edit for fix in good for edit in fix.edits))
        return len(good)


def _without_overlaps(fixes: list[Fix]) -> Iterator[Fix]:
    """Leave a fix that overlaps an earlier one to the next pass."""
    done = 0
    for fix in sorted(dict.fromkeys(fixes), key=lambda fix: fix.edits[0].start):
        if fix.edits[0].start >= done:
            done = fix.edits[-1].end
            yield fix
