"""An entry of an example table: a whole one, or its element and address together."""

import re
from collections.abc import Iterator

from isbdm_lint.finding import Edit
from isbdm_lint.reading.dialect import Component
from isbdm_lint.server.completion.cursor import Cursor, Offer, shown_title
from isbdm_lint.site.editions import Doc

_STRING = r""""(?:[^"\\\n]|\\.)*"?|'(?:[^'\\\n]|\\.)*'?|`(?:[^`\\]|\\.)*`?"""
_TOKEN = re.compile(rf"{_STRING}|//.*|/\*[\s\S]*?\*/|[\[\]{{}}]|</?[A-Z]")
_FIELD = re.compile(rf"""["']?(?P<key>\w+)["']?\s*:\s*(?P<value>{_STRING})|{_STRING}|[{{}}\]]""")
_WORDS_AFTER_BRACE = re.compile(r"""(?P<entry>\{\s*(?P<words>[^{}\[\]"':]*))$""")
_WORDS_BETWEEN_ENTRIES = re.compile(r"""(?:^|[\[,])\s*(?P<entry>(?P<words>[^{}\[\]"':/]*))$""")


def example_offers(cursor: Cursor) -> list[Offer] | None:
    """Return the elements that an entry at the cursor may name, or None if the cursor is in no example table."""
    for name, component in cursor.site.settings.components.items():
        tag_start = cursor.text.rfind(f"<{name}", 0, cursor.at)
        if tag_start < 0 or not (component.entries and component.links and component.label):
            continue
        opening = re.compile(rf"\b{re.escape(component.entries)}=\{{\s*\[").search(cursor.text, tag_start, cursor.at)
        brackets = _open_brackets(cursor, opening.end()) if opening else None
        if brackets is None:
            continue
        if not brackets:
            return _whole_entry_offers(cursor, component, has_brace=False)
        if len(brackets) > 1:
            return []
        if fields := list(_text_fields(cursor.text, brackets[0])):
            return _label_and_address_offers(cursor, component, fields)
        return _whole_entry_offers(cursor, component, has_brace=True)
    return None


def _open_brackets(cursor: Cursor, start: int) -> list[int] | None:
    """Return where the brackets that are open at the cursor begin, or None if the list has ended."""
    opened: list[int] = []
    for token in _TOKEN.finditer(cursor.text, start, cursor.at):
        first = token[0][0]
        if first in "[{":
            opened.append(token.end())
        elif first in "]}" and opened:
            opened.pop()
        elif first in "]}<" and not opened:
            return None
    return opened


def _text_fields(text: str, start: int) -> Iterator[re.Match[str]]:
    """Yield each `key: "text"` of the entry that begins at `start`."""
    for field in _FIELD.finditer(text, start):
        if field[0] in ("{", "}", "]"):
            return
        if field["key"]:
            yield field


def _label_and_address(cursor: Cursor, component: Component, doc: Doc, quote: str) -> dict[str, str]:
    """Return the two keys by which an entry names an element, with their values escaped for a quotation mark."""
    return {
        component.label: cursor.escaped(shown_title(cursor.site, doc), "script", quote),
        component.links[0]: cursor.escaped(cursor.address(doc), "script", quote),
    }


def _whole_entry_offers(cursor: Cursor, component: Component, has_brace: bool) -> list[Offer]:
    """Offer a whole entry of an example for each element that the typed words may mean."""
    typed = (_WORDS_AFTER_BRACE if has_brace else _WORDS_BETWEEN_ENTRIES).search(cursor.before)
    if not typed:
        return []
    start = cursor.line_start + typed.start("entry")
    end = cursor.at
    if has_brace and (closing := re.match(r"\s*\},?", cursor.after)):
        end += closing.end()
    earlier = cursor.text[:start].rstrip()
    missing_comma = [Edit(len(earlier), len(earlier), ",")] if earlier.endswith("}") else []
    has_own_line = not cursor.text[cursor.line_start : start].strip()

    offers = []
    for doc in cursor.search(typed["words"], only_elements=True):
        values = _label_and_address(cursor, component, doc, '"') | {"value": Offer.STOP}
        fields = [f'{key}: "{value}"' for key, value in values.items()]
        if has_own_line:
            inside = ",".join(f"\n{cursor.indent}  {field}" for field in fields) + f"\n{cursor.indent}"
        else:
            inside = ", ".join(fields)
        offers.append(cursor.offer(doc, Edit(start, end, "{" + inside + "},"), *missing_comma))
    return offers


def _label_and_address_offers(cursor: Cursor, component: Component, fields: list[re.Match[str]]) -> list[Offer]:
    """With the cursor in an entry's label or address, return offers that write both."""
    written = {field["key"]: field for field in fields if field["key"] in (component.label, component.links[0])}
    around_cursor = [field for field in written.values() if field.start("value") < cursor.at <= field.end("value")]
    if not around_cursor:
        return []
    own = around_cursor[0]
    quote = own["value"][0]
    start = own.start("value") + 1
    is_closed = len(own["value"]) > 1 and own["value"].endswith(quote)
    is_past_closing_quote = is_closed and cursor.at == own.end("value")
    if is_past_closing_quote or start < cursor.line_start:
        return []
    end = min(own.end("value"), cursor.line_end) if is_closed else cursor.at
    before_key = cursor.text[cursor.line_start : own.start()]
    gap = " " if before_key.strip() else f"\n{before_key}"
    other_key = component.links[0] if own["key"] == component.label else component.label

    offers = []
    for doc in cursor.search(cursor.text[start : cursor.at], only_elements=True):
        values = _label_and_address(cursor, component, doc, quote)
        own_text = values[own["key"]] + quote
        other_text = quote + values[other_key] + quote
        if other_key in written:
            edits = [Edit(start, end, own_text), Edit(*written[other_key].span("value"), other_text)]
        else:
            edits = [Edit(start, end, f"{own_text},{gap}{other_key}: {other_text}")]
        offers.append(cursor.offer(doc, *edits))
    return offers
