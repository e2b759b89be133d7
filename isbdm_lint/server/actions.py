"""The quick fixes for the findings under the cursor, and the offers to make all safe fixes."""

from collections.abc import Iterator
from typing import NamedTuple

import msgspec
from lsprotocol import types as lsp

from isbdm_lint.finding import Finding, Fix, fix_title
from isbdm_lint.progress import unwatched
from isbdm_lint.repair.fixing import Fixer
from isbdm_lint.server.accepting import ACCEPT_TITLE, propose_accepting
from isbdm_lint.server.fixing import FixRequest, propose_safe_fixes
from isbdm_lint.server.lines import line_around
from isbdm_lint.server.proposals import Proposal, can_operate_on_files, made_for_present_texts
from isbdm_lint.server.silencing import silencing_comment
from isbdm_lint.server.view import View
from isbdm_lint.server.workspace import Workspace
from isbdm_lint.settings.loading import SETTINGS_FILE

_QUICK_FIX = "quickfix"
_FIX_PAGE = "source.fixAll.isbdm-lint"
_FIX_SITE = "source.fixSite.isbdm-lint"
ACTION_KINDS = [_QUICK_FIX, _FIX_PAGE, _FIX_SITE]
_ACTION = "text_document.code_action"
_MOST_TO_SILENCE = 10
"""Each comment is tried by parsing the page, so a selection of more findings gets none."""


class _QuickFix(NamedTuple):
    title: str
    finding: Finding
    proposal: Proposal
    is_preferred: bool = False


def code_actions(workspace: Workspace, params: lsp.CodeActionParams) -> list[lsp.CodeAction]:
    """Return what can be done at a place, of the kinds that are asked for."""
    found = workspace.view_of(params.text_document.uri)
    if not found or not workspace.editor.can(f"{_ACTION}.code_action_literal_support"):
        return []
    view, path = found
    kinds = _kinds_asked_for(params.context)
    actions = []
    if _QUICK_FIX in kinds:
        quick_fixes = _quick_fixes(view, path, params.range)
        if not all(fix.proposal.fits_the_disk() for fix in quick_fixes):
            view, path = workspace.fresh_view_of(params.text_document.uri)
            quick_fixes = _quick_fixes(view, path, params.range)
        actions += [_as_action(view, fix) for fix in quick_fixes]
    has_safe_fix = any(finding.fix and finding.fix.safe for finding in view.findings_in(path))
    if _FIX_PAGE in kinds and has_safe_fix:
        actions.append(_fix_all_action(workspace, params, whole_site=False))
    if _FIX_SITE in kinds and (has_safe_fix or params.context.only):
        actions.append(_fix_all_action(workspace, params, whole_site=True))
    return actions


def _kinds_asked_for(context: lsp.CodeActionContext) -> list[str]:
    """Return our kinds of action that a request wants. `source` stands for all that begin with `source.`."""
    if not context.only:
        return ACTION_KINDS
    asked = [kind.value if isinstance(kind, lsp.CodeActionKind) else kind for kind in context.only]
    beginnings = tuple(f"{kind}." for kind in asked)
    return [kind for kind in ACTION_KINDS if f"{kind}.".startswith(beginnings)]


def _fix_all_action(workspace: Workspace, params: lsp.CodeActionParams, whole_site: bool) -> lsp.CodeAction:
    """Return the offer to make all safe fixes. They are worked out only when it is taken, if the editor allows."""
    editor = workspace.editor
    request = FixRequest(params.text_document.uri, whole_site=whole_site)
    if whole_site:
        action = lsp.CodeAction("Make all safe fixes in the whole site", _FIX_SITE)
    else:
        action = lsp.CodeAction("Make all safe fixes on this page", _FIX_PAGE)
    can_ask_later = editor.takes(f"{_ACTION}.resolve_support.properties", "edit")
    can_ask_later = can_ask_later and editor.can(f"{_ACTION}.data_support")
    # Not every editor that can ask later does so while it saves.
    may_be_saving = bool(params.context.only) and not whole_site
    if editor.is_our_extension or (can_ask_later and not may_be_saving):
        action.data = msgspec.to_builtins(request)
    else:
        action.edit = made_for_present_texts(lambda: propose_safe_fixes(workspace, request, unwatched)).workspace_edit()
    return action


