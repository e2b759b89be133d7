"""Each page's links, from its body and its front matter, with their targets."""

from msgspec import Struct
from msgspec.structs import replace

from isbdm_lint.reading.page import Link
from isbdm_lint.relations.elements import Reference, references_of
from isbdm_lint.site.counterparts import doc_meant
from isbdm_lint.site.editions import Doc
from isbdm_lint.site.model import Site, derived
from isbdm_lint.site.pages import Page
from isbdm_lint.site.partials import docs_showing
from isbdm_lint.targets.resolution import Target, resolve


class ResolvedLink(Struct, frozen=True, gc=False):
    link: Link
    target: Target
    """Where the link really leads, which decides whether it works."""
    meant: Doc | None
    """The page that it stands for in its own version, which decides what its label must say."""
    reference: Reference | None = None
    """Set for a sub-type or super-type."""


def page_meant(site: Site, linking: Doc, target: Target) -> Doc | None:
    """Return the page whose wording a link copies. A release copies none from pages that are still being edited."""
    if not target.doc and target.state != "missing":
        return None
    meant = doc_meant(site, linking, target.doc, target.address)
    if meant and linking.source.collection.is_release and not meant.source.collection.is_release:
        return None
    return meant


@derived
def links_of(site: Site, page: Page) -> list[ResolvedLink]:
    """Follow a page's links in its own locale."""
    if page.fault:
        return []
    own_doc = site.docs[page.path]
    resolved = []
    for reference in references_of(site, page):
        if reference.link:
            meant = page_meant(site, own_doc, reference.target)
            resolved.append(ResolvedLink(reference.link, reference.target, meant, reference))
    for link in page.body.links:
        target = resolve(site, own_doc, own_doc.source, link.kind, link.url)
        resolved.append(ResolvedLink(link, target, page_meant(site, own_doc, target)))
    return resolved


@derived
def broken_links_of(site: Site, page: Page) -> list[tuple[ResolvedLink, Doc]]:
    """Return each broken link once, with the first Doc on which it is broken."""
    own_doc = site.docs[page.path]
    also_shown_on = docs_showing(site).get(page.path, ())
    broken = []
    for resolved in links_of(site, page):
        link = resolved.link
        if link.slot is None:
            continue
        if resolved.target.is_broken:
            broken.append((resolved, own_doc))
            continue
        for shown_on in also_shown_on:
            target = resolve(site, shown_on, own_doc.source, link.kind, link.url)
            if target.is_broken:
                broken.append((replace(resolved, target=target), shown_on))
                break
    return broken
