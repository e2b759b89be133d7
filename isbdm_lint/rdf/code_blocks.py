"""The RDF that a built page prints. A block's format is told by its content: its language class comes and goes."""

import re
from html.parser import HTMLParser

from isbdm_lint.rdf.terms import RDF, Format

_SIGNS: dict[Format, str] = {
    "json-ld": r'\s*[{\[].*"@(?:context|graph|id)"',
    "xml": r"\s*<(?:\?xml|!|[\w.-]+(?::[\w.-]+)?\s+[\w:.-]+\s*=).*xmlns",
    "turtle": r"(?:\s|#[^\n]*\n)*+(?:@\w+\s|(?i:prefix|base)\s[^\n]*<|<[^\s<>]*:[^\s<>]*>\s)",
}


def printed_blocks(html: str) -> dict[Format, str]:
    """Return the text of the page's code block for each format that it has."""
    reader = _CodeBlocks()
    reader.feed(html)
    blocks = [(in_tab, "".join(pieces)) for in_tab, pieces in reader.blocks]
    texts: dict[Format, str] = {}
    for _, text in sorted(blocks, key=_likeness_to_component, reverse=True):
        for format, sign in _SIGNS.items():
            if re.match(sign, text, re.S):
                texts.setdefault(format, text)
                break
    return texts


def _likeness_to_component(block: tuple[bool, str]) -> tuple[bool, bool]:
    """Rank a code block by the signs that the element's component printed it: it is in tabs, and names RDF."""
    in_tab, text = block
    return in_tab, RDF in text


class _CodeBlocks(HTMLParser):
    """Collects the text of each `<pre>`. A line is an element of its own, with or without a `<br>`."""

    def __init__(self) -> None:
        super().__init__()
        self.blocks: list[tuple[bool, list[str]]] = []
        self.pieces: list[str] | None = None
        self.in_tab = [False]
        """For each open `<div>`."""

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        attributes = dict(attrs)
        if tag == "div":
            self.in_tab.append(self.in_tab[-1] or attributes.get("role") == "tabpanel")
        if self.pieces is not None:
            is_line = "token-line" in (attributes.get("class") or "").split()
            if tag == "br" or (is_line and self.pieces and not self.pieces[-1].endswith("\n")):
                self.pieces.append("\n")
        elif tag == "pre":
            self.pieces = []
            self.blocks.append((self.in_tab[-1], self.pieces))

    def handle_endtag(self, tag: str) -> None:
        if tag == "pre":
            self.pieces = None
        elif tag == "div" and len(self.in_tab) > 1:
            self.in_tab.pop()

    def handle_data(self, data: str) -> None:
        if self.pieces is not None:
            self.pieces.append(data)
