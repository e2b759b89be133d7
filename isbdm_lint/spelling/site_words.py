"""What a site's own words say of a word that no list knows."""

from bisect import bisect_left
from collections import Counter
from collections.abc import Iterable, Iterator

from isbdm_lint.nearest import distance, is_slip
from isbdm_lint.site.indexes import indexed
from isbdm_lint.site.model import Site, derived, readable_pages
from isbdm_lint.site.pages import Page
from isbdm_lint.spelling.concept_text import concept_file_of
from isbdm_lint.spelling.page_words import PageWords, Unlisted, words_by_language, words_in_concept_file
from isbdm_lint.text import folded

Corpus = tuple[str, str]
"""A language and a version of the site. Each has its own words."""

_ESTABLISHED = 3
"""A word on so many pages is one of the site's own, even if no list has it."""
_COPIED = 10
"""Unless the word that it resembles is on so many times more: then it is a slip that was copied."""
_SHORT = 4
"""Nearly every abbreviation of so few letters is one slip away from some word."""
_LITTLE_WORDS = ("the", "that", "this", "which", "and", "of", "has", "with", "from", "are", "is", "an", "or")
"""These make no compounds, so a word that one is glued to has lost a space."""


class WordCounts:
    """On how many pages each word stands. It follows edits, at a cost that depends only on the pages that changed."""

    def __init__(self) -> None:
        self.pages: Counter[str] = Counter()
        self._page_words: set[str] = set()
        self._in_order: list[str] = []
        """All the words. Empty when it must be made again."""
        self._backwards_in_order: list[str] = []
        self._near: dict[str, list[str]] = {}

    def change_to(self, page_words: Iterable[str]) -> None:
        """Count other pages, each given as its words parted by spaces. Pages with the same words count as one."""
        before = self._page_words
        self._page_words = set(page_words)
        added = Counter(" ".join(self._page_words - before).split())
        if not before:
            self.pages = added
            self._in_order = []
            self._near = {}
            return
        added.subtract(" ".join(before - self._page_words).split())
        for word, more in added.items():
            if more:
                self._add_to_count(word, more)

    def _add_to_count(self, word: str, more: int) -> None:
        is_new = word not in self.pages
        self.pages[word] += more
        if not self.pages[word]:
            del self.pages[word]
        if is_new or word not in self.pages:
            self._in_order = []
            self._near.pop(word, None)
            for typed in [typed for typed in self._near if _is_near(typed, word)]:
                del self._near[typed]

    def near(self, typed: str) -> list[str]:
        """Return the site's words for which this one may be a slip."""
        if typed not in self._near:
            if not self._in_order:
                self._in_order = sorted(self.pages)
                self._backwards_in_order = sorted([word[::-1] for word in self.pages])
            beginning, end = _ends(typed)
            candidates = set(_those_that_begin(beginning, self._in_order))
            candidates.update([word[::-1] for word in _those_that_begin(end[::-1], self._backwards_in_order)])
            self._near[typed] = sorted(word for word in candidates if _is_near(typed, word))
        return self._near[typed]


def _those_that_begin(beginning: str, words_in_order: list[str]) -> list[str]:
    first = bisect_left(words_in_order, beginning)
    return words_in_order[first : bisect_left(words_in_order, f"{beginning}\U0010ffff", first)]


