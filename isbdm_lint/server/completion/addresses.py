"""An address in a Markdown link or a component's prop. Accepting one fills in the label too."""

import posixpath
import re
from collections.abc import Callable, Iterator
from typing import NamedTuple

from isbdm_lint.files.paths import dotted_path
from isbdm_lint.finding import Edit
from isbdm_lint.labels.titles import is_labelled
from isbdm_lint.reading.dialect import Component
from isbdm_lint.reading.page import LinkKind
from isbdm_lint.server.completion.cursor import Cursor, Offer, shown_title
from isbdm_lint.server.searching import rank
from isbdm_lint.site.editions import Doc
from isbdm_lint.targets.anchors import anchors_of
from isbdm_lint.targets.resolution import resolve
from isbdm_lint.text import tidy

_LOOK_BACK = 2000
_MOST_ANCHORS = 50
_VALUE = r""""[^"]*"|'[^']*'|\{(?:[^{}]|\{[^{}]*\})*\}"""
_PROPS = rf"""(?:[^<>"'{{}}]|{_VALUE})*?"""
_OPEN_PROP = re.compile(
    rf"""<(?P<name>[A-Za-z][\w.]*)\s{_PROPS}(?<![\w-])"""
    r"""(?P<prop>[\w-]+)=(?P<quote>["'])(?P<typed>(?:(?!(?P=quote))[^\n<>])*)\Z"""
)
_OPEN_LINK = re.compile(r"(?<![!\\])\[(?P<label>(?:[^\[\]\n\\]|\\.|\n(?!\s*\n))*)\]\((?P<typed>[^()\n]*)\Z")
_REST_OF_LINK = re.compile(r"""[^\s()]*(?P<tooltip>\s+["'][^\n]*?["'])?\)""")
_DEFINITION = re.compile(r" *\[[^\]^][^\]]*\]:[ \t]+(?P<typed>.*)")
_OTHER_SITE = re.compile(r"[a-z][a-z0-9+.-]*:\S|//|www\.")


class _TypedLink(NamedTuple):
    kind: LinkKind
    typed: str
    """The address, as far as the cursor."""
    label: str | None
    """What the link says now. None if it has no label that could be filled in."""
    edits: Callable[[str, str | None], list[Edit]]
    """Takes an address, and a label unless the present one stays. The first edit is at the cursor."""


class _Destination(NamedTuple):
    doc: Doc
    anchor: str
    name: str
    """The page's title, or the heading or concept at the anchor."""
    address: str


def address_offers(cursor: Cursor) -> list[Offer] | None:
    """Return the places that the address at the cursor may lead to, or None if the cursor is in no address."""
    link = _link_in_prop(cursor) or _markdown_link(cursor) or _reference_definition(cursor)
    if not link:
        return None
    if "#" in link.typed:
        destinations = list(_anchors_of_typed_page(cursor, link))
    elif _OTHER_SITE.match(link.typed):
        destinations = []
    else:
        destinations = list(_pages_and_anchors_meant(cursor, link))
    return [_offer(cursor, link, destination) for destination in destinations]


def _offer(cursor: Cursor, link: _TypedLink, destination: _Destination) -> Offer:
    """Return the completion that leads the link being typed to a destination, with its label if it needs one."""
    doc, anchor, name, address = destination
    # The label of a link to an element must be its title. Any other is the author's, once it is there.
    must_be_title = not anchor and is_labelled(cursor.site, doc.page)
    gets_label = link.label is not None and (must_be_title or not link.label)
    edit, *others = link.edits(address, cursor.escaped(name, "text") if gets_label else None)
    shown = f"{name} › {shown_title(cursor.site, doc)}" if anchor and "#" not in link.typed else name
    return Offer(shown, edit, others=tuple(others), detail=cursor.detail(doc), page=doc.page, anchor=anchor)


def _anchors_of_typed_page(cursor: Cursor, link: _TypedLink) -> Iterator[_Destination]:
    """Yield the anchors of the page before the `#` that match the words after it."""
    path, _, words = link.typed.partition("#")
    own_doc = cursor.own_doc
    doc = resolve(cursor.site, own_doc, own_doc.source, link.kind, path).doc if path else own_doc
    if not doc:
        return
    for anchor, name in (anchors_of(cursor.site, doc.page) or {}).items():
        if rank(words, name, anchor):
            yield _Destination(doc, anchor, name=tidy(name) or anchor, address=f"{path}#{anchor}")


def _pages_and_anchors_meant(cursor: Cursor, link: _TypedLink) -> Iterator[_Destination]:
    """Yield the pages that match the typed words, and then the headings and concepts of other pages that do."""
    words = re.sub(r"\.mdx?$", "", link.typed.removeprefix(cursor.edition.base_url))
    docs = cursor.search(words)
    if not words and link.label:
        docs = list(dict.fromkeys(cursor.search(link.label) + docs))
    for doc in docs:
        yield _Destination(doc, "", name=shown_title(cursor.site, doc), address=_address_of(cursor, link, doc))
    if "/" in link.typed or not words.strip():
        return
    matches = []
    for doc in cursor.linkable_docs():
        title = shown_title(cursor.site, doc)
        if rank(words, title):
            continue
        for anchor, name in (anchors_of(cursor.site, doc.page) or {}).items():
            if name and (match := rank(words, name, title)):
                matches.append((match, doc, anchor, tidy(name)))
    matches.sort(key=lambda entry: entry[0])
    for _, doc, anchor, name in matches[:_MOST_ANCHORS]:
        yield _Destination(doc, anchor, name=name, address=f"{_address_of(cursor, link, doc)}#{anchor}")


