"""Two revisions of a site, compared page by page."""

import posixpath
from collections.abc import Callable, Hashable, Iterator
from functools import partial

from msgspec.structs import replace

from isbdm_lint.changes import fields
from isbdm_lint.changes.copied_texts import OriginalTexts
from isbdm_lint.changes.model import Change
from isbdm_lint.changes.pairing import pair_by
from isbdm_lint.changes.text_changes import TextComparison
from isbdm_lint.rdf.graph import published_pages
from isbdm_lint.reading.passages import body_passages
from isbdm_lint.reading.records import Field, uri_entries
from isbdm_lint.relations.elements import element_named
from isbdm_lint.site.concepts import concepts_of, has_known_concepts
from isbdm_lint.site.model import Site, original_of
from isbdm_lint.site.pages import Page, comparable_title
from isbdm_lint.site.partials import docs_showing, partials_shown
from isbdm_lint.site.past import moves
from isbdm_lint.site.publishing import published_language, published_uri
from isbdm_lint.text import listed, tidy

_WITH_URIS = ("element", "vocabulary")


class Comparison:
    """The changes that lead from an earlier revision of a site to the present one."""

    def __init__(self, earlier: Site, site: Site) -> None:
        self.earlier = earlier
        self.site = site
        self.changes: list[Change] = []
        partials = _shown_partials(earlier) | _shown_partials(site)
        old_pages = _compared_pages(earlier, partials)
        new_pages = _compared_pages(site, partials)
        # A page that cannot be read may not even show its kind, and must not pass for a removed or a new one.
        unreadable = _unreadable_paths(earlier, old_pages) | _unreadable_paths(site, new_pages)
        self.unread = {path for path in unreadable if self._may_have_changed(path)}
        """The pages that cannot be compared in full, since they cannot be read on one side."""
        pairs_by_locale = {}
        for locale in site.editions | earlier.editions:
            old = _pages_of_locale(earlier, old_pages, locale, leave_out=unreadable)
            new = _pages_of_locale(site, new_pages, locale, leave_out=unreadable)
            pairs_by_locale[locale] = self._pair_pages(old, new)
        all_pairs = [pair for pairs in pairs_by_locale.values() for pair in pairs]
        self._successors = {before: after for before, after in all_pairs if before and after}
        self._text = TextComparison(earlier, site, self._successors)
        for locale, pairs in pairs_by_locale.items():
            for before, after in pairs:
                self.changes += self._page_changes(before, after, locale)

    def _may_have_changed(self, path: str) -> bool:
        old = self.earlier.pages.get(path)
        new = self.site.pages.get(path)
        # A vocabulary's concepts may be in another file.
        return not old or not new or old.text != new.text or new.kind == "vocabulary"

    def _pair_pages(self, old: list[Page], new: list[Page]) -> list[tuple[Page | None, Page | None]]:
        """Find each page again, though it may have been moved, renamed or renumbered."""

        def of_one_kind(*parts_of: Callable[[Page], str]) -> Callable[[Page], Hashable]:
            """Return a trait that pages of one kind share if all these facts agree. It is false if one is empty."""

            def trait_of(page: Page) -> Hashable:
                parts = tuple(part_of(page) for part_of in parts_of)
                return all(parts) and (page.kind if page.kind in _WITH_URIS else "", parts)

            return trait_of

        traits = [
            of_one_kind(self._uri, _path),
            of_one_kind(self._uri),
            of_one_kind(lambda page: page.vocabulary.id.text),
            of_one_kind(_path, comparable_title),
            of_one_kind(comparable_title, _body_text),
            of_one_kind(_path),
            of_one_kind(lambda page: moves(self.site).get(page.path, page.path)),
            of_one_kind(comparable_title, _file_name),
            of_one_kind(comparable_title),
            of_one_kind(lambda page: "" if page.kind in _WITH_URIS else _body_text(page)),
        ]
        return pair_by(old, new, traits)

    def _uri(self, page: Page) -> str:
        """Return a page's URI in today's namespace. A new namespace is one finding of `uri-changed`, and no change."""
        if page.kind == "vocabulary":
            return page.vocabulary.uri.text
        if page.kind != "element":
            return ""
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
            page_title=tidy(page.title) or self._titles_of_pages_showing(page),
            noun="page" if page.kind == "post" else page.kind,
            language=published_language(page.element, locale),
            is_translation=locale != self.site.default_locale,
        )

    def _titles_of_pages_showing(self, partial: Page) -> str:
        """Name a partial as a reviewer knows it: by the pages on which its text stands."""
        docs = docs_showing(self.site).get(partial.path, ())
        titles = [tidy(doc.page.title) for doc in docs if doc.is_published and doc.locale == self.site.default_locale]
        return listed(dict.fromkeys(filter(None, titles)), most=3) if any(titles) else ""

    def _page_changes(self, old: Page | None, new: Page | None, locale: str) -> Iterator[Change]:
        page = new or old
        assert page
        subject = self._subject(page, locale)
        original = self._original_texts(old, new)
        if old and new:
            for change in self._front_matter_changes(subject, old, new):
                if not (original and _is_copied(change, original)):
                    yield change
            yield from self._text_changes(subject, old, new, original)
            return
        site = self.site if new else self.earlier
        if original and original.has_page(site, page):
            return
        if not original and not site.docs[page.path].is_published:
            return  # A partial's text comes and goes with the pages that show it.
        concepts = concepts_of(site, page) if page.kind == "vocabulary" else []
        yield replace(
            subject,
            change="added" if new else "removed",
            definition=tidy(page.element.definition.text or page.vocabulary.description.text),
            terms=tuple(tidy(concept.name) for concept in concepts),
        )

    def _original_texts(self, old: Page | None, new: Page | None) -> OriginalTexts | None:
        """Return what the original of a translation says or has said. None for a page that is no translation."""
        old_original = original_of(self.earlier, self.earlier.docs[old.path]) if old else None
        new_original = original_of(self.site, self.site.docs[new.path]) if new else None
        if old_original and not new_original:
            new_original = self._successors.get(old_original)
        sides = [(self.site, new_original), (self.earlier, old_original)]
        revisions = [(site, page) for site, page in sides if page]
        return OriginalTexts(revisions) if revisions else None

    def _front_matter_changes(self, subject: Change, old: Page, new: Page) -> Iterator[Change]:
        if new.kind == "element":
            yield from self._element_changes(subject, old, new)
        elif new.kind == "vocabulary":
            yield from fields.vocabulary_changes(subject, old, new)
            yield from fields.concept_changes(subject, concepts_of(self.earlier, old), concepts_of(self.site, new))
        elif not old.fault and not new.fault:
            yield from fields.title_changes(subject, old, new)

    def _text_changes(self, subject: Change, old: Page, new: Page, original: OriginalTexts | None) -> Iterator[Change]:
        if old.text == new.text:
            return
        if old.fault or new.fault:
            self.unread.add(new.path)
        else:
            yield from self._text.changes(subject, old, new, original)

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


