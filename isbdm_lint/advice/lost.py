"""What git knows of a target that is not there: it was deleted, or is not tracked yet. No other is meant then."""

import posixpath
from collections.abc import Iterator

from isbdm_lint.advice.addresses import loose_path
from isbdm_lint.files.paths import written_path
from isbdm_lint.files.source import MARKDOWN
from isbdm_lint.history.revisions import PageRevision
from isbdm_lint.labels.titles import by_title
from isbdm_lint.reading.page import Head, Link
from isbdm_lint.site.editions import Doc
from isbdm_lint.site.layout import join
from isbdm_lint.site.model import Site, derived, scope_of
from isbdm_lint.site.past import deleted_pages
from isbdm_lint.site.routes import page_slug, route_key
from isbdm_lint.site.untracked import hidden_pages, is_hidden, sees_only_tracked
from isbdm_lint.targets.resolution import Target, split_url
from isbdm_lint.text import unquote


def is_untracked(site: Site, path: str) -> bool:
    """Whether a file is missing only because `--tracked` does not see it."""
    return sees_only_tracked(site, "") and not path.startswith("/") and is_hidden(site, path)


def was_deleted(site: Site, path: str) -> bool:
    """Whether git knows of a page that was at this path."""
    return path.endswith(MARKDOWN) and path in deleted_pages(site)


def untracked_target(site: Site, shown_on: Doc, link: Link, target: Target) -> str | None:
    """Return the file that a broken link leads to on the disk, if only `--tracked` does not see it."""
    address = route_key(target.address)
    if page := _untracked_routes(site, shown_on.locale).get(address):
        return page if is_untracked(site, page) else None
    written = unquote(split_url(link.url)[0])
    paths = [address, written_path(written, posixpath.dirname(shown_on.page.path)), written]
    for within_static in (written, site.editions[shown_on.locale].within(address)):
        paths += (join(folder, within_static) for folder in site.settings.site.static_directories)
    return next((path for path in paths if is_untracked(site, path)), None)


def deleted_target(site: Site, shown_on: Doc, target: Target) -> tuple[str, PageRevision] | None:
    """Return the path of the deleted page that a broken link led to, and that page as it last was."""
    path = _deleted_addresses(site, shown_on.locale).get(loose_path(route_key(target.address)))
    if not path:
        return None
    page = deleted_pages(site)[path]
    # A page that has the same title has taken its place, and the repair may lead there.
    is_replaced = page.title in by_title(site, scope_of(shown_on))
    return None if is_replaced else (path, page)


@derived
def _untracked_routes(site: Site, locale: str) -> dict[str, str]:
    return dict(_routes_and_paths(site, locale, hidden_pages(site)))


@derived
def _deleted_addresses(site: Site, locale: str) -> dict[str, str]:
    """Map the route and the path of each deleted page, in loose form, to its path."""
    deleted = deleted_pages(site)
    by_route = {loose_path(route): path for route, path in _routes_and_paths(site, locale, deleted)}
    return by_route | {loose_path(path): path for path in deleted}


def _routes_and_paths(site: Site, locale: str, pages: dict[str, PageRevision]) -> Iterator[tuple[str, str]]:
    """Yield the route that each of some absent pages would have, with its path."""
    for collection in site.collections:
        for path, page in pages.items():
            name = path.removeprefix(f"{collection.folder}/")
            if name != path and collection.is_page(name):
                slug = page_slug(collection.content, name, Head({"id": page.id, "slug": page.slug}))
                yield route_key(site.editions[locale].route(collection, slug)), path
