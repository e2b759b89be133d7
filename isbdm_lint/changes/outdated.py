"""The parts of a translation whose original has been reworded since they last were."""

from collections import defaultdict
from collections.abc import Callable, Container
from functools import partial

from msgspec import Struct
from msgspec.structs import replace

from isbdm_lint.changes.block_changes import BlockChange, WordedBlock, block_changes
from isbdm_lint.changes.parts import PagePart, pair_languages, pair_revisions, parts_of
from isbdm_lint.changes.title_copies import TitleCopies
from isbdm_lint.history.graph import TranslationCommit
from isbdm_lint.site.former_passages import commits_of_translation, is_present_text, present_text, text_in_blob
from isbdm_lint.site.model import Site, derived, original_of
from isbdm_lint.site.pages import Page
from isbdm_lint.site.past import steps_in_full

_UNCOMMITTED = -1
"""Stands for the working tree among the positions of commits, of which the newest has 0."""

_Wording = tuple[str, str]
"""A part's kind, and its text without its layout and with today's titles."""


class OutdatedPart(Struct, frozen=True):
    translated: PagePart | None
    """None if the translation lacks the part, or it is not known which of its parts this is."""
    then: PagePart | None
    """The original's part when the translation was last reworded. None if it has been added since."""
    now: PagePart | None
    """None if the original has lost the part."""
    changes: list[BlockChange]
    is_copy: bool = False
    """Whether the translation still has the original's former words."""
    language: str = ""
    """Only for a translation that stands in one file with its original."""
    is_by_date: bool = False
    """Whether only the date of a rebased commit says so. The commit may have been amended since."""

    @property
    def part(self) -> PagePart:
        """The original's part as it is, or as it was if it is gone."""
        part = self.now or self.then
        assert part
        return part


class _OriginalSince(Struct, frozen=True):
    """What has become of the parts of one revision of an original."""

    successors: dict[PagePart, PagePart]
    predecessors: dict[PagePart, PagePart]
    changes: dict[PagePart, list[BlockChange]]
    """By today's part, or by the earlier one if it is gone. Only those whose wording has changed are here."""


def outdated_parts(site: Site, translation: Page) -> list[OutdatedPart]:
    """Return what a translation has to catch up with. Nothing is known of one that is not committed."""
    original = original_of(site, site.docs[translation.path])
    if not original or original.fault or translation.fault:
        return []
    if not _has_original_changed(site, translation, original):
        return []
    commits = _commits(site, translation, original)
    today = _pair_with_original(
        site, original, _present_parts(site, translation), _present_parts(site, original), commits
    )
    outdated = []
    accounted_for = set()
    # For each kind of part, when those were last reworded whose counterpart in the original is not known.
    unpaired: dict[str, list[int]] = defaultdict(list)
    for part in _present_parts(site, translation):
        wording = _wording(site, translation, part)
        number = last_reworded(commits, wording, partial(_wordings_in_blob, site, translation))
        since = None if number is None else _original_since(site, original, commits[number].original)
        if number is None or not since:
            if part in today:
                accounted_for.add(today[part])
            else:
                unpaired[part.kind].append(_UNCOMMITTED)
            continue
        then = _counterparts(site, translation, original, number).get(wording)
        if not then:
            unpaired[part.kind].append(number)
            continue
        now = since.successors.get(then)
        if now:
            accounted_for.add(now)
        has_new_words = now and wording == _wording(site, original, now)
        if (now or then) in since.changes and not has_new_words:
            is_copy = wording == _wording(site, original, then)
            changes = since.changes[now or then]
            is_by_date = commits[number].is_by_date and not is_copy
            outdated.append(OutdatedPart(part, then, now, changes=changes, is_copy=is_copy, is_by_date=is_by_date))
    rest = [part for part in _present_parts(site, original) if part not in accounted_for]
    return outdated + _changes_without_translation(site, original, commits, rest, unpaired)


def _changes_without_translation(
    site: Site, original: Page, commits: list[TranslationCommit], parts: list[PagePart], unpaired: dict[str, list[int]]
) -> list[OutdatedPart]:
    """Of the original's parts whose translation is absent or not known, return those that have changed since."""
    # Any unpaired part may be the translation, so the newest counts. With none, the commit that began the page does.
    newest = {kind: min(numbers) for kind, numbers in unpaired.items()}
    outdated = []
    for now in parts:
        number = newest.get(now.kind, len(commits) - 1)
        since = None if number == _UNCOMMITTED else _original_since(site, original, commits[number].original)
        if since and now in since.changes:
            then = since.predecessors.get(now)
            is_by_date = commits[number].is_by_date
            outdated.append(OutdatedPart(None, then, now, changes=since.changes[now], is_by_date=is_by_date))
    return outdated


@derived
def _has_original_changed(site: Site, translation: Page, original: Page) -> bool:
    """Whether the original's wording differs from that at any commit to the translation. Mostly it does not."""
    for blob in {commit.original for commit in _commits(site, translation, original)}:
        if blob and not is_present_text(original, blob):
            since = _original_since(site, original, blob)
            if since and since.changes:
                return True
    return False


