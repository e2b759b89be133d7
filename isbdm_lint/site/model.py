"""The Site: all that a rule may read."""

import posixpath
from collections.abc import Callable
from functools import cache
from typing import TYPE_CHECKING, Any, TypeVar, cast

from msgspec import Struct

from isbdm_lint.files.disk import Files
from isbdm_lint.reading.page import Import, Page
from isbdm_lint.settings.loading import Configuration
from isbdm_lint.site.editions import Doc, Edition
from isbdm_lint.site.layout import CURRENT, MARKDOWN, Collection, Source, join
from isbdm_lint.site.sidecars import Sidecars

if TYPE_CHECKING:
    from isbdm_lint.rdf.published import BuiltPage, Serialization
    from isbdm_lint.site.history import History

F = TypeVar("F", bound=Callable[..., Any])

Scope = tuple[str, str]
"""A locale and a version. Titles, ids and the hierarchy hold within one."""


class Evidence(Struct):
    """What is known of a site from outside its files."""

    history: "History | None" = None
    former_titles: dict[str, dict[str, str]] = {}
    """What earlier passes of `--fix` knew of each page's former titles, before they mended the traces."""
    built: "dict[str, BuiltPage] | None" = None
    """Each element's page in the build, by its source's path."""
    rdf_files: "list[Serialization]" = []
    earlier: "Site | None" = None
    """The site at the revision `since`."""
    since: str = ""


class Site:
    def __init__(
        self,
        configuration: Configuration,
        sidecars: Sidecars,
        collections: list[Collection],
        sources: dict[str, Source],
        pages: dict[str, Page],
        evidence: Evidence,
    ) -> None:
        self.configuration = configuration
        self.settings = configuration.settings
        self.files: Files = sidecars.files
        self.collections = collections
        self.pages = pages
        self.evidence = evidence
        self.editions = {locale: Edition(locale, self.settings) for locale in self.settings.site.locales}
        for edition in self.editions.values():
            for collection in collections:
                edition.add(collection, sources, pages, sidecars)
        self.homes: dict[str, Doc] = {}
        """Each page in the locale that it is written for."""
        for path, page in pages.items():
            edition = self.editions[sources[path].locale]
            self.homes[path] = edition.docs.get(path) or edition.place(sources[path], page)

    @property
    def default_locale(self) -> str:
        return self.settings.site.default_locale

    @property
    def latest_version(self) -> str:
        """The version that is being edited, or else the newest."""
        return next((c.version for c in self.collections if c.content.plugin == "docs"), CURRENT)


_REMEMBERED: list[Callable[[], None]] = []


def derived(compute: F) -> F:
    """Work a function's result out once for each site and arguments, however many rules ask."""
    remembered = cache(compute)
    _REMEMBERED.append(remembered.cache_clear)
    return cast(F, remembered)


def forget_derived() -> None:
    """Free the results for sites that are done with. Those for any other would only be worked out again."""
    for clear in _REMEMBERED:
        clear()


def scope_of(doc: Doc) -> Scope:
    return doc.locale, doc.source.collection.version


@derived
def docs_in(site: Site, scope: Scope) -> list[Doc]:
    return [doc for doc in site.editions[scope[0]].docs.values() if doc.source.collection.version == scope[1]]


def original_of(site: Site, doc: Doc) -> Page | None:
    """Return the page that a translation translates."""
    path = join(doc.source.collection.folder, doc.source.name)
    return site.pages.get(path) if path != doc.page.path else None


def imported_path(importer: str, statement: Import) -> str | None:
    """Return the Markdown file that an import names, if it names one of this site."""
    source = statement.source
    if not source.endswith(MARKDOWN):
        return None
    if source.startswith("@site/"):
        return join(source.removeprefix("@site/"))
    return join(posixpath.dirname(importer), source) if source.startswith(("./", "../")) else None
