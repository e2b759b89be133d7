"""An editor, as the tests play it. It counts UTF-16 units, and its files have CRLF line ends."""

import asyncio
import os
import re

from lsprotocol import types as lsp
from pygls.uris import from_fs_path, to_fs_path

CURSOR = "‸"
WIDE = "𝔘😀"


def crlf(text):
    return re.sub(r"\r?\n", "\r\n", text)


def position_of(text, offset):
    *above, line = text[:offset].split("\n")
    return lsp.Position(len(above), len(line.encode("utf-16-le")) // 2)


def offset_of(text, position):
    lines = text.split("\n")
    line = lines[position.line].encode("utf-16-le")[: position.character * 2].decode("utf-16-le")
    return sum(len(above) + 1 for above in lines[: position.line]) + len(line)


def covered(text, range):
    return text[offset_of(text, range.start) : offset_of(text, range.end)]


def edited(text, edits):
    spans = sorted((offset_of(text, e.range.start), offset_of(text, e.range.end), e.new_text) for e in edits)
    done = len(text)
    for start, end, new in reversed(spans):
        assert end <= done, "the edits overlap"
        text, done = text[:start] + new + text[end:], start
    return text


def as_command_line(project, text_of, diagnostics):
    """Return what is published for a site in the terms of `command_line`."""
    found = []
    for uri, own in diagnostics.items():
        if to_fs_path(uri).startswith(f"{project.root}/"):
            path = to_fs_path(uri).removeprefix(f"{project.root}/")
            for diagnostic in own:
                text, places = text_of(path), []
                for position in (diagnostic.range.start, diagnostic.range.end):
                    offset = offset_of(text, position)
                    places += [position.line + 1, offset - text.rfind("\n", 0, offset)]
                severity = lsp.DiagnosticSeverity(diagnostic.severity).name.lower()
                found.append((path, *places, diagnostic.code, severity, diagnostic.message))
    return sorted(found)


def command_line(project, *arguments):
    keys = ("path", "line", "column", "end_line", "end_column", "rule", "severity")
    return sorted((*(f[key] for key in keys), f"{f['message']}\n{f['help']}") for f in project.findings(*arguments))


class Window:
    def __init__(self, client, site):
        self.client, self.site = client, site
        self.texts, self.version = {}, 0

    def uri(self, path):
        return from_fs_path(os.path.normpath(self.site.root / path))

    def path(self, uri):
        return to_fs_path(uri).removeprefix(f"{self.site.root}/")

    def text(self, path):
        return self.texts[path] if path in self.texts else self.site.read(path)

    def type(self, path, text):
        """Give a file a new text, opening it first if need be. Return the place of the cursor that is marked in it."""
        text, uri = crlf(text), self.uri(path)
        if path not in self.texts:
            saved = self.site.read(path) if (self.site.root / path).exists() else ""
            self.client.text_document_did_open(
                lsp.DidOpenTextDocumentParams(lsp.TextDocumentItem(uri, "mdx", self.version, saved))
            )
        self.texts[path] = text.replace(CURSOR, "")
        self.version += 1
        self.client.text_document_did_change(
            lsp.DidChangeTextDocumentParams(
                text_document=lsp.VersionedTextDocumentIdentifier(self.version, uri),
                content_changes=[lsp.TextDocumentContentChangeWholeDocument(self.texts[path])],
            )
        )
        at = position_of(text, max(text.find(CURSOR), 0))
        return {"text_document": lsp.TextDocumentIdentifier(uri), "position": at}

    def replace(self, path, old, new):
        assert crlf(old) in self.text(path)
        return self.type(path, self.text(path).replace(crlf(old), new, 1))

    def append(self, path, text):
        return self.type(path, f"{self.text(path)}\n{text}")

    def close(self, path):
        del self.texts[path]
        self.client.text_document_did_close(lsp.DidCloseTextDocumentParams(lsp.TextDocumentIdentifier(self.uri(path))))

    def save(self):
        self.site.write(self.texts)
        self.notice()

    def notice(self):
        change = lsp.FileEvent(self.uri("."), lsp.FileChangeType.Changed)
        self.client.workspace_did_change_watched_files(lsp.DidChangeWatchedFilesParams([change]))

    def apply(self, edit):
        for change in edit.document_changes:
            if isinstance(change, lsp.RenameFile):
                self.move(self.path(change.old_uri), self.path(change.new_uri))
                continue
            if isinstance(change, lsp.CreateFile):
                (self.site.root / self.path(change.uri)).touch(exist_ok=False)
                continue
            path = self.path(change.text_document.uri)
            assert (change.text_document.version is None) == (path not in self.texts)
            new = edited(self.text(path), change.edits)
            assert new == crlf(new) or not self.text(path)
            self.type(path, new)

    def move(self, old, new):
        self.save()
        for path in list(self.texts):
            self.close(path)
        os.renames(self.site.root / old, self.site.root / new)

    def found(self):
        own = {uri: found for uri, found in self.client.diagnostics.items() if uri.startswith(self.uri("."))}
        return sorted((diagnostic.code or "", self.path(uri)) for uri, found in own.items() for diagnostic in found)

    async def until(self, look, expected):
        for _ in range(3000):
            if look() == expected:
                break
            await asyncio.sleep(0.01)
        assert look() == expected, look()

    async def shows(self, *expected):
        await self.until(self.found, sorted(expected))

    async def agrees(self, site=None):
        """Wait for the findings of a fresh run, of which there must be some."""
        site = site or self.site
        expected = command_line(site)
        assert expected
        await self.until(lambda: as_command_line(site, site.read, self.client.diagnostics), expected)

    async def will_move(self, moves):
        files = [lsp.FileRename(self.uri(old), self.uri(new)) for old, new in moves.items()]
        return await self.client.workspace_will_rename_files_async(lsp.RenameFilesParams(files))

    async def actions(self, at, only=None):
        place = lsp.Range(at["position"], at["position"])
        params = lsp.CodeActionParams(at["text_document"], place, lsp.CodeActionContext([], only))
        return {action.title: action for action in await self.client.text_document_code_action_async(params)}
