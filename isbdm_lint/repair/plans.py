"""A rename or a move: all its edits, prepared and checked in memory. Making a plan changes nothing."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping
from typing import NamedTuple

from isbdm_lint.edits.escaping import replacement
from isbdm_lint.edits.splicing import splice
from isbdm_lint.engine.baseline import BASELINE_FILE, Identity, dumps, identity, moved
from isbdm_lint.engine.engine import Engine
from isbdm_lint.errors import UsageError
from isbdm_lint.files.encoding import decode, line_of
from isbdm_lint.finding import Edit
from isbdm_lint.reading.page import Slot
from isbdm_lint.repair.checking import Spread, is_sound, is_sound_data, spread_by
from isbdm_lint.repair.draft import engine_on
from isbdm_lint.text import clipped, tidy

_CONTEXT = 30
_BESIDE_PAGES = (".js", ".jsx", ".ts", ".tsx", ".json", ".yml", ".yaml", ".toml")
_NOT_PROSE = (BASELINE_FILE, "package-lock.json", "pnpm-lock.yaml")


class Leftover(NamedTuple):
    """A place that is left to the editor, as the files will be."""

    path: str
    line: int
    text: str


class Plan:
    def __init__(self, engine: Engine) -> None:
        self.engine = engine
        self.edits: dict[str, list[Edit]] = defaultdict(list)
        """By each file's present path, like `contents`."""
        self.contents: dict[str, bytes] = {}
        """The edited files, in the order in which they are to be written."""
        self.moves: dict[str, str] = {}
        self.left: list[Leftover] = []
        self.spread: Spread = Counter()
        self.addresses: dict[str, str] = {}
        """The published addresses that change."""

    def rewrite(self, path: str, slot: Slot, text: str) -> bool:
        """Plan an edit, and return whether the place can be rewritten."""
        edit = replacement(slot, text, self.engine.site.text_of(path))
        if edit and edit not in self.edits[path]:
            self.edits[path].append(edit)
        return bool(edit)

    def trial(self, moves: Mapping[str, str], contents: Mapping[str, bytes]) -> Engine:
        files: dict[str, bytes | None] = {**contents, **dict.fromkeys(moves)}
        files |= {new: contents.get(old) or self.engine.files.read(old) for old, new in moves.items()}
        return engine_on(self.engine, files)

    def prepare(self, last: Iterable[str] = ()) -> None:
        """Make and check the edits. `last` are written after all others."""
        engine, site, order = self.engine, self.engine.site, {path: rank for rank, path in enumerate(last, 1)}
        paths = sorted((path for path, own in self.edits.items() if own), key=lambda p: (order.get(p, 0), p))
        self.edits = {path: sorted(self.edits[path]) for path in paths}
        self.contents = {path: splice(engine.files.read(path), edits) for path, edits in self.edits.items()}
        in_place = self.trial({}, self.contents)
        parsed = in_place.loader.load(site.docs[path].source for path in paths if path in site.pages)
        for path, edits in self.edits.items():
            page = site.pages.get(path)
            if not (is_sound(page, parsed[path], edits) if page else is_sound_data(in_place.site, path, edits)):
                raise UsageError(f"{engine.files.shown(path)} would not read as intended, so nothing was changed")
            self.spread += spread_by(page, edits) if page else Counter()
        trial = self.trial(self.moves, self.contents) if self.moves else in_place
        if engine.baseline.counts and (counts := self._baseline(trial)) != engine.baseline.counts:
            self.contents = {BASELINE_FILE: dumps(counts), **self.contents}
            self.edits[BASELINE_FILE] = [Edit(0, len(self.engine.site.text_of(BASELINE_FILE)), dumps(counts).decode())]

    def _baseline(self, trial: Engine) -> Counter[Identity]:
        """Return the entries that accept the same faults afterwards, whose subjects may hold a title or an address."""
        baseline, findings = self.engine.baseline, self.engine.findings()
        after = defaultdict(list)
        for finding in trial.findings():
            after[finding.path, finding.rule, finding.span[0]].append(finding)
        others, resolved = baseline.counts.copy(), Counter[Identity]()
        for finding, entry in zip(findings, baseline.entries_for(findings), strict=True):
            start = finding.span[0]
            start += sum(len(e.text) - (e.end - e.start) for e in self.edits.get(finding.path, ()) if e.end <= start)
            twins = after[self.moves.get(finding.path, finding.path), finding.rule, start]
            if (twin := twins.pop(0) if twins else None) and entry and twin.subject != finding.subject:
                others[entry] -= 1
                resolved[identity(twin)] += 1
        for entry, count in (+others).items():
            resolved[moved(entry, self.moves)] += count
        return resolved

    def texts_after(self) -> Iterator[tuple[str, str, str]]:
        """Yield the present path, the later path and the later text of each file that may mention a page."""
        site, files = self.engine.site, self.engine.files
        folders = ["src", *(folder for collection in site.collections for folder in collection.files)]
        beside = [*files.listing(".").files, *(f"{folder}/{name}" for folder in folders for name in files.walk(folder))]
        others = (path for path in beside if path.endswith(_BESIDE_PAGES) and path not in _NOT_PROSE)
        for path in sorted({*site.pages, *others}):
            try:
                text = decode(self.contents[path])[0] if path in self.contents else self.engine.site.text_of(path)
            except OSError:
                continue
            yield path, self.moves.get(path, path), text

    def leave(self, path: str, text: str, start: int, end: int) -> None:
        before, after = text[text.rfind("\n", 0, start) + 1 : start], text[end:].partition("\n")[0]
        before = f"…{before[-_CONTEXT:]}" if len(before) > _CONTEXT else before
        mention = Leftover(path, line_of(text, start), tidy(before + text[start:end] + clipped(after, _CONTEXT)))
        if all(other[:2] != mention[:2] for other in self.left):
            self.left.append(mention)
