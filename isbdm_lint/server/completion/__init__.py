"""Completion. Where the cursor stands is told from the text around it, since a half-typed page does not parse."""

from lsprotocol import types as lsp

from isbdm_lint.reading.fences import find_fences
from isbdm_lint.server.completion import addresses, cells, examples, keys, relatives
from isbdm_lint.server.completion.cursor import Cursor, Offer
from isbdm_lint.server.hover import card, markup
from isbdm_lint.server.view import View
from isbdm_lint.site.pages import Page

TRIGGERS = ['"', "'", "(", "/", "#", " "]
_MOST = 400
_DOCUMENTED = 30


def complete(view: View, page: Page, params: lsp.CompletionParams) -> lsp.CompletionList:
    lines = view.lines(page.path)
    cursor = Cursor(view.site, page, lines.text, lines.offset(params.position))
    fences = find_fences(lines.text)
    if fences.start <= cursor.at <= fences.end and fences.body:
        finders = [relatives.offers, keys.offers]
    else:
        finders = [examples.offers, addresses.offers, cells.offers]
    offers = next((found for find in finders if (found := find(cursor)) is not None), [])
    if params.context and params.context.trigger_character == " " and cursor.before.rstrip()[-1:] in ":,{[":
        offers = []  # Enter may come next, and would take the first offer in place of ending the line.
    has_snippets = view.editor.can("text_document.completion.completion_item.snippet_support")

    def item(index: int, offer: Offer) -> lsp.CompletionItem:
        edit, typed = lines.edit(offer.edit), lines.text[offer.edit.start : cursor.at]
        before, stop, after = edit.new_text.partition(Offer.STOP)
        is_snippet = bool(stop and has_snippets)
        edit.new_text = f"{_literal(before)}$0{_literal(after)}" if is_snippet else before + after
        text = card(view.site, offer.page, offer.anchor) if offer.page and index < _DOCUMENTED else offer.about
        return lsp.CompletionItem(
            label=offer.label,
            kind=lsp.CompletionItemKind.Reference if offer.page else lsp.CompletionItemKind.Property,
            detail=offer.detail or None,
            documentation=markup(text) if text else None,
            sort_text=f"{index:04}",
            # The editor filters again, by letters in their order, and must not drop what was found by words.
            filter_text=" ".join(filter(None, (typed, offer.label, offer.detail))),
            insert_text_format=lsp.InsertTextFormat.Snippet if is_snippet else None,
            insert_text_mode=lsp.InsertTextMode.AsIs if "\n" in edit.new_text else None,
            text_edit=edit,
            additional_text_edits=[lines.edit(other) for other in offer.others] or None,
        )

    return lsp.CompletionList(
        items=[item(index, offer) for index, offer in enumerate(offers[:_MOST])], is_incomplete=bool(offers)
    )


def _literal(text: str) -> str:
    return text.replace("\\", "\\\\").replace("$", "\\$").replace("}", "\\}")
