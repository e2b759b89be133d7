"""Several small files in one: each begins at a line `-- name --`."""

import re
from collections.abc import Mapping
from pathlib import Path


def parse_bundle(text: str) -> dict[str, str]:
    """Return the files by name. What stands above the first is a remark."""
    _, *parts = re.split(r"^-- (.+) --\n", text, flags=re.M)
    names = parts[::2]
    contents = parts[1::2]
    return dict(zip(names, contents, strict=True))


def read_bundle(path: Path) -> dict[str, str]:
    """Return the files of the bundle at a path, by name."""
    return parse_bundle(path.read_text(encoding="utf-8"))


def write_files(root: Path, files: Mapping[str, str | bytes]) -> None:
    """Write files below a folder: texts in UTF-8, with their line ends as they are."""
    for name, content in files.items():
        path = root / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