def _as_action(view: View, fix: _QuickFix) -> lsp.CodeAction:
    fix.proposal.require_no_typing()
    return lsp.CodeAction(
        title=fix.title,
        kind=_QUICK_FIX,
        diagnostics=view.diagnostics(fix.finding.path, [fix.finding]),
        is_preferred=fix.is_preferred if view.editor.can(f"{_ACTION}.is_preferred_support") else None,
        edit=fix.proposal.workspace_edit(),
        data={"digests": fix.proposal.digests()} if view.editor.is_our_extension else None,
    )


def _quick_fixes(view: View, path: str, selected: lsp.Range) -> list[_QuickFix]:
    findings = _findings_at(view, path, selected)
    quick_fixes = [repair for finding in findings for repair in _repairs(view, finding)]
    if len(findings) <= _MOST_TO_SILENCE:
        quick_fixes += [comment for finding in findings for comment in _turning_off(view, finding)]
    return quick_fixes


def _findings_at(view: View, path: str, selected: lsp.Range) -> list[Finding]:
    """Return the findings in a selection or, if there are none, those on its lines."""
    findings = view.findings_in(path)
    lines = view.lines(path)
    start = lines.offset(selected.start)
    end = lines.offset(selected.end)

    def findings_between(first: int, last: int) -> list[Finding]:
        return [finding for finding in findings if finding.span[0] <= last and first <= finding.span[1]]

    return findings_between(start, end) or findings_between(
        line_around(lines.text, start)[0], line_around(lines.text, end)[1]
    )


def _repairs(view: View, finding: Finding) -> Iterator[_QuickFix]:
    """Yield a finding's own fix, and then the ways out that only an editor can choose between."""
    if (fix := finding.fix) and (proposal := _propose_fix(view, finding, fix)):
        title = fix_title(fix) if fix.safe else f"Unsafe, check the result: {fix_title(fix)}"
        yield _QuickFix(title, finding, proposal, is_preferred=fix.safe)
    for choice in finding.choices:
        if proposal := _propose_fix(view, finding, choice):
            yield _QuickFix(fix_title(choice), finding, proposal)
    if proposal := propose_accepting(view, finding):
        yield _QuickFix(ACCEPT_TITLE, finding, proposal)


def _propose_fix(view: View, finding: Finding, fix: Fix) -> Proposal | None:
    """Return a fix as a proposal, or None if it does not fit the editor's text or the editor cannot make it."""
    path = fix.path or finding.path
    if not _fits(view, finding, path, fix):
        return None
    proposal = Proposal(view.editor)
    proposal.add_edits(view, path, fix.edits)
    if proposal.creates_a_file and not can_operate_on_files(view.editor, "create"):
        return None
    return proposal


def _fits(view: View, finding: Finding, path: str, fix: Fix) -> bool:
    """Whether a fix was made for the text that the editor shows of a file, and leaves that reading as intended."""
    if path in view.live.half_typed:
        return path == finding.path  # Any other finding knows the page's earlier text.
    if not view.live.is_as_shown(view.engine.files, path):
        return False
    page = view.site.pages.get(path)
    if path == SETTINGS_FILE or (page and page.fault):
        return True  # There is no earlier reading to compare with.
    return Fixer(view.engine).would_hold(path, fix)


def _turning_off(view: View, finding: Finding) -> Iterator[_QuickFix]:
    """Yield the comment that hides a finding, if one can."""
    page = view.site.pages.get(finding.path)
    if not page or page.fault or page.path in view.live.half_typed or finding.rule == "unused-suppression":
        return
    if comment := silencing_comment(view.engine, page, finding):
        proposal = Proposal(view.editor)
        proposal.add_edits(view, page.path, [comment.edit])
        yield _QuickFix(f"Turn off {finding.rule} for this {comment.reach}", finding, proposal)
