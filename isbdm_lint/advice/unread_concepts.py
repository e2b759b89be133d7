"""Why the file of concepts that a vocabulary names was not read."""

from msgspec import Struct

from isbdm_lint.finding import Span
from isbdm_lint.reading.page import as_text
from isbdm_lint.site.concept_files import entries_in, static_file
from isbdm_lint.site.concepts import concept_entries, table_option
from isbdm_lint.site.model import Site
from isbdm_lint.site.pages import Page
from isbdm_lint.targets.resolution import resolve


class UnreadConceptFile(Struct, frozen=True):
    url: str
    span: Span
    is_absent: bool
    """If not, the component may be able to read it, though the linter cannot."""
    reason: str


def unread_concept_file(site: Site, page: Page) -> UnreadConceptFile | None:
    """Return the file that a vocabulary takes its concepts from, if it has one that could not be read."""
    if page.kind != "vocabulary" or concept_entries(site, page)[1] is not None:
        return None
    field = page.vocabulary.csv_file
    url = as_text(table_option(page, field.own_name))
    table = page.body.use_of("VocabularyTable")
    span = table.props.get(field.own_name, field.span) if table else field.span
    doc = site.docs[page.path]
    if path := static_file(site, url):
        return UnreadConceptFile(url, span, is_absent=False, reason=str(entries_in(site, path, doc.locale)))
    is_absent = resolve(site, doc, doc.source, "component", url).is_broken
    return UnreadConceptFile(url, span, is_absent=is_absent, reason="it is not among the static files")
