"""Routes that two files claim, and names of which no route can be made."""

from collections.abc import Iterator

from isbdm_lint.finding import Finding, Related
from isbdm_lint.reading.needs import STOPS
from isbdm_lint.rules.registry import site_rule
from isbdm_lint.site.addressable import UnfitName, unfit_name
from isbdm_lint.site.model import Site
from isbdm_lint.site.pages import Page
from isbdm_lint.targets.redirects import taken_addresses
from isbdm_lint.text import clipped

_HOLDERS = {"static file": "a static file", "redirect": "another redirect"}


@site_rule("error")
def duplicate_route(site: Site) -> Iterator[Finding]:
    """Two files with one route.

    Only one of them can be reached. A redirect from an address that is taken is reported if it stops the build.

    Wrong: `docs/notes.mdx` beside `docs/notes/index.mdx`.

    Right: one of the two renamed, or given a `slug` of its own.
    """
    # A page, a static file or another redirect may have taken a redirect's address.
    yield from _pages_with_one_route(site)
    for source, holder, page_path in taken_addresses(site):
        yield Finding(
            source.slot.span,
            f"The redirect's old address, {clipped(source.value)}, is that of {page_path or _HOLDERS[holder]}{STOPS}",
            help="Remove the redirect, or correct its `from`.",
            subject=f"redirect {source.value}",
            path=site.configuration.path,
        )


def _pages_with_one_route(site: Site) -> Iterator[Finding]:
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


def name_that_stops_the_build(site: Site, page: Page) -> Iterator[Finding]:
    """Report, for `broken-link`, a page whose file name, `id` or `slug` can be no address."""
    unfit = unfit_name(site.docs[page.path])
    if unfit and unfit.stops_the_build:
        yield _finding_at_name(
            page, unfit, f"{_place_of(unfit)} can be no address, because of {_unfit_part_in_words(unfit)}{STOPS}"
        )


def name_that_is_misread(site: Site, page: Page) -> Iterator[Finding]:
    """Report, for `misread-markup`, a page that builds and is then not found at its own address."""
    unfit = unfit_name(site.docs[page.path])
    if unfit and not unfit.stops_the_build:
        message = f'{_place_of(unfit)} has {_unfit_part_in_words(unfit)}, so its address shows "Page Not Found"'
        yield _finding_at_name(page, unfit, message)


def _place_of(unfit: UnfitName) -> str:
    return "This page's file or folder name" if unfit.written_in == "file" else f"This page's `{unfit.written_in}`"


def _unfit_part_in_words(unfit: UnfitName) -> str:
    if unfit.part.isspace():
        return "a space at its end" if unfit.part == " " else "a tab or a line break"
    return f"`{clipped(unfit.part, 60)}`"


def _finding_at_name(page: Page, unfit: UnfitName, message: str) -> Finding:
    what = "the brackets" if unfit.part.startswith("(") else "that"
    if unfit.written_in != "file":
        span = page.head.span(unfit.written_in)
        help = f"Take {what} out of the `{unfit.written_in}`."
    else:
        span = (0, 0)
        help = f"Take {what} out of the name; `--move` brings the links along."
        if unfit.is_cured_by_a_slug:
            help += " Or give the page a `slug` that begins with a slash."
    return Finding(span, message, help=help, subject=f"own address {unfit.part}")
