"""The small files beside the pages: JSON, YAML and the literals of a script."""

import json
from typing import TYPE_CHECKING, Any

from msgspec import Struct

from isbdm_lint.errors import LimitError, ReadError
from isbdm_lint.finding import Finding
from isbdm_lint.reading.configuration.mentions import (
    Mention,
    Sidebars,
    category_mentions,
    read_sidebars,
    with_text_spans,
)
from isbdm_lint.reading.configuration.refusals import (
    Refusal,
    refused_in_authors,
    refused_in_category_file,
    refused_in_sidebars,
)
from isbdm_lint.reading.conflicts import conflict_error, find_conflict

if TYPE_CHECKING:
    from isbdm_lint.reading.yaml_values import YamlDocument

CATEGORY_FILES = ("_category_.json", "_category_.yml", "_category_.yaml")


class DataFile(Struct, array_like=True):
    value: Any = None
    mentions: list[Mention] = []
    sidebars: Sidebars | None = None
    fault: Finding | None = None
    is_known: bool = True
    """False if it could not be read, through a fault or a limit."""
    refused: list[Refusal] = []
    """What parses, and is refused all the same."""


def read_data_file(path: str, text: str, is_sidebars: bool) -> DataFile:
    """Read a sidebars, category or other JSON or YAML file: its value, what it names, and what the build refuses."""
    if path.endswith(("js", "ts")):
        return _read_sidebars_script(path, text)
    try:
        document = _load_json(path, text) if path.endswith(".json") else _load_yaml(text)
    except LimitError:
        return DataFile(is_known=False)
    except ReadError as error:
        return DataFile(fault=_syntax_fault(text, error), is_known=False)
    value = with_text_spans(document.value, document.entries)
    if is_sidebars:
        return _sidebars_file(value)
    refused: list[Refusal] = []
    if path.endswith(CATEGORY_FILES):
        refused += refused_in_category_file(value)
    elif path.endswith(("/authors.yml", "/authors.json")):
        refused += refused_in_authors(value)
    return DataFile(document.value, category_mentions(value), refused=refused)


def _read_sidebars_script(path: str, text: str) -> DataFile:
    from isbdm_lint.reading.configuration.modules import configured_value

    value, error_offset = configured_value(text, typescript=path.endswith("ts"))
    if error_offset is not None:
        return DataFile(fault=script_fault(text, error_offset), is_known=False)
    return _sidebars_file(value)


def _sidebars_file(value: Any) -> DataFile:
    return DataFile(sidebars=read_sidebars(value), refused=list(refused_in_sidebars(value)))


def _load_yaml(text: str) -> "YamlDocument":
    from isbdm_lint.reading import yaml_values

    return yaml_values.load(text)


def _load_json(path: str, text: str) -> "YamlDocument":
    """Read JSON, with the places of its values where it is also YAML, as it nearly always is."""
    from isbdm_lint.reading.yaml_values import YamlDocument

    try:
        document = _load_yaml(text)
    except LimitError:
        raise
    except ReadError:
        document = YamlDocument()
    else:
        if path.endswith(CATEGORY_FILES):
            return document  # Docusaurus reads `_category_.json` as YAML, which allows a little more.
    try:
        document.value = json.loads(text, parse_int=str)
    except (ValueError, RecursionError) as error:
        at = getattr(error, "pos", 0)
        help = "Look here and just above for a missing or extra comma, bracket or quotation mark."
        raise ReadError(at, at + 1, "This is not valid JSON", help) from None
    return document


def script_fault(text: str, at: int) -> Finding:
    """Return the finding for a script that stops being JavaScript at an offset."""
    help = "Look here and just above for a missing comma, bracket or quotation mark."
    return _syntax_fault(text, ReadError(at, at + 1, "This is not valid JavaScript", help))


def _syntax_fault(text: str, error: ReadError) -> Finding:
    """Return the finding for an error, or for the merge conflict that has caused it."""
    conflict = find_conflict(text)
    if conflict is not None:
        error = conflict_error(conflict)
    return Finding(error.span, error.message, help=error.help)
