"""The words of a page's prose."""

import re
from collections.abc import Iterator
from functools import lru_cache

from isbdm_lint.finding import Span
from isbdm_lint.patterns import lazy_pattern
from isbdm_lint.reading.proofreading.page_text import PageText, Spot, hide

# What has a digit, a slash or a stop inside it is a code or a file's name. The French l' and d' are passed over.
WORD = re.compile(
    r"""(?<![^\s—])[(\[¿¡]*+(?:[^\W\d_]{1,2}['’](?=\w\w))?([^\W\d_]++(?:-[^\W\d_]++)*+)"""
    r"""(?:['’]s?|\(s\))?[)\].,;:!?…]*+(?![^\s—])"""
)
# Only before letters whose sound is sure: it is "a unit" and "a one", "an hour" and "an mp3".
_WRONG_ARTICLE = lazy_pattern(
    r" (?:(a) (?!eu|ew|on[ec]|(?:and|or|is|in|of|on|as|at|if|are|into|also|each|above|instead)\b)[aeio][a-z]{2}"
    r"|(an) [bcdfgjklmnpqrstvwz][lrh]?[aeiouy][a-z]{2})"
)
_LETTER_NAME = lazy_pattern(r"\b(?:letter|subfield|code|item|option|point|part|type|case|variable|and|or)\Z")


def prose_words(page: PageText) -> tuple[dict[str, str], dict[str, str]]:
    """Return, by language, the words that a page uses and those that it has only in links' labels and its heading.

    These last may be copies of a title. Words are in lower case and parted by spaces.
    """
    own: dict[str, list[str]] = {}
    copied: dict[str, list[str]] = {}
    for passage, first, last in page.with_spans():
        if passage.is_transcribed:
            continue
        prose = page.prose[first:last]
        labels: list[Span] = [(0, len(prose))] if passage.level == 1 else []
        if passage.parts and not labels:
            labels = sorted((part.first, part.last) for part in passage.parts if part.kind == "label")
        if labels:
            copied.setdefault(passage.language, []).append(prose)
            prose = hide(prose, labels)
        own.setdefault(passage.language, []).append(prose)
    used = {language: _distinct_words(texts) for language, texts in own.items()}
    others = {language: _distinct_words(texts) - used[language] for language, texts in copied.items()}
    return _as_one_text_per_language(used), _as_one_text_per_language(others)


def _distinct_words(texts: list[str]) -> set[str]:
    words: set[str] = set()
    for token in set(" ".join(texts).lower().replace("—", " ").split()):
        if token.isalpha():
            words.add(token)
        else:
            words.update(_words_in(token))
    return words


@lru_cache(maxsize=4096)
def _words_in(token: str) -> tuple[str, ...]:
    """Return a word without its stops. One with hyphens counts whole, and in its parts."""
    match = WORD.match(token)
    return (match[1], *match[1].split("-")) if match else ()


def _as_one_text_per_language(words: dict[str, set[str]]) -> dict[str, str]:
    return {language: " ".join(sorted(own)) for language, own in words.items() if own}


def wrong_articles(page: PageText) -> Iterator[Spot]:
    """Find "a" where English has "an", and the reverse. Whether the page is English is for the rule to say."""
    for match in _WRONG_ARTICLE.finditer(page.prose):
        if match[2]:
            yield Spot("article", *match.span(2), "a")
        elif not _LETTER_NAME.search(page.prose, max(0, match.start() - 10), match.start()):
            yield Spot("article", *match.span(1), "an")
