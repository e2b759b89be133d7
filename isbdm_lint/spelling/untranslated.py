"""The passages of a locale's page that are still the original's. They are in its language, and share its slips."""

from collections.abc import Iterator

from isbdm_lint.finding import Span
from isbdm_lint.reading.page import Slot
from isbdm_lint.reading.passages import Passage
from isbdm_lint.site.counterparts import translations_of
from isbdm_lint.site.model import Site, derived, original_of
from isbdm_lint.site.pages import Page
from isbdm_lint.spelling.own_text import is_in_spans
from isbdm_lint.spelling.page_words import WordPlace


def is_untranslated_at(site: Site, page: Page, position: int) -> bool:
    """Whether a position of a locale's page lies in a passage that the original has too."""
    return is_in_spans(position, _untranslated_spans(site, page))


def copies_of_word(site: Site, original: Page, word: WordPlace) -> Iterator[tuple[Page, Slot]]:
    """Yield the places that a word has in the untranslated copies of its passage.

    A title is left out: its copies follow it by the rules on titles.
    """
    from isbdm_lint.reading.positions import Positions

    for translation in translations_of(site, original).values():
        for copy in _copies_by_start_of_original(site, translation).get(word.passage_start, ()):
            if copy.kind != "title":
                yield translation, Positions(copy, translation.text).slot(word.first, word.first + len(word.text))


@derived
def _untranslated_spans(site: Site, page: Page) -> list[Span]:
    return sorted(copy.span for copies in _copies_by_start_of_original(site, page).values() for copy in copies)


@derived
def _copies_by_start_of_original(site: Site, page: Page) -> dict[int, list[Passage]]:
    """Return a page's untranslated passages, by where the first with the same words begins in the original."""
    original = original_of(site, site.docs[page.path])
    if not original or original.fault or page.fault:
        return {}
    starts: dict[tuple[str, str, str], int] = {}
    for passage in original.passages():
        starts.setdefault((passage.kind, passage.language, passage.text), passage.span[0])
    copies: dict[int, list[Passage]] = {}
    for passage in page.passages():
        start = starts.get((passage.kind, passage.language, passage.text))
        if start is not None:
            copies.setdefault(start, []).append(passage)
    return copies
