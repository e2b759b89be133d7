"""What has been released. A later change may add to these lists, and never take from them."""

import inspect
import json
import tomllib

import pytest
import yaml

import isbdm_lint
from isbdm_lint.cli.arguments import parse_options
from tests.support import CHILD, PAGE, REPOSITORY

OPTIONS = """
--fix | --unsafe-fixes | --diff | --select broken-link | --ignore broken-link | --strict | --list-rules
| --explain broken-link | --format text | --format concise | --format json | --format github | --format sarif
| --format markdown | --output report.txt | --statistics | --build static | --rdf all.ttl | --since HEAD
| --export-rdf turtle | --export-rdf json-ld | --export-rdf xml | --export-rdf nt | --write-baseline | --prune-baseline
| --no-baseline | --config isbdm-lint.toml | --show-settings | --no-cache | --version | --help | -h
| --tracked | --format html | --export-rdf csv | --rdf all.csv | --rename docs/a/2.mdx clasp --diff
| --move docs/page.mdx docs/moved.mdx --diff
"""
RULES = """
broken-anchor broken-link component-props deprecation duplicate-definition duplicate-label duplicate-route
duplicate-section element-id front-matter-schema front-matter-syntax hierarchy-cycle inverse-mismatch label-conflict
mdx-syntax missing-section one-sided-hierarchy range-conflict rdf-mismatch rdf-namespace rdf-round-trip
reference-mismatch section-order sidebar-level stale-label title-mismatch title-whitespace translation-mismatch
type-range-mismatch unknown-element unknown-key unreadable-file unused-partial unused-suppression uri-changed
config-syntax duplicate-entry duplicate-id excerpt-mismatch misread-markup stale-value unchecked-link undefined-name
unknown-id unused-translation
"""
PLACE_KEYS = {"path", "line", "column", "end_line", "end_column", "message"}
FINDING_KEYS = {"rule", "severity", "help", "fix", "related", *PLACE_KEYS}
SUMMARY_KEYS = {"files", "links", "errors", "warnings", "safe_fixes", "unsafe_fixes", "fixed", "accepted", "unneeded"}
SUMMARY_KEYS |= {"unchecked"}
CHANGE_KEYS = {"path", "uri", "label", "change", "field", "old", "new", "language", "kind"}
HOOKS = {"isbdm-lint", "isbdm-lint-fix"}
ACTION_INPUTS = {"path", "since", "build", "strict", "sarif", "python-version", "html"}


def test_options(site):
    site.write({"all.ttl": site.run("--export-rdf", "turtle").out, "all.csv": site.run("--export-rdf", "csv").out})
    site.commit()
    results = {option: site.run(*option.split()) for option in OPTIONS.split("|")}
    assert {option: result.err for option, result in results.items() if result.status == 2} == {}


@pytest.mark.parametrize("arguments", [["--lsp"], ["--lsp", "--stdio"]])
def test_the_options_that_editors_give(arguments):
    assert parse_options(arguments).lsp


def test_rule_names(site):
    listed = json.loads(site.run("--list-rules", "--format", "json").out)
    assert set(RULES.split()) <= {rule["rule"] for rule in listed}
    assert {"rule", "severity", "fix", "summary"} <= listed[0].keys()


def test_json_keys_and_exit_statuses(site):
    assert [site.run().status, site.run("--no-such-option").status] == [0, 2]
    assert site.append(PAGE, "\n[has bindng style](/docs/a/2)\n").run().status == 1
    report = site.report("--statistics")
    (finding,) = report["findings"]
    assert (report["version"], report["statistics"], finding["fix"]) == (1, {"stale-label": 1}, "safe")
    assert (FINDING_KEYS - finding.keys(), PLACE_KEYS - finding["related"][0].keys()) == (set(), set())
    assert report["summary"].keys() >= SUMMARY_KEYS


def test_the_json_keys_of_a_change(site):
    report = site.commit().edit(CHILD, "how its leaves", "the way its leaves").report("--since", "HEAD")
    (change,) = report["changes"]
    assert (CHANGE_KEYS - change.keys(), change["field"], report["not_compared"]) == (set(), "RDF.definition", [])


def leaves(table, above=()):
    for key, value in table.items():
        yield from leaves(value, (*above, key)) if isinstance(value, dict) else [((*above, key), value)]


@pytest.mark.parametrize("release", ["first", "second"])
def test_every_released_setting_opens_with_its_value(site, release):
    stored = (REPOSITORY / f"tests/settings-{release}-release.toml").read_text(encoding="utf-8")
    result = site.write({"isbdm-lint.toml": stored, "own.schema.json": "{}"}).run("--show-settings")
    shown = dict(leaves(tomllib.loads(result.out)))
    for key, value in leaves(tomllib.loads(stored)):
        assert shown[key] == (str(site.root / value) if key[0] in ("schemas", "json-ld-contexts") else value), key


@pytest.mark.parametrize("directive", ["next-line", "line", "file"])
def test_comments(site, directive):
    comment, link = f"{{/* isbdm-lint-disable-{directive} broken-link */}}", "[Soon](/docs/soon)"
    assert site.write({PAGE: f"{link} {comment}" if directive == "line" else f"{comment}\n{link}"}).findings() == []


def test_hooks_and_the_action():
    hooks, action = (
        yaml.safe_load((REPOSITORY / name).read_bytes()) for name in (".pre-commit-hooks.yaml", "action.yml")
    )
    assert (HOOKS - {hook["id"] for hook in hooks}, ACTION_INPUTS - action["inputs"].keys()) == (set(), set())


def test_the_python_api():
    assert set(isbdm_lint.__all__) >= {"main", "__version__"}
    assert inspect.signature(isbdm_lint.main).parameters["argv"].default is None
