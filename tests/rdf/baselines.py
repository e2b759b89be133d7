from collections import Counter

from isbdm_lint.engine.baseline import BASELINE_FILE, baseline_content


def accepting(site, path, rule, subject):
    """Give a site a baseline with one entry, as an earlier version would have written it."""
    return accepting_all(site, [(path, rule, subject)])


def accepting_all(site, entries):
    return site.write({BASELINE_FILE: baseline_content(Counter(entries))})
