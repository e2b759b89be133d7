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
        yield from _faults_of(suppression, ran=suppressions.ran - {"unused-suppression"})


def _faults_of(suppression: Suppression, ran: set[str]) -> Iterator[Finding]:
    span = suppression.span
    directive = suppression.directive
    if directive not in DIRECTIVES:
        known = listed((f"`{name}`" for name in DIRECTIVES), "or")
        yield Finding(
            span, f"The linter does not know `{clipped(directive)}`", help=f"Write {known}.", subject=directive
        )
        return
    if not suppression.rules:
        help = "Add the rule's name, such as broken-link."
        yield Finding(span, "This comment names no rule, so it turns nothing off", help=help)
    for name in suppression.rules:
        if name not in all_rules():
            help = did_you_mean(name, all_rules()) or "See --list-rules. Put ` -- ` before a reason."
            yield Finding(span, f"There is no rule `{clipped(name)}`", help=help, subject=name)
        elif name in ran and name not in suppression.used:
            message = f"This comment turns off `{name}`, which finds nothing here"
            yield Finding(span, message, help="Remove it.", subject=name)
