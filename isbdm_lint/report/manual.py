"""The rules, as `--list-rules`, `--explain` and docs/rules.md show them. All come from the docstrings."""

import json

from isbdm_lint.rules.registry import Rule, all_rules, require_known

_REPAIRS = {"safe": "--fix", "unsafe": "--unsafe-fixes", None: ""}


def rule_list(as_json: bool) -> str:
    """Return what `--list-rules` prints: a line, or a JSON object, for each rule."""
    rules = all_rules().values()
    if not as_json:
        return "".join(map(_line, rules))
    objects = [
        {"rule": rule.name, "severity": rule.severity, "fix": rule.repair, "summary": rule.summary} for rule in rules
    ]
    return json.dumps(objects) + "\n"


def _line(rule: Rule) -> str:
    return f"{rule.name:<22}{rule.severity:<9}{_REPAIRS[rule.repair]:<16}{rule.summary}\n"


def explanation(name: str) -> str:
    """Return what `--explain` prints for a rule."""
    require_known([name], "--explain")
    return _section(all_rules()[name], "#")


def _section(rule: Rule, hashes: str) -> str:
    """Return a rule's manual as Markdown, under a heading of the level that `hashes` gives."""
    facts = "An error by default." if rule.severity == "error" else "A warning by default."
    if rule.repair == "safe":
        facts += " `--fix` can repair it."
    elif rule.repair == "unsafe":
        facts += " `--fix --unsafe-fixes` can repair it."
    if rule.needs:
        facts += f" Runs with `--{'` or `--'.join(rule.needs)}`."
    return f"{hashes} {rule.name}\n\n{facts}\n\n{rule.manual}\n"


def rules_page() -> str:
    """Return the text of docs/rules.md."""
    rules = all_rules().values()
    parts = [
        "# Rules\n",
        "<!-- Generated from the docstrings in checks/ by `python -m tools.rules_page`. -->\n",
        "`isbdm-lint --explain RULE` prints the same text, and `--list-rules` one line for each rule.\n",
    ]
    for severity, label in (("error", "Errors"), ("warning", "Warnings")):
        links = [f"[`{rule.name}`](#{rule.name})" for rule in rules if rule.severity == severity]
        parts.append(f"**{label}:**\n" + ",\n".join(links) + ".\n")
    parts.extend(_section(rule, "##") for rule in rules)
    return "\n".join(parts)
