"""How a baseline tells one finding from another, without a line number or a message."""

from collections.abc import Mapping
from typing import NamedTuple

from isbdm_lint.finding import Finding, LinkSubject
from isbdm_lint.rules.registry import all_rules
from isbdm_lint.text import comparable, composed

WHOLE_SITE = "."
"""The path of a finding that is reported once for its cause."""


class Identity(NamedTuple):
    """What a baseline stores of a finding."""

    path: str
    rule: str
    subject: str


def normal_identity(path: str, rule: str, subject: str) -> Identity:
    """Return an identity in the one spelling that is compared. macOS and Linux spell a file's accents differently."""
    return Identity(composed(path), rule, comparable(subject))


def identity(finding: Finding) -> Identity:
    """Return the identity under which a finding is entered in a baseline today."""
    if finding.cause:
        return normal_identity(WHOLE_SITE, finding.rule, finding.cause)
    return normal_identity(finding.path, finding.rule, finding.subject)


def former_identities(finding: Finding) -> list[Identity]:
    """Return the other identities under which an earlier release may have entered a finding."""
    former = [normal_identity(finding.path, finding.rule, subject) for subject in finding.former_subjects]
    for rule in all_rules()[finding.rule].formerly:
        for subject in finding.former_subjects or [finding.subject]:
            former.append(normal_identity(finding.path, rule, subject))
    return former


def moved(entry: Identity, moves: Mapping[str, str]) -> Identity:
    """Return an entry as it reads once files have moved. Its subject may name a file too."""
    path = moves.get(entry.path, entry.path)
    link = LinkSubject.parse(entry.subject)
    subject = link._replace(path=moves.get(link.path, link.path))
    return normal_identity(path, entry.rule, str(subject))
