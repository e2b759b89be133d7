"""Which sites the paths on the command line belong to."""

import os
from collections.abc import Sequence

from isbdm_lint.errors import UsageError
from isbdm_lint.files.source import relative_path
from isbdm_lint.settings.loading import CONFIG_FILES, SETTINGS_FILE
from isbdm_lint.text import listed

_MARKERS = (*CONFIG_FILES, SETTINGS_FILE)
_SEARCH_DEPTH = 4


def locate(paths: Sequence[str]) -> dict[str, tuple[str, ...]]:
    """Map each site's root to the paths given within it. A path of `.` is the whole site."""
    sites: dict[str, tuple[str, ...]] = {}
    for given in paths or ["."]:
        if not os.path.exists(given):
            raise UsageError(f"{given}: there is no such file or folder")
        path = os.path.abspath(given)
        root = _root_of(path) or _root_of(path := os.path.realpath(given))
        if not root:
            raise UsageError(_not_a_site(given))
        real = os.path.realpath(root)
        sites[real] = (*sites.get(real, ()), relative_path(path, root))
    return sites


def _root_of(path: str) -> str | None:
    while not any(os.path.isfile(os.path.join(path, name)) for name in _MARKERS):
        if path == (path := os.path.dirname(path)):
            return None
    return path


def _not_a_site(path: str) -> str:
    below = []
    for folder, subfolders, names in os.walk(path):
        is_site = any(name in _MARKERS for name in names)
        if is_site:
            below.append(relative_path(folder))
        is_deep = relative_path(folder, path).count("/") + 1 >= _SEARCH_DEPTH
        subfolders[:] = (
            [] if is_site or is_deep else sorted(n for n in subfolders if n[0] != "." and n != "node_modules")
        )
    name = "the current folder" if path == "." else path
    problem = f"{name} is not in a site: there is no docusaurus.config.* or {SETTINGS_FILE} in it or above it."
    return f"{problem} Name one of the sites below it: {listed(below, 'or', 30)}" if below else problem
