"""The concepts that a vocabulary takes from its `csvFile`."""

from typing import TYPE_CHECKING, Any

from isbdm_lint import limits
from isbdm_lint.files.encoding import decode
from isbdm_lint.site.layout import join
from isbdm_lint.site.model import Site
from isbdm_lint.text import unquote

if TYPE_CHECKING:
    from isbdm_lint.reading.sheets import SheetRow

NOTES = ("altLabel", "notation", "example", "changeNote", "historyNote", "editorialNote")
"""A concept's further keys, each named as its property in SKOS."""
_KEYS = {"skos:prefLabel": "value", "skos:definition": "definition", "skos:scopeNote": "scopeNote"}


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
    from isbdm_lint.reading.sheets import MalformedRow, header_parts, split_rows

    try:
        raw = site.files.read(path)
    except OSError as error:
        return str(error.strerror)
    text, encoding_error = decode(raw)
    if encoding_error:
        return "it is not saved as UTF-8"
    if len(raw) > limits.FILE_BYTES:
        return "it is too large"
    try:
        rows = split_rows(text)
    except MalformedRow as error:
        return str(error)
    headers = rows[0].cells if rows else []
    columns = [header_parts(header) for header in headers]
    if not any(name == "skos:prefLabel" for name, _ in columns):
        return "its first row has no header `skos:prefLabel`, between commas"
    entries = []
    for row in rows[1:]:
        entry = _texts_in(row, columns, language)
        if "uri" in headers:
            entry["uri"] = row.cell(headers.index("uri"))
        if "value" in entry:
            entries.append(entry)
    return entries


def _texts_in(row: "SheetRow", columns: list[tuple[str, str]], default_language: str) -> dict[str, Any]:
    """Return a row's texts by the key that they would have in the front matter, and then by language."""
    entry: dict[str, Any] = {}
    for (name, tag), cell in zip(columns, row.cells, strict=False):
        if not cell:
            continue
        language = tag or default_language
        note = name.removeprefix("skos:")
        if name in _KEYS:
            entry.setdefault(_KEYS[name], {}).setdefault(language, cell)
        elif note in NOTES:
            entry.setdefault(note, {}).setdefault(language, []).append(cell)
    return entry
