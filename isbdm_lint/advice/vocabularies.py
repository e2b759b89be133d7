"""What can be wrong with a vocabulary under the rules about ids and links."""

from collections.abc import Iterator

from isbdm_lint.finding import Finding, Related, Span
from isbdm_lint.reading.page import as_text
from isbdm_lint.site.concept_files import entries_in, static_file
from isbdm_lint.site.concepts import concept_entries, concepts_of, table_option
from isbdm_lint.site.model import Site, scope_of
from isbdm_lint.site.pages import Page
from isbdm_lint.targets.resolution import resolve
from isbdm_lint.text import clipped, quoted


def vocabulary_duplicates(site: Site) -> Iterator[Finding]:
    """Yield each `uri` or `vocabularyId`, and each concept's own `uri`, that one locale and version has twice."""
    firsts: dict[tuple[object, ...], tuple[Page, tuple[str | int, ...]]] = {}
    for page in site.pages.values():
        own_doc = site.docs[page.path]
        if page.kind != "vocabulary" or page.fault or not own_doc.is_published:
            continue
        claims = [("vocabulary", (name,), page.head.text(name)) for name in ("uri", "vocabularyId")]
        own = [("concept", (*c.key, "uri"), c.uri) for c in concepts_of(site, page) if c.has_own_uri]
        reported = set()
        for noun, key, value in (*claims, *own):
            name = key[-1]
            other, at = firsts.setdefault((scope_of(own_doc), noun, name, value.rstrip("#")), (page, key))
            # A copied page repeats them all, and that is one fault.
            if value and (other, at) != (page, key) and (other is page or other not in reported):
                reported.add(other)
                where = "" if other is page else f" in {other.path}"
                yield Finding(
                    page.head.span(*key),
                    f"The `{name}` {quoted(value)} is also that of another {noun}{where}",
                    f"Give the newer {noun} a `{name}` of its own.",
                    f"{name} {value}",
                    related=Related(other.path, other.head.span(*at), f"the other {noun}"),
                    path=page.path,
                )


def broken_concept_file(site: Site, page: Page) -> Iterator[Finding]:
    """Yield a `csvFile` that is not there."""
    if (url := _unread_file(site, page)) and _is_absent(site, page, url):
        folder = next(iter(site.settings.site.static_directories), "static")
        help = f"Correct the address, or put the file under {folder}/."
        yield Finding(_file_span(page), f"The file of concepts, {clipped(url)}, does not exist", help, url)


def unread_concept_file(site: Site, page: Page) -> Iterator[Finding]:
    """Yield a `csvFile` that the component may be able to read, though the linter cannot."""
    if (url := _unread_file(site, page)) and not _is_absent(site, page, url):
        path = static_file(site, url)
        reason = entries_in(site, path, site.docs[page.path].locale) if path else "it is not among the static files"
        message = f"The concepts in {clipped(url)}, and links to them, are not checked: {reason}"
        yield Finding(_file_span(page), message, "Keep it among the static files, as CSV in UTF-8.", url)


def _unread_file(site: Site, page: Page) -> str:
    is_unread = page.kind == "vocabulary" and concept_entries(site, page)[1] is None
    return as_text(table_option(page, "csvFile")) if is_unread else ""


def _is_absent(site: Site, page: Page, url: str) -> bool:
    own_doc = site.docs[page.path]
    return not static_file(site, url) and resolve(site, own_doc, own_doc.source, "component", url).is_broken


def _file_span(page: Page) -> Span:
    table = page.body.use_of("VocabularyTable")
    return table.props["csvFile"] if table and "csvFile" in table.props else page.head.span("csvFile")