def _is_copied(change: Change, original: OriginalTexts) -> bool:
    """Whether a change to the front matter of a locale's page only replaces one of the original's texts by another."""
    texts = (change.label, change.definition) if change.form == "whole" else (change.old, change.new)
    return all(map(original.has_text, texts))


def _path(page: Page) -> str:
    return page.path


def _file_name(page: Page) -> str:
    return posixpath.basename(page.path)


def _body_text(page: Page) -> str:
    """Return all that a reader sees below a page's level-1 heading."""
    return "\n".join(passage.text for passage in body_passages(page.body) if passage.level != 1)


def _shown_partials(site: Site) -> set[str]:
    return {shown.path for page in published_pages(site) for shown in partials_shown(site, page)}


def _compared_pages(site: Site, partials: set[str]) -> list[Page]:
    """Return the published pages of the version that is being edited, and those of the partials that the site has."""
    pages = published_pages(site) + [site.pages[path] for path in sorted(partials) if path in site.pages]
    return list(dict.fromkeys(pages))


def _unreadable_paths(site: Site, pages: list[Page]) -> set[str]:
    paths = set()
    for page in pages:
        if page.head.fault or (page.kind == "vocabulary" and not has_known_concepts(site, page)):
            paths.add(page.path)
    return paths


def _pages_of_locale(site: Site, pages: list[Page], locale: str, leave_out: set[str]) -> list[Page]:
    return [page for page in pages if page.path not in leave_out and site.docs[page.path].locale == locale]
