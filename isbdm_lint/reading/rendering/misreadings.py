"""Finding the Markdown that compiles, but that the page drops or prints as it was typed."""

import re
from bisect import bisect_right
from collections.abc import Iterator
from itertools import pairwise

from isbdm_lint.reading.dialect import Markup
from isbdm_lint.reading.markup_faults import CutRow, DroppedCells, RawLink, RawMarkup, UnusedDirective
from isbdm_lint.reading.mdx.nodes import Node
from isbdm_lint.reading.tables import rows_as_meant

_ADDRESS = r"(?:\.{0,2}/|https?://|@site/|[A-Za-z]:\\)"
_GAP_BEFORE_PATH = r"( +)\((?=\.{0,2}/)[^\s()]+\)"
_IN_PARENTHESES = rf"\(\s*+((?={_ADDRESS}|.*\.[A-Za-z]{{2,4}}[ )#])(?:[^()\n]|\([^()\n]*+\))++)\)"
_TITLE_AT_END = r"""(?:\s+(?:"[^"]*"|'[^']*'))?\s*$"""
_FILE = r"(?i)\.(?:mdx?|html?|pdf|png|jpe?g|gif|svg|webp|csv|docx?|xlsx?|zip|txt)(?:#.*)?$"
_LONGEST_ADDRESS = 500
_SIGNS = re.compile(
    r"^[ \t]*+(?:(?P<admonition>:::.*)|(?P<table>\|[ \t]*+:?-[-:| \t]*+$)|(?P<heading>#{2,6})[^\W\d])", re.M
)
_BOLD = r"(?<![^\s(])\*\*(?=[^*\n]{0,200}\w)([^*\n]{1,200})\*\*(?!\*)"
_ENCLOSED = r"""`[^`]*`|(?<!\w)"(?=\S).*?"(?!\w)|“[^“”]*”|„[^„“”]*[“”]|«[^«»]*»|\[[^\[\]]*\]|\([^()]*\)"""
_LONGEST_ROW = 5000


def table_faults(table: Node, text: str) -> Iterator[CutRow | DroppedCells]:
    """Yield each row that is cut over several lines, or has more cells than the header."""
    header, *rows = table.children
    has_even_rows = len(rows) > 1 and len({len(row.children) for row in rows}) == 1
    for lines in rows_as_meant(table, text):
        if len(lines) > 1:
            yield _cut_row(lines, text)
        elif dropped := _dropped_cells(lines[0], len(header.children), has_even_rows, text):
            yield dropped


def _cut_row(lines: list[Node], text: str) -> CutRow:
    breaks = []
    for line, following in pairwise(lines):
        end = line.start + len(text[line.start : line.end].rstrip())
        breaks.append((end, following.start))
    return CutRow((lines[0].start, lines[-1].end), breaks=tuple(breaks))


def _dropped_cells(row: Node, columns: int, has_even_rows: bool, text: str) -> DroppedCells | None:
    cells = row.children
    lost = [cell for cell in cells[columns:] if cell.start < cell.end]
    if not lost:
        return None
    bars = [text.index("|", cell.end) for cell in cells[: cells.index(lost[-1])]]
    surplus = len(bars) + 1 - columns
    enclosed = _enclosed_bars(bars, row, text)
    are_enclosed = len(enclosed) == surplus
    return DroppedCells(
        (lost[0].start, lost[-1].end),
        row_start=row.start,
        columns=columns,
        bars=tuple(enclosed if are_enclosed else bars[-surplus:]),
        are_bars_enclosed=are_enclosed,
        is_in_every_row=has_even_rows and not are_enclosed,
    )


def _enclosed_bars(bars: list[int], row: Node, text: str) -> list[int]:
    """Return the bars of a row that stand between a pair of quotation marks, brackets or backticks."""
    if row.end - row.start > _LONGEST_ROW:
        return []
    enclosed = []
    for pair in re.compile(_ENCLOSED).finditer(text, row.start, row.end):
        enclosed += [bar for bar in bars if pair.start() < bar < pair.end()]
    return enclosed


