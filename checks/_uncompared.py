"""For `rdf-mismatch`: a page that an input describes, but that cannot be compared with it.

The page has a finding of its own for the cause, but that may be accepted or turned off.
"""

from isbdm_lint.finding import Finding, Related
from isbdm_lint.rdf.graph import why_undescribed
from isbdm_lint.site.model import Site
from isbdm_lint.site.pages import Page


def uncompared_page(site: Site, page: Page, what: str, option: str) -> Finding:
    """Say, at the page, that `what` was not compared with it. `option` is `build` or `rdf`."""
    reason, span = why_undescribed(page)
    return Finding(
        span,
        f"{what} was not compared with {site.files.shown(page.path)}: {reason}",
        help="Mend that page first.",
        subject=f"{option} not compared {page.path}",
        related=Related(page.path, span, reason) if option == "rdf" else None,
        path=page.path,
    )
