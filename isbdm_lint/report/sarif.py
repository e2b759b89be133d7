"""SARIF 2.1.0, within the limits of GitHub's code scanning."""

import json
import re
from collections import Counter
from hashlib import sha256
from typing import Any
from urllib.parse import quote

from isbdm_lint.engine.result import Place, PlacedFinding
from isbdm_lint.report.model import Report, printable
from isbdm_lint.rules.registry import Rule, all_rules
from isbdm_lint.text import clipped, comparable
from isbdm_lint.version import __version__

MOST_RESULTS = 25_000
# GitHub takes 10 MB after gzip, and this much JSON of this kind comes to less.
MOST_BYTES = 20_000_000
_SCHEMA = "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json"


def render(report: Report, colour: bool) -> str:
    results = _results_that_fit(report)
    notes = [("error", failure) for failure in report.failures]
    notes += [("warning", notice) for notice in report.notices]
    left_out = len(report.entries) - len(results)
    if left_out:
        notes.append(("warning", f"{left_out} further findings are left out, to stay within GitHub's limits."))
    invocation = {
        "executionSuccessful": not report.failures,
        "toolExecutionNotifications": [{"level": level, "message": _message_as_sarif(text)} for level, text in notes],
    }
    driver = {
        "name": "isbdm-lint",
        "version": __version__,
        "rules": [_rule_as_sarif(rule) for rule in all_rules().values()],
    }
    run = {
        "tool": {"driver": driver},
        "columnKind": "unicodeCodePoints",
        "invocations": [invocation],
        "results": results,
    }
    return json.dumps({"$schema": _SCHEMA, "version": "2.1.0", "runs": [run]}) + "\n"


def _results_that_fit(report: Report) -> list[dict[str, Any]]:
    """Return as many results as GitHub takes, the errors first."""
    rule_indexes = {name: index for index, name in enumerate(all_rules())}
    seen: Counter[str] = Counter()
    results = []
    size = 0
    for entry in report.errors_first()[:MOST_RESULTS]:
        result = _finding_as_sarif(entry, rule_indexes[entry.rule], _fingerprint(entry, seen))
        size += len(json.dumps(result))
        if size > MOST_BYTES:
            break
        results.append(result)
    return results


def _fingerprint(entry: PlacedFinding, seen: Counter[str]) -> str:
    """Name a finding in a way that outlasts edits around it. Equal findings are numbered, and `seen` counts them."""
    name = json.dumps([entry.place.repository_path, entry.rule, comparable(entry.subject)])
    seen[name] += 1
    return f"{sha256(name.encode()).hexdigest()[:32]}:{seen[name]}"


def _rule_as_sarif(rule: Rule) -> dict[str, Any]:
    description = " ".join(rule.manual.partition("\nWrong")[0].split())
    return {
        "id": rule.name,
        "name": rule.name.title().replace("-", ""),
        "shortDescription": {"text": rule.summary},
        "fullDescription": {"text": clipped(description, 1000)},
        "help": {"text": rule.manual, "markdown": rule.manual},
        "defaultConfiguration": {"level": rule.severity},
    }


def _finding_as_sarif(entry: PlacedFinding, rule_index: int, fingerprint: str) -> dict[str, Any]:
    result = {
        "ruleId": entry.rule,
        "ruleIndex": rule_index,
        "level": entry.severity,
        "message": _message_as_sarif(f"{entry.message}. {entry.help}"),
        "locations": [_place_as_sarif(entry.place)],
        # GitHub's uploader works `primaryLocationLineHash` out itself, and warns of one that differs.
        "partialFingerprints": {"isbdmLint/v1": fingerprint},
    }
    if entry.related:
        result["relatedLocations"] = [
            {"id": 1, **_place_as_sarif(entry.related), "message": _message_as_sarif(entry.related_message)}
        ]
    return result


def _message_as_sarif(text: str) -> dict[str, str]:
    # Square brackets would make a link, and `{0}` a placeholder.
    text = re.sub(r"[\\\[\]]", r"\\\g<0>", printable(clipped(text, 1000)))
    return {"text": text.replace("{", "{{").replace("}", "}}")}


def _place_as_sarif(place: Place) -> dict[str, Any]:
    artifact = {"uri": quote(place.repository_path, errors="surrogateescape"), "uriBaseId": "%SRCROOT%"}
    region = {
        "startLine": place.line,
        "startColumn": place.column,
        "endLine": place.end_line,
        "endColumn": place.end_column,
    }
    return {"physicalLocation": {"artifactLocation": artifact, "region": region}}
