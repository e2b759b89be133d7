"""The concepts that a vocabulary takes from its `csvFile`."""

from itertools import dropwhile
from typing import TYPE_CHECKING, Any

from isbdm_lint import limits
from isbdm_lint.files.encoding import decode
from isbdm_lint.reading.records import CONCEPT_URI_KEY, DEFINITION_KEY, SCOPE_NOTE_KEY, TERM_KEY
from isbdm_lint.site.layout import join
from isbdm_lint.site.model import Site
from isbdm_lint.text import unquote

if TYPE_CHECKING:
    from isbdm_lint.reading.sheets import SheetRow

NOTES = ("altLabel", "notation", "example", "changeNote", "historyNote", "editorialNote")
"""A concept's further keys, each named as its property in SKOS."""
MAIN_NOTES = (DEFINITION_KEY, SCOPE_NOTE_KEY)
"""A concept has one of each in a language. A file may give further ones, under headers with `[1]`, `[2]`…"""


def static_file(site: Site, url: str) -> str | None:
    """Return the static file that a component fetches from an address."""
    address = "/" + unquote(url.strip().partition("?")[0]).removeprefix("/")
    for name in (address, address.removeprefix(site.settings.site.base_url)):
        for folder in site.settings.site.static_directories:
            path = join(folder, name.lstrip("/"))
            if site.files.is_file(path):
                return path
    return None


def entries_in(site: Site, path: str, language: str) -> list[dict[str, Any]] | str:
    """Return a file's rows in the form of `concepts`, or else why it cannot be read."""
    try:
        raw = site.files.read(path)
    except OSError as error:
        return str(error.strerror)
    text, encoding_error = decode(raw)
    if encoding_error:
        return "it is not saved as UTF-8"
    if len(raw) > limits.FILE_BYTES:
        return "it is too large"
    return entries_in_text(text, language)


def entries_in_text(text: str, language: str) -> list[dict[str, Any]] | str:
    """Return the rows of any revision of a file in the form of `concepts`, or else why they cannot be read.

    The site's table numbers every row, so one without a term, such as that for the scheme, has an entry too.
    """
    from isbdm_lint.reading.sheets import MalformedRowError, header_parts, split_rows

    try:
        rows = [row for row in split_rows(text) if len(row.cells) > 1 or any(row.cells)]
    except MalformedRowError as error:
        return str(error)
    rows = list(dropwhile(lambda row: not any(row.cells), rows))
    headers = rows[0].cells if rows else []
    columns = [header_parts(header) for header in headers]
    if not any(name == "skos:prefLabel" for name, _ in columns):
        return "its first row has no header `skos:prefLabel`, between commas"
    entries = []
    for row in rows[1:]:
        entry = _texts_in(row, columns, language)
        if "uri" in headers:
            entry[CONCEPT_URI_KEY] = row.cell(headers.index("uri"))
        entries.append(entry)
    return entries


def _texts_in(row: "SheetRow", columns: list[tuple[str, str]], default_language: str) -> dict[str, Any]:
    """Return a row's texts by the key that they would have in the front matter, and then by language."""
    entry: dict[str, Any] = {}
    for (name, tag), cell in zip(columns, row.cells, strict=False):
        if not cell:
            continue
        language = tag or default_language
        key = name.removeprefix("skos:")
        if name == "skos:prefLabel":
            entry.setdefault(TERM_KEY, {}).setdefault(language, cell)
        elif key in (*MAIN_NOTES, *NOTES):
            entry.setdefault(key, {}).setdefault(language, []).append(cell)
    return entry
