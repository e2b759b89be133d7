"""The concepts of a value vocabulary, with their anchors and URIs."""

import re
from collections.abc import Iterator
from typing import Any, NamedTuple

from msgspec import Struct
from msgspec.structs import replace

from isbdm_lint.reading.page import Key, as_text
from isbdm_lint.reading.records import (
    CONCEPT_URI_KEY,
    DEFINITION_KEY,
    SCOPE_NOTE_KEY,
    TERM_KEY,
    ConceptFields,
    Field,
    read_concept,
)
from isbdm_lint.site.concept_files import MAIN_NOTES, NOTES, entries_in, static_file
from isbdm_lint.site.model import Site, derived
from isbdm_lint.site.pages import Page, summary
from isbdm_lint.text import composed


class Note(NamedTuple):
    """One of a concept's further texts."""

    name: str
    """Its key, which is also its property in SKOS."""
    language: str
    text: str


class Concept(Struct, frozen=True):
    key: Key
    """Its entry in the front matter. The rows of a file are counted under `csvFile`."""
    anchor: str
    uri: str
    """Empty in a vocabulary that publishes none."""
    has_own_uri: bool
    value: dict[str, str]
    """By language, like the next two."""
    definition: dict[str, str]
    scope_note: dict[str, str]
    notes: tuple[Note, ...]

    @property
    def name(self) -> str:
        """Its term in the page's language, or else in the first that it has."""
        return next(iter(self.value.values()), "")

    def fields_on(self, page: Page) -> ConceptFields:
        """Return its values with their places, on its vocabulary's page."""
        return read_concept(Field(page.head, self.key))

    def in_full(self, name: str) -> dict[str, str]:
        """Return its `definition` or its `scopeNote` by language, each followed by any further ones."""
        texts = dict(self.definition if name == DEFINITION_KEY else self.scope_note)
        for note in self.notes:
            if note.name == name:
                texts[note.language] += f" {note.text}"
        return texts


def by_language(value: Any, language: str) -> dict[str, str]:
    """Read a text, or a map from language to text. The page's own language comes first."""
    texts = value if isinstance(value, dict) else {language: value}
    ordered = sorted(texts, key=lambda key: key != language)
    return {key: as_text(texts[key]) for key in ordered if as_text(texts[key]).strip()}


def _texts_under(entry: dict[str, Any], name: str, page_language: str) -> dict[str, list[str]]:
    """Return a key's texts by language. It may hold a text or a list, or a map from language to either."""
    value = entry.get(name)
    in_each_language = value if isinstance(value, dict) else {page_language: value}
    texts = {}
    for language, written in in_each_language.items():
        items = written if isinstance(written, list) else [written]
        texts[language] = [text for text in map(as_text, items) if text.strip()]
    return texts


def _main_note(entry: dict[str, Any], name: str, page_language: str) -> dict[str, str]:
    """Return the first definition, or the first scope note, in each language."""
    firsts = {language: texts[0] for language, texts in _texts_under(entry, name, page_language).items() if texts}
    return by_language(firsts, page_language)


def _further_notes(entry: dict[str, Any], page_language: str) -> Iterator[Note]:
    """Yield all of an entry's texts but its term, its first definition and its first scope note."""
    for name in (*MAIN_NOTES, *NOTES):
        if name not in entry:
            continue
        for language, texts in _texts_under(entry, name, page_language).items():
            further = texts[1:] if name in MAIN_NOTES else texts
            yield from (Note(name, language, text) for text in further)


@summary
def _table_props(page: Page) -> dict[str, Any]:
    table = page.body.use_of("VocabularyTable")
    if table and table.values:
        return table.values
    return {}


def table_option(page: Page, name: str) -> Any:
    """Return a literal prop of the page's table, or else the front matter's value."""
    value = _table_props(page).get(name)
    return page.head.get(name) if value is None else value


def _option_text(page: Page, option: Field) -> str:
    """Return a key of the front matter as the table has it, where a prop of the same name overrides it."""
    return as_text(table_option(page, option.own_name))


def is_numbered(site: Site, page: Page) -> bool:
    """Whether the concepts' anchors come from their positions, and not from their terms."""
    style = _option_text(page, page.vocabulary.uri_style) or site.settings.concepts.uri_style
    return style != "slug"


@derived
def concept_entries(site: Site, page: Page) -> tuple[Key, list[Any] | None]:
    """Return where a page has its concepts, and their entries. None if they are in a file that cannot be read."""
    vocabulary = page.vocabulary
    lists = {
        vocabulary.concepts.key: table_option(page, vocabulary.concepts.own_name),
        vocabulary.rdf_values.key: vocabulary.rdf_values.value,
    }
    for key, entries in lists.items():
        if entries and isinstance(entries, list):
            return key, entries
    url = _option_text(page, vocabulary.csv_file)
    if not url:
        return vocabulary.concepts.key, []
    path = static_file(site, url)
    rows = entries_in(site, path, site.docs[page.path].locale) if path else None
    return vocabulary.csv_file.key, rows if isinstance(rows, list) else None


def concept_file(site: Site, page: Page) -> str | None:
    """Return the static file from which a vocabulary takes its concepts, if it has one."""
    return static_file(site, _option_text(page, page.vocabulary.csv_file)) if _is_from_file(site, page) else None


