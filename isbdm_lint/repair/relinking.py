"""An address for a target that has moved, or from a page that has, in the form in which it was written."""

import posixpath
import re
from collections.abc import Callable, Iterator
from urllib.parse import quote, unquote

from isbdm_lint.advice.addresses import address_of, dotted_path, encoded
from isbdm_lint.reading.page import Link
from isbdm_lint.site.editions import Doc
from isbdm_lint.site.layout import join
from isbdm_lint.site.model import Site
from isbdm_lint.site.routes import route_key
from isbdm_lint.targets.resolution import Target, is_file_link, resolve, split_url

Pair = tuple[str, str]
"""Before the move, and after it."""


class Relinker:
    def __init__(self, before: Site, after: Site, place: Callable[[str], str]) -> None:
        self.before = before
        self.after = after
        self.place = place
        """Gives the path that a file will have."""
        self.generated = _renamed_indexes(before, after)
        """The route of a category's generated index follows its folder's name, unless it has a label."""

    def doc(self, doc: Doc) -> Doc:
        path = self.place(doc.page.path)
        return self.after.editions[doc.locale].docs.get(path) or self.after.docs[path]

    def url_for_all(self, showing_docs: list[Doc], own_doc: Doc, link: Link) -> str | None:
        """A partial's relative link is read on each page that shows it, and one address must do for them all."""
        targets = {
            shown_on: resolve(self.before, shown_on, own_doc.source, link.kind, link.url) for shown_on in showing_docs
        }
        if len(led := {shown_on: target for shown_on, target in targets.items() if target.doc}) < 2:
            return self.url(next(iter(led or showing_docs)), own_doc, link)
        (first, target), source = next(iter(led.items())), self.doc(own_doc).source
        assert target.doc
        whole = address_of(self.after, self.doc(first), link, self.doc(target.doc), target.fragment)
        for url in filter(None, (self.url(first, own_doc, link), whole)):
            later = (resolve(self.after, self.doc(shown_on), source, link.kind, url) for shown_on in led)
            if all(map(self._is_same, led.values(), later)):
                return url
        return None

    def url(self, shown_on: Doc, own_doc: Doc, link: Link) -> str | None:
        """Return what a link must say afterwards to lead where it did, or None if nothing does."""
        target = resolve(self.before, shown_on, own_doc.source, link.kind, link.url)
        path, folders = split_url(link.url)[0], self._folders(own_doc.page.path)
        later, source = self.doc(shown_on), self.doc(own_doc).source
        if not target.doc and target.state != "found":
            # A broken link that happens to reach a page from its new place may not mean that page.
            return None if resolve(self.after, later, source, link.kind, link.url).doc else link.url
        if not target.doc and link.kind in ("image", "markdown"):
            file = _file(unquote(path), folders[0]) if not path.startswith("/") else ""
            if file and self.before.files.is_file(file):
                return _with_path(link.url, self.file_path(own_doc.page.path, unquote(path)))
        old = new = route_key(target.address)
        if target.doc and is_file_link(link.kind, path):
            old, new = target.doc.page.path, self.place(target.doc.page.path)
        else:
            folders = posixpath.dirname(shown_on.route), posixpath.dirname(later.route)
            new = route_key(self.doc(target.doc).route) if target.doc else self.generated.get(old, old)
        forms = _forms(unquote(path), (old, new), None if link.kind in ("component", "outward") else folders)
        for url in (link.url, *(_with_path(link.url, form) for form in forms)):
            if self._is_same(target, resolve(self.after, later, source, link.kind, url)):
                return url
        return address_of(self.after, later, link, self.doc(target.doc), target.fragment) if target.doc else None

    def _is_same(self, old: Target, new: Target) -> bool:
        if old.doc:
            return bool(new.doc and new.doc.page.path == self.place(old.doc.page.path))
        route = route_key(old.address)
        return new.state == "found" and route_key(new.address) == self.generated.get(route, route)

    def _folders(self, path: str) -> Pair:
        return posixpath.dirname(path), posixpath.dirname(self.place(path))

    def file_path(self, holder: str, written: str) -> str:
        """Return how one file must name another afterwards: from itself, or from the site's root."""
        folders = self._folders(holder)
        old = _file(written, folders[0])
        if _file(written, folders[1]) == (new := self.place(old)):
            return written
        return next(_forms(written, (old, new), folders))

    def source(self, holder: str, source: str) -> str:
        """Likewise for an import, which may name loaders before its file and a query after it."""
        match = re.fullmatch(r"(.*!|)((?:\.\.?|@site|)/[^?]*)(.*)", source)
        return match[1] + self.file_path(holder, match[2]) + match[3] if match else source


def _renamed_indexes(before: Site, after: Site) -> dict[str, str]:
    renamed = {}
    for locale, edition in before.editions.items():
        old, new = ({r for r, doc in own.routes.items() if not doc} for own in (edition, after.editions[locale]))
        gone, made = sorted(old - new), sorted(new - old)
        if len(gone) == len(made) == 1 and "/category/" in gone[0] and "/category/" in made[0]:
            renamed[gone[0]] = made[0]
    return renamed


def _file(written: str, folder: str) -> str:
    if written.startswith(("@site/", "/")):
        return join(written.partition("/")[2])
    return join(folder, written)


def _forms(written: str, target: Pair, folders: Pair | None) -> Iterator[str]:
    """Yield the ways to write the new target, the nearest to the old way first. `folders` are those it is read from."""
    slash, is_dotted = "/" * written.endswith("/"), written.split("/")[0] in (".", "..")
    is_relative = folders and not written.startswith("/") and join(folders[0], written) == (target[0] or "/")
    if folders and (is_dotted or is_relative):
        parent, name = posixpath.split(target[1] or "/")
        way = dotted_path(parent or ".", folders[1]).removesuffix("/.")
        way = f"{way}/{name}".removesuffix("/") + slash
        yield way if is_dotted else way.removeprefix("./")
        yield way
    # What stands before the shared steps stays: a base URL, `@site`, a first slash or none.
    own, old, new = (path.split("/") for path in (written.removesuffix("/"), *target))
    while own and old and own[-1] == old[-1]:
        own, old = own[:-1], old[:-1]
    if new[: len(old)] == old:
        yield "/".join(own + new[len(old) :]) + slash or "/"


def _with_path(url: str, path: str) -> str:
    written = split_url(url)[0]
    if unquote(written) == path:
        return url
    is_all_encoded = written.isascii() and not unquote(written).isascii()
    return (quote(path, safe="/@") if is_all_encoded else encoded(path)) + url.strip()[len(written) :]
