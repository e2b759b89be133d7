"""Repairs, in memory: applied, parsed again and checked, pass after pass until none is left."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable
from typing import TypeVar

from isbdm_lint.edits.splicing import splice
from isbdm_lint.engine.engine import Engine
from isbdm_lint.finding import Edit, Fix
from isbdm_lint.labels.evidence import Ground, former_titles
from isbdm_lint.reading.page import Parsed
from isbdm_lint.repair.build_guard import BuildGuard
from isbdm_lint.repair.soundness import Replacements, is_sound_data_file, is_sound_page, replacements_by
from isbdm_lint.repair.trials import trial_engine
from isbdm_lint.site.model import Site
from isbdm_lint.site.pages import comparable_title

_MOST_PASSES = 20
_RULES_ABOUT_CAUSES = ("config-syntax", "front-matter-schema", "unknown-key", "uri-changed")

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
        self.refused: dict[str, str] = {}
        """The files in which a repair failed its check, each with the reason."""
        self.unsettled = ""
        """A file whose fixes go on for ever. If there is one, no fix is made."""

    def run(self) -> None:
        """Repair the findings that the baseline does not accept."""
        # A misspelt key or a changed `id` is the cause of other findings, whose repairs would only follow the slip.
        has_since = bool(self.engine.request.since)
        if self.unsafe and self._make_a_pass(self._offered(only=_RULES_ABOUT_CAUSES, with_inputs=has_since)):
            self.engine.update()
        for _ in range(_MOST_PASSES):
            offered = self._offered()
            # A pass mends the very headings that show what a title was.
            titles = _titles_shown(self.engine.site, offered)
            present = _present_titles(self.engine.site, offered) if self.unsafe else {}
            if not self._make_a_pass(offered):
                return
            self._remember(titles)
            # Where a fix has corrected a slip in a title, the copies follow, even if git shows them to be newer.
            corrected = {}
            for path, title in _present_titles(self.engine.site, present).items():
                if title != present[path]:
                    corrected[path] = titles.get(path, {}) | {present[path]: str(Ground.FIX)}
            if corrected:
                self._remember(corrected)
        self.unsettled = next(iter(self._offered()), ".")
        self.discard()

    def _remember(self, former: dict[str, dict[str, str]]) -> None:
        """Tell the engine of some pages' former titles, and of the files as they now are."""
        self.engine.evidence.former_titles = self.engine.evidence.former_titles | former
        self.engine.update()

    def would_hold(self, path: str, fix: Fix) -> bool:
        """Whether one fix alone passes the check that each fix gets. Nothing is changed."""
        files = self.engine.files
        earlier = files.contents.get(path)
        try:
            return _FileTrial(self.engine, path, [fix]).passes([fix])
        finally:
            if earlier is None:
                files.drop(path)
            else:
                files.put(path, earlier)
            if not fix.safe:
                self.engine.update([path])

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

    def _offered(self, only: tuple[str, ...] = (), with_inputs: bool = False) -> dict[str, list[Fix]]:
        """Return the fixes for the next pass, of all rules or `only` of some, by the file that they edit."""
        by_path = defaultdict(list)
        for finding in self.engine.baseline.new(self.engine.findings(with_inputs=with_inputs)):
            fix = finding.fix
            if only and finding.rule not in only:
                continue
            if fix and (fix.safe or self.unsafe):
                by_path[fix.path or finding.path].append(fix)
        return {path: _without_overlaps(fixes) for path, fixes in by_path.items()}

    def _make_a_pass(self, offered: dict[str, list[Fix]]) -> bool:
        """Make the fixes that pass their check, and return whether there were any."""
        self.refused = {}
        made_before = self.fixed.total()
        untold: list[str] = []
        for path, fixes in offered.items():
            if untold and not all(fix.safe for fix in fixes):
                # An unsafe fix is judged on the site as the fixes before it have left it.
                self.engine.update(untold)
                untold = []
            self._fix_file(path, fixes)
            untold.append(path)
        if self.fixed.total() > made_before:
            return True
        self.engine.update(untold)
        return False

    def _fix_file(self, path: str, fixes: list[Fix]) -> None:
        """Make, in memory, those of a file's fixes that pass their trial, and note why any was refused."""
        trial = _FileTrial(self.engine, path, fixes)
        # The safe ones come first, so that an unsafe one is never the reason to refuse them.
        sound = _those_that_pass(sorted(fixes, key=lambda fix: not fix.safe), trial.passes)
        if len(sound) < len(fixes):
            self.refused[path] = trial.objection
        edits = _edits_of(sound)
        self.engine.files.put(path, splice(trial.content, edits))
        self.fixed[path] += len(sound)
        if trial.page:
            self.spread[path] += replacements_by(trial.page, edits)


class _FileTrial:
    """Tries fixes on one file. The engine's files are left with what was tried last."""

    def __init__(self, engine: Engine, path: str, fixes: list[Fix]) -> None:
        self.engine = engine
        self.path = path
        self.content = engine.files.read(path)
        self.doc = engine.site.docs.get(path)
        self.page = self._parsed()
        self.guard = None if all(fix.safe for fix in fixes) else BuildGuard(engine, path)
        self.objection = ""
        """Why the last fixes that failed did so."""

    def passes(self, fixes: list[Fix]) -> bool:
        """Whether the file reads as some fixes intend and, if any is unsafe, the site builds no worse."""
        edits = _edits_of(fixes)
        content = splice(self.content, edits)
        self.engine.files.put(self.path, content)
        if content == self.content or not self._reads_as_intended(edits):
            self.objection = "the page would not read as intended"
            return False
        if self.guard and not all(fix.safe for fix in fixes) and not self.guard.allows(content):
            self.objection = "it would leave a broken link, or another error that can stop the build"
            return False
        return True

    def _reads_as_intended(self, edits: list[Edit]) -> bool:
        after = self._parsed()
        if self.page and after:
            return is_sound_page(self.page, after, edits)
        return is_sound_data_file(trial_engine(self.engine, {}).site, self.path, edits)

    def _parsed(self) -> Parsed | None:
        """Return the file as it now reads, if it is a page."""
        return self.engine.loader.load([self.doc.source])[self.path] if self.doc else None


def _titles_shown(site: Site, paths: Iterable[str]) -> dict[str, dict[str, str]]:
    """Return what some pages themselves show of the titles that they have had."""
    by_path = {path: former_titles(site, site.pages[path]) for path in paths if path in site.pages}
    return {path: titles for path, titles in by_path.items() if titles}


def _present_titles(site: Site, paths: Iterable[str]) -> dict[str, str]:
    return {path: comparable_title(site.pages[path]) for path in paths if path in site.pages}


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
