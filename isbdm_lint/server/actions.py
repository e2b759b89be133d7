"""The quick fixes for the findings under the cursor, and "fix all"."""

from collections.abc import Iterator

from lsprotocol import types as lsp

from isbdm_lint.errors import UsageError, defect_message
from isbdm_lint.finding import Finding, Fix
from isbdm_lint.repair.fixing import Fixer
from isbdm_lint.server.changes import rewriting, workspace_edit
from isbdm_lint.server.lines import line_around
from isbdm_lint.server.silencing import comment_for
from isbdm_lint.server.view import View
from isbdm_lint.text import clipped, quoted

QUICK_FIX, FIX_PAGE, FIX_SITE = "quickfix", "source.fixAll.isbdm-lint", "source.fixSite.isbdm-lint"
_MOST_FINDINGS = 10
"""Each comment is tried by parsing the page, so a selection of many findings gets none."""


def actions(view: View, path: str, params: lsp.CodeActionParams) -> list[lsp.CodeAction]:
    only = [kind.value if isinstance(kind, lsp.CodeActionKind) else kind for kind in params.context.only or ()]

    def is_wanted(kind: str) -> bool:
        return not only or any(f"{kind}.".startswith(f"{given}.") for given in only)

    findings = view.findings_in(path)
    found: list[lsp.CodeAction] = []
    if is_wanted(QUICK_FIX):
        chosen = _within(view, path, findings, params.range)
        found += (action for finding in chosen for action in _repairs(view, finding))
        if len(chosen) <= _MOST_FINDINGS:
            found += (action for finding in chosen for action in _comment(view, finding))
    is_mendable = any(finding.fix and finding.fix.safe for finding in findings)
    can_wait = "edit" in (view.editor.can("text_document.code_action.resolve_support.properties") or ())
    for kind, where, paths in ((FIX_PAGE, "on this page", path), (FIX_SITE, "in the whole site", ".")):
        if is_wanted(kind) and (is_mendable or (only and kind == FIX_SITE)):
            action = lsp.CodeAction(f"Make all safe fixes {where}", kind, data=[view.live.folder, paths])
            if not can_wait or (only and kind == FIX_PAGE):
                action.edit = fix_all(view, paths)
            found.append(action)
    return found


def fix_all(view: View, path: str) -> lsp.WorkspaceEdit:
    """Do what `--fix` would do for a path."""
    fixer = Fixer(view.live.scratch((path,)))
    fixer.run()
    if fixer.unsettled:
        raise UsageError(defect_message(f"{fixer.unsettled}: the fixes do not settle, so none was made"))
    return rewriting(view, fixer.changed)


def _within(view: View, path: str, findings: list[Finding], selected: lsp.Range) -> list[Finding]:
    """Return the findings in a selection or, if there are none, those on its lines."""
    lines = view.lines(path)
    start, end = lines.offset(selected.start), lines.offset(selected.end)

    def between(first: int, last: int) -> list[Finding]:
        return [finding for finding in findings if finding.span[0] <= last and first <= finding.span[1]]

    return between(start, end) or between(line_around(lines.text, start)[0], line_around(lines.text, end)[1])


def _repairs(view: View, finding: Finding) -> Iterator[lsp.CodeAction]:
    offers = [(choice.title, choice.fix, False) for choice in finding.choices]
    if fix := finding.fix:
        offers.insert(0, (_title(finding, fix), fix, fix.safe))
    for title, fix, is_preferred in offers:
        path = fix.path or finding.path
        if _is_sound(view, finding, path, fix):
            edit, solved = workspace_edit(view, {path: fix.edits}), view.diagnostics(finding.path, [finding])
            yield lsp.CodeAction(title, QUICK_FIX, solved, is_preferred, edit=edit)


def _title(finding: Finding, fix: Fix) -> str:
    texts = {edit.reads for edit in fix.edits}
    # The help may go on to name another way out, which this fix is not.
    advice = finding.help.partition(", or ")[0].rstrip(".")
    title = f"Change to {quoted(*texts)}" if len(texts) == 1 and all(texts) else clipped(advice, 120)
    return title if fix.safe else f"Unsafe, check the result: {title}"


def _is_sound(view: View, finding: Finding, path: str, fix: Fix) -> bool:
    if path in view.live.held:
        return path == finding.path  # Any other finding knows the page's earlier text.
    if not view.live.is_checked_as_shown(path):
        return False
    page = view.site.pages.get(path)
    return bool(page and page.fault) or Fixer(view.engine).would_hold(path, fix)


def _comment(view: View, finding: Finding) -> Iterator[lsp.CodeAction]:
    page = view.site.pages.get(finding.path)
    if not page or page.fault or page.path in view.live.held or finding.rule == "unused-suppression":
        return
    if found := comment_for(view.engine, page, finding):
        edit, is_for_page = found
        title = f"Turn off {finding.rule} for this {'page' if is_for_page else 'line'}"
        solved = view.diagnostics(page.path, [finding])
        yield lsp.CodeAction(title, QUICK_FIX, solved, edit=workspace_edit(view, {page.path: [edit]}))
