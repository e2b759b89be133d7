"""Changes as a patch that `git apply` and `patch -p1` take."""

import difflib
import os
import re
from collections.abc import Mapping

from isbdm_lint.files.git import repository_of
from isbdm_lint.files.source import Files, relative_path


def patch(files: Files, contents: Mapping[str, bytes], moves: Mapping[str, str]) -> tuple[str, list[str]]:
    """Return the patch from the files to `contents`, and where to apply it if that is not the current folder."""
    paths = sorted({*contents, *moves})
    places = {path: os.path.normpath(os.path.join(files.root, path)) for path in (*paths, *moves.values())}
    start = os.getcwd()
    # Neither tool takes a path with `..`, and git reads those of a rename from the top of the repository.
    if moves or any(files.shown(path).startswith("../") for path in places):
        start = repository_of(files.root) or os.path.commonpath([start, *places.values()])
    pieces = []
    for path in paths:
        old, new = (relative_path(places[own], start) for own in (path, moves.get(path, path)))
        if moves:
            pieces.append(f"diff --git a/{old} b/{new}\n" + f"rename from {old}\nrename to {new}\n" * (old != new))
        if path in contents:
            pieces.append(_difference(old, new, files.read(path), contents[path]))
    elsewhere = [f"Apply the patch in {relative_path(start)}."] if start != os.getcwd() else []
    return "".join(pieces), elsewhere


def _difference(old_path: str, new_path: str, old: bytes, new: bytes) -> str:
    # Only `\n` ends a line for those tools, and a tab must end a name with a space in it.
    before, after = (re.findall(r"[^\n]*\n|[^\n]+", content.decode(errors="replace")) for content in (old, new))
    names = (path + "\t" * (" " in path) for path in (f"a/{old_path}", f"b/{new_path}"))
    lines = difflib.unified_diff(before, after, next(names), next(names))
    return "".join(line if line.endswith("\n") else f"{line}\n\\ No newline at end of file\n" for line in lines)
