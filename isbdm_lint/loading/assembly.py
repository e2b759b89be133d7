"""Files to a Site, and a Site brought up to date."""

from collections.abc import Collection, Iterable

from isbdm_lint.files.source import Files
from isbdm_lint.loading.loader import Loader
from isbdm_lint.site.layout import Source, find_collections, find_sources
from isbdm_lint.site.ledger import SLOW_QUESTIONS, Ledger
from isbdm_lint.site.model import Evidence, Site
from isbdm_lint.site.pages import Page
from isbdm_lint.site.partials import imported_pages
from isbdm_lint.site.sidecars import Sidecars
from isbdm_lint.site.watched import WatchedFiles


def assemble(loader: Loader, evidence: Evidence, ledger: Ledger | None = None) -> Site:
    """Read a site. `ledger` may be that of an earlier run. `renew` then finds what has changed since."""
    ledger = ledger or Ledger()
    sidecars = Sidecars(WatchedFiles(loader.files, ledger), loader.cache)
    collections = find_collections(sidecars, loader.settings)
    sources = find_sources(collections, loader.settings)
    pages: dict[str, Page] = {}
    unread = dict(sources)
    # A page may import a file from anywhere, and that file another.
    while unread:
        fresh = {path: Page(parsed, ledger) for path, parsed in loader.load(unread.values()).items()}
        pages |= fresh
        unread = _newly_imported(fresh.values(), sources, sidecars.files)
        sources |= unread
    return Site(loader.configuration, sidecars, collections, sources, pages, evidence=evidence, ledger=ledger)


def _newly_imported(pages: Iterable[Page], sources: dict[str, Source], files: Files) -> dict[str, Source]:
    """Return the Markdown files that some pages import and that are not among the sources yet, as partials."""
    partials = {}
    for page in pages:
        importer = sources[page.path]
        for path, _ in imported_pages(files, page):
            if path not in sources and files.is_file(path):
                partials[path] = Source(path, importer.collection, name=path, locale=importer.locale, kind=None)
    return partials


def renew(site: Site, loader: Loader, paths: Collection[str] | None = None) -> bool:
    """Look again at some pages, or at everything. Return False if the site must be assembled anew."""
    ledger = site.ledger
    put_off = () if paths is None else SLOW_QUESTIONS
    if paths is None:
        paths = site.pages
        ledger.ask_again(site, ledger.of_world, ledger.of_world)
    else:
        ledger.ask_again(site, ledger.of_world, paths)
    if not ledger.holds(site.structure):
        return False
    changed = []
    for path, parsed in loader.load(site.docs[path].source for path in paths).items():
        if site.pages[path].renew(parsed):
            changed.append(path)
    ledger.ask_again(site, ledger.of_pages, changed, put_off)
    return ledger.holds(site.structure)
