"""The hierarchy as a tree, although it may be none. Nothing recurses: a chain may be as long as the site."""

from collections import defaultdict, deque
from collections.abc import Container
from typing import Literal

from msgspec import Struct

from isbdm_lint.reading.records import SUPER_TYPE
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
    """The elements of the version that is being edited, each under its super-types."""

    def __init__(self, site: Site, faulty: Container[str]) -> None:
        self._faulty = faulty
        elements = elements_in(site, (site.default_locale, site.latest_version))
        self.elements = sorted(elements, key=lambda page: (page.title.casefold(), page.path))
        self.parents: dict[Page, dict[Page, Side]] = {page: {} for page in self.elements}
        for page in self.elements:
            for reference in references_of(site, page):
                other = reference.element
                if other and other in self.parents:
                    self._relate(page, other, is_super_type=reference.relation == SUPER_TYPE)
        self.children: dict[Page, list[Page]] = defaultdict(list)
        for page, parents in self.parents.items():
            for parent in parents:
                self.children[parent].append(page)
        self.nodes: list[TreeNode] = []
        """In the order of reading."""
        self._shown: set[Page] = set()
        tops = [page for page in self.elements if not self.parents[page]]
        for page in (*tops, *self.elements):
            if page in self._shown:
                continue
            starts = deque([self._top_of(page)])
            while starts:
                starts += self._grow(starts.popleft())

    def _relate(self, page: Page, other: Page, is_super_type: bool) -> None:
        """Note that a page names another as its super-type, or else as its sub-type."""
        child, parent = (page, other) if is_super_type else (other, page)
        side: Side = "below" if is_super_type else "above"
        is_returned = self.parents[child].get(parent, side) != side
        # What a page that cannot be read says is not known.
        if is_returned or page is other or not has_readable_rdf(other):
            side = "both"
        self.parents[child][parent] = side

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
        pending = [TreeNode(top, parent=None, depth=0)]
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
                for child in reversed(children):
                    side = self.parents[child][node.page]
                    pending.append(TreeNode(child, node.page, depth=node.depth + 1, side=side))
                for above in line:
                    above.below += 1
                    if node.page.path in self._faulty:
                        above.faulty += 1
            self._shown.add(node.page)
            line.append(node)
            self.nodes.append(node)
            if not node.children:
                next_depth = pending[-1].depth if pending else 0
                node.closes = node.depth - next_depth
        return deferred
