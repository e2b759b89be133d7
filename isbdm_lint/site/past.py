"""What git knows of a page, up to its present text. Rules reach the history through this module alone."""

import os
from collections.abc import Callable

from msgspec import Struct

from isbdm_lint.files.changes import FileChange
from isbdm_lint.files.git import GitError
from isbdm_lint.history.lineage import WORKING_TREE, Lineage, Step
from isbdm_lint.history.revisions import PageRevision, revision_of
from isbdm_lint.site.concepts import concept_file, has_several_languages
from isbdm_lint.site.model import Site, cached_derived, derived, observed, original_of
from isbdm_lint.site.pages import Page, summary
from isbdm_lint.text import listed

ANCIENT = 1 << 30
"""The age of what was there before the history that can be read."""


class Past(Struct, frozen=True):
    """The changes that git shows for one page."""

    steps: list[Step]
    """The newest first. The first leads to the present text."""
    paths: list[str]
    """The other paths that the page has had."""
    repository: str
    """The top of the repository. Ages can be compared only within one."""

    def step_that_made(self, holds: Callable[[PageRevision], bool]) -> Step | None:
        """Return the step at which something last became true of the page."""
        for step in self.steps:
            if holds(step.after) and not (step.before and holds(step.before)):
                return step
        return None

    def age(self, holds: Callable[[PageRevision], bool]) -> int | None:
        """Return the age of the step at which something last became true of the page, or None if that is not known."""
        if step := self.step_that_made(holds):
            return step.age
        oldest = self.steps[-1].before
        return ANCIENT if oldest and holds(oldest) else None

    @property
    def now(self) -> PageRevision:
        return self.steps[0].after

    @property
    def title_age(self) -> int | None:
        return self.age(lambda revision: revision.title == self.now.title)

    def titles(self, of_any_id: bool = False) -> dict[str, int]:
        """Map each former title to the age of the step at which the page last lost it."""
        titles: dict[str, int] = {}
        for step in self.steps:
            # A title may also be lost in a merge, which is no step.
            for old in (step.after, step.before):
                if not old or old.title in ("", self.now.title):
                    continue
                was_another_page = old.id not in (self.now.id, "")
                if of_any_id or not was_another_page:
                    titles.setdefault(old.title, step.age)
        return titles


@observed
def _stamp(site: Site, top: str) -> str:
    """Return a text that changes whenever the state of the repository at `top` does."""
    return site.history.stamp(top) if site.history else ""


@observed
def _lineage_digest(site: Site, top_and_folder: str) -> bytes:
    overview = site.history.overview(*top_and_folder.split("\0")) if site.history else None
    return overview.digest if overview else b""


@observed
def _failure(site: Site, _: str) -> bytes:
    """Return an answer that is never the same twice, so that no result that met git's failure is kept."""
    return os.urandom(16)


@summary
def _present_revision(page: Page) -> PageRevision:
    return revision_of(page.text, page.head)


def note_failure(site: Site, top: str, error: GitError) -> None:
    """Have git's failure reported once, and the work in progress done again in the next run."""
    assert site.history
    site.history.failures.setdefault(top, str(error))
    _failure(site, "")


@derived
def _lineage(site: Site, top: str, folder: str) -> Lineage | None:
    """Return what git knows of the pages in a folder. If git fails, note that and return None."""
    assert site.history
    _lineage_digest(site, f"{top}\0{folder}")
    try:
        return site.history.lineage(top, folder)
    except GitError as error:
        note_failure(site, top, error)
        return None


def _locate(site: Site, path: str) -> tuple[Lineage | None, str]:
    """Return a file's lineage and its path there. The path is empty for a file outside any repository."""
    history = site.history
    if not history:
        return None, ""
    top, path_in_git = history.indexes.locate(path)
    if not top:
        return None, ""
    return _lineage(site, top, history.folder_for(top, path_in_git)), path_in_git


def is_in_git(site: Site, page: Page) -> bool:
    """Whether a page lies in a repository, tracked or not."""
    return bool(site.history and site.history.indexes.locate(page.path)[0])


def is_known_in_full(site: Site) -> bool:
    """Whether git can tell all that has happened to the site's pages."""
    return all(lineage and lineage.is_whole for lineage in _lineages_of_collections(site))


def _lineages_of_collections(site: Site) -> list[Lineage | None]:
    return list(dict.fromkeys(_locate(site, f"{collection.folder}/")[0] for collection in site.collections))


@derived
def past_of(site: Site, page: Page) -> Past | None:
    """Return the steps that led to a file's present text, or None where there is no git or it cannot answer."""
    lineage, path_in_git = _locate(site, page.path)
    if not lineage or not site.history:
        return None
    tracked_path = path_in_git if path_in_git in lineage.index else _path_before_move(site, lineage, page)
    staged = lineage.latest(tracked_path) if tracked_path else None
    unstaged_change = FileChange(
        before=lineage.index.get(tracked_path, ""), after="", old_path=tracked_path, path=path_in_git, likeness=100
    )
    steps = [Step(WORKING_TREE, staged, _present_revision(page), unstaged_change), *lineage.steps(tracked_path)]
    old_paths = dict.fromkeys(step.change.old_path for step in steps if step.before)
    top = lineage.git.top
    return Past(steps, [site.history.in_site(top, path) for path in old_paths if path != path_in_git], top)


@derived
def _vanished(site: Site, top: str, folder: str) -> list[str]:
    """Return the pages of a lineage that the working tree lacks."""
    history = site.history
    lineage = _lineage(site, top, folder)
    assert history and lineage
    here = {history.indexes.locate(path)[1] for path in site.pages}
    return [path for path in lineage.index if path not in here and not site.files.is_file(history.in_site(top, path))]


