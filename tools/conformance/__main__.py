"""Record what Docusaurus does with our fixtures, or compare it with the linter on a site's pages, changed."""

import argparse
import json
import random
import sys
from collections import Counter
from pathlib import Path
from typing import Any, NamedTuple

from isbdm_lint.reading.fences import find_fences
from tools.bundles import read_bundle, write_files
from tools.conformance import slips
from tools.conformance.address_slips import address_slips
from tools.conformance.builds import build_site
from tools.conformance.installations import ISBDM_VERSION, VERSIONS, install
from tools.conformance.pages import agree, compile_pages, read_page
from tools.conformance.scaffold import SHARED, in_folders, read_scaffold
from tools.conformance.verdicts import Builder
from tools.mutation import mutate

FIXTURES = Path(__file__).parents[2] / "tests" / "conformance"


def record(version: str, names: list[str]) -> None:
    """Write down what a version does with the fixtures of these names, or with all."""
    sites = [path.stem for path in sorted(FIXTURES.glob("sites/*.txt"))]
    for name in names or ["pages", "rendering", "addresses", *sites]:
        print(f"Recording {name} with Docusaurus {version}", flush=True)
        facts = _facts(version, name)
        lines = ",\n".join(f"  {_json(key)}: {_json(value)}" for key, value in sorted(facts.items()))
        write_files(FIXTURES / "records" / version, {f"{name}.json": f"{{\n{lines}\n}}\n"})


def _facts(version: str, name: str) -> dict[str, Any]:
    installation = install(version)
    scaffold = read_scaffold(version)[0]
    if name == "pages":
        pages = read_bundle(FIXTURES / "pages.txt")
        return dict(zip(pages, compile_pages(installation, list(pages.items())), strict=True))
    if name == "rendering":
        pages = read_bundle(FIXTURES / "rendering.txt")
        verdicts = Builder(installation).together(scaffold | SHARED, in_folders(pages))
        return dict(zip(pages, verdicts.values(), strict=True))
    if name == "addresses":
        builder = Builder(installation)
        return {slip.where: builder.alone(slip.files) for slip in address_slips(scaffold)}
    return build_site(installation, read_bundle(FIXTURES / "sites" / f"{name}.txt"))


def _json(value: Any) -> str:
    return json.dumps(value, ensure_ascii=False, sort_keys=True)


class _MutatedPage(NamedTuple):
    name: str
    text: str
    excerpt: str


def mutations(version: str, site: Path, count: int, seed: int, part: str) -> int:
    """Compare the compiler's verdicts on changed pages with the linter's, and return the exit status."""
    chance = random.Random(seed)
    texts = [(path.name, path.read_text(encoding="utf-8")) for path in sorted(site.glob("docs/**/*.md*"))]
    if part == "front-matter":
        texts = [(name, text) for name, text in texts if find_fences(text).end]
    pages = [_mutated(*chance.choice(texts), part, chance) for _ in range(count)]
    compiled = compile_pages(install(version), [(page.name, page.text) for page in pages])
    tally: Counter[str] = Counter()
    for page, theirs in zip(pages, compiled, strict=True):
        ours = read_page(page.name, page.text, version, schema=theirs["verdict"] == "front-matter-schema")
        outcome = _outcome(theirs, ours)
        tally[outcome] += 1
        if outcome not in ("both accept", "both refuse"):
            print(f"{page.name}: {outcome}: {theirs.get('reason') or ours.get('reason') or ''}\n    {page.excerpt!r}")
    for outcome, number in tally.most_common():
        print(f"{number:>7}  {outcome}")
    rate = (tally["both accept"] + tally["both refuse"]) / count
    print(f"Agreement: {rate:.2%}")
    return int(rate < 0.995)


def _mutated(name: str, source: str, part: str, chance: random.Random) -> _MutatedPage:
    """Return a page that has only the body, or only the front matter, of another, with one change."""
    fences = find_fences(source)
    if part == "body":
        text, at = mutate(source[fences.body :], chance)
    else:
        text, at = mutate(source[fences.start : fences.end], chance)
        text = f"---\n{text}\n---\n"
        at += len("---\n")
    excerpt = text[max(at - 100, 0) : at] + "⟦⟧" + text[at : at + 100]
    return _MutatedPage(f"{name.partition('.')[0]}.mdx", text, excerpt)


def _outcome(theirs: dict[str, Any], ours: dict[str, Any]) -> str:
    is_accepted = ours["verdict"] == "compiles"
    if theirs["verdict"] != "compiles":
        return "accepted, though it does not compile" if is_accepted else "both refuse"
    if not is_accepted:
        return "refused, though it compiles"
    return "both accept" if agree(theirs, ours) else "both accept, with other links, anchors or values"


def main() -> int:
    parser = argparse.ArgumentParser("python -m tools.conformance", description=__doc__)
    parser.add_argument("--docusaurus", metavar="VERSION", help=f"default: {ISBDM_VERSION}; both for record")
    commands = parser.add_subparsers(dest="command", required=True)
    commands.add_parser("record").add_argument("names", nargs="*", help="fixtures (default: all)")
    mutating = commands.add_parser("mutations")
    mutating.add_argument("site", type=Path)
    mutating.add_argument("--count", type=int, default=5000)
    mutating.add_argument("--seed", type=int, default=1)
    mutating.add_argument("--part", choices=["body", "front-matter"], default="body")
    planting = commands.add_parser("slips")
    planting.add_argument("site", type=Path)
    planting.add_argument("--count", type=int, default=1000)
    planting.add_argument("--seed", type=int, default=1)
    arguments = parser.parse_args()
    if arguments.command == "record":
        versions = [arguments.docusaurus] if arguments.docusaurus else VERSIONS
        for version in versions:
            record(version, arguments.names)
        return 0
    version = arguments.docusaurus or ISBDM_VERSION
    if arguments.command == "slips":
        return slips.compare(version, arguments.site, arguments.count, arguments.seed)
    return mutations(version, arguments.site, arguments.count, arguments.seed, arguments.part)


if __name__ == "__main__":
    sys.exit(main())
