"""The linter against what Docusaurus did with the same fixtures. `python -m tools.conformance record` renews that."""

import json
from functools import cache
from pathlib import Path

import pytest

from tools.bundles import read_bundle, write_files
from tools.conformance.builds import comparable_record, read_site
from tools.conformance.pages import read_page

HERE = Path(__file__).parent
PAGES = read_bundle(HERE / "pages.txt")
each_version = pytest.mark.parametrize("version", sorted(path.name for path in HERE.glob("records/*")))


@cache
def record(version, name):
    return json.loads((HERE / "records" / version / f"{name}.json").read_text(encoding="utf-8"))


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
