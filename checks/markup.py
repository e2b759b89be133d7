"""Markdown that does not come out as it was meant."""

import re
from collections.abc import Iterator

from isbdm_lint.finding import Edit, Finding, Fix, Span, as_choices, unsafe_fix, unsafe_replacement
from isbdm_lint.nearest import closest_word, is_slip
from isbdm_lint.reading.dialect import ADMONITIONS, Markup
from isbdm_lint.reading.markup_faults import CutRow, DroppedCells, RawLink, RawMarkup, UnusedDirective
from isbdm_lint.reading.page import LinkKind
from isbdm_lint.rules.registry import page_rule
from isbdm_lint.site.model import Site
from isbdm_lint.site.pages import Page
from isbdm_lint.targets.resolution import resolve
from isbdm_lint.text import clipped, counted, listed, quoted

from .routes import name_that_is_misread

_WEB_ADDRESS = r"https?://"
_CURLY_TITLE = r'(?<=\s)["“„]([^"“”„]*)["“”](?=\s*\)$)'
_SEPARATORS = "/.#?=&_"


@page_rule("warning", "unsafe")
def misread_markup(site: Site, page: Page) -> Iterator[Finding]:
    r"""Markdown that the page drops, or prints as it was typed.

    The site builds, so nobody is told. Common causes are a table row with too many cells or cut over two lines, a
    space in a link's address, `##Heading` and `**bold **`.

    Wrong, in a table of two columns:

        | Cover | "Airs | for the lute" |

    Right:

        | Cover | "Airs \| for the lute" |
    """
    # A table whose second line does not fit its header, and an unknown admonition, are printed as text too.
    yield from name_that_is_misread(site, page)
    markup = site.settings.markup
    for fault in page.body.rendering.misread:
        match fault:
            case DroppedCells():
                yield _dropped_cells(fault, page.text)
            case CutRow():
                yield _cut_row(fault, page.text)
            case RawLink():
                yield _raw_link(site, page, fault)
            case UnusedDirective():
                yield _unused_directive(fault, page.text, markup)
            case RawMarkup():
                yield _raw_markup(fault, page.text, markup)


def _dropped_cells(fault: DroppedCells, text: str) -> Finding:
    lost = text[slice(*fault.span)]
    escaping = unsafe_fix("Show the bar as text", [Edit(bar, bar, "\\") for bar in fault.bars])
    fix = None
    choices: tuple[Fix, ...] = ()
    if fault.is_in_every_row:
        help = "Every row has more cells than the header: add the column to the header and the line below it."
    elif fault.are_bars_enclosed:
        help = "A | ends a cell. To show the character, write \\|."
        fix = escaping
    else:
        help = "A | ends a cell. To show the character, write \\|. Otherwise delete the bar, or what follows it."
        choices = as_choices(escaping)
    return Finding(
        fault.span,
        f"The table has {counted(fault.columns, 'column')}, so the page drops {quoted(lost)}",
        help=help,
        subject=lost,
        fix=fix,
        holder=fault.row_start,
        choices=choices,
    )


def _cut_row(fault: CutRow, text: str) -> Finding:
    lines = len(fault.breaks) + 1
    joining = tuple(Edit(start, end, " ") for start, end in fault.breaks)
    return Finding(
        fault.span,
        f"This row is cut over {lines} lines, so the page shows it as {lines} rows",
        help="Put the whole row on one line, however long.",
        subject=text[slice(*fault.span)],
        fix=unsafe_fix("Put the row on one line", joining),
    )


def _raw_link(site: Site, page: Page, fault: RawLink) -> Finding:
    is_image = page.text[fault.span[0]] == "!"
    fix = None
    if fault.reason == "gap":
        why = "a space stands between ] and ("
        help = "Delete the space."
        fix = unsafe_replacement("Delete the space", fault.part, "")
    elif fault.reason == "space in address":
        why = "its address has a space"
        help = "Delete the space. If it is part of a file's name, write it as %20."
        typed = page.text[slice(*fault.part)]
        if address := _address_without_spaces(site, page, typed, "image" if is_image else "markdown"):
            help = f"Write {clipped(address)}."
            fix = unsafe_replacement(f"Change the address to {clipped(address)}", fault.part, address)
    elif fault.reason == "curly title":
        why = "its title is not in straight quotes"
        help = 'Write (address "title").'
        if title := re.compile(_CURLY_TITLE).search(page.text, fault.label_end, fault.span[1]):
            fix = unsafe_replacement("Put the title in straight quotes", title.span(), f'"{title[1]}"')
    else:
        why = "its ( is not closed"
        help = "End the address with )."
    return Finding(
        fault.span,
        f"The page prints this {'image' if is_image else 'link'} as text, because {why}",
        help=help,
        subject=page.text[fault.label_end : fault.span[1]],
        fix=fix,
    )


