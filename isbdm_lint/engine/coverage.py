"""Which entries of the baseline a run can tell to be gone."""

from collections import Counter

from isbdm_lint.engine.baseline import WHOLE_SITE, Baseline, Identity
from isbdm_lint.engine.selection import Selection
from isbdm_lint.finding import Finding
from isbdm_lint.rules.inputs import Inputs
from isbdm_lint.rules.registry import all_rules
from isbdm_lint.site.model import Site
from isbdm_lint.site.past import is_known_in_full
from isbdm_lint.text import composed

_FROM_HISTORY = ("stale-value",)


def unneeded_entries(
    baseline: Baseline, findings: list[Finding], site: Site, inputs: Inputs, selection: Selection
) -> Counter[Identity]:
    """Return the entries whose fault this run would have found, if it were still there."""
    if not baseline.counts:
        return Counter()
    paths = {composed(path) for path in (WHOLE_SITE, *site.pages, site.configuration.path)}
    # A page that cannot be read hides findings on others too, and so does an input that cannot.
    is_whole = not any(page.fault for page in site.pages.values())
    was_read = {
        "build": inputs.built is not None and all(page.blocks for page in inputs.built.values()),
        "rdf": bool(inputs.rdf_files) and not any(file.problem for file in inputs.rdf_files),
    }

    def was_checked(path: str, name: str, subject: str) -> bool:
        if name not in selection.rules or not selection.is_given(path) or (path in paths and not is_whole):
            return False
        successors = [rule.name for rule in all_rules().values() if name in rule.formerly]
        if any(other not in selection.rules and other not in selection.off for other in successors):
            return False
        if name in _FROM_HISTORY and path in paths and not is_known_in_full(site):
            return False
        # A rule with several inputs begins its subjects with the option that gave the input.
        return len(selection.rules[name].needs) < 2 or was_read.get(subject.partition(" ")[0], False)

    surplus = baseline.counts - Counter(entry for entry in baseline.entries_for(findings) if entry)
    return Counter({key: count for key, count in surplus.items() if was_checked(*key)})
