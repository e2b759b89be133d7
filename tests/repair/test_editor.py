"""A seeded editor makes ordinary edits, stages or commits some, and runs `--fix`.

In a second play, a translator works beside the editor and releases are cut.
"""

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


class Publisher(Editor):
    """An editor who retitles and moves pages again and again, a translator at work, and the releases between."""

    def __init__(self, root, seed):
        self.folder = "a"
        super().__init__(root, seed)
        if seed % 2:
            self.site.with_current_first()
        self.wordings = (f"has {word} {other}" for other in WORDS for word in WORDS if word != other)
        self.releases = 0
        self.withdrawn = set()
        self.translated = set()
        """The elements that the translator has begun, and so does not copy again."""

    def page(self, number):
        return f"docs/{self.folder}/{number}.mdx"

    def french_page(self, number):
        return f"{FRENCH}/{self.folder}/{number}.mdx"

    def run(self, *arguments):
        """Run a command, and hold it to the three promises."""
        before = self.texts()
        assert self.site.run(*arguments).status in (0, 1)
        after = self.texts()
        for path in filter(is_released, before):
            assert without_addresses(after[path]) == without_addresses(before[path]), (path, arguments)
        for path in before.keys() & after.keys():
            for french in re.findall(r"porte le numéro \w+", before[path]):
                assert after[path].count(french) >= before[path].count(french), (path, arguments)
            for title in self.withdrawn:
                assert after[path].count(title) <= before[path].count(title), (path, title, arguments)

    def texts(self):
        return {path: content.decode() for path, content in self.site.snapshot().items()}

    def withdraw_title(self, number):
        self.withdrawn.add(self.titles[number])
        self.titles[number] = next(self.wordings)
        return self.titles[number]

    def retitle_by_hand(self, number):
        old = self.titles[number]
        self.site.edit(self.page(number), f"title: {old}", f"title: {self.withdraw_title(number)}")
        self.run("--fix", *self.chance.choice([(), ("docs",)]))
        self.site.commit()

    def rename(self, number):
        self.run("--rename", self.page(number), self.withdraw_title(number))
        self.site.commit()

    def move(self, _):
        if self.releases == 0 or "lastVersion" in self.site.read("docusaurus.config.js"):
            self.run("--move", f"docs/{self.folder}", f"docs/{self.folder}x")
            self.folder += "x"

    def copy_again(self, number):
        if not self.translated:
            self.site.copy_to_french("page.mdx", f"{self.folder}/1.mdx")
        if number not in self.translated:
            self.site.copy_to_french(f"{self.folder}/{number}.mdx")

    def translate(self, number, path, pattern):
        self.translated.add(number)
        self.site.write(
            {path: re.sub(pattern, rf"\g<1>porte le numéro {WORDS[number]}", self.site.read(path), count=1)}
        )

    def translate_title(self, number):
        self.translate(number, self.french_page(number), r"(\ntitle: ).*")

    def translate_by_rename(self, number):
        self.translated.add(number)
        self.run("--rename", self.french_page(number), f"porte le numéro {WORDS[number]}")

    def translate_heading(self, number):
        self.translate(number, self.french_page(number), r"(\n# ).*")

    def translate_label_and_cell(self, number):
        self.translate(number, f"{FRENCH}/page.mdx", rf"(\[).*(?=\]\(/docs/\w+/{number}\))")
        self.translate(number, f"{FRENCH}/page.mdx", rf"(\| ).*(?= \| {number} \|)")

    def fix(self, _):
        self.run("--fix", *self.chance.choice([(), ("--unsafe-fixes",), ("i18n",)]))

    def cut_a_release(self, _):
        self.run("--fix")
        self.releases += 1
        self.site.release(self.releases)


def is_released(path):
    return "version-" in path


def without_addresses(text):
    return re.sub(r"/docs/\w+/", "", text)


WORK = [
    Publisher.retitle_by_hand,
    Publisher.retitle_by_hand,
    Publisher.rename,
    Publisher.move,
    Publisher.copy_again,
    Publisher.translate_title,
    Publisher.translate_by_rename,
    Publisher.translate_heading,
    Publisher.translate_label_and_cell,
    Publisher.fix,
    Publisher.cut_a_release,
]


@pytest.mark.parametrize("seed", range(4))
def test_no_release_or_translation_is_reworded_and_no_withdrawn_title_is_spread(tmp_path, seed):
    publisher = Publisher(tmp_path, seed)
    site, chance = publisher.site, publisher.chance
    for work in chance.sample(WORK, len(WORK)) + chance.sample(WORK, 4):
        work(publisher, chance.choice(NUMBERS[:3]))
        chance.choice([site.commit, lambda: site.git("add", "-A"), lambda: None])()
    publisher.run("--fix")
    current = "".join(text for path, text in publisher.texts().items() if not is_released(path))
    assert publisher.withdrawn
    assert [title for title in publisher.withdrawn if title in current] == []
