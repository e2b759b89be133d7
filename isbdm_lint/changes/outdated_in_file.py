"""Outdated translations in a vocabulary that has all its languages in one file: its page, or its `csvFile`."""

from collections.abc import Callable, Iterator
from functools import cache
from typing import NamedTuple

from isbdm_lint.changes.block_changes import WordedBlock, block_changes
from isbdm_lint.changes.outdated import OutdatedPart, last_reworded
from isbdm_lint.changes.parts import PagePart, front_matter_parts
from isbdm_lint.history.graph import TranslationCommit
from isbdm_lint.reading.passages import Passage, PassageKind, Stretch, head_passages
from isbdm_lint.reading.records import DEFINITION_KEY, SCOPE_NOTE_KEY, TERM_KEY
from isbdm_lint.site.concept_files import entries_in_text
from isbdm_lint.site.concepts import concept_entries, concept_file
from isbdm_lint.site.former_passages import commits_of_file, commits_of_translation, source_in_blob, text_in_blob
from isbdm_lint.site.model import Site
from isbdm_lint.site.pages import Page
from isbdm_lint.text import comparable, tidy

_TEXTS_OF_A_CONCEPT: dict[str, PassageKind] = {
    TERM_KEY: "term",
    DEFINITION_KEY: "definition",
    SCOPE_NOTE_KEY: "scope note",
}


class _TranslatedWords(NamedTuple):
    language: str
    kind: str
    wording: str


class _SideBySide(NamedTuple):
    translated: PagePart
    original: PagePart


def outdated_in_file(site: Site, page: Page) -> Iterator[OutdatedPart]:
    """Yield each part of a vocabulary whose text has changed in the page's own language, and not in another."""
    language = site.docs[page.path].locale

    def page_passages_in_blob(blob: str) -> list[Passage] | None:
        text = text_in_blob(site, page, blob)
        return text.passages if text else None

    passages = head_passages(page.head, page.kind)
    yield from _outdated(
        passages, language, commits_of_translation(site, page, page), passages_in_blob=page_passages_in_blob
    )
    path = concept_file(site, page)
    _, entries = concept_entries(site, page)
    # A release shares its static files with the pages that are being edited.
    if not path or not entries or site.docs[page.path].source.collection.version != site.latest_version:
        return

    def concept_passages_in_blob(blob: str) -> list[Passage] | None:
        former = entries_in_text(source_in_blob(site, path, blob) or "", language)
        return _passages_of_rows(page, former) if isinstance(former, list) else None

    passages = _passages_of_rows(page, entries)
    yield from _outdated(passages, language, commits_of_file(site, path), passages_in_blob=concept_passages_in_blob)


def _outdated(
    passages: list[Passage],
    own_language: str,
    commits: list[TranslationCommit],
    passages_in_blob: Callable[[str], list[Passage] | None],
) -> Iterator[OutdatedPart]:
    """Compare each translation's original with the one that stood beside it when it got its present words."""

    @cache
    def translations_in_blob(blob: str) -> dict[_TranslatedWords, _SideBySide] | None:
        former = passages_in_blob(blob)
        return None if former is None else _translations(former, own_language)

    for words, (translated, now) in _translations(passages, own_language).items():
        number = last_reworded(commits, words, translations_in_blob)
        former = None if number is None else translations_in_blob(commits[number].translation)
        if not former:
            continue
        then = former[words].original
        changes = block_changes(_worded_blocks(then), _worded_blocks(now))
        if changes:
            is_copy = words.wording == _comparable_text(then)
            yield OutdatedPart(translated, then, now, changes=changes, is_copy=is_copy, language=words.language)


def _translations(passages: list[Passage], own_language: str) -> dict[_TranslatedWords, _SideBySide]:
    """Return each part in each further language, with the same part in the page's own."""
    originals = front_matter_parts([passage for passage in passages if passage.language in ("", own_language)])
    translations = {}
    for language in sorted({passage.language for passage in passages} - {"", own_language}):
        parts = front_matter_parts([passage for passage in passages if passage.language == language])
        for place, part in parts.items():
            if place in originals:
                words = _TranslatedWords(language, part.kind, _comparable_text(part))
                translations[words] = _SideBySide(part, originals[place])
    return translations


def _passages_of_rows(page: Page, entries: list[dict[str, dict[str, str | list[str]]]]) -> list[Passage]:
    """Return the texts of a `csvFile` as if they stood in the page, at that key."""
    stretches = (Stretch(0, page.vocabulary.csv_file.slot),)
    passages = []
    for row, entry in enumerate(entries, 1):
        for key, kind in _TEXTS_OF_A_CONCEPT.items():
            for language, cells in entry.get(key, {}).items():
                text = cells if isinstance(cells, str) else " ".join(cells)
                passages.append(Passage(kind, tidy(text), stretches, row=row, language=language))
    return passages


def _worded_blocks(part: PagePart) -> list[WordedBlock]:
    return [WordedBlock(block, comparable(block.text)) for block in part.blocks]


def _comparable_text(part: PagePart) -> str:
    return comparable(" ".join(block.text for block in part.blocks))
