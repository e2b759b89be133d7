"""What a run could not check. None of it passes in silence."""

from collections.abc import Iterator

from isbdm_lint.engine.selection import Selection
from isbdm_lint.errors import UsageError
from isbdm_lint.loading.loader import Loader
from isbdm_lint.site.model import Site
from isbdm_lint.targets.mentions import data_files
from isbdm_lint.targets.provided import unknown_names
from isbdm_lint.targets.unknowns import assumptions
from isbdm_lint.text import listed


def notices_of(site: Site, selection: Selection, loader: Loader) -> Iterator[str]:
    """Yield what could not be read or known of a site, or done of a request."""
    if site.configuration.notice:
        yield site.configuration.notice
    yield from selection.notices
    yield from assumptions(site)
    yield from unknown_names(site)
    with_bare_cr = sorted(loader.with_bare_cr & site.pages.keys())
    if with_bare_cr:
        paths = listed(map(site.files.shown, with_bare_cr))
        yield f"{paths}: Docusaurus cannot read front matter whose lines end in CR alone. Save with LF or CRLF"
    unchecked = [path for path in selection.request.paths if _is_unchecked_file(site, path)]
    if unchecked:
        yield f"{listed(map(site.files.shown, unchecked))}: no page of the site, so not checked"


def _is_unchecked_file(site: Site, path: str) -> bool:
    """Whether a path is a file that no rule reports on."""
    if path in site.pages or not site.files.is_file(path):
        return False
    return path != site.configuration.path and path not in data_files(site)


def require_pages(site: Site, selection: Selection) -> None:
    """Raise a UsageError if the run would check no page, since it must not pass then."""
    if not site.pages and not site.closed_folders:
        content_folders = listed((content.path for content in site.settings.content.values()), "or")
        where = f"in {content_folders}" if content_folders else "at all"
        raise UsageError(
            f"{site.files.shown('.')}: the site has no pages {where}. "
            "Set `path` under [content.docs] in isbdm-lint.toml."
        )
    folders = [path for path in selection.request.paths if not site.files.is_file(path)]
    known = [*site.pages, *site.closed_folders, site.configuration.path]
    if folders and not any(map(selection.is_given, known)):
        raise UsageError(f"{listed(map(site.files.shown, folders), 'or')}: no page of the site is there")
