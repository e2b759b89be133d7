"""Is a label that differs from its target's title an old copy of it, or does it mean another page?"""

import re
import unicodedata
from typing import Literal, NamedTuple

from msgspec import Struct
from msgspec.structs import replace

from isbdm_lint.labels.evidence import Ground, OtherName, by_other_name, is_untranslated, other_names
from isbdm_lint.labels.rewording import why_former_title_may_be_meant, why_slip_may_be_meant
from isbdm_lint.labels.titles import by_title, by_words, labels_of, right_labels, title_index, title_to_copy
from isbdm_lint.labels.wordings import label_texts
from isbdm_lint.nearest import distance, is_slip
from isbdm_lint.reading.page import Written
from isbdm_lint.relations.links import ResolvedLink
from isbdm_lint.site.copies import is_copied_text
from isbdm_lint.site.counterparts import counterpart_in, current_version_of
from isbdm_lint.site.editions import Doc
from isbdm_lint.site.model import Site, derived, original_of, scope_of
from isbdm_lint.site.pages import Page
from isbdm_lint.text import comparable, folded

_MOST_EDITS = 3
_LETTERS_FOR_EACH_EDIT = 5
_NUMBERING = re.compile(r"\d+|\b(?:[ivx]+|\w)\b")

Conflict = Literal["other title", "other former title", "other heading", "near other title", "unknown"]
"""What a label is, where it is no old copy of its target's title."""


class Verdict(Struct, frozen=True):
    ground: Ground | None = None
    """What shows that the label is an old copy of the title. None for a conflict."""
    conflict: Conflict = "unknown"
    other: Page | None = None
    """The page that the label may mean."""
    why_no_fix: str = ""
    """Why the label may be newer than the title, and what to do then."""

    @property
    def is_stale(self) -> bool:
        return self.ground is not None


class DifferingLabel(NamedTuple):
    resolved: ResolvedLink
    written: Written
    target: Page
    verdict: Verdict


@derived
def differing_labels(site: Site, page: Page) -> list[DifferingLabel]:
    """Return the labels on a page that should be their target's title, and are not."""
    found = []
    for label in labels_of(site, page):
        target = label.target.page
        if label.text in right_labels(site, target) or _is_coming_title(site, label.text, label.target, page):
            continue
        verdict = verdict_on_label(site, label.text, label.target)
        if _is_ahead_of_its_target(site, page, label.text, label.target, verdict):
            continue
        if verdict.is_stale and not verdict.why_no_fix:
            verdict = replace(verdict, why_no_fix=why_former_title_may_be_meant(site, page, label.text, target))
        found.append(DifferingLabel(label.resolved, label.written, target, verdict))
    return found


def would_conflict(site: Site, page: Page, label: str, target: Doc) -> bool:
    """Whether a label on a page that differs from a target's title would be a `label-conflict` on a link to it."""
    verdict = verdict_on_label(site, label, target)
    return not verdict.is_stale and not _is_ahead_of_its_target(site, page, label, target, verdict)


def _is_coming_title(site: Site, label: str, target: Doc, page: Page) -> bool:
    """Whether a link into a release, from a page outside it, has the title that the next release will bring."""
    release = target.source.collection
    if not release.is_release or release is site.docs[page.path].source.collection:
        return False
    current = current_version_of(site, release)
    today = counterpart_in(site, target, current) if current else None
    return today is not None and label in right_labels(site, today.page)


def _is_ahead_of_its_target(site: Site, page: Page, label: str, target: Doc, verdict: Verdict) -> bool:
    """Whether a translator has worded a label before the target's title is translated."""
    if not target.is_fallback and not is_untranslated(site, target.page):
        return False
    if verdict.ground == Ground.SLIP:
        return not is_copied_text(site, page, label)
    if verdict.is_stale or verdict.conflict == "other title":
        return False
    original = original_of(site, site.docs[page.path])
    return not original or label not in label_texts(original)


@derived
def verdict_on_label(site: Site, label: str, target: Doc) -> Verdict:
    """Say whether a label that differs from its target's title is an old copy of it, or else what it is."""
    page = target.page
    scope = scope_of(target)
    if others := by_title(site, scope).get(label):
        return Verdict(conflict="other title", other=others[0].page)
    name = other_names(site, page).get(label)
    rivals = [(other, own) for other, own in by_other_name(site, scope).get(label, ()) if other is not page]
    if name and name.ground:
        return _verdict_on_former_title(name, rivals)
    if rivals and not name:
        other, own = rivals[0]
        return Verdict(conflict="other heading" if own.lost is None else "other former title", other=other)
    why_no_fix = name.why_no_fix if name else ""
    title = comparable(title_to_copy(site, page))
    words = folded(label)
    edits = distance(words, folded(title), _MOST_EDITS)
    if not words or not _is_small_edit(words, folded(title), edits):
        return Verdict(why_no_fix=why_no_fix)
    for near in title_index(site, scope).within(words, edits):
        for rival in by_words(site, scope)[near]:
            if title not in right_labels(site, rival.page):
                return Verdict(conflict="near other title", other=rival.page)
    return Verdict(Ground.SLIP, why_no_fix=why_no_fix or why_slip_may_be_meant(site, label, page))


def _verdict_on_former_title(name: OtherName, rivals: list[tuple[Page, OtherName]]) -> Verdict:
    """Judge a label that was once its target's title. It gets no fix if another page has had that title since."""
    for other, own in rivals:
        if name.lost is not None and own.lost is not None and own.lost < name.lost:
            why = f"It has since been the title of {other.path} too: if it means that page, correct the address."
            return Verdict(name.ground, other=other, why_no_fix=why)
    return Verdict(name.ground, why_no_fix=name.why_no_fix)


def _is_small_edit(label: str, title: str, edits: int) -> bool:
    """Whether two folded texts differ as a slip of the hand would, and not as two names do."""
    has_same_numbers = re.findall(r"\d+", label) == re.findall(r"\d+", title)
    if has_same_numbers and label.replace(" ", "") == title.replace(" ", ""):
        return True
    edits_allowed = min(_MOST_EDITS, len(title) // _LETTERS_FOR_EACH_EDIT)
    if edits > edits_allowed or _numbering(label) != _numbering(title):
        return False
    if edits == 1:
        return True
    if label.count(" ") != title.count(" "):
        return False
    return all(is_slip(typed, meant) for typed, meant in zip(label.split(), title.split(), strict=True))


def _numbering(text: str) -> list[str]:
    """Return the parts in which one character changes the meaning: numbers, single letters, ideographs."""
    ideographs = [character for character in text if unicodedata.east_asian_width(character) == "W"]
    return _NUMBERING.findall(text) + ideographs
