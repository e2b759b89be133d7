"""Several small files in one: each begins at a line `-- name --`."""

import re
from collections.abc import Mapping
from pathlib import Path


def parse_bundle(text: str) -> dict[str, str]:
    """Return the files by name. What stands above the first is a remark."""
    _, *parts = re.split(r"^-- (.+) --\n", text, flags=re.M)
    return dict(zip(parts[::2], parts[1::2], strict=True))


def read_bundle(path: Path) -> dict[str, str]:
    return parse_bundle(path.read_text(encoding="utf-8"))


def write_files(root: Path, files: Mapping[str, str | bytes]) -> None:
    for name, content in files.items():
        path = root / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
