"""One JSX tag."""

import re
from typing import Any

from msgspec import Struct

from isbdm_lint.errors import ReadError
from isbdm_lint.finding import unsafe_replacement
from isbdm_lint.reading.conflicts import conflict_error, find_conflict
from isbdm_lint.reading.literals import Text
from isbdm_lint.reading.mdx.entities import decode_entities
from isbdm_lint.reading.mdx.nodes import Node, Prop
from isbdm_lint.reading.mdx.scripts import scan_expression

_WORD = r"(?:[^\W\d]|\$)[\w$\u0300-\u036f\u200c\u200d-]*+"
# Nine tags in ten have a plain name, and at most one plain prop.
_USUAL = re.compile(r'<(?:/([A-Za-z]++)|([A-Za-z]++)(?: ([A-Za-z]++)="([^"&\n]*+)")?+( /)?+)>')
_OPENING = re.compile(rf"<\s*+(/?)\s*+({_WORD}(?:(?:\s*+\.\s*+{_WORD})++|\s*+:\s*+{_WORD})?+)?+")
_NEXT = re.compile(
    rf"""\s*+(?:(?P<end>(?P<slash>/\s*+)?>)"""
    rf"""|(?P<name>{_WORD}(?:\s*+:\s*+{_WORD})?+)(?P<equals>\s*+=\s*+(?P<text>"[^"]*+"|'[^']*+')?)?)?"""
)
_HTML_COMMENT = re.compile(r"<!--(.*?)-->")
_IN_CURLY_QUOTES = re.compile(r'[“”‘’„«»]([^“”‘’„«»"\n]*)[“”‘’„«»"](?=[\s/>])')
_IN_ANGLE_BRACKETS = re.compile(r"<([^\s<>{}]+)>")
_UNQUOTED = re.compile(r"""[^\s<>"'{}]+?(?=\s|/?>)""")


class Tag(Struct, gc=False):
    element: Node
    closes: bool
    is_whole: bool
    """Whether it ends in `/>`."""


def scan_tag(text: str, start: int, limit: int, base: int) -> Tag | None:
    """Read the tag at `start`. A `<` before white space is text; any other must begin a valid tag.

    `base` is the offset of `text` in its file.
    """
    if start + 1 < limit and text[start + 1] in " \t\n":
        return None
    if usual := _USUAL.match(text, start, limit):
        return _usual_tag(usual, base)
    opening = _OPENING.match(text, start, limit)
    assert opening
    props: dict[str, Prop] = {}
    element = Node("element", base + start, 0, "".join((opening[2] or "").split()), props=props)
    position = opening.end()
    while True:
        part = _NEXT.match(text, position, limit)
        assert part
        position = part.end()
        if part["end"] and (element.value or not part["slash"]):
            break
        if not element.value:
            raise _error_for_stray_bracket(text, start, base)
        braced = text.startswith("{", position, limit)
        value: Any = True
        if quoted := part["text"]:
            first = base + part.start("text") + 1
            if (conflict := find_conflict(quoted)) is not None:
                raise conflict_error(base + part.start("text") + conflict)
            value = Text.at(decode_entities(quoted[1:-1]), first, base + position - 1, quoted[0], is_script=False)
        elif braced and (part["equals"] or not part["name"]):
            script, value = scan_expression(text, position, limit, base, "value" if part["name"] else "spread")
            position = script.end - base
            element.embedded = element.embedded or []
            element.embedded += script.embedded or ()
            element.spread = element.spread or not part["name"]
        elif part["equals"] or not part["name"]:
            raise _malformed(text, start, at=position, limit=limit, base=base, is_value=bool(part["equals"]))
        if part["name"]:
            props[part["name"]] = Prop((base + part.start("name"), base + part.end("name")), value)
    element.end = base + position
    if opening[1] and (props or element.spread or part["slash"]):
        message = "A closing tag can hold nothing but its name"
        raise ReadError(element.start, element.end, message, f"Write </{element.value}>.")
    return Tag(element, closes=bool(opening[1]), is_whole=bool(part["slash"]))


def _usual_tag(match: re.Match[str], base: int) -> Tag:
    closed, name, prop, value, slash = match.groups()
    props = {}
    if prop:
        first, last = match.span(4)
        text = Text.at(value, base + first, base + last, '"', is_script=False)
        props[prop] = Prop((base + match.start(3), base + first - 2), text)
    element = Node("element", base + match.start(), base + match.end(), closed or name, props=props)
    return Tag(element, closes=bool(closed), is_whole=bool(slash))


def _error_for_stray_bracket(text: str, start: int, base: int) -> ReadError:
    fix = None
    if text.startswith("<!", start):
        message = "MDX does not take an HTML comment here"
        help = "Write it as {/* … */}, and close it."
        comment = _HTML_COMMENT.match(text, start)
        if comment and "*/" not in comment[1]:
            fix = unsafe_replacement(
                "Write it as an MDX comment", (base + start, base + comment.end()), f"{{/*{comment[1]}*/}}"
            )
    else:
        message = "This < starts a tag, but no tag follows"
        help = "To show the character, write \\< or &lt;."
        fix = unsafe_replacement("Show the < as text", (base + start, base + start), "\\")
    return ReadError(base + start, base + start + 1, message, help, fix)


def _malformed(text: str, start: int, *, at: int, limit: int, base: int, is_value: bool) -> ReadError:
    """Say why the tag that begins at `start` cannot go on at `at`."""
    found = text[at] if at < limit else ""
    fix = None
    if found and found in "“”‘’„«»":
        message = "A tag does not take curly quotes around a value"
        help = 'Type straight quotes: "…".'
        if value := _IN_CURLY_QUOTES.match(text, at, limit):
            fix = unsafe_replacement("Use straight quotes", (base + at, base + value.end()), f'"{value[1]}"')
    elif re.match(r"<[\w.+-]+(?:://|@)", text[start : start + 200]):
        at = start
        message = "MDX reads an address between < and > as a tag"
        help = "Write it as [text](address), or without the brackets."
        if address := _IN_ANGLE_BRACKETS.match(text, at, limit):
            fix = unsafe_replacement("Leave out the brackets", (base + at, base + address.end()), address[1])
    elif is_value and found in ('"', "'"):
        message = "This quotation mark is never closed"
        help = f"End the value with {found}."
    elif is_value:
        message = "A value in a tag must stand in quotes"
        help = 'Write it as name="value".'
        if value := _UNQUOTED.match(text, at, limit):
            fix = unsafe_replacement("Put the value in quotes", (base + at, base + value.end()), f'"{value[0]}"')
    elif not found or found == "<":
        at = start
        message = "This tag has no closing >"
        help = "Add the >. To show a < as text, write \\<."
    else:
        shown = found if found.isprintable() else f"U+{ord(found):04X}"
        message = f"The tag that begins `{text[start : min(at, start + 30)].strip()}` cannot hold `{shown}` here"
        help = "Check the tag's quotation marks and its closing >. To show a < as text, write \\<."
    return ReadError(base + at, base + at + 1, message, help, fix)
