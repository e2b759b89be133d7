"""Completion. Where the cursor stands is told from the text around it, since a half-typed page does not parse."""

import re

from lsprotocol import types as lsp
from msgspec.structs import replace

from isbdm_lint.reading.fences import find_fences
from isbdm_lint.server.completion import addresses, cells, examples, keys, relatives
from isbdm_lint.server.completion.cursor import Cursor, Offer
from isbdm_lint.server.hover import card, markup
from isbdm_lint.server.view import View
from isbdm_lint.site.pages import Page

TRIGGERS = ['"', "'", "(", "/", "#", " "]
_ITEMS = "text_document.completion.completion_item"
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
    has_snippets = view.editor.can(f"{_ITEMS}.snippet_support")
    keeps_indent = lsp.InsertTextMode.AsIs in (view.editor.can(f"{_ITEMS}.insert_text_mode_support.value_set") or ())
    indent = "" if keeps_indent else cursor.indent

    def item(index: int, offer: Offer) -> lsp.CompletionItem:
        typed = lines.text[offer.edit.start : cursor.at]
        # Of a plain text, Neovim inserts only the first word.
        is_snippet = has_snippets and (Offer.STOP in offer.edit.text or len(offer.edit.text.split()) > 1)
        new = _snippet(offer.edit.text, indent) if is_snippet else offer.edit.text.replace(Offer.STOP, "")
        edit = lines.edit(replace(offer.edit, text=new))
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
            insert_text_mode=lsp.InsertTextMode.AsIs if keeps_indent else None,
            text_edit=edit,
            additional_text_edits=[lines.edit(other) for other in offer.others] or None,
        )

    return lsp.CompletionList(
        items=[item(index, offer) for index, offer in enumerate(offers[:_MOST])], is_incomplete=bool(offers)
    )


def _snippet(text: str, indent: str) -> str:
    """`indent` is what the editor will itself put before each further line."""
    return re.sub(r"[\\$]", r"\\\g<0>", text).replace(f"\n{indent}", "\n").replace(Offer.STOP, "$0")
