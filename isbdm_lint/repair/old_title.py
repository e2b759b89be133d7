"""The places that still hold a page's old title after a rename, and that only the editor can judge."""

import re
import unicodedata

from isbdm_lint.finding import Span
from isbdm_lint.labels.titles import by_title, title_of
from isbdm_lint.labels.verdicts import differing_labels
from isbdm_lint.repair.plans import Plan
from isbdm_lint.repair.soundness import rewritable_texts
from isbdm_lint.site.model import Site, original_of, scope_of
from isbdm_lint.site.pages import Page
from isbdm_lint.text import comparable

# White space as the source may have it: a line break in a quotation, an escape in a string, a character reference.
_SPACE = r"(?:\n[ \t]*>|\s|\\[nt\n]|&nbsp;)+"


def leave_old_title(plan: Plan, renamed: Page, new_title: str) -> None:
    """List where the old title still stands: not as a part of another title, and not in an address."""
    site = plan.engine.site
    old_title = title_of(site, renamed)
    titles = {*by_title(site, scope_of(site.docs[renamed.path])), comparable(new_title)} - {old_title}
    pattern = _old_title_pattern(old_title, titles)
    for file in plan.files_after():
        if not _may_mention(site, file.path, renamed):
            continue
        matches = [match for match in pattern.finditer(file.text) if match["old"]]
        matches = [match for match in matches if comparable(match[0]) != comparable(new_title)]
        if not matches:
            continue
        settled = _settled_spans(plan.after.site, file.path, old_title, titles)
        for match in matches:
            if not any(start <= match.start() < end for start, end in settled):
                plan.leave(file.path, file.text, match.span())


def _may_mention(site: Site, path: str, renamed: Page) -> bool:
    """Whether the title, in a file, means the renamed page: not in another version, nor outside its translation."""
    renamed_doc = site.docs[renamed.path]
    is_translation = bool(original_of(site, renamed_doc))
    if path not in site.pages:
        return not is_translation
    doc = site.docs[path]
    if doc.source.collection.version != renamed_doc.source.collection.version:
        return False
    return doc.locale == renamed_doc.locale or not is_translation


def _settled_spans(after: Site, path: str, old_title: str, other_titles: set[str]) -> list[Span]:
    """Return the places on a page that need no judging: addresses, and the copies of other titles, stale ones too."""
    page = after.pages.get(path)
    if not page or page.fault:
        return []
    spans = [link.slot.span for link in page.body.links if link.slot]
    spans += (statement.span for statement in page.body.imports)
    spans += (page.head.slot(key).span for key in ("id", "slug") if page.head.text(key))
    spans += (written.slot.span for written in rewritable_texts(page) if comparable(written.text) in other_titles)
    for differing in differing_labels(after, page):
        if len(comparable(differing.written.text)) > len(old_title):
            spans.append(differing.written.slot.span)
    return spans


def _old_title_pattern(old_title: str, other_titles: set[str]) -> re.Pattern[str]:
    """Match the old title in any case, as the group `old`. A longer title that holds it matches without it."""
    longer = [title for title in other_titles if len(title) > len(old_title) and old_title.lower() in title.lower()]
    alternatives = [_as_written(title) for title in sorted(longer, key=len, reverse=True)]
    alternatives.append(f"(?P<old>{_as_written(old_title)})")
    return re.compile(rf"(?<![a-z0-9])(?:{'|'.join(alternatives)})(?![a-z0-9])", re.I)


def _as_written(title: str) -> str:
    """Return a pattern for a text across line breaks, with or without escapes, and in either form of accents."""
    patterns = []
    for form in dict.fromkeys([unicodedata.normalize("NFC", title), unicodedata.normalize("NFD", title)]):
        words = ("".join(map(_character_as_written, word)) for word in form.split())
        patterns.append(_SPACE.join(words))
    return "|".join(patterns)


def _character_as_written(character: str) -> str:
    if character.isalnum():
        return character
    if character == "'":
        return r"(?:''|\\?')"  # YAML doubles it.
    return rf"\\?{re.escape(character)}"
