"""pyspellchecker's word lists, searched as they are.

A list is JSON with one word to a line, in order. Parsing it would take half a cached run, and finding a line takes
microseconds. The cache folder keeps it unpacked.
"""

import contextlib
import mmap
import os
import zlib
from bisect import bisect_right
from importlib.util import find_spec

from isbdm_lint.files.cache import cache_folder, mapped_file, write_whole

LANGUAGES = ("de", "en", "fr", "nl")
"""The package has more, which lack too many right words: the Spanish list has no "casos"."""

_BLOCK_BYTES = 16_384
_GZIP = 31
"""What zlib takes as `wbits` to read a gzip file."""


class WordList:
    def __init__(self, lines: bytes | mmap.mmap) -> None:
        self._lines = lines
        self._starts: list[int] = []
        self._first_words: list[bytes] = []
        for position in range(0, len(lines), _BLOCK_BYTES):
            start = lines.find(b'\n"', position)
            if start >= 0:
                self._starts.append(start)
                self._first_words.append(lines[start + 2 : lines.find(b'"', start + 2)])
        self._starts.append(len(lines))
        self._frequencies: dict[str, int] = {}

    def __contains__(self, word: str) -> bool:
        return self.frequency(word) > 0

    def frequency(self, word: str) -> int:
        """Return how often a word in lower case stood in the list's source texts. 0 if it is not listed."""
        if word not in self._frequencies:
            self._frequencies[word] = self._look_up_frequency(word.encode(errors="replace"))
        return self._frequencies[word]

    def _look_up_frequency(self, word: bytes) -> int:
        block = max(0, bisect_right(self._first_words, word) - 1)
        key = b'\n"%s": ' % word
        start = self._lines.find(key, self._starts[block], self._starts[block + 1])
        if start < 0:
            return 0
        return int(self._lines[start + len(key) : self._lines.find(b"\n", start + 1)].rstrip(b","))


_opened: dict[str, WordList] = {}


def language_of(tag: str) -> str:
    """Return the language of a locale or a language tag: `en` for `en-GB`."""
    return tag.replace("_", "-").partition("-")[0].lower()


def word_list(language: str, *, uses_cache: bool) -> WordList:
    """Return the list for one of `LANGUAGES`. A process opens each once."""
    if language not in _opened:
        _opened[language] = WordList(_unpacked_word_list(language, uses_cache=uses_cache))
    return _opened[language]


def _unpacked_word_list(language: str, *, uses_cache: bool) -> bytes | mmap.mmap:
    package = find_spec("spellchecker")
    if package is None or package.origin is None:
        raise ModuleNotFoundError("pyspellchecker is not installed")
    with open(os.path.join(os.path.dirname(package.origin), "resources", f"{language}.json.gz"), "rb") as file:
        packed = file.read()
    if not uses_cache:
        return zlib.decompress(packed, _GZIP)
    name = f"words-{language}.json"
    with contextlib.suppress(OSError):
        kept = mapped_file(os.path.join(cache_folder(), name))
        # A gzip file ends with the checksum and the length of what it holds.
        if zlib.crc32(kept).to_bytes(4, "little") + len(kept).to_bytes(4, "little") == packed[-8:]:
            return kept
    lines = zlib.decompress(packed, _GZIP)
    with contextlib.suppress(OSError):
        write_whole(os.path.join(cache_folder(), name), [lines])
    return lines
