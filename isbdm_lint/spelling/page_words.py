"""The words of one page, and where those stand that no word list knows."""

from collections.abc import Callable, Iterator
from typing import TYPE_CHECKING

from msgspec import Struct

from isbdm_lint.patterns import lazy_pattern
from isbdm_lint.reading.page import Proof, Slot
from isbdm_lint.reading.passages import Passage
from isbdm_lint.site.model import Site, cached_derived
from isbdm_lint.site.pages import Page, summary_in_site
from isbdm_lint.spelling.concept_text import concept_passages, proof_of_concepts
from isbdm_lint.spelling.dictionary import Dictionary, dictionary_of
from isbdm_lint.spelling.own_text import is_in_spans, spans_of_other_rules
from isbdm_lint.spelling.word_lists import language_of

if TYPE_CHECKING:
    from isbdm_lint.reading.proofreading.page_text import PageText

_LONGEST_WORD = 40
_SHORTEST_MISSPELT_NAME = 8
"""Shorter names are too often a letter away from a word."""
MOST_UNKNOWN = 1000
"""A page with more different words that no list has is not in the language of its locale."""
_SENTENCE_START = lazy_pattern(r"(?:\n|[.!?:][)\]]? )[(\[¿¡]*\Z")
_TOKEN = lazy_pattern(r"[^\W\d_]+")
_NEARBY = 40

_Reader = Callable[[], tuple[list[Passage], str]]
"""Returns a file's passages and its source. Only a file with an unknown word needs them."""


class Unlisted(Struct, frozen=True, array_like=True, gc=False):
    """A word that is in no word list. It may be a slip, a name, or a term of the trade."""

    lowered: str
    may_be_name: bool
    is_derived: bool
    """Whether prefixes and endings make it from a known word."""
    usual_meaning: str
    """The word of which it is a well-known misspelling, if any."""


class WordPlace(Struct, frozen=True, array_like=True, gc=False):
    """One place of an unlisted word."""

    word: Unlisted
    text: str
    slot: Slot
    label: str
    """The link's label in which it stands, if any."""
    passage_start: int
    """Where its passage begins in the source."""
    first: int
    """Its position in that passage's text."""


class PageWords(Struct, frozen=True, array_like=True, gc=False):
    """A page's words in one language."""

    language: str
    used: str
    """In lower case and parted by spaces. Copies of titles are left out."""
    unknown: tuple[WordPlace, ...]
    is_checked: bool = True
    """False if it has more than `MOST_UNKNOWN` unlisted words, of which none is then given."""


@summary_in_site
def words_by_language(site: Site, page: Page) -> list[PageWords]:
    """Return a page's words in each language that has a word list."""

    def read() -> tuple[list[Passage], str]:
        elsewhere = spans_of_other_rules(page)
        return [passage for passage in page.passages() if not is_in_spans(passage.span[0], elsewhere)], page.text

    return _words_of_text(site, page, [page.head.proof, page.body.proof], read)


@cached_derived
def words_in_concept_file(site: Site, page: Page, path: str) -> list[PageWords]:
    """Return the words of a vocabulary's `csvFile` in each language that has a word list."""

    def read() -> tuple[list[Passage], str]:
        text = site.text_of(path)
        return concept_passages(text), text

    return _words_of_text(site, page, [proof_of_concepts(site, path)], read)


def _words_of_text(site: Site, page: Page, proofs: list[Proof], read: _Reader) -> list[PageWords]:
    used: dict[str, list[str]] = {}
    copied: dict[str, list[str]] = {}
    for proof in proofs:
        for tag, words in proof.words.items():
            used.setdefault(page_language(site, page, tag), []).extend(words.split())
        for tag, words in proof.copied_words.items():
            copied.setdefault(page_language(site, page, tag), []).extend(words.split())
    found = []
    for language in sorted({*used, *copied}):
        if dictionary := dictionary_of(site, language):
            own = dict.fromkeys(used.get(language, ()))
            unknown = {word for word in dictionary.unknown_among([*own, *copied.get(language, ())]) if _is_judged(word)}
            if page.kind == "example":
                unknown -= set(_TOKEN.findall(page.element.title.text.lower()))  # These are the publication's.
            is_checked = len(unknown) <= MOST_UNKNOWN
            places: tuple[WordPlace, ...] = ()
            if unknown and is_checked:
                places = tuple(_places_of_unknown_words(site, page, read, unknown, dictionary))
            found.append(PageWords(language, " ".join(own), places, is_checked))
    return found


