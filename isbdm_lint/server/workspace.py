"""The sites that the editor has open, and the order in which their findings are brought up to date."""

import contextlib
import os
import time
from collections.abc import Iterator

from isbdm_lint.engine.request import Request
from isbdm_lint.files.source import MARKDOWN
from isbdm_lint.server.complaints import Complaints
from isbdm_lint.server.editor import Editor, OpenDocument
from isbdm_lint.server.live import LiveSite
from isbdm_lint.server.view import View
from isbdm_lint.settings.sites import root_of, sites_below

_PAUSE = 0.15
"""Other files wait for so many seconds without a keystroke."""
_STEP = 0.002
_LEAST_BETWEEN_LOOKS = 1.0
_REST_PER_LOOK = 100
"""Looking at the disk unasked takes at most about one part in so many of the time."""


class Workspace:
    def __init__(self, editor: Editor, request: Request, use_cache: bool) -> None:
        self.editor = editor
        self.folders: list[str] = []
        self.sites: dict[str, LiveSite] = {}
        self._request = request
        self._use_cache = use_cache
        self._typed_in: dict[str, None] = {}
        self._complaints = Complaints(editor)
        self._round: Iterator[object] | None = None
        self._quiet_at = 0.0
        self._look_at = float("inf")

    def show(self, file: str, document: OpenDocument | None) -> None:
        """Take note of a file that was opened, changed or closed."""
        is_new = file not in self.editor.documents
        if document:
            self.editor.documents[file] = document
        else:
            self.editor.documents.pop(file, None)
        if is_new and (root := root_of(file)):
            self._add(root)
        for live in self._holders(file):
            if is_new:
                list(live.look())
            live.show(live.inside(file), document.text if document else None)
        self._typed_in[file] = None
        self._round, self._quiet_at = None, time.monotonic() + _PAUSE

    def look_soon(self) -> None:
        self._round, self._look_at = None, 0.0

    def view_of(self, file: str) -> View | None:
        """Return the site that a file belongs to, as it is now."""
        views = [view for live in self._holders(file) if (view := self.view(live))]
        return next((view for view in views if view.live.inside(file) in view.site.pages), views[0] if views else None)

    def views(self) -> list[View]:
        if not self._look_at:
            self._find_sites()
        return [view for live in self.sites.values() if (view := self.view(live))]

    def view(self, live: LiveSite, pages_only: bool = False) -> View | None:
        is_broken = live.folder in self._complaints.problems
        if live.engine or (live.swept != live.changes and not (pages_only and is_broken)):
            with self._guarding(live):
                return View(self.editor, live, live.catch_up(pages_only))
        return None

    def work(self) -> float:
        """Do what is most urgent for a moment, and return the seconds until there is more to do."""
        while self._typed_in:
            self._publish_typed(self._typed_in.popitem()[0])
        now = time.monotonic()
        if now < self._quiet_at:
            return self._quiet_at - now
        if not self._round and not self._unswept() and now < self._look_at:
            return self._look_at - now
        steps, self._round = self._round or self._steps(), None
        for _ in steps:
            if time.monotonic() > now + _STEP:
                self._round = steps
                break
        return 0

    def _holders(self, file: str) -> list[LiveSite]:
        """Return the sites that a file is in or is a page of, the nearest first."""
        return [
            live
            for folder, live in sorted(self.sites.items(), reverse=True)
            if file.startswith(os.path.join(folder, "")) or live.has_read(live.inside(file))
        ]

    def _publish_typed(self, file: str) -> None:
        for live in self._holders(file) if file.endswith(MARKDOWN) else ():
            if view := self.view(live, pages_only=True):
                with self._guarding(live):
                    diagnostics = view.diagnostics(path := live.inside(file), view.findings_in(path))
                    self.editor.publish(live.folder, file, diagnostics, file in self.editor.documents)

    def _steps(self) -> Iterator[object]:
        if time.monotonic() >= self._look_at:
            spent = time.process_time()
            self._find_sites()
            for live in list(self.sites.values()):
                yield from live.look()
            rest = (time.process_time() - spent) * _REST_PER_LOOK
            self._look_at = time.monotonic() + max(_LEAST_BETWEEN_LOOKS, min(rest, 10))
        for live in sorted(self._unswept(), key=lambda live: (not live.texts, live.folder)):
            changes = live.changes
            if view := self.view(live):
                with self._guarding(live):
                    yield from self._sweep(view)
            live.swept = changes

    def _unswept(self) -> list[LiveSite]:
        return [live for live in self.sites.values() if live.swept != live.changes]

    def _sweep(self, view: View) -> Iterator[object]:
        live, engine = view.live, view.engine
        for file, document in self.editor.documents.items():
            if (path := live.inside(file)) not in live.texts and live.has_read(path):
                live.show(path, document.text)  # It lies outside the site's folder, and was opened first.
                view = View(self.editor, live, live.catch_up())
        engine.require_pages()
        for path in list(view.site.pages):
            yield engine.findings_in(path)
        found = view.findings()
        self._complaints.checked(live.folder, engine.notices, engine.defects)
        for path in sorted({*found, *map(live.inside, self.editor.files_with_findings(live.folder))}):
            self.editor.publish(live.folder, live.outside(path), view.diagnostics(path, found.get(path, ())))
            yield None

    @contextlib.contextmanager
    def _guarding(self, live: LiveSite) -> Iterator[None]:
        """Where a run could not be made, say so once, and show no findings that may be out of date."""
        try:
            yield
        except Exception as error:
            live.engine, live.swept = None, live.changes
            self._withdraw(live)
            self._complaints.failed(live.folder, error)

    def _withdraw(self, live: LiveSite) -> None:
        for file in self.editor.files_with_findings(live.folder):
            self.editor.publish(live.folder, file, [])

    def _find_sites(self) -> None:
        roots = {root_of(path) for path in (*self.folders, *self.editor.documents)}
        roots.update(root for folder in self.folders for root in sites_below(folder))
        for folder in self.sites.keys() - roots:
            self._withdraw(self.sites.pop(folder))
        for root in filter(None, roots):
            self._add(root)

    def _add(self, root: str) -> None:
        if root not in self.sites:
            live = self.sites[root] = LiveSite(root, self._request, self._use_cache)
            for file, document in self.editor.documents.items():
                if live in self._holders(file):
                    live.show(live.inside(file), document.text)
