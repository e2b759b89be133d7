"""The sites that the editor shows, and the order in which their findings are brought up to date."""

import contextlib
import os
import time
from collections.abc import Iterator

from isbdm_lint.engine.request import Request
from isbdm_lint.errors import UsageError
from isbdm_lint.files.source import MARKDOWN
from isbdm_lint.server.complaints import Complaints
from isbdm_lint.server.diagnostics import ShownDiagnostics
from isbdm_lint.server.editor import Editor, OpenDocument, ProgressDisplay, file_of
from isbdm_lint.server.live import LiveSite, is_in_folder
from isbdm_lint.server.view import View
from isbdm_lint.settings.sites import root_beside, root_of, sites_below

_PAUSE = 0.15
"""Other files wait for so many seconds without a keystroke."""
_STEP = 0.002
"""After so many seconds of checking, the editor's messages have their turn."""
_LEAST_BETWEEN_LOOKS = 1.0
_MOST_BETWEEN_LOOKS = 10.0
_REST_PER_LOOK = 100
"""Looking at the disk unasked takes at most about one part in so many of the time."""


class Workspace:
    def __init__(self, editor: Editor, request: Request, use_cache: bool) -> None:
        self.editor = editor
        self.folders: list[str] = []
        self.named_sites: list[str] = []
        """The sites that the editor's settings ask for, each relative to one of `folders`."""
        self.sites: dict[str, LiveSite] = {}
        """By their folders, with symbolic links followed."""
        self._request = request
        self._use_cache = use_cache
        self._diagnostics = ShownDiagnostics(editor)
        self._complaints = Complaints(editor, self._diagnostics)
        self._first_checks: dict[LiveSite, ProgressDisplay] = {}
        self._typed_in: dict[tuple[LiveSite, str], None] = {}
        self._round: Iterator[object] | None = None
        """What is left of one look at the disk and one check of every site that has changed."""
        self._quiet_at = 0.0
        self._look_at = float("inf")

    def note_text(self, uri: str, version: int, text: str) -> None:
        """Take note of a file that was opened or changed."""
        if known := self.editor.documents.pop(uri, None):
            document = known._replace(version=version, text=text)
        elif file := file_of(uri):
            document = OpenDocument(uri, file, real_file=os.path.realpath(file), version=version, text=text)
            for live in self.sites_of(file):
                live.look()
        else:
            return
        self.editor.documents[uri] = document
        self._pass_on(document)

    def note_closing(self, uri: str) -> None:
        if document := self.editor.documents.pop(uri, None):
            self._pass_on(document)

    def _pass_on(self, document: OpenDocument) -> None:
        """Tell the sites which text of a document's file counts now."""
        still_open = self.editor.documents_of(document.real_file)
        for live in self.sites.values():
            for path in live.paths_of(document):
                live.note_document(path, still_open[-1] if still_open else None)
                if path.endswith(MARKDOWN):
                    self._typed_in[live, path] = None
        self._round = None
        self._quiet_at = time.monotonic() + _PAUSE

    def look_soon(self) -> None:
        """Have the next piece of work look for new sites and changed files."""
        self._round = None
        self._look_at = 0.0

    def sites_of(self, file: str) -> list[LiveSite]:
        """Return the sites that a file or folder belongs to, the nearest first. They are shown from now on."""
        real_file = os.path.realpath(file)
        if root := root_of(file) or root_of(real_file):
            self._show_site(root)
        holders = self._sites_holding(file, real_file)
        if not holders and (root := root_beside(real_file)):
            holders = [self._show_site(root)]
        return holders

    def _sites_holding(self, file: str, real_file: str) -> list[LiveSite]:
        holders = []
        for live in self._nearest_first():
            is_inside = is_in_folder(file, live.folder) or is_in_folder(real_file, live.disk.root)
            if is_inside or live.disk.paths_read_of(real_file):
                holders.append(live)
        return holders

    def places_of(self, uri: str) -> list[tuple[LiveSite, str]]:
        """Return the sites that hold the file which a request is about, each with its path there."""
        document = self.editor.documents.get(uri)
        if not document:
            file = file_of(uri)
            return [(live, live.inside(file)) for live in self.sites_of(file)] if file else []
        if self.editor.documents_of(document.real_file)[-1] is not document:
            # The page is open by two paths, and the request's positions are those of this one.
            self.note_text(uri, document.version, document.text)
        places = []
        for live in self._nearest_first():
            places += [(live, path) for path in live.paths_of(document)]
        return places

    def _nearest_first(self) -> list[LiveSite]:
        """Return the sites, each before any that it lies in."""
        return [self.sites[root] for root in sorted(self.sites, reverse=True)]

    def view_of(self, uri: str) -> tuple[View, str] | None:
        """Return the site that a file belongs to, with its path there. A site of which it is a page comes first."""
        found = []
        for live, path in self.places_of(uri):
            if view := self.view(live):
                if path in view.site.pages:
                    return view, path
                found.append((view, path))
        return found[0] if found else None

    def fresh_view_of(self, uri: str) -> tuple[View, str]:
        """Do as `view_of`, after a look at the disk. Raise a UsageError that says why, if there is no such site."""
        places = self.places_of(uri)
        for live, _ in places:
            live.look()
        if found := self.view_of(uri):
            return found
        raise UsageError(places[0][0].problem if places else "This file is in no site. Open one of the site's pages.")

    def views(self) -> list[View]:
        """Return each site that is shown and can be checked."""
        if self._look_at == 0:
            self._find_sites()
        views = [self.view(live) for live in self.sites.values()]
        return [view for view in views if view]

    def view(self, live: LiveSite, pages_only: bool = False) -> View | None:
        """Return a site as it is now, or None if it cannot be checked. `pages_only` leaves other files' changes be."""
        # Typing in a page cannot mend the settings.
        may_be_mended = live.has_news and not (pages_only and live.problem)
        if not live.engine and not may_be_mended:
            return None
        if live.changes_shown == 0 and live not in self._first_checks:
            self._first_checks[live] = ProgressDisplay(self.editor, f"Checking {os.path.basename(live.folder)}")
        with self._reporting_failure(live):
            return View(self.editor, live, live.catch_up(pages_only))
        return None

    def work(self) -> float:
        """Do what is most urgent for a moment, and return the seconds until there is more to do."""
        while self._typed_in:
            (live, path), _ = self._typed_in.popitem()
            if live in self.sites.values():
                self._check_typed_page(live, path)
        now = time.monotonic()
        if now < self._quiet_at:
            return self._quiet_at - now
        has_news = any(live.has_news for live in self.sites.values())
        if not self._round and not has_news and now < self._look_at:
            return self._look_at - now
        steps = self._round or self._new_round()
        self._round = None
        for _ in steps:
            if time.monotonic() > now + _STEP:
                self._round = steps
                break
        return 0

    def _check_typed_page(self, live: LiveSite, path: str) -> None:
        if view := self.view(live, pages_only=True):
            with self._reporting_failure(live):
                diagnostics = view.diagnostics(path, view.findings_while_typing(path))
                self._diagnostics.show(live, path, diagnostics, was_typed_in=True)

    def _new_round(self) -> Iterator[object]:
        """Look at the disk if it is time to, and check the sites that have changed. Yield wherever work can pause."""
        if time.monotonic() >= self._look_at:
            started = time.process_time()
            self._find_sites()
            for live in list(self.sites.values()):
                yield from live.look_step_by_step()
            rest = (time.process_time() - started) * _REST_PER_LOOK
            self._look_at = time.monotonic() + max(_LEAST_BETWEEN_LOOKS, min(rest, _MOST_BETWEEN_LOOKS))
        changed = [live for live in self.sites.values() if live.has_news]
        # The sites in which a file is open come first.
        for live in sorted(changed, key=lambda live: (not live.documents, live.folder)):
            changes = live.changes
            if view := self.view(live):
                with self._reporting_failure(live):
                    yield from self._check_site(view)
            live.changes_shown = changes
            self._end_first_check(live)

    def _check_site(self, view: View) -> Iterator[object]:
        """Check a whole site in small steps. It yields after each, so that the editor need not wait."""
        live = view.live
        # Only now does the site know which of the open files outside its folder it reads.
        if self._pass_on_open_documents(live):
            view = View(self.editor, live, live.catch_up())
        engine = view.engine
        engine.require_pages()
        paths = list(view.site.pages)
        for done, path in enumerate(paths):
            if progress := self._first_checks.get(live):
                progress.report("Pages", done, len(paths))
            yield engine.findings_in(path)
        found = view.findings_by_path()
        live.last_checks = {path: (view.lines(path).text, found.get(path, [])) for path in live.documents}
        self._complaints.report_check(live, engine.notices, engine.defects)
        for path in sorted({*found, *self._diagnostics.paths_in(live)}):
            self._diagnostics.show(live, path, view.diagnostics(path, found.get(path, ())))
            yield None

    def _pass_on_open_documents(self, live: LiveSite) -> bool:
        """Tell a site of each of its open files that it does not know to be open. Return whether there was one."""
        unknown: dict[str, OpenDocument] = {}
        for document in self.editor.documents.values():
            unknown |= {path: document for path in live.paths_of(document) if path not in live.documents}
        for path, document in unknown.items():
            live.note_document(path, document)
        return bool(unknown)

    @contextlib.contextmanager
    def _reporting_failure(self, live: LiveSite) -> Iterator[None]:
        """Where a site cannot be checked, say so in place of findings that may be out of date."""
        try:
            yield
        except Exception as error:
            live.engine = None
            live.changes_shown = live.changes
            self._end_first_check(live)
            self._complaints.report_failure(live, error)

    def _end_first_check(self, live: LiveSite) -> None:
        if progress := self._first_checks.pop(live, None):
            progress.end()

    def _find_sites(self) -> None:
        """Drop the sites that are gone, and show those that need no open page: a folder's only one, and named ones."""
        for root, live in list(self.sites.items()):
            is_at_hand = bool(live.documents) or any(self._is_related(live, folder) for folder in self.folders)
            if not is_at_hand or root_of(root) != root:
                del self.sites[root]
                self._round = None
                self._end_first_check(live)
                self._diagnostics.withdraw(live)
        wanted = [root_of(document.file) for document in self.editor.documents.values()]
        for folder in self.folders:
            wanted.append(root_of(folder))
            wanted += [root_of(os.path.normpath(os.path.join(folder, name))) for name in self.named_sites]
            if len(below := sites_below(folder)) == 1:
                wanted += below
        for found in filter(None, wanted):
            self._show_site(found)

    @staticmethod
    def _is_related(live: LiveSite, folder: str) -> bool:
        """Whether one of the editor's folders holds a site, or lies in it."""
        return is_in_folder(live.folder, folder) or is_in_folder(os.path.realpath(folder), live.disk.root)

    def _show_site(self, root: str) -> LiveSite:
        real_root = os.path.realpath(root)
        if real_root not in self.sites:
            self.sites[real_root] = LiveSite(self._as_editor_spells(root), self._request, self._use_cache)
            self._pass_on_open_documents(self.sites[real_root])
        return self.sites[real_root]

    def _as_editor_spells(self, root: str) -> str:
        """Return the way to a site through one of the editor's folders, which may be a symbolic link."""
        real_root = os.path.realpath(root)
        for folder in self.folders:
            if is_in_folder(real_root, real_folder := os.path.realpath(folder)):
                return os.path.normpath(os.path.join(folder, os.path.relpath(real_root, real_folder)))
        return root
