"""Reading what `--build` and `--rdf` name."""

import os
import re
from collections.abc import Mapping

from isbdm_lint.errors import UsageError
from isbdm_lint.files.disk import read_bytes
from isbdm_lint.files.encoding import decode, decode_own, unify_line_ends
from isbdm_lint.files.source import relative_path
from isbdm_lint.progress import Progress
from isbdm_lint.rdf.code_blocks import printed_blocks
from isbdm_lint.rdf.parsing import parse
from isbdm_lint.rdf.published import BuiltPage, Serialization, Workbook
from isbdm_lint.rdf.terms import Format
from isbdm_lint.rdf.workbooks import read_workbook
from isbdm_lint.site.model import Site

_ENDINGS: dict[str, Format] = {
    ".ttl": "turtle", ".turtle": "turtle", ".jsonld": "json-ld", ".json": "json-ld", ".json-ld": "json-ld",
    ".rdf": "xml", ".xml": "xml", ".owl": "xml", ".nt": "nt",
}  # fmt: skip
_DECLARED = re.compile(rb"""<\?xml[^>]*?\sencoding\s*=\s*["']((?!utf)[\w.-]+)["']""", re.I)


def read_rdf_file(path: str, root: str, contexts: Mapping[str, str]) -> Serialization | Workbook:
    raw, ending = read_bytes(path), os.path.splitext(path)[1].lower()
    if ending in (".csv", ".tsv", ".xlsx"):
        return read_workbook(raw, relative_path(path, root), relative_path(path))
    if not (format := _ENDINGS.get(ending)):
        endings = ".ttl, .jsonld, .rdf or .nt, or for a spreadsheet in .csv, .tsv or .xlsx"
        raise UsageError(f"--rdf {relative_path(path)}: its name must end in {endings}")
    if declared := _DECLARED.match(raw):
        try:
            text = unify_line_ends(raw.decode(declared[1].decode()))
        except (LookupError, ValueError):
            raise UsageError(f"{relative_path(path)} is not in {declared[1].decode()}, as it says it is") from None
    else:
        text = decode_own(raw, relative_path(path))
    return parse(text, format, relative_path(path, root), contexts)


def read_build(folder: str, site: Site, progress: Progress) -> tuple[dict[str, BuiltPage], list[str]]:
    """Return each element's built page by its source's path, and the locales that were not built."""
    if not os.path.isdir(folder):
        raise UsageError(f"--build {relative_path(folder)}: there is no such folder. Run `docusaurus build` first.")
    pages, skipped = {}, []
    for locale, edition in site.editions.items():
        docs = [d for d in edition.docs.values() if d.page.kind == "element" and d.is_published and not d.is_fallback]
        top = folder if locale == site.default_locale else os.path.join(folder, locale)
        if docs and not os.path.isdir(top):
            skipped.append(locale)
            continue
        for done, doc in enumerate(docs):
            progress("Reading the build", done, len(docs))
            stem = os.path.join(top, edition.within(doc.route).strip("/"))
            names = [f"{stem}.html", os.path.join(stem, "index.html")]
            names = names if edition.trailing_slash is False else names[::-1]
            name = next(filter(os.path.isfile, names), None)
            shown = relative_path(name or names[0], folder)
            pages[doc.page.path] = BuiltPage(shown, _blocks(name, shown, site) if name else None)
    return pages, skipped


def _blocks(path: str, name: str, site: Site) -> dict[Format, Serialization]:
    texts = printed_blocks(decode(read_bytes(path))[0])
    return {format: parse(text, format, name, site.settings.json_ld_contexts) for format, text in texts.items()}
