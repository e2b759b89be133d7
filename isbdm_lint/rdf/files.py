"""Reading RDF from a file that `--rdf` names, or from the pages of a build."""

import os
import re
from collections.abc import Mapping

from isbdm_lint.errors import UsageError
from isbdm_lint.files.disk import read_bytes
from isbdm_lint.files.encoding import decode, decode_own, unify_line_ends
from isbdm_lint.files.source import relative_path
from isbdm_lint.progress import Progress
from isbdm_lint.rdf.code_blocks import printed_blocks
from isbdm_lint.rdf.coverage import foreign_subjects
from isbdm_lint.rdf.parsing import parse_rdf
from isbdm_lint.rdf.passed_over import passed_over
from isbdm_lint.rdf.published import BuiltPage, Serialization
from isbdm_lint.rdf.terms import Format, shown_uri
from isbdm_lint.site.model import Site

_ENDINGS: dict[str, Format] = {
    ".ttl": "turtle", ".turtle": "turtle", ".jsonld": "json-ld", ".json": "json-ld", ".json-ld": "json-ld",
    ".rdf": "xml", ".xml": "xml", ".owl": "xml", ".nt": "nt",
}  # fmt: skip
_LEGACY_ENCODING = re.compile(rb"""<\?xml[^>]*?\sencoding\s*=\s*["']((?!utf)[\w.-]+)["']""", re.I)


def read_rdf_file(path: str, root: str, contexts: Mapping[str, str]) -> Serialization:
    """Parse a file in the format that its name's ending says. `contexts` maps JSON-LD contexts to local files."""
    raw = read_bytes(path)
    format = _ENDINGS.get(os.path.splitext(path)[1].lower())
    if not format:
        endings = ".ttl, .jsonld, .rdf or .nt, or for a spreadsheet in .csv, .tsv or .xlsx"
        raise UsageError(f"--rdf {relative_path(path)}: its name must end in {endings}")
    text = _decoded(raw, relative_path(path))
    return parse_rdf(text, format, name=relative_path(path, root), contexts=contexts)


def file_notices(site: Site, file: Serialization) -> list[str]:
    """Name the subjects of a file that are passed over, since they are not the site's."""
    subjects = {str(subject): shown_uri(subject) for subject in foreign_subjects(site, file)}
    reason = f"{site.files.shown(file.name)}: these subjects are in no namespace of the site"
    return passed_over(site, reason, subjects, most=3)


def _decoded(raw: bytes, shown: str) -> str:
    """Return a file's text. Only XML may be in a legacy encoding, since it declares which."""
    declaration = _LEGACY_ENCODING.match(raw)
    if not declaration:
        return decode_own(raw, shown)
    encoding = declaration[1].decode()
    try:
        return unify_line_ends(raw.decode(encoding))
    except (LookupError, ValueError):
        raise UsageError(f"{shown} is not in {encoding}, as it says it is") from None


def read_build(folder: str, site: Site, progress: Progress) -> tuple[dict[str, BuiltPage], list[str]]:
    """Return each element's built page by its source's path, and the locales that were not built."""
    if not os.path.isdir(folder):
        raise UsageError(f"--build {relative_path(folder)}: there is no such folder. Run `docusaurus build` first.")
    pages = {}
    unbuilt_locales = []
    for locale, edition in site.editions.items():
        own_docs = [doc for doc in edition.docs.values() if doc.is_published and not doc.is_fallback]
        elements = [doc for doc in own_docs if doc.page.kind == "element"]
        top = _locale_folder(folder, site, locale)
        if elements and not os.path.isdir(top):
            unbuilt_locales.append(locale)
            continue
        for done, doc in enumerate(elements):
            progress("Reading the build", done, len(elements))
            stem = os.path.join(top, edition.within(doc.route).strip("/"))
            paths = [os.path.join(stem, "index.html"), f"{stem}.html"]
            if edition.trailing_slash is False:
                paths.reverse()
            pages[doc.page.path] = _built_page(paths, folder, site.settings.json_ld_contexts)
    return pages, unbuilt_locales


def _locale_folder(folder: str, site: Site, locale: str) -> str:
    """Return where a locale is built: in the folder that its own base URL adds to the site's, or else by its name."""
    added = site.editions[locale].base_url.removeprefix(site.settings.site.base_url).strip("/")
    if added and os.path.isdir(os.path.join(folder, added)):
        return os.path.join(folder, added)
    return folder if locale == site.default_locale else os.path.join(folder, locale)


def _built_page(paths: list[str], folder: str, contexts: Mapping[str, str]) -> BuiltPage:
    """Read the first of these files that the build has."""
    for path in paths:
        if os.path.isfile(path):
            name = relative_path(path, folder)
            html, _ = decode(read_bytes(path))
            texts = printed_blocks(html)
            blocks = {format: parse_rdf(text, format, name=name, contexts=contexts) for format, text in texts.items()}
            return BuiltPage(name, blocks)
    return BuiltPage(relative_path(paths[0], folder), blocks=None)
