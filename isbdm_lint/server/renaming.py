"""A new title for a page, as `--rename` plans it."""

from lsprotocol import types as lsp

from isbdm_lint.errors import UsageError
from isbdm_lint.finding import Span
from isbdm_lint.labels.verdicts import differing_labels
from isbdm_lint.repair.plans import Leftover
from isbdm_lint.repair.renaming import plan_rename
from isbdm_lint.server.changes import rewriting
from isbdm_lint.server.mentions import mention_at, own_title_at
from isbdm_lint.server.view import View
from isbdm_lint.site.pages import Page
from isbdm_lint.text import comparable, counted, listed, quoted, tidy


def prepare(view: View, page: Page, offset: int) -> lsp.PrepareRenamePlaceholder:
    target, span = _title_at(view, page, offset)
    return lsp.PrepareRenamePlaceholder(view.lines(page.path).range(span), tidy(target.title))


def rename(view: View, page: Page, offset: int, title: str) -> lsp.WorkspaceEdit:
    target, _ = _title_at(view, page, offset)
    engine = view.live.scratch()
    _require_whole(view)
    plan = plan_rename(engine, target.path, title)
    tell_of(view, plan.left, "The old title")
    return rewriting(view, plan.contents)


def _title_at(view: View, page: Page, offset: int) -> tuple[Page, Span]:
    """Return the page whose title, or a copy of it, is under the cursor."""
    _require_whole(view)
    if span := own_title_at(page, offset):
        return page, span
    mention = mention_at(view.site, page, offset)
    if not mention or not mention.label or mention.anchor:
        raise UsageError("Put the cursor on a page's title, or on the label of a link to a page.")
    label, target = mention.label, mention.target
    is_stale = any(own == label and verdict.is_stale for _, own, _, verdict in differing_labels(view.site, page))
    if comparable(label.text) != comparable(target.title) and not is_stale:
        raise UsageError(f"This label is not the title of the page that it leads to, which is {quoted(target.title)}.")
    return target, (min(label.slot.start, offset), max(label.slot.end, offset))


def _require_whole(view: View) -> None:
    if held := listed(view.live.held):
        raise UsageError(f"Mend the syntax error in {held} first: the labels and links there cannot be followed.")


def tell_of(view: View, left: list[Leftover], what: str) -> None:
    if left:
        places = listed((f"{mention.path}:{mention.line}" for mention in left), most=5)
        view.editor.log("\n".join(f"{m.path}:{m.line}: {m.text}" for m in left), lsp.MessageType.Info)
        message = f"{what} is left in {counted(len(left), 'place')} that only you can judge: {places}."
        view.editor.tell(message, lsp.MessageType.Info)
