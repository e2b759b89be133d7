import gc
import os
import shutil
import tempfile
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

from tests.support import REPOSITORY, SHARED, Project, base_files

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, max_examples=60, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")
gc.set_threshold(50_000)
# Half of an installation is spent compiling modules that are never imported.
os.environ |= {"PIP_COMPILE": "false", "PIP_DISABLE_PIP_VERSION_CHECK": "true"}


def isolate(monkeypatch, tmp_path_factory):
    """Keep the user's cache, git settings and terminal out of every test."""
    for name in list(os.environ):
        if name.startswith(("GIT_", "GITHUB_")) or name in ("NO_COLOR", "FORCE_COLOR"):
            monkeypatch.delenv(name)
    monkeypatch.setenv("ISBDM_LINT_CACHE_DIR", tempfile.mkdtemp(dir=tmp_path_factory.getbasetemp()))
    monkeypatch.setenv("GIT_CONFIG_GLOBAL", str(REPOSITORY / "tests/gitconfig"))
    monkeypatch.setenv("GIT_TEMPLATE_DIR", "")
    for role in ("AUTHOR", "COMMITTER"):
        monkeypatch.setenv(f"GIT_{role}_NAME", "Test")
        monkeypatch.setenv(f"GIT_{role}_EMAIL", "test@example.org")


@pytest.fixture(autouse=True)
def isolated(monkeypatch, tmp_path_factory):
    isolate(monkeypatch, tmp_path_factory)


@pytest.fixture
def tmp_path(tmp_path_factory):
    """pytest's own lists all the earlier ones to number the next."""
    return Path(tempfile.mkdtemp(dir=tmp_path_factory.getbasetemp()))


@pytest.fixture
def site(tmp_path):
    """A small site with no findings."""
    return Project(tmp_path / "site").write(base_files())


@pytest.fixture
def shared():
    if not SHARED.is_dir():
        pytest.skip("the real ISBDM site is not in ../shared")
    return SHARED


@pytest.fixture
def real(shared, tmp_path):
    """A copy of the real site."""
    root = tmp_path / "isbdm"
    shutil.copytree(shared / "sites/isbdm", root, copy_function=shutil.copyfile)
    for folder in [root, *(path for path in root.rglob("*") if path.is_dir())]:
        folder.chmod(0o755)
    return Project(root)


@pytest.fixture(scope="session")
def checkout(tmp_path_factory):
    """The working tree's product files, in a git repository of their own."""
    root = tmp_path_factory.mktemp("checkout")
    for name in ("isbdm_lint", "checks", "schemas"):
        shutil.copytree(REPOSITORY / name, root / name, ignore=shutil.ignore_patterns("__pycache__"))
    for name in ("pyproject.toml", "README.md", ".pre-commit-hooks.yaml"):
        shutil.copy(REPOSITORY / name, root)
    with pytest.MonkeyPatch.context() as patch:
        isolate(patch, tmp_path_factory)
        Project(root).commit()
    return root
