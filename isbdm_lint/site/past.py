"""What git knows of a page, up to its present text. Rules reach the history through this module alone."""

import os
from collections.abc import Callable

from msgspec import Struct

from isbdm_lint.files.changes import FileChange
from isbdm_lint.files.git import GitError
from isbdm_lint.history.lineage import WORKING_TREE, Lineage, Step
from isbdm_lint.history.revisions import PageRevision, revision_of
from isbdm_lint.site.model import Site, derived, observed
from isbdm_lint.site.pages import Page, summary

ANCIENT = 1 << 30
"""The age of what was there before the history that can be read."""


class Past(Struct, frozen=True):
    steps: list[Step]
    """The newest first. The first leads to the present text."""
    paths: list[str]
    """The other paths that the page has had."""

    def age(self, holds: Callable[[PageRevision], bool]) -> int | None:
        """Return the step at which something last became true of the page, or None if that is not known."""
        for step in self.steps:
            if holds(step.after) and not (step.before and holds(step.before)):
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
        """Map each former title to the step at which the page last lost it."""
        titles: dict[str, int] = {}
        for step in self.steps:
            # A title may also be lost in a merge, which is no step. A file that had another id was another page.
            for old in (step.after, step.before):
                if old and old.title not in ("", self.now.title) and (old.id in (self.now.id, "") or of_any_id):
                    titles.setdefault(old.title, step.age)
        return titles


@observed
def _stamp(site: Site, top: str) -> str:
    return site.history.stamp(top) if site.history else ""


@observed
def _outline_digest(site: Site, lineage: str) -> bytes:
    outline = site.history.outline(*lineage.split("\0")) if site.history else None
    return outline.digest if outline else b""


@observed
def _failure(site: Site, _: str) -> bytes:
    """Never the same twice, so that nothing which git's failure had a part in is remembered."""
    return os.urandom(16)


@summary
def _now(page: Page) -> PageRevision:
    return revision_of(page.text, page.head)


def _failed(site: Site, top: str, error: GitError) -> None:
    assert site.history
    site.history.failures.setdefault(top, str(error))
    _failure(site, "")


@derived
def _lineage(site: Site, top: str, folder: str) -> Lineage | None:
    assert site.history
    _outline_digest(site, f"{top}\0{folder}")
    try:
        return site.history.lineage(top, folder)
    except GitError as error:
        _failed(site, top, error)
        return None


def _locate(site: Site, path: str) -> tuple[Lineage | None, str]:
    """Return a file's lineage and its path there. The path is empty for a file outside any repository."""
    top, own = site.history.indexes.locate(path) if site.history else ("", "")
    return (_lineage(site, top, site.history.folder_for(top, own)), own) if top and site.history else (None, "")


def is_in_git(site: Site, page: Page) -> bool:
    return bool(site.history and site.history.indexes.locate(page.path)[0])


def is_known_in_full(site: Site) -> bool:
    """Whether git can tell all that has happened to the site's pages."""
    return all(lineage and lineage.is_whole for lineage in _lineages(site))


def _lineages(site: Site) -> list[Lineage | None]:
    return list(dict.fromkeys(_locate(site, f"{collection.folder}/")[0] for collection in site.collections))


@derived
def past_of(site: Site, page: Page) -> Past | None:
    """Return None where there is no git, or it cannot answer."""
    lineage, own = _locate(site, page.path)
    if not lineage or not site.history:
        return None
    now = _now(page)
    origin = own if own in lineage.index else _origin(site, lineage, page)
    before = lineage.latest(origin) if origin else None
    steps = [Step(WORKING_TREE, before, now, FileChange(lineage.index.get(origin, ""), "", origin, own, 100))]
    steps += lineage.steps(origin)
    paths = dict.fromkeys(step.change.old_path for step in steps if step.before and step.change.old_path != own)
    return Past(steps, [site.history.in_site(lineage.git.top, path) for path in paths])


@derived
def _vanished(site: Site, top: str, folder: str) -> list[str]:
    """Return the pages of a lineage that the working tree lacks."""
    history, lineage = site.history, _lineage(site, top, folder)
    assert history and lineage
    here = {history.indexes.locate(path)[1] for path in site.pages}
    return [path for path in lineage.index if path not in here and not site.files.is_file(history.in_site(top, path))]


def _origin(site: Site, lineage: Lineage, page: Page) -> str:
    """Return the tracked path of a page that was moved without git's being told."""
    now, vanished = _now(page), _vanished(site, lineage.git.top, lineage.folder)
    alike = [path for path in vanished if (old := lineage.latest(path)) == now or old.is_same_page(now)]
    # A translation may have the same id and title, but it lies in another folder.
    steps = set(_locate(site, page.path)[1].split("/"))
    return min(alike, key=lambda path: len(steps ^ set(path.split("/"))), default="")


@derived
def deleted_pages(site: Site) -> dict[str, PageRevision]:
    """Map the path of each page that is gone, and was not just moved, to its last revision."""
    deleted: dict[str, PageRevision] = {}
    for lineage in _lineages(site):
        if lineage and site.history:
            for path in (*_vanished(site, lineage.git.top, lineage.folder), *lineage.gone()):
                deleted[site.history.in_site(lineage.git.top, path)] = lineage.latest(path)
    return {path: old for path, old in deleted.items() if path not in site.pages and path not in moves(site)}


@derived
def moves(site: Site) -> dict[str, str]:
    """Map the former paths of pages to their present ones."""
    pasts = ((page, past_of(site, page)) for page in site.pages.values())
    return {old: page.path for page, past in pasts if past for old in past.paths if old not in site.pages}


def heirs_of(site: Site, path: str) -> list[str]:
    """Return the pages that may be a deleted one, moved and so much edited that git saw no rename."""
    old = deleted_pages(site).get(path)
    return [page.path for page in site.pages.values() if old and old.is_same_page(_now(page))]


@observed
def concepts_in_git(site: Site, folder: str) -> dict[str, list[str]]:
    """Map each vocabulary to all the values that git has known in it. Most commits leave this as it is."""
    history = site.history
    top, own = history.indexes.locate(f"{folder}/") if history else ("", "")
    outline = history.outline(top, history.folder_for(top, own)) if history and top else None
    return (
        {history.in_site(top, path): values for path, values in outline.concepts.items()} if history and outline else {}
    )


def steps_in_full(site: Site, page: Page) -> list[Step]:
    """Return a page's steps, for a question to which edits of its running text matter too."""
    if not (past := past_of(site, page)) or not site.history:
        return []
    _stamp(site, site.history.indexes.locate(page.path)[0])
    return past.steps


def texts_of(site: Site, page: Page, steps: list[Step]) -> list[tuple[str, str]] | None:
    """Return a page's whole text before and after some of its steps, or None if git cannot answer."""
    if not (lineage := _locate(site, page.path)[0]):
        return None
    try:
        texts = lineage.texts([blob for step in steps for blob in (step.change.before, step.change.after)])
    except GitError as error:
        _failed(site, lineage.git.top, error)
        return None
    pairs = zip(steps, texts[::2], texts[1::2], strict=True)
    return [(old if step.before else "", page.text if step.age == WORKING_TREE else new) for step, old, new in pairs]


def git_notices(site: Site) -> list[str]:
    return site.history.notices(site.has_terms) if site.history else []
