"""The values of JavaScript literals: ordinary Python data that remembers where it was written."""

from collections.abc import Mapping, Sequence
from typing import Any, Final, Self


class Computed:
    """A value that only running the code would tell."""


COMPUTED: Final = Computed()


class Text(str):
    """A string. Its span lies inside the quotation marks."""

    start: int
    end: int
    quote: str
    is_script: bool
    """False for a tag's quoted attribute, which has entities in place of backslash escapes."""

    @classmethod
    def at(cls, value: str, start: int, end: int, quote: str, is_script: bool = True) -> Self:
        """Make a string that knows where in the source it is written."""
        text = cls(value)
        text.start = start
        text.end = end
        text.quote = quote
        text.is_script = is_script
        return text


class Record(dict[str, Any]):
    """An object."""

    start = 0
    end = 0
    key_spans: Mapping[str, tuple[int, int]] = {}
    open = False
    """Whether a computed spread may add further keys."""
    spreads: Sequence[tuple[int, Any]] = ()
    """Each computed spread, with the number of keys that stand before it."""
