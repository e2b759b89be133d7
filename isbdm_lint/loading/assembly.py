"""Files to Site."""

from isbdm_lint.loading.loader import Loader
from isbdm_lint.settings.loading import Configuration
from isbdm_lint.site.layout import Source, find_collections, find_sources
from isbdm_lint.site.model import Evidence, Site, forget_derived, imported_path
from isbdm_lint.site.sidecars import Sidecars


def assemble(configuration: Configuration, sidecars: Sidecars, loader: Loader, evidence: Evidence) -> Site:
    forget_derived()
    collections = find_collections(sidecars, configuration.settings)
    sources = find_sources(collections, configuration.settings)
    pages = fresh = loader.load(sources.values())
    # A page may import a file from anywhere, and that file another.
    while fresh:
        imported = {}
        for page in fresh.values():
            importer = sources[page.path]
            for statement in page.body.imports:
                path = imported_path(page.path, statement)
                if path and path not in sources and sidecars.files.is_file(path):
                    imported[path] = Source(path, importer.collection, path, importer.locale, None)
        sources |= imported
        fresh = loader.load(imported.values())
        pages = pages | fresh
    return Site(configuration, sidecars, collections, sources, pages, evidence)
