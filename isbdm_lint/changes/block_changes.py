"""Which blocks of a page were added, removed, reworded or moved. It takes a time in step with the page's length."""

from collections.abc import Iterator
from typing import NamedTuple

from isbdm_lint.changes.alignment import IndexPair, align, gaps, in_order
from isbdm_lint.changes.blocks import BETWEEN_CELLS, Block
from isbdm_lint.changes.pairing import pair_by, pair_by_likeness

_LIKENESS_IN_PLACE = 0.4
"""A block with this share of the words of the one that stood there is that one, reworded."""
_LIKENESS_ELSEWHERE = 0.7
_REACH = 20
"""Past how many altered blocks the halves of a split one are sought."""


class WordedBlock(NamedTuple):
    block: Block
    wording: str
    """What is compared: the block's text, in which each copy of a title has today's title."""


class BlockChange(NamedTuple):
    old: Block | None
    """None for a block that is added. Likewise `new`, for one that is removed."""
    new: Block | None
    is_reworded: bool = False
    is_moved: bool = False
    above: Block | None = None
    """The block below which a moved one now stands."""


def block_changes(old: list[WordedBlock], new: list[WordedBlock]) -> list[BlockChange]:
    """Compare two revisions of a page's text. The changes are in reading order."""
    before = _wordings_to_match(old, new)
    after = [worded.wording for worded in new]
    unchanged = _unchanged(old, new, before)
    altered = []
    for old_gap, new_gap in gaps(unchanged, len(old), len(new)):
        altered += _around_splits(before, after, old_gap, new_gap)
    partners = _Partners(before, after, altered)
    partners.pair_same_and_alike()
    partners.pair_one_for_one([worded.block.kind for worded in old], [worded.block.kind for worded in new])
    changes = []
    for old_index, new_index, is_moved in partners.in_reading_order():
        old_block = None if old_index is None else old[old_index].block
        new_block = None if new_index is None else new[new_index].block
        if old_index is None or new_index is None:
            changes.append(BlockChange(old_block, new_block))
        elif is_moved or before[old_index] != after[new_index]:
            is_reworded = before[old_index] != after[new_index]
            above = new[new_index - 1].block if is_moved and new_index else None
            changes.append(BlockChange(old_block, new_block, is_reworded=is_reworded, is_moved=is_moved, above=above))
    return _without_moves_of_whole_sections(changes)


def _around_splits(before: list[str], after: list[str], old_gap: range, new_gap: range) -> list[tuple[range, range]]:
    """Return what is left of an altered stretch without the paragraphs that were only split or joined."""
    rest = []
    old_index = old_gap.start
    while old_index < old_gap.stop:
        for new_index in new_gap[:_REACH]:
            ends = _common_end(before, after, range(old_index, old_gap.stop), range(new_index, new_gap.stop))
            if ends:
                rest.append((range(old_gap.start, old_index), range(new_gap.start, new_index)))
                old_index, new_end = ends
                old_gap = range(old_index, old_gap.stop)
                new_gap = range(new_end, new_gap.stop)
                break
        else:
            old_index += 1
    return [*rest, (old_gap, new_gap)]


def _common_end(before: list[str], after: list[str], old_blocks: range, new_blocks: range) -> IndexPair | None:
    """If two runs of blocks begin with the same words up to a break that both have, return the positions after it."""
    old_end = old_blocks.start + 1
    new_end = new_blocks.start + 1
    old_text = _unbroken(before[old_blocks.start])
    new_text = _unbroken(after[new_blocks.start])
    if old_text == new_text and before[old_blocks.start] != after[new_blocks.start]:
        return None  # Words have passed to another cell.
    while old_text != new_text:
        if old_end in old_blocks and new_text.startswith(f"{old_text} "):
            new_text = new_text.removeprefix(f"{old_text} ")
            old_text = _unbroken(before[old_end])
            old_end += 1
        elif new_end in new_blocks and old_text.startswith(f"{new_text} "):
            old_text = old_text.removeprefix(f"{new_text} ")
            new_text = _unbroken(after[new_end])
            new_end += 1
        else:
            return None
    return old_end, new_end


def _unbroken(wording: str) -> str:
    """Join a row's cells. A row may be split too: in an HTML table each cell is a block of its own."""
    return wording.replace(BETWEEN_CELLS, " ")


def _without_moves_of_whole_sections(changes: list[BlockChange]) -> list[BlockChange]:
    """Have a heading's move stand for that of the blocks which it took along."""
    moved_sections = set()
    kept = []
    for change in changes:
        if change.old and change.new and change.is_moved:
            sections = change.old.section, change.new.section
            if change.new.kind == "heading":
                moved_sections.add(sections)
            elif sections in moved_sections:
                if change.is_reworded:
                    kept.append(BlockChange(change.old, change.new, is_reworded=True))
                continue
        kept.append(change)
    return kept


