"""A folder of npm packages for the developers' commands. The linter itself never needs one."""

import shutil
import subprocess
import sys
from pathlib import Path

import platformdirs


def tools_folder(name: str) -> Path:
    folder = Path(platformdirs.user_cache_dir("isbdm-lint-tools", appauthor=False)) / name
    folder.mkdir(parents=True, exist_ok=True)
    return folder


def install(name: str, packages: list[str]) -> Path:
    folder, npm = tools_folder(name), shutil.which("npm") or sys.exit("This command needs Node.js and npm.")
    if not (folder / "node_modules").is_dir():
        (folder / "package.json").write_text('{"private": true}\n')
        (folder / "package-lock.json").unlink(missing_ok=True)
        subprocess.run([npm, "install", "--no-audit", "--no-fund", *packages], cwd=folder, check=True)
    return folder
