"""The linter as others get it. These tests need the package index."""

import json
import os
import subprocess
import sys
import zipfile

from tests.support import CHILD, LIBRARIES_LENT, PAGE, PARENT, TERMS, Project, base_files


def run(*command, cwd=None, check=True):
    done = subprocess.run([str(word) for word in command], cwd=cwd, capture_output=True, text=True)
    assert not (check and done.returncode), done.stdout + done.stderr
    return done


def test_from_a_wheel_and_from_a_git_url(checkout, site, tmp_path):
    site.edit(PAGE, "title:", "titel:")
    run(sys.executable, "-m", "build", "--no-isolation", "--outdir", tmp_path / "dist", checkout)
    (wheel,) = tmp_path.glob("dist/*.whl")
    assert {name.partition("/")[0].partition("-")[0] for name in zipfile.ZipFile(wheel).namelist()} == {"isbdm_lint"}
    run(sys.executable, "-m", "venv", "--without-pip", tmp_path / "env")
    scripts, pip = tmp_path / "env/bin", (sys.executable, "-m", "pip", "--python", tmp_path / "env")
    for source in (wheel, f"git+{checkout.as_uri()}"):
        run(*pip, "install", "--quiet", source)
        assert "warning[unknown-key]" in run(scripts / "isbdm-lint", cwd=site.root).stdout
        run(*pip, "uninstall", "--yes", "isbdm-lint")


def test_the_hooks_through_pre_commit_in_a_monorepo(checkout, tmp_path, monkeypatch):
    monkeypatch.setenv("PRE_COMMIT_HOME", str(tmp_path / "pre-commit"))
    for name, value in LIBRARIES_LENT.items():
        monkeypatch.setenv(name, value)
    top = Project(tmp_path / "repository")
    site = Project(top.root / "standards/one").write(base_files())
    revision = Project(checkout).git("rev-parse", "HEAD").strip()

    def use(hook):
        repos = [{"repo": os.fspath(checkout), "rev": revision, "hooks": [{"id": hook, "args": ["standards/one"]}]}]
        top.write({".pre-commit-config.yaml": json.dumps({"repos": repos})})

    def commit():
        top.git("add", "-A")
        done = run("git", "commit", "-m", "Edit", cwd=top.root, check=False)
        return done.returncode, done.stdout + done.stderr

    use("isbdm-lint")
    top.git("init", "-q")
    run(sys.executable, "-m", "pre_commit", "install", cwd=top.root)
    assert commit()[0] == 0

    (site.root / TERMS).unlink()
    status, log = commit()
    assert (status, log.count(f"standards/one/{CHILD}:28:38: error[broken-link]")) == (1, 1), log
    top.git("reset", "-q", "--hard")

    use("isbdm-lint-fix")
    site.edit(CHILD, "title: has binding style", "title: is held by")
    assert 'Changed "has binding style" to "is held by" in 5 places' in commit()[1]
    assert ("label: is held by" in site.read(PARENT), commit()[0]) == (True, 0)

    site.write({"docs/new.md": "# New\n"}).append(PAGE, "\n[x](/docs/new)\n")
    done = run("git", "commit", "-am", "Edit", cwd=top.root, check=False)
    assert (done.returncode, "`git add` on docs/new.md" in done.stdout + done.stderr) == (1, True)
