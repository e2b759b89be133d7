"""Offsets to lines and columns, and a site's paths to the user's."""

import os
import posixpath
import re
from bisect import bisect_right
from functools import cache

from isbdm_lint.engine import Engine
from isbdm_lint.files import shown_path
from isbdm_lint.finding import Finding, Span
from isbdm_lint.git import repository_of
from isbdm_lint.report.model import Entry, Place
from isbdm_lint.site.model import Site

_CONTEXT = 200


class Placer:
    def __init__(self, engine: Engine, site: Site) -> None:
        self.engine = engine
        self.texts = {path: page.text for path, page in site.pages.items()}
        self.texts |= {file.name: file.text for file in site.evidence.rdf_files}
        self.texts[site.configuration.path] = site.configuration.text
        workspace = os.path.realpath(os.environ.get("GITHUB_WORKSPACE") or os.curdir)
        self.in_repository = shown_path(engine.root, repository_of(engine.root) or workspace)
        self.file = cache(self._file)

    def _file(self, path: str) -> tuple[str, str, list[int]]:
        starts = [0, *(match.end() for match in re.finditer("\n", self.texts.get(path, "")))]
        return self.engine.shown(path), posixpath.normpath(f"{self.in_repository}/{path}"), starts

    def place(self, path: str, span: Span) -> Place:
        text, (shown, in_repository, starts) = self.texts.get(path, ""), self.file(path)
        start = min(span[0], len(text))
        end = min(max(span[1], start), len(text))
        line, end_line = bisect_right(starts, start), bisect_right(starts, end)
        line_start, line_end = starts[line - 1], starts[line] - 1 if line < len(starts) else len(text)
        first = max(line_start, start - _CONTEXT)
        source = text[first : min(line_end, start + _CONTEXT)]
        columns = (line, start - line_start + 1, end_line, end - starts[end_line - 1] + 1)
        return Place(shown, in_repository, *columns, source, first - line_start + 1)

    def entries(self, findings: list[Finding]) -> list[Entry]:
        return [
            Entry(
                finding.rule,
                self.engine.severity(finding.rule),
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
