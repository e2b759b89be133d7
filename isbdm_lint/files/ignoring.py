"""What a repository's own files say is not kept in it: `.gitignore` and `.gitmodules`. No git is needed."""

import contextlib
import posixpath
import re
from collections.abc import Callable

from isbdm_lint.files.encoding import decode
from isbdm_lint.files.git import repository_of
from isbdm_lint.files.globs import matcher
from isbdm_lint.files.source import Files

_WILD = re.compile(r"[*?\]}/]")
Rules = list[tuple[str, bool, bool]]
"""Each pattern, whether it ignores, and whether it is for folders only; the last one first."""


class Ignoring:
    def __init__(self, files: Files) -> None:
        self.files = files
        self._top = files.upwards()[-1] if files.root and repository_of(files.root) else "."
        depth = self._top.count("..")
        self._site = "/".join(files.root.replace("\\", "/").split("/")[-depth:]) if depth else "."

    def absent_submodules(self) -> list[str]:
        modules = re.findall(r"^\s*path\s*=\s*(.+?)\s*$", self._text(".gitmodules"), re.M)
        return [path for path in map(self._from_site, modules) if not self.files.walk(path)]

    def _from_site(self, path: str) -> str:
        return posixpath.relpath(f"/{path}", f"/{self._site}")

    def _text(self, path: str) -> str:
        with contextlib.suppress(OSError):
            if self.files.is_file(path := self._from_site(path)):
                return decode(self.files.read(path))[0]
        return ""

    def rules_in(self, folder: str) -> Rules:
        """`folder` is relative to the top of the repository."""
        rules = []
        for line in reversed(self._text(posixpath.join(folder, ".gitignore")).split("\n")):
            if (line := line.rstrip(" ")) and line[0] != "#":
                pattern = line.removeprefix("!").removeprefix("\\").removesuffix("/")
                pattern = pattern.removeprefix("/") if "/" in pattern else f"**/{pattern}"
                pattern = pattern + "/*" if pattern.endswith("/**") else pattern
                rules.append((pattern, line[0] != "!", line.endswith("/")))
        return rules

    def ignored_part(self, path: str, rules_in: Callable[[str], Rules]) -> str:
        """Return the file, or the folder above it, that git ignores. An empty text if there is none."""
        steps = posixpath.normpath(f"{self._site}/{path}").split("/")

        def is_ignored(length: int, highest: int) -> bool:
            verdicts = (
                ignores
                for depth in reversed(range(highest, length))
                for pattern, ignores, folders_only in rules_in("/".join(steps[:depth]))
                if (length < len(steps) or not folders_only) and _matches(pattern, steps[depth:length])
            )
            return next(verdicts, False)

        if steps[0] == "..":
            return ""
        own = 0 if self._site == "." or path.startswith("..") else self._site.count("/") + 1
        # A site that lies wholly in an ignored folder is not kept in this repository, whose rules say nothing of it.
        highest = own if any(is_ignored(length, 0) for length in range(1, own + 1)) else 0
        lengths = (length for length in range(own + 1, len(steps) + 1) if is_ignored(length, highest))
        return next((self._from_site("/".join(steps[:length])) for length in lengths), "")


def _matches(pattern: str, steps: list[str]) -> bool:
    # Most patterns end in a plain name or ending, which spares compiling a hundred expressions.
    ending = _WILD.split(pattern)[-1]
    return steps[-1].endswith(ending) and bool(matcher((pattern,)).fullmatch("/".join(steps)))
