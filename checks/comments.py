"""The comments that turn rules off."""

from collections.abc import Iterator

from isbdm_lint.finding import Finding
from isbdm_lint.nearest import did_you_mean
from isbdm_lint.rules.registry import all_rules, comment_rule
from isbdm_lint.rules.suppression import DIRECTIVES, Suppression, Suppressions
from isbdm_lint.text import clipped, listed


@comment_rule("warning")
def unused_suppression(suppressions: Suppressions) -> Iterator[Finding]:
    """A comment that should turn a rule off, but is misspelt or hides nothing.

    A misspelt comment has no effect, and a leftover one would hide the next real fault. A comment for a
    rule that did not run is not reported.

    Wrong:

        {/* isbdm-lint-disable-next-line broken-links */}

    Right:

        {/* isbdm-lint-disable-next-line broken-link -- the page is in preparation */}
    """
    for suppression in suppressions.comments:
        for message, help, subject in _faults(suppression, suppressions.ran - {"unused-suppression"}):
            yield Finding(suppression.span, message, help, subject)


def _faults(suppression: Suppression, ran: set[str]) -> Iterator[tuple[str, str, str]]:
    directive = suppression.directive
    if directive not in DIRECTIVES:
        yield (
            f"The linter does not know `{clipped(directive)}`",
            f"Write {listed((f'`{d}`' for d in DIRECTIVES), 'or')}.",
            directive,
        )
        return
    if not suppression.rules:
        yield ("This comment names no rule, so it turns nothing off", "Add the rule's name, such as broken-link.", "")
    for name in suppression.rules:
        if name not in all_rules():
            help = did_you_mean(name, all_rules()) or "See --list-rules. Put ` -- ` before a reason."
            yield f"There is no rule `{clipped(name)}`", help, name
        elif name in ran and name not in suppression.used:
            yield f"This comment turns off `{name}`, which finds nothing here", "Remove it.", name
