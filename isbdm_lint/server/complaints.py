"""What the command line prints beside the findings, or in their place. The editor is told each thing once."""

import os

from lsprotocol import types as lsp

from isbdm_lint.engine.baseline import BASELINE_FILE, Baseline
from isbdm_lint.engine.engine import Engine
from isbdm_lint.errors import UsageError, defect_message, describe_defect
from isbdm_lint.server.diagnostics import ShownDiagnostics
from isbdm_lint.server.editor import Editor
from isbdm_lint.server.live import LiveSite
from isbdm_lint.settings.loading import SETTINGS_FILE
from isbdm_lint.settings.sites import MARKERS

_FIRST_LINE = lsp.Range(lsp.Position(0, 0), lsp.Position(1, 0))


class Complaints:
    """Tells the editor of notices, defects and sites that cannot be checked."""

    def __init__(self, editor: Editor, diagnostics: ShownDiagnostics) -> None:
        self._editor = editor
        self._diagnostics = diagnostics
        self._notices: set[str] = set()
        self._defects: set[str] = set()

    def report_failure(self, live: LiveSite, error: Exception) -> None:
        """Say that a site cannot be checked, and keep one finding in place of all others, so that it looks unwell."""
        reason = str(error) if isinstance(error, UsageError) else defect_message(describe_defect(error))
        problem = f"{os.path.basename(live.folder)} is not being checked: {reason}"
        if live.problem != problem:
            live.problem = problem
            self._editor.tell(problem)
        message = f"{problem}\nUntil this is mended and saved, no finding is shown and no move updates its links."
        finding = lsp.Diagnostic(_FIRST_LINE, message, severity=lsp.DiagnosticSeverity.Error, source="isbdm-lint")
        at_fault = _file_at_fault(live)
        for path in self._diagnostics.paths_in(live):
            if path != at_fault:
                self._diagnostics.show(live, path, [])
        self._diagnostics.show(live, at_fault, [finding])

    def report_check(self, live: LiveSite, notices: list[str], defects: list[str]) -> None:
        """Note that a site has been checked, and log what is new among its notices and the linter's defects."""
        live.problem = ""
        if defects and not self._defects:
            self._editor.tell(defect_message(defects[0]))
        for defect in defects:
            if defect not in self._defects:
                self._defects.add(defect)
                self._editor.log(defect_message(defect))
        for notice in notices:
            if notice not in self._notices:
                self._notices.add(notice)
                self._editor.log(notice, lsp.MessageType.Warning)


def _file_at_fault(live: LiveSite) -> str:
    """Return the file that keeps a site from being checked: the baseline if only that fails, or else its settings."""
    settings_files = [name for name in (SETTINGS_FILE, *MARKERS) if live.disk.is_file(name)]
    suspect = settings_files[0] if settings_files else SETTINGS_FILE
    if live.request.config:
        suspect = live.inside(live.request.config)
    try:
        Engine(live.disk, live.request)
    except Exception:
        return suspect
    try:
        Baseline(live.disk, live.request.baseline)
    except UsageError:
        return BASELINE_FILE
    return suspect
