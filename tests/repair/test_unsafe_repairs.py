"""Seeded slips in a site, and every unsafe repair and quick fix for them. None may newly stop the build."""

import random
import re
from pathlib import Path

import pytest

from isbdm_lint.edits.splicing import splice
from isbdm_lint.engine.engine import Engine
from isbdm_lint.files.cache import Cache
from isbdm_lint.files.memory import Memory
from isbdm_lint.repair.fixing import Fixer
from tests.support import base_files
from tools.bundles import read_bundle
from tools.mutation import mutate

STOPPING = {
    *("broken-anchor", "broken-link", "component-props", "config-syntax", "duplicate-id", "duplicate-route"),
    *("front-matter-schema", "front-matter-syntax", "mdx-syntax", "undefined-name", "unknown-id"),
}
SITE = base_files() | read_bundle(Path(__file__).with_name("mutated-site.txt"))
MUTABLE = sorted(path for path in SITE if path.endswith((".mdx", "sidebars.js", "config.js")))
SITES_PER_SEED = 40


def mistype(text, chance):
    """Drop, double or swap a letter of one word, change its case, or put a space beside it."""
    word = chance.choice(list(re.finditer(r"[A-Za-z_]{3,}|[#:*\]|]+", text)))
    at = chance.randrange(word.start(), word.end())
    letter = text[at]
    if chance.random() < 0.2:
        return text[:at] + text[at + 1 : at + 2] + letter + text[at + 2 :]
    return text[:at] + chance.choice(["", "", letter * 2, letter.swapcase(), f"{letter} "]) + text[at + 1 :]


def mutated_site(chance):
    files = dict(SITE)
    path = chance.choice(MUTABLE)
    for _ in range(chance.randint(1, 3)):
        files[path] = mistype(files[path], chance) if chance.random() < 0.8 else mutate(files[path], chance)[0]
    return {path: text.encode() for path, text in files.items()}


def stopped_files(files, cache):
    """Judge a site afresh, with an engine that has tried no fix."""
    engine = Engine(Memory(files), cache=cache)
    paths = {finding.path for finding in engine.findings() if finding.rule in STOPPING}
    assert engine.defects == []
    return paths


def test_the_site_is_clean_before_any_slip():
    assert Engine(Memory({path: text.encode() for path, text in SITE.items()})).findings() == []


@pytest.mark.parametrize("seed", range(5))
def test_no_repair_gives_a_file_its_first_error_that_stops_the_build(seed):
    chance = random.Random(seed)
    cache = Cache()
    repaired_rules = set()
    for _ in range(SITES_PER_SEED):
        files = mutated_site(chance)
        engine = Engine(Memory(files), cache=cache)
        findings = engine.findings()
        stopped = {finding.path for finding in findings if finding.rule in STOPPING}
        is_readable = not any(finding.rule.endswith("-syntax") for finding in findings)
        for finding in findings if is_readable else ():
            for fix in filter(None, [finding.fix, *finding.choices]):
                path = fix.path or finding.path
                if not fix.safe and Fixer(engine).would_hold(path, fix):
                    repaired_rules.add(finding.rule)
                    assert fix.title
                    assert stopped_files(files | {path: splice(files[path], fix.edits)}, cache) <= stopped, finding
        fixer = Fixer(engine, unsafe=True)
        fixer.run()
        assert not fixer.unsettled
        if is_readable and fixer.changed:
            assert stopped_files(files | fixer.changed, cache) <= stopped, findings
    assert len(repaired_rules) >= 4
