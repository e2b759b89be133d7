"""Two revisions of a site, compared page by page."""

from collections.abc import Callable, Hashable, Iterator
from functools import partial

from msgspec.structs import replace

from isbdm_lint.changes import fields
from isbdm_lint.changes.model import Change
from isbdm_lint.changes.pairing import pair_by
from isbdm_lint.rdf.graph import published_pages
from isbdm_lint.reading.records import Field, uri_entries
from isbdm_lint.relations.elements import element_named
from isbdm_lint.site.concepts import concepts_of, has_known_concepts
from isbdm_lint.site.model import Site
from isbdm_lint.site.pages import Page
from isbdm_lint.site.publishing import published_language, published_uri
from isbdm_lint.text import comparable, tidy


class Comparison:
    """The changes that lead from an earlier revision of a site to the present one."""

    def __init__(self, earlier: Site, site: Site) -> None:
        self.earlier = earlier
        self.site = site
        self.changes: list[Change] = []
        self._successors: dict[Page, Page] = {}
        # A page that cannot be read may not even show its kind, and must not pass for a removed or a new one.
        unreadable = _unreadable_paths(earlier) | _unreadable_paths(site)
        compared = {page.path for side in (earlier, site) for page in _compared_pages(side)}
        self.unread = sorted(unreadable & compared)
        """The pages that cannot be compared, since they cannot be read on one side."""
        for locale in site.editions | earlier.editions:
            old = _pages_of_locale(earlier, locale, leave_out=unreadable)
            new = _pages_of_locale(site, locale, leave_out=unreadable)
            pairs = self._pair_pages(old, new)
            self._successors |= {before: after for before, after in pairs if before and after}
            for before, after in pairs:
                self.changes += self._page_changes(before, after, locale)

    def _pair_pages(self, old: list[Page], new: list[Page]) -> list[tuple[Page | None, Page | None]]:
        def of_one_kind(trait_of: Callable[[Page], str]) -> Callable[[Page], Hashable]:
            return lambda page: trait_of(page) and (page.kind, trait_of(page))

        traits = [
            of_one_kind(lambda page: self._uri(page) + page.path),
            of_one_kind(self._uri),
            of_one_kind(lambda page: page.vocabulary.id.text),
            of_one_kind(lambda page: page.path),
            of_one_kind(lambda page: comparable(page.title)),
        ]
        return pair_by(old, new, traits)

    def _uri(self, page: Page) -> str:
        """Return a page's URI in today's namespace. A new namespace is one finding of `uri-changed`, and no change."""
        if page.kind != "element":
            return page.vocabulary.uri.text
        element = page.element
        if not element.id.text and not element.uri.text:
            return ""
        return published_uri(element, self.site.settings.namespaces)

    def _subject(self, page: Page, locale: str) -> Change:
        """Return a change that says which page it is about, and nothing else yet."""
        is_element = page.kind == "element"
        is_uri_unknown = is_element and "namespaces.published" in self.site.settings.unknown
        return Change(
            path=page.path,
            uri="" if is_uri_unknown else self._uri(page),
            label=tidy(page.title),
            noun="element" if is_element else "vocabulary",
            language=published_language(page.element, locale),
            is_translation=locale != self.site.default_locale,
        )

    def _page_changes(self, old: Page | None, new: Page | None, locale: str) -> Iterator[Change]:
        page = new or old
        assert page
        subject = self._subject(page, locale)
        if not (old and new):
            definition = page.element.definition.text or page.vocabulary.description.text
            yield replace(subject, change="added" if new else "removed", definition=tidy(definition))
            if subject.is_translation:
                return
        elif page.kind == "element":
            yield from self._element_changes(subject, old, new)
        else:
            yield from fields.vocabulary_changes(subject, old, new)
        if page.kind == "vocabulary":
            old_concepts = concepts_of(self.earlier, old) if old else []
            new_concepts = concepts_of(self.site, new) if new else []
            yield from fields.concept_changes(subject, old_concepts, new_concepts)

    def _element_changes(self, subject: Change, old: Page, new: Page) -> Iterator[Change]:
        yield from fields.element_text_changes(subject, old, new)
        if subject.is_translation:
            return  # It only repeats the rest.
        yield from fields.element_value_changes(subject, old.element, new.element)
        yield from fields.relation_changes(
            subject,
            old.element,
            new.element,
            old_relatives=partial(self._relatives, self.earlier, old),
            new_relatives=partial(self._relatives, self.site, new),
        )
        yield from fields.status_changes(subject, old.element, new.element)

    def _relatives(self, site: Site, page: Page, field: Field) -> dict[str, str]:
        """Map the elements that a key names to their titles. One that was renamed or renumbered is still the same."""
        titles = {}
        for entry in uri_entries(field):
            uri = entry.uri.text
            if relative := element_named(site, page, uri):
                relative = self._successors.get(relative, relative)
                titles[self._uri(relative) or relative.path] = tidy(relative.title)
            elif uri:
                published = uri.replace(site.settings.namespaces.reference, self.site.settings.namespaces.elements, 1)
                titles[published] = uri
        return titles


def _compared_pages(site: Site) -> list[Page]:
    return [page for page in published_pages(site) if page.kind in ("element", "vocabulary")]


def _pages_of_locale(site: Site, locale: str, leave_out: set[str]) -> list[Page]:
    pages = [page for page in _compared_pages(site) if page.path not in leave_out]
    return [page for page in pages if site.docs[page.path].locale == locale]


def _unreadable_paths(site: Site) -> set[str]:
    paths = set()
    for page in published_pages(site):
        if page.head.fault or (page.kind == "vocabulary" and not has_known_concepts(site, page)):
            paths.add(page.path)
    return paths
