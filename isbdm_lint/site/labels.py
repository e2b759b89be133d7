"""Is a label that differs from its target's title an old copy of it, or does it mean another page?"""

import re
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Iterator

from msgspec import Struct

from isbdm_lint.edits.escaping import rewrite
from isbdm_lint.finding import Fix
from isbdm_lint.nearest import Index, distance
from isbdm_lint.reading.page import Slot, Written
from isbdm_lint.site.editions import Doc
from isbdm_lint.site.links import Followed, links_of
from isbdm_lint.site.model import Scope, Site, derived, docs_in, original_of, scope_of, titles_before_fixing
from isbdm_lint.site.pages import Page
from isbdm_lint.text import comparable, folded, tidy

OWN_HEADING = "the page's heading still carries the old title"
_SEVERAL = 3
_MOST_EDITS = 3
_NUMBERING = re.compile(r"\d+|\b(?:[ivx]+|\w)\b")


class Verdict(Struct, frozen=True):
    is_stale: bool
    reason: str
    other: Page | None = None
    """The page that the label may mean."""


@derived
def title_of(site: Site, page: Page) -> str:
    return comparable(page.title)


@derived
def by_title(site: Site, scope: Scope) -> dict[str, list[Doc]]:
    index = defaultdict(list)
    for doc in docs_in(site, scope):
        if title := title_of(site, doc.page):
            index[title].append(doc)
    return dict(index)


@derived
def by_words(site: Site, scope: Scope) -> dict[str, list[Doc]]:
    index: dict[str, list[Doc]] = defaultdict(list)
    for title, docs in by_title(site, scope).items():
        index[folded(title)] += docs
    return dict(index)


@derived
def title_index(site: Site, scope: Scope) -> Index:
    return Index(by_words(site, scope))


def copy_title(site: Site, source: Page, slot: Slot, page: Page) -> Fix | None:
    """Return the fix that writes `source`'s title into a slot of `page`.

    There is none while two elements have that title: its copies would name the other one, and could not be
    told from that one's when the title is corrected.
    """
    holders = by_title(site, scope_of(site.homes[source.path])).get(title_of(site, source), ())
    is_shared = source.kind == "element" and sum(doc.page.kind == "element" for doc in holders) > 1
    return None if is_shared else rewrite(slot, tidy(source.title), page.text)


@derived
def is_labelled(site: Site, page: Page) -> bool:
    """Whether links to a page must carry its title."""
    return page.kind in site.settings.labelled_kinds and not page.fault and bool(title_of(site, page))


@derived
def labels_of(site: Site, page: Page) -> list[tuple[Followed, Written, str, Doc]]:
    """Return the labels on a page that are compared, each as it is written and as it reads."""
    found = []
    for followed in links_of(site, page):
        label, target = followed.link.label, followed.target
        if not label or not target.doc or target.state != "found":
            continue
        is_mismatch = followed.reference and followed.reference.is_mismatch
        # A link with a fragment, even an empty one, leads to a place on the page and is named for that.
        if not is_mismatch and is_labelled(site, target.doc.page) and "#" not in followed.link.url:
            found.append((followed, label, comparable(label.text), target.doc))
    return found


@derived
def _labels_for(site: Site) -> dict[Page, list[str]]:
    """Collect what the links to each page call it, within its own locale and version."""
    labels = defaultdict(list)
    for page in site.pages.values():
        version = site.homes[page.path].source.collection.version
        for _, _, text, doc in labels_of(site, page):
            if not doc.is_fallback and doc.source.collection.version == version:
                labels[doc.page].append(text)
    return labels


def heading_forms(page: Page) -> Iterator[tuple[str, int]]:
    """Yield how the level-1 heading reads alone and with each line below it, and where that form ends."""
    heading = page.top_heading
    if heading and heading.title:
        text = heading.title.text
        yield comparable(text), heading.title.slot.end
        for line in heading.rest[:10]:
            text += f" {line.text}"
            yield comparable(text), line.slot.end


