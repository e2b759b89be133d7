"""`isbdm-lint.toml`: reading it with errors that say what to change, and printing settings in its form."""

import json
import re
import tomllib
from collections.abc import Iterator
from typing import Any, get_args, get_origin

import msgspec

from isbdm_lint.errors import UsageError
from isbdm_lint.files.encoding import line_of
from isbdm_lint.nearest import did_you_mean
from isbdm_lint.reading.conflicts import find_conflict
from isbdm_lint.reading.dialect import SettingsTable
from isbdm_lint.settings.model import Settings

_UNKNOWN = "unknown"


def parse(text: str, name: str) -> dict[str, Any]:
    """Return a file's tables, or raise a UsageError that calls the file `name`."""
    try:
        return tomllib.loads(text)
    except (ValueError, RecursionError) as error:
        hint = ""
        if (conflict := find_conflict(text)) is not None:
            hint = f" It has merge-conflict markers at line {line_of(text, conflict)}."
        elif re.search(r"=\s*\[?\s*[“”‘’„]", text):
            hint = " Replace curly quotes with straight ones."
        elif re.search(r"^[^\"'#\n]*[^\S \t\n]", text, re.M):
            hint = " Replace no-break spaces with ordinary ones."
        raise UsageError(f"{name} is not valid TOML: {error}.{hint}") from None


def still_unknown(unknown: list[str], chosen: dict[str, Any]) -> tuple[str, ...]:
    """Return the computed settings that the file does not settle. A value of "unknown" settles none, and is removed."""
    left = []
    for setting in dict.fromkeys([*unknown, "site.base-url"]):
        table, key = _table_and_key(chosen, setting)
        is_unsettled = setting in unknown and key not in table
        if is_unsettled or table.get(key) == _UNKNOWN:
            table.pop(key, None)
            left.append(setting)
    return tuple(left)


def _table_and_key(values: dict[str, Any], setting: str) -> tuple[dict[str, Any], str]:
    """Return the table that holds a setting such as `site.base-url`, or an empty one, and the setting's key in it."""
    *tables, key = setting.split(".")
    for table in tables:
        values = values[table] if isinstance(values.get(table), dict) else {}
    return values, key


def convert(values: dict[str, Any], name: str) -> Settings:
    """Make `Settings` of tables, or raise a UsageError that says which setting of the file `name` is wrong."""
    try:
        if "unknown" in values:
            raise msgspec.ValidationError("Only the linter knows which settings are unknown")
        return msgspec.convert(values, Settings)
    except msgspec.ValidationError as error:
        raise UsageError(f"{name}: {next(_faults(values, Settings, ()), error)}") from None


def _faults(value: Any, kind: Any, key: tuple[str, ...]) -> Iterator[str]:
    """Yield what is wrong, the most precise first."""
    if isinstance(value, dict) and isinstance(kind, type) and issubclass(kind, SettingsTable):
        fields = _fields(kind)
        for name, item in value.items():
            if name in fields:
                yield from _faults(item, fields[name], (*key, name))
            else:
                yield _unknown_setting(key, name, fields)
    elif isinstance(value, dict) and get_origin(kind) is dict:
        for name, item in value.items():
            yield from _faults(name, get_args(kind)[0], (*key, name))
            yield from _faults(item, get_args(kind)[1], (*key, name))
    try:
        msgspec.convert(value, kind)
    except msgspec.ValidationError as error:
        choices = [f'"{choice}"' for choice in _choices(kind)]
        # msgspec's error has no fields. Its text is only shortened here, and any other wording passes through whole.
        reason = str(error).partition(" - at")[0].replace("enum value", "value").replace("Object m", "M")
        reason += f"; it takes {', '.join(choices)}" if choices else ""
        yield f"setting `{'.'.join(key)}`: {reason[0].lower()}{reason[1:]}"


def _fields(table: type[SettingsTable]) -> dict[str, Any]:
    """Return the type of each setting of a table, by its name in the file."""
    return {field.encode_name: field.type for field in msgspec.structs.fields(table) if field.name != "unknown"}


def _choices(kind: Any) -> list[str]:
    """Return the texts that a type allows by name, as `Literal["md", "mdx"]` does."""
    if isinstance(kind, str):
        return [kind]
    return [choice for part in get_args(kind) for choice in _choices(part)]


def _unknown_setting(key: tuple[str, ...], name: str, fields: dict[str, Any]) -> str:
    """Say that the table at `key`, which has these fields, has no such setting, and which was meant."""
    places = dict.fromkeys(_fields(Settings), "above the first table")
    for table, kind in _fields(Settings).items():
        if isinstance(kind, type) and issubclass(kind, SettingsTable):
            places = dict.fromkeys(_fields(kind), f"under [{table}]") | places
    hint = f"It belongs {places[name]}." if name in places else did_you_mean(name, fields, always=True)
    return f"unknown setting `{'.'.join((*key, name))}`. {hint}"


def settings_as_toml(settings: Settings) -> str:
    """Write settings as `--show-settings` prints them."""
    values = msgspec.to_builtins(settings)
    for setting in values.pop("unknown"):
        table, key = _table_and_key(values, setting)
        table[key] = _UNKNOWN
    return "\n".join(_toml_lines(values, ())) + "\n"


def _toml_lines(table: dict[str, Any], key: tuple[str, ...]) -> Iterator[str]:
    values = {name: value for name, value in table.items() if not isinstance(value, dict)}
    if key and values:
        yield f"\n[{'.'.join(map(_written_key, key))}]"
    for name, value in values.items():
        yield f"{_written_key(name)} = {json.dumps(value, ensure_ascii=False)}"
    for name, value in table.items():
        if isinstance(value, dict):
            yield from _toml_lines(value, (*key, name))


def _written_key(key: str) -> str:
    return key if re.fullmatch(r"[A-Za-z0-9_-]+", key) else json.dumps(key, ensure_ascii=False)
