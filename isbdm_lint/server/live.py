"""One site, kept up to date with the disk and with the editor's unsaved text."""

import os
from collections.abc import Iterator

from msgspec.structs import replace

from isbdm_lint.engine.baseline import BASELINE_FILE
from isbdm_lint.engine.engine import Engine
from isbdm_lint.engine.request import Request
from isbdm_lint.files.cache import Cache
from isbdm_lint.files.encoding import decode
from isbdm_lint.files.memory import Memory
from isbdm_lint.files.source import MARKDOWN, Files, relative_path
from isbdm_lint.finding import Finding
from isbdm_lint.history.repositories import history_of
from isbdm_lint.server.editor import OpenDocument
from isbdm_lint.server.lines import as_offsets_count
from isbdm_lint.server.polling import PolledDisk
from isbdm_lint.settings.loading import SETTINGS_FILE

_READ_ONLY_WHEN_SAVED = (SETTINGS_FILE, BASELINE_FILE)


def is_in_folder(file: str, folder: str) -> bool:
    """Whether a file or folder of the disk is another folder, or lies below it."""
    return os.path.join(file, "").startswith(os.path.join(folder, ""))


class LiveSite:
    def __init__(self, folder: str, request: Request, use_cache: bool) -> None:
        self.folder = folder
        """As the editor spells it."""
        self.request = request
        self.disk = PolledDisk(os.path.realpath(folder))
        self.documents: dict[str, OpenDocument] = {}
        """The files that the editor has open, by their paths in the site."""
        self.half_typed: dict[str, list[Finding]] = {}
        """The faults of each unsaved text that does not parse. The engine goes on seeing the last one that did."""
        self.last_checks: dict[str, tuple[str, list[Finding]]] = {}
        """Of each open file, the text that all rules saw last, and their findings in it."""
        self.engine: Engine | None = None
        self.problem = ""
        """Why the site cannot be checked, while it cannot."""
        self.changes = 1
        """How many changes there have been."""
        self.changes_shown = 0
        """How many there had been when all findings were last sent."""
        self._use_cache = use_cache
        self._checked_files = Memory(below=self.disk)
        self._were_on_disk: set[str] = set()
        self._changed_in_editor: set[str] = set()
        self._changed_on_disk: set[str] = set()
        self._real_files: dict[str, str] = {}

    @property
    def has_news(self) -> bool:
        """Whether anything has changed since all findings were last sent."""
        return self.changes_shown != self.changes

    def inside(self, file: str) -> str:
        """Return the site's path for a file of the disk, whichever way to the site's folder it takes."""
        if is_in_folder(file, self.folder):
            return relative_path(file, self.folder)
        folder, name = os.path.split(file)
        return relative_path(os.path.join(os.path.realpath(folder), name), self.disk.root)

    def outside(self, path: str) -> str:
        """Return the file of the disk, as the editor spells it, for a path of the site."""
        folder = self.disk.root if path.startswith("../") else self.folder
        return os.path.normpath(os.path.join(folder, path))

    def real_file(self, path: str) -> str:
        """Return the file of the disk for a path of the site, with symbolic links followed."""
        if path not in self._real_files:
            self._real_files[path] = os.path.realpath(self.outside(path))
        return self._real_files[path]

    def paths_of(self, document: OpenDocument) -> list[str]:
        """Return each path that the site has for an open file: none if it has nothing to do with it."""
        paths = set(self.disk.paths_read_of(document.real_file))
        if is_in_folder(document.file, self.folder):
            paths.add(relative_path(document.file, self.folder))
        if is_in_folder(document.real_file, self.disk.root):
            paths.add(relative_path(document.real_file, self.disk.root))
        paths.update(path for path, known in self.documents.items() if known.real_file == document.real_file)
        return sorted(paths)

    def note_document(self, path: str, document: OpenDocument | None) -> None:
        """Take note of a file's text in the editor, or that it was closed."""
        if document:
            self.documents[path] = document
            self._real_files.setdefault(path, document.real_file)
        else:
            self.documents.pop(path, None)
            self.last_checks.pop(path, None)
        if self.disk.is_file(path):
            self._were_on_disk.add(path)
        else:
            self._were_on_disk.discard(path)
        self._changed_in_editor.add(path)
        self.changes += 1

    def look_step_by_step(self) -> Iterator[None]:
        """Take note of what has changed on the disk, yielding after each file so that the work can pause."""
        for path in self.disk.look():
            if path:
                self._changed_on_disk.add(path)
                self.changes += 1
            yield None

    def look(self) -> None:
        """Take note of what has changed on the disk."""
        for _ in self.look_step_by_step():
            pass

    def catch_up(self, pages_only: bool = False) -> Engine:
        """Tell the engine what has changed. If that fails there is no engine, and the next call makes one."""
        engine = self.engine or self._start_engine()
        self.engine = None
        if self._changed_on_disk:
            self._pass_on_disk_changes(engine)
        for path in sorted(self._changed_in_editor):
            is_new_page = path.endswith(MARKDOWN) and not self.disk.is_file(path)
            if not pages_only or path in engine.site.pages or is_new_page:
                self._changed_in_editor.remove(path)
                self._pass_on_text(engine, path)
        self.engine = engine
        return engine

    def _start_engine(self) -> Engine:
        self._checked_files = Memory(below=self.disk)
        self.half_typed = {}
        self._changed_in_editor = set(self.documents)
        self._changed_on_disk = set()
        # These bear on the findings, though the engine does not read them from its source.
        if self.request.config:
            self.disk.watch(self.request.config)
        for folder in self.disk.upwards():
            self.disk.watch(f"{folder}/.gitignore")
        return Engine(self._checked_files, self.request, Cache(self.disk.root if self._use_cache else None))

    def _pass_on_disk_changes(self, engine: Engine) -> None:
        """Tell the engine which files have changed on the disk."""
        changed = self._changed_on_disk
        self._changed_on_disk = set()
        engine.evidence.history = engine.evidence.history or history_of(self.disk, engine.cache)
        if changed <= engine.site.pages.keys():
            self._changed_in_editor |= changed & self.documents.keys()
            engine.update(changed)
        else:
            self._changed_in_editor |= self.documents.keys()
            engine.update()

    def _pass_on_text(self, engine: Engine, path: str) -> None:
        """Let the engine see a file's text in the editor, unless that is half typed."""
        page = engine.site.pages.get(path)
        was_faulty = page is not None and page.fault is not None
        before = self._checked_files.contents.get(path)
        self.half_typed.pop(path, None)
        self._put(path, self._typed(path))
        if not was_faulty and self._is_unsaved(path) and (faults := _syntax_faults(engine, path)):
            self.half_typed[path] = faults
            self._put(path, before)
            if page:
                return
        engine.update([path])

    def _put(self, path: str, content: bytes | None) -> None:
        """Set the content that is checked for a file. None drops what was set."""
        if content is None:
            self._checked_files.drop(path)
        else:
            self._checked_files.put(path, content)

    def _typed(self, path: str) -> bytes | None:
        """Return the editor's text of a file, or None where the disk has the say."""
        if path not in self.documents or path in _READ_ONLY_WHEN_SAVED:
            return None
        if path in self._were_on_disk and not self.disk.is_file(path):
            return None  # A checkout has removed it, and its tab stays open.
        try:
            _, encoding_error = decode(self.disk.read(path))
        except OSError:
            encoding_error = None
        if encoding_error:
            return None  # It is not UTF-8, and the editor will save it as it is.
        return self.documents[path].text.encode(errors="replace")

    def _is_unsaved(self, path: str) -> bool:
        return path in self._checked_files.contents and not self.is_as_shown(self.disk, path)

    def is_as_shown(self, files: Files, path: str) -> bool:
        """Whether a source holds the very text that the editor shows of a file. It does if the file is not open."""
        if path not in self.documents:
            return True
        try:
            return decode(files.read(path))[0] == as_offsets_count(self.documents[path].text)
        except OSError:
            return False

    def files_as_typed(self) -> Files:
        """Return the site's files with the editor's texts in them, half-typed ones too."""
        typed = {}
        for path in self.documents:
            if (content := self._typed(path)) is not None:
                typed[path] = content
        return Memory(typed, self.disk)


def _syntax_faults(engine: Engine, path: str) -> list[Finding]:
    """Return what keeps a page or a configuration file from being parsed."""
    if own_doc := engine.site.docs.get(path):
        # A page that stops parsing would lead to a new Site, so it is read without telling the engine.
        fault = engine.loader.load([own_doc.source])[path].fault
        return [replace(fault, path=path)] if fault else []
    engine.update([path])
    return [finding for finding in engine.findings_in(path) if finding.rule == "config-syntax"]
