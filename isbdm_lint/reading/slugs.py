"""Heading anchors, as github-slugger makes them for Docusaurus."""

import re
import unicodedata

_UNUSUAL = re.compile(r"[^A-Za-z0-9 _-]")
# Symbols that Unicode counts as alphabetic: circled and squared letters.
_ENCLOSED = re.compile("[\u24b6-\u24e9\U0001f130-\U0001f149\U0001f150-\U0001f169\U0001f170-\U0001f189]")


def slug(text: str, keep_case: bool = False) -> str:
    """Return the anchor that Docusaurus makes of a heading's text, before repeats are numbered."""
    return _UNUSUAL.sub(_character_if_allowed, text if keep_case else text.lower()).replace(" ", "-")


def _character_if_allowed(match: re.Match[str]) -> str:
    category = unicodedata.category(match[0])
    return match[0] if category[0] in "LM" or category in ("Nd", "Nl", "Pc") or _ENCLOSED.match(match[0]) else ""


class Slugger:
    """Numbers a slug that it has given before."""

    def __init__(self, keep_case: bool = False) -> None:
        self.keep_case = keep_case
        self.seen: dict[str, int] = {}

    def __call__(self, text: str) -> str:
        result = first = slug(text, self.keep_case)
        while result in self.seen:
            self.seen[first] += 1
            result = f"{first}-{self.seen[first]}"
        self.seen[result] = 0
        return result
