"""A site as the editor shows it: what a request is answered from."""

from collections import defaultdict
from collections.abc import Iterable

from lsprotocol import types as lsp

from isbdm_lint.engine.engine import Engine
from isbdm_lint.files.encoding import decode
from isbdm_lint.finding import Finding, Span
from isbdm_lint.server.editor import Editor
from isbdm_lint.server.lines import Lines, difference
from isbdm_lint.server.live import LiveSite


class View:
    def __init__(self, editor: Editor, live: LiveSite, engine: Engine) -> None:
        self.editor = editor
        self.live = live
        self.engine = engine
        self.site = engine.site

    def lines(self, path: str) -> Lines:
        """Return a file as the editor shows it, or would if it were opened."""
        if path in self.live.texts:
            return Lines(self.live.texts[path], self.editor.encoding)
        raw = self._read(path)
        text = decode(raw)[0]
        return Lines(text.replace("\n", "\r\n") if b"\r\n" in raw else text, self.editor.encoding)

    def checked_lines(self, path: str) -> Lines:
        """Return the text that the site's facts are about."""
        if path in self.live.held:
            return Lines(decode(self._read(path))[0], self.editor.encoding)
        return self.lines(path)

    def _read(self, path: str) -> bytes:
        try:
            return self.engine.files.read(path)
        except OSError:
            return b""

    def checked_offset(self, path: str, position: lsp.Position) -> int | None:
        """Return a position's place in `checked_lines`, unless it is in the part that is half typed."""
        lines = self.lines(path)
        offset = lines.offset(position)
        if path not in self.live.held:
            return offset
        typing = difference(lines.text, self.checked_lines(path).text)
        if offset < typing.end:
            return offset if offset < typing.start else None
        return offset - typing.end + typing.start + len(typing.text)

    def uri(self, path: str) -> str:
        return self.editor.uri(self.live.outside(path))

    def location(self, path: str, span: Span) -> lsp.Location:
        return lsp.Location(self.uri(path), self.checked_lines(path).range(span))

    def findings_in(self, path: str) -> list[Finding]:
        found = self._held(path) if path in self.live.held else self.engine.findings_in(path)
        return self.engine.baseline.new(found)

    def findings(self) -> dict[str, list[Finding]]:
        held = self.live.held
        found = [finding for finding in self.engine.findings() if finding.path not in held]
        by_path = defaultdict(list)
        for finding in self.engine.baseline.new([*found, *(fault for path in held for fault in self._held(path))]):
            by_path[finding.path].append(finding)
        return by_path

    def _held(self, path: str) -> list[Finding]:
        selection = self.engine.selection
        faults = self.live.held[path] if self.engine.covers(path) else []
        return [f for f in faults if f.rule in selection.rules and not selection.is_ignored(f.rule, path)]

    def diagnostics(self, path: str, findings: Iterable[Finding]) -> list[lsp.Diagnostic]:
        lines = self.lines(path)
        return [
            lsp.Diagnostic(
                range=lines.range(finding.span),
                message=f"{finding.message}\n{finding.help}".strip(),
                severity=lsp.DiagnosticSeverity[self.engine.selection.severity(finding.rule).title()],
                code=finding.rule,
                source="isbdm-lint",
                related_information=[
                    lsp.DiagnosticRelatedInformation(self.location(related.path, related.span), related.message)
                ]
                if (related := finding.related)
                else None,
            )
            for finding in findings
        ]
