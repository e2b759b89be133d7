"""What the protocol calls symbols: the outline of a page, and the pages that a few words or a number may mean."""

from collections.abc import Iterator

from lsprotocol import types as lsp

from isbdm_lint.finding import Span
from isbdm_lint.server.searching import element_number, rank
from isbdm_lint.server.view import View
from isbdm_lint.site.concepts import concepts_of
from isbdm_lint.site.pages import Page
from isbdm_lint.text import tidy

_KINDS_OF_PAGE = {"element": lsp.SymbolKind.Property, "vocabulary": lsp.SymbolKind.Enum}


def find_pages(views: list[View], query: str) -> list[lsp.SymbolInformation]:
    """Return the pages whose title, number or path has all the words of a query, the best match first."""
    matches = []
    for view in views:
        for page in view.site.pages.values():
            if page.title and (match := rank(query, page.title, f"{element_number(page)} {page.path}")):
                matches.append((match, view, page))
    matches.sort(key=lambda entry: entry[0])
    return [_page_symbol(view, page, query) for _, view, page in matches]


def _page_symbol(view: View, page: Page, query: str) -> lsp.SymbolInformation:
    """Name a page so that it passes VS Code's own filter.

    VS Code sends only the first word that was typed. It then looks for that in the name, and for the other words
    in the container's name, which therefore repeats the title.
    """
    title = tidy(page.title)
    number = element_number(page)
    missing = [word for word in query.casefold().split() if word not in title.casefold()]
    if not missing:
        name = title
    elif all(word in number.casefold() for word in missing):
        name = f"{title} ({number})"
    else:
        name = f"{title} ({page.path})"
    return lsp.SymbolInformation(
        name=name,
        kind=_KINDS_OF_PAGE.get(page.kind, lsp.SymbolKind.File),
        location=view.location(page.path, page.title_span),
        container_name=f"{title} {number}".strip(),
    )


def outline(view: View, page: Page) -> list[lsp.DocumentSymbol] | list[lsp.SymbolInformation]:
    """Return a page's concepts and headings: as a tree if the editor takes one, or else as a list."""
    tree = _concept_symbols(view, page) + _heading_symbols(view, page)
    if view.editor.can("text_document.document_symbol.hierarchical_document_symbol_support"):
        return tree
    return list(_flattened(tree, view.uri(page.path), container=None))


def _concept_symbols(view: View, page: Page) -> list[lsp.DocumentSymbol]:
    symbols = []
    for concept in concepts_of(view.site, page):
        # A concept from a CSV file has no place on the page.
        if tidy(concept.name) and page.head.get(*concept.key) is not None:
            span = concept.fields_on(page).term.span
            symbols.append(_symbol(view, page, tidy(concept.name), lsp.SymbolKind.Constant, span, end=span[1]))
    return symbols


def _heading_symbols(view: View, page: Page) -> list[lsp.DocumentSymbol]:
    top: list[lsp.DocumentSymbol] = []
    open_sections: list[tuple[int, lsp.DocumentSymbol]] = []
    for heading in page.body.headings:
        start, end = heading.span
        name = tidy(heading.title.text if heading.title else "") or tidy(page.text[start:end]) or "#"
        symbol = _symbol(view, page, name, lsp.SymbolKind.String, heading.span, end=len(page.text))
        while open_sections and open_sections[-1][0] >= heading.level:
            _, ended = open_sections.pop()
            ended.range.end = view.location(page.path, (start - 1, start - 1)).range.end
        if open_sections:
            parent = open_sections[-1][1]
            parent.children = [*(parent.children or ()), symbol]
        else:
            top.append(symbol)
        open_sections.append((heading.level, symbol))
    return top


def _symbol(view: View, page: Page, name: str, kind: lsp.SymbolKind, span: Span, *, end: int) -> lsp.DocumentSymbol:
    """Return an entry of the outline, whose name is written at `span` and whose text goes on until `end`."""
    return lsp.DocumentSymbol(
        name=name,
        kind=kind,
        range=view.location(page.path, (span[0], end)).range,
        selection_range=view.location(page.path, span).range,
    )


def _flattened(tree: list[lsp.DocumentSymbol], uri: str, container: str | None) -> Iterator[lsp.SymbolInformation]:
    for symbol in tree:
        location = lsp.Location(uri, symbol.range)
        yield lsp.SymbolInformation(name=symbol.name, kind=symbol.kind, location=location, container_name=container)
        yield from _flattened(list(symbol.children or ()), uri, container=symbol.name)
