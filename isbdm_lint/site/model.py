"""The Site: all that a rule may read."""

import contextlib
from collections.abc import Callable
from functools import wraps
from typing import Any, TypeVar, cast

from msgspec import Struct, msgpack

from isbdm_lint.files.encoding import decode
from isbdm_lint.history.repositories import History
from isbdm_lint.settings.loading import Configuration
from isbdm_lint.site.editions import Doc, Edition
from isbdm_lint.site.layout import CURRENT, Collection, Source, join
from isbdm_lint.site.ledger import QUESTIONS, Ledger, Memo
from isbdm_lint.site.pages import Page
from isbdm_lint.site.sidecars import Sidecars

F = TypeVar("F", bound=Callable[..., Any])
T = TypeVar("T")

Scope = tuple[str, str]
"""A locale and a version. Titles, ids and the hierarchy hold within one."""


class Evidence(Struct):
    """What is known of a site's past. Rules reach it through `observed` functions."""

    history: History | None = None
    former_titles: dict[str, dict[str, str]] = {}
    """What earlier passes of `--fix` knew of each page's former titles, before they mended the traces."""


class Site:
    """What is set here stays as it is while pages are edited. An edit that would change it leads to a new Site."""

    def __init__(
        self,
        configuration: Configuration,
        sidecars: Sidecars,
        collections: list[Collection],
        sources: dict[str, Source],
        pages: dict[str, Page],
        *,
        evidence: Evidence,
        ledger: Ledger,
    ) -> None:
        self.configuration = configuration
        self.settings = configuration.settings
        self.sidecars = sidecars
        self.files = sidecars.files
        self.collections = collections
        self.pages = pages
        self.has_terms = any(page.kind in ("element", "vocabulary") for page in pages.values())
        """Whether there is an element or a vocabulary. Much is left out on a site that has none."""
        self._evidence = evidence
        self.ledger = ledger
        self.memos: dict[tuple[object, ...], Memo[Any]] = {}
        self.editions = {locale: Edition(locale, self.settings) for locale in self.settings.site.locales}
        for edition in self.editions.values():
            for collection in collections:
                edition.add(collection, sources, pages, sidecars)
        self.docs: dict[str, Doc] = {}
        """Each page in the locale that it is written for."""
        for path, page in pages.items():
            edition = self.editions[sources[path].locale]
            self.docs[path] = edition.docs.get(path) or edition.place(sources[path], page)
        folders = [folder for collection in collections for folder in collection.files]
        folders += self.settings.site.static_directories
        self.closed_folders = [closed for folder in dict.fromkeys(folders) for closed in self.files.closed(folder)]
        self.structure = Memo(None, ledger.read, 0)
        """The facts that all of the above was made from."""

    @property
    def default_locale(self) -> str:
        return self.settings.site.default_locale

    @property
    def latest_version(self) -> str:
        """The version that is being edited, or else the newest."""
        versions = [collection.version for collection in self.collections if collection.content.plugin == "docs"]
        return versions[0] if versions else CURRENT

    def text_of(self, path: str) -> str:
        """Return the text of a page, or of any other file that a finding's span may lie in."""
        return self.pages[path].text if path in self.pages else decode(self.files.read(path))[0]

    @property
    def history(self) -> History | None:
        """The site's repositories, or None outside git. Rules use the functions of `past` instead."""
        _history_state(self, "")
        return self._evidence.history


def derived(compute: F) -> F:
    """Work a function's result out once for each site and arguments, and again only if what it read has changed."""

    @wraps(compute)
    def remembered(site: Site, *arguments: object) -> Any:
        """Return the result kept in memory, and work it out first if a fact that it read has changed."""
        ledger = site.ledger
        key = (compute, *arguments)
        memo = site.memos.get(key)
        if memo is None or (memo.revision != ledger.revision and not ledger.holds(memo)):
            memo = site.memos[key] = ledger.work_out(compute, site, *arguments)
        else:
            ledger.read |= memo.read
        return memo.value

    return cast(F, remembered)


def cached_derived(compute: F) -> F:
    """Declare a `derived` function whose result is also kept in the cache, so that a later run need not compute it.

    This is for speed alone. The result must be of a plain type, and the arguments pages or plain values.
    """
    name = f"{compute.__module__}.{compute.__name__}"

    @wraps(compute)
    def recalled(site: Site, *arguments: object) -> Any:
        """Return the result kept in the cache, or work it out if a fact that it read has changed."""
        ledger = site.ledger
        call = f"{name}{arguments!a}"
        kept = ledger.results.get(call)
        if kept and ledger.holds(kept):
            ledger.read |= kept.read
            return msgpack.decode(kept.value, type=compute.__annotations__["return"])
        memo = ledger.work_out(compute, site, *arguments)
        with contextlib.suppress(UnicodeError):  # A file's name need not be Unicode.
            ledger.results[call] = Memo(msgpack.encode(memo.value), memo.read, memo.revision)
        return memo.value

    return derived(cast(F, recalled))


def observed(ask: Callable[[Site, str], T]) -> Callable[[Site, str], T]:
    """Declare a question about the world outside the files, answered with plain data. Each run asks it again."""
    name = f"{ask.__module__.removeprefix('isbdm_lint.')}.{ask.__name__}"
    QUESTIONS[name] = ask

    @wraps(ask)
    def ask_and_note_in_ledger(site: Site, subject: str) -> T:
        answer = ask(site, subject)
        ledger = site.ledger
        ledger.read |= ledger.bit(ledger.of_world, subject, name, answer)
        return answer

    return ask_and_note_in_ledger


@observed
def _history_state(site: Site, _: str) -> bytes | None:
    history = site._evidence.history
    return history.state if history else None


@observed
def titles_before_fixing(site: Site, _: str) -> dict[str, dict[str, str]]:
    """Map each page that this run of `--fix` has mended to its former titles, and what showed each."""
    return site._evidence.former_titles


def readable_pages(site: Site) -> list[Page]:
    return [page for page in site.pages.values() if not page.fault]


def scope_of(doc: Doc) -> Scope:
    """Return the locale and the version in which a page is shown."""
    return doc.locale, doc.source.collection.version


@derived
def docs_in(site: Site, scope: Scope) -> list[Doc]:
    """Return the pages that a locale shows in one version, drafts and untranslated ones too."""
    locale, version = scope
    return [doc for doc in site.editions[locale].docs.values() if doc.source.collection.version == version]


def original_of(site: Site, doc: Doc) -> Page | None:
    """Return the page for which one in a locale's folder stands, be that translated or a mere copy."""
    path = join(doc.source.collection.folder, doc.source.name)
    return site.pages.get(path) if path != doc.page.path else None
