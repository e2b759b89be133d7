"""The few facts that other pages need from a page that cannot be parsed, or from a former revision of it.

With its route, title and imports known, one broken page causes no finding on any other.
"""

import re
from functools import lru_cache
from typing import Any

from isbdm_lint.errors import ReadError
from isbdm_lint.reading.page import Import, Slot

_ENTRY = re.compile(
    r"^(\t*)(id|slug|title|draft|tags|RDF|vocabularyId|concepts|parse_number_prefixes)[ \t]*:"
    r"[^\S\n]*(.*(?:\n(?: +|- ).*)*)",
    re.M,
)
_SIMPLE = re.compile(r"[^\W\d_][^\n:#]{5,}|/[^\s:#]*|'([^'\n]+)'")
_IMPORT = re.compile(r"""^import (?:(\w+) from )?[^'"\n]*['"]([^'"\n]+)['"]""", re.M)


def salvage_keys(source: str, only: tuple[str, ...] = (), is_1_2: bool = True) -> dict[str, Any]:
    """Read some top-level keys, each on its own."""
    keys: dict[str, Any] = {}
    for tabs, key, value in _ENTRY.findall(source):
        # A tab may be all that is wrong with a top-level key, but a key at the margin has the better claim.
        if not (tabs and key in keys) and (key in only or not only):
            keys[key] = {} if key in ("RDF", "concepts") else _value(value[:2000].rstrip(), is_1_2)
    return keys


@lru_cache(maxsize=4096)
def _value(source: str, is_1_2: bool) -> Any:
    if simple := _SIMPLE.fullmatch(source):
        return simple[1] or source
    from isbdm_lint.reading import yaml_values

    first_line = source.partition("\n")[0]
    for attempt in (f"key: {source}", f"key:{source}", f"key: {first_line}"):
        try:
            value = yaml_values.load(attempt, 0, is_1_2).value
        except ReadError:
            continue
        if isinstance(value, dict) and "key" in value:
            return value["key"]
    return first_line.strip("'\" ")


def salvage_imports(text: str) -> tuple[Import, ...]:
    return tuple(
        Import(match[2], match[1] or "", Slot(*match.span(2), "script", match[0][-1]))
        for match in _IMPORT.finditer(text)
    )
