"""Record what Docusaurus does with our fixtures, or compare it with the linter on mutations of a site's pages."""

import argparse
import json
import random
import sys
from collections import Counter
from pathlib import Path
from typing import Any

from isbdm_lint.reading.fences import find_fences
from tools import npm
from tools.bundles import read_bundle
from tools.conformance.builds import build_site
from tools.conformance.pages import agree, compile_pages, read_page
from tools.mutation import mutate

FIXTURES = Path(__file__).parents[2] / "tests" / "conformance"
_PACKAGES = ["@docusaurus/core@3", "@docusaurus/preset-classic@3", "@mdx-js/react@3", "react@19", "react-dom@19"]


def record(installation: Path, names: list[str]) -> int:
    version = json.loads((installation / "node_modules/@docusaurus/core/package.json").read_text())["version"]
    for path in [FIXTURES / "pages.txt", *sorted(FIXTURES.glob("sites/*.txt"))]:
        if names and path.stem not in names:
            continue
        print(f"Recording {path.stem} with Docusaurus {version}", flush=True)
        files = read_bundle(path)
        if path.parent == FIXTURES:
            facts = dict(zip(files, compile_pages(installation, list(files.items())), strict=True))
        else:
            facts = build_site(installation, files)
        lines = ",\n".join(f"  {_json(name)}: {_json(value)}" for name, value in sorted(facts.items()))
        text = f'{{"docusaurus": "{version}", "facts": {{\n{lines}\n}}}}\n'
        (FIXTURES / "records" / f"{path.stem}.json").write_text(text, encoding="utf-8")
    return 0


def _json(value: Any) -> str:
    return json.dumps(value, ensure_ascii=False, sort_keys=True)


def mutations(installation: Path, site: Path, count: int, seed: int, part: str) -> int:
    chance = random.Random(seed)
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
        ours = read_page(name, text, schema=theirs["verdict"] == "front-matter-schema")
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
    parser.add_argument("--refresh", action="store_true", help="install the newest Docusaurus 3 first")
    commands = parser.add_subparsers(dest="command", required=True)
    commands.add_parser("record").add_argument("names", nargs="*", help="fixtures (default: all)")
    mutating = commands.add_parser("mutations")
    mutating.add_argument("site", type=Path)
    mutating.add_argument("--count", type=int, default=5000)
    mutating.add_argument("--seed", type=int, default=1)
    mutating.add_argument("--part", choices=["body", "front-matter"], default="body")
    arguments = parser.parse_args()
    installation = npm.install("docusaurus", _PACKAGES, arguments.refresh)
    if arguments.command == "record":
        return record(installation, arguments.names)
    return mutations(installation, arguments.site, arguments.count, arguments.seed, arguments.part)


if __name__ == "__main__":
    sys.exit(main())
