"""Files as editors save them."""

import os
import re
import unicodedata
from itertools import cycle

import pytest

from isbdm_lint.files.disk import Disk
from tests.support import CHILD, PAGE, PARENT, TERMS, Project


def mixed(text):
    endings = cycle(["\r\n", "\n", "\n"])
    return re.sub("\n", lambda match: next(endings), text)


FORMS = {
    "bom": lambda text: "\ufeff" + text,
    "crlf": lambda text: text.replace("\n", "\r\n"),
    "cr": lambda text: text.replace("\n", "\r"),
    "mixed": mixed,
    "no final newline": lambda text: text.rstrip("\n"),
    "spaces after fences": lambda text: re.sub(r"(?m)^---$", "--- \t", text),
    "tabs": lambda text: (
        re.sub(r"(?m)^  (?=[R|])", "\t", text).replace("\n  RDF", "\nRDF").replace("type: ", "type:\t")
    ),
    "decomposed": lambda text: text.replace("café", unicodedata.normalize("NFD", "café")),
    "no-break spaces": lambda text: text.replace("[Binding terms]", "[Binding\u00a0terms]"),
    "direction marks": lambda text: text.replace("[Binding terms]", "[\u200fBinding terms\u200e]"),
}


@pytest.mark.parametrize("form", FORMS)
def test_a_form_gives_the_same_findings_and_is_kept(site, tmp_path, form):
    site.edit(CHILD, "title: has binding style", "title: has fastening").append(PAGE, "\n[Soon](/docs/soon)\n")
    site.append(PAGE, "\n📚 كليلة 图书馆 том [has binding style](/docs/a/2)\n\n[Au café](/docs/fullex/fx2)\n")
    site.write({"docs/fullex/fx2.mdx": '---\ntitle: "Au caf\\u00e9"\n---\n'})

    def saved(files):
        return {p: FORMS[form](c.decode()).encode() if p.endswith(".mdx") else c for p, c in files.items()}

    def places(project):
        return [(finding["rule"], finding["path"], finding["line"]) for finding in project.findings()]

    other = Project(tmp_path / "other").write(saved(site.snapshot()))
    assert other.snapshot() != site.snapshot()
    assert places(other) == places(site)
    assert (site.report("--fix")["summary"]["fixed"], other.report("--fix")["summary"]["fixed"]) == (6, 6)
    assert other.snapshot() == saved(site.snapshot())


def test_cr_alone_is_mentioned_because_docusaurus_refuses_it(site):
    result = site.write({PAGE: site.read(PAGE).replace("\n", "\r")}).run()
    assert (result.status, f"{PAGE}: Docusaurus cannot read" in result.err) == (0, True)


def test_columns_count_characters(site):
    finding = site.write({PAGE: "\ufeff📚 图 [x](/docs/soon)"}).only()
    assert [finding[key] for key in ("line", "column", "end_line", "end_column")] == [1, 9, 1, 19]


def test_a_line_that_a_fix_adds_ends_like_its_neighbours(site):
    site.write({PARENT: site.read(PARENT).replace("deprecated:\n", "").replace("\n", "\r\n")}).run("--fix")
    assert "style\r\ndeprecated:\r\n---" in site.read(PARENT)


