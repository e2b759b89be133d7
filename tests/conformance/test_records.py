"""The linter against what Docusaurus did with the same fixtures. `python -m tools.conformance record` renews that."""

import json
from pathlib import Path

import pytest

from tools.bundles import read_bundle, write_files
from tools.conformance.builds import comparable_record, read_site
from tools.conformance.pages import read_page

HERE = Path(__file__).parent
PAGES = read_bundle(HERE / "pages.txt")


def record(name):
    return json.loads((HERE / "records" / f"{name}.json").read_text(encoding="utf-8"))["facts"]


@pytest.mark.parametrize("name", PAGES)
def test_page(name):
    assert read_page(name, PAGES[name]) | {"reason": ""} == record("pages")[name] | {"reason": ""}


@pytest.mark.parametrize("name", sorted(path.stem for path in HERE.glob("sites/*.txt")))
def test_site(tmp_path, name):
    write_files(tmp_path, read_bundle(HERE / "sites" / f"{name}.txt"))
    view = read_site(tmp_path)
    assert view == comparable_record(record(name), view)
