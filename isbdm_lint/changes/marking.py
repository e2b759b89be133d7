"""Marking the words in which two texts differ. Excerpts, translations and the list of changes all do it here."""

import re
from typing import Literal, NamedTuple

from isbdm_lint.changes.alignment import IndexPair, align, gaps
from isbdm_lint.text import clipped, comparable

# Chinese, Japanese and Thai have no spaces, so each of their letters counts as a word, with its accents.
_UNSPACED = "\u0e00-\u0e7f\u2e80-\u9fff\uf900-\ufaff\uff00-\uffef\U00020000-\U0003ffff"
_THEIR_ACCENTS = "\u0e31\u0e34-\u0e3a\u0e47-\u0e4e\u3099\u309a"
_WORD = rf"(?:[^\s{_UNSPACED}]+|\S[{_THEIR_ACCENTS}]*)\s*"
_STOPS = tuple(".,;:!?")
_SHORT_WORD = 3
_CONTEXT = 40
_MOST_CHARACTERS = 1000


class WordRun(NamedTuple):
    """Words that follow each other, as the old and the new text have them, each with the space after it."""

    old: str
    new: str
    is_altered: bool


class MarkedText(NamedTuple):
    mark: Literal["kept", "removed", "added"]
    text: str


def split_into_words(text: str) -> list[str]:
    """Split a text into its words, each with the space after it. A stop or a comma that ends one counts as another."""
    words = []
    for word in re.findall(_WORD, text):
        letters = word.rstrip()
        if letters.endswith(_STOPS) and letters[-2:-1].isalnum():
            words += [letters[:-1], word[len(letters) - 1 :]]
        else:
            words.append(word)
    return words


def _is_final_stop(words: list[str], position: int) -> bool:
    """Whether one of the words is a stop or a comma that ends the word before it."""
    return position > 0 and words[position].rstrip() in _STOPS and not words[position - 1][-1].isspace()


def _as_compared(words: list[str]) -> list[tuple[str, bool]]:
    """Return each word as it is compared, and whether it is the stop that ends a sentence."""
    return [(comparable(word), _is_final_stop(words, position)) for position, word in enumerate(words)]


def compare_words(old: str, new: str) -> list[WordRun]:
    """Cut two texts into runs of whole words, which are by turns the same and altered."""
    old_words = split_into_words(old)
    new_words = split_into_words(new)
    same = align(_as_compared(old_words), _as_compared(new_words))
    same = _without_words_whose_stop_differs(same, old_words, new_words)
    runs = []
    old_done = 0
    new_done = 0

    def add_run_up_to(old_end: int, new_end: int, is_altered: bool) -> None:
        nonlocal old_done, new_done
        if old_end > old_done or new_end > new_done:
            texts = "".join(old_words[old_done:old_end]), "".join(new_words[new_done:new_end])
            runs.append(WordRun(*texts, is_altered))
        old_done = old_end
        new_done = new_end

    for old_gap, new_gap in _joined_gaps(list(gaps(same, len(old_words), len(new_words))), old_words):
        add_run_up_to(old_gap.start, new_gap.start, is_altered=False)
        add_run_up_to(old_gap.stop, new_gap.stop, is_altered=True)
    add_run_up_to(len(old_words), len(new_words), is_altered=False)
    return runs


def _without_words_whose_stop_differs(same: list[IndexPair], old: list[str], new: list[str]) -> list[IndexPair]:
    """Have a word marked along with its stop, since a mark around a stop alone is hard to see."""
    old_same = {old_position for old_position, _ in same}
    new_same = {new_position for _, new_position in same}

    def has_altered_stop(words: list[str], unaltered: set[int], position: int) -> bool:
        after = position + 1
        return after < len(words) and after not in unaltered and _is_final_stop(words, after)

    return [
        (old_position, new_position)
        for old_position, new_position in same
        if not has_altered_stop(old, old_same, old_position) and not has_altered_stop(new, new_same, new_position)
    ]


def _joined_gaps(altered: list[tuple[range, range]], old_words: list[str]) -> list[tuple[range, range]]:
    """Join two replacements that only a word such as "of" keeps apart: that it has stayed is mere chance."""
    joined: list[tuple[range, range]] = []
    for old_gap, new_gap in altered:
        if joined and old_gap and new_gap and all(joined[-1]):
            old_before, new_before = joined[-1]
            between = old_words[old_before.stop : old_gap.start]
            if len(between) == 1 and len(between[0].strip()) <= _SHORT_WORD:
                joined[-1] = range(old_before.start, old_gap.stop), range(new_before.start, new_gap.stop)
                continue
        joined.append((old_gap, new_gap))
    return joined


def as_two_texts(runs: list[WordRun]) -> tuple[str, str]:
    """Return the old and the new text for a message: with ⟦…⟧ around the altered words, and long runs cut short."""
    old = "".join(_for_a_message(run.old, run.is_altered) for run in runs)
    new = "".join(_for_a_message(run.new, run.is_altered) for run in runs)
    return clipped(old, _MOST_CHARACTERS), clipped(new, _MOST_CHARACTERS)


def _for_a_message(text: str, is_altered: bool) -> str:
    if not is_altered:
        return _shortened(text, _CONTEXT)
    words, space = _words_and_space(text)
    return _marked_as_altered(words) + space if words else ""


def altered_words(runs: list[WordRun]) -> list[str]:
    """Return each alteration on its own, such as `⟦Record⟧ → ⟦Omit⟧` or `⟦always⟧ added`."""
    alterations = []
    for old, new, is_altered in runs:
        if not is_altered:
            continue
        if not old:
            alterations.append(f"{_marked_as_altered(new)} added")
        elif not new:
            alterations.append(f"{_marked_as_altered(old)} removed")
        else:
            alterations.append(f"{_marked_as_altered(old)} → {_marked_as_altered(new)}")
    return alterations


def _marked_as_altered(words: str) -> str:
    return f"⟦{_shortened(words.rstrip(), _MOST_CHARACTERS // 8)}⟧"


def as_one_text(runs: list[WordRun], context: int | None = None) -> list[MarkedText]:
    """Return both texts as one, in which the removed words stand before those that replace them.

    With `context`, a long run is cut to about so many characters at either end.
    """
    pieces = []
    for run in runs:
        removed, old_space = _words_and_space(run.old)
        added, new_space = _words_and_space(run.new)
        if not run.is_altered:
            pieces.append(MarkedText("kept", added))
        else:
            pieces.append(MarkedText("removed", removed))
            if removed and added and not re.match(f"[{_UNSPACED}]", added):
                pieces.append(MarkedText("kept", " "))
            pieces.append(MarkedText("added", added))
        pieces.append(MarkedText("kept", new_space or old_space))
    if context:
        pieces = [MarkedText(piece.mark, _shortened(piece.text, context)) for piece in pieces]
    return [piece for piece in pieces if piece.text]


def _words_and_space(text: str) -> tuple[str, str]:
    words = text.rstrip()
    return words, text[len(words) :]


def _shortened(text: str, context: int) -> str:
    """Leave out the middle of a long text. It is cut between words, where it has any."""
    if len(text) <= 2 * context + 20:
        return text
    start = text[:context]
    end = text[-context:]
    return f"{start.rpartition(' ')[0] or start} ⋯ {end.partition(' ')[2] or end}"
