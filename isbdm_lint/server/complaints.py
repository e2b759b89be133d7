"""What the command line prints beside the findings. The editor is told each thing once."""

import os

from lsprotocol import types as lsp

from isbdm_lint.errors import UsageError, defect_message, describe_defect
from isbdm_lint.server.editor import Editor


class Complaints:
    def __init__(self, editor: Editor) -> None:
        self._editor = editor
        self.problems: dict[str, str] = {}
        """Why a site cannot be checked, by its folder."""
        self._notices: set[str] = set()
        self._defects: set[str] = set()

    def failed(self, site: str, error: Exception) -> None:
        problem = str(error) if isinstance(error, UsageError) else defect_message(describe_defect(error))
        if self.problems.get(site) != problem:
            self.problems[site] = problem
            self._editor.tell(f"{os.path.basename(site)} is not being checked: {problem}")

    def checked(self, site: str, notices: list[str], defects: list[str]) -> None:
        self.problems.pop(site, None)
        if defects and not self._defects:
            self._editor.tell(defect_message(defects[0]))
        for defect in (defect for defect in defects if defect not in self._defects):
            self._editor.log(defect_message(defect))
        for notice in (notice for notice in notices if notice not in self._notices):
            self._editor.log(notice, lsp.MessageType.Warning)
        self._defects.update(defects)
        self._notices.update(notices)
