"""Which entries of the baseline a run can tell to be no longer needed."""

from collections import Counter

from isbdm_lint.engine.baseline import Baseline
from isbdm_lint.engine.identity import WHOLE_SITE, Identity
from isbdm_lint.engine.selection import Selection
from isbdm_lint.finding import Finding
from isbdm_lint.rules.inputs import Inputs
from isbdm_lint.rules.registry import all_rules
from isbdm_lint.site.counterparts import copied_from
from isbdm_lint.site.model import Site
from isbdm_lint.site.past import is_known_in_full
from isbdm_lint.text import composed

_FROM_HISTORY = ("stale-value", "outdated-translation")
"""The rules that find less, or nothing, where git's history is not whole."""


def unneeded_entries(
    baseline: Baseline, findings: list[Finding], site: Site, inputs: Inputs, selection: Selection
) -> Counter[Identity]:
    """Return the entries whose fault this run would have found, if it were still there."""
    if not baseline.counts:
        return Counter()
    unused = baseline.counts - Counter(entry for entry in baseline.entries_for(findings) if entry)
    if not unused:
        return unused
    present_paths = {composed(path) for path in (WHOLE_SITE, *site.pages, site.configuration.path)}
    # A page that cannot be read hides findings on others too.
    has_unread_page = any(page.fault for page in site.pages.values())

    # An entry also accepts the findings in its page's copies, and they may lie outside the paths that were given.
    unchecked_pages = [path for path in site.pages if not selection.is_given(path)]
    has_unchecked_copy = {composed(source) for path in unchecked_pages for source in copied_from(site, path)}

    def was_checked(entry: Identity) -> bool:
        """Whether this run would have found an entry's fault, if it were still there."""
        if entry.path in has_unchecked_copy:
            return False
        if not _ran_with_successors(entry.rule, selection) or not selection.is_given(entry.path):
            return False
        if entry.path in present_paths:
            if has_unread_page:
                return False
            if entry.rule in _FROM_HISTORY and not is_known_in_full(site):
                return False
        if len(selection.rules[entry.rule].needs) > 1:
            # A rule with several inputs begins its subjects with the option that gave the input.
            return _was_read_whole(entry.subject.partition(" ")[0], inputs)
        return True

    return Counter({entry: count for entry, count in unused.items() if was_checked(entry)})


def _ran_with_successors(name: str, selection: Selection) -> bool:
    """Whether a rule ran, and so did each rule that has taken over some of its faults and is not turned off."""
    if name not in selection.rules:
        return False
    successors = [rule.name for rule in all_rules().values() if name in rule.formerly]
    return all(other in selection.rules or other in selection.off for other in successors)


def _was_read_whole(option: str, inputs: Inputs) -> bool:
    """Whether `--build` or `--rdf` was given, and all that it named could be read."""
    if option == "build":
        return inputs.built is not None and all(page.blocks for page in inputs.built.values())
    if option == "rdf":
        return bool(inputs.rdf_files) and not any(file.problem for file in inputs.rdf_files)
    return False
