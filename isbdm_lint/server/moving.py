"""Files and folders that the editor moves, and what must change with them, as `--move` plans it."""

import os
import posixpath
from collections.abc import Iterable
from typing import NamedTuple

from lsprotocol import types as lsp

from isbdm_lint.errors import UsageError
from isbdm_lint.files.source import EMPTY, Files, Layer, Listing, is_within, not_found
from isbdm_lint.progress import Progress
from isbdm_lint.repair.moving import plan_move
from isbdm_lint.server.editor import file_of
from isbdm_lint.server.live import LiveSite
from isbdm_lint.server.proposals import Proposal, can_operate_on_files
from isbdm_lint.server.view import View
from isbdm_lint.server.workspace import Workspace
from isbdm_lint.site.model import Site
from isbdm_lint.text import counted, listed


class _Move(NamedTuple):
    old: str
    new: str

    def of(self, path: str) -> str:
        """Return where this move takes a path."""
        return self.new + path[len(self.old) :] if is_within(path, self.old) else path


def propose_for_moves(
    workspace: Workspace, uris: Iterable[tuple[str, str]], progress: Progress, are_made: bool
) -> Proposal:
    """Return what must change with some moves, each an old and a new URI. The editor makes them, or has made them."""
    proposal = Proposal(workspace.editor)
    for live, moves in _moves_by_site(workspace, uris).items():
        live.look()
        view = workspace.view(live)
        if not view:
            raise UsageError(live.problem)
        proposal.include(_propose_in_site(view, moves, progress, are_made))
    done = []
    if proposal.changes:
        done.append(f"Updated the links in {counted(len(proposal.changes), 'file')}.")
    if proposal.moves:
        done.append(f"Moved {counted(len(proposal.moves), 'translation')} along.")
    proposal.summary = " ".join(done)
    return proposal


def _moves_by_site(workspace: Workspace, uris: Iterable[tuple[str, str]]) -> dict[LiveSite, list[_Move]]:
    by_site: dict[LiveSite, list[_Move]] = {}
    for old_uri, new_uri in uris:
        old = file_of(old_uri)
        new = file_of(new_uri)
        if old and new:
            # A site that is moved whole needs nothing, so the sites are those of the folder above.
            for live in workspace.sites_of(os.path.dirname(old)):
                by_site.setdefault(live, []).append(_Move(live.inside(old), live.inside(new)))
    return by_site


def _propose_in_site(view: View, moves: list[_Move], progress: Progress, are_made: bool) -> Proposal:
    """Return the edits that some moves need in one site. `are_made` says that the files have moved already."""
    proposal = Proposal(view.editor)
    files = view.live.files_as_typed()
    if are_made:
        for move in reversed(moves):
            files = _BeforeMove(files, move)
    moves = [move for move in moves if _may_be_linked_to(view.site, move.old)]
    if not moves:
        return proposal

    engine = view.trial_engine(files, progress)
    contents: dict[str, bytes] = {}  # By the path that each file had before the first move.
    origins: dict[str, str] = {}  # From the path that a file has after the moves so far, to that one.
    plans = []
    for move in moves:
        if not _holds_a_file(engine.files, move.old):
            continue
        plan = plan_move(engine, move.old, move.new)
        for path, content in plan.contents.items():
            contents[origins.get(path, path)] = content
        for path, later in plan.moves.items():
            origins[later] = origins.pop(path, path)
        plans.append(plan)
        engine = plan.after
    proposal.add_follow_up(plans, what_is_left="The old address")

    if are_made:
        for move in moves:
            contents = {move.of(path): content for path, content in contents.items()}
    proposal.add_contents(view, contents)
    translations = []
    for new, old in origins.items():
        is_moved_by_editor = any(is_within(old, move.old) for move in moves)
        if new != old and not is_moved_by_editor:
            translations.append(_Move(old, new))
    _move_along(view, translations, proposal)
    return proposal


def _may_be_linked_to(site: Site, path: str) -> bool:
    """Whether a file or folder is in a folder of pages or of static files, or holds one."""
    folders = [folder for collection in site.collections for folder in collection.files]
    folders += site.settings.site.static_directories
    return any(folder == "." or is_within(path, folder) or is_within(folder, path) for folder in folders)


def _holds_a_file(files: Files, path: str) -> bool:
    return files.is_file(path) or bool(files.walk(path))


def _move_along(view: View, translations: list[_Move], proposal: Proposal) -> None:
    """Add the moves of a page's translations to the proposal, or a warning if the editor cannot make them."""
    if can_operate_on_files(view.editor, "rename"):
        proposal.moves += [lsp.RenameFile(view.uri(old), view.uri(new)) for old, new in translations]
    elif translations:
        asked = listed(f"{old} to {new}" for old, new in translations)
        proposal.warnings.append(f"This editor cannot move the translations along. Move {asked}.")


class _BeforeMove(Layer):
    """The files as they were before a file or folder was moved."""

    def __init__(self, below: Files, move: _Move) -> None:
        super().__init__(below)
        self._move = move
        self._is_folder = below.is_folder(move.new)

    def read(self, path: str) -> bytes:
        if is_within(path, self._move.new):
            raise not_found(path)
        return self.below.read(self._move.of(path))

    def listing(self, folder: str) -> Listing:
        if is_within(folder, self._move.new):
            return EMPTY
        listing = self.below.listing(self._move.of(folder))
        old_folder, old_name = posixpath.split(self._move.old)
        new_folder, new_name = posixpath.split(self._move.new)
        folders = listing.folders
        files = listing.files
        if folder == (new_folder or "."):
            folders -= {new_name}
            files -= {new_name}
        if folder == (old_folder or ".") and self._is_folder:
            folders |= {old_name}
        elif folder == (old_folder or "."):
            files |= {old_name}
        return Listing(folders, files, listing.is_closed)
