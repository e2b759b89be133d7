"""Walks over the super-types. None recurses, since a chain may be as long as the site."""

import posixpath
from collections import defaultdict, deque

from isbdm_lint.nearest import misspelt_key
from isbdm_lint.relations.elements import has_readable_rdf, relatives_of, super_types
from isbdm_lint.site.model import Site, derived
from isbdm_lint.site.pages import Page, summary


def ancestry(site: Site, page: Page, stop_at: str = "") -> dict[Page, Page]:
    """Map each ancestor, nearest first, to the element below it. One with the `RDF` key `stop_at` ends its line."""
    below: dict[Page, Page] = {}
    pending = deque([page])
    while pending:
        child = pending.popleft()
        for _, parent in super_types(site, child):
            if parent not in below:
                below[parent] = child
                if not (stop_at and parent.head.text("RDF", stop_at)):
                    pending.append(parent)
    return below


@derived
def _top_down(site: Site) -> dict[Page, None]:
    """Order the elements so that each follows its super-types. Those in or under a cycle are left out."""
    elements = [page for page in site.pages.values() if page.kind == "element"]
    waiting = {page: {parent for _, parent in super_types(site, page) if parent.kind == "element"} for page in elements}
    children = defaultdict(list)
    for page, parents in waiting.items():
        for parent in parents:
            children[parent].append(page)
    order = [page for page in elements if not waiting[page]]
    for parent in order:
        for child in children[parent]:
            waiting[child].remove(parent)
            if not waiting[child]:
                order.append(child)
    return dict.fromkeys(order)


def cycle_through(site: Site, page: Page) -> list[Page]:
    """Return the shortest line of super-types from an element back to itself, if there is one."""
    below = {} if page in _top_down(site) else ancestry(site, page)
    if page not in below:
        return []
    line = [page]
    while below[line[-1]] is not page:
        line.append(below[line[-1]])
    return line[::-1]


@summary
def _misspells_super_types(page: Page) -> bool:
    return bool(misspelt_key("elementSuperType", page.head.get("RDF")))


@derived
def depths(site: Site) -> dict[Page, set[int]]:
    """Give the possible depths of each element in its folder. One under a page in doubt has none."""
    found: dict[Page, set[int]] = {}
    for page in _top_down(site):
        folder = posixpath.dirname(page.path)
        parents = [parent for _, parent in super_types(site, page) if posixpath.dirname(parent.path) == folder]
        in_doubt = _misspells_super_types(page) or any(
            ref.is_mismatch or (ref.target.is_broken and not ref.element)
            for ref in relatives_of(site, page)
            if ref.relation == "elementSuperType"
        )
        if has_readable_rdf(page) and not in_doubt and all(parent in found for parent in parents):
            found[page] = {depth + 1 for parent in parents for depth in found[parent]} or {1}
    return found


def is_within(entities: dict[str, str], inner: str, outer: str) -> bool:
    for _ in range(len(entities) + 1):
        if inner == outer:
            return True
        inner = entities.get(inner, "")
    return False
