"""Walks over the super-types. None recurses, since a chain may be as long as the site."""

import posixpath
from collections import defaultdict, deque

from isbdm_lint.nearest import misspelt_key
from isbdm_lint.reading.records import SUPER_TYPE
from isbdm_lint.relations.elements import elements_in, has_readable_rdf, relatives_of, super_types
from isbdm_lint.site.model import Scope, Site, cached_derived, derived, scope_of
from isbdm_lint.site.pages import Page, summary


def ancestry(site: Site, page: Page, stop_at: str = "") -> dict[Page, Page]:
    """Map each ancestor, nearest first, to the element below it.

    `stop_at` may name a key, such as `range`: an ancestor that gives a value for it ends its line.
    """
    below: dict[Page, Page] = {}
    pending = deque([page])
    while pending:
        child = pending.popleft()
        for _, parent in super_types(site, child):
            if parent not in below:
                below[parent] = child
                if not (stop_at and parent.element.rdf.inner(stop_at).text):
                    pending.append(parent)
    return below


@derived
def _top_down(site: Site, scope: Scope) -> dict[Page, None]:
    """Order a scope's elements so that each follows its super-types. Those in or under a cycle are left out."""
    elements = dict.fromkeys(elements_in(site, scope))
    waiting_for = {}
    children = defaultdict(list)
    for page in elements:
        waiting_for[page] = {parent for _, parent in super_types(site, page) if parent in elements}
        for parent in waiting_for[page]:
            children[parent].append(page)
    order = [page for page in elements if not waiting_for[page]]
    for parent in order:
        for child in children[parent]:
            waiting_for[child].remove(parent)
            if not waiting_for[child]:
                order.append(child)
    return dict.fromkeys(order)


@cached_derived
def _paths_clear_of_cycles(site: Site, scope: Scope) -> set[str]:
    return {page.path for page in _top_down(site, scope)}


def cycle_through(site: Site, page: Page) -> list[Page]:
    """Return the shortest line of super-types from an element back to itself, if there is one."""
    if page.path in _paths_clear_of_cycles(site, scope_of(site.docs[page.path])):
        return []
    below = ancestry(site, page)
    if page not in below:
        return []
    line = [page]
    while below[line[-1]] is not page:
        line.append(below[line[-1]])
    return line[::-1]


def possible_depths(site: Site, page: Page) -> set[int]:
    """Return an element's depth in its folder under each of its super-types. Empty where its place is in doubt."""
    return _depths(site, scope_of(site.docs[page.path])).get(page.path, set())


@cached_derived
def _depths(site: Site, scope: Scope) -> dict[str, set[int]]:
    """Map each element's path to its possible depths, from 1, among those of its folder, where they can be known."""
    found: dict[str, set[int]] = {}
    for page in _top_down(site, scope):
        folder = posixpath.dirname(page.path)
        parents = [parent.path for _, parent in super_types(site, page) if posixpath.dirname(parent.path) == folder]
        if _has_sure_super_types(site, page) and all(parent in found for parent in parents):
            found[page.path] = {depth + 1 for parent in parents for depth in found[parent]} or {1}
    return found


def _has_sure_super_types(site: Site, page: Page) -> bool:
    if not has_readable_rdf(page) or _misspells_super_types(page):
        return False
    for reference in relatives_of(site, page):
        is_unknown = reference.is_mismatch or (reference.target.is_broken and not reference.element)
        if reference.relation == SUPER_TYPE and is_unknown:
            return False
    return True


@summary
def _misspells_super_types(page: Page) -> bool:
    return bool(misspelt_key(SUPER_TYPE, page.element.rdf.value))


def is_kind_of(entities: dict[str, str], inner: str, outer: str) -> bool:
    """Whether one entity is another, or lies under it. `entities` maps each to the one above it."""
    for _ in range(len(entities) + 1):
        if inner == outer:
            return True
        inner = entities.get(inner, "")
    return False
