"""Which version of Docusaurus a site runs."""

import json
import posixpath
import re
from collections.abc import Iterator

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
        path = posixpath.normpath(f"{folder}/node_modules/{_CORE}/package.json")
        if version := _number(_manifest(files, path).get("version")):
            return version
    wanted = next(_wanted(files, folders), "")
    for path in (posixpath.normpath(f"{folder}/{name}") for folder in folders for name in _LOCKS):
        if locked := _locked(files, path, cache):
            # A monorepo may hold several. This site's is the oldest that its own range allows.
            return next((version for version in locked if _order(version) >= _order(wanted)), locked[-1])
    return wanted


def _wanted(files: Files, folders: list[str]) -> Iterator[str]:
    for path in (posixpath.normpath(f"{folder}/package.json") for folder in folders):
        for table in map(_manifest(files, path).get, ("dependencies", "devDependencies")):
            if isinstance(table, dict) and (version := _number(table.get(_CORE))):
                yield version


def _manifest(files: Files, path: str) -> dict[str, object]:
    try:
        manifest = json.loads(files.read(path))
    except (OSError, ValueError, RecursionError):
        return {}
    return manifest if isinstance(manifest, dict) else {}


def _number(text: object) -> str:
    """Return the version that a range begins with. `3`, `latest` and `catalog:` name none."""
    found = re.match(r"[\^~>=v ]*([0-9]+\.[0-9]+)(\.[0-9]+)?", text) if isinstance(text, str) else None
    return found[1] + (found[2] or ".0") if found else ""


def _locked(files: Files, path: str, cache: Cache) -> list[str]:
    def read() -> list[str]:
        found = re.finditer(_LOCKED, raw.decode(errors="replace"))
        return sorted({"".join(filter(None, match.groups())) for match in found}, key=_order)

    try:
        raw = files.read(path)
    except OSError:
        return []
    return cache.memo(("lock", raw), list[str], read)


def _order(version: str) -> tuple[int, ...]:
    return tuple(map(int, re.findall("[0-9]+", version)))
