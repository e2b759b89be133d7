"""Which sites the paths on the command line belong to."""

import os
from collections.abc import Sequence

from isbdm_lint.errors import UsageError
from isbdm_lint.files.source import relative_path
from isbdm_lint.settings.loading import SETTINGS_FILE
from isbdm_lint.settings.sites import root_beside, root_of, sites_below
from isbdm_lint.text import composed, listed


def locate(paths: Sequence[str], notices: list[str]) -> dict[str, tuple[str, ...]]:
    """Map each site's root to the paths given within it. `.` is the whole site. Files in no site add a notice."""
    sites: dict[str, tuple[str, ...]] = {}
    in_no_site = []
    for given in paths or ["."]:
        if not os.path.exists(given):
            raise UsageError(f"{given}: there is no such file or folder")
        path = as_listed(os.path.abspath(given))
        root = root_of(path)
        if not root:
            path = os.path.realpath(path)
            root = root_of(path) or root_beside(path)
        if root:
            real = os.path.realpath(root)
            sites[real] = (*sites.get(real, ()), relative_path(path, root))
        elif os.path.isdir(given):
            raise UsageError(_not_a_site(given))
        else:
            in_no_site.append(given)
    if in_no_site:
        notices.append(f"{listed(in_no_site)}: in no site, so not checked")
    return sites


def as_listed(path: str) -> str:
    """Spell a path as its folders list it: Windows and macOS also find a name in another case or form of accents."""
    folder, name = os.path.split(path)
    if not name or path == os.getcwd():
        return path
    folder = as_listed(folder)
    try:
        names = os.listdir(folder)
    except OSError:
        names = []
    if name not in names:
        listed_names = {_without_case(other): other for other in names}
        name = listed_names.get(_without_case(name), name)
    return os.path.join(folder, name)


def _without_case(name: str) -> str:
    return composed(name).casefold()


def _not_a_site(path: str) -> str:
    """Return the message for a folder that is in no site."""
    below = [relative_path(folder) for folder in sites_below(path)]
    name = "the current folder" if path == "." else path
    problem = f"{name} is not in a site: there is no docusaurus.config.* or {SETTINGS_FILE} in it or above it."
    return f"{problem} Name one of the sites below it: {listed(below, 'or', 30)}" if below else problem
