"""What the editor asks of the server."""

from collections.abc import Callable
from typing import Any

from lsprotocol import types as lsp
from pygls.exceptions import JsonRpcException

from isbdm_lint.errors import UsageError
from isbdm_lint.server import actions, completion, moving, navigation, renaming
from isbdm_lint.server.editor import file_of
from isbdm_lint.server.hover import hover
from isbdm_lint.server.syncing import ALL_FILES
from isbdm_lint.server.view import View
from isbdm_lint.server.workspace import Workspace
from isbdm_lint.site.pages import Page

Handler = Callable[..., Any]


class Refusal(JsonRpcException):
    """An answer that says why a request cannot be met. It is no defect."""

    CODE = lsp.LSPErrorCodes.RequestFailed.value


def register(workspace: Workspace) -> None:
    def feature(method: str, options: object = None) -> Callable[[Handler], None]:
        def add(handler: Handler) -> None:
            @workspace.editor.server.feature(method, options)
            def answer(params: Any) -> Any:
                try:
                    return handler(params)
                except UsageError as error:
                    raise Refusal(str(error)) from None

        return add

    def on_file(handler: Callable[[View, str, Any], Any]) -> Handler:
        def answer(params: Any) -> Any:
            file = file_of(params.text_document.uri)
            view = workspace.view_of(file) if file else None
            return handler(view, view.live.inside(file), params) if file and view else None

        return answer

    def on_page(handler: Callable[[View, Page, Any], Any]) -> Handler:
        return on_file(lambda view, path, params: (page := view.site.pages.get(path)) and handler(view, page, params))

    def at_cursor(handler: Callable[[View, Page, int, Any], Any]) -> Handler:
        def answer(view: View, page: Page, params: Any) -> Any:
            offset = view.checked_offset(page.path, params.position)
            return None if offset is None else handler(view, page, offset, params)

        return on_page(answer)

    @feature(lsp.TEXT_DOCUMENT_COMPLETION, lsp.CompletionOptions(trigger_characters=completion.TRIGGERS))
    @on_page
    def _complete(view: View, page: Page, params: lsp.CompletionParams) -> lsp.CompletionList:
        return completion.complete(view, page, params)

    @feature(lsp.TEXT_DOCUMENT_HOVER)
    @at_cursor
    def _hover(view: View, page: Page, offset: int, _: lsp.HoverParams) -> lsp.Hover | None:
        return hover(view, page, offset)

    @feature(lsp.TEXT_DOCUMENT_DEFINITION)
    @at_cursor
    def _definition(view: View, page: Page, offset: int, _: lsp.DefinitionParams) -> lsp.Location | None:
        return navigation.definition(view, page, offset)

    @feature(lsp.TEXT_DOCUMENT_REFERENCES)
    @at_cursor
    def _references(view: View, page: Page, offset: int, params: lsp.ReferenceParams) -> list[lsp.Location]:
        return navigation.references(view, page, offset, params.context.include_declaration)

    @feature(lsp.WORKSPACE_SYMBOL)
    def _symbols(params: lsp.WorkspaceSymbolParams) -> list[lsp.SymbolInformation]:
        return navigation.symbols(workspace.views(), params.query)

    @feature(lsp.TEXT_DOCUMENT_PREPARE_RENAME)
    @at_cursor
    def _prepare_rename(view: View, page: Page, offset: int, _: Any) -> lsp.PrepareRenamePlaceholder:
        return renaming.prepare(view, page, offset)

    @feature(lsp.TEXT_DOCUMENT_RENAME)
    @at_cursor
    def _rename(view: View, page: Page, offset: int, params: lsp.RenameParams) -> lsp.WorkspaceEdit:
        return renaming.rename(view, page, offset, params.new_name)

    @feature(lsp.WORKSPACE_WILL_RENAME_FILES, ALL_FILES)
    def _move(params: lsp.RenameFilesParams) -> lsp.WorkspaceEdit | None:
        return moving.before_moving(workspace, params.files)

    kinds = [actions.QUICK_FIX, actions.FIX_PAGE, actions.FIX_SITE]

    @feature(lsp.TEXT_DOCUMENT_CODE_ACTION, lsp.CodeActionOptions(kinds, resolve_provider=True))
    @on_file
    def _actions(view: View, path: str, params: lsp.CodeActionParams) -> list[lsp.CodeAction]:
        return actions.actions(view, path, params)

    @feature(lsp.CODE_ACTION_RESOLVE)
    def _resolve(action: lsp.CodeAction) -> lsp.CodeAction:
        if action.data and not action.edit:
            folder, path = action.data
            if (live := workspace.sites.get(folder)) and (view := workspace.view(live)):
                action.edit = actions.fix_all(view, path)
        return action
