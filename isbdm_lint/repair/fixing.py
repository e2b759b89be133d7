"""Repairs, in memory: applied, parsed again and checked, pass after pass until none is left."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from typing import Any

from isbdm_lint.edits.splicing import splice
from isbdm_lint.engine.engine import Engine
from isbdm_lint.finding import Edit, Fix
from isbdm_lint.reading.page import Key, Parsed, as_text
from isbdm_lint.repair.draft import Draft
from isbdm_lint.site.labels import former_titles
from isbdm_lint.site.model import Site
from isbdm_lint.site.pages import Page
from isbdm_lint.text import comparable

_MOST_PASSES = 20


class Fixer(Draft):
    def __init__(self, engine: Engine, unsafe: bool = False) -> None:
        super().__init__(engine)
        self.unsafe = unsafe
        self.fixed: Counter[str] = Counter()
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
            # A pass mends the very headings and labels that show what a title was.
            engine.evidence.former_titles = {path: former_titles(site, page) for path, page in site.pages.items()}
            engine.update()
        self.unsettled = next(iter(self._plans()), ".")
        self.discard()

    def discard(self, paths: Iterable[str] | None = None) -> None:
        super().discard(paths)
        if paths is None and self.engine.evidence.former_titles:
            self.engine.evidence.former_titles = {}
            self.engine.update()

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
            after = self.engine.loader.load([site.homes[path].source])[path]
            return files.read(path) != before and _is_sound(site.pages[path], after, edits)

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
        return len(good)


def _without_overlaps(fixes: list[Fix]) -> Iterator[Fix]:
    """Leave a fix that overlaps an earlier one to the next pass."""
    done = 0
    for fix in sorted(dict.fromkeys(fixes), key=lambda fix: fix.edits[0].start):
        if fix.edits[0].start >= done:
            done = fix.edits[-1].end
            yield fix


def _is_sound(before: Page, after: Parsed, edits: list[Edit]) -> bool:
    """Whether a page still parses, has kept its shape, and reads as each edit intends."""
    if before.head.fault:
        return not after.head.fault
    if (
        after.fault
        or len(after.body.headings) != len(before.body.headings)
        or len(after.body.links) < len(before.body.links)
    ):
        return False
    texts, shift = set(_texts(after)), 0
    for edit in edits:
        if edit.reads and (edit.start + shift, comparable(edit.reads)) not in texts:
            return False
        shift += len(edit.text) - (edit.end - edit.start)
    return True


def _texts(page: Parsed) -> Iterator[tuple[int, str]]:
    """Yield each text that a fix may write, with the offset at which it is written."""
    body = page.body
    for written in (*(link.label for link in body.links), *(h.title for h in body.headings), *body.property_cells):
        if written:
            yield written.slot.start, comparable(written.text)
    yield from ((link.slot.start, comparable(link.url)) for link in body.links if link.slot)
    pending: list[tuple[Key, Any]] = [((), page.head.data)]
    while pending:
        key, value = pending.pop()
        if isinstance(value, dict | list):
            pending += (
                ((*key, step), item) for step, item in (value.items() if isinstance(value, dict) else enumerate(value))
            )
        else:
            yield page.head.slot(*key).start, comparable(as_text(value))
