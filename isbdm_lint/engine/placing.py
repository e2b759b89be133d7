"""Offsets to lines and columns, and a site's paths to the user's."""

import os
import posixpath
from functools import cache

from isbdm_lint.engine.result import Place, PlacedFinding
from isbdm_lint.engine.selection import Selection
from isbdm_lint.files.git import repository_of
from isbdm_lint.files.source import relative_path
from isbdm_lint.finding import Finding, Span
from isbdm_lint.rules.inputs import Inputs
from isbdm_lint.site.model import Site

_CONTEXT = 200


class Placer:
    def __init__(self, site: Site, inputs: Inputs, selection: Selection) -> None:
        self.site = site
        self.selection = selection
        self.given = {file.name: file.text for file in inputs.rdf_files}
        self.worksheets = {file.name: getattr(file, "worksheet_starts", ()) for file in inputs.rdf_files}
        self.given[site.configuration.path] = site.configuration.text
        root, workspace = site.files.root, os.path.realpath(os.environ.get("GITHUB_WORKSPACE") or os.curdir)
        self.in_repository = relative_path(root, repository_of(root) or workspace) if root else "."
        self.file = cache(self._file)
        self.counted: dict[str, tuple[int, int]] = {}
        """The last offset whose line was asked for in each file. Findings come in order, so the next is near."""

    def _file(self, path: str) -> tuple[str, tuple[str, str]]:
        """Return a file's text, and its paths from the current folder and from the top of the repository."""
        site = self.site
        try:
            text = self.given[path] if path in self.given and path not in site.pages else site.text_of(path)
        except OSError:
            text = ""
        return text, (site.files.shown(path), posixpath.normpath(f"{self.in_repository}/{path}"))

    def place(self, path: str, span: Span) -> Place:
        text, names = self.file(path)
        start = min(span[0], len(text))
        end = min(max(span[1], start), len(text))
        known, line = self.counted.get(path, (0, 1))
        line += text.count("\n", known, start) - text.count("\n", start, known)
        self.counted[path] = start, line
        if starts := self.worksheets.get(path):
            line = text.count("\n", max(at for at in starts if at <= start), start) + 1
        line_start = text.rfind("\n", 0, start) + 1
        first = max(line_start, start - _CONTEXT)
        source = text[first : start + _CONTEXT].partition("\n")[0]
        ends = (line + text.count("\n", start, end), end - text.rfind("\n", 0, end))
        return Place(*names, path, line, start - line_start + 1, *ends, source, first - line_start + 1)

    def entries(self, findings: list[Finding]) -> list[PlacedFinding]:
        return [
            PlacedFinding(
                finding.rule,
                self.selection.severity(finding.rule),
                self.place(finding.path, finding.span),
                finding.message,
                finding.help,
                None if not finding.fix else "safe" if finding.fix.safe else "unsafe",
                finding.subject,
                self.place(finding.related.path, finding.related.span) if finding.related else None,
                finding.related.message if finding.related else "",
            )
            for finding in findings
        ]
