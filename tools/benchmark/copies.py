"""The sites that are measured."""

import os
import shutil
import subprocess
from pathlib import Path

from tools.benchmark.scaling import further_copies
from tools.bundles import write_files
from tools.generated_site import generate_site
from tools.sites import load_site


def commit_all(root: Path) -> None:
    """Commit all that a folder holds, making it a repository if it is none."""
    identity = ["-c", "user.name=Benchmark", "-c", "user.email=benchmark@example.org"]
    for command in (["init", "-q"], ["add", "-A"], [*identity, "commit", "-qm", "Edit the site"]):
        subprocess.run(["git", *command], cwd=root, check=True)


def copy_site(source: Path | None, site: Path) -> Path:
    """Write a copy of a site's sources to a new folder, or else a generated site, and return that folder."""
    if source:
        skip = shutil.ignore_patterns(".*", "node_modules", "build", "rendered")
        shutil.copytree(source, site, ignore=skip, copy_function=shutil.copyfile)
        for folder, _, _ in os.walk(site):
            os.chmod(folder, 0o755)
    else:
        write_files(site, generate_site(310))
    return site


def prepare(scratch: Path, source: Path | None) -> tuple[Path, Path]:
    """Return a copy of the site and one of ten times its size, both under git."""
    site = copy_site(source, scratch / "site")
    large = scratch / "large"
    shutil.copytree(site, large)
    write_files(large, further_copies(site, 10))
    commit_all(site)
    commit_all(large)
    return site, large


def typical_element(site: Path) -> str:
    """Return the path of the element's page that is of middling length."""
    elements = sorted((p for p in load_site(site).pages.values() if p.kind == "element"), key=lambda p: len(p.text))
    return elements[len(elements) // 2].path
