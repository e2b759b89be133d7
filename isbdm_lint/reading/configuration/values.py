"""Looking into what a module exports, of which any part may be computed."""

from collections.abc import Iterator
from typing import Any

from isbdm_lint.reading.literals import COMPUTED, Computed, Record

MOST_ITEMS = 100_000
"""Constants that hold each other can make a value of any size. No walk goes further than this."""
_MOST_OPTIONS = 500


class Imported(Computed):
    """What another module exports. `export` is a name, `default`, `*` for all, or empty for a part of one of those."""

    def __init__(self, source: str, export: str) -> None:
        self.source = source
        self.export = export


class Function(Computed):
    """A function that is handed to Docusaurus, with what its code shows of it. See `code.py`."""

    def __init__(self, words: set[str], makes_no_routes: bool) -> None:
        self.words = words
        self.makes_no_routes = makes_no_routes


class Either(Computed):
    """One of some values, or none, as a condition decides."""

    def __init__(self, *options: Any) -> None:
        self.options: list[Any] = []
        for option in options:
            self.options += alternatives(option)
        del self.options[_MOST_OPTIONS:]


def alternatives(value: Any) -> list[Any]:
    """Return the values that a condition chooses between, or else the one value."""
    return value.options if isinstance(value, Either) else [value]


def as_list(value: Any) -> list[Any]:
    """Return a list as it is, and any other value as a list of one."""
    return value if isinstance(value, list) else [value]


def value_at(value: Any, *keys: str) -> Any:
    """Follow keys into nested objects. Return None where one is absent, and something `Computed` where it may be."""
    for key in keys:
        if isinstance(value, Computed):
            return COMPUTED
        if not isinstance(value, Record):
            return None
        value = value.get(key, COMPUTED if value.open else None)
    return value


def written_at(value: Any, *keys: str) -> Any:
    """Follow keys that are written out. Unlike `value_at`, return None for one that only a spread may hold."""
    for key in keys:
        if not isinstance(value, Record):
            return None
        value = value.get(key)
    return value


def is_computed(value: Any) -> bool:
    """Whether code computes a value, or an item of it if it is a list."""
    return any(isinstance(item, Computed) for item in as_list(value))


def texts_in(value: Any) -> list[str]:
    """Return the literal texts that a list may hold, or the one text."""
    texts: list[str] = []
    for option in alternatives(value):
        for item in as_list(option):
            texts += [str(text) for text in alternatives(item) if isinstance(text, str)]
    return texts


def texts_under(value: Any, keys: tuple[str, ...], depth: int = 4) -> list[str]:
    """Return the literal texts that some keys have, anywhere in a plugin's options."""
    texts: list[str] = []
    if depth and isinstance(value, dict):
        for key, item in value.items():
            texts += texts_in(item) if key in keys else texts_under(item, keys, depth - 1)
    elif depth and isinstance(value, list):
        for item in value:
            texts += texts_under(item, keys, depth - 1)
    return texts


def text_by_member(record: Any, key: str) -> dict[str, str]:
    """Return the text that each member of an object has under one key, such as the `path` of each locale."""
    if not isinstance(record, Record):
        return {}
    values = {name: value_at(member, key) for name, member in record.items()}
    return {name: value for name, value in values.items() if isinstance(value, str)}


def records_in(value: Any, *keys: str) -> Iterator[Record]:
    """Yield the objects of a list, and those that they hold under these keys, at any depth.

    Without keys, the list is a sidebar: an item holds others under `items`, and one without a `type` under any key.
    """
    pending = [value]
    for _ in range(MOST_ITEMS):
        if not pending:
            return
        item = pending.pop()
        if isinstance(item, list):
            pending += reversed(item)
        elif isinstance(item, Record):
            yield item
            if keys:
                pending += [item.get(key) for key in keys]
            elif "type" in item or item.open:
                pending.append(item.get("items"))
            else:
                pending += item.values()
