"""The published pages, by every loose form of their addresses."""

import posixpath
from collections import defaultdict

from isbdm_lint.advice.addresses import loose_path
from isbdm_lint.nearest import Index
from isbdm_lint.site.editions import Doc
from isbdm_lint.site.layout import is_index
from isbdm_lint.site.model import Site, derived
from isbdm_lint.site.routes import join_route


class PageDirectory:
    """The pages of one locale. Each is found by its route, and by the route that its file's path would make."""

    def __init__(self, site: Site, locale: str) -> None:
        edition = site.editions[locale]
        self.by_path: dict[str, list[Doc]] = defaultdict(list)
        self.by_name: dict[str, list[Doc]] = defaultdict(list)
        """By the last step of the path."""
        self.element_folders: set[str] = set()
        self.bases = list(dict.fromkeys(join_route(edition.base_url, own.route_base) for own in site.collections))
        """What the routes of each collection begin with."""
        for doc in edition.docs.values():
            if doc.is_published:
                self._add(doc, edition.base_url)

    def _add(self, doc: Doc, base_url: str) -> None:
        """Enter a page under each path and name by which a link may have meant it."""
        as_file = join_route(base_url, doc.source.collection.route_base, doc.source.name)
        paths = {loose_path(doc.route), loose_path(as_file)}
        if is_index(doc.source.name):
            paths.add(loose_path(posixpath.dirname(as_file)))
        for path in paths:
            self.by_path[path].append(doc)
        for name in {posixpath.basename(path) for path in paths}:
            self.by_name[name].append(doc)
        if doc.page.kind == "element":
            self.element_folders |= {posixpath.dirname(path) for path in paths}

    def at(self, paths: list[str]) -> list[Doc]:
        """Return the pages at any of some loose paths."""
        return [doc for path in paths for doc in self.by_path.get(path, ())]


@derived
def page_directory(site: Site, locale: str) -> PageDirectory:
    return PageDirectory(site, locale)


@derived
def page_name_index(site: Site, locale: str) -> Index:
    """Index the last steps of the pages' paths, for the nearest to one that no page has."""
    return Index(page_directory(site, locale).by_name)
