"""All the safe fixes of a page or a site, as `--fix` makes them."""

from collections import Counter

from msgspec import Struct

from isbdm_lint.errors import UsageError, defect_message
from isbdm_lint.progress import Progress
from isbdm_lint.repair.fixing import Fixer
from isbdm_lint.report.summary import spread_lines
from isbdm_lint.server.proposals import Proposal
from isbdm_lint.server.workspace import Workspace
from isbdm_lint.text import counted, listed


class FixRequest(Struct, frozen=True, rename="camel"):
    uri: str
    """A file of the site."""
    whole_site: bool = False


def propose_safe_fixes(workspace: Workspace, request: FixRequest, progress: Progress) -> Proposal:
    view, path = workspace.fresh_view_of(request.uri)
    only = "." if request.whole_site else path
    fixer = Fixer(view.trial_engine(view.live.files_as_typed(), progress, only))
    fixer.run()
    if fixer.unsettled:
        raise UsageError(defect_message(f"{fixer.unsettled}: the fixes do not settle, so none was made"))
    proposal = Proposal(view.editor)
    changed = fixer.changed
    proposal.add_contents(view, changed)
    if changed:
        # A slip in a title is copied like any other title, so the editor must see what was written.
        titles = spread_lines(sum(fixer.spread.values(), Counter()), is_preview=False)
        made = f"Made {counted(fixer.fixed.total(), 'safe fix', 'safe fixes')} in {counted(len(changed), 'file')}."
        proposal.summary = " ".join([made, *titles[:1]])
        proposal.details += titles
    else:
        proposal.summary = "There is no safe fix to make."
    if fixer.refused:
        where = listed(fixer.refused, most=5)
        proposal.warnings.append(f"A repair was not made in {where}, because the page would not read as intended.")
    return proposal
