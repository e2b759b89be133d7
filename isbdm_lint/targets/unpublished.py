"""The translations that Docusaurus never reads."""

from isbdm_lint.site.layout import join
from isbdm_lint.site.model import Site
from isbdm_lint.site.pages import Page
from isbdm_lint.site.partials import is_imported
from isbdm_lint.targets.unknowns import uncertainty_about_files


def lacks_original(site: Site, page: Page) -> bool:
    """Whether a page is a translation, and there surely is no original of its name, so that it is not published."""
    source = site.docs[page.path].source
    if not source.kind or not source.is_in_translations or page.path in site.editions[source.locale].docs:
        return False
    collection = source.collection
    original = join(collection.folder, source.name)
    if not collection.files[collection.folder]:
        return False  # Something else writes the originals, or has yet to check them out.
    return not site.files.is_file(original) and not uncertainty_about_files(site, [original])


def is_never_built(site: Site, page: Page) -> bool:
    """Whether no fault in a file can reach a reader: it lacks its original, and nothing imports it."""
    return lacks_original(site, page) and not is_imported(site, page)
