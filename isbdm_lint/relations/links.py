"""Each page's links, from its body and its front matter, with their targets."""

from msgspec import Struct

from isbdm_lint.reading.page import Link
from isbdm_lint.relations.elements import Reference, references_of
from isbdm_lint.site.editions import Doc
from isbdm_lint.site.model import Site, derived
from isbdm_lint.site.pages import Page
from isbdm_lint.site.partials import docs_showing
from isbdm_lint.targets.resolution import Target, resolve


class ResolvedLink(Struct, frozen=True, gc=False):
    link: Link
    target: Target
    reference: Reference | None
    """Set for a sub-type or super-type."""


@derived
def links_of(site: Site, page: Page) -> list[ResolvedLink]:
    """Follow a page's links in its own locale."""
    if page.fault:
        return []
    own_doc = site.docs[page.path]
    resolved = [ResolvedLink(ref.link, ref.target, ref) for ref in references_of(site, page) if ref.link]
    resolved += [
        ResolvedLink(link, resolve(site, own_doc, own_doc.source, link.kind, link.url), None)
        for link in page.body.links
    ]
    return resolved


@derived
def broken_links_of(site: Site, page: Page) -> list[tuple[ResolvedLink, Doc]]:
    """Return each broken link once, with the first Doc on which it is broken."""
    own_doc, others = site.docs[page.path], docs_showing(site).get(page.path, ())
    broken = []
    for resolved in links_of(site, page):
        link = resolved.link
        if link.slot is None:
            continue
        if resolved.target.is_broken:
            broken.append((resolved, own_doc))
            continue
        for shown_on in others:
            if (target := resolve(site, shown_on, own_doc.source, link.kind, link.url)).is_broken:
                broken.append((ResolvedLink(link, target, resolved.reference), shown_on))
                break
    return broken
