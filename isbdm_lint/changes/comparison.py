"""What has changed in the elements and concepts since an earlier revision, as a committee would list it."""

from collections.abc import Callable, Hashable, Iterator, Sequence
from typing import Literal, TypeVar

from msgspec import Struct
from msgspec.structs import replace

from isbdm_lint.rdf.graph import published_pages
from isbdm_lint.reading.page import dotted
from isbdm_lint.relations.elements import element_named
from isbdm_lint.site.concept_files import NOTES
from isbdm_lint.site.concepts import Concept, by_language, concepts_of, has_known_concepts
from isbdm_lint.site.element_keys import VERSION_KEYS, is_deprecated, language_of, published_uri, uris_in
from isbdm_lint.site.model import Site
from isbdm_lint.site.pages import Page
from isbdm_lint.text import comparable, tidy

T = TypeVar("T")
_RELATIONS = ("elementSuperType", "subPropertyOf", "inverseOf", "equivalentProperty")
_TEXTS = ("label", "definition", "scopeNote")
_VALUES = (("id",), *(("RDF", name) for name in ("uri", "type", "domain", "range", "isDefinedBy")))


class Change(Struct, frozen=True):
    path: str
    uri: str
    label: str
    noun: Literal["element", "vocabulary", "concept"]
    language: str
    is_translation: bool
    vocabulary: str = ""
    """The title of a concept's vocabulary."""
    change: Literal["added", "removed", "changed"] = "changed"
    field: str = ""
    old: str = ""
    new: str = ""
    definition: str = ""
    """Of what is added or removed."""


def _pairs(old: Sequence[T], new: Sequence[T], *marks: Callable[[T], Hashable]) -> list[tuple[T | None, T | None]]:
    """Pair what has the same first mark, then of the rest what has the same second, and so on. New order leads."""
    left, partners = dict(enumerate(old)), dict[int, T]()
    for mark in marks:
        index = {mark(item): place for place, item in reversed(left.items()) if mark(item)}
        for place, item in enumerate(new):
            if place not in partners and mark(item) in index:
                partners[place] = left.pop(index.pop(mark(item)))
    return [*((partners.get(place), item) for place, item in enumerate(new)), *((item, None) for item in left.values())]


def _altered(about: Change, field: str, old: str, new: str) -> Iterator[Change]:
    if comparable(old) != comparable(new):
        yield replace(about, field=field, old=tidy(old), new=tidy(new))


def _altered_texts(about: Change, field: str, old: dict[str, str], new: dict[str, str]) -> Iterator[Change]:
    for language in new | old:
        yield from _altered(replace(about, language=language), field, old.get(language, ""), new.get(language, ""))


def _notes(concept: Concept, name: str) -> dict[str, str]:
    notes = sorted(note for note in concept.notes if note[0] == name)
    return {language: "; ".join(text for _, other, text in notes if other == language) for _, language, _ in notes}


