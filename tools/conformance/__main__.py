"""Record what Docusaurus does with our fixtures, or compare it with the linter on a site's pages, changed."""

import argparse
import json
import random
import sys
from collections import Counter
from pathlib import Path
from typing import Any

from isbdm_lint.reading.fences import find_fences
from tools.bundles import read_bundle, write_files
from tools.conformance import slips
from tools.conformance.builds import build_site
from tools.conformance.installations import ISBDM_VERSION, VERSIONS, install
from tools.conformance.pages import agree, compile_pages, read_page
from tools.conformance.scaffold import SHARED, in_folders, read_scaffold
from tools.conformance.verdicts import Builder
from tools.mutation import mutate

FIXTURES = Path(__file__).parents[2] / "tests" / "conformance"


def record(version: str, names: list[str]) -> None:
    installation = install(version)
    for path in [FIXTURES / "pages.txt", FIXTURES / "rendering.txt", *sorted(FIXTURES.glob("sites/*.txt"))]:
        if names and path.stem not in names:
            continue
        print(f"Recording {path.stem} with Docusaurus {version}", flush=True)
        files = read_bundle(path)
        facts: dict[str, Any]
        if path.stem == "rendering":
            verdicts = Builder(installation).together(read_scaffold(version)[0] | SHARED, in_folders(files))
            facts = dict(zip(files, verdicts.values(), strict=True))
        elif path.stem == "pages":
            facts = dict(zip(files, compile_pages(installation, list(files.items())), strict=True))
        else:
            facts = build_site(installation, files)
        lines = ",\n".join(f"  {_json(name)}: {_json(value)}" for name, value in sorted(facts.items()))
        write_files(FIXTURES / "records" / version, {f"{path.stem}.json": f"{{\n{lines}\n}}\n"})


def _json(value: Any) -> str:
    return json.dumps(value, ensure_ascii=False, sort_keys=True)


def mutations(version: str, site: Path, count: int, seed: int, part: str) -> int:
    installation, chance = install(version), random.Random(seed)
    texts = [(path.name, path.read_text(encoding="utf-8")) for path in sorted(site.glob("docs/**/*.md*"))]
    texts = [(name, text) for name, text in texts if part == "body" or find_fences(text).end]
    pages, excerpts = [], []
    for _ in range(count):
        name, text = chance.choice(texts)
        fences = find_fences(text)
        if part == "body":
            text, at = mutate(text[fences.body :], chance)
        else:
            text, at = mutate(text[fences.start : fences.end], chance)
            text, at = f"---\n{text}\n---\n", at + 4
        pages.append((f"{name.partition('.')[0]}.mdx", text))
        excerpts.append(text[max(at - 100, 0) : at] + "⟦⟧" + text[at : at + 100])
    tally: Counter[str] = Counter()
    for (name, text), excerpt, theirs in zip(pages, excerpts, compile_pages(installation, pages), strict=True):
        ours = read_page(name, text, version, schema=theirs["verdict"] == "front-matter-schema")
        compiles = theirs["verdict"] == "compiles"
        if compiles != (ours["verdict"] == "compiles"):
            outcome = "refused, though it compiles" if compiles else "accepted, though it does not compile"
        elif compiles:
            outcome = "both accept" if agree(theirs, ours) else "both accept, with other links, anchors or values"
        else:
            outcome = "both refuse"
        tally[outcome] += 1
        if outcome not in ("both accept", "both refuse"):
            print(f"{name}: {outcome}: {theirs.get('reason') or ours.get('reason') or ''}\n    {excerpt!r}")
    for outcome, number in tally.most_common():
        print(f"{number:>7}  {outcome}")
    rate = (tally["both accept"] + tally["both refuse"]) / count
    print(f"Agreement: {rate:.2%}")
    return int(rate < 0.995)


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
        for version in [arguments.docusaurus] if arguments.docusaurus else VERSIONS:
            record(version, arguments.names)
        return 0
    version = arguments.docusaurus or ISBDM_VERSION
    if arguments.command == "slips":
        return slips.compare(version, arguments.site, arguments.count, arguments.seed)
    return mutations(version, arguments.site, arguments.count, arguments.seed, arguments.part)


if __name__ == "__main__":
    sys.exit(main())
