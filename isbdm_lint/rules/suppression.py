"""Comments that turn rules off."""

import re
from collections.abc import Iterable

from msgspec import Struct

from isbdm_lint.finding import Finding, Span
from isbdm_lint.reading.page import Comment
from isbdm_lint.rules.registry import all_rules
from isbdm_lint.site.pages import Page, summary

DISABLE_NEXT_LINE = "isbdm-lint-disable-next-line"
DISABLE_LINE = "isbdm-lint-disable-line"
DISABLE_FILE = "isbdm-lint-disable-file"
DIRECTIVES = (DISABLE_NEXT_LINE, DISABLE_LINE, DISABLE_FILE)
_NOWHERE = (-1, -1)
_NEXT_LINE = re.compile(r"\n\s*([^\n]*)")


class Suppression(Struct, eq=False):
    """One comment."""

    span: Span
    directive: str
    rules: list[str]
    reach: Span
    """Where a finding must begin to be turned off. The end counts too."""
    used: set[str] = set()
    """Those of its rules that have hidden a finding."""
    meets_other_finding: bool = False
    """Whether a finding of some other rule stands within its reach."""

    def reaches(self, finding: Finding) -> bool:
        """Whether a finding lies in the part of the page that this comment is about."""
        first, last = self.reach
        if finding.holder is not None and first <= finding.holder <= last:
            return True
        return first <= finding.span[0] <= last


@summary
def has_comments(page: Page) -> bool:
    return bool(page.head.comments or page.body.comments)


class Suppressions:
    """The comments of one page."""

    def __init__(self, page: Page, ran: Iterable[str]) -> None:
        self.page = page
        self.ran = set(ran)
        """The rules whose findings the comments are applied to."""
        self.comments: list[Suppression] = []
        following = None
        for comment in reversed(page.head.comments + page.body.comments):
            following = _read_comment(page.text, comment, following)
            self.comments.append(following)

    def hides(self, finding: Finding) -> bool:
        """Whether a comment turns a finding off. Each comment that does is marked as used."""
        is_hidden = False
        for suppression in self.comments:
            if not suppression.reaches(finding):
                continue
            named = all_rules()[finding.rule].turned_off_by.intersection(suppression.rules)
            if named:
                suppression.used |= named
                is_hidden = True
            elif finding.span != suppression.span:
                suppression.meets_other_finding = True
        return is_hidden


def _read_comment(text: str, comment: Comment, following: Suppression | None) -> Suppression:
    """Read which rules a comment turns off, and how far. `following` is the next comment on the page."""
    before_the_reason = re.split(r"\s--", comment.text)[0]
    directive, *rules = re.findall(r"[^\s,]+", before_the_reason)
    return Suppression(comment.span, directive, rules, reach=_reach(text, comment.span, directive, following))


def _reach(text: str, span: Span, directive: str, following: Suppression | None) -> Span:
    """Return the part of a page that a comment at `span` applies to."""
    start, end = span
    if directive == DISABLE_FILE:
        return 0, len(text)
    if directive == DISABLE_LINE:
        line_end = text.find("\n", end)
        return text.rfind("\n", 0, start) + 1, line_end if line_end >= 0 else len(text)
    next_line = _NEXT_LINE.search(text, end)
    if directive != DISABLE_NEXT_LINE or not next_line:
        return _NOWHERE
    # Of several such comments in a row, each means the line below the last.
    if following and following.directive == directive and following.span[0] == next_line.start(1):
        return following.reach
    return next_line.start() + 1, next_line.end()
