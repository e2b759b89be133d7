"""Reading what a request compares the site with: a build, RDF files, an earlier revision."""

from isbdm_lint.engine.request import Request
from isbdm_lint.loading.assembly import assemble
from isbdm_lint.loading.loader import Loader
from isbdm_lint.rules.inputs import Inputs
from isbdm_lint.settings.loading import OwnFile, load_settings
from isbdm_lint.site.model import Evidence, Site


def read_inputs(request: Request, site: Site, loader: Loader, own: OwnFile | None) -> tuple[Inputs, list[str]]:
    """Return the inputs, and notices of what was passed over."""
    inputs = Inputs()
    root = loader.files.root
    notices: list[str] = []
    if request.since:
        notices += _add_earlier_site(inputs, request.since, loader, own)
    if request.build or request.rdf:
        from isbdm_lint.rdf.inputs import read_build, read_rdf_file

        inputs.rdf_files = [read_rdf_file(path, root, site.settings.json_ld_contexts) for path in request.rdf]
        notices += (notice for file in inputs.rdf_files for notice in file.notices)
        if request.build:
            inputs.built, skipped = read_build(request.build, site, loader.progress)
            notices += (f"the build has no `{locale}` folder, so that locale was not compared" for locale in skipped)
    return inputs, notices


def _add_earlier_site(inputs: Inputs, since: str, loader: Loader, own: OwnFile | None) -> list[str]:
    """Read the site at the revision that `--since` means into `inputs`, and return notices."""
    from isbdm_lint.files.revision import RevisionFiles

    files = RevisionFiles(loader.files.root, since)
    configuration = load_settings(files, loader.cache, own, loader.settings.site.docusaurus_version)
    # With the same rules, the pages that have not changed since are already in the cache.
    inputs.earlier = assemble(Loader(files, configuration, loader.cache, loader.rules, loader.progress), Evidence())
    inputs.since = since
    inputs.since_commit = files.since.commit
    inputs.since_name = files.since.name
    notices = []
    if files.since.notice:
        notices.append(f"--since {since}: {files.since.notice}")
    if not inputs.earlier.pages:
        notices.append(f"--since {since}: the site had no pages here then, so no URI was compared")
    return notices
