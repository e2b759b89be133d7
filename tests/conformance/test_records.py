"""The linter against what Docusaurus did with the same fixtures. `python -m tools.conformance record` renews that."""

import json
from functools import cache
from pathlib import Path

import pytest

from tools.bundles import read_bundle, write_files
from tools.conformance.address_slips import address_slips
from tools.conformance.builds import comparable_record, read_site
from tools.conformance.pages import read_page
from tools.conformance.scaffold import SHARED, errors_in, foretells_failure, in_folders, read_scaffold

HERE = Path(__file__).parent
PAGES = read_bundle(HERE / "pages.txt")
each_version = pytest.mark.parametrize("version", sorted(path.name for path in HERE.glob("records/*")))


@cache
def record(version, name):
    facts = json.loads((HERE / "records" / version / f"{name}.json").read_text(encoding="utf-8"))
    # Two things build on 3.8.1 but not as they were meant, and are errors on purpose.
    if (version, name) == ("3.8.1", "pages"):
        facts["yaml-07.mdx"] = {"verdict": "front-matter-syntax"}  # A key behind a tab leaves its parent.
    if (version, name) == ("3.8.1", "routes"):
        facts["/lib/docs/links"]["links"]["L40"] = "missing"  # `@site/a.md` downloads the page's source.
    return facts


@each_version
@pytest.mark.parametrize("name", PAGES)
def test_page(version, name):
    assert read_page(name, PAGES[name], version) | {"reason": ""} == record(version, "pages")[name] | {"reason": ""}


@each_version
@pytest.mark.parametrize("name", sorted(path.stem for path in HERE.glob("sites/*.txt")))
def test_site(tmp_path, version, name):
    package = json.dumps({"dependencies": {"@docusaurus/core": version}})
    write_files(tmp_path, read_bundle(HERE / "sites" / f"{name}.txt") | {"package.json": package})
    view = read_site(tmp_path)
    assert view == comparable_record(record(version, name), view)


@each_version
def test_rendering(version):
    pages = read_bundle(HERE / "rendering.txt")
    terms = {"docs/terms.md": "---\nvocabularyId: terms\n---\n"}  # Without any, ISBDM's components are not judged.
    errors = errors_in(read_scaffold(version)[0] | SHARED | terms, folders := in_folders(pages))
    ours = {name: bool(errors[folder]) for name, folder in zip(pages, folders, strict=True)}
    assert ours == {name: bool(stage) for name, stage in record(version, "rendering").items()}


@each_version
def test_addresses(version):
    slips = address_slips(read_scaffold(version)[0])
    ours = {slip.where: foretells_failure(errors_in(slip.files, {})[""]) for slip in slips}
    assert ours == {name: bool(stage) for name, stage in record(version, "addresses").items()}
