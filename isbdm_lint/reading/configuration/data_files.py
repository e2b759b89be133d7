"""The small files beside the pages: JSON, YAML and the literals of a script."""

import json
from typing import Any

from msgspec import Struct

from isbdm_lint.errors import LimitError, ReadError
from isbdm_lint.finding import Finding
from isbdm_lint.reading.configuration.mentions import Mention, Sidebars, of_category, placed, read_sidebars
from isbdm_lint.reading.conflicts import conflict_error, find_conflict

CATEGORY_FILES = ("_category_.json", "_category_.yml", "_category_.yaml")


class DataFile(Struct, array_like=True):
    value: Any = None
    mentions: list[Mention] = []
    sidebars: Sidebars | None = None
    fault: Finding | None = None
    is_known: bool = True
    """False if it could not be read, through a fault or a limit."""
    refused: list[Finding] = []
    """What parses, and is refused all the same."""


def read_data_file(path: str, text: str, is_sidebars: bool) -> DataFile:
    from isbdm_lint.reading.configuration import refusals

    if path.endswith(("js", "ts")):
        from isbdm_lint.reading.configuration.modules import exported

        value, error = exported(text, path.endswith("ts"))
        if error is not None:
            return DataFile(fault=script_fault(text, error), is_known=False)
        return DataFile(sidebars=read_sidebars(value), refused=list(refusals.of_sidebars(value)))
    from isbdm_lint.reading import yaml_values

    fault, document = None, None
    try:
        document = yaml_values.load(text)
    except LimitError:
        return DataFile(is_known=False)
    except ReadError as problem:
        fault = _fault(text, problem)
    # Docusaurus reads `_category_.json` as YAML, which allows a little more.
    if path.endswith(".json") and (fault or not path.endswith(CATEGORY_FILES)):
        try:
            document, fault = document or yaml_values.YamlDocument(), None
            document.value = json.loads(text, parse_int=str)
        except (ValueError, RecursionError) as problem:
            at = getattr(problem, "pos", 0)
            help = "Look here and just above for a missing or extra comma, bracket or quotation mark."
            fault = _fault(text, ReadError(at, at + 1, "This is not valid JSON", help))
    if fault or not document:
        return DataFile(fault=fault, is_known=False)
    value = placed(document.value, document.entries)
    if is_sidebars:
        return DataFile(sidebars=read_sidebars(value), refused=list(refusals.of_sidebars(value)))
    refused = [*refusals.of_category_file(value)] if path.endswith(CATEGORY_FILES) else []
    refused += refusals.of_authors(value) if path.endswith(("/authors.yml", "/authors.json")) else ()
    return DataFile(document.value, of_category(value), refused=refused)


def script_fault(text: str, at: int) -> Finding:
    help = "Look here and just above for a missing comma, bracket or quotation mark."
    return _fault(text, ReadError(at, at + 1, "This is not valid JavaScript", help))


def _fault(text: str, error: ReadError) -> Finding:
    if (conflict := find_conflict(text)) is not None:
        error = conflict_error(conflict)
    return Finding(error.span, error.message, error.help)
