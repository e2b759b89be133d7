"""The comment that turns a rule off, in the syntax of the place where it must stand."""

import re
from collections.abc import Iterator

from msgspec.structs import replace

from isbdm_lint.engine.engine import Engine
from isbdm_lint.finding import Edit, Finding
from isbdm_lint.rules.suppression import DIRECTIVES, Suppressions
from isbdm_lint.server.lines import line_around
from isbdm_lint.site.ledger import Ledger
from isbdm_lint.site.pages import Page

_NEXT_LINE, _LINE, _FILE = DIRECTIVES
_MARKUP = ("{/* %s */}", "<!-- %s -->")


def comment_for(engine: Engine, page: Page, finding: Finding) -> tuple[Edit, bool] | None:
    """Return the first comment that hides a finding and changes nothing else, and whether it is for the whole page."""
    candidates = [*((edit, False) for edit in _nearby(page, finding)), *((e, True) for e in _at_top(page, finding))]
    return next((candidate for candidate in candidates if _works(engine, page, finding, candidate[0])), None)


def _nearby(page: Page, finding: Finding) -> Iterator[Edit]:
    text = page.text
    for offset in dict.fromkeys(at for at in (finding.span[0], finding.holder) if at is not None):
        start, end = line_around(text, offset)
        line = text[start:end].rstrip()
        indent = line[: len(line) - len(line.lstrip())]

        def above(form: str, start: int = start, indent: str = indent) -> Edit:
            return Edit(start, start, f"{indent}{form % f'{_NEXT_LINE} {finding.rule}'}\n")

        if offset < page.head.end:
            yield above("# %s")
            continue
        if re.match(r"\s*(?:\{\s*)?[\"']?\w+[\"']?:|\s*\{$", line):
            yield above("// %s")
        # A line of its own would cut a paragraph, list, quotation or table in two.
        is_first = not start or not text[slice(*line_around(text, start - 1))].strip()
        if re.match(r"\s*#+ ", line) or (is_first and not re.match(r"\s*(?:[-*+] |\d+[.)] |[>|])", line)):
            yield from map(above, _MARKUP)
        at = start + len(line.removesuffix("|").rstrip() if line.lstrip().startswith("|") else line)
        yield from (Edit(at, at, f" {form % f'{_LINE} {finding.rule}'}") for form in _MARKUP)


def _at_top(page: Page, finding: Finding) -> Iterator[Edit]:
    if page.head.end:
        yield Edit(at := page.text.index("\n") + 1, at, f"# {_FILE} {finding.rule}\n")
    else:
        yield from (Edit(0, 0, f"{form % f'{_FILE} {finding.rule}'}\n\n") for form in _MARKUP)


def _works(engine: Engine, page: Page, finding: Finding, edit: Edit) -> bool:
    engine.files.put(page.path, f"{page.text[: edit.start]}{edit.text}{page.text[edit.start :]}".encode())
    try:
        after = Page(engine.loader.load([engine.site.docs[page.path].source])[page.path], Ledger())
    finally:
        engine.files.drop(page.path)

    def moved(offset: int) -> int:
        return offset + len(edit.text) * (offset >= edit.start)

    holder = None if finding.holder is None else moved(finding.holder)
    there = replace(finding, span=(moved(finding.span[0]), moved(finding.span[1])), holder=holder)
    return not after.fault and _meaning(after) == _meaning(page) and Suppressions(after, ()).hides(there)


def _meaning(page: Page) -> object:
    body = page.body
    return (
        page.head.data,
        [(link.url, link.label and link.label.text.split()) for link in body.links],
        [(heading.anchor, heading.title and heading.title.text, len(heading.rest)) for heading in body.headings],
        [cell.text for cell in body.property_cells],
    )
