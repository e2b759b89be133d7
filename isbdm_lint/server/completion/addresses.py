"""An address in a Markdown link or a component's prop. Accepting one fills in the label too."""

import posixpath
import re
from collections.abc import Callable, Iterator

from msgspec import Struct

from isbdm_lint.finding import Edit, Span
from isbdm_lint.labels.titles import is_labelled
from isbdm_lint.reading.page import LinkKind
from isbdm_lint.server.completion.cursor import Cursor, Offer, title_of
from isbdm_lint.server.searching import rank
from isbdm_lint.site.editions import Doc
from isbdm_lint.targets.anchors import anchors_of
from isbdm_lint.targets.resolution import resolve
from isbdm_lint.text import tidy

_LOOK_BACK = 2000
_MOST_ANCHORS = 50
_VALUE = r""""[^"]*"|'[^']*'|\{(?:[^{}]|\{[^{}]*\})*\}"""
_PROPS = rf"""(?:[^<>"'{{}}]|{_VALUE})*?"""
_ATTRIBUTE = re.compile(rf"""<([A-Za-z][\w.]*)\s{_PROPS}(?<![\w-])([\w-]+)=(["'])((?:(?!\3)[^\n<>])*)\Z""")
_LINK = re.compile(r"(?<![!\\])\[((?:[^\[\]\n\\]|\\.|\n(?!\s*\n))*)\]\(([^()\n]*)\Z")
_DEFINITION = re.compile(r" *\[[^\]^][^\]]*\]:[ \t]+(.*)")


class _Place(Struct):
    kind: LinkKind
    typed: str
    label: str | None
    """What the link says now. None if it has no label that could be filled in."""
    edits: Callable[[str, str | None], list[Edit]]
    """From an address, and a label unless the present one stays. The first is at the cursor."""


def offers(cursor: Cursor) -> list[Offer] | None:
    place = _in_attribute(cursor) or _in_markdown(cursor)
    if not place:
        return None
    found = []
    for doc, anchor, name, address in _targets(cursor, place):
        # The label of a link to an element must be its title. Any other is the author's, once it is there.
        is_due = place.label is not None and (not place.label or (not anchor and is_labelled(cursor.site, doc.page)))
        edit, *others = place.edits(address, cursor.escaped(name, "text") if is_due else None)
        shown = f"{name} › {title_of(doc)}" if anchor and "#" not in place.typed else name
        found.append(Offer(shown, edit, tuple(others), cursor.detail(doc), doc.page, anchor))
    return found


def _targets(cursor: Cursor, place: _Place) -> Iterator[tuple[Doc, str, str, str]]:
    """Yield a page, an anchor on it or none, the name of that, and its address."""
    site, own_doc = cursor.site, cursor.own_doc
    path, mark, words = place.typed.partition("#")
    if mark:
        doc = resolve(site, own_doc, own_doc.source, place.kind, path).doc if path else own_doc
        for anchor, name in (anchors_of(site, doc.page) or {}).items() if doc else ():
            if doc and rank(words, name, anchor):
                yield doc, anchor, tidy(name) or anchor, f"{path}#{anchor}"
        return
    if re.match(r"[a-z][a-z0-9+.-]*:\S|//|www\.", path):
        return
    is_file = place.kind in ("markdown", "definition") and path.startswith(".")

    def address(doc: Doc) -> str:
        if is_file and doc.source.collection is own_doc.source.collection:
            relative = posixpath.relpath(f"/{doc.source.name}", posixpath.dirname(f"/{own_doc.source.name}"))
            return relative if relative.startswith("../") else f"./{relative}"
        return doc.route if place.kind == "html" else cursor.address(doc)

    words = re.sub(r"\.mdx?$", "", path.removeprefix(cursor.edition.base_url))
    docs = cursor.search(words)
    if not words and place.label:
        docs = list(dict.fromkeys([*cursor.search(place.label), *docs]))
    yield from ((doc, "", title_of(doc), address(doc)) for doc in docs)
    anchors = [
        (score, doc, anchor, tidy(name))
        for doc in (cursor.docs() if "/" not in path and words.strip() else ())
        for anchor, name in (anchors_of(site, doc.page) or {}).items()
        if name and (score := rank(words, name, title_of(doc))) and not rank(words, title_of(doc))
    ]
    for _, doc, anchor, name in sorted(anchors, key=lambda entry: entry[0])[:_MOST_ANCHORS]:
        yield doc, anchor, name, f"{address(doc)}#{anchor}"


def _in_attribute(cursor: Cursor) -> _Place | None:
    text, at = cursor.text, cursor.at
    tag = _ATTRIBUTE.match(text, max(text.rfind("<", max(at - _LOOK_BACK, 0), at), 0), at)
    component = cursor.site.settings.components.get(tag[1]) if tag else None
    if not tag or not component or tag[2] not in component.links or tag[2] == "src":
        return None
    name, quote, start = tag[1], tag[3], tag.start(4)
    closing = re.match(rf"[^{quote}<>=]*{quote}(?=[\s/>]|$)|{quote}", cursor.after)
    end = at + closing.end() if closing else at
    # Prose after an unfinished tag may reach a `>` too, so a bare word must be one of the component's props.
    flags = "|".join(map(re.escape, ("download",) if component.optional == "any" else component.optional))
    rest = re.compile(rf"(?:\s+(?:[\w-]+=(?:{_VALUE})|{_VALUE}|{flags or '(?!)'}))*\s*(/?)>").match(text, end)
    inner = re.compile(rf"((?:(?!\n\s*\n|<{name}\b).)*?)</{name}>", re.S).match(text, rest.end()) if rest else None
    is_named = component.label == "children" and not (rest and rest[1])
    label: Span | None = inner.span(1) if inner else None

    def edits(address: str, title: str | None) -> list[Edit]:
        value = cursor.escaped(address, "attribute", quote) + quote
        if title is None:
            return [Edit(start, end, value)]
        if not rest:
            return [Edit(start, end, f"{value}>{title}</{name}>")]
        last = inner.end() if inner else rest.end()
        if last <= cursor.line_end:
            return [Edit(start, last, f"{value}{rest[0]}{title}</{name}>")]
        return [Edit(start, end, value), Edit(*label, title) if label else Edit(last, last, f"{title}</{name}>")]

    return _Place(component.kind, tag[4], (tidy(inner[1]) if inner else "") if is_named else None, edits)


def _in_markdown(cursor: Cursor) -> _Place | None:
    at = cursor.at
    link = _LINK.search(cursor.text, max(at - _LOOK_BACK, 0), at) if "](" in cursor.before else None
    definition = None if link else _DEFINITION.fullmatch(cursor.before)
    if not link and not definition:
        return None
    typed = link[2] if link else definition[1] if definition else ""
    rest = re.match(r"""[^\s()]*(\s+["'][^\n]*?["'])?\)""" if link else r"\S*()", cursor.after)

    def edits(address: str, title: str | None) -> list[Edit]:
        ending = f"{(rest and rest[1]) or ''})" if link else ""
        own = Edit(at - len(typed), at + (rest.end() if rest else 0), cursor.escaped(address, "destination") + ending)
        return [own, Edit(*link.span(1), title)] if link and title is not None else [own]

    return _Place("markdown" if link else "definition", typed, tidy(link[1]) if link else None, edits)
