"""The rules, as `--list-rules`, `--explain` and docs/rules.md show them. All come from the docstrings."""

import json

from isbdm_lint.rules.registry import Rule, all_rules, require_known

_REPAIRS = {"safe": "--fix", "unsafe": "--unsafe-fixes", None: ""}


def rule_list(as_json: bool) -> str:
    rules = all_rules().values()
    if as_json:
        return (
            json.dumps([{"rule": r.name, "severity": r.severity, "fix": r.repair, "summary": r.summary} for r in rules])
            + "\n"
        )
    return "".join(f"{r.name:<22}{r.severity:<9}{_REPAIRS[r.repair]:<16}{r.summary}\n" for r in rules)


def explanation(name: str) -> str:
    require_known([name], "--explain")
    return _section(all_rules()[name], "#")


def _section(rule: Rule, hashes: str) -> str:
    facts = f"{'An error' if rule.severity == 'error' else 'A warning'} by default."
    if rule.repair:
        facts += f" `{'--fix' if rule.repair == 'safe' else '--fix --unsafe-fixes'}` can repair it."
    if rule.needs:
        facts += f" Runs with `--{'` or `--'.join(rule.needs)}`."
    return f"{hashes} {rule.name}\n\n{facts}\n\n{rule.manual}\n"


def rules_page() -> str:
    rules = all_rules().values()
    rows = (f"| [`{r.name}`](#{r.name}) | {r.severity} | {r.repair or ''} | {r.summary} |\n" for r in rules)
    return (
        "# Rules\n\n<!-- Generated from the docstrings in checks/ by `python -m tools.rules_page`. -->\n\n"
        "`isbdm-lint --explain RULE` prints the same text.\n\n"
        f"| Rule | Severity | Repair | Reports |\n|---|---|---|---|\n{''.join(rows)}\n"
        + "\n".join(_section(rule, "##") for rule in rules)
    )
