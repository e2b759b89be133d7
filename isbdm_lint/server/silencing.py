"""The comment that turns a rule off, in the syntax of the place where it must stand."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from msgspec.structs import replace

from isbdm_lint.engine.engine import Engine
from isbdm_lint.finding import Edit, Finding
from isbdm_lint.rules.suppression import DIRECTIVES, Suppressions
from isbdm_lint.server.lines import line_around
from isbdm_lint.site.ledger import Ledger
from isbdm_lint.site.pages import Page

_NEXT_LINE, _LINE, _FILE = DIRECTIVES
_LINE_OF_AN_OBJECT = re.compile(r"""\s*(?:\{\s*)?["']?\w+["']?:|\s*\{$""")
_HEADING = re.compile(r"\s*#+ ")
_ITEM_QUOTATION_OR_ROW = re.compile(r"\s*(?:[-*+] |\d+[.)] |[>|])")


class SilencingComment(NamedTuple):
    edit: Edit
    reach: str
    """What the rule is turned off for: "line" or "page"."""


def silencing_comment(engine: Engine, page: Page, finding: Finding) -> SilencingComment | None:
    """Return the nearest comment that hides a finding and changes nothing else."""
    candidates = [SilencingComment(edit, "line") for edit in _comments_nearby(page, finding)]
    candidates += [SilencingComment(edit, "page") for edit in _comments_at_top(page, finding.rule)]
    for candidate in candidates:
        if _only_hides(engine, page, finding, candidate.edit):
            return candidate
    return None


def _markup_comments(directive: str) -> list[str]:
    """Return a comment as MDX writes it, and as plain Markdown does."""
    return [f"{{/* {directive} */}}", f"<!-- {directive} -->"]


def _comments_nearby(page: Page, finding: Finding) -> Iterator[Edit]:
    yield from _comments_for_line(page, finding.rule, finding.span[0])
    if finding.holder is not None and finding.holder != finding.span[0]:
        yield from _comments_for_line(page, finding.rule, finding.holder)


def _comments_for_line(page: Page, rule: str, offset: int) -> Iterator[Edit]:
    """Yield each comment that might turn a rule off for the line at an offset: above it, and then at its end."""
    start, end = line_around(page.text, offset)
    line = page.text[start:end].rstrip()
    indent = line.removesuffix(line.lstrip())
    for_next_line = f"{_NEXT_LINE} {rule}"
    if offset < page.head.end:
        yield Edit(start, start, f"{indent}# {for_next_line}\n")
        return
    if _LINE_OF_AN_OBJECT.match(line):
        yield Edit(start, start, f"{indent}// {for_next_line}\n")
    # A line of its own would cut a paragraph, list, quotation or table in two.
    begins_paragraph = _follows_blank_line(page.text, start) and not _ITEM_QUOTATION_OR_ROW.match(line)
    if begins_paragraph or _HEADING.match(line):
        for comment in _markup_comments(for_next_line):
            yield Edit(start, start, f"{indent}{comment}\n")
    if line.lstrip().startswith("|"):
        line = line.removesuffix("|").rstrip()
    end_of_text = start + len(line)
    for comment in _markup_comments(f"{_LINE} {rule}"):
        yield Edit(end_of_text, end_of_text, f" {comment}")


def _follows_blank_line(text: str, line_start: int) -> bool:
    """Whether a line is the first, or has a blank one above it."""
    if line_start == 0:
        return True
    start, end = line_around(text, line_start - 1)
    return not text[start:end].strip()


def _comments_at_top(page: Page, rule: str) -> Iterator[Edit]:
    directive = f"{_FILE} {rule}"
    if page.head.end:
        second_line = page.text.index("\n") + 1
        yield Edit(second_line, second_line, f"# {directive}\n")
    else:
        for comment in _markup_comments(directive):
            yield Edit(0, 0, f"{comment}\n\n")


def _only_hides(engine: Engine, page: Page, finding: Finding, comment: Edit) -> bool:
    """Whether the page, with a comment put in, hides the finding and reads as before."""
    text = page.text[: comment.start] + comment.text + page.text[comment.start :]
    engine.files.put(page.path, text.encode())
    try:
        parsed = engine.loader.load([engine.site.docs[page.path].source])[page.path]
    finally:
        engine.files.drop(page.path)
    after = Page(parsed, Ledger())
    if after.fault or _what_is_read(after) != _what_is_read(page):
        return False

    def offset_after_insertion(offset: int) -> int:
        return offset if offset < comment.start else offset + len(comment.text)

    span = (offset_after_insertion(finding.span[0]), offset_after_insertion(finding.span[1]))
    holder = None if finding.holder is None else offset_after_insertion(finding.holder)
    return Suppressions(after, ()).hides(replace(finding, span=span, holder=holder))


def _what_is_read(page: Page) -> object:
    """Return the facts of a page that a comment in the wrong place would change, without their offsets."""
    body = page.body
    return (
        page.head.data,
        [(link.url, link.label and link.label.text.split()) for link in body.links],
        [(heading.anchor, heading.title and heading.title.text, len(heading.rest)) for heading in body.headings],
        [cell.text for cell in body.property_cells],
    )
