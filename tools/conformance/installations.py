"""The versions of Docusaurus that the linter is compared with, and running their builds."""

import os
import subprocess
import tempfile
from pathlib import Path

from isbdm_lint.reading.docusaurus_versions import NEWEST
from tools import npm

ISBDM_VERSION = "3.8.1"
VERSIONS = (ISBDM_VERSION, NEWEST)


def install(version: str) -> Path:
    packages = [f"@docusaurus/{name}@{version}" for name in ("core", "preset-classic", "plugin-client-redirects")]
    others = ["@mdx-js/react@3", "react@19", "react-dom@19", "remark-math@6"]
    if version != NEWEST:
        others.append("webpack@5.99")  # Later ones refuse the options of older versions' progress bar.
    return npm.install(f"docusaurus-{version}", packages + others)


def build(installation: Path, root: Path, *options: str) -> tuple[bool, str]:
    """Return whether `docusaurus build` passes, and what it prints."""
    command = [str(installation / "node_modules/.bin/docusaurus"), "build", "--no-minify", *options]
    env = os.environ | {"NO_COLOR": "1", "NO_UPDATE_NOTIFIER": "1", "NODE_OPTIONS": "--max-old-space-size=8192"}
    # Node.js ends before a pipe has taken all of a long list of errors.
    with tempfile.TemporaryFile("w+", encoding="utf-8", errors="replace") as output:
        status = subprocess.run(command, cwd=root, env=env, stdout=output, stderr=output).returncode
        output.seek(0)
        return not status, output.read()
