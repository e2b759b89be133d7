"""Which pages import and show which partials."""

from collections import defaultdict

from isbdm_lint.files.paths import SITE_ALIAS, file_named_in, request_of
from isbdm_lint.files.source import MARKDOWN, Files
from isbdm_lint.site.editions import Doc
from isbdm_lint.site.model import Site, derived
from isbdm_lint.site.pages import Page, summary
from isbdm_lint.site.scripts import may_name_markdown, script_at


def imported_path(files: Files, importer: str, source: str) -> str | None:
    """Return the Markdown file that an import names, if it names one of this site."""
    if source.startswith((SITE_ALIAS, "/", "./", "../")) and source.endswith(MARKDOWN):
        return file_named_in(files, importer, source)
    return None


@summary
def _markdown_imports(page: Page) -> list[tuple[str, bool]]:
    """Return the sources of a page's imports of Markdown, each with whether the page uses it as a tag."""
    statements = (statement for statement in page.body.imports if request_of(statement.source).endswith(MARKDOWN))
    return [(statement.source, bool(page.body.use_of(statement.name))) for statement in statements]


def imported_pages(files: Files, page: Page) -> list[tuple[str, bool]]:
    """Return the Markdown files that a page imports as Markdown, each with whether the page shows it."""
    found = []
    for source, is_shown in _markdown_imports(page):
        if path := imported_path(files, page.path, source):
            found.append((path, is_shown))
    return found


@derived
def partials_imported(site: Site, page: Page) -> list[Page]:
    """Return the Markdown files that a page imports, directly or through others."""
    return _follow_imports(site, page, only_shown=False)


@derived
def partials_shown(site: Site, page: Page) -> list[Page]:
    """Return the Markdown files whose content appears on a page, directly or through others."""
    return _follow_imports(site, page, only_shown=True)


def _follow_imports(site: Site, page: Page, *, only_shown: bool) -> list[Page]:
    found = {page.path: page}
    pending = [page]
    while pending:
        for path, is_shown in imported_pages(site.files, pending.pop()):
            if path in site.pages and path not in found and (is_shown or not only_shown):
                found[path] = site.pages[path]
                pending.append(found[path])
    return list(found.values())[1:]


@derived
def docs_showing(site: Site) -> dict[str, list[Doc]]:
    """Map each file to the Docs, other than its own, on which its content is shown."""
    shown = defaultdict(list)
    for edition in site.editions.values():
        for doc in edition.docs.values():
            if doc is not site.docs[doc.page.path]:
                shown[doc.page.path].append(doc)
            for partial in partials_shown(site, doc.page):
                shown[partial.path].append(doc)
    return dict(shown)


@derived
def _imported_by_pages(site: Site) -> set[str]:
    pages = (page for page in site.pages.values() if site.docs[page.path].source.kind)
    return {partial.path for page in pages for partial in partials_imported(site, page)}


@derived
def _imported_by_scripts(site: Site) -> set[str]:
    """Find the partials that the site's React pages and components import."""
    paths = set()
    for script in (f"src/{name}" for name in site.files.walk("src")):
        if script.endswith((".js", ".jsx", ".ts", ".tsx")) and may_name_markdown(site, script):
            sources = script_at(site, script).sources
            paths |= {imported_path(site.files, script, request_of(source)) for source in sources}
    pages = [site.pages[path] for path in paths if path in site.pages]
    return {partial.path for page in pages for partial in (page, *partials_imported(site, page))}


@derived
def _imported_as_text(site: Site) -> set[str | None]:
    """Find the files that pages import through a loader or with a query, as to show their source."""
    paths = set()
    for page in site.pages.values():
        for source, _ in _markdown_imports(page):
            if source != request_of(source):
                paths.add(imported_path(site.files, page.path, request_of(source)))
    return paths


def is_imported(site: Site, page: Page) -> bool:
    """Whether a page, or one of the site's scripts, imports a partial."""
    return any(page.path in find(site) for find in (_imported_by_pages, _imported_as_text, _imported_by_scripts))