def has_several_languages(site: Site, page: Page) -> bool:
    """Whether a page is a vocabulary that has translations beside its own texts, in its front matter or its file."""
    if page.kind != "vocabulary":
        return False
    vocabulary = page.vocabulary
    fields = (page.element.title, vocabulary.description, vocabulary.scope_note)
    texts = [field.value for field in fields if isinstance(field.value, dict)]
    for concept in concepts_of(site, page):
        texts += [concept.value, concept.definition, concept.scope_note]
    return any(len(by_its_language) > 1 for by_its_language in texts)


def has_known_concepts(site: Site, page: Page) -> bool:
    """Whether the front matter can be read, and so can the file of concepts if there is one."""
    if page.head.fault:
        return False
    _, entries = concept_entries(site, page)
    return entries is not None


def has_known_anchors(site: Site, page: Page) -> bool:
    """Whether the concepts are known, and their anchors rest on no default that the site's configuration computes."""
    vocabulary = page.vocabulary
    needed = {"concepts.uri-style": vocabulary.uri_style}
    if is_numbered(site, page):
        needed["concepts.start-counter"] = vocabulary.start_counter
    else:
        needed["concepts.case-style"] = vocabulary.case_style
    for setting, option in needed.items():
        if setting in site.settings.unknown and not _option_text(page, option):
            return False
    return has_known_concepts(site, page)


@derived
def concepts_of(site: Site, page: Page) -> list[Concept]:
    """Return a vocabulary's concepts, in the order of its table."""
    rows = rows_of_table(site, page)
    if not _is_from_file(site, page):
        return rows
    return [row for row in rows if row.value]


def _is_from_file(site: Site, page: Page) -> bool:
    key, _ = concept_entries(site, page)
    return key == page.vocabulary.csv_file.key


@derived
def rows_of_table(site: Site, page: Page) -> list[Concept]:
    """Return each row of a vocabulary's table. A file's row without a term is no concept, but has its anchor."""
    key, entries = concept_entries(site, page)
    language = site.docs[page.path].locale
    first_number = _first_number(site, page)
    case_style = _case_style(site, page)
    slug_language = _option_text(page, page.vocabulary.default_language) or site.default_locale
    scheme = page.vocabulary.uri.text
    concepts = []
    for index, entry in enumerate(entries or ()):
        if not isinstance(entry, dict):
            continue
        value = by_language(entry.get(TERM_KEY), language)
        if case_style:
            anchor = _slug(value.get(slug_language) or next(iter(value.values()), ""), case_style)
        else:
            anchor = f"t{first_number + index}"
        own_uri = as_text(entry.get(CONCEPT_URI_KEY))
        concept = Concept(
            key=(*key, index),
            anchor=anchor,
            uri=own_uri or _uri_at(anchor, scheme),
            has_own_uri=bool(own_uri),
            value=value,
            definition=_main_note(entry, DEFINITION_KEY, language),
            scope_note=_main_note(entry, SCOPE_NOTE_KEY, language),
            notes=tuple(_further_notes(entry, language)),
        )
        concepts.append(concept)
    return concepts


def as_in_baselines(site: Site, page: Page) -> list[Concept]:
    """Return the concepts as older baselines name them: by slugs with any letter, and never by their own URIs."""
    if _is_from_file(site, page):
        return _numbered_without_gaps(site, page)
    case_style = _case_style(site, page)
    scheme = page.vocabulary.uri.text
    concepts = []
    for concept in concepts_of(site, page):
        anchor = concept.anchor
        if case_style:
            name = composed(concept.value.get(site.default_locale) or concept.name)
            words = re.sub(r"[-_]", " ", re.sub(r"[^\w\s-]", "", name.lower())).split()
            anchor = _joined_in_style(words, case_style)
        concepts.append(replace(concept, anchor=anchor, uri=_uri_at(anchor, scheme), has_own_uri=False))
    return concepts


def _numbered_without_gaps(site: Site, page: Page) -> list[Concept]:
    """Return a file's concepts as older baselines name them: as if its rows without a term had no number."""
    concepts = concepts_of(site, page)
    if not is_numbered(site, page):
        return concepts
    scheme = page.vocabulary.uri.text
    renumbered = []
    for number, concept in enumerate(concepts, _first_number(site, page)):
        anchor = f"t{number}"
        uri = concept.uri if concept.has_own_uri else _uri_at(anchor, scheme)
        renumbered.append(replace(concept, anchor=anchor, uri=uri))
    return renumbered


def _uri_at(anchor: str, scheme: str) -> str:
    """Return the URI of a concept that has none of its own. Empty if its vocabulary has none either."""
    return f"{scheme.removesuffix('#')}#{anchor}" if scheme else ""


def _first_number(site: Site, page: Page) -> int:
    written = _option_text(page, page.vocabulary.start_counter)
    if re.fullmatch(r"-?[0-9]{1,18}", written):
        return int(written)
    return site.settings.concepts.start_counter


def _case_style(site: Site, page: Page) -> str:
    """Return how the words of an anchor are joined. Empty where concepts are numbered."""
    if is_numbered(site, page):
        return ""
    return _option_text(page, page.vocabulary.case_style) or site.settings.concepts.case_style


def _slug(value: str, style: str) -> str:
    """Make an anchor as the component does. It drops accented letters, and keeps a run of hyphens."""
    kept = re.sub(r"[^a-z0-9_\s-]", "", value.lower())
    words = re.sub(r"\s+", "-", kept).split("-")
    return _joined_in_style(words, style)


def _joined_in_style(words: list[str], style: str) -> str:
    if style == "camelCase":
        return "".join([*words[:1], *map(str.capitalize, words[1:])])
    if style == "PascalCase":
        return "".join(map(str.capitalize, words))
    if style == "snake_case":
        return "_".join(words)
    return "-".join(words)
