"""Is a label that differs from its target's title an old copy of it, or does it mean another page?"""

import re
import unicodedata

from msgspec import Struct

from isbdm_lint.labels.evidence import by_other_name, is_untranslated, other_names
from isbdm_lint.labels.rewording import put_back, respelt
from isbdm_lint.labels.titles import by_title, by_words, labels_of, title_index, title_of
from isbdm_lint.nearest import distance, is_slip
from isbdm_lint.reading.page import Written
from isbdm_lint.relations.links import ResolvedLink
from isbdm_lint.site.editions import Doc
from isbdm_lint.site.model import Site, derived, scope_of
from isbdm_lint.site.pages import Page
from isbdm_lint.text import folded

_MOST_EDITS = 3
_NUMBERING = re.compile(r"\d+|\b(?:[ivx]+|\w)\b")


class Verdict(Struct, frozen=True):
    is_stale: bool
    reason: str
    other: Page | None = None
    """The page that the label may mean."""
    why_no_fix: str = ""
    """Why the label may be newer than the title, and what to do then. With a doubt there is no fix."""


@derived
def judge(site: Site, label: str, target: Doc) -> Verdict | None:
    """Judge a label that differs from its target's title."""
    page, scope = target.page, scope_of(target)
    if others := by_title(site, scope).get(label):
        return Verdict(False, "is the title of another page", others[0].page)
    name = other_names(site, page).get(label)
    rivals = [(other, own) for other, own in by_other_name(site, scope).get(label, ()) if other is not page]
    if name and name.was_title:
        # A label that was written while another page had that title may mean that page.
        later = (o for o, own in rivals if name.lost is not None and own.lost is not None and own.lost < name.lost)
        if other := next(later, None):
            return Verdict(
                True,
                name.reason,
                other,
                f"It has since been the title of {other.path} too: if it means that page, correct the address.",
            )
        return Verdict(True, name.reason, why_no_fix=name.why_no_fix)
    if target.is_fallback or is_untranslated(site, page):
        return None  # A translator has given the label before the page itself is translated.
    if rivals and not name:
        other, own = rivals[0]
        known = "was the title of another page" if own.lost is not None else "stands for the title on another page"
        return Verdict(False, known, other)
    why_no_fix = name.why_no_fix if name else ""
    words, title = folded(label), folded(title_of(site, page))
    edits = distance(words, title, _MOST_EDITS)
    if not words or not _is_small_edit(words, title, edits):
        return Verdict(False, "is not the title of its target", why_no_fix=why_no_fix)
    for near in title_index(site, scope).within(words, edits):
        for rival in by_words(site, scope)[near]:
            if title_of(site, rival.page) != title_of(site, page):
                return Verdict(False, "is as near to the title of another page", rival.page)
    return Verdict(
        True, "it differs from the title by a small edit", why_no_fix=why_no_fix or respelt(site, label, page)
    )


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
    return all(is_slip(typed, meant) for typed, meant in zip(label.split(), title.split(), strict=True))


def _numbering(text: str) -> list[str]:
    """Return the parts in which one character changes the meaning: numbers, single letters, ideographs."""
    return _NUMBERING.findall(text) + [c for c in text if unicodedata.east_asian_width(c) == "W"]


@derived
def differing_labels(site: Site, page: Page) -> list[tuple[ResolvedLink, Written, Page, Verdict]]:
    found = []
    own_doc = site.docs[page.path]
    for resolved, label, text, doc in labels_of(site, page):
        if text == title_of(site, doc.page) or doc.locale != own_doc.locale:
            continue
        # On a versioned site an address leads to the released page, whose title may lag behind.
        twins = by_title(site, scope_of(own_doc)).get(text, ())
        if scope_of(doc) != scope_of(own_doc) and any(twin.source.name == doc.source.name for twin in twins):
            continue
        if verdict := judge(site, text, doc):
            if verdict.is_stale and not verdict.why_no_fix:
                verdict = Verdict(True, verdict.reason, why_no_fix=put_back(site, page, text, doc.page))
            found.append((resolved, label, doc.page, verdict))
    return found
