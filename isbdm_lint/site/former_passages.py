"""What git knows of a translation and its original: the commits that changed the one, and the passages of both."""

from hashlib import sha1, sha256

from msgspec import Struct

from isbdm_lint.files.cache import digest
from isbdm_lint.files.encoding import decode
from isbdm_lint.files.git import Git, GitError
from isbdm_lint.history.graph import TranslationCommit
from isbdm_lint.reading.dialect import reads_as_mdx
from isbdm_lint.reading.page import Head
from isbdm_lint.reading.passages import Passage
from isbdm_lint.reading.records import read_vocabulary
from isbdm_lint.site.counterparts import released_from
from isbdm_lint.site.model import Site, derived, observed
from isbdm_lint.site.pages import Page
from isbdm_lint.site.past import note_failure, past_of
from isbdm_lint.text import composed

_SHA1_DIGITS = 40


class RevisionText(Struct, frozen=True, array_like=True):
    """What a reader sees in one revision of a page."""

    passages: list[Passage]
    concept_marks: dict[int, str]
    """By a concept's `row`: its own URI, or else its position if the vocabulary makes URIs from that."""


def present_text(page: Page) -> RevisionText:
    return RevisionText(page.passages(), _concept_marks(page.head))


def parsed_text(site: Site, page: Page, text: str) -> RevisionText | None:
    """Read an earlier text of a page. None if it cannot be parsed."""
    from isbdm_lint.reading.front_matter import read_head
    from isbdm_lint.reading.passage_reader import passages_in_text

    dialect = site.settings.dialect
    passages = passages_in_text(text, page.kind, dialect, is_mdx=_is_mdx(site, page))
    if passages is None:
        return None
    if page.kind != "vocabulary":
        return RevisionText(passages, {})
    return RevisionText(passages, _concept_marks(read_head(text, dialect.docusaurus.yaml_1_2)))


def _is_mdx(site: Site, page: Page) -> bool:
    return reads_as_mdx(page.path, page.head.text("mdx", "format") or site.settings.markup.format)


def _concept_marks(head: Head) -> dict[int, str]:
    vocabulary = read_vocabulary(head)
    marks = {}
    for position, concept in enumerate(vocabulary.written_concepts()):
        if own_uri := concept.uri.text:
            marks[concept.item.key_span[0]] = own_uri
        elif vocabulary.uri.text:
            marks[concept.item.key_span[0]] = f"position {position}"
    return marks


@derived
def commits_of_translation(site: Site, translation: Page, original: Page) -> list[TranslationCommit]:
    """Return the commits that made a translation, the newest first, through moves. There are none without git.

    To cut a release is not to translate, so a release's translation goes back to the one that it was copied from.
    """
    top, paths = _paths_in_git(site, translation)
    original_top, original_paths = _paths_in_git(site, original)
    if not top or top != original_top:
        return []
    if translation is not original:
        paths += _paths_before_release(site, translation, top)
        original_paths += _paths_before_release(site, original, top)
    return _commits_in(site, top, paths, original_paths)


def _paths_before_release(site: Site, page: Page, top: str) -> list[str]:
    """Return the paths in git that a release's page has had among the current pages of its locale."""
    source = released_from(site, page)
    repository, paths = _paths_in_git(site, source) if source else ("", [])
    return paths if repository == top else []


def commits_of_file(site: Site, path: str) -> list[TranslationCommit]:
    """Return the commits that made a file of concepts, which holds both translations and their originals."""
    top, path_in_git = site.history.indexes.locate(path) if site.history else ("", "")
    if not top:
        return []
    paths = [composed(path_in_git)]
    return _commits_in(site, top, paths, paths)


def _commits_in(site: Site, top: str, paths: list[str], original_paths: list[str]) -> list[TranslationCommit]:
    commits = _commits_by_paths(site, "\0\0".join([top, "\0".join(paths), "\0".join(original_paths)]))
    if commits is None:
        note_failure(site, top, GitError("git log failed"))
    return commits or []


def _paths_in_git(site: Site, page: Page) -> tuple[str, list[str]]:
    """Return a page's repository and the paths that it has had there, the newest first."""
    past = past_of(site, page)
    if not past or not site.history:
        return "", []
    return past.repository, [composed(site.history.indexes.locate(path)[1]) for path in (page.path, *past.paths)]


@observed
def _commits_by_paths(site: Site, question: str) -> list[TranslationCommit] | None:
    """Return the commits that changed a translation. `question` packs the repository and both pages' paths.

    Most commits leave the answer as it is, so they have no translation checked again. None if git fails.
    """
    top, paths, original_paths = question.split("\0\0")
    graph = site.history.commit_graph(top) if site.history else None
    return graph.translation_commits(paths.split("\0"), original_paths.split("\0")) if graph else None


def is_present_text(page: Page, blob: str) -> bool:
    """Whether a blob is a page's text as it is now. It starts no process, and misses mixed line ends."""
    hash_of = sha1 if len(blob) == _SHA1_DIGITS else sha256
    for line_end in ("\n", "\r\n"):
        content = page.text.replace("\n", line_end).encode(errors="replace")
        if hash_of(b"blob %d\0%b" % (len(content), content), usedforsecurity=False).hexdigest() == blob:
            return True
    return False


def text_in_blob(site: Site, page: Page, blob: str) -> RevisionText | None:
    """Return a page as git holds it in a blob. None if that cannot be read or parsed."""
    history = site.history
    assert history
    key = digest(["passages", blob, page.kind, repr((_is_mdx(site, page), site.settings.dialect))])
    if stored := history.cache.get(key, RevisionText):
        return stored
    source = source_in_blob(site, page.path, blob)
    text = None if source is None else parsed_text(site, page, source)
    if text:
        history.cache.store(key, text)
    return text


def source_in_blob(site: Site, path: str, blob: str) -> str | None:
    """Return a file as git holds it in a blob. None if git fails."""
    assert site.history
    top = site.history.indexes.locate(path)[0]
    try:
        content = dict(Git(top).blobs([blob]))[blob]
    except GitError as error:
        note_failure(site, top, error)
        return None
    return decode(content)[0]
