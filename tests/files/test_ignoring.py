import subprocess

import pytest

from isbdm_lint.files.disk import Disk
from isbdm_lint.files.ignoring import Ignoring
from tests.support import Project

PATHS = [
    "docs/a.md",
    "docs/api/a.md",
    "docs/api/index.md",
    "docs/x/api/a.gen.md",
    "api",
    "static/b1/c.png",
    "../docs/a.md",
]


def ignored(root):
    ignoring = Ignoring(Disk(str(root)))
    return [path for path in PATHS if ignoring.ignored_part(path, ignoring.rules_in)]


@pytest.mark.parametrize(
    ("top", "own"),
    [
        ("api/\n# docs\n", ""),
        ("", "/docs/api/*\n!/docs/api/index.md\n"),
        ("*.md\n", "!a.md\r\n"),
        ("site/static/b[0-9]/**\n/docs\n", "docs/api\n!docs/api/index.md\n"),
        ("**/x/**/*.gen.*  \n", "ap?\n"),
    ],
)
def test_as_git_reads_the_same_files(tmp_path, top, own):
    Project(tmp_path).write({".gitignore": top, "site/.gitignore": own}).git("init", "-q")
    done = subprocess.run(["git", "check-ignore", *PATHS], cwd=tmp_path / "site", capture_output=True, text=True)
    assert ignored(tmp_path / "site") == done.stdout.split() != []


def test_a_site_in_an_ignored_folder_has_only_its_own_rules(tmp_path):
    Project(tmp_path).write({".git/HEAD": "", ".gitignore": "*\n!/docs/\n!/docs/*\n", "site/.gitignore": "static"})
    assert ignored(tmp_path / "site") == ["static/b1/c.png"]