def _path_before_move(site: Site, lineage: Lineage, page: Page) -> str:
    """Return the tracked path of a page that was moved without git's being told, or an empty text."""
    now = _present_revision(page)
    alike = []
    for path in _vanished(site, lineage.git.top, lineage.folder):
        old = lineage.latest(path)
        if old == now or old.is_same_page(now):
            alike.append(path)
    # A translation may have the same id and title, but it lies in another folder.
    own_steps = set(_locate(site, page.path)[1].split("/"))
    return min(alike, key=lambda path: len(own_steps ^ set(path.split("/"))), default="")


@cached_derived
def deleted_pages(site: Site) -> dict[str, PageRevision]:
    """Map the path of each page that is gone, and was not just moved, to its last revision."""
    deleted: dict[str, PageRevision] = {}
    for lineage in _lineages_of_collections(site):
        if lineage and site.history:
            for path in (*_vanished(site, lineage.git.top, lineage.folder), *lineage.gone()):
                deleted[site.history.in_site(lineage.git.top, path)] = lineage.latest(path)
    return {path: old for path, old in deleted.items() if path not in site.pages and path not in moves(site)}


@cached_derived
def moves(site: Site) -> dict[str, str]:
    """Map the former paths of pages to their present ones."""
    present_paths: dict[str, str] = {}
    for page in site.pages.values():
        if past := past_of(site, page):
            present_paths |= {old: page.path for old in past.paths if old not in site.pages}
    return present_paths


def likely_successors(site: Site, path: str) -> list[str]:
    """Return the pages that may be a deleted one, moved and so much edited that git saw no rename."""
    old = deleted_pages(site).get(path)
    return [page.path for page in site.pages.values() if old and old.is_same_page(_present_revision(page))]


@observed
def concepts_in_git(site: Site, folder: str) -> dict[str, list[str]]:
    """Map each vocabulary to all the values that git has known in it. Most commits leave this as it is."""
    history = site.history
    if not history:
        return {}
    top, path_in_git = history.indexes.locate(f"{folder}/")
    overview = history.overview(top, history.folder_for(top, path_in_git)) if top else None
    if not overview:
        return {}
    return {history.in_site(top, path): values for path, values in overview.concepts.items()}


def depend_on_every_commit(site: Site, page: Page) -> None:
    """Have the work in progress done again after any commit. A past is renewed only when a `PageRevision` changes."""
    if site.history:
        _stamp(site, site.history.indexes.locate(page.path)[0])


def steps_in_full(site: Site, page: Page) -> list[Step]:
    """Return a page's steps, for a question to which edits of its running text matter too."""
    past = past_of(site, page)
    if not past:
        return []
    depend_on_every_commit(site, page)
    return past.steps


def texts_of(site: Site, page: Page, steps: list[Step]) -> list[tuple[str, str]] | None:
    """Return a page's whole text before and after some of its steps, or None if git cannot answer."""
    lineage, _ = _locate(site, page.path)
    if not lineage:
        return None
    try:
        texts = lineage.texts([blob for step in steps for blob in (step.change.before, step.change.after)])
    except GitError as error:
        note_failure(site, lineage.git.top, error)
        return None
    pairs = []
    for step, old, new in zip(steps, texts[::2], texts[1::2], strict=True):
        before = old if step.before else ""
        after = page.text if step.age == WORKING_TREE else new
        pairs.append((before, after))
    return pairs


def is_on_another_branch(site: Site, page: Page, step: Step, earlier: Step) -> bool:
    """Whether a step of a page was made without sight of an earlier commit, which a merge brought in only later."""
    lineage, _ = _locate(site, page.path)
    if not lineage or not step.change.commit or not earlier.change.commit:
        return False
    depend_on_every_commit(site, page)
    try:
        return not lineage.descends_from(step.change.commit, earlier.change.commit)
    except GitError as error:
        note_failure(site, lineage.git.top, error)
        return False


def git_notices(site: Site, compares_translations: bool) -> list[str]:
    """Return what the user should know of the history that could not be read."""
    translated = [
        (folder, own.folder) for own in site.collections for folder in own.translated.values() if own.files[folder]
    ]
    has_translations = compares_translations and (bool(translated) or _has_translations_in_one_file(site))
    unknown = "so it is not known whether translations are outdated; `ignore` can turn off `outdated-translation`"
    history = site.history
    if not history:
        return [f"there is no git history here, {unknown}"] if has_translations else []
    notices = history.notices(has_titles=site.has_terms, has_translations=has_translations)
    locate = history.indexes.locate
    apart = [folder for folder, originals in translated if locate(f"{folder}/")[0] != locate(f"{originals}/")[0]]
    if has_translations and apart:
        notices.append(f"{listed(map(site.files.shown, apart))}: not in the originals' repository, {unknown}")
    if has_translations and (pages := _translations_with_other_concept_files(site)):
        paths = listed(map(site.files.shown, pages))
        notices.append(f"{paths}: the concepts and their originals are not in one `csvFile`, {unknown}")
    return notices


@cached_derived
def _has_translations_in_one_file(site: Site) -> bool:
    return any(has_several_languages(site, page) for page in site.pages.values())


@cached_derived
def _translations_with_other_concept_files(site: Site) -> list[str]:
    paths = []
    for page in site.pages.values():
        original = original_of(site, site.docs[page.path]) if page.kind == "vocabulary" else None
        if original and concept_file(site, page) != concept_file(site, original):
            paths.append(page.path)
    return paths
