"""The hierarchy as a tree, although it may be none. Nothing recurses: a chain may be as long as the site."""

from collections import defaultdict
from collections.abc import Container
from typing import Literal

from msgspec import Struct

from isbdm_lint.relations.elements import elements_in, has_readable_rdf, references_of
from isbdm_lint.site.model import Site
from isbdm_lint.site.pages import Page

_DEEPEST = 40
"""A browser flattens what is nested much deeper. A longer line goes on from the margin."""

Side = Literal["both", "above", "below"]
"""Which pages state a relation: both, or only the super-type's, or only the sub-type's."""


class TreeNode(Struct):
    page: Page
    parent: Page | None
    depth: int
    side: Side = "both"
    role: Literal["full", "repeat", "cycle", "deferred"] = "full"
    """An element is shown in full once. Elsewhere it is a pointer, so that the tree cannot explode."""
    children: int = 0
    below: int = 0
    """How many elements are shown in full under it."""
    faulty: int = 0
    """How many of those have findings."""
    closes: int = 0
    """How many lists of sub-types end after it."""


class Tree:
    def __init__(self, site: Site, faulty: Container[str]) -> None:
        self._faulty = faulty
        elements = elements_in(site, (site.default_locale, site.latest_version))
        self.elements = sorted(elements, key=lambda page: (page.title.casefold(), page.path))
        self.parents: dict[Page, dict[Page, Side]] = {page: {} for page in self.elements}
        for page in self.elements:
            for reference in references_of(site, page):
                if (other := reference.element) in self.parents and other:
                    self._relate(page, other, reference.relation == "elementSuperType")
        self.children: dict[Page, list[Page]] = defaultdict(list)
        for page, parents in self.parents.items():
            for parent in parents:
                self.children[parent].append(page)
        self.nodes: list[TreeNode] = []
        """In the order of reading."""
        self._shown: set[Page] = set()
        tops = [page for page in self.elements if not self.parents[page]]
        for page in (*tops, *self.elements):
            if page not in self._shown:
                starts = [self._top_of(page)]
                for start in starts:
                    starts += self._grow(start)

    def _relate(self, page: Page, other: Page, is_up: bool) -> None:
        child, parent = (page, other) if is_up else (other, page)
        side: Side = "below" if is_up else "above"
        # What a page that cannot be read says is not known.
        is_mutual = self.parents[child].get(parent, side) != side or not has_readable_rdf(other) or page is other
        self.parents[child][parent] = "both" if is_mutual else side

    def _top_of(self, page: Page) -> Page:
        """Go up until there is no super-type, or the line has come round."""
        passed = set()
        while self.parents[page] and page not in passed:
            passed.add(page)
            page = next(iter(self.parents[page]))
        return page

    def _grow(self, top: Page) -> list[Page]:
        """Add an element with all that is under it, and return those that lie too deep."""
        deferred: list[Page] = []
        line: list[TreeNode] = []
        pending = [TreeNode(top, None, 0)]
        while pending:
            node = pending.pop()
            del line[node.depth :]
            if node.parent and node.page in self._shown:
                node.role = "cycle" if any(above.page is node.page for above in line) else "repeat"
            elif node.depth == _DEEPEST:
                node.role = "deferred"
                deferred.append(node.page)
            else:
                children = self.children[node.page]
                node.children = len(children)
                pending += (TreeNode(c, node.page, node.depth + 1, self.parents[c][node.page]) for c in children[::-1])
                for above in line:
                    above.below += 1
                    above.faulty += node.page.path in self._faulty
            self._shown.add(node.page)
            line.append(node)
            self.nodes.append(node)
            node.closes = 0 if node.children else node.depth - (pending[-1].depth if pending else 0)
        return deferred