class Comparison:
    def __init__(self, earlier: Site, site: Site) -> None:
        self.earlier, self.site = earlier, site
        self.unread: list[str] = []
        """The pages that cannot be compared, since they cannot be read on one side."""
        self.changes: list[Change] = []
        self._successors: dict[Page, Page] = {}
        # A page that cannot be read may not even show its kind, and must not pass for a removed or a new one.
        sides = [published_pages(side) for side in (earlier, site)]
        faulty = {page.path for pages in sides for page in pages if page.head.fault}
        for side, pages in zip((earlier, site), sides, strict=True):
            faulty |= {p.path for p in pages if p.kind == "vocabulary" and not has_known_concepts(side, p)}
        sides = [[page for page in pages if page.kind in ("element", "vocabulary")] for pages in sides]
        self.unread = sorted(faulty & {page.path for pages in sides for page in pages})
        for locale in site.editions | earlier.editions:
            old, new = (
                [page for page in pages if page.path not in faulty and side.docs[page.path].locale == locale]
                for side, pages in zip((earlier, site), sides, strict=True)
            )
            self._compare(old, new, locale)

    def _compare(self, old: list[Page], new: list[Page], locale: str) -> None:
        def marked(mark: Callable[[Page], str]) -> Callable[[Page], Hashable]:
            return lambda page: mark(page) and (page.kind, mark(page))

        marks = (
            lambda page: self._uri(page) + page.path,
            self._uri,
            lambda page: page.head.text("vocabularyId"),
            lambda page: page.path,
            lambda page: comparable(page.title),
        )
        pairs = _pairs(old, new, *map(marked, marks))
        self._successors |= {was: now for was, now in pairs if was and now}
        for was, now in pairs:
            page = now or was
            assert page
            is_element, head = page.kind == "element", page.head
            about = Change(
                page.path,
                "" if is_element and "namespaces.published" in self.site.settings.unknown else self._uri(page),
                tidy(page.title),
                "element" if is_element else "vocabulary",
                language_of(head, locale),
                locale != self.site.default_locale,
            )
            if not (was and now):
                definition = tidy(head.text("RDF", "definition") or head.text("description"))
                self.changes.append(replace(about, change="added" if now else "removed", definition=definition))
            else:
                self.changes += (self._element if is_element else self._vocabulary)(about, was, now)
            if not is_element and ((was and now) or not about.is_translation):
                self.changes += self._concepts(replace(about, noun="concept", vocabulary=about.label), was, now)

    def _uri(self, page: Page) -> str:
        """A new namespace is one finding of `uri-changed`, so both sides are read in today's."""
        if page.kind != "element":
            return page.head.text("uri")
        has_uri = page.head.text("id") or page.head.text("RDF", "uri")
        return published_uri(page.head, self.site.settings.namespaces) if has_uri else ""

    def _element(self, about: Change, old: Page, new: Page) -> Iterator[Change]:
        was, now = old.head, new.head
        yield from _altered(about, "title", old.title, new.title)
        for name in _TEXTS:
            texts = was.text("RDF", name), now.text("RDF", name)
            if name != "label" or any(t not in ("", p.title) for t, p in zip(texts, (old, new), strict=True)):
                yield from _altered(about, f"RDF.{name}", *texts)
        if about.is_translation:
            return  # It only repeats the rest.
        for key in _VALUES:
            yield from _altered(about, dotted(key), was.text(*key), now.text(*key))
        for name in _RELATIONS:
            before, after = self._relatives(self.earlier, old, name), self._relatives(self.site, new, name)
            if before.keys() != after.keys():
                yield replace(about, field=f"RDF.{name}", old="; ".join(before.values()), new="; ".join(after.values()))
        if is_deprecated(was) != is_deprecated(now):
            flags = (str(is_deprecated(head)).lower() for head in (was, now))
            yield from _altered(about, "deprecated", *flags)
        else:
            yield from _altered(
                about, "RDF.status", *(head.text("RDF", "status") or "Published" for head in (was, now))
            )
            for name in VERSION_KEYS:
                yield from _altered(about, name, was.text(name), now.text(name))

    def _relatives(self, site: Site, page: Page, name: str) -> dict[str, str]:
        """Map the elements that a key names to their titles. One that was renamed or renumbered is still the same."""
        found = {}
        for _, uri in uris_in(page.head, name):
            if other := element_named(site, page, uri):
                other = self._successors.get(other, other)
                found[self._uri(other) or other.path] = tidy(other.title)
            elif uri:
                namespaces = site.settings.namespaces
                found[uri.replace(namespaces.reference, self.site.settings.namespaces.elements, 1)] = uri
        return found

    def _vocabulary(self, about: Change, old: Page, new: Page) -> Iterator[Change]:
        for name in ("title", "description", "scopeNote"):
            texts = (by_language(page.head.get(name), about.language) for page in (old, new))
            yield from _altered_texts(about, name, *texts)
        for name in () if about.is_translation else ("uri", "vocabularyId"):
            yield from _altered(about, name, old.head.text(name), new.head.text(name))

    def _concepts(self, of: Change, old: Page | None, new: Page | None) -> Iterator[Change]:
        # Texts come before positions, so that an insertion is one change and not a renaming of all that follows.
        marks: tuple[Callable[[Concept], Hashable], ...] = (
            lambda concept: concept.has_own_uri and concept.uri,
            lambda concept: comparable(concept.name),
            lambda concept: comparable(next(iter(concept.definition.values()), "")),
            lambda concept: not concept.has_own_uri and concept.uri and concept.anchor,
        )
        before = concepts_of(self.earlier, old) if old else []
        for was, now in _pairs(before, concepts_of(self.site, new) if new else [], *marks):
            concept = now or was
            assert concept
            about = replace(of, uri=concept.uri, label=tidy(concept.name))
            if not (was and now):
                definition = tidy(next(iter(concept.definition.values()), ""))
                yield replace(about, change="added" if now else "removed", definition=definition)
                continue
            key = dotted(now.key, False)
            yield from _altered_texts(about, f"{key}.value", was.value, now.value)
            yield from _altered_texts(about, f"{key}.definition", was.definition, now.definition)
            yield from _altered_texts(about, f"{key}.scopeNote", was.scope_note, now.scope_note)
            for name in NOTES if was.notes != now.notes else ():
                yield from _altered_texts(about, f"{key}.{name}", _notes(was, name), _notes(now, name))
            if (was.has_own_uri or now.has_own_uri) and not about.is_translation:
                yield from _altered(about, f"{key}.uri", was.uri, now.uri)
