"""One page in each version and locale.

A page's place is its `Source`: a docs instance and a version, which make its collection, a locale, and a name.
Its counterparts are the pages at that place in the other versions and locales.
"""

import posixpath
from collections import defaultdict
from collections.abc import Callable

from isbdm_lint.site.editions import Doc, placing
from isbdm_lint.site.layout import Collection, join
from isbdm_lint.site.model import Site, derived
from isbdm_lint.site.navigation import sidebars_path
from isbdm_lint.site.pages import Page, summary
from isbdm_lint.site.past import past_of
from isbdm_lint.site.routes import join_route, page_slug, route_key


def translations_of(site: Site, original: Page) -> dict[str, Page]:
    """Return the files that stand for a page in other locales, by locale. One may be a mere copy."""
    source = site.docs[original.path].source
    if source.is_in_translations:
        return {}
    paths = {locale: join(folder, source.name) for locale, folder in source.collection.translated.items()}
    return {locale: site.pages[path] for locale, path in paths.items() if path in site.pages}


@derived
def versions_of(site: Site, collection: Collection) -> list[Collection]:
    """Return all versions of a collection's docs instance: the current one, then the releases from new to old."""
    return [other for other in site.collections if other.name == collection.name]


def current_version_of(site: Site, collection: Collection) -> Collection | None:
    """Return the version from which releases are cut, unless the site leaves it out."""
    return next((version for version in versions_of(site, collection) if not version.is_release), None)


def counterpart_in(site: Site, doc: Doc, version: Collection) -> Doc | None:
    """Return a page as another version has it, in the same locale, even if it has been moved between the two."""
    name = _name_in(site, doc.source.name, doc.source.collection, version)
    shown = site.editions[doc.locale].docs
    for folder in version.folders(doc.locale):
        path = join(folder, name)
        if path in site.docs:
            return shown.get(path) or site.docs[path]
    return None


def released_from(site: Site, page: Page) -> Page | None:
    """Return the current page, in the same locale's folder, of which a release's page began as a copy."""
    doc = site.docs[page.path]
    current = current_version_of(site, doc.source.collection)
    if not current or current is doc.source.collection:
        return None
    counterpart = counterpart_in(site, doc, current)
    if not counterpart or counterpart.source.is_in_translations != doc.source.is_in_translations:
        return None
    return counterpart.page


def unversioned_address(doc: Doc) -> str:
    """Return a page's address without the base URL, as it is while the page's version is the site's last."""
    content = doc.source.collection.content
    return join_route(content.route_base_path, page_slug(content, doc.source.name, placing(doc.page)))


def doc_meant(site: Site, linking: Doc, reached: Doc | None, route: str) -> Doc | None:
    """Return the page that a link on `linking` means, where it really leads to `route` and finds `reached` there.

    An address without a version leads into whichever version is the site's last. It means the page at that place
    in the version of `linking`. An address that names a release, or another docs instance, means what it reaches.
    """
    own = linking.source.collection
    if reached is None:
        is_versioned = len(versions_of(site, own)) > 1
        return _at_same_address(site, linking, route, own.content.route_base_path) if is_versioned else None
    other = reached.source.collection
    if other is own or other.name != own.name or (other.is_release and other.is_named_in_routes):
        return reached
    return _at_same_address(site, linking, reached.route, other.route_base) or counterpart_in(site, reached, own)


def _at_same_address(site: Site, linking: Doc, route: str, route_base: str) -> Doc | None:
    """Return the page of `linking`'s version whose route ends as `route` does after `route_base`."""
    edition = site.editions[linking.locale]
    own = linking.source.collection
    start = join_route(edition.base_url, route_base, "")
    if not f"{route}/".startswith(start):
        return None
    doc = edition.routes.get(route_key(join_route(edition.base_url, own.route_base, route[len(start) :])))
    return doc if doc and doc.source.collection is own else None


