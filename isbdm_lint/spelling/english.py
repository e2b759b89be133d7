"""What the English word list does not tell: British spellings, derived words, and how words are usually misspelt."""

import re
from collections.abc import Callable
from functools import lru_cache

from isbdm_lint.spelling.word_lists import WordList

_FURTHER = """
    aeroplane aluminium artefact cheque connexion defence draught dreamt enrol enrolment fulfil fulfilment gramme
    instalment jewellery judgement licence manoeuvre maths mould moult offence practise precis pretence programme
    rouble sceptic sceptical skilful speciality storey sulphate sulphide sulphur tyre waggon wilful
    admin app blog changelog checkbox checksum config dataset datatype ebook filename frontmatter hashtag inline intro
    login logout lookup metadata namespace navbar offline online playlist plugin podcast popup regex repo screenshot
    sitemap slideshow timeframe timeline timestamp toolbar tooltip tuple username webinar webpage website whitespace
    wildcard workaround workflow
    analytics barcode bookseller bookselling endpaper festschrift fonds incunable incunabula microform microopaque
    monographic nomina offprint preprint realia romanize shelfmark siglum sigla onlay
    alia facto ibid jure libris modulo posteriori priori rata situ toto versa
"""
_FURTHER_WORDS = frozenset(_FURTHER.split())
"""British forms that follow no rule, and words of computing, of libraries and of Latin phrases that the list lacks."""

_TO_AMERICAN = [
    (r"(?<=\w\w)is(?=(?:e|es|ed|er|ers|ing|able|ably|ation|ations|ational)$)", "iz"),
    (r"(?<=l)ys(?=(?:e|es|ed|er|ers|ing|able)$)", "yz"),
    (r"(?<=\w\w)our", "or"),
    (r"(?<=[bt])re(?=s?$|piece|fold|board|glass|line)", "er"),
    (r"(?<=\w\w[aeio])ll(?=(?:ed|ing|ings|er|ers|or|ors|ous|ist|ists)$)", "l"),
    (r"(?<=\w)[ao]e(?=\w\w)", "e"),
    (r"(?<=focu)ss|(?<=bia)ss", "s"),
]
_PREFIXES = (
    "anti", "auto", "co", "counter", "de", "hyper", "inter", "intra", "macro", "meta", "micro", "mis", "mono", "multi",
    "non", "out", "over", "photo", "post", "pre", "pseudo", "re", "self", "semi", "sub", "super", "un", "under",
)  # fmt: skip
# Each ending, with the one that it takes the place of.
_ENDINGS = [
    (r"(?<![sxz])(?<![cs]h)(?<![^aeiou]y)s", ""),
    (r"(?:(?<=[sxz])|(?<=[cs]h))es", ""),
    (r"i(?:es|ed|er|able|ness|ly|cation)", "y"),
    (r"(?<!e)(?:ed|er|ing|able|ize|ism|ist|ity|al)", ""),
    (r"ed|er|or|ing|able|ize|ism|ist|ity|al|(?<=at)(?:ion|ive)|(?<=iz)ation", "e"),
    (r"(?<=[^l])ly|(?<=al)ly|ness|less|like|wise|ship|(?<=[cs]t)(?:ive|or)", ""),
    (r"bility", "ble"),
    (r"(?<=graph)ic|(?<=log)ical", "y"),
]
_SHORTEST_STEM = 5

# What is confused with what, by people who know how a word sounds.
_CONFUSIONS = [
    (r"([b-df-hj-np-tv-z])\1", r"\1"),
    (r"(?<=[aeiou])([cdfglmnprst])(?=[aeiouylr]|$)", r"\1\1"),
    (r"([cmnprs])\1([aeiou])([clmprs])", r"\1\2\3\3"),
    (r"([cmnprs])([aeiou])([clmprs])\3", r"\1\1\2\3"),
    (r"ei", "ie"),
    (r"ie", "ei"),
    (r"a(?=n(?:ce|cy|t)(?:s|ly)?$|ry$|rat[eio])", "e"),
    (r"e(?=n(?:ce|cy|t)(?:s|ly)?$|ry$|rat[eio]|nt$)", "a"),
    (r"a(?=bl[ey]$|te(?:ly)?$)", "i"),
    (r"i(?=bl[ey]$)", "a"),
    (r"(?<=ic)al(?=ly$)", ""),
    (r"(?<=ic)(?=ly$)", "al"),
    (r"e(?=ing$|ly$|ment$)", ""),
    (r"(?<=[rn])(?=ment$)", "n"),
    (r"(?<=[tvr])(?=ly$)", "e"),
    (r"(?<=^w)(?=[ie])", "h"),
    (r"(?<=\w{4}i)(?=st$)", "e"),
    (r"(?<=\w{4}[dkmnpt])e(?=s$)", ""),
]
_COMMON = 1000
"""The frequency of about the 17,000th word of the list."""
_VERY_COMMON = 50_000


def is_english(word: str, listed: WordList) -> bool:
    """Whether a word in lower case is right as it stands, in British or in American spelling."""
    if word in listed or word in _FURTHER_WORDS or word.removesuffix("s") in _FURTHER_WORDS:
        return True
    american = word
    for british, replacement in _TO_AMERICAN:
        american = re.sub(british, replacement, american)
        if american in listed or american in _FURTHER_WORDS:
            return True
    return False


def is_derived(word: str, is_word: Callable[[str], bool], steps: int = 3) -> bool:
    """Whether prefixes and endings make a word from a known one, as "dereferenced" is made from "reference"."""
    if steps == 0:
        return False
    return any(is_word(stem) or is_derived(stem, is_word, steps - 1) for stem in _stems(word))


@lru_cache(maxsize=1024)
def _stems(word: str) -> list[str]:
    """Return the words from which a word may be made by one prefix or one ending."""
    stems = []
    for prefix in _PREFIXES:
        if word.startswith(prefix) and len(word) - len(prefix) >= _SHORTEST_STEM:
            stems.append(word.removeprefix(prefix))
    # The British -ise is derived from as -ize is.
    word = re.sub(_TO_AMERICAN[0][0], "iz", word)
    for ending, former in _ENDINGS:
        if match := re.search(f"(?:{ending})$", word):
            stem = word[: match.start()] + former
            if len(stem) >= _SHORTEST_STEM:
                stems.append(stem)
    return stems


@lru_cache(maxsize=1024)
def usual_misspelling_of(word: str, listed: WordList) -> str:
    """Return the common word of which this is one of the usual misspellings, such as "recieve" or "teh"."""
    found = {}
    for confused, right in _CONFUSIONS:
        for match in re.finditer(confused, word):
            meant = word[: match.start()] + match.expand(right) + word[match.end() :]
            if len(word) > 3 and listed.frequency(meant) >= (_COMMON if len(word) > 5 else _VERY_COMMON):
                found[meant] = listed.frequency(meant)
    for at in range(len(word) - 1):
        swapped = word[:at] + word[at + 1] + word[at] + word[at + 2 :]
        if listed.frequency(swapped) >= (_COMMON if len(word) > 7 else 10 * _VERY_COMMON):
            found[swapped] = listed.frequency(swapped)
    return max(found, key=found.__getitem__, default="")
