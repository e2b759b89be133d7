"""A folder of npm packages for the developers' commands. The linter itself never needs one."""

import shutil
import subprocess
import sys
from pathlib import Path

import platformdirs


def tools_folder(name: str) -> Path:
    """Return a folder of that name in the user's cache, and make it if need be."""
    folder = Path(platformdirs.user_cache_dir("isbdm-lint-tools", appauthor=False)) / name
    folder.mkdir(parents=True, exist_ok=True)
    return folder


def install(name: str, packages: list[str]) -> Path:
    """Return the folder of that name. The packages are installed there, unless it has some already."""
    npm = shutil.which("npm")
    if not npm:
        sys.exit("This command needs Node.js and npm.")
    folder = tools_folder(name)
    if not (folder / "node_modules").is_dir():
        (folder / "package.json").write_text('{"private": true}\n')
        (folder / "package-lock.json").unlink(missing_ok=True)
        subprocess.run([npm, "install", "--no-audit", "--no-fund", *packages], cwd=folder, check=True)
    return folder
