"""Finding each page, concept or block of an earlier revision again."""

from collections.abc import Callable, Hashable, Sequence
from typing import TypeVar

from isbdm_lint.changes.alignment import IndexPair
from isbdm_lint.changes.marking import split_into_words
from isbdm_lint.text import folded

T = TypeVar("T")

_REACH = 20
"""How many places up or down a text is sought, so that a long page takes no more than its share of time."""


def pair_by(
    old: Sequence[T], new: Sequence[T], traits: Sequence[Callable[[T], Hashable]]
) -> list[tuple[T | None, T | None]]:
    """Pair the items that agree in the first trait, then those of the rest that agree in the second, and so on.

    An empty trait agrees with nothing. The pairs are in the new order, and what was removed comes last.
    """
    unpaired = dict(enumerate(old))
    partners: dict[int, T] = {}
    for trait_of in traits:
        waiting: dict[Hashable, list[int]] = {}
        for old_position, item in reversed(unpaired.items()):
            waiting.setdefault(trait_of(item), []).append(old_position)
        for new_position, item in enumerate(new):
            if new_position in partners:
                continue
            trait = trait_of(item)
            if trait and waiting.get(trait):
                partners[new_position] = unpaired.pop(waiting[trait].pop())
    pairs: list[tuple[T | None, T | None]] = [(partners.get(position), item) for position, item in enumerate(new)]
    return pairs + [(item, None) for item in unpaired.values()]


def pair_by_likeness(old: list[str], new: list[str], least: float) -> list[IndexPair]:
    """Pair the texts that share at least so much of their words, from 0 to 1. The most alike are paired first."""
    if not old or not new:
        return []
    old_words = [_bare_words(text) for text in old]
    candidates = []
    for new_position, text in enumerate(new):
        words = _bare_words(text)
        middle = new_position * len(old) // len(new)
        for old_position in range(max(0, middle - _REACH), min(len(old), middle + _REACH + 1)):
            other = old_words[old_position]
            likeness = 2 * len(words & other) / (len(words) + len(other) or 1)
            if likeness >= least:
                candidates.append((-likeness, abs(old_position - middle), old_position, new_position))
    new_of: dict[int, int] = {}
    taken = set()
    for _, _, old_position, new_position in sorted(candidates):
        if old_position not in new_of and new_position not in taken:
            new_of[old_position] = new_position
            taken.add(new_position)
    return list(new_of.items())


def _bare_words(text: str) -> set[str]:
    return {word.strip() for word in split_into_words(folded(text))}
