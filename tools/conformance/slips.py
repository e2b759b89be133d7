"""Planted slips: does the linter report those that stop a real build, and only those?"""

import random
import re
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

from tools.conformance.address_slips import address_slips
from tools.conformance.installations import install
from tools.conformance.planting import Files, PlantedSlip, plant
from tools.conformance.scaffold import SHARED, Errors, errors_in, foretells_failure, read_scaffold
from tools.conformance.verdicts import Base, Builder

_SAMPLE_SHARE = 0.35
_SITE_SHARE = 0.05


def compare(version: str, site: Path, count: int, seed: int) -> int:
    """Plant so many random slips and the fixed ones, print how the linter fares, and return the exit status."""
    scaffold, samples = read_scaffold(version)
    builder = Builder(install(version))
    in_site = round(count * _SITE_SHARE)
    results = [
        *_in_pages(builder, scaffold, samples, site, count=count - in_site, chance=random.Random(seed)),
        *_in_site(builder, scaffold, in_site, random.Random(seed)),
    ]
    tally: Counter[tuple[str, str]] = Counter()
    for slip, stage, errors in results:
        if stage:
            outcome = "reported" if errors else "MISSED"
        elif foretells_failure(errors):
            outcome = "FALSE ERROR"
        else:
            outcome = "another error" if errors else "no error"
        tally[f"stops at {stage}" if stage else "builds", outcome] += 1
        if outcome not in ("reported", "no error"):
            print(f"{outcome} ({stage or 'builds'}, {slip.kind}) {slip.where!r}", *sorted(errors), sep="\n    ")
    for (verdict, outcome), number in sorted(tally.items()):
        print(f"{number:>7}  {verdict}: {outcome}")
    stopping = [bool(errors) for _, stage, errors in results if stage]
    print(f"Reported: {sum(stopping)} of the {len(stopping)} slips that stop the build")
    return int(sum(stopping) < 0.99 * len(stopping) or tally["builds", "FALSE ERROR"] > 0)


def _in_pages(
    builder: Builder, scaffold: Files, samples: list[Files], site: Path, *, count: int, chance: random.Random
) -> Iterator[tuple[PlantedSlip, str, Errors]]:
    """Give each slip a copy of its page. Only pages whose unchanged copy builds are used."""
    paths = sorted(path for folder in ("docs", "static") for path in (site / folder).rglob("*") if path.is_file())
    base: Base = {path.relative_to(site).as_posix(): path.read_bytes() for path in paths} | scaffold
    base = {**base, **SHARED}
    pages = [{p.name: p.read_text(encoding="utf-8")} for p in paths if p.suffix == ".mdx" and p.name[0] != "_"]
    pages = [page for page in pages if not re.search(r"(?m)^slug:", "".join(page.values()))]
    originals = {f"slip{number}": files for number, files in enumerate([*samples, *pages])}
    verdicts = builder.together(base, originals)
    before = errors_in(base, originals)
    own = [folder for folder, files in originals.items() if files in samples]
    real = [folder for folder in originals if folder not in own and not verdicts[folder]]
    if any(verdicts[folder] or before[folder] for folder in own):
        raise SystemExit(f"A sample is not sound: {[(verdicts[folder], before[folder]) for folder in own]}")
    slips = {}
    for number in range(count):
        origin = chance.choice(own if chance.random() < _SAMPLE_SHARE else real)
        files = originals[origin]
        page, *partials = (name for name in files if name.endswith(".mdx"))
        editable = [page, page, page, *partials[:1]]  # Three slips in four fall on the page itself.
        slips[f"slip{number}"] = origin, plant(files, editable, movable=list(files)[1:], chance=chance)
    groups = {folder: slip.files for folder, (_, slip) in slips.items()}
    verdicts = builder.together(base, groups)
    after = errors_in(base, groups)
    for folder, (origin, slip) in slips.items():
        yield slip, verdicts[folder], after[folder] - before[origin]


def _in_site(
    builder: Builder, files: Files, count: int, chance: random.Random
) -> Iterator[tuple[PlantedSlip, str, Errors]]:
    """A slip in what names the pages stops the build before it reads any, so each has a build of its own."""
    editable = [name for name in files if not name.startswith(("src/", "static/", "package"))]
    editable = [name for name in editable if not name.endswith(".md") or files[name].startswith("---")]
    movable = [name for name in files if name.startswith("docs/")]
    if count and (problem := builder.alone(files) or errors_in(files, {})[""]):
        raise SystemExit(f"The site without slips is not sound: {problem}")
    random_slips = [plant(files, editable, movable, chance) for _ in range(count)]
    for slip in (*random_slips, *address_slips(files)):
        yield slip, builder.alone(slip.files), errors_in(slip.files, {})[""]
