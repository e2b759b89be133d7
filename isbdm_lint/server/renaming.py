"""A new title for a page, as `--rename` plans it."""

from lsprotocol import types as lsp

from isbdm_lint.errors import UsageError
from isbdm_lint.finding import Span
from isbdm_lint.labels.verdicts import differing_labels
from isbdm_lint.progress import Progress
from isbdm_lint.reading.page import Written
from isbdm_lint.repair.renaming import plan_rename
from isbdm_lint.server.proposals import Proposal
from isbdm_lint.server.references import own_title_at, page_reference_at
from isbdm_lint.server.view import View
from isbdm_lint.server.workspace import Workspace
from isbdm_lint.site.model import Site
from isbdm_lint.site.pages import Page
from isbdm_lint.text import comparable, counted, listed, quoted, tidy

_NO_TITLE_HERE = "Put the cursor on a page's title, or on the label of a link to a page."


def title_to_rename(workspace: Workspace, uri: str, position: lsp.Position) -> tuple[str, lsp.PrepareRenamePlaceholder]:
    """Return the URI of the page whose title, or a copy of it, is at a position, and that title with its place."""
    view, path = workspace.fresh_view_of(uri)
    _require_no_half_typed_page(view)
    if path not in view.site.pages:
        raise UsageError(_NO_TITLE_HERE)
    lines = view.lines(path)
    page, span = _title_at(view.site, view.site.pages[path], lines.offset(position))
    return view.uri(page.path), lsp.PrepareRenamePlaceholder(lines.range(span), tidy(page.title))


def propose_rename(workspace: Workspace, page_uri: str, title: str, progress: Progress) -> Proposal:
    view, path = workspace.fresh_view_of(page_uri)
    _require_no_half_typed_page(view)
    plan = plan_rename(view.trial_engine(view.live.files_as_typed(), progress), path, title)
    proposal = Proposal(view.editor)
    proposal.add_contents(view, plan.contents)
    proposal.add_follow_up([plan], what_is_left="The old title")
    proposal.summary = f"The title is now {quoted(tidy(title))}. Edited {counted(len(plan.contents), 'file')}."
    return proposal


def _title_at(site: Site, page: Page, offset: int) -> tuple[Page, Span]:
    if span := own_title_at(page, offset):
        return page, span
    reference = page_reference_at(site, page, offset)
    if not reference or not reference.label or reference.anchor:
        raise UsageError(_NO_TITLE_HERE)
    label = reference.label
    title = reference.target.title
    if comparable(label.text) != comparable(title) and not _is_stale(site, page, label):
        raise UsageError(f"This label is not the title of the page that it leads to, which is {quoted(title)}.")
    # The editor insists that the place holds the cursor, which may be in the link's address.
    return reference.target, (min(label.slot.start, offset), max(label.slot.end, offset))


def _is_stale(site: Site, page: Page, label: Written) -> bool:
    """Whether a label is an outdated copy of its target's title."""
    return any(own == label and verdict.is_stale for _, own, _, verdict in differing_labels(site, page))


def _require_no_half_typed_page(view: View) -> None:
    if paths := listed(view.live.half_typed):
        raise UsageError(f"Mend the syntax error in {paths} first: the labels and links there cannot be followed.")
