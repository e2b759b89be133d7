"""Tags that compile, and on which React or a component of Docusaurus then throws."""

import json
import re
from collections.abc import Iterator

from isbdm_lint.finding import Edit, Finding, Fix, Span
from isbdm_lint.reading.literals import Record, Text
from isbdm_lint.reading.mdx.nodes import Node, Prop
from isbdm_lint.reading.mdx.nodes import VOID
from isbdm_lint.reading.needs import STOPS
from isbdm_lint.reading.rendered import is_comment

_TAG = re.compile(r"[a-zA-Z][a-zA-Z:_.0-9-]*")
_DECLARATION = re.compile(r"\s*+([-\w]++)\s*+:\s*+((?:[^;('\"]|\([^()]*+\)|'[^']*+'|\"[^\"]*+\")++)(?:;|$)")


def html_failures(element: Node) -> Iterator[Finding]:
    name, props = element.value, element.props or {}
    if name in VOID and (not all(map(is_comment, element.children)) or "children" in props):
        message = f"<{name}> cannot hold anything, and here it does{STOPS}"
        help = f"Write <{name} /> alone, and put the text beside it."
        yield Finding(tag_span(element), message, help, f"{name} children")
    elif not name.isascii() and not _TAG.fullmatch(name):
        help = "To show the brackets, write \\< for the first."
        yield Finding(tag_span(element), f"<{name}> cannot be the name of a tag{STOPS}", help, name)
    raw = props.get("dangerouslySetInnerHTML")
    if raw and (isinstance(raw.value, str) or (isinstance(raw.value, Record) and element.children)):
        help = 'Write dangerouslySetInnerHTML={{__html: "…"}}, on a tag that holds nothing else.'
        yield Finding(raw.span, f"React refuses this raw HTML{STOPS}", help, f"{name} dangerouslySetInnerHTML")


def style_failure(element: Node, style: Prop) -> Iterator[Finding]:
    if not isinstance(style.value, str | int):
        return
    help, fix = 'Write it as an object: style={{color: "red"}}.', None
    if isinstance(text := style.value, Text) and (written := _style_object(text)):
        new = written if text.is_script else f"{{{written}}}"
        help, fix = f"Write style={{{written}}}.", Fix((Edit(text.start - 1, text.end + 1, new),), safe=False)
    message = f"`style` is written as in HTML, and not as an object{STOPS}"
    yield Finding(style.span, message, help, f"{element.value} style", fix, holder=element.start)


def _style_object(css: str) -> str | None:
    pairs, at = [], 0
    while declaration := _DECLARATION.match(css, at):
        name, value, at = declaration[1], " ".join(declaration[2].split()), declaration.end()
        key = re.sub(r"-(\w)", lambda match: match[1].upper(), name.lower().replace("-ms-", "ms-", 1))
        pairs.append(f"{json.dumps(name) if name.startswith('--') else key}: {json.dumps(value, ensure_ascii=False)}")
    return None if css[at:].strip() or "|" in css else f"{{{', '.join(pairs)}}}"


def object_failure(span: Span) -> Finding:
    help = "To show the braces, write \\{ and \\}."
    return Finding(span, f"Double braces make an object, and a page cannot show one{STOPS}", help, "object")


def tag_span(element: Node) -> Span:
    return element.start, element.start + 1 + len(element.value)
