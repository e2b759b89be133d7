"""The concepts of a value vocabulary, with their anchors and URIs."""

import re
from typing import Any

from msgspec import Struct
from msgspec.structs import replace

from isbdm_lint.reading.page import Key, as_text
from isbdm_lint.site.concept_files import NOTES, entries_in, static_file
from isbdm_lint.site.model import Site, derived
from isbdm_lint.site.pages import Page, summary
from isbdm_lint.text import composed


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
    notes: tuple[tuple[str, str, str], ...]
    """The key, language and text of each of its `NOTES`."""

    @property
    def name(self) -> str:
        return next(iter(self.value.values()), "")


def by_language(value: Any, language: str) -> dict[str, str]:
    """Read a text, or a map from language to text. The page's own language comes first."""
    texts = value if isinstance(value, dict) else {language: value}
    ordered = sorted(texts, key=lambda key: key != language)
    return {key: as_text(texts[key]) for key in ordered if as_text(texts[key]).strip()}


def _all_texts(value: Any, language: str) -> list[tuple[str, str]]:
    """Read what may also be a list, or a map from language to a list."""
    lists = (value if isinstance(value, dict) else {language: value}).items()
    texts = ((key, as_text(text)) for key, item in lists for text in (item if isinstance(item, list) else [item]))
    return [(key, text) for key, text in texts if text.strip()]


@summary
def _table_props(page: Page) -> dict[str, Any]:
    table = page.body.use_of("VocabularyTable")
    return (table.values if table else None) or {}


def table_option(page: Page, name: str) -> Any:
    """Return a literal prop of the page's table, or else the front matter's value."""
    value = _table_props(page).get(name)
    return page.head.get(name) if value is None else value


def is_numbered(site: Site, page: Page) -> bool:
    return (as_text(table_option(page, "uriStyle")) or site.settings.concepts.uri_style) != "slug"


@derived
def concept_entries(site: Site, page: Page) -> tuple[Key, list[Any] | None]:
    """Return where a page has its concepts, and their entries. None if they are in a file that cannot be read."""
    lists: dict[Key, Any] = {
        ("concepts",): table_option(page, "concepts"),
        ("RDF", "values"): page.head.get("RDF", "values"),
    }
    for key, entries in lists.items():
        if entries and isinstance(entries, list):
            return key, entries
    if url := as_text(table_option(page, "csvFile")):
        path = static_file(site, url)
        rows = entries_in(site, path, site.docs[page.path].locale) if path else None
        return ("csvFile",), rows if isinstance(rows, list) else None
    return ("concepts",), []


def has_known_concepts(site: Site, page: Page) -> bool:
    return not page.head.fault and concept_entries(site, page)[1] is not None


def has_known_anchors(site: Site, page: Page) -> bool:
    """Not if they rest on a default that the site's configuration computes."""
    needed = {"uriStyle": "uri-style"}
    needed |= {"startCounter": "start-counter"} if is_numbered(site, page) else {"caseStyle": "case-style"}
    assumed = (setting for option, setting in needed.items() if not as_text(table_option(page, option)))
    return has_known_concepts(site, page) and not any(f"concepts.{name}" in site.settings.unknown for name in assumed)


@derived
def concepts_of(site: Site, page: Page) -> list[Concept]:
    (key, entries), defaults = concept_entries(site, page), site.settings.concepts
    language, base = site.docs[page.path].locale, page.head.text("uri")
    start = as_text(table_option(page, "startCounter"))
    first = int(start) if re.fullmatch(r"-?[0-9]{1,18}", start) else defaults.start_counter
    style = _case_style(site, page)
    slugged = as_text(table_option(page, "defaultLanguage")) or site.default_locale
    concepts = []
    for index, entry in enumerate(entries or ()):
        if isinstance(entry, dict):
            value, definition, note = (
                by_language(entry.get(k), language) for k in ("value", "definition", "scopeNote")
            )
            name = value.get(slugged) or next(iter(value.values()), "")
            anchor = _slug(name, style) if style else f"t{first + index}"
            notes = tuple((k, *text) for k in NOTES if k in entry for text in _all_texts(entry[k], language))
            own = as_text(entry.get("uri"))
            uri = own or (f"{base.removesuffix('#')}#{anchor}" if base else "")
            concepts.append(Concept((*key, index), anchor, uri, bool(own), value, definition, note, notes))
    return concepts


def as_in_baselines(site: Site, page: Page) -> list[Concept]:
    """Return the concepts as older baselines name them: by slugs with any letter, and never by their own URIs."""
    style, base, concepts = _case_style(site, page), page.head.text("uri").removesuffix("#"), []
    for concept in concepts_of(site, page):
        name = composed(concept.value.get(site.default_locale) or concept.name)
        words = re.sub(r"[-_]", " ", re.sub(r"[^\w\s-]", "", name.lower())).split()
        anchor = _in_case(words, style) if style else concept.anchor
        concepts.append(replace(concept, anchor=anchor, uri=base and f"{base}#{anchor}", has_own_uri=False))
    return concepts


def _case_style(site: Site, page: Page) -> str:
    """Empty where concepts are numbered."""
    style = as_text(table_option(page, "caseStyle")) or site.settings.concepts.case_style
    return "" if is_numbered(site, page) else style


def _slug(value: str, style: str) -> str:
    """Make an anchor as the component does. It drops accented letters, and keeps a run of hyphens."""
    return _in_case(re.sub(r"\s+", "-", re.sub(r"[^a-z0-9_\s-]", "", value.lower())).split("-"), style)


def _in_case(words: list[str], style: str) -> str:
    if style == "camelCase":
        return "".join([*words[:1], *map(str.capitalize, words[1:])])
    if style == "PascalCase":
        return "".join(map(str.capitalize, words))
    return ("_" if style == "snake_case" else "-").join(words)
