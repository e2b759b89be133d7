"""What any editor may ask of the server."""

import contextlib
from collections.abc import Callable, Iterator
from typing import Any, TypeVar

import msgspec
from lsprotocol import types as lsp
from pygls.exceptions import JsonRpcInvalidParams

from isbdm_lint.errors import UsageError
from isbdm_lint.progress import Progress
from isbdm_lint.server.actions import ACTION_KINDS, code_actions
from isbdm_lint.server.completion import TRIGGERS, complete
from isbdm_lint.server.connection import Refusal, TextChanged
from isbdm_lint.server.editor import Editor, ProgressDisplay
from isbdm_lint.server.fixing import FixRequest, propose_safe_fixes
from isbdm_lint.server.hover import hover
from isbdm_lint.server.moving import propose_for_moves
from isbdm_lint.server.navigation import find_definition, find_references
from isbdm_lint.server.proposals import Proposal, made_for_present_texts
from isbdm_lint.server.renaming import propose_rename, title_to_rename
from isbdm_lint.server.symbols import find_pages, outline
from isbdm_lint.server.syncing import ALL_FILES
from isbdm_lint.server.view import View
from isbdm_lint.server.workspace import Workspace
from isbdm_lint.site.pages import Page

Handler = Callable[[Workspace, Any], Any]
T = TypeVar("T")


def register_requests(workspace: Workspace) -> None:
    """Have the server answer the protocol's requests from a workspace."""

    def register(method: str, handler: Handler, options: object = None) -> None:
        register_request(workspace, method, handler, options)

    register(lsp.TEXT_DOCUMENT_COMPLETION, _complete, lsp.CompletionOptions(trigger_characters=TRIGGERS))
    register(lsp.TEXT_DOCUMENT_HOVER, _hover)
    register(lsp.TEXT_DOCUMENT_DEFINITION, _definition)
    register(lsp.TEXT_DOCUMENT_REFERENCES, _references)
    register(lsp.TEXT_DOCUMENT_DOCUMENT_SYMBOL, _outline)
    register(lsp.WORKSPACE_SYMBOL, _pages)
    register(lsp.TEXT_DOCUMENT_CODE_ACTION, code_actions, lsp.CodeActionOptions(ACTION_KINDS, resolve_provider=True))
    register(lsp.CODE_ACTION_RESOLVE, _work_out_action)
    register(lsp.TEXT_DOCUMENT_PREPARE_RENAME, _prepare_rename)
    register(lsp.TEXT_DOCUMENT_RENAME, _rename)
    register(lsp.WORKSPACE_WILL_RENAME_FILES, _before_moving, ALL_FILES)


def register_request(workspace: Workspace, method: str, handler: Handler, options: object = None) -> None:
    """Have a handler answer one request. Its UsageError is sent as the reason for a refusal."""

    @workspace.editor.server.feature(method, options)
    def answer(params: Any) -> Any:
        try:
            return handler(workspace, params)
        except UsageError as error:
            raise Refusal(str(error)) from None


def read_parameters(value: object, kind: type[T]) -> T:
    """Read the JSON of a request of our own, or raise the protocol's error for wrong parameters."""
    try:
        return msgspec.convert(value, kind)
    except msgspec.ValidationError as error:
        raise JsonRpcInvalidParams(str(error)) from None


@contextlib.contextmanager
def showing_progress(editor: Editor, title: str, token: lsp.ProgressToken | None = None) -> Iterator[Progress]:
    """Show progress in the editor while a `with` block lasts. The block gets the function to report it to."""
    display = ProgressDisplay(editor, title, token)
    try:
        yield display.report
    finally:
        display.end()


def _page_of(workspace: Workspace, document: lsp.TextDocumentIdentifier) -> tuple[View, Page] | None:
    found = workspace.view_of(document.uri)
    if not found:
        return None
    view, path = found
    page = view.site.pages.get(path)
    return (view, page) if page else None


def _cursor_of(workspace: Workspace, params: Any) -> tuple[View, Page, int] | None:
    """Return the page and the offset that a request is about, unless that part is half typed."""
    found = _page_of(workspace, params.text_document)
    if not found:
        return None
    view, page = found
    offset = view.checked_offset(page.path, params.position)
    return None if offset is None else (view, page, offset)