@derived
def _commits(site: Site, translation: Page, original: Page) -> list[TranslationCommit]:
    """Return the commits that made a translation. Where the original did not parse, it counts as it was once mended."""
    commits = []
    for commit in commits_of_translation(site, translation, original):
        blob = commit.original
        if blob and not is_present_text(original, blob) and _parts_in_blob(site, original, blob) is None:
            blob = _once_mended(site, original, blob)
        commits.append(replace(commit, original=blob))
    return commits


def _once_mended(site: Site, page: Page, broken: str) -> str:
    """Return the first blob of a page that parses after a broken one. Empty if git has none."""
    mended = ""
    for step in steps_in_full(site, page):
        blob = step.change.after
        if blob == broken:
            return mended
        if blob and _parts_in_blob(site, page, blob) is not None:
            mended = blob
    return ""


def last_reworded(
    commits: list[TranslationCommit], wording: object, wordings_in_blob: Callable[[str], Container[object] | None]
) -> int | None:
    """Return the position of the commit that gave a part of a translation its wording. None if none has yet."""
    found = None
    candidates = [0] if commits else []
    while candidates:
        number = candidates.pop(0)
        wordings = wordings_in_blob(commits[number].translation)
        if wordings is None:
            # A revision that cannot be read is looked through.
            candidates = list(commits[number].parents)
        elif wording in wordings:
            found = number
            candidates = list(commits[number].parents)
    return found


@derived
def _counterparts(site: Site, translation: Page, original: Page, number: int) -> dict[_Wording, PagePart]:
    """Map the wording of each part of a translation at a commit to the part that the original then had for it."""
    commit, *older = _commits(site, translation, original)[number:]
    ours = _parts_in_blob(site, translation, commit.translation) or []
    theirs = _parts_in_blob(site, original, commit.original) or []
    pairs = _pair_with_original(site, original, ours, theirs, older)
    return {_wording(site, translation, part): other for part, other in pairs.items()}


def _pair_with_original(
    site: Site, original: Page, ours: list[PagePart], theirs: list[PagePart], older: list[TranslationCommit]
) -> dict[PagePart, PagePart]:
    """Pair the parts of a translation with the original's.

    Translated sections are known by their order. If the original has gained some, the translation's are those
    that the original had when it last had as many.
    """
    if _count_sections(theirs) > _count_sections(ours):
        for commit in older:
            former = _parts_in_blob(site, original, commit.original) if commit.original else None
            if former and _count_sections(former) == _count_sections(ours):
                kept = set(pair_revisions(former, theirs).values())
                return pair_languages(ours, [part for part in theirs if part.kind != "section" or part in kept])
    return pair_languages(ours, theirs)


def _count_sections(parts: list[PagePart]) -> int:
    return sum(part.kind == "section" for part in parts)


@derived
def _original_since(site: Site, original: Page, blob: str) -> _OriginalSince | None:
    """Compare an earlier revision of an original with today's. None if it was not there, or cannot be read."""
    old_parts = _parts_in_blob(site, original, blob) if blob else None
    if old_parts is None:
        return None
    new_parts = _present_parts(site, original)
    successors = pair_revisions(old_parts, new_parts)
    predecessors = {new: old for old, new in successors.items()}
    pairs: list[tuple[PagePart | None, PagePart | None]] = [(predecessors.get(new), new) for new in new_parts]
    pairs += [(old, None) for old in old_parts if old not in successors]
    changes = {}
    for old, new in pairs:
        found = block_changes(_worded_blocks(site, original, old), _worded_blocks(site, original, new))
        # To move a paragraph within its section is not to reword it.
        found = [change for change in found if change.is_reworded or not change.is_moved]
        part = new or old
        if found and part:
            changes[part] = found
    return _OriginalSince(successors, predecessors, changes)


def _worded_blocks(site: Site, page: Page, part: PagePart | None) -> list[WordedBlock]:
    title_for = TitleCopies(site, page).present_title
    return [WordedBlock(block, block.wording(title_for)) for block in part.blocks] if part else []


def _wording(site: Site, page: Page, part: PagePart) -> _Wording:
    """Return a part's kind and its words, without layout and the copies of titles, to compare revisions by."""
    return part.kind, " ".join(worded.wording for worded in _worded_blocks(site, page, part))


@derived
def _present_parts(site: Site, page: Page) -> list[PagePart]:
    return parts_of(present_text(page), TitleCopies(site, page), site.docs[page.path].locale)


@derived
def _parts_in_blob(site: Site, page: Page, blob: str) -> list[PagePart] | None:
    text = text_in_blob(site, page, blob)
    return parts_of(text, TitleCopies(site, page), site.docs[page.path].locale) if text else None


@derived
def _wordings_in_blob(site: Site, page: Page, blob: str) -> set[_Wording] | None:
    parts = _parts_in_blob(site, page, blob)
    return None if parts is None else {_wording(site, page, part) for part in parts}