@derived
def former_titles(site: Site, page: Page) -> dict[str, str]:
    """Map each text that was a page's title to the evidence for that."""
    if page.fault or page.kind not in (*site.settings.labelled_kinds, "element"):
        return {}
    former = dict(titles_before_fixing(site, "").get(page.path, {}))
    labels = _labels_for(site).get(page, [])
    if len(labels) >= _SEVERAL and 2 * labels.count(title_of(site, page)) < len(labels):
        ((text, count),) = Counter(labels).most_common(1)
        if 2 * count > len(labels):
            former[text] = f"{count} of the {len(labels)} references to the page still carry the old title"
    if original := original_of(site, site.homes[page.path]):
        former[title_of(site, original)] = "the label is the page's title before translation"
    former[comparable(page.head.text("sidebar_label"))] = "the page's `sidebar_label` still carries the old title"
    forms = [text for text, _ in heading_forms(page)]
    if title_of(site, page) not in forms:
        former = dict.fromkeys(forms, OWN_HEADING) | former
    if site.history:
        former |= dict.fromkeys(site.history.titles(page), "the label is the page's old title in git")
    return {text: reason for text, reason in former.items() if text not in ("", title_of(site, page))}


@derived
def by_former_title(site: Site, scope: Scope) -> dict[str, list[Page]]:
    index = defaultdict(list)
    for doc in docs_in(site, scope):
        for text in former_titles(site, doc.page):
            index[text].append(doc.page)
    return dict(index)


@derived
def judge(site: Site, label: str, target: Doc) -> Verdict | None:
    """Judge a label that differs from its target's title. Whatever leaves a doubt is not stale."""
    page, scope = target.page, scope_of(target)
    if others := by_title(site, scope).get(label):
        return Verdict(False, "is the title of another page", others[0].page)
    if reason := former_titles(site, page).get(label):
        return Verdict(True, reason)
    if formerly := by_former_title(site, scope).get(label):
        return Verdict(False, "was the title of another page", formerly[0])
    if target.is_fallback:
        return None  # A translator has given the label before the page itself is translated.
    words, title = folded(label), folded(title_of(site, page))
    edits = distance(words, title, _MOST_EDITS)
    if not words or not _is_small_edit(words, title, edits):
        return Verdict(False, "is not the title of its target")
    for near in title_index(site, scope).within(words, edits):
        for rival in by_words(site, scope)[near]:
            if title_of(site, rival.page) != title_of(site, page):
                return Verdict(False, "is as near to the title of another page", rival.page)
    return Verdict(True, "it differs from the title by a small edit")


def _is_small_edit(label: str, title: str, edits: int) -> bool:
    """Whether two folded texts differ as a slip of the hand would, and not as two names do."""
    if label.replace(" ", "") == title.replace(" ", "") and re.findall(r"\d+", label) == re.findall(r"\d+", title):
        return True
    if edits > min(_MOST_EDITS, len(title) // 5) or _numbering(label) != _numbering(title):
        return False
    if edits == 1:
        return True
    if label.count(" ") != title.count(" "):
        return False
    # One slip in a word, or two in a long one that begins alike: "un-" and "super-" make other words.
    for a, b in zip(label.split(), title.split(), strict=True):
        most = 2 if len(b) >= 10 and a[:3] == b[:3] else 1
        if distance(a, b, most) > most:
            return False
    return True


def _numbering(text: str) -> list[str]:
    """Return the parts in which one character changes the meaning: numbers, single letters, ideographs."""
    return _NUMBERING.findall(text) + [c for c in text if unicodedata.east_asian_width(c) == "W"]


@derived
def differing_labels(site: Site, page: Page) -> list[tuple[Followed, Written, Page, Verdict]]:
    found = []
    home = site.homes[page.path]
    for followed, label, text, doc in labels_of(site, page):
        if text == title_of(site, doc.page) or doc.locale != home.locale:
            continue
        # On a versioned site an address leads to the released page, whose title may lag behind.
        twins = by_title(site, scope_of(home)).get(text, ())
        if scope_of(doc) != scope_of(home) and any(twin.source.name == doc.source.name for twin in twins):
            continue
        if verdict := judge(site, text, doc):
            found.append((followed, label, doc.page, verdict))
    return found
