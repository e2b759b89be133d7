"""The tags of raw HTML, which a page has only where it is read as CommonMark."""

import re
from html.parser import HTMLParser

from isbdm_lint.reading.literals import Text
from isbdm_lint.reading.mdx.nodes import Node, Prop


def html_elements(node: Node) -> list[Node]:
    reader = _Reader(node)
    try:
        reader.feed(node.value)
    except AssertionError:
        # html.parser gives up on a `<![` that it does not know. A browser shows no tag there either.
        return reader.elements
    return reader.elements


class _Reader(HTMLParser):
    """Turns the opening tags in a piece of raw HTML into element nodes."""

    def __init__(self, node: Node) -> None:
        super().__init__()
        self.line_starts = [node.start, *(node.start + m.end() for m in re.finditer("\n", node.value))]
        self.elements: list[Node] = []

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        line, column = self.getpos()
        start = self.line_starts[line - 1] + column
        source = self.get_starttag_text() or ""
        span = (start, start + len(source))
        props = {}
        for name, value in attrs:
            if name in ("href", "src", "id", "name") and value is not None:
                place = re.search(rf"""\s{name}\s*=\s*(["'])(.*?)\1""", source, re.I | re.S)
                if place:
                    text = Text.at(value, start + place.start(2), start + place.end(2), place[1], is_script=False)
                else:
                    text = Text.at(value, *span, "", is_script=False)
                props[name] = Prop(span, text)
        self.elements.append(Node("element", *span, tag, props=props))
