"""The words that are right on a site, in one language."""

from collections.abc import Iterable

from isbdm_lint.site.model import Site, derived
from isbdm_lint.spelling import english
from isbdm_lint.spelling.word_lists import LANGUAGES, WordList, language_of, word_list


class Dictionary:
    """All words are in lower case. A word list is opened when it is first asked."""

    def __init__(self, language: str, borrowed: str, accepted: Iterable[str], *, uses_cache: bool) -> None:
        """`borrowed` is the language of the originals, whose words a translation may still have."""
        self.language = language
        self._others = [other for other in dict.fromkeys([borrowed, "en"]) if other in LANGUAGES and other != language]
        self._accepted = {part for words in accepted for part in words.lower().replace("-", " ").split()}
        self._uses_cache = uses_cache
        self._known: set[str] = set()
        self._unknown: set[str] = set()

    def _word_list_of(self, language: str) -> WordList:
        return word_list(language, uses_cache=self._uses_cache)

    def _is_in(self, language: str, word: str) -> bool:
        listed = self._word_list_of(language)
        if language == "en":
            return english.is_english(word, listed)
        return word in listed or word.replace("œ", "oe") in listed or word.replace("ss", "ß") in listed

    def is_native(self, word: str) -> bool:
        """Whether a word is right in this very language."""
        return word in self._accepted or self._is_in(self.language, word)

    def unknown_among(self, words: Iterable[str]) -> set[str]:
        asked = set(words) - self._known
        for word in asked - self._unknown:
            if "-" in word or self.is_native(word) or any(self._is_in(other, word) for other in self._others):
                self._known.add(word)
            else:
                self._unknown.add(word)
        return asked & self._unknown

    def is_derived(self, word: str) -> bool:
        return self.language == "en" and english.is_derived(word, self.is_native)

    def usual_meaning(self, word: str) -> str:
        """Return the word of which this is a well-known misspelling, or an empty text."""
        return english.usual_misspelling_of(word, self._word_list_of("en")) if self.language == "en" else ""


@derived
def dictionary_of(site: Site, language: str) -> Dictionary | None:
    if language not in LANGUAGES:
        return None
    original = language_of(site.default_locale)
    return Dictionary(language, original, site.settings.spelling.words, uses_cache=site.sidecars.cache.is_kept)
