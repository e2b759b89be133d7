"""A made-up site with the proportions of ISBDM, and a few faults on most pages."""

import random

_WORDS = [
    "atlas",
    "binding",
    "carrier",
    "chart",
    "colour",
    "cover",
    "date",
    "edition",
    "extent",
    "folio",
    "format",
    "gathering",
    "imprint",
    "issue",
    "layout",
    "leaf",
    "medium",
    "notation",
    "place",
    "plate",
    "scale",
    "script",
    "series",
    "sheet",
    "size",
    "sound",
    "spine",
    "title",
    "unit",
    "volume",
]
_NAMESPACE = "http://iflastandards.info/ns/isbdm/elements/P"
_PER_FOLDER = 25


class _Generator:
    def __init__(self, pages: int, seed: int) -> None:
        self.chance = random.Random(seed)
        count = max(pages * 3 // 5, 2)
        self.titles = [f"has {self.words(3)} of kind {number}" for number in range(count)]
        self.examples = pages - count

    def words(self, count: int) -> str:
        return " ".join(self.chance.choices(_WORDS, k=count))

    def url(self, number: int) -> str:
        return f"/docs/part{number // _PER_FOLDER}/{1000 + number}"

    def mention(self) -> tuple[str, str]:
        number = self.chance.randrange(len(self.titles))
        label, url, roll = self.titles[number], self.url(number), self.chance.random()
        if roll < 0.06:
            url = self.chance.choice([f"{url}.html", url.removeprefix("/docs"), f"{url}x"])
        elif roll < 0.075:
            label = self.chance.choice([label.replace("kind", "knd"), self.words(4)])
        return label, url

    def relatives(self, key: str, numbers: list[int]) -> str:
        entries = (
            f"  - uri: {_NAMESPACE}{1000 + n}\n    url: {self.url(n)}\n    label: {self.titles[n]}\n" for n in numbers
        )
        return f"  {key}:\n{''.join(entries)}"

    def stipulation(self, title: str) -> str:
        label, url = self.mention()
        return (
            f'<div className="stip">\n  Record {self.words(25)}. See <InLink href="{url}">{label}</InLink>.\n\n'
            "  <details>\n    <summary>Examples</summary>\n\n    | Property | Value |\n    |:--|:--|\n"
            f'    | {title} | "{self.words(8)}" |\n\n    *[The value is {self.words(12)}.]*\n  </details>\n</div>\n\n'
        )

    def element(self, number: int) -> str:
        title, top = self.titles[number], number - number % _PER_FOLDER
        below = list(range(top + 1, min(top + _PER_FOLDER, len(self.titles))))
        relatives = (
            self.relatives("elementSubType", below) if number == top else self.relatives("elementSuperType", [top])
        )
        return (
            f"---\nid: {1000 + number}\ntitle: {title}\nsidebar_label: {title}\nsidebar_position: {number}\n"
            f"sidebar_level: {1 + (number != top)}\nRDF:\n  definition: Relates a manifestation to {self.words(12)}.\n"
            f"  type: DatatypeProperty\n  domain: Manifestation\n  range: Literal\n{relatives}deprecated:\n---\n\n"
            f"# {title}\n\n## Element Reference\n\n<ElementReference frontMatter={{frontMatter}} />\n\n"
            f"## Stipulations\n\n{''.join(self.stipulation(title) for _ in range(7))}"
        )

    def example(self, number: int) -> str:
        title = f"{self.words(4).capitalize()} ({1900 + number}; volume)"
        entries = "".join(
            f'    {{\n      element: "{label}",\n      elementUrl: "{url}",\n      value: "{self.words(16)}"\n    }},\n'
            for label, url in (self.mention() for _ in range(20))
        )
        return (
            f"---\ntitle: {title}\n---\n\n# {title}\n\n{self.words(40)}.\n\n"
            + f"<ExampleTable\n  entries={{[\n{entries}  ]}}\n/>\n"
        )


def generate_site(pages: int, seed: int = 1) -> dict[str, str]:
    generator = _Generator(pages, seed)
    files = {"docusaurus.config.js": "export default {baseUrl: '/ISBDM/', presets: [['classic', {docs: {}}]]};\n"}
    files |= {f"{generator.url(n)[1:]}.mdx": generator.element(n) for n in range(len(generator.titles))}
    return files | {f"docs/fullex/fx{n}.mdx": generator.example(n) for n in range(generator.examples)}
