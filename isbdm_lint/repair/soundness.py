"""Whether a file that was edited reads as the edits intend."""

from collections import Counter
from collections.abc import Iterable, Iterator

from isbdm_lint.finding import Edit
from isbdm_lint.reading.page import Parsed, Written
from isbdm_lint.reading.records import Field
from isbdm_lint.site.model import Site
from isbdm_lint.site.pages import Page
from isbdm_lint.targets.mentions import mentions_outside
from isbdm_lint.text import comparable, tidy

Replacements = Counter[tuple[str, str]]
"""For each old text and its new one, in how many places it was replaced."""


def is_sound_page(before: Page | Parsed, after: Parsed, edits: list[Edit]) -> bool:
    """Whether a page still parses, has kept its headings and links, and reads as each of the sorted edits intends."""
    if before.head.fault:
        return not after.head.fault
    if after.fault:
        return False
    new_headings = len(after.body.headings) - len(before.body.headings)
    only_rewords = all(edit.reads for edit in edits)
    if new_headings < 0 or (new_headings and only_rewords):
        return False
    if len(after.body.links) < len(before.body.links):
        return False
    return _reads_as_intended(rewritable_texts(after), edits)


def is_sound_data_file(after: Site, path: str, edits: list[Edit]) -> bool:
    """Whether the ids and addresses in the sidebars, a category or the configuration read as the edits intend."""
    mentions = [named.mention for named in mentions_outside(after) if named.path == path]
    return _reads_as_intended((Written(mention.value, mention.slot) for mention in mentions), edits)


def _reads_as_intended(texts_after: Iterable[Written], edits: list[Edit]) -> bool:
    found = {(written.slot.start, comparable(written.text)) for written in texts_after}
    growth = 0
    for edit in edits:
        if edit.reads and (edit.start + growth, comparable(edit.reads)) not in found:
            return False
        growth += len(edit.text) - (edit.end - edit.start)
    return True


def replacements_by(before: Page | Parsed, edits: Iterable[Edit]) -> Replacements:
    """Count the texts of a page that some edits replace."""
    old_texts = {written.slot.start: comparable(written.text) for written in rewritable_texts(before)}
    replacements: Replacements = Counter()
    for edit in edits:
        old = old_texts.get(edit.start)
        new = tidy(edit.reads)
        if old and new and old != new:
            replacements[old, new] += 1
    return replacements


def rewritable_texts(page: Page | Parsed) -> Iterator[Written]:
    """Yield each text that a fix may rewrite whole: labels, headings, addresses and the values of front matter."""
    body = page.body
    yield from (link.label for link in body.links if link.label)
    yield from (heading.title for heading in body.headings if heading.title)
    yield from body.property_cells
    for rows in (body.entries, *(table.rows for table in body.tables)):
        yield from (row.value for row in rows if row.value)
    yield from (Written(link.url, link.slot) for link in body.links if link.slot)
    yield from (Written(statement.source, statement.slot) for statement in body.imports)
    pending = [Field(page.head, ())]
    while pending:
        field = pending.pop()
        if isinstance(field.value, dict):
            pending += (field.inner(name) for name in field.value)
        elif isinstance(field.value, list):
            pending += field.items()
        else:
            yield Written(field.text, field.slot)
