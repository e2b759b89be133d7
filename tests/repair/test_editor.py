"""A seeded editor makes ordinary edits, stages or commits some, and runs `--fix`."""

import random
import re
import shutil

import pytest

from tests.support import FRENCH, NS, PAGE, Project, base_files, element, relative

WORDS = ["anvil", "bellows", "chisel", "dovetail", "easel", "flywheel", "gimlet", "hasp", "ingot", "joist", "kiln"]
NUMBERS = range(3, 9)
LINK = re.compile(r"\[(.*)\]\(/docs/a/(\d)\)")


class Editor:
    """Knows what it meant. Each element has one edit at most, so that no wording supersedes another."""

    def __init__(self, root, seed):
        self.chance = chance = random.Random(seed)
        self.site = site = Project(root).write(base_files()).with_french()
        self.wordings = (
            f"has {word} {other}" for word, other in zip(chance.sample(WORDS, 11) * 2, WORDS[::-1] * 2, strict=True)
        )
        self.titles = {number: f"is number {WORDS[number]}" for number in NUMBERS}
        self.written = []
        """Each text that must stay, with its file and how often it stands there."""
        self.slips = set()
        for number, title in self.titles.items():
            page = element(number, title, relative("elementSuperType", 1, "has physical feature"), 2)
            page = page.replace("\n\n## Element", f"\n\n# {title}\n\n## Element", 1)
            site.write({self.page(number): page.replace("RDF:", f"sidebar_label: {title}\nRDF:")})
            site.edit("docs/a/1.mdx", "  elementSubType:\n", relative("elementSubType", number, title))
            site.append(
                PAGE, f"\n[{title}](/docs/a/{number})\n\n| Property | Value |\n|---|---|\n| {title} | {number} |\n"
            )
        shutil.copytree(root / "docs", root / FRENCH)
        site.commit()

    def page(self, number):
        return f"docs/a/{number}.mdx"

    def write(self, path, old, new, count=1):
        self.site.write({path: self.site.read(path).replace(old, new, count)})
        self.written.append((path, new, self.site.read(path).count(new)))
        assert self.written[-1][2]

    def retitle(self, number, new):
        self.write(self.page(number), f"title: {self.titles[number]}", f"title: {new}")
        self.titles[number] = new

    def reword_heading(self, number, new):
        self.write(self.page(number), f"# {self.titles[number]}", f"# {new}")

    def reword_sidebar_label(self, number, new):
        self.write(self.page(number), f"sidebar_label: {self.titles[number]}", f"sidebar_label: {new}")

    def rename_without_the_page(self, number, new):
        for path in (PAGE, "docs/a/1.mdx"):
            self.write(path, self.titles[number], new, -1)

    def rename_all_but_the_title(self, number, new):
        new = self.chance.choice([new, f"{self.titles[number]}s"])
        for edit in (self.reword_heading, self.reword_sidebar_label, self.rename_without_the_page):
            edit(number, new)

    def paste_an_address(self, number, new):
        self.write(PAGE, "Text.", "Text." + f"\n\n[{new}](/docs/a/{number})" * 3)
        self.written[-1] = (PAGE, f"[{new}](/docs/a/{number})", 3)

    def slip_in_a_label(self, number, _):
        self.slips.add(slip := self.titles[number].replace("number", "numbre"))
        self.site.append(PAGE, f"\n[{slip}](/docs/a/{number})\n")

    def translate_labels(self, number, new):
        for path in (f"{FRENCH}/page.mdx", f"{FRENCH}/a/1.mdx"):
            self.write(path, self.titles[number], new, -1)

    def change_a_uri(self, number, _):
        self.write(self.page(number), f"uri: {NS}P1", f"uri: {NS}P2")

    def links(self):
        return LINK.findall(self.site.read(PAGE))

    def hierarchy(self):
        return sorted(line for line in self.site.run("--export-rdf", "nt").out.split("\n") if "subPropertyOf" in line)


EDITS = [
    Editor.retitle,
    Editor.retitle,
    Editor.reword_heading,
    Editor.reword_sidebar_label,
    Editor.rename_without_the_page,
    Editor.rename_all_but_the_title,
    Editor.paste_an_address,
    Editor.slip_in_a_label,
    Editor.translate_labels,
    Editor.change_a_uri,
]


@pytest.mark.parametrize("seed", range(6))
def test_a_fix_takes_nothing_back_and_changes_no_meaning(tmp_path, seed):
    editor = Editor(tmp_path, seed)
    site, chance, first = editor.site, editor.chance, dict(editor.titles)
    for number in chance.sample(NUMBERS, len(NUMBERS)):
        chance.choice(EDITS)(editor, number, next(editor.wordings))
        chance.choice([site.commit, lambda: site.git("add", "-A"), lambda: None])()
        if chance.random() < 0.5:
            continue
        check_a_fix(editor, first)
    check_a_fix(editor, first)


def check_a_fix(editor, first):
    site, links, hierarchy = editor.site, editor.links(), editor.hierarchy()
    assert site.run("--fix", *editor.chance.choice([(), ("--tracked",)])).status in (0, 1)
    assert [(path, text, site.read(path).count(text)) for path, text, _ in editor.written] == editor.written
    # A label that meant its target has that page's title now. Any other is as it was.
    copies = [label in editor.slips or label == first[int(number)] for label, number in links]
    assert editor.links() == [
        (editor.titles[int(n)] if copy else label, n) for (label, n), copy in zip(links, copies, strict=True)
    ]
    assert not any(
        f"| {first[number]} |" in site.read(PAGE) for number in NUMBERS if editor.titles[number] != first[number]
    )
    assert hierarchy and editor.hierarchy() == hierarchy
