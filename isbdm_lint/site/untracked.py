"""The files that `--tracked` hides. They are not checked, but a fix must not act as if they were not there."""

from isbdm_lint.files.encoding import decode
from isbdm_lint.files.source import MARKDOWN
from isbdm_lint.files.tracked import tracked_layer
from isbdm_lint.history.revisions import PageRevision, revision_of
from isbdm_lint.site.layout import join
from isbdm_lint.site.model import Site, derived, observed


@observed
def sees_only_tracked(site: Site, _: str) -> bool:
    return bool(tracked_layer(site.files))


@observed
def is_hidden(site: Site, path: str) -> bool:
    layer = tracked_layer(site.files)
    return bool(layer and layer.hides(path))


@observed
def _hidden_pages(site: Site, folder: str) -> dict[str, PageRevision]:
    if not (layer := tracked_layer(site.files)):
        return {}
    pages = {}
    for path in (join(folder, name) for name in layer.below.walk(folder) if name.endswith(MARKDOWN)):
        if layer.hides(path):
            try:
                pages[path] = revision_of(decode(layer.below.read(path))[0])
            except OSError:
                pages[path] = PageRevision()
    return pages


@derived
def hidden_pages(site: Site) -> dict[str, PageRevision]:
    return {path: page for c in site.collections for path, page in _hidden_pages(site, c.folder).items()}
