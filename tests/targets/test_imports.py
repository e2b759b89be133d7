import pytest

from tests.support import PAGE

FILES = {"src/parts/index.js": "", "src/Key.tsx": "", "docs/a/_note.mdx": "## Note", "static/img/rose.png": ""}


def importing(site, source):
    return site.write(FILES).append(PAGE, f"\nimport X from '{source}';\n").findings("--select", "broken-link")


@pytest.mark.parametrize(
    "source",
    [
        "@site/src/parts",
        "../src/Key",
        "/img/rose.png",
        "!!raw-loader!./a/_note.mdx?b",
        "react",
        "@theme/Other",
        "@maps/a.md",
    ],
)
def test_what_the_bundler_may_find(site, source):
    assert importing(site, source) == []


@pytest.mark.parametrize(
    ("wrong", "right"),
    [
        ("@site/src/Parts", "@site/src/parts"),
        ("@site/scr/Key", "@site/src/Key"),
        ("@sit/src/Key", "@site/src/Key"),
        ("src/Key", "@site/src/Key"),
        ("./a/_note", "./a/_note.mdx"),
        ("./_note.mdx", "./a/_note.mdx"),
        ("a/_note.mdx", "./a/_note.mdx"),
        ("!!file-loader!/img/Rose.png?a", "!!file-loader!/img/rose.png?a"),
        (" ./a/_note.mdx", "./a/_note.mdx"),
        ("@theme/tabs", "@theme/Tabs"),
    ],
)
def test_a_slip_is_repaired(site, wrong, right):
    assert [finding["fix"] for finding in importing(site, wrong)] == ["unsafe"]
    site.run("--fix", "--unsafe-fixes")
    assert f"'{right}'" in site.read(PAGE)


def test_another_number_is_another_file(site):
    assert [finding["fix"] for finding in importing(site.write({"docs/_p1.mdx": ""}), "./_p2.mdx")] == [None]


def test_an_ignored_file_is_not_judged(site):
    site.write({".gitignore": "/src/made/\n"}).commit().append(PAGE, "\nimport X from '@site/src/made/list';\n")
    assert site.found() == [("unchecked-link", PAGE)]


def test_a_partial_from_the_sites_root_is_followed(site):
    site.write(FILES).append(PAGE, "\nimport Note from '/docs/a/_note.mdx';\n\n<Note /> [Note](#note)\n")
    assert site.findings() == []


LINKED = {
    "docs/maps/scale.mdx": "import Bar from './bar';\nimport Key from './_key.mdx';\n\n<Bar /> <Key />\n\n"
    "![A bar](./bar.png) [Relief](./relief.md) [The key](#key)\n",
    "docs/maps/bar.js": "export default () => null;",
    "docs/maps/bar.png": "",
    "docs/maps/_key.mdx": "## Key\n",
    "docs/maps/relief.md": "# Relief\n",
}


@pytest.mark.parametrize(("link", "real"), [("docs/a/scale.mdx", "../maps/scale.mdx"), ("docs/a/maps", "../maps")])
def test_a_symbolic_link_resolves_from_its_real_folder(site, link, real):
    (site.write(LINKED).root / link).symlink_to(real)
    assert site.findings() == []


def test_what_lies_beside_a_symbolic_link_is_not_found_from_it(site):
    text = "![A bar](./bar.png)\n"
    site.write({"docs/a/scale.md": text, "docs/a/bar.png": "", "shared/scale.md": text})
    assert site.findings() == []
    (site.root / "docs/a/scale.md").unlink()
    (site.root / "docs/a/scale.md").symlink_to("../../shared/scale.md")
    assert site.found() == [("broken-link", "docs/a/scale.md")]


def test_a_partial_that_is_imported_as_text_is_used(site):
    site.write({"docs/_key.mdx": "## Key\n"}).append(PAGE, "\nimport key from '!!raw-loader!./_key.mdx';\n\n{key}\n")
    assert site.findings() == []
