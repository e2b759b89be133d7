"""Comments that turn rules off."""

import re
from collections import defaultdict
from collections.abc import Iterable

from msgspec import Struct

from isbdm_lint.finding import Finding, Span
from isbdm_lint.reading.page import Comment, Page

DIRECTIVES = ("isbdm-lint-disable-next-line", "isbdm-lint-disable-line", "isbdm-lint-disable-file")
_NEXT_LINE = re.compile(r"\n\s*([^\n]*)")


class Suppression(Struct, eq=False):
    page: Page
    span: Span
    directive: str
    rules: list[str]
    reach: Span
    used: set[str] = set()


class Suppressions:
    def __init__(self, pages: Iterable[Page], ran: Iterable[str]) -> None:
        self.ran = set(ran)
        self.by_path: dict[str, list[Suppression]] = defaultdict(list)
        for page in pages:
            for comment in reversed([] if page.fault else page.head.comments + page.body.comments):
                own = self.by_path[page.path]
                own.append(_parse(page, comment, own[-1] if own else None))

    def hides(self, finding: Finding) -> bool:
        start, hidden = finding.span[0], False
        for suppression in self.by_path.get(finding.path, ()):
            first, last = suppression.reach
            reaches = first <= start <= last or (finding.holder is not None and first <= finding.holder <= last)
            if reaches and finding.rule in suppression.rules:
                suppression.used.add(finding.rule)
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
    return Suppression(page, comment.span, directive, rules, reach)
