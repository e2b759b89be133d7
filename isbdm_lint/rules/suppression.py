"""Comments that turn rules off."""

import re
from collections.abc import Iterable

from msgspec import Struct

from isbdm_lint.finding import Finding, Span
from isbdm_lint.reading.page import Comment
from isbdm_lint.rules.registry import all_rules
from isbdm_lint.site.pages import Page, summary

DIRECTIVES = ("isbdm-lint-disable-next-line", "isbdm-lint-disable-line", "isbdm-lint-disable-file")
_NEXT_LINE = re.compile(r"\n\s*([^\n]*)")


class Suppression(Struct, eq=False):
    span: Span
    directive: str
    rules: list[str]
    reach: Span
    used: set[str] = set()


@summary
def has_comments(page: Page) -> bool:
    return bool(page.head.comments or page.body.comments)


class Suppressions:
    """The comments of one page."""

    def __init__(self, page: Page, ran: Iterable[str]) -> None:
        self.ran = set(ran)
        self.comments: list[Suppression] = []
        for comment in reversed(page.head.comments + page.body.comments):
            self.comments.append(_parse(page, comment, self.comments[-1] if self.comments else None))

    def hides(self, finding: Finding) -> bool:
        start, hidden = finding.span[0], False
        for suppression in self.comments:
            first, last = suppression.reach
            reaches = first <= start <= last or (finding.holder is not None and first <= finding.holder <= last)
            if reaches and (named := all_rules()[finding.rule].turned_off_by & {*suppression.rules}):
                suppression.used |= named
                hidden = True
        return hidden


def _parse(page: Page, comment: Comment, following: Suppression | None) -> Suppression:
    directive, *rules = re.findall(r"[^\s,]+", re.split(r"\s--", comment.text)[0])
    text, (start, end) = page.text, comment.span
    reach = (-1, -1)
    if directive == DIRECTIVES[0] and (line := _NEXT_LINE.search(text, end)):
        reach = (line.start() + 1, line.end())
        # Of several such comments in a row, each means the line below the last.
        if following and following.directive == directive and following.span[0] == line.start(1):
            reach = following.reach
    elif directive == DIRECTIVES[1]:
        line_end = text.find("\n", end)
        reach = (text.rfind("\n", 0, start) + 1, line_end if line_end >= 0 else len(text))
    elif directive == DIRECTIVES[2]:
        reach = (0, len(text))
    return Suppression(comment.span, directive, rules, reach)
