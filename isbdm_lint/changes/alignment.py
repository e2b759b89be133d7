"""What two sequences have in common, found in a time that is in step with their length."""

from bisect import bisect_left
from collections import Counter
from collections.abc import Hashable, Iterator, Sequence

IndexPair = tuple[int, int]
"""A position in the old sequence, and one in the new."""

_MOST_COMPARISONS = 200 * 200
"""difflib compares each item with each, so it gets only short stretches."""
_MOST_SPLITS = 4


def align(old: Sequence[Hashable], new: Sequence[Hashable]) -> list[IndexPair]:
    """Return the positions of equal items that are in the same order in both sequences.

    Long sequences are split at the items that each has only once. A long stretch with no such item stays unmatched.
    """
    return _align(old, new, splits_left=_MOST_SPLITS)


def _align(old: Sequence[Hashable], new: Sequence[Hashable], splits_left: int) -> list[IndexPair]:
    """Pair the positions of equal items: the common start and end first, and then what lies between.

    `splits_left` limits how often a long sequence is split again.
    """
    shorter = min(len(old), len(new))
    start = 0
    while start < shorter and old[start] == new[start]:
        start += 1
    tail = 0
    while start + tail < shorter and old[-1 - tail] == new[-1 - tail]:
        tail += 1
    old_end = len(old) - tail
    new_end = len(new) - tail
    middle = _align_middle(old[start:old_end], new[start:new_end], splits_left)
    pairs = [(position, position) for position in range(start)]
    pairs += _shifted(middle, start, start)
    pairs += [(old_end + step, new_end + step) for step in range(tail)]
    return pairs


def _align_middle(old: Sequence[Hashable], new: Sequence[Hashable], splits_left: int) -> list[IndexPair]:
    """Pair the positions of equal items. Long sequences are first split at the items that each has once."""
    if not old or not new:
        return []
    if len(old) * len(new) <= _MOST_COMPARISONS:
        from difflib import SequenceMatcher

        blocks = SequenceMatcher(None, old, new, autojunk=False).get_matching_blocks()
        return [(block.a + step, block.b + step) for block in blocks for step in range(block.size)]
    anchors = in_order(_unique_matches(old, new)) if splits_left else []
    if not anchors:
        return []
    pairs = list(anchors)
    for old_gap, new_gap in gaps(anchors, len(old), len(new)):
        inner = _align(old[old_gap.start : old_gap.stop], new[new_gap.start : new_gap.stop], splits_left - 1)
        pairs += _shifted(inner, old_gap.start, new_gap.start)
    return sorted(pairs)


def _shifted(pairs: list[IndexPair], old_start: int, new_start: int) -> list[IndexPair]:
    return [(old_start + old_position, new_start + new_position) for old_position, new_position in pairs]


def _unique_matches(old: Sequence[Hashable], new: Sequence[Hashable]) -> list[IndexPair]:
    """Pair the items that each sequence has exactly once."""
    old_counts = Counter(old)
    new_counts = Counter(new)
    in_new = {item: position for position, item in enumerate(new) if new_counts[item] == 1}
    return [(position, in_new[item]) for position, item in enumerate(old) if old_counts[item] == 1 and item in in_new]


def in_order(pairs: list[IndexPair]) -> list[IndexPair]:
    """Return as many of the pairs as have the same order on both sides. The others have moved."""
    # For each length, the last pair of the run of that length that ends earliest in the new sequence.
    run_ends: list[IndexPair] = []
    previous: dict[IndexPair, IndexPair | None] = {}
    for pair in sorted(pairs):
        length = bisect_left(run_ends, pair[1], key=lambda end: end[1])
        previous[pair] = run_ends[length - 1] if length else None
        run_ends[length : length + 1] = [pair]
    run = []
    last = run_ends[-1] if run_ends else None
    while last:
        run.append(last)
        last = previous[last]
    return run[::-1]


def gaps(pairs: list[IndexPair], old_length: int, new_length: int) -> Iterator[tuple[range, range]]:
    """Yield the positions that lie before, between and after pairs that are in order, where there are any."""
    old_start = 0
    new_start = 0
    for old_position, new_position in (*pairs, (old_length, new_length)):
        if old_position > old_start or new_position > new_start:
            yield range(old_start, old_position), range(new_start, new_position)
        old_start = old_position + 1
        new_start = new_position + 1
