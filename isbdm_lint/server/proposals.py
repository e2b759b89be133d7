"""Changes to files, for the editor to make. Each is kept with the text that it was made for, and fits no other.

The server writes no file.
"""

import hashlib
import os
from collections.abc import Callable, Iterable, Iterator, Mapping
from difflib import SequenceMatcher
from itertools import accumulate
from typing import NamedTuple

from lsprotocol import types as lsp

from isbdm_lint.errors import UsageError
from isbdm_lint.files.encoding import decode
from isbdm_lint.finding import Edit
from isbdm_lint.repair.account import follow_up_lines
from isbdm_lint.repair.plans import Plan
from isbdm_lint.server.connection import TextChanged
from isbdm_lint.server.editor import Editor
from isbdm_lint.server.lines import edit_between
from isbdm_lint.server.view import View
from isbdm_lint.text import counted, listed

_FILE_OPERATIONS = "workspace.workspace_edit.resource_operations"
_MOST_ATTEMPTS = 3
_MOST_NAMED = 3


class _FileChange(NamedTuple):
    uri: str
    version: int | None
    """None for a file that is not open."""
    made_for: str | None
    """The text, as offsets count it. None for a file that is to be created."""
    edits: list[lsp.TextEdit]
    result: str


class Proposal:
    """Edits and moves that the editor is asked to make."""

    def __init__(self, editor: Editor) -> None:
        self.editor = editor
        self.changes: dict[str, _FileChange] = {}
        """By real file, so that none is edited twice through a symbolic link."""
        self.moves: list[lsp.RenameFile] = []
        """They are made after the edits."""
        self.summary = ""
        """What has been done, once the changes are made."""
        self.warnings: list[str] = []
        """What is left for a person to do."""
        self.details: list[str] = []
        """The lines of the lists that the warnings cut short."""

    def add_edits(self, view: View, path: str, edits: Iterable[Edit]) -> None:
        """Add the edits to one file, whose offsets are those of its text in the editor."""
        ordered = sorted(edits, key=lambda edit: (edit.start, edit.end))
        lines = view.lines(path)
        document = view.live.documents.get(path)
        exists = document is not None or view.engine.files.is_file(path)
        change = _FileChange(
            uri=view.uri(path),
            version=document.version if document else None,
            made_for=lines.text if exists else None,
            edits=[lines.edit(edit) for edit in ordered],
            result=_edited(lines.text, ordered),
        )
        earlier = self.changes.setdefault(os.path.realpath(view.live.outside(path)), change)
        if earlier.edits != change.edits:
            raise UsageError(f"{path} is in two places through a symbolic link, and each needs other changes.")

    def add_contents(self, view: View, contents: Mapping[str, bytes]) -> None:
        """Give files new contents, by edits that are small enough to review and that leave the cursor in its place."""
        files = view.live.files_as_typed()
        for path, content in contents.items():
            if not view.live.is_as_shown(files, path):
                raise UsageError(f"Save {path} first, since it has to change too.")
            if edits := list(_small_edits(view.lines(path).text, decode(content)[0])):
                self.add_edits(view, path, edits)

    def add_follow_up(self, plans: list[Plan], what_is_left: str) -> None:
        """Name the published addresses that some plans change, and the places that they leave to a person."""
        addresses = [f"{old} → {new}" for plan in plans for old, new in plan.addresses.items()]
        places = [f"{left.path}:{left.line}" for plan in plans for left in sorted(plan.left)]
        if addresses:
            changes = counted(len(addresses), "published address changes", "published addresses change")
            self.warnings.append(f"{changes}, so add a redirect for each: {listed(addresses, most=_MOST_NAMED)}.")
        if places:
            sentence = f"{what_is_left} is left in {counted(len(places), 'place')} that only you can judge"
            self.warnings.append(f"{sentence}: {listed(places, most=_MOST_NAMED)}.")
        self.details += [line for plan in plans for line in follow_up_lines(plan)]

    def include(self, other: "Proposal") -> None:
        """Add what is proposed for another site."""
        for real_file, change in other.changes.items():
            if self.changes.setdefault(real_file, change).edits != change.edits:
                raise UsageError(f"{real_file} is in two sites, and each needs other changes.")
        self.moves += other.moves
        self.warnings += other.warnings
        self.details += other.details

    @property
    def creates_a_file(self) -> bool:
        return any(change.made_for is None for change in self.changes.values())

    def workspace_edit(self) -> lsp.WorkspaceEdit:
        """Return the changes in the protocol's terms, with their versions if the editor takes those."""
        if not self.editor.can("workspace.workspace_edit.document_changes"):
            return lsp.WorkspaceEdit(changes={change.uri: change.edits for change in self.changes.values()})
        steps: list[lsp.TextDocumentEdit | lsp.CreateFile | lsp.RenameFile] = []
        for change in self.changes.values():
            if change.made_for is None:
                steps.append(lsp.CreateFile(change.uri))
            document = lsp.OptionalVersionedTextDocumentIdentifier(change.uri, change.version)
            steps.append(lsp.TextDocumentEdit(document, change.edits))
        return lsp.WorkspaceEdit(document_changes=[*steps, *self.moves])

    def digests(self) -> dict[str, dict[str, str | None]]:
        """Return, by URI, the digests of each file's text `before` and `after` its edits."""
        return {
            change.uri: {"before": _digest(change.made_for), "after": _digest(change.result)}
            for change in self.changes.values()
        }

    def require_no_typing(self) -> None:
        """Raise TextChanged if the editor has reported typing in one of the files since its edits were made."""
        for real_file, change in self.changes.items():
            if self.editor.has_typed_since(change.uri, change.version):
                raise TextChanged(f"{os.path.basename(real_file)} was edited meanwhile, so nothing was changed.")

    def fits_the_disk(self) -> bool:
        """Whether each file that is not open still holds the text that its edits were made for."""
        closed = {file: change for file, change in self.changes.items() if change.version is None}
        return all(_text_on_disk(file) == change.made_for for file, change in closed.items())


