"""Seeded accidents anywhere in a site, through every rule and fix."""

import random

import pytest

from tests.support import CHILD, FRENCH, PAGE, Project, base_files
from tools.mutation import mutate

VALUES = [
    "",
    "[]",
    "{}",
    "''",
    "0",
    "-1",
    "1.5",
    "true",
    "[a, [b]]",
    "{a: b}",
    "[{uri: 1}]",
    "a b",
    "' '",
    "Class",
    "/",
    "é",
]


def accident(site, chance):
    path = chance.choice([path for path in sorted(site.snapshot()) if path.endswith(".mdx")])
    lines = site.read(path).split("\n")
    at = chance.randrange(len(lines))
    if ":" in lines[at] and chance.random() < 0.7:
        lines[at] = f"{lines[at].partition(':')[0]}: {chance.choice(VALUES)}"
        site.write({path: "\n".join(lines)})
    else:
        site.write({path: mutate(site.read(path), chance)[0]})


@pytest.mark.parametrize("seed", range(40))
def test_no_accident_causes_a_defect_or_a_fix_that_does_not_settle(tmp_path, seed):
    chance = random.Random(seed)
    site = Project(tmp_path).write(base_files()).with_french()
    site.write({f"{FRENCH}/a/2.mdx": site.read(CHILD).replace("has binding style", "a pour reliure")})
    site.append(PAGE, "\n[has bindng style](/a/2.html) [sewn](./terms.mdx#T1000) <InLink to='/a/1'>x</InLink>\n")
    site.write({"all.ttl": site.run("--export-rdf", "turtle").out}).commit()
    for _ in range(chance.randint(1, 4)):
        accident(site, chance)
    options = ("--since", "HEAD", "--rdf", "all.ttl", "--fix", "--unsafe-fixes")
    unreadable = {path for rule, path in site.found() if rule.endswith("-syntax")}
    findings = site.findings(*options)
    assert {finding["path"] for finding in findings if finding["rule"].endswith("-syntax")} <= unreadable
    fixed = site.snapshot()
    assert "as intended" not in site.run(*options).err
    assert site.snapshot() == fixed
    assert site.run("--export-rdf", chance.choice(["turtle", "xml", "json-ld", "nt"])).status in (0, 1)
