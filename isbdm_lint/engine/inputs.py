"""Reading what a request compares the site with: a build, RDF files, an earlier revision."""

from isbdm_lint.engine.request import Request
from isbdm_lint.errors import UsageError
from isbdm_lint.loading.assembly import assemble
from isbdm_lint.loading.loader import Loader
from isbdm_lint.rules.inputs import Inputs
from isbdm_lint.settings.loading import OwnFile, load_settings
from isbdm_lint.site.model import Evidence, Site


def read_inputs(request: Request, site: Site, loader: Loader, own: OwnFile | None) -> tuple[Inputs, list[str]]:
    """Return the inputs, and notices of what was passed over."""
    inputs, root = Inputs(), loader.files.root
    notices: list[str] = []
    if request.since:
        inputs.since, inputs.earlier = request.since, _site_at(request.since, loader, own)
        if not inputs.earlier.pages:
            notices.append(f"--since {request.since}: the site had no pages here then, so no URI was compared")
    if request.build or request.rdf:
        from isbdm_lint.rdf.inputs import read_build, read_rdf_file

        inputs.rdf_files = [read_rdf_file(path, root, site.settings.json_ld_contexts) for path in request.rdf]
        notices += (notice for file in inputs.rdf_files for notice in file.notices)
        if request.build:
            inputs.built, skipped = read_build(request.build, site, loader.progress)
            notices += (f"the build has no `{locale}` folder, so that locale was not compared" for locale in skipped)
    return inputs, notices


def _site_at(revision: str, loader: Loader, own: OwnFile | None) -> Site:
    from isbdm_lint.files.revision import RevisionFiles

    if not loader.files.root:
        raise UsageError(f"--since {revision}: the site must be in a git repository")
    files = RevisionFiles(loader.files.root, revision)
    configuration = load_settings(files, loader.cache, own, loader.settings.site.docusaurus_version)
    # With the same rules, the pages that have not changed since are already in the cache.
    return assemble(Loader(files, configuration, loader.cache, loader.rules, loader.progress), Evidence())
