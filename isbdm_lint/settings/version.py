"""Which version of Docusaurus a site runs."""

import json
import posixpath
import re

from isbdm_lint.files.cache import Cache
from isbdm_lint.files.source import Files

_CORE = "@docusaurus/core"
_NUMBER = r"[0-9]+\.[0-9]+\.[0-9]+"
_LOCKS = ("pnpm-lock.yaml", "package-lock.json", "npm-shrinkwrap.json", "yarn.lock", "bun.lock")
_LOCKED = (
    rf"""(?m)@docusaurus/core(?:[@/]({_NUMBER})(?=[("':_]|$)(?!.*\n +version )"""  # pnpm and bun
    rf"""|@[^\n]*:\r?\n +version:? "?({_NUMBER})"""  # yarn
    rf"""|": \{{\s*"version": "({_NUMBER}))"""  # npm
)


def find_version(files: Files, cache: Cache) -> str:
    """Return the version that is installed, else locked, else asked for, or an empty text."""
    folders = files.upwards()
    for folder in folders:
        installed = read_manifest(files, f"{folder}/node_modules/{_CORE}")
        if version := _lowest_in_range(installed.get("version")):
            return version
    wanted = _wanted_version(files, folders)
    for folder in folders:
        for name in _LOCKS:
            locked = _locked_versions(files, posixpath.normpath(f"{folder}/{name}"), cache)
            if locked:
                # A monorepo may hold several. This site's is the oldest that its own range allows.
                allowed = [version for version in locked if _version_numbers(version) >= _version_numbers(wanted)]
                return allowed[0] if allowed else locked[-1]
    return wanted


def read_manifest(files: Files, folder: str) -> dict[str, object]:
    """Return a folder's `package.json`. It is empty if there is none, or it cannot be read."""
    try:
        manifest = json.loads(files.read(posixpath.normpath(f"{folder}/package.json")))
    except (OSError, ValueError, RecursionError):
        return {}
    return manifest if isinstance(manifest, dict) else {}


def _wanted_version(files: Files, folders: list[str]) -> str:
    """Return the lowest version that the first `package.json` to name one allows."""
    for folder in folders:
        manifest = read_manifest(files, folder)
        for table in (manifest.get("dependencies"), manifest.get("devDependencies")):
            if isinstance(table, dict) and (version := _lowest_in_range(table.get(_CORE))):
                return version
    return ""


def _lowest_in_range(text: object) -> str:
    """Return the version that a range begins with. `3`, `latest` and `catalog:` name none."""
    found = re.match(r"[\^~>=v ]*([0-9]+\.[0-9]+)(\.[0-9]+)?", text) if isinstance(text, str) else None
    if not found:
        return ""
    return found[1] + (found[2] or ".0")


def _locked_versions(files: Files, path: str, cache: Cache) -> list[str]:
    """Return the versions that a lock file holds, the oldest first."""
    try:
        raw = files.read(path)
    except OSError:
        return []

    def read() -> list[str]:
        matches = re.finditer(_LOCKED, raw.decode(errors="replace"))
        return sorted({match[1] or match[2] or match[3] for match in matches}, key=_version_numbers)

    return cache.memo(("lock", raw), list[str], read)


def _version_numbers(version: str) -> tuple[int, ...]:
    return tuple(map(int, re.findall("[0-9]+", version)))
