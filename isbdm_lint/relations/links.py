"""Each page's links, from its body and its front matter, with their targets."""

from msgspec import Struct

from isbdm_lint.reading.page import Link
from isbdm_lint.relations.elements import Reference, references_of
from isbdm_lint.site.editions import Doc
from isbdm_lint.site.model import Site, derived
from isbdm_lint.site.pages import Page
from isbdm_lint.site.partials import viewers
from isbdm_lint.targets.resolution import Target, resolve


class Followed(Struct, frozen=True, gc=False):
    link: Link
    target: Target
    reference: Reference | None
    """Set for a sub-type or super-type."""


@derived
def links_of(site: Site, page: Page) -> list[Followed]:
    """Follow a page's links in its own locale."""
    if page.fault:
        return []
    home = site.homes[page.path]
    followed = [Followed(ref.link, ref.target, ref) for ref in references_of(site, page) if ref.link]
    followed += [
        Followed(link, resolve(site, home, home.source, link.kind, link.url), None) for link in page.body.links
    ]
    return followed


@derived
def broken_links_of(site: Site, page: Page) -> list[tuple[Followed, Doc]]:
    """Return each broken link once, with the first Doc on which it is broken."""
    home, others = site.homes[page.path], viewers(site).get(page.path, ())
    broken = []
    for followed in links_of(site, page):
        link = followed.link
        if link.slot is None:
            continue
        if followed.target.is_broken:
            broken.append((followed, home))
            continue
        for viewer in others:
            if (target := resolve(site, viewer, home.source, link.kind, link.url)).is_broken:
                broken.append((Followed(link, target, followed.reference), viewer))
                break
    return broken
