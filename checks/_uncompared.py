"""For `rdf-mismatch`: a page that an input describes, but that cannot be compared with it.

The page has a finding of its own for the cause, but that may be accepted or turned off.
"""

from isbdm_lint.finding import Finding, Related, Span
from isbdm_lint.rdf.meaning import TYPES
from isbdm_lint.site.model import Site
from isbdm_lint.site.pages import Page
from isbdm_lint.text import listed


def uncompared_page(site: Site, page: Page, what: str, option: str) -> Finding:
    """Say, at the page, that `what` was not compared with it. `option` is `build` or `rdf`."""
    reason, span = _obstacle(page)
    return Finding(
        span,
        f"{what} was not compared with {site.files.shown(page.path)}: {reason}",
        help="Mend that page first.",
        subject=f"{option} not compared {page.path}",
        related=Related(page.path, span, reason) if option == "rdf" else None,
        path=page.path,
    )


def _obstacle(page: Page) -> tuple[str, Span]:
    if page.head.fault:
        return "its front matter cannot be read", page.head.fault.span
    if page.kind == "element":
        element = page.element
        if not element.id.text:
            return "it has no `id`", element.id.span
        return f"its `{element.type.name}` is not {listed(TYPES, 'or')}", element.type.span
    if page.fault:
        return "its table cannot be read", page.fault.span
    return "its file of concepts cannot be read", page.vocabulary.csv_file.span
