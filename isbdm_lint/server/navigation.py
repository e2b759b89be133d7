"""Going to a definition, finding references, and finding a page by its title."""

import re

from lsprotocol import types as lsp

from isbdm_lint.finding import Span
from isbdm_lint.server.mentions import mention_at, mentions_in
from isbdm_lint.server.searching import rank
from isbdm_lint.server.view import View
from isbdm_lint.site.concepts import concepts_of
from isbdm_lint.site.model import Site
from isbdm_lint.site.pages import Page
from isbdm_lint.site.partials import included
from isbdm_lint.text import tidy

_SYMBOLS = {"element": lsp.SymbolKind.Property, "vocabulary": lsp.SymbolKind.Enum}


def definition(view: View, page: Page, offset: int) -> lsp.Location | None:
    mention = mention_at(view.site, page, offset)
    return view.location(*_place(view.site, mention.target, mention.anchor)) if mention else None


def _place(site: Site, page: Page, anchor: str) -> tuple[str, Span]:
    for part in (page, *included(site, page, True)) if anchor else ():
        for heading in part.body.headings:
            if heading.anchor == anchor:
                return part.path, heading.span
        for concept in concepts_of(site, part):
            if concept.anchor == anchor:
                return part.path, part.head.span(*concept.key, "value")
        if written := re.search(rf"""\b(?:id|name)=["']({re.escape(anchor)})["']""", part.text):
            return part.path, written.span(1)
    return page.path, page.title_span


def references(view: View, page: Page, offset: int, with_definition: bool) -> list[lsp.Location]:
    """Find what leads where the link under the cursor does, or else to this heading, or else to this page."""
    site = view.site
    if mention := mention_at(site, page, offset):
        target, anchor = mention.target, mention.anchor
    else:
        headings = (h for h in page.body.headings if h.level > 1 and h.span[0] <= offset <= h.span[1])
        target, anchor = page, next((heading.anchor for heading in headings), "")
    places = [_place(site, target, anchor)] if with_definition else []
    places += (
        (other.path, found.span)
        for other in site.pages.values()
        for found in mentions_in(site, other)
        if found.target is target and anchor in ("", found.anchor)
    )
    return [view.location(*place) for place in dict.fromkeys(places)]


def symbols(views: list[View], query: str) -> list[lsp.SymbolInformation]:
    found = [
        (score, view, page)
        for view in views
        for page in view.site.pages.values()
        if page.title and (score := rank(query, page.title, page.path))
    ]
    return [
        lsp.SymbolInformation(
            name=tidy(page.title),
            kind=_SYMBOLS.get(page.kind, lsp.SymbolKind.File),
            location=view.location(page.path, page.title_span),
        )
        for _, view, page in sorted(found, key=lambda entry: entry[0])
    ]
