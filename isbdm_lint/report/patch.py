"""Repairs as a patch that `git apply` and `patch -p1` take."""

import difflib
import re


def patch(path: str, old: bytes, new: bytes) -> str:
    # Only `\n` ends a line for those tools, and a tab must end a name with a space in it.
    before, after = (re.findall(r"[^\n]*\n|[^\n]+", content.decode()) for content in (old, new))
    end = "\t" if " " in path else ""
    lines = difflib.unified_diff(before, after, f"a/{path}{end}", f"b/{path}{end}")
    return "".join(line if line.endswith("\n") else f"{line}\n\\ No newline at end of file\n" for line in lines)
