"""Reading what a request compares the site with: a build, RDF files, an earlier revision."""

import os
from collections import Counter
from collections.abc import Sequence

from isbdm_lint.engine.request import Request
from isbdm_lint.files.source import Files
from isbdm_lint.loading.assembly import assemble
from isbdm_lint.loading.loader import Loader
from isbdm_lint.rules.inputs import Inputs
from isbdm_lint.settings.loading import OwnFile, load_settings
from isbdm_lint.site.model import Evidence, Site
from isbdm_lint.site.past import moves
from isbdm_lint.text import listed


def read_inputs(request: Request, site: Site, loader: Loader, own: OwnFile | None) -> tuple[Inputs, list[str]]:
    """Return the inputs, and notices of what was passed over."""
    inputs = Inputs()
    notices: list[str] = []
    if request.since:
        notices += _add_earlier_site(inputs, request.since, site, loader, own)
    if request.rdf:
        notices += _add_rdf_files(inputs, request.rdf, site)
    if request.build:
        notices += _add_build(inputs, request.build, site, loader)
    return inputs, notices


def _add_rdf_files(inputs: Inputs, paths: Sequence[str], site: Site) -> list[str]:
    """Read the files of RDF and the spreadsheets into `inputs`, and return notices."""
    from isbdm_lint.sheets.notices import sheet_notices
    from isbdm_lint.sheets.workbooks import is_spreadsheet, read_workbook

    root = site.files.root
    notices: list[str] = []
    for path in paths:
        if is_spreadsheet(path):
            book = read_workbook(path, root)
            inputs.rdf_files.append(book)
            notices += sheet_notices(site, book)
        else:
            from isbdm_lint.rdf.files import file_notices, read_rdf_file  # Which imports rdflib.

            file = read_rdf_file(path, root, site.settings.json_ld_contexts)
            inputs.rdf_files.append(file)
            notices += file_notices(site, file)
    return notices


def _add_build(inputs: Inputs, folder: str, site: Site, loader: Loader) -> list[str]:
    """Read the elements' built pages into `inputs`, and return notices."""
    from isbdm_lint.rdf.files import read_build

    inputs.built, unbuilt_locales = read_build(folder, site, loader.progress)
    if not inputs.built and not unbuilt_locales:
        return ["--build compared nothing: the site has no published elements"]
    way_out = "build it, or leave it out of `locales` under [site]"
    return [f"the build has no `{code}` folder, so that locale was not compared; {way_out}" for code in unbuilt_locales]


def _add_earlier_site(inputs: Inputs, since: str, site: Site, loader: Loader, own: OwnFile | None) -> list[str]:
    """Read the site at the revision that `--since` means into `inputs`, and return notices."""
    from isbdm_lint.files.revision import RevisionFiles

    files = RevisionFiles(loader.files.root, since)
    inputs.earlier = _site_in(files, loader, own)
    if not inputs.earlier.pages:
        inputs.earlier = _site_before_its_move(site, since, loader, own) or inputs.earlier
    inputs.since = since
    inputs.since_commit = files.since.commit
    inputs.since_name = files.since.name
    notices = []
    if files.since.notice:
        notices.append(f"--since {since}: {files.since.notice}")
    if not inputs.earlier.pages:
        notices.append(f"--since {since}: the site had no pages here then, so no URI was compared")
    if unread := _changed_but_unread(inputs.earlier, site):
        paths = listed(map(site.files.shown, unread))
        notices.append(f"--since {since}: {paths}: the front matter could not be read then, so no URI was compared")
    return notices


def _site_in(files: Files, loader: Loader, own: OwnFile | None) -> Site:
    configuration = load_settings(files, loader.cache, own, loader.settings.site.docusaurus_version)
    # With the same rules, the pages that have not changed since are already in the cache.
    return assemble(Loader(files, configuration, loader.cache, loader.rules, loader.progress), Evidence())


def _site_before_its_move(site: Site, since: str, loader: Loader, own: OwnFile | None) -> Site | None:
    """Return the site that another folder held at a revision, if git shows that most of its pages were moved here."""
    from isbdm_lint.files.revision import RevisionFiles

    folders = Counter(old.removesuffix(path) for old, path in moves(site).items() if old.endswith(f"/{path}"))
    for folder, moved in folders.most_common():
        root = os.path.normpath(os.path.join(loader.files.root, folder))
        former = _site_in(RevisionFiles(root, since), loader, own)
        if 0 < len(former.pages) < moved * 2:
            return former
    return None


def _changed_but_unread(earlier: Site, site: Site) -> list[str]:
    """Return the pages whose front matter had a fault at the earlier revision, and that have changed or gone since."""
    paths = []
    for path, old in earlier.pages.items():
        new = site.pages.get(path)
        if old.head.fault and not (new and new.text == old.text):
            paths.append(path)
    return paths