def page_language(site: Site, page: Page, tag: str = "") -> str:
    """Return the language of a text on a page. `tag` is that which the text gives itself, if any."""
    return language_of(tag or site.docs[page.path].locale)


def _is_judged(word: str) -> bool:
    return 3 <= len(word) <= _LONGEST_WORD and "-" not in word


def _places_of_unknown_words(
    site: Site, page: Page, read: _Reader, unknown: set[str], dictionary: Dictionary
) -> Iterator[WordPlace]:
    from isbdm_lint.reading.proofreading.page_text import PageText
    from isbdm_lint.reading.proofreading.words import WORD

    all_passages, source = read()
    passages = []
    for passage in all_passages:
        if passage.is_transcribed or not _may_hold(passage.text, unknown):
            continue
        if page_language(site, page, passage.language) == dictionary.language:
            passages.append(passage)
    text = PageText(passages, source)
    for match in WORD.finditer(text.prose):
        first = match.start(1)
        for word in match[1].split("-"):
            last = first + len(word)
            if word.lower() in unknown and (unlisted := _as_unlisted(text, first, last, dictionary)):
                number = text.number_at(first)
                yield WordPlace(
                    unlisted,
                    word,
                    slot=text.slot(first, last),
                    label=text.label_at(first),
                    passage_start=text.passages[number].span[0],
                    first=first - text.starts[number],
                )
            first = last + 1


def _as_unlisted(text: "PageText", first: int, last: int, dictionary: Dictionary) -> Unlisted | None:
    """Return what is known of an unlisted word. None where its place shows that it is meant."""
    word = text.prose[first:last]
    may_be_name = _may_be_name(text, first, last)
    if may_be_name and len(word) < _SHORTEST_MISSPELT_NAME:
        return None
    if not _is_spelt_as_word(word) or _is_excused(text.prose, first, last, dictionary):
        return None
    lowered = word.lower()
    usual_meaning = "" if may_be_name else dictionary.usual_meaning(lowered)
    return Unlisted(lowered, may_be_name, dictionary.is_derived(lowered), usual_meaning)


def _may_hold(text: str, words: set[str]) -> bool:
    """Whether a text may hold one of some words, by a quick look. With many words it just says yes."""
    lowered = text.lower()
    return len(words) > 30 or any(word in lowered for word in words)


def _is_spelt_as_word(word: str) -> bool:
    """Whether a word's capitals are those of an ordinary word.

    Other capitals than the first make an abbreviation or a product's name, unless the first was typed twice.
    """
    return word[1:].islower() or (word[0] == word[1] and word[2:].islower() and len(word) > 3)


def _is_excused(prose: str, first: int, last: int, dictionary: Dictionary) -> bool:
    """Whether what stands around a word shows it to be a prefix, a known misprint, or part of a foreign phrase."""
    if dictionary.language == "en" and prose[first - 1] in "'’":
        return True
    if prose.startswith((" [sic", " (sic"), last) or (prose[last] == "-" and last - first <= 4):
        return True
    before = _TOKEN.findall(prose[max(0, first - _NEARBY) : first].rpartition("\n")[2])[-2:]
    after = _TOKEN.findall(prose[last : last + _NEARBY].partition("\n")[0])[:2]
    neighbours = [word for word in before + after if word.islower() and len(word) > 1]
    strange = [word for word in neighbours if not dictionary.is_native(word)]
    return len(strange) >= 2 or any(word in strange for word in before[-1:] + after[:1])


def _may_be_name(text: "PageText", first: int, last: int) -> bool:
    prose = text.prose
    if not prose[first].isupper() or prose[first + 1].isupper():
        return False
    if text.passage_at(first).kind in ("title", "heading", "term"):
        return False
    begins_sentence = _SENTENCE_START.search(prose, max(0, first - 8), first)
    return not (begins_sentence and prose[last] == " " and not prose[last + 1].isupper())