def _wordings_to_match(old: list[WordedBlock], new: list[WordedBlock]) -> list[str]:
    """Return the old wordings. A block that reads as it did is the same, even if its link now names another page."""
    wording_by_text = {worded.block.text: worded.wording for worded in new}
    new_wordings = {worded.wording for worded in new}
    wordings = []
    for block, wording in old:
        wordings.append(wording if wording in new_wordings else wording_by_text.get(block.text, wording))
    return wordings


def _unchanged(old: list[WordedBlock], new: list[WordedBlock], before: list[str]) -> list[IndexPair]:
    """Pair the blocks that have stayed. Headings go first: a paragraph moves past one, and not the reverse."""
    old_headings = [index for index, worded in enumerate(old) if worded.block.kind == "heading"]
    new_headings = [index for index, worded in enumerate(new) if worded.block.kind == "heading"]
    after = [worded.wording for worded in new]

    def equal_blocks_among(old_indexes: list[int], new_indexes: list[int]) -> list[IndexPair]:
        pairs = align([before[index] for index in old_indexes], [after[index] for index in new_indexes])
        return [(old_indexes[old_step], new_indexes[new_step]) for old_step, new_step in pairs]

    headings = equal_blocks_among(old_headings, new_headings)
    unchanged = list(headings)
    for old_gap, new_gap in gaps(headings, len(old), len(new)):
        unchanged += equal_blocks_among(list(old_gap), list(new_gap))
    return sorted(unchanged)


class _Partners:
    """Finds, among the blocks that have not stayed as they were, the old one that each new one comes from."""

    def __init__(self, before: list[str], after: list[str], altered: list[tuple[range, range]]) -> None:
        self.before = before
        self.after = after
        self.altered = altered
        self.old_of: dict[int, int] = {}
        self.new_of: dict[int, int] = {}

    def pair_same_and_alike(self) -> None:
        """Pair the blocks that are the same, then those that are alike: in one place first, and then anywhere."""
        all_old = [index for old_gap, _ in self.altered for index in old_gap]
        all_new = [index for _, new_gap in self.altered for index in new_gap]
        old_items = [(index, self.before[index]) for index in all_old]
        new_items = [(index, self.after[index]) for index in all_new]
        for old_item, new_item in pair_by(old_items, new_items, [lambda item: item[1]]):
            if old_item and new_item:
                self._pair(old_item[0], new_item[0])
        for old_gap, new_gap in self.altered:
            self._pair_alike(list(old_gap), list(new_gap), _LIKENESS_IN_PLACE)
        self._pair_alike(all_old, all_new, _LIKENESS_ELSEWHERE)

    def _pair(self, old_index: int, new_index: int) -> None:
        """Note that an old block and a new one are the same block."""
        self.old_of[new_index] = old_index
        self.new_of[old_index] = new_index

    def _pair_alike(self, old_indexes: list[int], new_indexes: list[int], least: float) -> None:
        """Pair those of the blocks that have no partner yet, where their likeness is at least `least`."""
        old_left = [index for index in old_indexes if index not in self.new_of]
        new_left = [index for index in new_indexes if index not in self.old_of]
        old_texts = [self.before[index] for index in old_left]
        new_texts = [self.after[index] for index in new_left]
        for old_step, new_step in pair_by_likeness(old_texts, new_texts, least):
            self._pair(old_left[old_step], new_left[new_step])

    def pair_one_for_one(self, old_kinds: list[str], new_kinds: list[str]) -> None:
        """Take blocks that replace as many others of their kinds for rewordings of those, however unlike they are."""
        for old_gap, new_gap in self.altered:
            old_left = [index for index in old_gap if index not in self.new_of]
            new_left = [index for index in new_gap if index not in self.old_of]
            if [old_kinds[index] for index in old_left] == [new_kinds[index] for index in new_left]:
                for old_index, new_index in zip(old_left, new_left, strict=True):
                    self._pair(old_index, new_index)

    def in_reading_order(self) -> Iterator[tuple[int | None, int | None, bool]]:
        """Yield each block's old and new position, and whether it has moved."""
        for old_gap, new_gap in self.altered:
            pairs_here = [(self.old_of[index], index) for index in new_gap if self.old_of.get(index, -1) in old_gap]
            in_place = set(in_order(pairs_here))
            for old_index in old_gap:
                if old_index not in self.new_of:
                    yield old_index, None, False
            for new_index in new_gap:
                partner = self.old_of.get(new_index)
                yield partner, new_index, (partner, new_index) not in in_place
