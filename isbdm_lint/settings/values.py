"""Looking into what a configuration exports, of which any part may be computed."""

from typing import Any

import msgspec

from isbdm_lint.reading.configuration.modules import alternatives
from isbdm_lint.reading.dialect import SettingsTable
from isbdm_lint.reading.literals import COMPUTED, Computed, Record


def at(value: Any, *keys: str) -> Any:
    """Return a value, None where it is absent, or something `Computed`."""
    for key in keys:
        if isinstance(value, Record):
            value = value.get(key, COMPUTED if value.open else None)
        else:
            return COMPUTED if isinstance(value, Computed) else None
    return value


def is_computed(value: Any) -> bool:
    return any(isinstance(part, Computed) for part in (value if isinstance(value, list) else [value]))


def is_given_computed(record: Any, key: str) -> bool:
    """Whether a key is there and computed. That a spread may hold it is less of a sign."""
    return isinstance(record, Record) and is_computed(record.get(key))


def valid(table: type[SettingsTable], values: dict[str, Any], base: dict[str, Any] | None = None) -> dict[str, Any]:
    """Keep the values that are literals of the right type."""
    kept = dict(base or {})
    for key, value in values.items():
        trial = {**kept, key: _plain(value, 2)}
        try:
            msgspec.convert(trial, table)
        except msgspec.ValidationError:
            continue
        kept = trial
    return kept


def _plain(value: Any, depth: int) -> Any:
    if isinstance(value, list) and depth:
        return [_plain(item, depth - 1) for item in value]
    if isinstance(value, dict) and depth:
        return {key: _plain(item, depth - 1) for key, item in value.items()}
    return str(value) if isinstance(value, str) else value


def texts(value: Any) -> list[str]:
    """Return the literal texts that a list may hold, or the one text."""
    items = (item for option in alternatives(value) for item in (option if isinstance(option, list) else [option]))
    return [str(text) for item in items for text in alternatives(item) if isinstance(text, str)]


def texts_under(value: Any, keys: tuple[str, ...], depth: int = 4) -> list[str]:
    """Return the literal texts that some keys have, anywhere in a plugin's options."""
    members = value.items() if isinstance(value, dict) else enumerate(value) if isinstance(value, list) else ()
    found = (texts(item) if key in keys else texts_under(item, keys, depth - 1) for key, item in members if depth)
    return [text for some in found for text in some]


def each(record: Any, key: str) -> dict[str, str]:
    """Collect one key of every member of an object."""
    members = record.items() if isinstance(record, Record) else ()
    return {name: value for name, member in members if isinstance(value := at(member, key), str)}
