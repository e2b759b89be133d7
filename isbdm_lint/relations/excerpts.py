"""The rows of a full example, and whether an excerpt is one of them."""

import re
from typing import NamedTuple

from isbdm_lint.finding import Span
from isbdm_lint.site.model import Site, derived
from isbdm_lint.site.pages import Page, summary
from isbdm_lint.site.partials import included
from isbdm_lint.targets.resolution import resolve
from isbdm_lint.text import comparable

_ELLIPSIS = re.compile(r" ?(?:\[(?:…|\.\.\.)\]|…|\.\.\.) ?")
_CONTEXT = 40


class ExampleStatement(NamedTuple):
    label: str
    url: str
    value: str | None
    """None where code computes it."""
    path: str
    span: Span


@summary
def _own_statements(page: Page) -> list[tuple[str, str, str | None, int, int]] | None:
    body = page.body
    if page.fault or body.open_anchors:
        return None
    rows = (*body.entries, *(row for table in body.tables for row in table.rows))
    return [
        (
            comparable(row.element.text) if row.element else "",
            row.url,
            comparable(row.value.text) if row.value and not row.is_cut else None,
            *(row.value.slot.span if row.value else row.span),
        )
        for row in rows
    ]


@derived
def statements_of(site: Site, example: Page) -> list[ExampleStatement]:
    """Return an example's rows, or none if they cannot all be read."""
    statements = []
    for part in (example, *included(site, example, True)):
        if (rows := _own_statements(part)) is None:
            return []
        statements += [
            ExampleStatement(label, url, value, part.path, (start, end)) for label, url, value, start, end in rows
        ]
    return statements


def is_about(site: Site, statement: ExampleStatement, title: str) -> bool:
    """A statement whose label and address disagree has a finding of its own, so either may stand for it."""
    if statement.label == title or not statement.url:
        return statement.label in (title, "")
    own_doc = site.docs[statement.path]
    target = resolve(site, own_doc, own_doc.source, "component", statement.url).doc
    return bool(target and comparable(target.page.title) == title)


def is_excerpt(excerpt: str, full: str | None) -> bool:
    """An ellipsis stands for any text."""
    if full is None or excerpt == full:
        return True
    full = unquoted(full)
    first, *pieces = _ELLIPSIS.split(unquoted(excerpt))
    if not pieces or not full.startswith(first):
        return first == full
    at = len(first)
    for piece in pieces[:-1]:
        if (found := full.find(piece, at)) < 0:
            return False
        at = found + len(piece)
    return full.endswith(pieces[-1], at)


def unquoted(value: str) -> str:
    """The marks around a whole value are the table's, and no part of the text."""
    return value[1:-1].strip() if len(value) > 1 and value[0] in '"“' and value[-1] in '"”' else value


def likeness(excerpt: str, full: str) -> float:
    ours, theirs = (set(re.findall(r"(?=(..))", unquoted(text))) for text in (excerpt, full))
    return 2 * len(ours & theirs) / (len(ours) + len(theirs) or 1)


def marked(excerpt: str, full: str) -> tuple[str, str]:
    """Return both texts with ⟦…⟧ around the words that differ, and long stretches that agree cut short."""
    from difflib import SequenceMatcher

    ours, theirs = (re.findall(r"\w+|\.\.\.|.", unquoted(text))[:1000] for text in (excerpt, full))
    runs: list[tuple[bool, str, str]] = []
    for change, a, b, c, d in SequenceMatcher(None, ours, theirs, autojunk=False).get_opcodes():
        left, right = "".join(ours[a:b]), "".join(theirs[c:d])
        differs = change != "equal" and not _ELLIPSIS.fullmatch(left)
        if differs and len(runs) > 1 and runs[-2][0] and len(runs[-1][1]) < 3:
            (_, *gap), (_, *before) = runs.pop(), runs.pop()
            left, right = before[0] + gap[0] + left, before[1] + gap[1] + right
        runs.append((differs, left, right))
    return "".join(_shown(run[0], run[1]) for run in runs), "".join(_shown(run[0], run[2]) for run in runs)


def _shown(differs: bool, text: str) -> str:
    if len(text) > 2 * _CONTEXT + 10:
        text = f"{text[:_CONTEXT]} ⋯ {text[-_CONTEXT:]}"
    return f"⟦{text}⟧" if differs else text
