"""Markdown that compiles, but that the page drops or prints as it was typed."""

import re
from bisect import bisect_right
from collections.abc import Iterator

from msgspec.structs import replace

from isbdm_lint.finding import Edit, Finding, Fix
from isbdm_lint.nearest import closest_word
from isbdm_lint.reading.dialect import ADMONITIONS, Markup
from isbdm_lint.reading.mdx.nodes import Node
from isbdm_lint.text import clipped, counted, listed, quoted

_ADDRESS = r"(?:\.{0,2}/|https?://|@site/|[A-Za-z]:\\)"
_SPACED = rf"\(\s*+((?={_ADDRESS}|.*\.[A-Za-z]{{2,4}}[ )#])(?:[^()\n]|\([^()\n]*+\))++)\)"
_FILE = r"(?i)\.(?:mdx?|html?|pdf|png|jpe?g|gif|svg|webp|csv|docx?|xlsx?|zip|txt)(?:#.*)?$"
_LONGEST_ADDRESS = 500
_SIGNS = re.compile(r"^[ \t]*+(?:(?P<colons>:::.*)|(?P<rule>\|[ \t]*+:?-[-:| \t]*+$)|(?P<hashes>#{2,6})[^\W\d])", re.M)
_BOLD = r"(?<![^\s(])\*\*(?=[^*\n]{0,200}\w)([^*\n]{1,200})\*\*(?!\*)"


def cut_rows(table: Node, text: str) -> Iterator[Finding]:
    header, *rows = table.children
    lacks_header = len(rows) > 1 and len({len(row.children) for row in rows}) == 1
    for row in rows:
        for finding in _cut_row(row, len(header.children), text):
            help = "Every row has more cells than the header: add the column to the header and the line below it."
            yield replace(finding, help=help, fix=None) if lacks_header else finding


def _cut_row(row: Node, columns: int, text: str) -> Iterator[Finding]:
    cells = row.children
    if not (lost := [cell for cell in cells[columns:] if cell.start < cell.end]):
        return
    span, extra = (lost[0].start, lost[-1].end), cells.index(lost[-1]) + 1 - columns
    # A bar between backticks was surely meant as text. Failing that, the last column is the likely one.
    first = next((at for at in range(columns) if text.count("`", *cells[at].span) % 2), columns - 1)
    bars = [text.index("|", cell.end) for cell in cells[first : first + extra]]
    fix = Fix(tuple(Edit(bar, bar, "\\") for bar in bars), safe=False)
    message = f"The table has {counted(columns, 'column')}, so the page drops {quoted(text[slice(*span)])}"
    help = "A | ends a cell. To show the character, write \\|."
    yield Finding(span, message, help, text[slice(*span)], fix, holder=row.start)


def loose_link(node: Node, text: str) -> Iterator[Finding]:
    """Explain a `[text]` that is followed by a bracket, and is no link."""
    what = "image" if text[node.start] == "!" else "link"
    rest = text[node.end : node.end + _LONGEST_ADDRESS]
    if apart := re.match(r"( +)\((?=\.{0,2}/)[^\s()]+\)", rest):
        end, why, help = apart.end(), "a space stands between ] and (", "Delete the space."
        edit = Edit(node.end, node.end + apart.end(1), "")
    elif (spaced := re.match(_SPACED, rest)) and re.search(r"\S\s+\S", spaced[1]):
        parts = re.fullmatch(r"""(.*?)((?:\s+(?:"[^"]*"|'[^']*'))?\s*)""", spaced[1])
        assert parts
        if not re.match(_ADDRESS, parts[1]) and not re.search(_FILE, parts[1]):
            return
        end, why, help = spaced.end(), "its address has a space", "Write each space as %20."
        edit = Edit(
            node.end + spaced.start(1), node.end + spaced.start(1) + len(parts[1]), parts[1].replace(" ", "%20")
        )
        if re.search('["“”„]', parts[1]):
            why, help, edit = "its title is not in straight quotes", 'Write (address "title").', Edit(0, 0, "")
    elif unclosed := re.match(rf"\(\(?{_ADDRESS}\S*", rest):
        end, why, help, edit = unclosed.end(), "its ( is not closed", "End the address with ).", Edit(0, 0, "")
    else:
        return
    fix = Fix((edit,), safe=False) if edit.end else None
    message = f"The page prints this {what} as text, because {why}"
    yield Finding((node.start, node.end + end), message, help, rest[:end], fix)


