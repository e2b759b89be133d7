"""Where the pages have gone that a baseline names and the site lacks."""

import posixpath
from collections import Counter, defaultdict

from isbdm_lint.files.source import MARKDOWN
from isbdm_lint.site.model import Site
from isbdm_lint.site.past import deleted_pages, heirs_of, is_known_in_full, moves
from isbdm_lint.text import composed

_Identity = tuple[str, str, str]


def moves_by_hand(site: Site, spare: Counter[_Identity], new: list[tuple[_Identity, ...]]) -> dict[str, str]:
    """Map former paths to present ones. `spare` are the entries that accept nothing, and `new` the findings without
    an entry, each under all its names.
    """
    pages = set(map(composed, site.pages))
    named = {name for path, _, subject in spare for name in (path, subject.rpartition(" -> ")[2].partition("#")[0])}
    gone = {name for name in named - pages if name.endswith(MARKDOWN)}
    if not gone:
        return {}
    known = {old: composed(path) for old, path in moves(site).items() if old in gone}
    for old in gone - known.keys():
        if len(heirs := heirs_of(site, old)) == 1:
            known[old] = composed(heirs[0])
    if is_known_in_full(site):
        return known
    # Without the history, a page is known by its faults: just one page has them all and no others, or has its name.
    faults = defaultdict(list)
    for names in new:
        faults[names[0][0]].append({name[1:] for name in names})
    for old in sorted(gone - known.keys() - deleted_pages(site).keys()):
        accepted = {key[1:] for key in spare if key[0] == old}
        heirs = [
            path
            for path, own in faults.items()
            if (accepted and posixpath.basename(path) == posixpath.basename(old))
            or (accepted <= set().union(*own) and all(accepted & names for names in own))
        ]
        if len(heirs) == 1:
            known[old] = heirs[0]
    return known
