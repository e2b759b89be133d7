"""The files that `--tracked` hides. They are not checked, but a fix must not act as if they were not there."""

from isbdm_lint.files.encoding import decode
from isbdm_lint.files.source import MARKDOWN
from isbdm_lint.files.tracked import tracked_layer
from isbdm_lint.history.revisions import PageRevision, revision_of
from isbdm_lint.site.layout import join
from isbdm_lint.site.model import Site, derived, observed


@observed
def sees_only_tracked(site: Site, _: str) -> bool:
    """Whether the run was given `--tracked`."""
    return bool(tracked_layer(site.files))


@observed
def is_hidden(site: Site, path: str) -> bool:
    """Whether `--tracked` hides a file that is on the disk."""
    layer = tracked_layer(site.files)
    return bool(layer and layer.hides(path))


@observed
def _hidden_pages(site: Site, folder: str) -> dict[str, PageRevision]:
    layer = tracked_layer(site.files)
    if not layer:
        return {}
    pages = {}
    for name in layer.below.walk(folder):
        path = join(folder, name)
        if name.endswith(MARKDOWN) and layer.hides(path):
            try:
                pages[path] = revision_of(decode(layer.below.read(path))[0])
            except OSError:
                pages[path] = PageRevision()
    return pages


@derived
def hidden_pages(site: Site) -> dict[str, PageRevision]:
    """Return the id, the title and the like of each page that `--tracked` hides, by path."""
    pages: dict[str, PageRevision] = {}
    for collection in site.collections:
        pages |= _hidden_pages(site, collection.folder)
    return pages
