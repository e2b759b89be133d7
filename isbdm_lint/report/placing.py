"""Offsets to lines and columns, and a site's paths to the user's."""

import os
import posixpath
from functools import cache

from isbdm_lint.engine.engine import Engine
from isbdm_lint.files.disk import shown_path
from isbdm_lint.files.git import repository_of
from isbdm_lint.finding import Finding, Span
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
        self.names = cache(self._names)
        self.counted: dict[str, tuple[int, int]] = {}
        """The last offset whose line was asked for in each file. Findings come in order, so the next is near."""

    def _names(self, path: str) -> tuple[str, str]:
        return self.engine.shown(path), posixpath.normpath(f"{self.in_repository}/{path}")

    def place(self, path: str, span: Span) -> Place:
        text = self.texts.get(path, "")
        start = min(span[0], len(text))
        end = min(max(span[1], start), len(text))
        known, line = self.counted.get(path, (0, 1))
        line += text.count("\n", known, start) - text.count("\n", start, known)
        self.counted[path] = start, line
        line_start = text.rfind("\n", 0, start) + 1
        first = max(line_start, start - _CONTEXT)
        source = text[first : start + _CONTEXT].partition("\n")[0]
        ends = (line + text.count("\n", start, end), end - text.rfind("\n", 0, end))
        return Place(*self.names(path), line, start - line_start + 1, *ends, source, first - line_start + 1)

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
