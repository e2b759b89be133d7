"""What a run could not check. None of it passes in silence."""

from collections.abc import Iterator

from isbdm_lint.engine.selection import Selection
from isbdm_lint.errors import UsageError
from isbdm_lint.loading.loader import Loader
from isbdm_lint.site.model import Site
from isbdm_lint.site.past import git_notices
from isbdm_lint.targets.mentions import data_files
from isbdm_lint.targets.provided import unknown_names
from isbdm_lint.targets.unknowns import assumptions
from isbdm_lint.text import listed


def notices_of(site: Site, selection: Selection, loader: Loader) -> Iterator[str]:
    files = site.files
    yield from filter(None, [site.configuration.notice, *selection.notices])
    for find in (assumptions, unknown_names, git_notices):
        yield from find(site)
    if paths := listed(map(files.shown, sorted(loader.with_bare_cr & site.pages.keys()))):
        yield f"{paths}: Docusaurus cannot read front matter whose lines end in CR alone. Save with LF or CRLF"
    others = [path for path in selection.request.paths if path not in site.pages and files.is_file(path)]
    known = (site.configuration.path, *data_files(site)) if others else ()
    if paths := listed(files.shown(path) for path in others if path not in known):
        yield f"{paths}: no page of the site, so not checked"


def require_pages(site: Site, selection: Selection) -> None:
    """A run that checks nothing must not pass."""
    if not site.pages and not site.closed_folders:
        where = listed((content.path for content in site.settings.content.values()), "or")
        raise UsageError(
            f"{site.files.shown('.')}: the site has no pages {f'in {where}' if where else 'at all'}. "
            "Set `path` under [content.docs] in isbdm-lint.toml."
        )
    folders = [path for path in selection.request.paths if not site.files.is_file(path)]
    known = [*site.pages, *site.closed_folders, site.configuration.path]
    if folders and not any(map(selection.is_given, known)):
        raise UsageError(f"{listed(map(site.files.shown, folders), 'or')}: no page of the site is there")