def _address_of(cursor: Cursor, link: _TypedLink, doc: Doc) -> str:
    """Return a page's address in the form that the link needs, or the path of its file if one was begun."""
    own_source = cursor.own_doc.source
    is_path = link.kind in ("markdown", "definition") and link.typed.startswith(".")
    if is_path and doc.source.collection is own_source.collection:
        return dotted_path(doc.source.name, posixpath.dirname(own_source.name), root="")
    return doc.route if link.kind == "html" else cursor.address(doc)


def _link_in_prop(cursor: Cursor) -> _TypedLink | None:
    """Return the link that is being typed, if the cursor is in a component's prop for an address."""
    text = cursor.text
    tag_start = text.rfind("<", max(cursor.at - _LOOK_BACK, 0), cursor.at)
    tag = _OPEN_PROP.match(text, tag_start, cursor.at) if tag_start >= 0 else None
    if not tag:
        return None
    name = tag["name"]
    quote = tag["quote"]
    component = cursor.site.settings.components.get(name)
    if not component or tag["prop"] not in component.links or tag["prop"] == "src":
        return None
    start = tag.start("typed")
    closing_quote = re.match(rf"[^{quote}<>=]*{quote}(?=[\s/>]|$)|{quote}", cursor.after)
    end = cursor.at + closing_quote.end() if closing_quote else cursor.at
    rest = _rest_of_tag(component).match(text, end)
    children = None
    if rest:
        children = re.compile(rf"(?P<label>(?:(?!\n\s*\n|<{name}\b).)*?)</{name}>", re.S).match(text, rest.end())

    def edits(address: str, label: str | None) -> list[Edit]:
        """Return the edits that write the address, and the label if one is given."""
        value = cursor.escaped(address, "attribute", quote) + quote
        if label is None:
            return [Edit(start, end, value)]
        if not rest:
            return [Edit(start, end, f"{value}>{label}</{name}>")]
        last = children.end() if children else rest.end()
        if last <= cursor.line_end:
            return [Edit(start, last, f"{value}{rest[0]}{label}</{name}>")]
        if children:
            return [Edit(start, end, value), Edit(*children.span("label"), label)]
        return [Edit(start, end, value), Edit(last, last, f"{label}</{name}>")]

    if component.label != "children" or (rest and rest["slash"]):
        present_label = None
    else:
        present_label = tidy(children["label"]) if children else ""
    return _TypedLink(component.kind, tag["typed"], label=present_label, edits=edits)


def _rest_of_tag(component: Component) -> re.Pattern[str]:
    """Return the pattern for a tag's further props and its `>`."""
    # Prose after an unfinished tag may reach a `>` too, so a bare word must be one of the component's props.
    bare_words = ("download",) if component.optional == "any" else component.optional
    props = "|".join([rf"[\w-]+=(?:{_VALUE})", _VALUE, *map(re.escape, bare_words)])
    return re.compile(rf"(?:\s+(?:{props}))*\s*(?P<slash>/?)>")


def _markdown_link(cursor: Cursor) -> _TypedLink | None:
    """Return the link that is being typed, if the cursor is after a `](`."""
    if "](" not in cursor.before:
        return None
    link = _OPEN_LINK.search(cursor.text, max(cursor.at - _LOOK_BACK, 0), cursor.at)
    if not link:
        return None
    end = cursor.at
    tooltip = ""
    if rest := _REST_OF_LINK.match(cursor.after):
        end += rest.end()
        tooltip = rest["tooltip"] or ""

    def edits(address: str, label: str | None) -> list[Edit]:
        """Return the edits that write the address, and the label if one is given."""
        at_cursor = Edit(link.start("typed"), end, f"{cursor.escaped(address, 'destination')}{tooltip})")
        if label is None:
            return [at_cursor]
        return [at_cursor, Edit(*link.span("label"), label)]

    return _TypedLink("markdown", link["typed"], label=tidy(link["label"]), edits=edits)


def _reference_definition(cursor: Cursor) -> _TypedLink | None:
    """Return the link that is being typed, if the cursor is in the address of a `[name]: address`."""
    definition = _DEFINITION.fullmatch(cursor.before)
    if not definition:
        return None
    start = cursor.line_start + definition.start("typed")
    rest_of_address = re.split(r"\s", cursor.after)[0]

    def edits(address: str, _label: str | None) -> list[Edit]:
        return [Edit(start, cursor.at + len(rest_of_address), cursor.escaped(address, "destination"))]

    return _TypedLink("definition", definition["typed"], label=None, edits=edits)
