"""Changes to files, as edits that the editor makes. The server writes no file."""

from collections.abc import Iterable, Iterator, Mapping
from difflib import SequenceMatcher
from itertools import accumulate

from lsprotocol import types as lsp

from isbdm_lint.files.encoding import decode
from isbdm_lint.finding import Edit
from isbdm_lint.server.lines import difference
from isbdm_lint.server.view import View


def workspace_edit(view: View, edits: Mapping[str, Iterable[Edit]]) -> lsp.WorkspaceEdit:
    by_path = {path: list(map(view.lines(path).edit, own)) for path, own in edits.items()}
    if not view.editor.can("workspace.workspace_edit.document_changes"):
        return lsp.WorkspaceEdit(changes={view.uri(path): own for path, own in by_path.items()})

    def versioned(path: str) -> lsp.OptionalVersionedTextDocumentIdentifier:
        document = view.editor.documents.get(view.live.outside(path))
        return lsp.OptionalVersionedTextDocumentIdentifier(view.uri(path), document.version if document else None)

    return lsp.WorkspaceEdit(document_changes=[lsp.TextDocumentEdit(versioned(p), own) for p, own in by_path.items()])


def rewriting(view: View, contents: Mapping[str, bytes]) -> lsp.WorkspaceEdit:
    """Give files new contents, by edits that are small enough to review and that leave the cursor in its place."""
    edits = {path: _edits(view.lines(path).text, decode(content)[0]) for path, content in contents.items()}
    return workspace_edit(view, edits)


def joined(edits: list[lsp.WorkspaceEdit]) -> lsp.WorkspaceEdit:
    changes = {uri: own for edit in edits for uri, own in (edit.changes or {}).items()}
    return lsp.WorkspaceEdit(changes or None, [step for edit in edits for step in edit.document_changes or ()] or None)


def _edits(old: str, new: str) -> Iterator[Edit]:
    before, after = old.splitlines(keepends=True), new.splitlines(keepends=True)
    starts = [0, *accumulate(map(len, before))]
    for kind, first, last, new_first, new_last in SequenceMatcher(None, before, after).get_opcodes():
        if kind != "equal":
            edit = difference("".join(before[first:last]), "".join(after[new_first:new_last]))
            yield Edit(starts[first] + edit.start, starts[first] + edit.end, edit.text)
