"""The site as it is built for one locale: every route, and the page behind it."""

import posixpath
from collections import defaultdict

from msgspec import Struct
from msgspec.structs import replace

from isbdm_lint.reading.page import Head
from isbdm_lint.settings.model import Settings
from isbdm_lint.site.generated import generated_slugs
from isbdm_lint.site.layout import Collection, Source, join
from isbdm_lint.site.pages import Page, summary
from isbdm_lint.site.routes import join_route, page_slug, route_key, with_slash_policy
from isbdm_lint.site.sidecars import Sidecars

_PLACING_KEYS = ("slug", "id", "parse_number_prefixes", "draft", "unlisted", "tags", "authors")


@summary
def placing(page: Page) -> Head:
    """Return the part of the front matter from which routes are made."""
    data = page.head.data
    return Head({key: data[key] for key in _PLACING_KEYS if key in data})


class Doc(Struct, frozen=True, eq=False):
    """A page as one locale shows it. An untranslated page is a Doc in every locale."""

    page: Page
    source: Source
    locale: str
    route: str
    """With the base URL, and not percent-encoded. Empty for a partial."""
    is_published: bool

    @property
    def is_fallback(self) -> bool:
        """Whether the locale has no file for the page, and shows the original."""
        return self.locale != self.source.locale


class Edition:
    """The site in one locale, with all its versions."""

    def __init__(self, locale: str, settings: Settings) -> None:
        site = settings.site
        usual_base_url = site.base_url if locale == site.default_locale else f"{site.base_url}{locale}/"
        self.locale = locale
        self.docusaurus = settings.docusaurus
        self.base_url = site.locale_base_urls.get(locale, usual_base_url)
        self.trailing_slash = site.trailing_slash
        self.docs: dict[str, Doc] = {}
        """By path, drafts too."""
        self.routes: dict[str, Doc | None] = {}
        """By `route_key`. None stands for a generated page, or one written in JavaScript."""
        self.drafts: dict[str, Doc] = {}
        self.claims: dict[str, list[str]] = defaultdict(list)
        """The files that have each route, the one that keeps it first."""

    def route(self, collection: Collection, slug: str) -> str:
        """Return the whole route, with the base URL, of a slug within a collection."""
        route = join_route(self.base_url, collection.route_base, slug)
        return with_slash_policy(route, self.base_url, self.trailing_slash)

    def within(self, route: str) -> str:
        """Return a route without the base URL, as editors write it, or an empty text if it lies outside."""
        return route[len(self.base_url) - 1 :] if f"{route}/".startswith(self.base_url) else ""

    def place(self, source: Source, page: Page) -> Doc:
        """Return a Doc for a page, whether or not this edition builds it."""
        slug = page_slug(source.collection.content, source.name, placing(page))
        route = self.route(source.collection, slug) if source.kind else ""
        return Doc(page, source, self.locale, route=route, is_published=False)

    def add(
        self, collection: Collection, sources: dict[str, Source], pages: dict[str, Page], sidecars: Sidecars
    ) -> None:
        """Add a collection's pages, each from this locale's folder if it is there, and its generated routes."""
        folder = collection.translated.get(self.locale, "")
        translated = set(collection.files.get(folder, ()))
        heads = {}
        for name in filter(collection.is_page, collection.files[collection.folder]):
            path = join(folder if name in translated else collection.folder, name)
            if path not in pages:  # It is written in JavaScript.
                key = route_key(self.route(collection, page_slug(collection.content, name, Head())))
                self.claims[key].insert(0, path)
                self.routes.setdefault(key, None)
                continue
            doc = self.place(sources[path], pages[path])
            if placing(doc.page).flag("draft"):
                self.docs[path] = self.drafts[route_key(doc.route)] = doc
            else:
                self._publish(replace(doc, is_published=True))
                heads[name] = placing(doc.page)
        for slug in generated_slugs(sidecars, collection, self.locale, heads, self.docusaurus):
            self.routes.setdefault(route_key(self.route(collection, slug)), None)

    def _publish(self, doc: Doc) -> None:
        """Give a page its route, and note it among the pages that claim that route."""
        key = route_key(doc.route)
        path = doc.page.path
        self.docs[path] = doc
        holder = self.routes.get(key)
        # Of two pages with one route, the one that is named for it is more likely the one meant.
        if holder and _is_named_for(doc) and not _is_named_for(holder):
            self.claims[key].insert(0, path)
            holder = None
        else:
            self.claims[key].append(path)
        self.routes[key] = holder or doc


def _is_named_for(doc: Doc) -> bool:
    """Whether a page's route ends as its file's name does, and so comes from no `slug` or `id`."""
    stem = posixpath.splitext(doc.source.name)[0].removesuffix("/index")
    return route_key(doc.route).endswith(f"/{stem}")
