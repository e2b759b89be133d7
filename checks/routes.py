"""Routes that two files claim."""

from collections.abc import Iterator

from isbdm_lint.finding import Finding, Related
from isbdm_lint.rules.registry import site_rule
from isbdm_lint.site.model import Site


@site_rule("error")
def duplicate_route(site: Site) -> Iterator[Finding]:
    """Two files with one route.

    Only one of them can be reached, and Docusaurus does not promise which.

    Wrong: `docs/notes.mdx` beside `docs/notes/index.mdx`.

    Right: one of the two renamed, or given a `slug` of its own.
    """
    reported = set()
    for edition in site.editions.values():
        for route, (first, *others) in edition.claims.items():
            for path in others:
                page = site.pages.get(path)
                if not page or page.fault or path in reported:
                    continue
                reported.add(path)
                yield Finding(
                    page.head.span("slug" if page.head.text("slug") else "id"),
                    f"This page's route, {route or '/'}, is also that of {first}",
                    help="Rename one of the files, or give one another `slug`.",
                    subject=first,
                    related=Related(first, (0, 0), "the other page"),
                    path=path,
                )
