"""Which page a broken link was meant to lead to, and whether that is sure enough to rewrite it."""

import posixpath
import re
from typing import NamedTuple

from isbdm_lint.advice.addresses import Suggestion, address_of, loose_path
from isbdm_lint.advice.directory import page_directory, page_name_index
from isbdm_lint.advice.static_repair import suggest_static_file
from isbdm_lint.files.paths import written_path
from isbdm_lint.labels.titles import by_title, is_labelled, title_of
from isbdm_lint.labels.verdicts import would_conflict
from isbdm_lint.nearest import is_slip
from isbdm_lint.relations.elements import has_own_id
from isbdm_lint.relations.links import ResolvedLink
from isbdm_lint.site.counterparts import counterpart_in, doc_meant, unversioned_address
from isbdm_lint.site.editions import Doc
from isbdm_lint.site.model import Site, scope_of
from isbdm_lint.site.pages import Page
from isbdm_lint.site.routes import join_route, resolve_path, route_key
from isbdm_lint.targets.anchors import anchors_of
from isbdm_lint.targets.resolution import is_file_link, resolve, split_url
from isbdm_lint.text import comparable, folded, unquote

_MOST_NAMESAKES = 50
_OTHER_FILE_OR_HOST = re.compile(r"\.(?!(?:mdx?|html?)(?:/|$))[a-z][a-z0-9]{1,4}(?:/|$)", re.I)
"""The ending of a file that is no page, or of a host's name."""


class _Spot(NamedTuple):
    """A page, or a heading on it."""

    doc: Doc
    anchor: str = ""


def suggest_target(site: Site, own_doc: Doc, resolved: ResolvedLink) -> list[Suggestion]:
    """Return the likely addresses for a link to nothing. At most one of them is sure."""
    return suggest_static_file(site, own_doc, resolved.link) or _Search(site, own_doc, resolved).suggestions()


def pages_at_address(site: Site, own_doc: Doc, resolved: ResolvedLink) -> list[Page]:
    """Return the pages that the address of a broken link may mean, whatever its label says."""
    return [spot.doc.page for spot in _Search(site, own_doc, resolved).by_address() if not spot.anchor]


