"""Which texts of a locale's page are not translated. A copy is no translation in the list of changes."""

from collections.abc import Iterator

from isbdm_lint.changes.blocks import Block
from isbdm_lint.changes.fields import notes_by_language
from isbdm_lint.changes.parts import parts_of
from isbdm_lint.changes.title_copies import TitleCopies
from isbdm_lint.reading.records import DEFINITION_KEY, SCOPE_NOTE_KEY
from isbdm_lint.site.concept_files import NOTES
from isbdm_lint.site.concepts import concepts_of
from isbdm_lint.site.copies import former_texts
from isbdm_lint.site.former_passages import RevisionText, parsed_text, present_text
from isbdm_lint.site.model import Site
from isbdm_lint.site.pages import Page
from isbdm_lint.text import comparable, folded

_SHARE_OF_WORDS = 0.7
"""A revision is parsed only if its source has this many of a text's words. Escapes may hide the others."""


class OriginalTexts:
    """All that an original says, or once said. Each revision comes with the site in which it can be read."""

    def __init__(self, revisions: list[tuple[Site, Page]]) -> None:
        self._revisions = revisions
        self._wordings: set[str] = set()
        self._unread = list(revisions)
        self._unparsed: list[tuple[Site, Page, str, set[str]]] | None = None
        """The original's former sources, each with its words. They are fetched only at need."""

    def has_text(self, text: str) -> bool:
        """Whether a value of the front matter is the original's, or once was. An empty one is."""
        return not text or self._has(comparable(text), text)

    def has_block(self, block: Block, copies: TitleCopies) -> bool:
        """Whether a block is the original's, or once was, though its labels may have followed translated titles."""
        wording = block.wording(copies.lasting_name)
        return self._has(wording, block.wording(lambda label, url: ""))

    def has_page(self, site: Site, page: Page) -> bool:
        """Whether nothing on a locale's page is translated."""
        copies = TitleCopies(site, page)
        return not page.fault and all(
            self.has_block(block, copies) for block in _blocks(site, page, present_text(page))
        )

    def _has(self, wording: str, text: str) -> bool:
        """Whether the original has a wording, or once had. Former revisions are parsed only as needed."""
        while self._unread:
            site, page = self._unread.pop()
            self._add_wordings_of(site, page, present_text(page))
            self._wordings.update(_concept_texts(site, page))
        if wording in self._wordings:
            return True
        if self._unparsed is None:
            sources = [(site, page, old) for site, page in self._revisions for old in former_texts(site, page)]
            self._unparsed = [(site, page, old, set(folded(old).split())) for site, page, old in sources]
        words = set(folded(text).split())
        for revision in list(self._unparsed):
            site, page, source, its_words = revision
            if wording not in self._wordings and len(words & its_words) >= _SHARE_OF_WORDS * len(words):
                self._unparsed.remove(revision)
                if parsed := parsed_text(site, page, source):
                    self._add_wordings_of(site, page, parsed)
        return wording in self._wordings

    def _add_wordings_of(self, site: Site, page: Page, text: RevisionText) -> None:
        copies = TitleCopies(site, page)
        self._wordings.update(block.wording(copies.lasting_name) for block in _blocks(site, page, text))
        self._wordings.update(comparable(passage.text) for passage in text.passages)


def _blocks(site: Site, page: Page, text: RevisionText) -> Iterator[Block]:
    for part in parts_of(text, TitleCopies(site, page), site.docs[page.path].locale):
        yield from part.blocks


def _concept_texts(site: Site, page: Page) -> Iterator[str]:
    """Yield all the texts of a vocabulary's concepts, which may be in another file, or be no passages."""
    if page.kind != "vocabulary":
        return
    for concept in concepts_of(site, page):
        for texts in (concept.value, concept.in_full(DEFINITION_KEY), concept.in_full(SCOPE_NOTE_KEY)):
            yield from map(comparable, texts.values())
        for name in NOTES:
            yield from map(comparable, notes_by_language(concept, name).values())
