"""Finding sites on the disk."""

import os

from isbdm_lint.errors import UsageError
from isbdm_lint.files.cache import Cache
from isbdm_lint.files.disk import Disk
from isbdm_lint.files.git import repository_of
from isbdm_lint.settings.loading import CONFIG_FILES, SETTINGS_FILE, load_settings, own_file

MARKERS = (*CONFIG_FILES, SETTINGS_FILE)
_SEARCH_DEPTH = 4


def root_of(path: str) -> str | None:
    """Return the folder of the site that holds an absolute path."""
    while not _is_site(path):
        parent = os.path.dirname(path)
        if parent == path:
            return None
        path = parent
    return path


def _is_site(folder: str) -> bool:
    # Some repositories keep their tools' configuration in `.config/`, away from the pages.
    return os.path.basename(folder) != ".config" and any(os.path.isfile(os.path.join(folder, name)) for name in MARKERS)


def sites_below(top: str) -> list[str]:
    """Return the folders of the sites that lie in a folder, or a few levels below it."""
    found = []
    for folder, subfolders, names in os.walk(top):
        is_site = any(name in MARKERS for name in names)
        if is_site:
            found.append(folder)
        depth = os.path.relpath(folder, top).count(os.sep) + 1
        if is_site or depth >= _SEARCH_DEPTH:
            subfolders.clear()
        subfolders[:] = sorted(name for name in subfolders if name[0] != "." and name != "node_modules")
    return found


def root_beside(path: str) -> str | None:
    """Return the site that takes pages from outside its own folder, as with `path: '../docs'`, and has this one."""
    for root in sites_below(repository_of(path) or os.getcwd()):
        files = Disk(root)
        try:
            contents = load_settings(files, Cache(), own_file(files)).settings.content.values()
        except UsageError:
            continue
        folders = (os.path.normpath(os.path.join(root, content.path)) for content in contents)
        if any(os.path.join(path, "").startswith(os.path.join(folder, "")) for folder in folders):
            return root
    return None
