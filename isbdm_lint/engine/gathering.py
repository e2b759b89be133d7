"""Findings that have one cause, as one."""

from collections import Counter

from msgspec.structs import replace

from isbdm_lint.finding import Finding


def one_for_each_cause(findings: list[Finding]) -> list[Finding]:
    counts = Counter((finding.rule, finding.cause) for finding in findings if finding.cause)
    kept = []
    for finding in findings:
        if not finding.cause:
            kept.append(finding)
        elif count := counts.pop((finding.rule, finding.cause), 0):
            others = f" (and {count - 1:,} more like it)" if count > 1 else ""
            kept.append(replace(finding, message=finding.message + others))
    return kept
