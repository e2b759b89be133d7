"""The concepts that a vocabulary takes from its `csvFile`."""

from typing import Any

from isbdm_lint import limits
from isbdm_lint.files.encoding import decode
from isbdm_lint.site.layout import join
from isbdm_lint.site.model import Site
from isbdm_lint.text import unquote

NOTES = ("altLabel", "notation", "example", "changeNote", "historyNote", "editorialNote")
"""A concept's further keys, each named as its property in SKOS."""
_KEYS = {"skos:prefLabel": "value", "skos:definition": "definition", "skos:scopeNote": "scopeNote"}


def static_file(site: Site, url: str) -> str | None:
    """Return the static file that a component fetches from an address."""
    path = "/" + unquote(url.strip().partition("?")[0]).removeprefix("/")
    names = (path, path.removeprefix(site.settings.site.base_url))
    files = (join(folder, name.lstrip("/")) for name in names for folder in site.settings.site.static_directories)
    return next(filter(site.files.is_file, files), None)


def entries_in(site: Site, path: str, language: str) -> list[dict[str, Any]] | str:
    """Return a file's rows in the form of `concepts`, or else why it cannot be read."""
    from isbdm_lint.reading.sheets import MalformedRow, header_parts, split_rows

    try:
        raw = site.files.read(path)
        text, error = decode(raw)
        if error or len(raw) > limits.FILE_BYTES:
            return "it is not saved as UTF-8" if error else "it is too large"
        rows = split_rows(text)
    except OSError as error:
        return str(error.strerror)
    except MalformedRow as error:
        return str(error)
    headers = rows[0].cells if rows else []
    columns = list(map(header_parts, headers))
    if not any(name == "skos:prefLabel" for name, _ in columns):
        return "its first row has no header `skos:prefLabel`, between commas"
    entries = []
    for row in rows[1:]:
        entry: dict[str, Any] = {"uri": row.cell(headers.index("uri")) if "uri" in headers else ""}
        for (name, tag), cell in zip(columns, row.cells, strict=False):
            if cell and name in _KEYS:
                entry.setdefault(_KEYS[name], {}).setdefault(tag or language, cell)
            elif cell and (key := name.removeprefix("skos:")) in NOTES:
                entry.setdefault(key, {}).setdefault(tag or language, []).append(cell)
        if "value" in entry:
            entries.append(entry)
    return entries