MISREAD = [
    (lambda text: text.encode("utf-16"), "unreadable-file", "UTF-16"),
    (lambda text: text.encode("utf-16-be"), "unreadable-file", "UTF-16"),
    (lambda text: (text + "À côté.").encode("cp1252"), "unreadable-file", "Windows-1252"),
    (lambda text: (text + "Переплёт книги.").encode("cp1251"), "unreadable-file", "Windows-1251"),
    (lambda text: "\n" + text, "front-matter-syntax", "blank line"),
    (lambda text: "{/* Draft */}\n" + text, "front-matter-syntax", "text stands above"),
    (lambda text: " " + text, "front-matter-syntax", "first line"),
    (lambda text: text[4:], "front-matter-syntax", "no opening line"),
    (lambda text: text.replace("\n---\n", "\n"), "front-matter-syntax", "never closed"),
    (lambda text: text.replace("\n---\n", "\n----\n"), "front-matter-syntax", "more than ---"),
    (lambda text: text.replace("  domain", "\tdomain"), "front-matter-syntax", "tab"),
    (lambda text: text.replace("title", "\ttitle"), "front-matter-syntax", "tab"),
    (lambda text: text.replace("title: ", "title:\u00a0"), "front-matter-syntax", "U+00A0"),
    (lambda text: text.replace("made.", "made: so."), "front-matter-syntax", "quotes"),
    (lambda text: text.replace("RDF:", "id: 1\nRDF:"), "front-matter-syntax", "twice"),
    (
        lambda text: text.replace("RDF:", "<<<<<<< HEAD\n=======\n>>>>>>> b\nRDF:"),
        "front-matter-syntax",
        "merge-conflict",
    ),
    (lambda text: text + "<<<<<<< HEAD\na\n=======\nb\n>>>>>>> b\n", "mdx-syntax", "merge-conflict"),
    (lambda text: text + "\n<div className=“stip”>a</div>\n", "mdx-syntax", "curly quotes"),
]


@pytest.mark.parametrize(("spoil", "rule", "cause"), MISREAD, ids=[cause for *_, cause in MISREAD])
def test_a_misread_file_gets_one_finding_and_causes_none(site, spoil, rule, cause):
    site.edit(PARENT, "RDF:", "slug: /moved\nRDF:").edit(CHILD, "url: /docs/a/1", "url: /docs/moved")
    site.append(PARENT, "\nimport Part from './_part.mdx';\n\n<Part />\n").write({"docs/a/_part.mdx": "## Part\n"})
    site.append(PAGE, "\n[Part](/docs/moved#part)\n\n| Property |\n|---|\n| has physical feature |\n")
    assert site.findings() == []
    before = site.write({PARENT: spoil(site.read(PARENT))}).snapshot()
    finding = site.only("--fix", "--unsafe-fixes")
    assert (finding["rule"], finding["path"], site.snapshot()) == (rule, PARENT, before)
    assert cause in finding["message"] + finding["help"]


def test_a_file_without_permission(site, monkeypatch):
    def read(disk, path, read=Disk.read):
        if path == CHILD:
            raise PermissionError(13, "Permission denied")
        return read(disk, path)

    monkeypatch.setattr(Disk, "read", read)
    site.append(PAGE, "\n| Property |\n|---|\n| has binding style |\n| has nothing |\n")
    assert site.found() == [("unreadable-file", CHILD)]
    # Once git knows its title, only the cells that name it are spared.
    assert site.commit().found() == [("unreadable-file", CHILD), ("unknown-element", PAGE)]


@pytest.mark.parametrize(
    "text", ["Text.\n\n---\n\nNote: this is prose.\n\n---\n", "```yaml\n---\ntitle: A\n---\n```\n", ""]
)
def test_a_page_without_front_matter_is_fine(site, text):
    assert site.write({PAGE: text}).findings() == []


@pytest.mark.parametrize(
    "locale", [{"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}, {"PYTHONIOENCODING": "ascii"}]
)
def test_accents_in_names_under_an_ascii_locale(site, locale):
    site.write({"docs/café noir.mdx": "图 [Bindng terms](/docs/terms) [图](/docs/图)\n"})
    site.append(TERMS, "\n[Here](/docs/caf%C3%A9%20noir) [too](<./café noir.mdx>)\n")
    done = site.process("--fix", env=os.environ | locale)
    assert (done.returncode, done.stderr) == (1, b"")
    assert done.stdout.decode("ascii").startswith("docs/caf\\xe9 noir.mdx:1:36: error[broken-link]: /docs/\\u56fe")
    assert b"1 error" in done.stdout
    assert "[Binding terms]" in site.read("docs/café noir.mdx")
