"""Character references in attributes and JSX text."""

import html
import html.entities
import re

_REFERENCE = re.compile(r"&(?:#[0-9]{1,7}|#[xX][0-9a-fA-F]{1,6}|([A-Za-z][A-Za-z0-9]{1,31}));")


def decode_entities(text: str) -> str:
    return _REFERENCE.sub(_decode_entity, text) if "&" in text else text


def _decode_entity(match: re.Match[str]) -> str:
    # html.unescape alone would also take the `&copy` of `&copyright;`.
    known = not match[1] or match[0][1:] in html.entities.html5
    return html.unescape(match[0]) if known else match[0]
