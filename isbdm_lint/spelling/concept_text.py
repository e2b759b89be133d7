"""The text of a vocabulary's `csvFile`. It is proofread in that file, and once, however many pages show it."""

from collections.abc import Iterator

from isbdm_lint.reading.page import Proof, Slot
from isbdm_lint.reading.passages import Passage, PassageKind, Stretch
from isbdm_lint.site.concepts import concept_file, has_known_concepts
from isbdm_lint.site.indexes import indexed
from isbdm_lint.site.model import Site, cached_derived
from isbdm_lint.site.pages import Page
from isbdm_lint.text import tidy

_KINDS: dict[str, PassageKind] = {
    "skos:prefLabel": "term",
    "skos:definition": "definition",
    "skos:scopeNote": "scope note",
}


def concept_files(site: Site) -> dict[str, Page]:
    """Return the files of concepts that can be read, each with the page that stands for it."""
    return {path: pages[0] for path, pages in _by_concept_file(site).items()}


def concept_file_of(site: Site, page: Page) -> str | None:
    """Return the one of the `concept_files` for which a page stands, if any."""
    path = _readable_file(site, page) if page.kind == "vocabulary" else None
    return path if path and _by_concept_file(site)[path][0] is page else None


def _vocabularies(site: Site) -> list[Page]:
    """Return the vocabularies, beginning with the originals that are being edited."""

    def distance(page: Page) -> tuple[bool, bool]:
        source = site.docs[page.path].source
        return source.is_in_translations, source.collection.is_release

    return sorted((page for page in site.pages.values() if page.kind == "vocabulary" and not page.fault), key=distance)


@indexed(_vocabularies)
def _by_concept_file(site: Site, page: Page) -> Iterator[tuple[str, Page]]:
    if path := _readable_file(site, page):
        yield path, page


@cached_derived
def _readable_file(site: Site, page: Page) -> str | None:
    return concept_file(site, page) if has_known_concepts(site, page) else None


@cached_derived
def proof_of_concepts(site: Site, path: str) -> Proof:
    """Proofread one of the `concept_files`."""
    from isbdm_lint.reading.proofreading.proof import proofread

    text = site.text_of(path)
    return proofread(concept_passages(text), text)


def concept_passages(text: str) -> list[Passage]:
    """Return the terms, definitions and scope notes of a file's text. None can be rewritten by a fix."""
    from isbdm_lint.reading.sheets import filled_rows, header_parts

    header, *rows = filled_rows(text, ",")
    columns = [header_parts(cell) for cell in header.cells]
    passages = []
    row_ends = [*(row.start for row in rows[1:]), len(text)]
    for row, row_end in zip(rows, row_ends, strict=False):
        end = row.start
        for (name, language), cell in zip(columns, row.cells, strict=False):
            slot = _slot_of_cell(cell, text, end, row_end)
            end = slot.end
            if cell and name in _KINDS:
                passages.append(Passage(_KINDS[name], tidy(cell), (Stretch(0, slot),), language=language))
    return passages


def _slot_of_cell(cell: str, text: str, after: int, row_end: int) -> Slot:
    """Return where the next cell is written. Between quotation marks, it has its own ones doubled."""
    written = cell.replace('"', '""')
    if text.find(written, after, row_end) < 0:
        written = cell
    start = text.find(written, after, row_end)
    return Slot(start, start + len(written)) if start >= 0 else Slot(after, after)
