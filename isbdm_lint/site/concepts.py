"""The concepts of a value vocabulary, with their anchors and URIs."""

import re
import unicodedata
from typing import Any

from msgspec import Struct

from isbdm_lint.reading.page import as_text
from isbdm_lint.site.model import Site, derived
from isbdm_lint.site.pages import Page, summary


class Concept(Struct, frozen=True):
    index: int
    anchor: str
    uri: str
    """Empty in a vocabulary that publishes none."""
    value: dict[str, str]
    """By language, like the next two."""
    definition: dict[str, str]
    scope_note: dict[str, str]

    @property
    def name(self) -> str:
        return next(iter(self.value.values()), "")


def by_language(value: Any, language: str) -> dict[str, str]:
    """Read a text, or a map from language to text. The page's own language comes first."""
    texts = value if isinstance(value, dict) else {language: value}
    ordered = sorted(texts, key=lambda key: key != language)
    return {key: as_text(texts[key]) for key in ordered if as_text(texts[key]).strip()}


@summary
def _table_props(page: Page) -> dict[str, Any]:
    table = page.body.use_of("VocabularyTable")
    return (table.values if table else None) or {}


def _option(page: Page, name: str) -> Any:
    """Return a literal prop of the page's table, or else the front matter's value."""
    value = _table_props(page).get(name)
    return page.head.get(name) if value is None else value


def is_numbered(site: Site, page: Page) -> bool:
    return (as_text(_option(page, "uriStyle")) or site.settings.concepts.uri_style) != "slug"


@derived
def concepts_of(site: Site, page: Page) -> list[Concept]:
    entries, defaults = _option(page, "concepts"), site.settings.concepts
    language, base = site.homes[page.path].locale, page.head.text("uri")
    start = as_text(_option(page, "startCounter"))
    first = int(start) if re.fullmatch(r"-?[0-9]{1,18}", start) else defaults.start_counter
    style = None if is_numbered(site, page) else as_text(_option(page, "caseStyle")) or defaults.case_style
    concepts = []
    for index, entry in enumerate(entries if isinstance(entries, list) else ()):
        if isinstance(entry, dict):
            value, definition, note = (
                by_language(entry.get(k), language) for k in ("value", "definition", "scopeNote")
            )
            name = value.get(site.default_locale) or next(iter(value.values()), "")
            anchor = _slug(name, style) if style else f"t{first + index}"
            uri = f"{base.removesuffix('#')}#{anchor}" if base else ""
            concepts.append(Concept(index, anchor, uri, value, definition, note))
    return concepts


def _slug(value: str, style: str) -> str:
    words = (
        re.sub(r"[^\w\s-]", "", unicodedata.normalize("NFC", value).lower()).replace("-", " ").replace("_", " ").split()
    )
    if style == "camelCase":
        return "".join([*words[:1], *map(str.capitalize, words[1:])])
    if style == "PascalCase":
        return "".join(map(str.capitalize, words))
    return ("_" if style == "snake_case" else "-").join(words)