def made_for_present_texts(propose: Callable[[], Proposal]) -> Proposal:
    """Call `propose`, and again if the disk has changed meanwhile. Raise TextChanged if the editor's text has."""
    for _ in range(_MOST_ATTEMPTS):
        proposal = propose()
        proposal.require_no_typing()
        if proposal.fits_the_disk():
            return proposal
    raise TextChanged("The files keep changing on the disk, so nothing was changed.")


def can_operate_on_files(editor: Editor, operation: str) -> bool:
    """Whether an edit may ask the editor to "create" or to "rename" a file."""
    return editor.can("workspace.workspace_edit.document_changes") and editor.takes(_FILE_OPERATIONS, operation)


def _edited(text: str, ordered: list[Edit]) -> str:
    for edit in reversed(ordered):
        text = text[: edit.start] + edit.text + text[edit.end :]
    return text


def _digest(text: str | None) -> str | None:
    """Return the SHA-256 of a text in UTF-16, as JavaScript holds it."""
    return None if text is None else hashlib.sha256(text.encode("utf-16-le", "surrogatepass")).hexdigest()


def _text_on_disk(file: str) -> str | None:
    try:
        with open(file, "rb") as stream:
            return decode(stream.read())[0]
    except OSError:
        return None


def _small_edits(old: str, new: str) -> Iterator[Edit]:
    """Yield one edit for each run of lines in which two texts differ."""
    old_lines = old.splitlines(keepends=True)
    new_lines = new.splitlines(keepends=True)
    line_starts = [0, *accumulate(map(len, old_lines))]
    for kind, first, last, new_first, new_last in SequenceMatcher(None, old_lines, new_lines).get_opcodes():
        if kind != "equal":
            edit = edit_between("".join(old_lines[first:last]), "".join(new_lines[new_first:new_last]))
            yield Edit(line_starts[first] + edit.start, line_starts[first] + edit.end, edit.text)
