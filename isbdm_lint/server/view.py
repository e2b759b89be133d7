"""A site as the editor shows it: what a request is answered from."""

from collections import defaultdict
from collections.abc import Iterable

from lsprotocol import types as lsp
from msgspec.structs import replace

from isbdm_lint.engine.engine import Engine
from isbdm_lint.files.encoding import decode
from isbdm_lint.files.source import Files
from isbdm_lint.finding import Edit, Finding, Span
from isbdm_lint.progress import Progress
from isbdm_lint.server.editor import Editor, uri_of
from isbdm_lint.server.lines import Lines, edit_between
from isbdm_lint.server.live import LiveSite

_RULES_THAT_WAIT = ("misspelling",)
"""These would double the time of a keystroke, and a word is no misspelling while it is being typed."""


class View:
    """A site that is up to date with the editor's text, from which one request is answered."""

    def __init__(self, editor: Editor, live: LiveSite, engine: Engine) -> None:
        self.editor = editor
        self.live = live
        self.engine = engine
        self.site = engine.site
        self.baseline = engine.baseline
        """Read at once, so that a site whose baseline is faulty has no view."""

    def trial_engine(self, files: Files, progress: Progress, only: str = ".") -> Engine:
        """Return an engine of its own for trying edits on some files, with its fixes limited to one path."""
        return Engine(files, replace(self.live.request, paths=(only,)), self.engine.cache, progress)

    def uri(self, path: str) -> str:
        document = self.live.documents.get(path)
        return document.uri if document else uri_of(self.live.outside(path))

    def lines(self, path: str) -> Lines:
        """Return a file as the editor shows it, or would if it were opened."""
        if document := self.live.documents.get(path):
            return Lines(document.text, self.editor.encoding)
        raw = self._checked_content(path)
        text = decode(raw)[0]
        if b"\r\n" in raw:
            text = text.replace("\n", "\r\n")
        return Lines(text, self.editor.encoding)

    def _checked_content(self, path: str) -> bytes:
        """Return a file's content as the engine last saw it, or nothing if it cannot be read."""
        try:
            return self.engine.files.read(path)
        except OSError:
            return b""

    def _typing_in(self, path: str) -> Edit:
        """Return the edit from the text that a half-typed page's facts are about to the text in the editor."""
        return edit_between(decode(self._checked_content(path))[0], self.lines(path).text)

    def checked_offset(self, path: str, position: lsp.Position) -> int | None:
        """Return a position's offset in the text that the site's facts are about, or None in a half-typed part."""
        offset = self.lines(path).offset(position)
        if path not in self.live.half_typed:
            return offset
        typing = self._typing_in(path)
        end_of_typing = typing.start + len(typing.text)
        if offset >= end_of_typing:
            return offset - end_of_typing + typing.end
        return offset if offset < typing.start else None

    def location(self, path: str, span: Span) -> lsp.Location:
        """Return where the editor shows a place that the site's facts name."""
        if path in self.live.half_typed:
            typing = self._typing_in(path)
            span = (_offset_after(typing, span[0]), _offset_after(typing, span[1]))
        return lsp.Location(self.uri(path), self.lines(path).range(span))

    def findings_in(self, path: str) -> list[Finding]:
        """Return the findings in one file that the baseline does not accept."""
        if path in self.live.half_typed:
            return self.baseline.new(self._faults_of_half_typed(path))
        return self.baseline.new(self.engine.findings_in(path))

    def findings_while_typing(self, path: str) -> list[Finding]:
        """Do as `findings_in`, but for the rules that wait for a pause: their last findings move with the text."""
        if path in self.live.half_typed or path not in self.live.last_checks:
            return self.findings_in(path)
        found = self.baseline.new(self.engine.findings_in(path, without=_RULES_THAT_WAIT))
        text, earlier = self.live.last_checks[path]
        waiting = [finding for finding in earlier if finding.rule in _RULES_THAT_WAIT]
        if waiting:
            typing = edit_between(text, self.lines(path).text)
            for finding in waiting:
                start, end = finding.span
                if end < typing.start or typing.end < start:
                    found.append(replace(finding, span=(_offset_after(typing, start), _offset_after(typing, end))))
        return found

    def findings_by_path(self) -> dict[str, list[Finding]]:
        """Return all findings that the baseline does not accept."""
        found = [finding for finding in self.engine.findings() if finding.path not in self.live.half_typed]
        for path in self.live.half_typed:
            found += self._faults_of_half_typed(path)
        by_path = defaultdict(list)
        for finding in self.baseline.new(found):
            by_path[finding.path].append(finding)
        return by_path

    def _faults_of_half_typed(self, path: str) -> list[Finding]:
        if not self.engine.covers(path):
            return []
        selection = self.engine.selection
        selected = [fault for fault in self.live.half_typed[path] if fault.rule in selection.rules]
        return [fault for fault in selected if not selection.is_ignored(fault.rule, path)]

    def diagnostics(self, path: str, findings: Iterable[Finding]) -> list[lsp.Diagnostic]:
        """Put a file's findings into the protocol's terms."""
        lines = self.lines(path)
        takes_related = self.editor.can("text_document.publish_diagnostics.related_information")
        diagnostics = []
        for finding in findings:
            diagnostic = lsp.Diagnostic(
                range=lines.range(finding.span),
                message=f"{finding.message}\n{finding.help}".strip(),
                severity=lsp.DiagnosticSeverity[self.engine.selection.severity(finding.rule).title()],
                code=finding.rule,
                source="isbdm-lint",
            )
            if finding.related and takes_related:
                place = self.location(finding.related.path, finding.related.span)
                diagnostic.related_information = [lsp.DiagnosticRelatedInformation(place, finding.related.message)]
            diagnostics.append(diagnostic)
        return diagnostics


def _offset_after(edit: Edit, offset: int) -> int:
    """Return where an offset lies once an edit is made. One in the replaced part goes to its start."""
    if offset >= edit.end:
        return offset - edit.end + edit.start + len(edit.text)
    return min(offset, edit.start)
