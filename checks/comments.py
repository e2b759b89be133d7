"""The comments that turn rules off."""

import re
from collections.abc import Iterable, Iterator

from msgspec.structs import replace

from isbdm_lint.finding import Edit, Finding, Fix, Span, as_choices, unsafe_fix
from isbdm_lint.nearest import closest_word, is_slip
from isbdm_lint.relations.links import links_of
from isbdm_lint.rules.registry import all_rules, comment_rule
from isbdm_lint.rules.suppression import DIRECTIVES, Suppression, Suppressions
from isbdm_lint.site.model import Site
from isbdm_lint.site.pages import Page
from isbdm_lint.text import clipped, listed


@comment_rule("warning", "unsafe")
def unused_suppression(site: Site, suppressions: Suppressions) -> Iterator[Finding]:
    """A comment that should turn a rule off, but is misspelt or hides nothing.

    A misspelt comment has no effect, and a leftover one would hide the next real fault. A comment for a
    rule that did not run is not reported.

    Wrong:

        {/* isbdm-lint-disable-next-line broken-links */}

    Right:

        {/* isbdm-lint-disable-next-line broken-link -- the page is in preparation */}
    """
    for suppression in suppressions.comments:
        yield from _faults_of(site, suppressions.page, suppression, ran=suppressions.ran - {"unused-suppression"})


def _faults_of(site: Site, page: Page, suppression: Suppression, ran: set[str]) -> Iterator[Finding]:
    source = page.text
    span = suppression.span
    directive = suppression.directive
    if directive not in DIRECTIVES:
        help = f"Write {listed((f'`{name}`' for name in DIRECTIVES), 'or')}."
        finding = Finding(span, f"The linter does not know `{clipped(directive)}`", help=help, subject=directive)
        yield _with_nearest(finding, directive, DIRECTIVES, source)
        return
    if not suppression.rules:
        help = "Add the rule's name, such as broken-link."
        yield Finding(span, "This comment names no rule, so it turns nothing off", help=help)
    for name in suppression.rules:
        if name not in all_rules():
            help = "See --list-rules. Put ` -- ` before a reason."
            finding = Finding(span, f"There is no rule `{clipped(name)}`", help=help, subject=name)
            yield _with_nearest(finding, name, all_rules(), source)
        elif name in ran and name not in suppression.used:
            message = f"This comment turns off `{name}`, which finds nothing here"
            finding = Finding(span, message, help="Remove it.", subject=name)
            fix = _removing(suppression, name, source)
            if _may_be_needed_again(site, page, suppression):
                yield replace(finding, choices=as_choices(fix))
            else:
                yield replace(finding, fix=fix)


def _may_be_needed_again(site: Site, page: Page, suppression: Suppression) -> bool:
    """Whether another fault, here or on a linked page, may only be keeping the comment's rule from finding its own."""
    if suppression.meets_other_finding:
        return True
    first, last = suppression.reach
    targets = [resolved.target for resolved in links_of(site, page) if first <= resolved.link.start <= last]
    return any(
        target.uncertainty or (target.doc and (target.doc.page.fault or not target.doc.page.title))
        for target in targets
    )


def _with_nearest(finding: Finding, typed: str, known: Iterable[str], source: str) -> Finding:
    """Advise the known word that is nearest to one in a comment."""
    meant = closest_word(typed, known)
    word = _find_word(typed, source, finding.span)
    if not meant or not word:
        return finding
    fix = unsafe_fix(f"Change it to `{meant}`", [Edit(*word.span("word"), meant)])
    if is_slip(typed, meant):
        return replace(finding, help=f"Did you mean `{meant}`?", fix=fix)
    return replace(finding, help=f"Did you mean `{meant}`? {finding.help}", choices=as_choices(fix))


def _removing(suppression: Suppression, rule: str, source: str) -> Fix | None:
    """Return the fix that takes a rule out of a comment, or the whole comment if it names no other."""
    if len(suppression.rules) > 1:
        word = _find_word(rule, source, suppression.span)
        if not word:
            return None
        is_first = rule == suppression.rules[0]
        start = word.start("word") if is_first else word.start()
        end = word.end() if is_first else word.end("word")
        return unsafe_fix(f"Take `{rule}` out of the comment", [Edit(start, end, "")])
    start, end = suppression.span
    start = len(source[:start].rstrip(" \t"))
    has_its_own_line = (start == 0 or source[start - 1] == "\n") and source.startswith("\n", end)
    if has_its_own_line:
        end += 1
    elif start == 0 or source[start - 1] == "\n":
        start = suppression.span[0]  # The indentation belongs to what follows.
    return unsafe_fix("Remove the comment", [Edit(start, end, "")])


def _find_word(word: str, source: str, comment: Span) -> re.Match[str] | None:
    """Find a word in a comment, as the group `word`, with the spaces and commas around it."""
    return re.compile(rf"[\s,]*(?<![\w-])(?P<word>{re.escape(word)})(?![\w-])[\s,]*").search(source, *comment)
