"""The text of the schemas. Reading it needs no validator, so a cached run imports none."""

import os
from importlib import import_module

from isbdm_lint.files.disk import read_own


def built_in_schema_texts() -> dict[str, str]:
    folder = next(iter(import_module("isbdm_lint.schemas").__path__))
    return {name: read_own(os.path.join(folder, name)) for name in os.listdir(folder) if name.endswith(".json")}


def own_schema_texts(paths: tuple[str, ...]) -> dict[str, str]:
    """Read a site's own schemas, and each `*.schema.json` beside them, to which they may refer."""
    texts = {path: read_own(path) for path in paths}
    for folder in sorted({os.path.dirname(path) for path in paths}):
        beside = (os.path.join(folder, name) for name in sorted(os.listdir(folder or ".")))
        texts |= {path: read_own(path) for path in beside if path.endswith(".schema.json")}
    return texts
