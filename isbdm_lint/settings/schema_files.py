"""The text of the schemas. Reading it needs no validator, so a cached run imports none."""

import os
from collections.abc import Iterable
from importlib import import_module

from isbdm_lint.files.disk import read_own
from isbdm_lint.files.source import Files

SchemaTexts = tuple[tuple[str, str], ...]
"""Each file's path and text."""


def built_in_schema_texts() -> dict[str, str]:
    """Return the schemas that come with the linter, by their files' names."""
    folder = next(iter(import_module("isbdm_lint.schemas").__path__))
    return {name: read_own(os.path.join(folder, name)) for name in os.listdir(folder) if name.endswith(".json")}


def own_schema_texts(files: Files, paths: Iterable[str]) -> SchemaTexts:
    """Read a site's own schemas, and each `*.schema.json` beside them, to which they may refer."""
    names = dict.fromkeys(paths)
    for folder in sorted({os.path.dirname(path) for path in names}):
        beside = sorted(files.listing(files.inside(folder) or ".").files)
        names |= {os.path.join(folder, name): None for name in beside if name.endswith(".schema.json")}
    return tuple((path, files.read_own(files.inside(path))) for path in names)
