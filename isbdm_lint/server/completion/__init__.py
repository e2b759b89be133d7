"""Completion. Where the cursor stands is told from the text around it, since a half-typed page does not parse."""

import re

from lsprotocol import types as lsp
from msgspec.structs import replace

from isbdm_lint.reading.fences import find_fences
from isbdm_lint.server.completion.addresses import address_offers
from isbdm_lint.server.completion.cells import cell_offers
from isbdm_lint.server.completion.cursor import Cursor, Offer
from isbdm_lint.server.completion.examples import example_offers
from isbdm_lint.server.completion.front_matter_line import read_cursor_line
from isbdm_lint.server.completion.keys import key_and_value_offers
from isbdm_lint.server.completion.relatives import relative_offers
from isbdm_lint.server.editor import Editor
from isbdm_lint.server.hover import describe_page, for_editor
from isbdm_lint.server.lines import Lines
from isbdm_lint.server.view import View
from isbdm_lint.site.pages import Page

TRIGGERS = ['"', "'", "(", "/", "#", " "]
_ITEM = "text_document.completion.completion_item"
_MOST_OFFERS = 400
_MOST_DESCRIBED = 30


def complete(view: View, page: Page, params: lsp.CompletionParams) -> lsp.CompletionList:
    """Return what may be typed at the cursor, the likeliest first."""
    lines = view.lines(page.path)
    cursor = Cursor(view.site, page, lines.text, lines.offset(params.position))
    has_typed_space = params.context is not None and params.context.trigger_character == " "
    # Enter may come next, and would take the first offer in place of ending the line.
    may_end_line = has_typed_space and cursor.before.rstrip()[-1:] in ("", ":", ",", "{", "[")
    offers = [] if may_end_line else _offers_at(cursor)[:_MOST_OFFERS]
    items = [_item(view.editor, cursor, lines, offer, position) for position, offer in enumerate(offers)]
    return lsp.CompletionList(items=items, is_incomplete=bool(items))


def _offers_at(cursor: Cursor) -> list[Offer]:
    fences = find_fences(cursor.text)
    if fences.body and fences.start <= cursor.at <= fences.end:
        is_on_closing_line = cursor.at == fences.end < fences.body
        return [] if is_on_closing_line else _offers_in_front_matter(cursor)
    for find_offers in (example_offers, address_offers, cell_offers):
        offers = find_offers(cursor)
        if offers is not None:
            return offers
    return []


def _offers_in_front_matter(cursor: Cursor) -> list[Offer]:
    line = read_cursor_line(cursor)
    if not line:
        return []
    relatives = relative_offers(cursor, line)
    return key_and_value_offers(cursor, line) if relatives is None else relatives


def _item(editor: Editor, cursor: Cursor, lines: Lines, offer: Offer, position: int) -> lsp.CompletionItem:
    """Put an offer into the protocol's terms, as far as the editor takes them."""
    text = offer.edit.text
    keeps_indent = editor.takes(f"{_ITEM}.insert_text_mode_support.value_set", lsp.InsertTextMode.AsIs)
    # Of a plain text, Neovim inserts only the first word.
    is_snippet = editor.can(f"{_ITEM}.snippet_support") and (Offer.STOP in text or len(text.split()) > 1)
    if is_snippet:
        text = _as_snippet(text, indent="" if keeps_indent else cursor.indent)
    else:
        text = text.replace(Offer.STOP, "")

    description = offer.about
    if offer.page and position < _MOST_DESCRIBED:
        description = describe_page(cursor.site, offer.page, offer.anchor)
    # The editor filters again, by letters in their order, and must not drop what was found by words.
    typed = lines.text[offer.edit.start : cursor.at]
    filter_text = " ".join(part for part in (typed, offer.label, offer.detail) if part)
    return lsp.CompletionItem(
        label=offer.label,
        kind=lsp.CompletionItemKind.Reference if offer.page else lsp.CompletionItemKind.Property,
        detail=offer.detail or None,
        documentation=for_editor(editor, f"{_ITEM}.documentation_format", description) if description else None,
        sort_text=f"{position:04}",
        filter_text=filter_text,
        insert_text_format=lsp.InsertTextFormat.Snippet if is_snippet else None,
        insert_text_mode=lsp.InsertTextMode.AsIs if keeps_indent else None,
        text_edit=lines.edit(replace(offer.edit, text=text)),
        additional_text_edits=[lines.edit(other) for other in offer.others] or None,
    )


def _as_snippet(text: str, indent: str) -> str:
    """Write a text in the syntax of snippets. `indent` is what the editor will itself put before each further line."""
    escaped = re.sub(r"[\\$]", r"\\\g<0>", text)
    return escaped.replace(f"\n{indent}", "\n").replace(Offer.STOP, "$0")
