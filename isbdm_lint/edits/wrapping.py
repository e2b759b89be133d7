"""Line breaks, carried over from an old text to the one that replaces it."""

import re

_WORD_AND_SPACE = re.compile(r"(\S+)(\s*)")


def rewrapped(old: str, new: str) -> str:
    """Break the one line `new` where `old` was broken, with the same indentation. YAML reads each break as a space.

    A break stays between the words that the two texts share. Among words that differ, it stays after as many words.
    """
    from difflib import SequenceMatcher

    old_words = _WORD_AND_SPACE.findall(old.strip())
    new_words = new.split(" ")
    spaces = [" "] * len(new_words)
    matcher = SequenceMatcher(None, [word for word, _ in old_words], new_words, autojunk=False)
    for _, old_first, old_end, new_first, new_end in matcher.get_opcodes():
        for position in range(old_first, old_end):
            space = old_words[position][1]
            is_last_of_run = position == old_end - 1
            after = new_end - 1 if is_last_of_run else min(new_first + position - old_first, new_end - 1)
            if "\n" in space and after >= 0:
                # A blank line would be read as a line break.
                spaces[after] = space[space.rindex("\n") :]
    spaces[-1] = ""
    return "".join(word + space for word, space in zip(new_words, spaces, strict=True))
