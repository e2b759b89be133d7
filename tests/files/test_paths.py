import pytest

from isbdm_lint.files.paths import dotted_path, written_path


@pytest.mark.parametrize(
    ("written", "folder", "path"),
    [
        ("@site/docs/a.md", "docs/b", "docs/a.md"),
        ("@site/../docs/a.md", "../docs", "../docs/a.md"),
        ("/docs/a.md", "docs/b", "docs/a.md"),
        ("./a.md", "", "a.md"),
        ("../a.md", "../docs/b", "../docs/a.md"),
        ("a.md", "docs", "docs/a.md"),
    ],
)
def test_a_written_path_is_read_from_its_folder_or_the_site(written, folder, path):
    assert written_path(written, folder) == path


@pytest.mark.parametrize(
    ("path", "folder", "written"),
    [
        ("docs/a.md", "docs", "./a.md"),
        ("docs/a.md", "", "./docs/a.md"),
        ("docs/a.md", "docs/b", "../a.md"),
        ("../docs/a.md", "../docs/b", "../a.md"),
        ("../docs/a.md", "docs", "../../docs/a.md"),
        ("src/_a.md", "../docs", "../website/src/_a.md"),
    ],
)
def test_a_dotted_path_is_the_same_wherever_the_linter_is_run(path, folder, written, tmp_path, monkeypatch):
    monkeypatch.chdir("/")
    assert dotted_path(path, folder, str(tmp_path / "website")) == written


def test_a_dotted_path_climbs_out_of_a_site_that_is_not_on_the_disk():
    assert dotted_path("../docs/a.md", "docs", "") == "../../docs/a.md"