class _Search:
    """Looks for the page that one broken link means, by its address and by its label."""

    def __init__(self, site: Site, own_doc: Doc, resolved: ResolvedLink) -> None:
        self.site = site
        self.own_doc = own_doc
        self.resolved = resolved
        self.link = resolved.link
        self.edition = site.editions[own_doc.locale]
        self.directory = page_directory(site, own_doc.locale)
        self.path = unquote(split_url(self.link.url)[0])
        self.label = comparable(self.link.label.text) if self.link.label else ""
        titled = by_title(site, scope_of(own_doc)).get(self.label, ())
        self.by_label = [_Spot(doc) for doc in titled if doc.is_published]
        self.readings = self._readings()
        self.name = posixpath.basename(self._from_top())

    def suggestions(self) -> list[Suggestion]:
        """Return the addresses that the broken link may have meant, judged by its address and its label."""
        by_address = self.by_address()
        by_address = [spot for spot in by_address if spot in self.by_label] or by_address
        is_contested = any(map(self._label_speaks_against, by_address))
        spots = by_address
        if is_contested or not by_address:
            spots = by_address + self.by_label
        if spots == [_Spot(self.own_doc)] and (is_contested or not self._may_mean_own_page()):
            return []
        is_sure = len(spots) == 1 and not is_contested and not self._is_a_guess(spots[0], by_address)
        if not spots and self.link.kind != "image":
            spots, is_sure = self._former_partial()
            spots = spots or self._with_similar_name()
        suggestions = (self._suggestion(spot, is_sure) for spot in list(dict.fromkeys(spots))[:3])
        return [suggestion for suggestion in suggestions if suggestion]

    def by_address(self) -> list[_Spot]:
        """Return what the address alone points to, by the first kind of mistake that explains it."""
        reference = self.resolved.reference
        if reference and reference.by_uri:
            return [_Spot(self.edition.docs[reference.by_uri.path])]
        if self.link.kind == "image":
            return []
        return self._at_a_reading() or self._headings() or self._near_and_far()

    def _from_top(self) -> str:
        """Return the path in loose form, as if it began at the base URL."""
        path = loose_path("/" + self.path.lstrip("./"))
        base_url = self.edition.base_url
        return path[len(base_url) - 1 :] if path.startswith(base_url.lower()) else path

    def _readings(self) -> list[list[str]]:
        """Return the loose paths that the address may stand for, in groups from the likeliest to the least."""
        base_url = self.edition.base_url
        readings = []
        if not is_file_link(self.link.kind, self.path):
            readings.append([self.resolved.target.address])
        if not self.path.startswith("/"):
            own_file = join_route(base_url, self.own_doc.source.collection.route_base, self.own_doc.source.name)
            readings.append([resolve_path(self.path, own_file)])
        readings.append([join_route(base_url, self._from_top())])
        readings.append([join_route(base, self._from_top()) for base in self.directory.bases])
        return [[loose_path(path) for path in paths] for paths in readings]

    def _at_a_reading(self) -> list[_Spot]:
        """Find the page whose address is written in another form, or from another folder."""
        if not self.path:
            return []
        for paths in self.readings:
            if docs := self.directory.at(paths):
                return self._in_nearest_version(docs)
        return []

    def _headings(self) -> list[_Spot]:
        """Find a page that has become a heading of its folder's index."""
        for paths in self.readings:
            headings: list[_Spot] = []
            for index_page in self._in_nearest_version(self.directory.at([posixpath.dirname(path) for path in paths])):
                anchors = anchors_of(self.site, index_page.doc.page) or ()
                headings += (_Spot(index_page.doc, anchor) for anchor in anchors if anchor.lower() == self.name)
            if headings:
                return headings
        return []

    def _near_and_far(self) -> list[_Spot]:
        """Find the pages of the same name in other folders, and those of nearly that name in the same folder."""
        if not self.name:
            return []
        namesakes = self.directory.by_name.get(self.name, [])[:_MOST_NAMESAKES]
        paths = {path for paths in self.readings for path in paths}
        folders = {posixpath.dirname(path) for path in paths}
        if self.resolved.reference or folders & self.directory.element_folders:
            # A vocabulary has the number of its element, and is not what a link to a lost element meant.
            namesakes = [doc for doc in namesakes if doc.page.kind != "vocabulary" or self._is_label_title_of(doc)]
        near_names = page_name_index(self.site, self.own_doc.locale).within(self.name, 1)
        slips = [f"{folder}/{name}" for folder in sorted(folders) for name in near_names if is_slip(self.name, name)]
        neighbours = self.directory.at([path for path in slips if path not in paths])
        return self._in_nearest_version(namesakes + neighbours)

    def _in_nearest_version(self, docs: list[Doc]) -> list[_Spot]:
        """Keep the pages of the release that the address names, or else those of the link's own version."""
        docs = list(dict.fromkeys(docs))
        if in_named_release := [doc for doc in docs if self._names_release_of(doc)]:
            return [_Spot(doc) for doc in in_named_release]
        own_version = [doc for doc in docs if scope_of(doc) == scope_of(self.own_doc)]
        return [_Spot(doc) for doc in own_version or self._moved_in_own_version(docs) or docs]

    def _names_release_of(self, doc: Doc) -> bool:
        collection = doc.source.collection
        return collection.is_release and collection.is_named_in_routes and self._begins_as(doc)

    def _moved_in_own_version(self, docs: list[Doc]) -> list[Doc]:
        """Return the pages of the link's own version that other versions have under another name."""
        own = self.own_doc.source.collection
        same_instance = [doc for doc in docs if doc.source.collection.name == own.name]
        moved = dict.fromkeys(counterpart_in(self.site, doc, own) for doc in same_instance)
        return [doc for doc in moved if doc and doc.is_published]

    def _is_label_title_of(self, doc: Doc) -> bool:
        return self.label == title_of(self.site, doc.page)

    def _label_speaks_against(self, spot: _Spot) -> bool:
        """Whether the label is another page's title, or would be a `label-conflict` on a link to this spot."""
        page = spot.doc.page
        if not self.label or self._is_label_title_of(spot.doc):
            return False
        if spot.anchor:
            heading = (anchors_of(self.site, page) or {})[spot.anchor]
            return bool(self.by_label) and folded(self.label) != folded(heading)
        if is_labelled(self.site, page):
            return would_conflict(self.site, self.own_doc.page, self.label, spot.doc)
        return bool(self.by_label) or bool(page.fault)

    def _may_mean_own_page(self) -> bool:
        """Whether the link has its own page's address, or a fragment. The page's name alone is not enough."""
        own_addresses = {loose_path(self.own_doc.route), loose_path(self.edition.within(self.own_doc.route))}
        return loose_path(self.path) in own_addresses or bool(split_url(self.link.url)[2])

    def _is_a_guess(self, spot: _Spot, by_address: list[_Spot]) -> bool:
        """Whether the only page that fits is still in doubt, because the link may mean something that is no page."""
        if self.resolved.reference:
            return False
        file = written_path(self.path, posixpath.dirname(self.own_doc.page.path))
        if not self.path.startswith("/") and file not in self.site.pages and self.site.files.is_file(file):
            return True  # A file that is not published, such as the repository's README.
        if not by_address:
            return self.link.kind == "image" or bool(_OTHER_FILE_OR_HOST.search(self.path))
        if spot in self.by_label or spot.anchor or spot in self._at_a_reading():
            return False
        # Only the name is alike. That says little across versions, plugins, or the edge of the site.
        if spot.doc.source.collection is not self.own_doc.source.collection and not self._begins_as(spot.doc):
            return True
        is_checked_by_label = bool(self.label) and is_labelled(self.site, spot.doc.page)
        return not is_checked_by_label and self._begins_elsewhere(spot.doc)

    def _begins_as(self, doc: Doc) -> bool:
        """Whether the path begins as the routes of a page's collection do."""
        route_base = join_route(doc.source.collection.route_base, "").lower()
        return self._from_top().startswith(route_base)

    def _begins_elsewhere(self, doc: Doc) -> bool:
        """Whether the path's first folder is none of the page's, nor a slip for one: it may be another site's."""
        steps = self._from_top().strip("/").split("/")
        if not self.path.startswith("/") or len(steps) == 1 or self._begins_as(doc):
            return False
        own_steps = loose_path(doc.route).strip("/").split("/")
        is_whole_route = steps[-len(own_steps) :] == own_steps
        return not is_whole_route and not any(is_slip(steps[0], step) for step in own_steps)

    def _former_partial(self) -> tuple[list[_Spot], bool]:
        """Find a page that was merged into its folder's index and left as a partial, and say if the label agrees."""
        folder, name = posixpath.split(loose_path(self.resolved.target.address))
        for doc in self.directory.at([folder]):
            partial = self.site.pages.get(f"{posixpath.dirname(doc.page.path)}/_{name}.mdx")
            heading = partial.body.headings[0].title if partial and partial.body.headings else None
            if not heading:
                continue
            anchors = [
                anchor for anchor, text in (anchors_of(self.site, doc.page) or {}).items() if text == heading.text
            ]
            if len(anchors) == 1:
                return [_Spot(doc, anchors[0])], folded(self.label) == folded(heading.text)
        return [], False

    def _with_similar_name(self) -> list[_Spot]:
        typed = posixpath.basename(loose_path(self.path))
        name = page_name_index(self.site, self.own_doc.locale).closest(typed)
        if not name or name == typed:
            return []
        return self._in_nearest_version(self.directory.by_name[name][:_MOST_NAMESAKES])[:1]

    def _to_address(self, doc: Doc) -> Doc:
        """Return the page whose address to write for `doc`: the last version's, if the link then means `doc`.

        An address that names no version should gain none. `/docs/next/` would be copied into the next release.
        """
        if not self.path.startswith("/") or is_file_link(self.link.kind, self.path) or self._begins_as(doc):
            return doc
        route = route_key(join_route(self.edition.base_url, unversioned_address(doc)))
        reached = self.edition.routes.get(route)
        return reached if reached and doc_meant(self.site, self.own_doc, reached, route) is doc else doc

    def _suggestion(self, spot: _Spot, is_sure: bool) -> Suggestion | None:
        """Return the address that would lead the link to a place, or None if none can be written."""
        fragment = split_url(self.link.url)[2] or spot.anchor
        url = address_of(self.site, self.own_doc, self.link, self._to_address(spot.doc), fragment)
        if not url:
            return None
        is_found = resolve(self.site, self.own_doc, self.own_doc.source, self.link.kind, url).state == "found"
        return Suggestion(url, spot.doc.page, is_sure and is_found and has_own_id(spot.doc.page))
