"""What git knows of a target that is not there: it was deleted, or is not tracked yet."""

import posixpath
from collections.abc import Iterator

from isbdm_lint.advice.addresses import loose_path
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
from isbdm_lint.text import clipped, quoted, unquote


def lost_target(site: Site, shown_on: Doc, link: Link, target: Target) -> tuple[str, str] | None:
    """Return the message and the help for a link to nothing, if git explains it. Such a link gets no repair."""
    address, url = route_key(target.address), clipped(link.url)
    written = unquote(split_url(link.url)[0])
    files = [address, join(posixpath.dirname(shown_on.page.path), written), written.removeprefix("@site/")]
    for inside in (written, site.editions[shown_on.locale].within(address)):
        files += (join(folder, inside) for folder in site.settings.site.static_directories)
    page = _untracked_routes(site, shown_on.locale).get(address)
    for path in [page] if page else files:
        if help := advice_to_add(site, path):
            return f"{url} leads to {path}, which git does not track", help
    deleted = _deleted_addresses(site, shown_on.locale)
    if path := deleted.get(loose_path(address), ""):
        old = deleted_pages(site)[path]
        # A page that has the same title has taken its place, and the repair may lead there.
        if old.title not in by_title(site, scope_of(shown_on)):
            what = f"the {'element' if old.is_element else 'page'} {quoted(old.title)}" if old.title else "a page"
            return f"{url} leads to {what}, which was deleted", f"Remove the link, or restore {path} from git."
    return None


def advice_on_file(site: Site, path: str) -> str:
    """Return the help for a missing file that was deleted or is not tracked. One with a near name is not meant then."""
    if path.endswith(MARKDOWN) and path in deleted_pages(site) and not advice_to_add(site, path):
        return f"{path} was deleted. Remove this too, or restore the file from git."
    return advice_to_add(site, path)


def advice_to_add(site: Site, path: str) -> str:
    """Return the help for a file that is missing only because `--tracked` does not see it."""
    is_left_out = sees_only_tracked(site, "") and not path.startswith("/") and is_hidden(site, path)
    return f"The commit would lack it: run `git add` on {path}." if is_left_out else ""


@derived
def _untracked_routes(site: Site, locale: str) -> dict[str, str]:
    return dict(_routes(site, locale, hidden_pages(site)))


@derived
def _deleted_addresses(site: Site, locale: str) -> dict[str, str]:
    deleted = deleted_pages(site)
    pairs = (*_routes(site, locale, deleted), *((path, path) for path in deleted))
    return {loose_path(address): path for address, path in pairs}


def _routes(site: Site, locale: str, pages: dict[str, PageRevision]) -> Iterator[tuple[str, str]]:
    for collection in site.collections:
        for path, page in pages.items():
            if (name := path.removeprefix(f"{collection.folder}/")) != path and collection.is_page(name):
                slug = page_slug(collection.content, name, Head({"id": page.id, "slug": page.slug}))
                yield route_key(site.editions[locale].route(collection, slug)), path
