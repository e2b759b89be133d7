"""Letters of one script that stand in a word of another, because they look the same."""

import re
from collections.abc import Iterator

from isbdm_lint.patterns import lazy_pattern
from isbdm_lint.reading.proofreading.page_text import PageText, Spot

_LETTERS = {
    "Latin": re.compile("[A-Za-zÀ-ɏḀ-ỿ]"),
    "Greek": re.compile("[Ͱ-Ͽἀ-῿]"),
    "Cyrillic": re.compile("[Ѐ-ԯ]"),
}
_GREEK_OR_CYRILLIC = re.compile("[Ͱ-ԯ]")
_LONG_WORD = lazy_pattern(r"[^\W\d_]{2,}")
_ROMAN_NUMERAL = lazy_pattern("[IVXLC]{2,}[Ѐ-ԯ]{1,3}")
# Each pair of strings has the same shapes in the same order.
_SAME_SHAPES = {
    ("Latin", "Cyrillic"): ("aceijopsxyëïèABCEHIJKMOPSTXYËÏk", "асеіјорѕхуёїѐАВСЕНІЈКМОРЅТХУЁЇк"),
    ("Latin", "Greek"): ("ABEHIKMNOPTXYZoó", "ΑΒΕΗΙΚΜΝΟΡΤΧΥΖοό"),
    ("Cyrillic", "Greek"): ("АВГЕНКМОПРТФХо", "ΑΒΓΕΗΚΜΟΠΡΤΦΧο"),
}


def mixed_words(page: PageText) -> Iterator[Spot]:
    """Find the words that mix look-alike letters of two scripts."""
    if not _GREEK_OR_CYRILLIC.search(page.text):
        return
    for passage, first, last in page.with_spans():
        if passage.text.isascii() or len(_scripts_in(page.text[first:last])) < 2:
            continue
        usual = _scripts_in(page.text[first:last])
        for match in _LONG_WORD.finditer(page.text, first, last):
            if meant := _in_one_script(match[0], usual):
                yield Spot("mixed script", *match.span(), meant)


def _scripts_in(text: str) -> list[str]:
    """Return the scripts of a text's letters, the most frequent first."""
    counts = {script: len(letters.findall(text)) for script, letters in _LETTERS.items()}
    return sorted((script for script in counts if counts[script]), key=lambda script: -counts[script])


def _in_one_script(word: str, usual: list[str]) -> str | None:
    """Return a mixed word as it would look the same in one script. None if it cannot, as with "μm" or "PDFфайл"."""
    scripts = _scripts_in(word)
    if len(scripts) != 2 or _ROMAN_NUMERAL.fullmatch(word):
        return None
    if "Greek" in scripts and len(word) == 2:
        return None  # A symbol, such as Hα.
    for script in sorted(scripts, key=usual.index):
        other = scripts[0] if script == scripts[1] else scripts[1]
        rewritten = word.translate(_look_alikes(other, script))
        if not _LETTERS[other].search(rewritten):
            return rewritten
    return None


def _look_alikes(source: str, target: str) -> dict[int, int]:
    if (source, target) in _SAME_SHAPES:
        return str.maketrans(*_SAME_SHAPES[source, target])
    target_letters, source_letters = _SAME_SHAPES[target, source]
    return str.maketrans(source_letters, target_letters)
