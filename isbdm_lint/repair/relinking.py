"""An address for a target that has moved, or from a page that has, in the form in which it was written."""

import posixpath
import re
from collections.abc import Iterator
from typing import NamedTuple
from urllib.parse import quote, unquote

from msgspec.structs import replace

from isbdm_lint.advice.addresses import address_of, encoded
from isbdm_lint.files.paths import dotted_path, written_path
from isbdm_lint.reading.page import Link
from isbdm_lint.repair.destinations import Destinations, static_address
from isbdm_lint.site.editions import Doc, Edition
from isbdm_lint.site.layout import join
from isbdm_lint.site.model import Site
from isbdm_lint.site.routes import join_route, route_key
from isbdm_lint.targets.resolution import Target, is_file_link, resolve, split_url

_PAST_THE_ROUTER = "pathname://"
"""Before a path within the site, this makes Docusaurus write a plain link."""
_IMPORT = re.compile(r"(?P<loaders>.*!|)(?P<path>(?:\.\.?|@site|)/[^?]*)(?P<query>.*)")


class Shift(NamedTuple):
    """A path or a route before the move, and after it."""

    old: str
    new: str


class Relinker:
    """Compares the site before a move with the site after it, in which no link has been edited yet."""

    def __init__(self, before: Site, after: Site, destinations: Destinations) -> None:
        self.before = before
        self.after = after
        self.later_path = destinations.of
        self.other_routes = _renamed_indexes(before, after) | _static_routes(before, destinations.moves)
        """The routes that change and are no page's: those of generated indexes, and of static files."""

    def later_doc(self, doc: Doc) -> Doc:
        path = self.later_path(doc.page.path)
        return self.after.editions[doc.locale].docs.get(path) or self.after.docs[path]

    def later_url_on_all(self, showing_docs: list[Doc], own_doc: Doc, link: Link) -> str | None:
        """Like `later_url`, for a partial's link, which must lead where it did from each page that shows it."""
        targets = {}
        for shown_on in showing_docs:
            target = resolve(self.before, shown_on, own_doc.source, link.kind, link.url)
            if target.doc:
                targets[shown_on] = target
        first = next(iter(targets or showing_docs))
        nearest_url = self.later_url(first, own_doc, link)
        if len(targets) < 2:
            return nearest_url
        for url in (nearest_url, self._fresh_url(first, link, targets[first])):
            if url and all(
                self._leads_to(target, shown_on, own_doc, link, url) for shown_on, target in targets.items()
            ):
                return url
        return None

    def later_url(self, shown_on: Doc, own_doc: Doc, link: Link) -> str | None:
        """Return what a link must say afterwards to lead where it did, or None if nothing does."""
        if link.url.startswith(f"{_PAST_THE_ROUTER}/"):
            within_site = replace(link, kind="component", url=link.url.removeprefix(_PAST_THE_ROUTER))
            url = self.later_url(shown_on, own_doc, within_site)
            return url and _PAST_THE_ROUTER + url
        target = resolve(self.before, shown_on, own_doc.source, link.kind, link.url)
        if not target.doc and target.state != "found":
            # A broken link that happens to reach a page from its new place may not mean that page.
            return None if self._later_target(shown_on, own_doc, link, link.url).doc else link.url
        path = unquote(split_url(link.url)[0])
        if not target.doc and link.kind in ("image", "markdown") and self._file_at(own_doc.page.path, path):
            return _with_path(link.url, self.later_file_path(own_doc.page.path, path))
        forms = [_with_path(link.url, form) for form in self._later_forms(shown_on, own_doc, link, target)]
        for url in (link.url, *forms):
            if self._leads_to(target, shown_on, own_doc, link, url):
                return url
        return self._fresh_url(shown_on, link, target)

    def later_file_path(self, holder: str, written: str) -> str:
        """Return how the file `holder` must name another: from itself, the site's folder or a static folder."""
        folders = self._folder_before_and_after(holder)
        old = self._file_at(holder, written) or written_path(written, folders.old)
        new = self.later_path(old)
        if written.startswith("/") and old != written_path(written, "."):
            if old == new:
                return written
            return static_address(self.before, new) or dotted_path(new, folders.new, self.before.files.root)
        if written_path(written, folders.new) == new:
            return written
        return next(self._forms(written, Shift(old, new), folders))

    def later_import(self, holder: str, source: str) -> str:
        """Return what an import must say afterwards. It may name loaders before its file, and a query after it."""
        match = _IMPORT.fullmatch(source)
        if not match:
            return source
        return match["loaders"] + self.later_file_path(holder, match["path"]) + match["query"]

    def _file_at(self, holder: str, written: str) -> str | None:
        """Return the file that the bundler finds for a path. One with a first / is sought in the static folders."""
        files = self.before.files
        if written.startswith("/"):
            paths = [join(folder, written) for folder in self.before.settings.site.static_directories]
        else:
            paths = [written_path(written, posixpath.dirname(holder))]
        return next(filter(files.is_file, map(files.spelt, paths)), None)

    def _later_target(self, shown_on: Doc, own_doc: Doc, link: Link, url: str) -> Target:
        return resolve(self.after, self.later_doc(shown_on), self.later_doc(own_doc).source, link.kind, url)

    def _leads_to(self, old: Target, shown_on: Doc, own_doc: Doc, link: Link, url: str) -> bool:
        """Whether a link that says `url` after the move leads to what was its target before."""
        new = self._later_target(shown_on, own_doc, link, url)
        if old.doc:
            return bool(new.doc and new.doc.page.path == self.later_path(old.doc.page.path))
        route = route_key(old.address)
        return new.state == "found" and route_key(new.address) == self.other_routes.get(route, route)

    def _fresh_url(self, shown_on: Doc, link: Link, target: Target) -> str | None:
        """Return an address for a page that need not resemble the one that was written."""
        if not target.doc:
            return None
        return address_of(self.after, self.later_doc(shown_on), link, self.later_doc(target.doc), target.fragment)

    def _folder_before_and_after(self, path: str) -> Shift:
        return Shift(posixpath.dirname(path), posixpath.dirname(self.later_path(path)))

    def _later_forms(self, shown_on: Doc, own_doc: Doc, link: Link, target: Target) -> Iterator[str]:
        """Return the paths that a link might have afterwards, whether it names a page's file or a route."""
        written = split_url(link.url)[0]
        if target.doc and is_file_link(link.kind, written):
            file = target.doc.page.path
            return self._forms(
                unquote(written), Shift(file, self.later_path(file)), self._folder_before_and_after(own_doc.page.path)
            )
        old = route_key(target.address)
        new = route_key(self.later_doc(target.doc).route) if target.doc else self.other_routes.get(old, old)
        folders = None
        if link.kind not in ("component", "outward"):
            folders = Shift(posixpath.dirname(shown_on.route), posixpath.dirname(self.later_doc(shown_on).route))
        return self._forms(unquote(written), Shift(old, new), folders)

    def _forms(self, written: str, target: Shift, folders: Shift | None) -> Iterator[str]:
        """Yield the ways to write the new target, the nearest to the old way first.

        `folders` is where a relative path is read from, and None if there can be no such path.
        """
        last_slash = "/" if written.endswith("/") else ""
        is_dotted = written.split("/")[0] in (".", "..")
        if folders and (is_dotted or _is_relative(written, target.old, folders.old)):
            parent, name = posixpath.split(target.new or "/")
            way = dotted_path(parent or ".", folders.new, self.before.files.root).removesuffix("/.")
            way = f"{way}/{name}".removesuffix("/") + last_slash
            if not is_dotted:
                yield way.removeprefix("./")
            yield way
        # What stands before the shared steps stays: a base URL, `@site`, a first slash or none.
        written_steps = written.removesuffix("/").split("/")
        old_steps = target.old.split("/")
        while written_steps and old_steps and written_steps[-1] == old_steps[-1]:
            written_steps.pop()
            old_steps.pop()
        new_steps = target.new.split("/")
        if new_steps[: len(old_steps)] == old_steps:
            yield "/".join(written_steps + new_steps[len(old_steps) :]) + last_slash or "/"


