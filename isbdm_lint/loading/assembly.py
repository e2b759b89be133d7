"""Files to a Site, and a Site brought up to date."""

from collections.abc import Iterable

from isbdm_lint.loading.loader import Loader
from isbdm_lint.site.layout import Source, find_collections, find_sources
from isbdm_lint.site.ledger import Ledger
from isbdm_lint.site.model import Evidence, Site
from isbdm_lint.site.pages import Page
from isbdm_lint.site.partials import imported_pages
from isbdm_lint.site.sidecars import Sidecars
from isbdm_lint.site.watched import Watched


def assemble(loader: Loader, evidence: Evidence, ledger: Ledger | None = None) -> Site:
    """`ledger` may be that of an earlier run. `renew` then finds what has changed since."""
    ledger = ledger or Ledger()
    sidecars = Sidecars(Watched(loader.files, ledger), loader.cache)
    collections = find_collections(sidecars, loader.settings)
    sources = due = find_sources(collections, loader.settings)
    pages: dict[str, Page] = {}
    # A page may import a file from anywhere, and that file another.
    while due:
        fresh = {path: Page(parsed, ledger) for path, parsed in loader.load(due.values()).items()}
        due = {
            path: Source(path, sources[page.path].collection, path, sources[page.path].locale, None)
            for page in fresh.values()
            for path, _ in imported_pages(page)
            if path not in sources and sidecars.files.is_file(path)
        }
        sources, pages = sources | due, pages | fresh
    return Site(loader.configuration, sidecars, collections, sources, pages, evidence, ledger)


def renew(site: Site, loader: Loader, paths: Iterable[str] | None = None) -> bool:
    """Look again at some pages, or at everything. Return False if the site must be assembled anew."""
    ledger = site.ledger
    if paths is None:
        paths = site.pages
        ledger.ask_again(site, ledger.of_world, ledger.of_world)
    else:
        ledger.ask_again(site, ledger.of_world, paths := list(paths))
    if ledger.holds(site.structure):
        parsed = loader.load(site.docs[path].source for path in paths)
        ledger.ask_again(site, ledger.of_pages, [path for path in parsed if site.pages[path].renew(parsed[path])])
    return ledger.holds(site.structure)
