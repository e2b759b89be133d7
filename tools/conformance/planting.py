"""Slips of the kinds that editors make, planted in a small group of files."""

import posixpath
import random
import re
from typing import NamedTuple

Files = dict[str, str]

_HTML = [
    "<br>",
    "<br/>",
    "<br></br>",
    "</br>",
    "<BR />",
    "<hr>",
    "<hr>Notes</hr>",
    "<p>",
    "<o:p></o:p>",
    '<p class="MsoNormal">Text</p>',
    '<span style="color: red">Text</span>',
    "<span style='font-size:12.0pt' lang=EN-GB>Text</span>",
    '<div align="center" style="">Text</div>',
    '<font face="Arial">Text</font>',
    "<B>Text</B>",
    "<i>Text</i>",
    "<sup>2</sup>",
    '<img src="https://example.org/a.png" width="20">',
    '<img src="https://example.org/a.png">Text</img>',
    '<img src="https://example.org/a.png" style="float: left" />',
    '<a href="https://example.org" onclick="go()">Text</a>',
    '<a name="here"></a>',
    '<input type="checkbox" checked />',
    '<iframe src="https://example.org" style="border:0" allowfullscreen></iframe>',
    '<table border="1"><tr><td style="width: 50%">Text</td></tr></table>',
    "<style>p {color: red}</style>",
    "<script>if (a) {go()}</script>",
    "<!-- Text -->",
    "<![endif]>",
    "&nbsp;",
]
_TYPED = [
    *("{year}", "{Title}", "{name of agent}", "{1}", "{a, b}", "{}", "{sic}", "{{place}}", "{title: subtitle}", "{…}"),
    *("<Title>", "<Title />", "<title>", "<1900>", "< 5", "<5 cm", "->", "<<", "<editor@example.org>"),
    *("[sic]", "[a](b)", "[a]()", "![a](scan.png)", "|", "*", "`", "$5", "\\", "https://example.org/{id}"),
]
_MARKUP = re.compile(r"<[^<>\n]*>?|\{[^{}\n]*\}?|\]\([^)\n]*\)|^(?:import|export|:::).*|^[ -]*\w+:|'[^'\n]*'", re.M)
_EDITS = {"dropped": 25, "doubled": 15, "case": 15, "swapped": 5, "line": 8, "curly": 3, "pasted": 17, "typed": 12}


class PlantedSlip(NamedTuple):
    kind: str
    files: Files
    where: str


def plant(files: Files, editable: list[str], movable: list[str], chance: random.Random) -> PlantedSlip:
    """Return the files with one slip: in the text of an `editable` one, or in the name of a `movable` one."""
    if movable and chance.random() < 0.35:
        return _move(files, chance.choice(movable), chance)
    while True:
        name = chance.choice(editable)
        kind = chance.choices(list(_EDITS), list(_EDITS.values()))[0]
        text = files[name]
        if kind in ("pasted", "typed") and not name.endswith((".md", ".mdx")):
            continue
        start, end, new = _edit(text, kind, chance)
        if text[start:end] != new:
            where = f"{name}: {text[max(start - 50, 0) : start]}⟦{text[start:end]}→{new}⟧{text[end : end + 50]}"
            return PlantedSlip(kind, files | {name: text[:start] + new + text[end:]}, where)


def _move(files: Files, name: str, chance: random.Random) -> PlantedSlip:
    rest = {other: text for other, text in files.items() if other != name}
    folder, base = posixpath.split(name)
    stem, extension = posixpath.splitext(base)
    if chance.random() < 0.4:
        return PlantedSlip("deleted", rest, name)
    new = posixpath.join(folder, chance.choice([stem.title() + extension, f"{stem}-2{extension}"]))
    return PlantedSlip("renamed", rest | {new: files[name]}, f"{name} → {new}")


def _edit(text: str, kind: str, chance: random.Random) -> tuple[int, int, str]:
    """Return the start and the end of what a slip of this kind replaces, and the new text."""
    at = chance.randrange(len(text))
    if kind in ("pasted", "typed"):
        at = max(text.find(chance.choice([" ", " ", "\n\n"]), at), 0) or len(text) - 1
        piece = chance.choice(_HTML if kind == "pasted" else _TYPED)
        return at, at, f"\n\n{piece}" if text.startswith("\n", at) else f" {piece}"
    # A slip in running text stops nothing, so most fall on markup.
    if chance.random() < 0.85 and (spans := [match.span() for match in _MARKUP.finditer(text)]):
        at = chance.randrange(*chance.choice(spans))
    if kind == "line":
        start = text.rfind("\n", 0, at) + 1
        end = text.find("\n", at) + 1 or len(text)
        return start, end, text[start:end] * chance.choice([0, 2])
    if kind == "curly":
        at = max(text.find('"', at), 0)
        return at, at + 1, text[at].replace('"', "“")
    if kind == "swapped":
        return at, at + 2, text[at : at + 2][::-1]
    return at, at + 1, {"dropped": "", "doubled": text[at] * 2, "case": text[at].swapcase()}[kind]
