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
        old_name = relative_path(places[path], start)
        new_name = relative_path(places[moves.get(path, path)], start)
        if moves:
            pieces.append(f"diff --git a/{old_name} b/{new_name}\n")
        if old_name != new_name:
            pieces.append(f"rename from {old_name}\nrename to {new_name}\n")
        if path in contents:
            pieces.append(_unified_diff(old_name, new_name, old=files.read(path), new=contents[path]))
    advice = []
    if start != os.getcwd():
        advice.append(f"Apply the patch in {relative_path(start)}.")
    return "".join(pieces), advice


def _unified_diff(old_name: str, new_name: str, *, old: bytes, new: bytes) -> str:
    lines = difflib.unified_diff(_lines(old), _lines(new), _header_name(f"a/{old_name}"), _header_name(f"b/{new_name}"))
    return "".join(line if line.endswith("\n") else f"{line}\n\\ No newline at end of file\n" for line in lines)


def _lines(content: bytes) -> list[str]:
    """Split a file as git and patch do, for which only `\\n` ends a line."""
    return re.findall(r"[^\n]*\n|[^\n]+", content.decode(errors="replace"))


def _header_name(path: str) -> str:
    """Return a file's name for the head of a patch, where a tab must end a name that has a space in it."""
    return f"{path}\t" if " " in path else path