def _complete(workspace: Workspace, params: lsp.CompletionParams) -> lsp.CompletionList | None:
    found = _page_of(workspace, params.text_document)
    return complete(*found, params) if found else None


def _hover(workspace: Workspace, params: lsp.HoverParams) -> lsp.Hover | None:
    cursor = _cursor_of(workspace, params)
    return hover(*cursor) if cursor else None


def _definition(workspace: Workspace, params: lsp.DefinitionParams) -> lsp.Location | None:
    cursor = _cursor_of(workspace, params)
    return find_definition(*cursor) if cursor else None


def _references(workspace: Workspace, params: lsp.ReferenceParams) -> list[lsp.Location] | None:
    cursor = _cursor_of(workspace, params)
    return find_references(*cursor, with_definition=params.context.include_declaration) if cursor else None


def _outline(workspace: Workspace, params: lsp.DocumentSymbolParams) -> object:
    found = _page_of(workspace, params.text_document)
    return outline(*found) if found else None


def _pages(workspace: Workspace, params: lsp.WorkspaceSymbolParams) -> list[lsp.SymbolInformation]:
    return find_pages(workspace.views(), params.query)


def _work_out_action(workspace: Workspace, action: lsp.CodeAction) -> lsp.CodeAction:
    if action.edit or action.data is None:
        return action
    request = read_parameters(action.data, FixRequest)
    with _telling_of_changed_text(workspace.editor), showing_progress(workspace.editor, "Fixing") as progress:
        proposal = made_for_present_texts(lambda: propose_safe_fixes(workspace, request, progress))
    action.edit = _announced(proposal) if request.whole_site else proposal.workspace_edit()
    return action


def _prepare_rename(workspace: Workspace, params: lsp.PrepareRenameParams) -> lsp.PrepareRenamePlaceholder:
    _, title = title_to_rename(workspace, params.text_document.uri, params.position)
    return title


def _rename(workspace: Workspace, params: lsp.RenameParams) -> lsp.WorkspaceEdit:
    editor = workspace.editor
    page_uri, _ = title_to_rename(workspace, params.text_document.uri, params.position)
    with _telling_of_changed_text(editor), showing_progress(editor, "Renaming", params.work_done_token) as progress:
        proposal = made_for_present_texts(lambda: propose_rename(workspace, page_uri, params.new_name, progress))
    return _announced(proposal)


def _before_moving(workspace: Workspace, params: lsp.RenameFilesParams) -> lsp.WorkspaceEdit | None:
    """Return the edits to links that the editor is to make before it moves files.

    The editor moves the files whatever the answer is, so a refusal is a warning.
    """
    uris = [(file.old_uri, file.new_uri) for file in params.files]
    try:
        with showing_progress(workspace.editor, "Updating links") as progress:
            proposal = made_for_present_texts(lambda: propose_for_moves(workspace, uris, progress, are_made=False))
    except (UsageError, TextChanged) as error:
        workspace.editor.tell(f"No link was updated for this move: {error}", lsp.MessageType.Warning)
        return None
    edit = _announced(proposal)
    return edit if proposal.changes or proposal.moves else None


@contextlib.contextmanager
def _telling_of_changed_text(editor: Editor) -> Iterator[None]:
    """Warn the user if a `with` block fails because a text has changed. Editors pass that error over."""
    try:
        yield
    except TextChanged as error:
        editor.tell(f"{error.message} Try again.", lsp.MessageType.Warning)
        raise


def _announced(proposal: Proposal) -> lsp.WorkspaceEdit:
    """Tell the editor what a proposal does and what it leaves, and return its edit."""
    editor = proposal.editor
    sentences = [proposal.summary, "Save all files to keep this." if proposal.changes else "", *proposal.warnings]
    if proposal.details:
        editor.log("\n".join(proposal.details), lsp.MessageType.Info)
    if any(sentences):
        kind = lsp.MessageType.Warning if proposal.warnings else lsp.MessageType.Info
        editor.tell(" ".join(filter(None, sentences)), kind)
    return proposal.workspace_edit()
