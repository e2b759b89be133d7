"""A file or folder that the editor is about to move, as `--move` plans it."""

from collections.abc import Iterable

from lsprotocol import types as lsp

from isbdm_lint.errors import UsageError
from isbdm_lint.files.source import is_within
from isbdm_lint.repair.moving import plan_move
from isbdm_lint.repair.plans import Leftover
from isbdm_lint.server.changes import joined, rewriting
from isbdm_lint.server.editor import file_of
from isbdm_lint.server.renaming import tell_of
from isbdm_lint.server.view import View
from isbdm_lint.server.workspace import Workspace
from isbdm_lint.text import listed


def _move(view: View, renamed: list[tuple[str, str]]) -> lsp.WorkspaceEdit:
    """Return what must be done before the editor moves some files or folders. Their translations move along."""
    engine = view.live.scratch()
    contents: dict[str, bytes] = {}
    origins: dict[str, str] = {}
    left: list[Leftover] = []
    for old, new in renamed:
        plan = plan_move(engine, old, new)
        contents |= {origins.get(path, path): content for path, content in plan.contents.items()}
        origins |= {later: origins.pop(path, path) for path, later in plan.moves.items()}
        left += plan.left
        engine = plan.trial(plan.moves, plan.contents)
    tell_of(view, left, "The old address")
    others = {old: new for new, old in origins.items() if not any(is_within(old, top) for top, _ in renamed)}
    if others and "rename" not in (view.editor.can("workspace.workspace_edit.resource_operations") or ()):
        asked = listed(f"{old} to {new}" for old, new in others.items())
        view.editor.tell(f"This editor cannot move the translations along. Move {asked}.", lsp.MessageType.Warning)
        others = {}
    moves = [lsp.RenameFile(view.uri(old), view.uri(new)) for old, new in others.items()]
    return joined([rewriting(view, contents), lsp.WorkspaceEdit(document_changes=moves)])


def before_moving(workspace: Workspace, files: Iterable[lsp.FileRename]) -> lsp.WorkspaceEdit | None:
    """The editor moves them whatever the answer is, so a refusal is a warning."""
    edits, pairs = [], [(old, new) for f in files if (old := file_of(f.old_uri)) and (new := file_of(f.new_uri))]
    for view in workspace.views():
        inside = [(view.live.inside(old), view.live.inside(new)) for old, new in pairs]
        folders = [folder for collection in view.site.collections for folder in collection.files]
        if renamed := [pair for pair in inside if any(is_within(pair[0], folder) for folder in folders)]:
            try:
                edits.append(_move(view, renamed))
            except UsageError as error:
                view.editor.tell(f"No link was updated for this move: {error}", lsp.MessageType.Warning)
    return joined(edits) if edits else None
