"""Nearest matches, without comparing each query with every candidate."""

import re
from bisect import insort
from collections import Counter, defaultdict
from collections.abc import Iterable

_LONGEST_LIST = 200
_RAREST = 24
_NUMBER = re.compile(r"\d+")


def did_you_mean(word: str, known: Iterable[str], always: bool = False) -> str:
    """Return a sentence that offers the closest name, or nothing if none is close and `always` is off."""
    match = closest_word(word, known, 0 if always else 0.6)
    return f"Did you mean `{match}`?" if match else ""


def closest_word(word: str, known: Iterable[str], cutoff: float = 0.6) -> str | None:
    """Return the most similar of a few names, as a suggestion. Unlike `meant_by`, it may be more than a slip away."""
    import difflib

    lowered = {name.lower(): name for name in known}
    matches = difflib.get_close_matches(word.lower()[:100], lowered, 1, cutoff)
    return lowered[matches[0]] if matches else None


def is_slip(typed: str, meant: str) -> bool:
    """Whether a word or a name differs from another by no more than a slip of the hand. Case is not compared.

    Another number is another thing, however near: `part12` is no slip for `part13`.
    """
    typed = typed.lower()
    meant = meant.lower()
    allowed = _slips_allowed(typed, meant)
    if distance(typed, meant, allowed) > allowed:
        return False
    return _NUMBER.findall(typed) == _NUMBER.findall(meant)


def _slips_allowed(typed: str, meant: str) -> int:
    if len(typed) == len(meant) and len(meant) <= 4:
        # Another letter makes another short word, as in `uri` and `url`, or `Line` and `Link`. Only two may swap.
        return 1 if sorted(typed) == sorted(meant) else 0
    if len(meant) >= 10 and typed[:3] == meant[:3]:
        # A long word has room for two, but not at its start: "un-" and "in-" make other words.
        return 2
    return 1


def meant_by(typed: str, known: Iterable[str]) -> str | None:
    """Return the nearest known name for which `typed` is a slip. None if there is none, or `typed` is itself known."""
    names = list(known)
    if typed in names:
        return None
    near = sorted(name for name in names if is_slip(typed, name))
    return min(near, key=lambda name: distance(typed.lower(), name.lower(), 2), default=None)


def misspelt_key(name: str, mapping: object) -> str | None:
    """Return the key of a mapping that is a slip for `name`, if the mapping lacks that one."""
    if not isinstance(mapping, dict) or name in mapping:
        return None
    return next((key for key in mapping if is_slip(key, name)), None)


def distance(a: str, b: str, most: int) -> int:
    """Count the insertions, deletions, replacements and swaps from one text to the other, up to `most` + 1."""
    if a == b:
        return 0
    if most == 0 or abs(len(a) - len(b)) > most:
        return most + 1
    if a.startswith(b) or b.startswith(a):
        return abs(len(a) - len(b))
    same = 0
    while a[same] == b[same]:
        same += 1
    a = a[same:]
    b = b[same:]
    rests = [(a[1:], b), (a, b[1:]), (a[1:], b[1:])]
    begins_with_swap = a[:2] == b[1::-1]
    if begins_with_swap:
        rests.append((a[2:], b[2:]))
    return 1 + min(distance(x, y, most - 1) for x, y in rests)


def _trigrams(text: str) -> set[str]:
    padded = f"  {text}  "
    return {padded[i : i + 3] for i in range(len(text) + 2)}


class Index:
    """Texts by their runs of three characters. A query looks only at its rarest runs."""

    def __init__(self, texts: Iterable[str]) -> None:
        self.by_gram: dict[str, list[str]] = defaultdict(list)
        self.by_length: dict[int, list[str]] = defaultdict(list)
        self._texts = set(texts)
        for text in sorted(self._texts):
            for own in self._lists_of(text):
                own.append(text)

    def change_to(self, texts: Iterable[str]) -> None:
        """Hold other texts, at a cost that follows how many differ."""
        before = self._texts
        self._texts = set(texts)
        for text in sorted(before ^ self._texts):
            for own in self._lists_of(text):
                if text in before:
                    own.remove(text)
                else:
                    insort(own, text)

    def _lists_of(self, text: str) -> list[list[str]]:
        """Return the lists that a text belongs in: that of its length, and that of each of its trigrams."""
        return [self.by_length[len(text)], *map(self.by_gram.__getitem__, _trigrams(text))]

    def _texts_by_trigram(self, grams: set[str]) -> list[list[str]]:
        """Return for each trigram the texts that have it, the shortest list first."""
        return sorted((self.by_gram.get(gram, []) for gram in sorted(grams)), key=len)

    def within(self, query: str, most: int) -> list[str]:
        """Return every text that is at most so many edits away."""
        # One edit spoils at most four runs, so a match shares one of any 4 × most + 1.
        lists = self._texts_by_trigram(_trigrams(query))[: 4 * most + 1]
        if len(lists) <= 4 * most:
            lists = [self.by_length.get(size, []) for size in range(len(query) - most, len(query) + most + 1)]
        candidates = {text for texts in lists for text in texts}
        return sorted(text for text in candidates if distance(query, text, most) <= most)

    def closest(self, query: str, least: float = 0.5) -> str | None:
        """Return a text that is likely to be the most similar, if it shares enough with the query."""
        grams = _trigrams(query)
        shared: Counter[str] = Counter()
        for texts in [texts for texts in self._texts_by_trigram(grams) if texts][:_RAREST]:
            shared.update(texts[:_LONGEST_LIST])
        best = None
        best_score = least
        for text in sorted(shared, key=lambda text: (-shared[text], len(text), text))[:8]:
            other = _trigrams(text)
            score = 2 * len(grams & other) / (len(grams) + len(other))
            if score > best_score:
                best = text
                best_score = score
        return best
