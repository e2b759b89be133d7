"""An entry of an example table: a whole one, or its element and address together."""

import re
from collections.abc import Iterator

from isbdm_lint.finding import Edit
from isbdm_lint.reading.dialect import Component
from isbdm_lint.server.completion.cursor import Cursor, Offer, title_of
from isbdm_lint.site.editions import Doc

_STRING = r""""(?:[^"\\\n]|\\.)*"?|'(?:[^'\\\n]|\\.)*'?|`(?:[^`\\]|\\.)*`?"""
_TOKEN = re.compile(rf"{_STRING}|//.*|/\*[\s\S]*?\*/|[\[\]{{}}]|</?[A-Z]")
_FIELD = re.compile(rf"""["']?(\w+)["']?\s*:\s*({_STRING})|{_STRING}|[{{}}\]]""")


def offers(cursor: Cursor) -> list[Offer] | None:
    for name, component in cursor.site.settings.components.items():
        tag = cursor.text.rfind(f"<{name}", 0, cursor.at)
        if tag < 0 or not (component.entries and component.links and component.label):
            continue
        opening = re.compile(rf"\b{re.escape(component.entries)}=\{{\s*\[").search(cursor.text, tag, cursor.at)
        if opening and (inside := _open_brackets(cursor, opening.end())) is not None:
            if len(inside) > 1:
                return []
            fields = list(_fields(cursor.text, inside[0])) if inside else []
            return _halves(cursor, component, fields) if fields else _whole(cursor, component, bool(inside))
    return None


def _open_brackets(cursor: Cursor, start: int) -> list[int] | None:
    """Return where the brackets that are open at the cursor begin, or None if the list has ended."""
    opened: list[int] = []
    for token in _TOKEN.finditer(cursor.text, start, cursor.at):
        if token[0] in "[{":
            opened.append(token.end())
        elif token[0] in "]}" and opened:
            opened.pop()
        elif token[0][0] in "]}<" and not opened:
            return None
    return opened


def _fields(text: str, start: int) -> Iterator[re.Match[str]]:
    for field in _FIELD.finditer(text, start):
        if field[0] in "{}]":
            return
        if field[1]:
            yield field


def _whole(cursor: Cursor, component: Component, is_opened: bool) -> list[Offer]:
    typed = re.search(
        r"(\{)\s*([^{}\[\]\"':]*)$" if is_opened else r"(?:^|[\[,])\s*()([^{}\[\]\"':/]*)$", cursor.before
    )
    if not typed:
        return []
    closing = re.match(r"\s*\},?", cursor.after) if is_opened else None
    start, end = cursor.line_start + typed.start(1), cursor.at + (closing.end() if closing else 0)
    earlier = cursor.text[:start].rstrip()
    comma = [Edit(len(earlier), len(earlier), ",")] if earlier.endswith("}") else []

    def entry(doc: Doc) -> str:
        fields = [f'{key}: "{value}"' for key, value in _values(cursor, component, doc, '"').items()]
        fields.append(f'value: "{Offer.STOP}"')
        if cursor.text[cursor.line_start : start].strip():
            return f"{{{', '.join(fields)}}},"
        return "{" + ",".join(f"\n{cursor.indent}  {field}" for field in fields) + f"\n{cursor.indent}}},"

    docs = cursor.search(typed[2], only_elements=True)
    return [cursor.offer(doc, Edit(start, end, entry(doc)), *comma) for doc in docs]


def _values(cursor: Cursor, component: Component, doc: Doc, quote: str) -> dict[str, str]:
    values = {component.label: title_of(doc), component.links[0]: cursor.address(doc)}
    return {key: cursor.escaped(value, "script", quote) for key, value in values.items()}


def _halves(cursor: Cursor, component: Component, fields: list[re.Match[str]]) -> list[Offer]:
    pair = {field[1]: field for field in fields if field[1] in (component.label, component.links[0])}
    own = next((field for field in pair.values() if field.start(2) < cursor.at <= field.end(2)), None)
    if not own:
        return []
    quote, start = own[2][0], own.start(2) + 1
    is_closed = len(own[2]) > 1 and own[2].endswith(quote)
    if (is_closed and cursor.at == own.end(2)) or start < cursor.line_start:
        return []
    end = min(own.end(2), cursor.line_end) if is_closed else cursor.at
    lead = cursor.text[cursor.line_start : own.start()]
    gap = " " if lead.strip() else f"\n{lead}"

    def offer(doc: Doc) -> Offer:
        values = _values(cursor, component, doc, quote)
        text = values.pop(own[1]) + quote
        ((key, value),) = values.items()
        if key in pair:
            return cursor.offer(doc, Edit(start, end, text), Edit(*pair[key].span(2), quote + value + quote))
        return cursor.offer(doc, Edit(start, end, f"{text},{gap}{key}: {quote}{value}{quote}"))

    return [offer(doc) for doc in cursor.search(cursor.text[start : cursor.at], only_elements=True)]
