"""A made-up site with the proportions of ISBDM, and a few faults on most pages."""

import random
from collections.abc import Iterable

_WORDS = [
    "atlas", "binding", "carrier", "chart", "colour", "cover", "date", "edition", "extent", "folio", "format",
    "gathering", "imprint", "issue", "layout", "leaf", "medium", "notation", "place", "plate", "scale", "script",
    "series", "sheet", "size", "sound", "spine", "title", "unit", "volume",
]  # fmt: skip
_NAMESPACE = "http://iflastandards.info/ns/isbdm/elements/P"
_PER_FOLDER = 25
_FIRST_ID = 1000


class _Generator:
    """Writes the pages. Elements are numbered from 0, and the first of each folder is the others' super-type."""

    def __init__(self, elements: int, seed: int) -> None:
        self.chance = random.Random(seed)
        self.titles = [f"has {self.words(3)} of kind {number}" for number in range(elements)]

    def words(self, count: int) -> str:
        return " ".join(self.chance.choices(_WORDS, k=count))

    def url(self, number: int) -> str:
        return f"/docs/part{number // _PER_FOLDER}/{_FIRST_ID + number}"

    def link(self) -> tuple[str, str]:
        """Return the label and the address of some element. Now and then one of the two is wrong."""
        number = self.chance.randrange(len(self.titles))
        label = self.titles[number]
        url = self.url(number)
        roll = self.chance.random()
        if roll < 0.06:
            url = self.chance.choice([f"{url}.html", url.removeprefix("/docs"), f"{url}x"])
        elif roll < 0.075:
            label = self.chance.choice([label.replace("kind", "knd"), self.words(4)])
        return label, url

    def relatives(self, key: str, numbers: Iterable[int]) -> str:
        """Return the YAML that lists these elements under a key."""
        text = f"  {key}:\n"
        for number in numbers:
            text += f"  - uri: {_NAMESPACE}{_FIRST_ID + number}\n"
            text += f"    url: {self.url(number)}\n"
            text += f"    label: {self.titles[number]}\n"
        return text

    def stipulation(self, title: str) -> str:
        label, url = self.link()
        return (
            f'<div className="stip">\n  Record {self.words(25)}. See <InLink href="{url}">{label}</InLink>.\n\n'
            "  <details>\n    <summary>Examples</summary>\n\n    | Property | Value |\n    |:--|:--|\n"
            f'    | {title} | "{self.words(8)}" |\n\n    *[The value is {self.words(12)}.]*\n  </details>\n</div>\n\n'
        )

    def element(self, number: int) -> str:
        title = self.titles[number]
        top = number - number % _PER_FOLDER
        if number == top:
            level = 1
            end_of_folder = min(top + _PER_FOLDER, len(self.titles))
            relatives = self.relatives("elementSubType", range(top + 1, end_of_folder))
        else:
            level = 2
            relatives = self.relatives("elementSuperType", [top])
        definition = f"Relates a manifestation to {self.words(12)}."
        stipulations = "".join(self.stipulation(title) for _ in range(7))
        return (
            f"---\nid: {_FIRST_ID + number}\ntitle: {title}\nsidebar_label: {title}\nsidebar_position: {number}\n"
            f"sidebar_level: {level}\nRDF:\n  definition: {definition}\n"
            f"  type: DatatypeProperty\n  domain: Manifestation\n  range: Literal\n{relatives}deprecated:\n---\n\n"
            f"# {title}\n\n## Element Reference\n\n<ElementReference frontMatter={{frontMatter}} />\n\n"
            f"## Stipulations\n\n{stipulations}"
        )

    def entry(self) -> str:
        """Return one row of an example's table."""
        label, url = self.link()
        value = self.words(16)
        return f'    {{\n      element: "{label}",\n      elementUrl: "{url}",\n      value: "{value}"\n    }},\n'

    def example(self, number: int) -> str:
        title = f"{self.words(4).capitalize()} ({1900 + number}; volume)"
        entries = "".join(self.entry() for _ in range(20))
        return (
            f"---\ntitle: {title}\n---\n\n# {title}\n\n{self.words(40)}.\n\n"
            f"<ExampleTable\n  entries={{[\n{entries}  ]}}\n/>\n"
        )


def generate_site(pages: int, seed: int = 1) -> dict[str, str]:
    """Return a site's files by path. Three pages in five are elements, and the rest are examples."""
    elements = max(pages * 3 // 5, 2)
    generator = _Generator(elements, seed)
    files = {"docusaurus.config.js": "export default {baseUrl: '/ISBDM/', presets: [['classic', {docs: {}}]]};\n"}
    for number in range(elements):
        path = generator.url(number).removeprefix("/") + ".mdx"
        files[path] = generator.element(number)
    for number in range(pages - elements):
        files[f"docs/fullex/fx{number}.mdx"] = generator.example(number)
    return files