def raw_link(label: Node, text: str) -> RawLink | None:
    """Tell why a `[text]` that a bracket follows is no link. None if it was not meant as one."""
    at = label.end
    rest = text[at : at + _LONGEST_ADDRESS]
    if apart := re.match(_GAP_BEFORE_PATH, rest):
        return RawLink((label.start, at + apart.end()), "gap", label_end=at, part=(at, at + apart.end(1)))
    closed = re.match(_IN_PARENTHESES, rest)
    if closed and re.search(r"\S\s+\S", closed[1]):
        span = (label.start, at + closed.end())
        address = re.sub(_TITLE_AT_END, "", closed[1], count=1)
        if not re.match(_ADDRESS, address) and not re.search(_FILE, address):
            return None
        if re.search('["“”„]', address):
            return RawLink(span, "curly title", label_end=at)
        start = at + closed.start(1)
        return RawLink(span, "space in address", label_end=at, part=(start, start + len(address)))
    if unclosed := re.match(rf"\(\(?{_ADDRESS}\S*", rest):
        return RawLink((label.start, at + unclosed.end()), "unclosed", label_end=at)
    return None


def unused_directive(node: Node, text: str, markup: Markup) -> UnusedDirective | None:
    """Return the fault of a directive that the page does not show as it is written, if this is one.

    Docusaurus draws only what a directive holds, unless it is an admonition or a plugin takes it up.
    """
    name = node.value.lstrip(":")
    colons = max(node.level, 1)
    name_end = node.start + colons + len(name)
    if markup.unknown_plugins or (colons > 2 and markup.is_admonition(name)):
        return None
    if colons == 1 and not text[name_end : node.end].strip("[]{} "):
        return None  # A bare `:name` is printed again.
    return UnusedDirective((node.start, name_end), name=name, colons=colons, end=node.end)


def raw_markup(paragraph: Node, text: str, markup: Markup) -> Iterator[RawMarkup]:
    """Find the parts of a paragraph that were meant as something else."""
    source = text[paragraph.start : paragraph.end]
    if ":::" in source or "|" in source or "##" in source:
        lines = list(_raw_lines(paragraph, source, markup))
        yield from lines
        if not lines and _looks_like_rows(source):
            yield RawMarkup(paragraph.span, "row")
    if source.count("**") > 1:
        yield from _raw_bold(paragraph, source)


def _looks_like_rows(paragraph: str) -> bool:
    """Whether a paragraph has a bar at each end and one between, as a row that has come off its table does."""
    return paragraph.startswith("| ") and paragraph.endswith(" |") and " | " in paragraph[1:-1]


def _raw_lines(paragraph: Node, source: str, markup: Markup) -> Iterator[RawMarkup]:
    for sign in _SIGNS.finditer(source):
        typed = sign["heading"] or sign["table"] or sign["admonition"].rstrip()
        start = paragraph.start + sign.start() + sign[0].index(typed)
        span = (start, start + len(typed))
        if not _is_text(paragraph, start):
            continue
        if sign["heading"]:
            yield RawMarkup(span, "heading")
        elif sign["table"]:
            yield RawMarkup(span, "table")
        elif not markup.unknown_plugins:
            yield RawMarkup(span, "admonition")


def _raw_bold(paragraph: Node, source: str) -> Iterator[RawMarkup]:
    for bold in re.finditer(_BOLD, source):
        start = paragraph.start + bold.start()
        end = paragraph.start + bold.end()
        # Two spaces would be a pair of marks on their own, as in `a ** b ** c`.
        has_one_space = bold[1].startswith(" ") != bold[1].endswith(" ")
        if has_one_space and _is_text(paragraph, start) and _is_text(paragraph, end - 1):
            yield RawMarkup((start, end), "bold")


def _is_text(paragraph: Node, at: int) -> bool:
    """Whether an offset is in the paragraph's own text, and not in its code or in a tag."""
    begun = bisect_right(paragraph.children, at, key=lambda node: node.start)
    return paragraph.children[max(begun - 1, 0)].type == "text"
