"""Where the pages have gone that a baseline names and the site lacks."""

import posixpath
from collections import defaultdict
from collections.abc import Collection

from isbdm_lint.engine.identity import Identity
from isbdm_lint.files.source import MARKDOWN
from isbdm_lint.finding import LinkSubject
from isbdm_lint.site.model import Site
from isbdm_lint.site.past import deleted_pages, is_known_in_full, likely_successors, moves
from isbdm_lint.text import composed

_Names = set[tuple[str, str]]
"""Rules and subjects."""


def moves_by_hand(site: Site, unused: Collection[Identity], unaccepted: list[list[Identity]]) -> dict[str, str]:
    """Map the former paths of moved pages to their present ones.

    `unused` are the entries that accept nothing. `unaccepted` has all the identities of each finding without an
    entry, the present one first.
    """
    gone = _missing_pages(site, unused)
    if not gone:
        return {}
    known = {old: composed(path) for old, path in moves(site).items() if old in gone}
    for old in gone - known.keys():
        successors = likely_successors(site, old)
        if len(successors) == 1:
            known[old] = composed(successors[0])
    if is_known_in_full(site):
        return known
    faults_by_page = defaultdict(list)
    for identities in unaccepted:
        faults_by_page[identities[0].path].append({(own.rule, own.subject) for own in identities})
    for old in sorted(gone - known.keys() - deleted_pages(site).keys()):
        accepted = {(entry.rule, entry.subject) for entry in unused if entry.path == old}
        successors = [path for path, faults in faults_by_page.items() if _seems_same_page(old, accepted, path, faults)]
        if len(successors) == 1:
            known[old] = successors[0]
    return known


def _missing_pages(site: Site, entries: Collection[Identity]) -> set[str]:
    """Return the pages that the entries name, in a path or a subject, and that the site does not have."""
    named = set()
    for entry in entries:
        named |= {entry.path, LinkSubject.parse(entry.subject).path}
    present = set(map(composed, site.pages))
    return {path for path in named - present if path.endswith(MARKDOWN)}


def _seems_same_page(old_path: str, accepted: _Names, path: str, faults: list[_Names]) -> bool:
    """Whether a page seems to be one that was moved: it has its file name, or just its accepted faults."""
    if not accepted:
        return False
    if posixpath.basename(path) == posixpath.basename(old_path):
        return True
    has_them_all = accepted <= set().union(*faults)
    has_no_others = all(accepted & names for names in faults)
    return has_them_all and has_no_others
