"""One site, kept up to date with the disk and with the editor's unsaved text."""

import contextlib
import os
from collections.abc import Iterator

from msgspec.structs import replace

from isbdm_lint.engine.baseline import BASELINE_FILE
from isbdm_lint.engine.engine import Engine
from isbdm_lint.engine.request import Request
from isbdm_lint.files.cache import Cache
from isbdm_lint.files.encoding import decode
from isbdm_lint.files.memory import Memory
from isbdm_lint.files.source import MARKDOWN, relative_path
from isbdm_lint.finding import Finding
from isbdm_lint.history.repositories import history_of
from isbdm_lint.server.lines import plain
from isbdm_lint.server.polling import Polled
from isbdm_lint.settings.loading import SETTINGS_FILE

_ONLY_SAVED = (SETTINGS_FILE, BASELINE_FILE)


class LiveSite:
    def __init__(self, folder: str, request: Request, use_cache: bool) -> None:
        self.folder = folder
        """As the editor spells it."""
        self.request = request
        self.disk = Polled(os.path.realpath(folder))
        self.texts: dict[str, str] = {}
        """The files that the editor has open."""
        self.held: dict[str, list[Finding]] = {}
        """The faults of each unsaved text that does not parse. The engine goes on seeing the last one that did."""
        self.engine: Engine | None = None
        self.changes, self.swept = 1, 0
        """How many changes there have been, and how many when all findings were last sent."""
        self._use_cache = use_cache
        self._seen = Memory(below=self.disk)
        self._were_on_disk: set[str] = set()
        self._due_texts: set[str] = set()
        self._due_files: set[str] = set()

    def inside(self, file: str) -> str:
        return relative_path(file, self.folder)

    def outside(self, path: str) -> str:
        return os.path.normpath(os.path.join(self.folder, path))

    def has_read(self, path: str) -> bool:
        return path in self.texts or self.disk.has_read(path)

    def show(self, path: str, text: str | None) -> None:
        """Take note of a file's text in the editor, or that it was closed."""
        if text is None:
            self.texts.pop(path, None)
        else:
            self.texts[path] = text
        (self._were_on_disk.add if self.disk.is_file(path) else self._were_on_disk.discard)(path)
        self._due_texts.add(path)
        self.changes += 1

    def look(self) -> Iterator[None]:
        """Look at the disk again, step by step."""
        for path in self.disk.look():
            if path:
                self._due_files.add(path)
                self.changes += 1
            yield None

    def catch_up(self, pages_only: bool = False) -> Engine:
        """Tell the engine what has changed. If that fails there is no engine, and the next call makes one."""
        engine, self.engine = self.engine or self._start(), None
        if changed := self._due_files:
            self._due_files = set()
            only_pages = changed <= engine.site.pages.keys()
            self._due_texts |= changed & self.texts.keys() if only_pages else self.texts.keys()
            engine.evidence.history = engine.evidence.history or history_of(self.disk, engine.cache)
            engine.update(changed if only_pages else None)
        for path in sorted(self._due_texts):
            is_new_page = path.endswith(MARKDOWN) and not self.disk.is_file(path)
            if not pages_only or path in engine.site.pages or is_new_page:
                self._due_texts.remove(path)
                self._take(engine, path)
        self.engine = engine
        return engine

    def _start(self) -> Engine:
        self._seen, self.held = Memory(below=self.disk), {}
        self._due_texts, self._due_files = set(self.texts), set()
        # These bear on the findings, though the engine does not read them from its source.
        for path in filter(None, [self.request.config, *(f"{folder}/.gitignore" for folder in self.disk.upwards())]):
            self.disk.watch(path)
        return Engine(self._seen, self.request, Cache(self.disk.root if self._use_cache else None))

    def _take(self, engine: Engine, path: str) -> None:
        page, before, typed = engine.site.pages.get(path), self._seen.contents.get(path), self._typed(path)
        self.held.pop(path, None)
        self._put(path, typed)
        if not (page and page.fault) and self._is_unsaved(path) and (faults := _syntax_faults(engine, path)):
            self.held[path] = faults
            self._put(path, before)
            if page:
                return
        engine.update([path])

    def _put(self, path: str, content: bytes | None) -> None:
        if content is None:
            self._seen.drop(path)
        else:
            self._seen.put(path, content)

    def _typed(self, path: str) -> bytes | None:
        """Return the editor's text of a file, or None where the disk has the say."""
        if path not in self.texts or path in _ONLY_SAVED:
            return None
        if path in self._were_on_disk and not self.disk.is_file(path):
            return None  # A checkout has removed it, and its tab stays open.
        with contextlib.suppress(OSError):
            if decode(self.disk.read(path))[1]:
                return None  # It is not UTF-8, and the editor will save it as it is.
        return self.texts[path].encode(errors="replace")

    def is_checked_as_shown(self, path: str) -> bool:
        """Whether the offsets that the engine gives are those of the editor's text."""
        try:
            return path not in self.texts or decode(self._seen.read(path))[0] == plain(self.texts[path])
        except OSError:
            return False

    def _is_unsaved(self, path: str) -> bool:
        if path not in self._seen.contents:
            return False
        try:
            return decode(self.disk.read(path))[0] != plain(self.texts[path])
        except OSError:
            return True

    def scratch(self, paths: tuple[str, ...] = (".",)) -> Engine:
        """Return an engine of its own for trying edits, on the very texts that the editor would apply them to."""
        list(self.look())
        typed = {path: content for path in self.texts if (content := self._typed(path)) is not None}
        return Engine(Memory(typed, self.disk), replace(self.request, paths=paths), self.catch_up().cache)


def _syntax_faults(engine: Engine, path: str) -> list[Finding]:
    if own_doc := engine.site.docs.get(path):
        # A page that stops parsing would lead to a new Site, so it is read without telling the engine.
        fault = engine.loader.load([own_doc.source])[path].fault
        return [replace(fault, path=path)] if fault else []
    engine.update([path])
    return [finding for finding in engine.findings_in(path) if finding.rule == "config-syntax"]