def _address_without_spaces(site: Site, page: Page, typed: str, kind: LinkKind) -> str | None:
    """Return the address that was meant. A space stays, as `%20`, only if the site has a file of that name."""
    first, *others = typed.split()
    if not others:
        return None
    if re.match(_WEB_ADDRESS, typed):
        # It cannot be looked up. A single space is stray if it stands at a separator, and more of an address follows.
        is_at_separator = first[-1] in _SEPARATORS or others[0][0] in _SEPARATORS
        if len(others) == 1 and is_at_separator and re.search(r"[./]\w", others[0]):
            return first + others[0]
        return None
    doc = site.docs[page.path]
    for address in ("".join(typed.split()), typed.replace(" ", "%20")):
        if resolve(site, doc, doc.source, kind, address).state == "found":
            return address
    return None


def _unused_directive(fault: UnusedDirective, text: str, markup: Markup) -> Finding:
    start, end = fault.span
    typed = text[start:end]
    name_start = end - len(fault.name)
    fix = None
    choices: tuple[Fix, ...] = ()
    if fault.colons > 2:
        message = f"`{fault.name}` is no kind of admonition, so the page draws no box"
        known = ADMONITIONS if markup.admonitions == "any" else markup.admonitions
        if meant := closest_word(fault.name, known, 0.75):
            help = f"Write `{meant}`."
            renaming = unsafe_replacement(f"Change it to `{meant}`", (name_start, end), meant)
            # `:::action` is near to `caution`, and more likely something else.
            if is_slip(fault.name, meant) or fault.name.lower()[:3] == meant[:3]:
                fix = renaming
            else:
                choices = as_choices(renaming)
        else:
            help = f"Write {listed(known, 'or')}." if known else "Delete it."
    elif fault.colons == 2 and markup.is_admonition(fault.name):
        message = f"The page drops `{typed}`"
        help = "An admonition begins with three colons."
        fix = unsafe_replacement("Add the third colon", (start, start), ":")
    else:
        message = f"`{clipped(text[start : fault.end], 40)}` is read as a directive, so the page drops `{typed}`"
        help = "Put a space after the colon, or write it as \\:."
        last_colon = name_start - 1
        fix = unsafe_replacement("Show the colon as text", (last_colon, last_colon), "\\")
    return Finding(fault.span, message, help=help, subject=typed, fix=fix, choices=choices)


def _raw_markup(fault: RawMarkup, text: str, markup: Markup) -> Finding:
    span = fault.span
    typed = text[slice(*span)]
    if fault.meant == "heading":
        end = span[1]
        return Finding(
            span,
            "The page prints this heading as text",
            help=f"Put a space after {typed}.",
            subject=typed + text[end],
            fix=unsafe_replacement(f"Put a space after {typed}", (end, end), " "),
        )
    if fault.meant == "table":
        help = "Give this line as many cells as the header above it, each with a hyphen."
        return Finding(span, "The page prints this table as text", help=help, subject="table")
    if fault.meant == "row":
        help = "Put it on one line, right below the other rows of its table, with no blank line between."
        return Finding(span, "This row stands in no table, so the page prints it as text", help=help, subject=typed)
    if fault.meant == "bold":
        inside = typed.strip("*")
        words = inside.strip()
        return Finding(
            span,
            "The page prints these asterisks, and no bold text",
            help=f"No space may stand inside them: write **{words}**.",
            subject=typed,
            fix=unsafe_replacement("Move the space outside the asterisks", span, inside.replace(words, f"**{words}**")),
        )
    return _raw_admonition(span, typed, markup)


def _raw_admonition(span: Span, line: str, markup: Markup) -> Finding:
    colons, name, rest = re.findall(r"^(:+)\s*([\w-]*)(.*)", line)[0]
    help = "Write :::note or :::note[Title] on a line of its own, and end it with ::: alone."
    fix = None
    if colons == line:
        help = "It ends no admonition, so delete it. One that holds another needs more colons: ::::note … ::::."
    elif markup.is_admonition(name.lower()):
        title = rest.strip().removeprefix("[").removesuffix("]")
        if not re.search(r"[\[\]{}]|:::", title):
            opening = colons + name.lower()
            if title:
                opening += f"[{title}]"
            help = f"Write {opening}."
            fix = unsafe_replacement(f"Change it to {opening}", span, opening)
    elif name and name[0].isascii() and not rest.lstrip().startswith(("[", "{")):
        help = f"`{name}` is no kind of admonition. {help}"
    return Finding(span, f"The page prints `{clipped(line, 40)}` as text", help=help, subject=line, fix=fix)