def _is_relative(written: str, target: str, folder: str) -> bool:
    return not written.startswith("/") and join(folder, written) == (target or "/")


def _renamed_indexes(before: Site, after: Site) -> dict[str, str]:
    """Return the old and new route of a category's generated index, which follows its folder's name."""
    renamed = {}
    for locale, edition in before.editions.items():
        old = _generated_routes(edition)
        new = _generated_routes(after.editions[locale])
        gone = list(old - new)
        made = list(new - old)
        if len(gone) == len(made) == 1 and "/category/" in gone[0] and "/category/" in made[0]:
            renamed[gone[0]] = made[0]
    return renamed


def _generated_routes(edition: Edition) -> set[str]:
    return {route for route, doc in edition.routes.items() if not doc}


def _static_routes(site: Site, moves: dict[str, str]) -> dict[str, str]:
    """Return the old and new route, in each locale, of each file that is moved among the static files."""
    routes = {}
    for old_path, new_path in moves.items():
        old = static_address(site, old_path)
        new = static_address(site, new_path)
        if not old or not new:
            continue
        for edition in site.editions.values():
            old_route = join_route(edition.base_url, old)
            new_route = join_route(edition.base_url, new)
            routes[old_route] = new_route
            if old.endswith("/index.html"):
                routes[posixpath.dirname(old_route)] = new_route.removesuffix("/index.html")
    return routes


def _with_path(url: str, path: str) -> str:
    """Return an address with another path, which is encoded as the old one was."""
    written = split_url(url)[0]
    if unquote(written) == path:
        return url
    query_and_fragment = url.strip()[len(written) :]
    encodes_accents = written.isascii() and not unquote(written).isascii()
    return (quote(path, safe="/@") if encodes_accents else encoded(path)) + query_and_fragment
