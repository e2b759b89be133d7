"""The requests of our VS Code extension, which makes and saves each change itself.

VS Code would apply the answer to the protocol's own requests without a look at the versions, and the protocol has no
version for a file that is not open. So these answers carry a digest of each text, before and after its edits.
"""

from typing import Any

from lsprotocol import types as lsp
from msgspec import Struct

from isbdm_lint.errors import UsageError
from isbdm_lint.files.git import Git, GitError, repository_of
from isbdm_lint.files.since import main_branch, newest_tags
from isbdm_lint.server.features import read_parameters, register_request, showing_progress
from isbdm_lint.server.fixing import FixRequest, propose_safe_fixes
from isbdm_lint.server.moving import propose_for_moves
from isbdm_lint.server.renaming import propose_rename, title_to_rename
from isbdm_lint.server.workspace import Workspace

_MOST_TAGS = 10


class _SiteRequest(Struct):
    uri: str
    """A file of the site."""


class _TitleRequest(Struct):
    uri: str
    position: lsp.Position


class _RenameRequest(Struct):
    uri: str
    title: str


class _ProposalRequest(Struct, rename="camel"):
    """Names one of the three kinds of change."""

    fix: FixRequest | None = None
    rename: _RenameRequest | None = None
    moved: list[tuple[str, str]] = []
    """The old and the new URI of each file or folder that has been moved."""
    work_done_token: str | None = None


def register_extension_requests(workspace: Workspace) -> None:
    register_request(workspace, "isbdm-lint/pageToRename", _page_to_rename)
    register_request(workspace, "isbdm-lint/propose", _propose)
    register_request(workspace, "isbdm-lint/comparisons", _comparisons)


def _comparisons(workspace: Workspace, params: object) -> dict[str, Any]:
    """Return the folder of a file's site, and the revisions to offer for `--since`."""
    view, _ = workspace.fresh_view_of(read_parameters(params, _SiteRequest).uri)
    root = view.live.disk.root
    if not repository_of(root):
        raise UsageError("This site is not in a git repository, so there is nothing to compare it with.")
    git = Git(root)
    try:
        return {"folder": view.live.folder, "mainBranch": main_branch(git), "tags": newest_tags(git, _MOST_TAGS)}
    except GitError as error:
        raise UsageError(str(error)) from None


def _page_to_rename(workspace: Workspace, params: object) -> str:
    """Return the URI of the page whose title is at a position. A position would not outlast typing."""
    request = read_parameters(params, _TitleRequest)
    page_uri, _ = title_to_rename(workspace, request.uri, request.position)
    return page_uri


def _propose(workspace: Workspace, params: object) -> dict[str, Any]:
    """Answer the extension's request for the edits of the safe fixes, a rename or some moves."""
    request = read_parameters(params, _ProposalRequest)
    with showing_progress(workspace.editor, "Working out the changes", request.work_done_token) as progress:
        if request.fix:
            proposal = propose_safe_fixes(workspace, request.fix, progress)
        elif request.rename:
            proposal = propose_rename(workspace, request.rename.uri, request.rename.title, progress)
        else:
            proposal = propose_for_moves(workspace, request.moved, progress, are_made=True)
    return {
        "edit": proposal.workspace_edit(),
        "digests": proposal.digests(),
        "summary": proposal.summary,
        "warnings": proposal.warnings,
        "details": proposal.details,
    }
