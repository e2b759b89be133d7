"""Whether a page that was edited reads as the edits intend."""

from collections import Counter
from collections.abc import Iterable, Iterator
from typing import Any

from isbdm_lint.finding import Edit
from isbdm_lint.reading.page import Key, Parsed, as_text
from isbdm_lint.site.model import Site
from isbdm_lint.site.pages import Page
from isbdm_lint.targets.mentions import mentions_outside
from isbdm_lint.text import comparable, tidy

Spread = Counter[tuple[str, str]]
"""In how many places each text was replaced, and by what."""


def is_sound(before: Page, after: Parsed, edits: list[Edit]) -> bool:
    """Whether a page still parses, has kept its shape, and reads as each edit intends."""
    if before.head.fault:
        return not after.head.fault
    if (
        after.fault
        or len(after.body.headings) != len(before.body.headings)
        or len(after.body.links) < len(before.body.links)
    ):
        return False
    return _reads_so(set(_texts(after)), edits)


def is_sound_data(after: Site, path: str, edits: list[Edit]) -> bool:
    """Likewise for the sidebars, a category or the configuration, in which only ids and addresses are edited."""
    mentions = (named.mention for named in mentions_outside(after) if named.path == path)
    return _reads_so({(mention.slot.start, comparable(mention.value)) for mention in mentions}, edits)


def _reads_so(texts: set[tuple[int, str]], edits: list[Edit]) -> bool:
    shift = 0
    for edit in edits:
        if edit.reads and (edit.start + shift, comparable(edit.reads)) not in texts:
            return False
        shift += len(edit.text) - (edit.end - edit.start)
    return True


def spread_by(before: Page, edits: Iterable[Edit]) -> Spread:
    texts = dict(_texts(before))
    pairs = ((texts.get(edit.start), tidy(edit.reads)) for edit in edits if edit.reads)
    return Counter((old, new) for old, new in pairs if old and old != new)


def _texts(page: Page | Parsed) -> Iterator[tuple[int, str]]:
    """Yield each text that a fix may write, with the offset at which it is written."""
    body = page.body
    for written in (*(link.label for link in body.links), *(h.title for h in body.headings), *body.property_cells):
        if written:
            yield written.slot.start, comparable(written.text)
    yield from ((link.slot.start, comparable(link.url)) for link in body.links if link.slot)
    yield from ((statement.slot.start, comparable(statement.source)) for statement in body.imports)
    pending: list[tuple[Key, Any]] = [((), page.head.data)]
    while pending:
        key, value = pending.pop()
        if isinstance(value, dict | list):
            pending += (
                ((*key, step), item) for step, item in (value.items() if isinstance(value, dict) else enumerate(value))
            )
        else:
            yield page.head.slot(*key).start, comparable(as_text(value))