def copied_from(site: Site, path: str) -> list[str]:
    """Return the files of which one in a locale or a release began as a copy. The current original comes last."""
    place = _place_of_file(site, path)
    if place is None:
        return _sidebars_copied_from(site, path)
    collection, locale, name = place
    paths = [join(collection.folder, name)]
    current = current_version_of(site, collection)
    if current and current is not collection:
        name_today = _name_in(site, name, collection, current)
        paths += [join(folder, name_today) for folder in current.folders(locale)]
    return [other for other in paths if other != path]


def _place_of_file(site: Site, path: str) -> tuple[Collection, str, str] | None:
    """Return the collection, the locale and the name of a file among the translations or the releases."""
    for collection in site.collections:
        for locale, folder in collection.translated.items():
            if path.startswith(f"{folder}/"):
                return collection, locale, path.removeprefix(f"{folder}/")
        if collection.is_release and path.startswith(f"{collection.folder}/"):
            return collection, site.default_locale, path.removeprefix(f"{collection.folder}/")
    return None


def _sidebars_copied_from(site: Site, path: str) -> list[str]:
    for collection in site.collections:
        if collection.is_release and path == sidebars_path(collection):
            current = current_version_of(site, collection)
            return [sidebars_path(current)] if current else []
    return []


def _name_in(site: Site, name: str, version: Collection, other: Collection) -> str:
    """Return the name that a file of one version has in another. It is the same, unless the file was moved."""
    if name in _file_names(site, other):
        return name
    return _moved_between(site, version, other).get(name, name)


@derived
def _file_names(site: Site, collection: Collection) -> set[str]:
    return set(collection.files[collection.folder])


@derived
def _moved_between(site: Site, version: Collection, other: Collection) -> dict[str, str]:
    """Pair the pages that only one version has with those that only the other has, and map their names."""
    ours = _pages_named(site, version, _file_names(site, version) - _file_names(site, other))
    theirs = _pages_named(site, other, _file_names(site, other) - _file_names(site, version))
    pairs: dict[str, str] = {}
    for marks_of in _MARKS_OF_ONE_PAGE:
        holders = defaultdict(list)
        for name, page in theirs.items():
            for mark in marks_of(site, page):
                holders[mark].append(name)
        for name, page in ours.items():
            alike = {holder for mark in marks_of(site, page) for holder in holders.get(mark, ())}
            if len(alike) == 1:
                pairs[name] = alike.pop()
        ours = {name: page for name, page in ours.items() if name not in pairs}
        paired = set(pairs.values())
        theirs = {name: page for name, page in theirs.items() if name not in paired}
    return pairs


def _pages_named(site: Site, collection: Collection, names: set[str]) -> dict[str, Page]:
    paths = {name: join(collection.folder, name) for name in sorted(names)}
    return {name: site.pages[path] for name, path in paths.items() if path in site.pages}


@summary
def _published_id(page: Page) -> str:
    if page.kind == "element":
        return page.element.id.text
    return page.vocabulary.id.text if page.kind == "vocabulary" else ""


def _by_id(site: Site, page: Page) -> list[str]:
    """Return the keys that match a page across versions by its published id."""
    return [f"{page.kind} {_published_id(page)}"] if _published_id(page) else []


def _by_names_in_git(site: Site, page: Page) -> list[str]:
    source = site.docs[page.path].source
    past = past_of(site, page)
    former_paths = past.paths if past else []
    return [source.name, *(path.removeprefix(f"{source.collection.folder}/") for path in former_paths)]


def _by_file_name(site: Site, page: Page) -> list[str]:
    return [f"{page.kind} {posixpath.basename(page.path)}"]


def _by_title(site: Site, page: Page) -> list[str]:
    """Return the keys that match a page across versions by its title, if it publishes no id."""
    return [f"{page.kind} {page.title}"] if page.title and not _published_id(page) else []


_MARKS_OF_ONE_PAGE: list[Callable[[Site, Page], list[str]]] = [_by_id, _by_names_in_git, _by_title, _by_file_name]
"""What shows that two files with different names are one page, the surest first."""
