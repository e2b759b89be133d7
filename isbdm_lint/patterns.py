"""Regular expressions that are compiled when they are first used."""

import re
from typing import Any, cast


class _LazyPattern:
    def __init__(self, source: str, flags: int) -> None:
        self._source = source
        self._flags = flags

    def __getattr__(self, name: str) -> Any:
        attribute = getattr(re.compile(self._source, self._flags), name)
        setattr(self, name, attribute)
        return attribute


def lazy_pattern(source: str, flags: int = 0) -> re.Pattern[str]:
    """Stand in for `re.compile` in a module that every run imports, for a pattern that few runs use.

    One with characters beyond Latin-1 takes up to a hundredth of a cached run to compile.
    """
    return cast(re.Pattern[str], _LazyPattern(source, flags))
