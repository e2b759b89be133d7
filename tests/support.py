"""A scratch site, and the linter run on it."""

import contextlib
import io
import json
import subprocess
import sys
import sysconfig
from pathlib import Path
from typing import NamedTuple

import isbdm_lint
from tools.bundles import read_bundle, write_files

REPOSITORY = Path(__file__).parents[1]
SHARED = REPOSITORY.parent / "shared"
NS = "https://example.org/ns/"
PARENT, CHILD = "docs/a/1.mdx", "docs/a/2.mdx"
TERMS, EXAMPLE, PAGE = "docs/terms.mdx", "docs/fullex/fx1.mdx", "docs/page.mdx"
FRENCH = "i18n/fr/docusaurus-plugin-content-docs/current"
LIBRARIES_LENT = {"PIP_NO_DEPS": "true", "PYTHONPATH": sysconfig.get_path("purelib")}
"""The environment for an installation that borrows the tests' libraries. One test installs them for real."""


def base_files():
    return read_bundle(REPOSITORY / "tests/base-site.txt")


def element(id, title, rdf="", level=1, range="Literal", type="DatatypeProperty"):
    return (
        f"---\nid: {id}\ntitle: {title}\nsidebar_position: 1\nsidebar_level: {level}\nRDF:\n"
        f"  definition: Defines number {id}.\n  type: {type}\n  domain: Manifestation\n  range: {range}\n{rdf}"
        "deprecated:\n---\n\n## Element Reference\n\n<ElementReference frontMatter={frontMatter} />\n\n"
        "## Stipulations\n\nRecord it.\n"
    )


def relative(relation, id, label):
    return f"  {relation}:\n  - uri: {NS}P{id}\n    url: /docs/a/{id}\n    label: {label}\n"


class Result(NamedTuple):
    status: int
    out: str
    err: str


class Project:
    def __init__(self, root):
        self.root = root
        root.mkdir(parents=True, exist_ok=True)

    def write(self, files):
        write_files(self.root, files)
        return self

    def read(self, path):
        return (self.root / path).read_bytes().decode()

    def edit(self, path, old, new):
        text = self.read(path)
        assert old in text, f"{old!r} is not in {path}"
        return self.write({path: text.replace(old, new, 1)})

    def append(self, path, text):
        return self.write({path: self.read(path) + text})

    def configure(self, toml):
        return self.write({"isbdm-lint.toml": f"{toml}\n{self.read('isbdm-lint.toml')}"})

    def with_french(self):
        return self.edit(
            "docusaurus.config.js", "presets:", "i18n: {defaultLocale: 'en', locales: ['en', 'fr']},presets:"
        )

    def copy_to_french(self, *names):
        """Begin a translation, with copies of some pages of the docs or of all."""
        if "i18n:" not in self.read("docusaurus.config.js"):
            self.with_french()
        docs = {path.removeprefix("docs/"): content for path, content in self.snapshot("docs/").items()}
        return self.write({f"{FRENCH}/{name}": docs[name] for name in names or docs})

    def release(self, number):
        """Cut a version, as `docusaurus docs:version` does: with its translations."""
        folders = {"docs/": f"versioned_docs/version-{number}/", f"{FRENCH}/": f"{FRENCH[:-7]}version-{number}/"}
        for old, new in folders.items():
            self.write({new + path.removeprefix(old): content for path, content in self.snapshot(old).items()})
        earlier = json.loads(self.read("versions.json")) if (self.root / "versions.json").exists() else []
        return self.write({"versions.json": json.dumps([str(number), *earlier])})

    def with_current_first(self):
        """Have /docs lead to the pages being edited, as on ISBDM, and not to the last release."""
        return self.edit("docusaurus.config.js", "docs: {", "docs: {lastVersion: 'current', ")

    def snapshot(self, folder=""):
        paths = (path for path in (self.root / folder).rglob("*") if path.is_file() and ".git" not in path.parts)
        return {path.relative_to(self.root).as_posix(): path.read_bytes() for path in paths}

    def git(self, *arguments):
        return subprocess.run(["git", *arguments], cwd=self.root, check=True, capture_output=True, text=True).stdout

    def commit(self):
        if not (self.root / ".git/objects").is_dir():
            self.git("init", "-q")
        self.git("add", "-A")
        self.git("commit", "-q", "--allow-empty", "-m", "Edit")
        return self

    def run(self, *arguments):
        out, err = io.StringIO(), io.StringIO()
        with contextlib.chdir(self.root), contextlib.redirect_stdout(out), contextlib.redirect_stderr(err):
            status = isbdm_lint.main([str(argument) for argument in arguments])
        return Result(status, out.getvalue(), err.getvalue())

    def process(self, *arguments, **options):
        command = [sys.executable, "-m", "isbdm_lint", *arguments]
        return subprocess.run(command, cwd=self.root, **({"capture_output": True} | options))

    def report(self, *arguments):
        result = self.run("--format", "json", *arguments)
        assert result.status in (0, 1), result.err
        return json.loads(result.out)

    def findings(self, *arguments):
        return self.report(*arguments)["findings"]

    def found(self, *arguments):
        return [(finding["rule"], finding["path"]) for finding in self.findings(*arguments)]

    def only(self, *arguments):
        findings = self.findings(*arguments)
        assert len(findings) == 1, findings
        return findings[0]

    def refusal(self, *arguments):
        """Return the one line with which a run is refused."""
        result = self.run(*arguments)
        assert (result.status, result.out, result.err.count("\n")) == (2, "", 1), result
        assert "defect" not in result.err
        return result.err
