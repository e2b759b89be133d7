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
    """Tells which of a site's paths git would ignore."""

    def __init__(self, files: Files) -> None:
        self.files = files
        self._site_steps: list[str] = []
        """The folders that lead from the top of the repository down to the site."""
        if files.root and repository_of(files.root):
            depth = len(files.upwards()) - 1
            steps = files.root.replace("\\", "/").split("/")
            self._site_steps = steps[len(steps) - depth :]

    def absent_submodules(self) -> list[str]:
        """Return the folders of the submodules that are not checked out."""
        modules = re.findall(r"^\s*path\s*=\s*(.+?)\s*$", self._text_or_empty(".gitmodules"), re.M)
        return [path for path in map(self._from_site, modules) if not self.files.walk(path)]

    def _from_site(self, path: str) -> str:
        """Turn a path from the top of the repository into one from the site."""
        return posixpath.relpath(f"/{path}", "/" + "/".join(self._site_steps))

    def _text_or_empty(self, path_from_top: str) -> str:
        path = self._from_site(path_from_top)
        with contextlib.suppress(OSError):
            if self.files.is_file(path):
                return decode(self.files.read(path))[0]
        return ""

    def rules_in(self, folder: str) -> Rules:
        """Read the `.gitignore` of a folder, which is given from the top of the repository."""
        rules = []
        for written in reversed(self._text_or_empty(posixpath.join(folder, ".gitignore")).split("\n")):
            line = written.rstrip(" ")
            if not line or line.startswith("#"):
                continue
            pattern = line.removeprefix("!").removeprefix("\\").removesuffix("/")
            pattern = pattern.removeprefix("/") if "/" in pattern else f"**/{pattern}"
            if pattern.endswith("/**"):
                pattern += "/*"
            rules.append((pattern, not line.startswith("!"), line.endswith("/")))
        return rules

    def ignored_part(self, path: str, rules_in: Callable[[str], Rules]) -> str:
        """Return the file, or the folder above it, that git ignores. An empty text if there is none.

        `rules_in` is the method of that name, behind the caller's own cache.
        """
        steps = posixpath.normpath("/".join([".", *self._site_steps, path])).split("/")
        if steps[0] == "..":
            return ""
        site_depth = 0 if path.startswith("..") else len(self._site_steps)
        # A site that lies wholly in an ignored folder is not kept in this repository, whose rules say nothing of it.
        is_site_ignored = any(_is_ignored(steps, length, 0, rules_in) for length in range(1, site_depth + 1))
        top_depth = site_depth if is_site_ignored else 0
        for length in range(site_depth + 1, len(steps) + 1):
            if _is_ignored(steps, length, top_depth, rules_in):
                return self._from_site("/".join(steps[:length]))
        return ""


def _is_ignored(steps: list[str], length: int, top_depth: int, rules_in: Callable[[str], Rules]) -> bool:
    """Whether the first `length` steps of a file's path are ignored. Rules above `top_depth` do not count."""
    is_folder = length < len(steps)
    for depth in reversed(range(top_depth, length)):
        for pattern, ignores, is_for_folders in rules_in("/".join(steps[:depth])):
            if (is_folder or not is_for_folders) and _matches(pattern, steps[depth:length]):
                return ignores
    return False


def _matches(pattern: str, steps: list[str]) -> bool:
    # Most patterns end in a plain name or ending, which spares compiling a hundred expressions.
    ending = _WILD.split(pattern)[-1]
    return steps[-1].endswith(ending) and bool(matcher((pattern,)).fullmatch("/".join(steps)))