def unused_directive(node: Node, text: str, markup: Markup) -> Iterator[Finding]:
    """Docusaurus draws only what a directive holds, unless it is an admonition or a plugin takes it up."""
    name, is_known = node.value.lstrip(":"), markup.is_admonition(node.value)
    span = (node.start, node.start + max(node.level, 1) + len(name))
    if markup.unknown_plugins or (is_known and node.level > 2):
        return
    typed = text[slice(*span)]
    if node.level > 2:
        known = ADMONITIONS if markup.admonitions == "any" else markup.admonitions
        meant = closest_word(name, known, 0.75)
        help = f"Write `{meant}`." if meant else f"Write {listed(known, 'or')}." if known else "Delete it."
        fix = Fix((Edit(span[1] - len(name), span[1], meant),), safe=False) if meant else None
        yield Finding(span, f"`{name}` is no kind of admonition, so the page draws no box", help, typed, fix)
    elif is_known and node.level == 2:
        fix = Fix((Edit(node.start, node.start, ":"),), safe=False)
        yield Finding(span, f"The page drops `{typed}`", "An admonition begins with three colons.", typed, fix)
    elif node.level or text[span[1] : node.end].strip("[]{} "):
        fix = Fix((Edit(span[1] - len(name) - 1, span[1] - len(name) - 1, "\\"),), safe=False)
        message = f"`{clipped(text[node.start : node.end], 40)}` is read as a directive, so the page drops `{typed}`"
        yield Finding(span, message, "Put a space after the colon, or write it as \\:.", typed, fix)


def raw_lines(paragraph: Node, text: str, markup: Markup) -> Iterator[Finding]:
    """Find the lines of a paragraph that were meant as something else."""
    source = text[paragraph.start : paragraph.end]
    for sign in _SIGNS.finditer(source) if ":::" in source or "|" in source or "##" in source else ():
        kind = sign.lastgroup
        assert kind
        start, end = paragraph.start + sign.start(kind), paragraph.start + sign.end(kind)
        if not _is_text(paragraph, start):
            continue
        if kind == "hashes":
            message, fix = "The page prints this heading as text", Fix((Edit(end, end, " "),), safe=False)
            yield Finding((start, end), message, f"Put a space after {sign[kind]}.", sign[0].strip(), fix)
        elif kind == "rule":
            help = "Give this line as many cells as the header above it, each with a hyphen."
            yield Finding((start, end), "The page prints this table as text", help, "table")
        elif not markup.unknown_plugins:
            yield _raw_admonition(sign[kind].rstrip(), start, markup)
    if source.count("**") > 1:
        yield from _raw_bold(paragraph, source)


def _is_text(paragraph: Node, at: int) -> bool:
    """Whether an offset is in the paragraph's own text, and not in its code or in a tag."""
    child = paragraph.children[max(bisect_right(paragraph.children, at, key=lambda node: node.start) - 1, 0)]
    return child.type == "text"


def _raw_admonition(line: str, start: int, markup: Markup) -> Finding:
    colons = len(line) - len(line.lstrip(":"))
    name, rest = re.findall(r"^([\w-]*)(.*)", line[colons:].strip())[0]
    help, new = "Write :::note or :::note[Title] on a line of its own, and end it with ::: alone.", None
    if colons == len(line):
        help = "It ends no admonition, so delete it. One that holds another needs more colons: ::::note … ::::."
    elif markup.is_admonition(name.lower()):
        title = rest.strip().removeprefix("[").removesuffix("]")
        if not re.search(r"[\[\]{}]|:::", title):
            new = f"{line[:colons]}{name.lower()}" + f"[{title}]" * bool(title)
            help = f"Write {new}."
    elif name and name[0].isascii() and not rest.lstrip().startswith(("[", "{")):
        help = f"`{name}` is no kind of admonition. {help}"
    fix = Fix((Edit(start, start + len(line), new),), safe=False) if new else None
    return Finding((start, start + len(line)), f"The page prints `{clipped(line, 40)}` as text", help, line, fix)


def _raw_bold(paragraph: Node, source: str) -> Iterator[Finding]:
    for bold in re.finditer(_BOLD, source):
        start, end = paragraph.start + bold.start(), paragraph.start + bold.end()
        # Two spaces would be a pair of marks on their own, as in `a ** b ** c`.
        is_askew = bold[1].startswith(" ") != bold[1].endswith(" ")
        if is_askew and _is_text(paragraph, start) and _is_text(paragraph, end - 1):
            words = bold[1].strip()
            fix = Fix((Edit(start, end, bold[1].replace(words, f"**{words}**")),), safe=False)
            help = f"No space may stand inside them: write **{words}**."
            yield Finding((start, end), "The page prints these asterisks, and no bold text", help, bold[0], fix)
