"""Which pages import and show which partials."""

from collections import defaultdict

from isbdm_lint.site.editions import Doc
from isbdm_lint.site.model import Site, derived, imported_path
from isbdm_lint.site.pages import Page, summary
from isbdm_lint.site.scripts import may_name_markdown, script_at


@summary
def imported_pages(page: Page) -> list[tuple[str, bool]]:
    """Return the Markdown files that a page imports, each with whether the page shows it."""
    paths = ((imported_path(page.path, statement.source), statement.name) for statement in page.body.imports)
    return [(path, bool(page.body.use_of(name))) for path, name in paths if path]


@derived
def included(site: Site, page: Page, rendered_only: bool) -> list[Page]:
    """Return the files that a page imports, directly or through others."""
    found = {page.path: page}
    pending = [page]
    while pending:
        for path, is_shown in imported_pages(pending.pop()):
            if path in site.pages and path not in found and (is_shown or not rendered_only):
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
            for partial in included(site, doc.page, True):
                shown[partial.path].append(doc)
    return dict(shown)


@derived
def _imported_by_pages(site: Site) -> set[str]:
    pages = (page for page in site.pages.values() if site.docs[page.path].source.kind)
    return {partial.path for page in pages for partial in included(site, page, False)}


@derived
def _imported_by_scripts(site: Site) -> set[str]:
    """Find the partials that the site's React pages and components import."""
    paths = set()
    for script in (f"src/{name}" for name in site.files.walk("src")):
        if script.endswith((".js", ".jsx", ".ts", ".tsx")) and may_name_markdown(site, script):
            paths |= {imported_path(script, source) for source in script_at(site, script).sources}
    pages = [site.pages[path] for path in paths if path in site.pages]
    return {partial.path for page in pages for partial in (page, *included(site, page, False))}


def is_imported(site: Site, page: Page) -> bool:
    return page.path in _imported_by_pages(site) or page.path in _imported_by_scripts(site)
