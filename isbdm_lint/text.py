"""How texts are compared and quoted."""

import re
import unicodedata
from collections.abc import Iterable
from functools import lru_cache

from isbdm_lint.patterns import lazy_pattern

_INVISIBLE = lazy_pattern("[\u00ad\u061c\u200b\u200e\u200f\u202a-\u202e\u2060\u2066-\u2069\ufeff]")
_UNSEEN_MARK = lazy_pattern("[\u034f\u115f\u1160\u3164\ufe00-\ufe0f]")
_WORD = re.compile(r"[^\W_]+")
_ACCENT = lazy_pattern("[\u0300-\u036f]")


def tidy(text: str) -> str:
    """Collapse line breaks and stray spaces. No-break spaces and direction marks are the author's choice."""
    text = text.replace("\n", " ").replace("\t", " ").replace("\r", " ")
    if "  " in text:
        text = " ".join(filter(None, text.split(" ")))
    return text.strip(" ")


def composed(text: str) -> str:
    """Spell each accented letter in one way. On macOS the disk may hold a name decomposed, which git holds composed."""
    return unicodedata.normalize("NFC", text)


@lru_cache(maxsize=1 << 14)
def comparable(text: str) -> str:
    """Return a form in which texts that look the same to a reader are equal."""
    if not text.isascii():
        text = composed(_INVISIBLE.sub("", text))
    return " ".join(text.split())


@lru_cache(maxsize=1 << 14)
def folded(text: str) -> str:
    """Keep only the words, without case, accents or punctuation."""
    if text.isascii():
        return " ".join(_WORD.findall(text.lower()))
    text = _ACCENT.sub("", unicodedata.normalize("NFKD", text.casefold()))
    # The vowel signs of Indic scripts and Arabic are marks, and belong to their words.
    return " ".join("".join(c if unicodedata.category(c)[0] in "LMN" else " " for c in text).split())


def is_invisible(character: str) -> bool:
    """Whether a character shows as nothing at all, as a zero-width space or a variation selector does."""
    if character.isspace():
        return False
    return unicodedata.category(character) in ("Cc", "Cf") or bool(_UNSEEN_MARK.match(character))


def named_character(character: str) -> str:
    """Name a character that cannot be told by its look, such as `U+00A0 (no-break space)`."""
    return f"U+{ord(character):04X} ({unicodedata.name(character, 'no name').lower()})"


def script_of(letter: str) -> str:
    """Return the script that a letter belongs to, such as `Latin` or `Cyrillic`."""
    return unicodedata.name(letter, "").partition(" ")[0].capitalize()


def length_of_same_start(first: str, second: str) -> int:
    """Count the characters with which two texts both begin."""
    for position, (one, other) in enumerate(zip(first, second, strict=False)):
        if one != other:
            return position
    return min(len(first), len(second))


def clipped(text: str, most: int = 200) -> str:
    """Cut a text to `most` characters, with an ellipsis if anything is lost."""
    return text if len(text) <= most else text[: most - 1] + "…"


def quoted(text: str) -> str:
    """Return a text as a message shows it: on one line, clipped, and in quotation marks."""
    return f'"{clipped(tidy(text))}"'


def listed(items: Iterable[str], conjunction: str = "and", most: int = 12) -> str:
    """Join items as a sentence does: `a, b and c`."""
    items = list(items)
    if len(items) > most:
        items[most:] = [f"{len(items) - most} more"]
    if len(items) < 2:
        return "".join(items)
    return f"{', '.join(items[:-1])} {conjunction} {items[-1]}"


def counted(number: int, noun: str, plural: str = "") -> str:
    """Return a number with its noun: `1 page`, `2 pages`."""
    if number == 1:
        return f"1 {noun}"
    return f"{number:,} {plural or noun + 's'}"


def unquote(url: str) -> str:
    """Decode `%20` and the like. Few addresses have any, and importing urllib takes a hundredth of a cached run."""
    if "%" not in url:
        return url
    from urllib import parse

    return parse.unquote(url)
