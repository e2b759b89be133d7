"""Offsets to lines and columns, and a site's paths to the user's."""

import os
import posixpath
from collections.abc import Sequence

from isbdm_lint.engine.result import Place, PlacedFinding
from isbdm_lint.engine.selection import Selection
from isbdm_lint.files.git import repository_of
from isbdm_lint.files.source import relative_path
from isbdm_lint.finding import Finding, Fix, Span
from isbdm_lint.rules.inputs import Inputs
from isbdm_lint.rules.registry import Repair
from isbdm_lint.site.model import Site

_CONTEXT = 200
"""How many characters of a long line are kept on each side of a finding's start."""


def with_places(findings: list[Finding], site: Site, inputs: Inputs, selection: Selection) -> list[PlacedFinding]:
    """Return findings as a report needs them: with lines, columns, the source line and the severity in force."""
    folder = _folder_in_repository(site.files.root)
    files: dict[str, _ReportedFile] = {}

    def place(path: str, span: Span) -> Place:
        if path not in files:
            files[path] = _ReportedFile(path, site, inputs, folder)
        return files[path].place(span)

    placed = []
    for finding in findings:
        related = finding.related
        placed.append(
            PlacedFinding(
                rule=finding.rule,
                severity=selection.severity(finding.rule),
                place=place(finding.path, finding.span),
                message=finding.message,
                help=finding.help,
                fix=_safety(finding.fix),
                subject=finding.subject,
                related=place(related.path, related.span) if related else None,
                related_message=related.message if related else "",
            )
        )
    return placed


def _safety(fix: Fix | None) -> Repair | None:
    """Return "safe" or "unsafe", as a report calls a fix, or None if there is no fix."""
    if not fix:
        return None
    return "safe" if fix.safe else "unsafe"


def _folder_in_repository(root: str) -> str:
    """Return the site's folder from the top of its repository. A checkout without `.git` has the workspace as top."""
    if not root:
        return "."
    workspace = os.path.realpath(os.environ.get("GITHUB_WORKSPACE") or os.curdir)
    return relative_path(root, repository_of(root) or workspace)


class _ReportedFile:
    """A page, or any other file that a finding lies in."""

    def __init__(self, path: str, site: Site, inputs: Inputs, folder: str) -> None:
        self.site_path = path
        self.shown_path = site.files.shown(path)
        self.repository_path = posixpath.normpath(f"{folder}/{path}")
        self.text = _text_of(path, site, inputs)
        self.worksheet_starts: Sequence[int] = ()
        for file in inputs.rdf_files:
            if file.name == path:
                self.worksheet_starts = getattr(file, "worksheet_starts", ())
        # Findings come in order, so lines are counted on from the last offset that was asked for.
        self._last_offset = 0
        self._last_line = 1

    def _line_at(self, offset: int) -> int:
        """Return the line of an offset. In a workbook, each worksheet counts its rows from 1."""
        if self.worksheet_starts:
            worksheet = max(start for start in self.worksheet_starts if start <= offset)
            return self.text.count("\n", worksheet, offset) + 1
        if offset >= self._last_offset:
            self._last_line += self.text.count("\n", self._last_offset, offset)
        else:
            self._last_line -= self.text.count("\n", offset, self._last_offset)
        self._last_offset = offset
        return self._last_line

    def place(self, span: Span) -> Place:
        """Turn a span into lines and columns, with the source line for a report to show."""
        text = self.text
        start = min(span[0], len(text))
        end = min(max(span[1], start), len(text))
        line = self._line_at(start)
        line_start = text.rfind("\n", 0, start) + 1
        source_start = max(line_start, start - _CONTEXT)
        return Place(
            path=self.shown_path,
            repository_path=self.repository_path,
            site_path=self.site_path,
            line=line,
            column=start - line_start + 1,
            end_line=line + text.count("\n", start, end),
            end_column=end - text.rfind("\n", 0, end),
            source=text[source_start : start + _CONTEXT].partition("\n")[0],
            source_column=source_start - line_start + 1,
        )


def _text_of(path: str, site: Site, inputs: Inputs) -> str:
    """Return the text that a finding's offsets count in. It is empty for a file that cannot be read."""
    if path == site.configuration.path:
        return site.configuration.text
    for file in inputs.rdf_files:
        if file.name == path and path not in site.pages:
            return file.text
    try:
        return site.text_of(path)
    except OSError:
        return ""
