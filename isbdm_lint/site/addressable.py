"""Whether a page's name and slug make an address that the site can build, and that a browser then finds."""

from typing import Literal, NamedTuple

from isbdm_lint.reading.urls import misread_in_route, unfit_in_file_name, unfit_in_path, unfit_in_route
from isbdm_lint.site.editions import Doc, placing
from isbdm_lint.site.routes import page_slug


class UnfitName(NamedTuple):
    part: str
    """The characters at fault."""
    written_in: Literal["slug", "id", "file"]
    stops_the_build: bool
    """Otherwise the site builds, and shows "Page Not Found" at the page's address."""
    is_cured_by_a_slug: bool = True


def unfit_name(doc: Doc) -> UnfitName | None:
    """Return what keeps a page from having an address, if anything does."""
    source = doc.source
    head = placing(doc.page)
    if not source.kind:
        return None
    plugin = source.collection.content.plugin
    slug = page_slug(source.collection.content, source.name, head)
    # The docs plugin works out the slug of a draft too, before it drops the page.
    stopping = unfit_in_path(slug) if plugin == "docs" else ""
    if doc.is_published and (cut := unfit_in_file_name(source.name)):
        return UnfitName(cut, "file", stops_the_build=True, is_cured_by_a_slug=False)
    if plugin == "pages" and not head.text("slug"):
        slug = slug.replace("%", "").replace("#", "")  # That plugin escapes them.
    misread = ""
    if doc.is_published:
        stopping = stopping or unfit_in_route(slug)
        misread = misread_in_route(slug)
    part = stopping or misread
    if not part:
        return None
    if part in head.text("slug"):
        return UnfitName(part, "slug", stops_the_build=bool(stopping))
    return UnfitName(part, "id" if part in head.text("id") else "file", stops_the_build=bool(stopping))
