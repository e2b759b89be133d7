"""Web addresses in running text, of which the site makes links. One that is no URL stops its build.

The compiler finds them twice: in the source, outside square brackets, and then in the text that is left.
"""

import re
from bisect import bisect_right
from itertools import accumulate, groupby

from markdown_it.rules_inline import StateInline

from isbdm_lint.patterns import lazy_pattern
from isbdm_lint.reading.mdx.context import token_at
from isbdm_lint.reading.mdx.nodes import Node

_TRAIL = lazy_pattern(r"""(?:[!"')*,.:;?_~\]]|&[A-Za-z]+;)+""")
_SITE_NAME = lazy_pattern(r"(?:[\w.-]|[^\x00-\x7f])*")
_IN_TEXT = lazy_pattern(r"(?i)(?<![^\W_])(https?://|(?=www\.))((?a:[a-z0-9][\w-]*\.[\w.-]*))[^\t\n\r ]*")
_AFTER_ONE_IN_TEXT = "!\"&'),.:;<>?]}"


def address_in_source(scheme: str, rest: str, start: int) -> Node | None:
    """Return the address that begins at `start`. `rest` is all that may be part of it after `https://`, if any."""
    for trail in _TRAIL.finditer(rest):
        if trail.end() == len(rest):
            rest = rest[: trail.start()]
    name = _SITE_NAME.match(rest)
    assert name
    if any("_" in label for label in name[0].split(".")[-2:]):
        return None
    return _address(scheme, rest, start)


def note_addresses_in_text(state: StateInline) -> None:
    """Find the addresses that stand in square brackets, or begin with `www.` behind a quotation mark or a tag."""
    if "//" not in state.src and "ww." not in state.src and "WW." not in state.src:
        return
    nodes = []
    open_links = 0
    for position in range(len(state.tokens)):
        token = token_at(state, position)
        if token.node.type in ("link", "image"):
            open_links += 1 if token.step == "open" else -1
        is_plain_text = token.node.type == "text" and not token.node.embedded and not open_links
        nodes.append(token.node if is_plain_text else None)
    for _, run in groupby(nodes, key=lambda node: node is None):
        _note_addresses([node for node in run if node])


def _note_addresses(run: list[Node]) -> None:
    text = "".join(node.value for node in run)
    starts = list(accumulate((len(node.value) for node in run), initial=0))
    for match in _IN_TEXT.finditer(text):
        scheme, name = match.groups()
        if not all(re.fullmatch("-*[A-Za-z0-9][A-Za-z0-9-]*|", label) for label in name.split(".")[-2:]):
            continue
        rest = match[0].removeprefix(scheme).rstrip(_AFTER_ONE_IN_TEXT)
        position = bisect_right(starts, match.start()) - 1
        holder = run[position]
        holder.embedded = holder.embedded or []
        holder.embedded.append(_address(scheme, rest, holder.start + match.start() - starts[position]))


def _address(scheme: str, rest: str, start: int) -> Node:
    return Node("address", start, start + len(scheme) + len(rest), (scheme or "http://") + rest)
