"""The few facts of a page whose age matters. They are picked from the text, as there are thousands of revisions."""

import re
from functools import lru_cache

from msgspec import Struct

from isbdm_lint.reading.fences import find_fences
from isbdm_lint.reading.page import as_text
from isbdm_lint.reading.salvage import salvage_keys
from isbdm_lint.text import comparable

_SIDEBAR_LABEL = r"""(?m)^["']?sidebar_label["']?[ \t]*:(.*(?:\n +.*)*)"""
_HEADING = r"\n[ \t]*#[ \t]+(.*)"
_UNDERLINE = r"\n[ \t]*=+[ \t]*(?=\n|$)"
_ENTRY_KEY = r"""(elementS(?:ub|uper)Type)["']?[ \t]*:|(ur[il])["']?[ \t]*:\s*["']?([^\s"',}]+)"""
_VALUE = r"""(?m)^([ \t-]*)(?:\{.*?)?["']?value["']?[ \t]*:(.*)"""
_IN_FLOW = r"""(?:^|:)\s*("[^"]*"|'(?:[^']|'')*'|[^\s{,}"'][^:,}]*)\s*(?=[,}])"""


class PageRevision(Struct, frozen=True, array_like=True, gc=False):
    """Texts other than `title` are as they are written: they are only compared with another revision's."""

    id: str = ""
    slug: str = ""
    title: str = ""
    is_element: bool = False
    sidebar_label: str = ""
    headings: tuple[str, ...] = ()
    """Each line that may be a level-1 heading."""
    entries: tuple[str, ...] = ()
    """Each half of a sub-type or super-type, as `entry_name` gives it."""
    concepts: tuple[str, ...] = ()

    def is_same_page(self, other: "PageRevision") -> bool:
        if self.is_element != other.is_element:
            return False
        if self.title and self.title == other.title:
            return True
        return self.id == other.id if self.id or other.id else bool({*self.headings[:1]} & {*other.headings[:1]})


def entry_name(relation: str, key: str, value: str) -> str:
    return f"{relation} {key} {value}"


@lru_cache(maxsize=512)  # Most pages are read twice alike: from git, and from the working tree.
def revision_of(text: str) -> PageRevision:
    fences = find_fences(text)
    head, body = text[fences.start : fences.end], f"\n{text[fences.body :]}"
    keys = salvage_keys(head, ("id", "slug", "title", "RDF", "vocabularyId"))
    label = re.search(_SIDEBAR_LABEL, head)
    headings = re.findall(_HEADING, body)
    if "=\n" in body or "= " in body or body.endswith("="):
        headings += (body[body.rfind("\n", 0, m.start()) + 1 : m.start()] for m in re.finditer(_UNDERLINE, body))
    return PageRevision(
        as_text(keys.get("id")),
        as_text(keys.get("slug")),
        comparable(as_text(keys.get("title"))),
        "RDF" in keys and "vocabularyId" not in keys,
        _unquoted(label[1]) if label else "",
        tuple(map(comparable, headings)),
        _entries(head) if "elementS" in head else (),
        _concepts(head) if "concepts" in head or "values" in head else (),
    )


def _entries(head: str) -> tuple[str, ...]:
    entries, relation = [], ""
    for name, key, value in re.findall(_ENTRY_KEY, head):
        relation = name or relation
        if key and relation:
            entries.append(entry_name(relation, key, value))
    return tuple(entries)


def _concepts(head: str) -> tuple[str, ...]:
    """Return each concept's value, in every language."""
    values = []
    for match in re.finditer(_VALUE, head):
        if "{" in match[0].partition("value")[0]:
            values += re.findall(_IN_FLOW, match[2])[:1]
        elif match[2].lstrip().startswith("{"):
            values += re.findall(_IN_FLOW, match[2])
        elif match[2].strip():
            values.append(match[2])
        else:
            below = re.compile(rf"(?:\n {{{len(match[1]) + 1},}}\S.*)*").match(head, match.end())
            values += re.findall(r":(.*)", below[0] if below else "")
    return tuple(map(_unquoted, values))


def _unquoted(source: str) -> str:
    text = comparable(source)
    if quoted := re.fullmatch(r"""(["'])(.*)\1(?: #.*)?""", text):
        return quoted[2].replace("''", "'") if quoted[1] == "'" else quoted[2]
    return text.partition(" #")[0]
