"""Accepting a translation as it is, although its original has been reworded.

A comment would hide the original's later changes too. An entry in the baseline holds for its present wording alone.
"""

from collections import Counter

from isbdm_lint.engine.baseline import BASELINE_FILE, baseline_content
from isbdm_lint.engine.identity import identity
from isbdm_lint.finding import Finding
from isbdm_lint.server.proposals import Proposal, can_operate_on_files
from isbdm_lint.server.view import View

ACCEPT_TITLE = "The translation is still right: accept it until the original changes again"


def propose_accepting(view: View, finding: Finding) -> Proposal | None:
    """Return the edit that enters an outdated translation in the baseline. None for other findings, or if it cannot."""
    if finding.rule != "outdated-translation" or not view.live.request.baseline:
        return None
    if not view.live.is_as_shown(view.engine.files, BASELINE_FILE):
        return None
    entries = view.baseline.counts + Counter([identity(finding)])
    proposal = Proposal(view.editor)
    proposal.add_contents(view, {BASELINE_FILE: baseline_content(entries)})
    if proposal.creates_a_file and not can_operate_on_files(view.editor, "create"):
        return None
    return proposal