def _ends(typed: str) -> tuple[str, str]:
    """Return a beginning and an end of a word, of which a slip leaves at least one as it is."""
    half = max(1, (len(typed) - 1) // 2)
    return typed[: min(half, 3)], typed[-half:]


def _is_near(typed: str, word: str) -> bool:
    # Most pairs are told apart by the cheaper tests.
    if abs(len(word) - len(typed)) > 2 or (word[0] != typed[0] and word[-1] != typed[-1]) or word == typed:
        return False
    if len(set(typed).symmetric_difference(word)) > 3:
        return False
    return is_slip(typed, word) or _is_jumble(typed, word)


def _is_jumble(typed: str, word: str) -> bool:
    """Whether a long word has the right letters, and a few near its end in the wrong order, as "langauge" has."""
    is_alike = len(typed) >= 8 and typed[:3] == word[:3] and typed[-1] == word[-1]
    return is_alike and sorted(typed) == sorted(word) and distance(typed, word, 2) <= 2


def _corpus_of(site: Site, page: Page, language: str) -> Corpus:
    return language, site.docs[page.path].source.collection.version


@indexed(readable_pages)
def _words_by_corpus(site: Site, page: Page) -> Iterator[tuple[Corpus, tuple[Page, PageWords]]]:
    for _, words in words_by_file(site, page):
        yield _corpus_of(site, page, words.language), (page, words)


def words_by_file(site: Site, page: Page) -> Iterator[tuple[str, PageWords]]:
    """Yield the words for which a page answers, with their file: its own, or that of its concepts."""
    for words in words_by_language(site, page):
        yield page.path, words
    if path := concept_file_of(site, page):
        for words in words_in_concept_file(site, page, path):
            yield path, words


class _CorpusSpelling:
    """The misspelt words of one corpus. They are sought again only if its own pages' words have changed."""

    def __init__(self, language: str) -> None:
        self._language = language
        self._counts = WordCounts()
        self._pages: list[tuple[Page, PageWords]] = []
        self._misspelt: list[tuple[Page, Unlisted, str]] = []

    def misspelt_in(self, pages: list[tuple[Page, PageWords]]) -> list[tuple[Page, Unlisted, str]]:
        if pages != self._pages:
            self._misspelt = list(self._find_misspellings(pages))
            self._pages = list(pages)
        return self._misspelt

    def _find_misspellings(self, pages: list[tuple[Page, PageWords]]) -> Iterator[tuple[Page, Unlisted, str]]:
        unknown: dict[Unlisted, dict[Page, None]] = {}
        for page, words in pages:
            for place in words.unknown:
                unknown.setdefault(place.word, {})[page] = None
        if not unknown:
            return
        counts = self._counts
        counts.change_to(words.used for _, words in pages)
        unlisted = {word.lowered for word in unknown}
        for word, holders in unknown.items():
            candidates = []
            for near in counts.near(word.lowered):
                is_listed = "-" not in near and near not in unlisted
                is_near = _differs_by_a_slip(word, near, self._language)
                if is_near and _outweighs(near, word, counts, is_listed=is_listed):
                    candidates.append(near)
            if meant := _likeliest_correction(word, candidates, counts, self._language):
                for page in holders:
                    yield page, word, meant


@derived
def _kept_spelling(site: Site, corpus: Corpus) -> _CorpusSpelling:
    """Return the spelling check of a corpus. It reads no fact, so edits never discard what it has learnt."""
    language, _ = corpus
    return _CorpusSpelling(language)


def misspelt_words(site: Site) -> Iterator[tuple[Page, Unlisted, str]]:
    """Yield each misspelt word of each page, with the word in lower case that was meant."""
    for corpus, pages in _words_by_corpus(site).items():
        yield from _kept_spelling(site, corpus).misspelt_in(pages)


def unchecked_pages(site: Site) -> Iterator[Page]:
    """Yield the pages that have too many unlisted words for their spelling to be checked."""
    for pages in _words_by_corpus(site).values():
        yield from (page for page, words in pages if not words.is_checked)


def _differs_by_a_slip(word: Unlisted, near: str, language: str) -> bool:
    """Whether two words differ as a slip does, and not as a name or another form of the word would."""
    typed = word.lowered
    if near.replace("-", "") == typed:
        return True
    if word.is_derived or "-" in near or typed == f"{near}s":
        return False
    has_same_letters = sorted(typed) == sorted(near)
    has_other_letter = len(typed) == len(near) and not has_same_letters
    stem = max(len(typed), len(near)) - 3
    has_other_ending = typed[:stem] == near[:stem]
    if distance(typed, near, 1) > 1 and not has_same_letters:
        return language == "en" and not word.may_be_name and not has_other_ending
    if language != "en":
        # These languages have more forms and compounds than their lists hold.
        is_other_word = has_other_letter and folded(typed) != folded(near)
        return len(typed) > _SHORT and typed[0] == near[0] and not has_other_ending and not is_other_word
    if word.may_be_name:
        return not has_other_ending and not has_other_letter
    return len(typed) > _SHORT or _is_slip_in_short_word(typed, near)


def _is_slip_in_short_word(typed: str, near: str) -> bool:
    """Whether a short word differs from another as no abbreviation would."""
    if near in _LITTLE_WORDS and len(near) > 2:
        return True
    has_doubled_letter = any(typed == near[: at + 1] + near[at:] for at in range(len(near)))
    if has_doubled_letter:
        return typed[-1] != typed[-2]  # An abbreviation doubles its last for the plural, as "mss" does.
    lacks_letter_before_last = len(typed) < len(near) and typed[-1] == near[-1]
    return len(typed) == _SHORT and (sorted(typed) == sorted(near) or lacks_letter_before_last)


def _outweighs(near: str, word: Unlisted, counts: WordCounts, *, is_listed: bool) -> bool:
    """Whether the site uses a word so much that an unlisted one which resembles it is unlikely to be meant."""
    own = counts.pages[word.lowered]
    if own >= _ESTABLISHED or word.may_be_name:
        return counts.pages[near] >= _COPIED * max(1, own)
    if is_listed:
        return True
    return len(near) > _SHORT and counts.pages[near] >= _ESTABLISHED * max(1, own)


def _likeliest_correction(word: Unlisted, candidates: list[str], counts: WordCounts, language: str) -> str:
    if word.usual_meaning and (not candidates or word.usual_meaning in candidates):
        return word.usual_meaning
    may_be_glued = language == "en" and not word.may_be_name and not word.is_derived
    if may_be_glued and counts.pages[word.lowered] < _ESTABLISHED and (two := _as_two_words(word.lowered, counts)):
        return two
    return min(candidates, key=lambda near: (distance(word.lowered, near, 2), -counts.pages[near]), default="")


def _as_two_words(typed: str, counts: WordCounts) -> str:
    """Return the two words of the site between which a space seems to be lost, or an empty text."""
    if not typed.startswith(_LITTLE_WORDS) and not typed.endswith(_LITTLE_WORDS):
        return ""
    for at in range(2, len(typed) - 1):
        first = typed[:at]
        second = typed[at:]
        is_ending = second in ("or", "an")
        has_little_word = first in _LITTLE_WORDS or (second in _LITTLE_WORDS and not is_ending)
        if has_little_word and first in counts.pages and second in counts.pages:
            return f"{first} {second}"
    return ""
