"""Finding each page or concept of an earlier revision again."""

from collections.abc import Callable, Hashable, Sequence
from typing import TypeVar

T = TypeVar("T")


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
