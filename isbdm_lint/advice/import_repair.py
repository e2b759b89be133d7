"""Imports that the bundler cannot resolve, and what they may have meant."""

import contextlib
import posixpath
import re
from collections.abc import Iterator

from msgspec import Struct

from isbdm_lint.files.paths import SITE_ALIAS, dotted_path, request_of
from isbdm_lint.files.source import MARKDOWN, Listing
from isbdm_lint.nearest import is_slip
from isbdm_lint.reading.page import Import
from isbdm_lint.site.layout import join
from isbdm_lint.site.model import Site, derived
from isbdm_lint.site.pages import Page
from isbdm_lint.site.partials import partials_imported
from isbdm_lint.targets.imports import EXTENSIONS, local_paths, module_at, resolve_import
from isbdm_lint.targets.provided import DOCUSAURUS_MODULES
from isbdm_lint.targets.unknowns import Uncertainty, uncertainty_about_files

_MOST_STEPS = 20


class BrokenImport(Struct, frozen=True):
    statement: Import
    file: str
    """The file that was sought. Empty if the source is no path."""
    meant: list[str]
    """The sources that may have been meant, without loaders and query."""


def broken_imports(site: Site, page: Page) -> Iterator[BrokenImport]:
    """Yield the imports that surely stop the build."""
    for statement, paths in _unresolved(site, page):
        request = request_of(statement.source)
        if not paths:
            meant = _meant_by_package_name(site, page, request)
            if meant is not None:
                yield BrokenImport(statement, "", _without_cycles(site, page, meant))
        elif not uncertainty_about_files(site, _with_endings(paths)) and not _has_other_ending(site, paths[-1]):
            meant = _without_cycles(site, page, _near_sources(site, page, request))
            yield BrokenImport(
                statement, paths[-1], meant or _without_cycles(site, page, _namesakes(site, page, request))
            )


def uncertain_imports(site: Site, page: Page) -> Iterator[tuple[Import, Uncertainty]]:
    """Yield the imports of files that are absent here, but may be there when the site is built."""
    for statement, paths in _unresolved(site, page):
        if uncertainty := uncertainty_about_files(site, _with_endings(paths)):
            yield statement, uncertainty


@derived
def _unresolved(site: Site, page: Page) -> list[tuple[Import, list[str]]]:
    """Return the imports that name no file of the site, each with the paths at which it was sought."""
    unresolved = []
    for statement in page.body.imports:
        if not statement.is_needed or "node_modules/" in statement.source:
            continue
        if not resolve_import(site, page.path, statement.source):
            unresolved.append((statement, local_paths(site, page.path, statement.source)))
    return unresolved


def _with_endings(paths: list[str]) -> list[str]:
    """Return the files that the bundler tries for some paths."""
    files = []
    for path in paths:
        files.append(path)
        if not posixpath.splitext(path)[1]:
            files += (path + ending for ending in (*EXTENSIONS, "/index.js"))
    return files


def _has_other_ending(site: Site, path: str) -> bool:
    """Whether a file of this name is there with an ending that a plugin may have taught the bundler."""
    without_ending, ending = posixpath.splitext(path)
    folder = posixpath.dirname(path) or "."
    if not site.settings.site.unknown_plugins or ending not in ("", ".js") or not site.files.is_folder(folder):
        return False
    names = (name for name in site.files.listing(folder).files if not name.endswith(MARKDOWN))
    return any(posixpath.splitext(name)[0] == posixpath.basename(without_ending) for name in names)


def _near_sources(site: Site, page: Page, request: str) -> list[str]:
    """Return the sources that exist, and differ in one step: by case alone, or else by a slip or an ending."""
    steps = request.split("/")
    sources = set()
    for position in range(1, min(len(steps), _MOST_STEPS)):
        before = steps[:position]
        for folder in local_paths(site, page.path, "/".join([*before, "."])):
            if site.files.is_folder(folder):
                for name in _near_names(steps[position], site.files.listing(folder)):
                    sources.add("/".join([*before, name, *steps[position + 1 :]]))
    existing = sorted(source for source in sources if resolve_import(site, page.path, source))
    return [source for source in existing if source.lower() == request.lower()] or existing


def _near_names(typed: str, listing: Listing) -> list[str]:
    """Return the names in a folder that were typed with a slip, or without their ending."""
    names = {*listing.folders, *listing.files}
    names |= {stem for stem, ending in map(posixpath.splitext, listing.files) if ending in EXTENSIONS}
    return [name for name in names if posixpath.splitext(name)[0] == typed or is_slip(typed, name)]


def _namesakes(site: Site, page: Page, request: str) -> list[str]:
    """Return the sources of the Markdown files that have the same name in another folder, in the page's own version."""
    own = site.docs[page.path].source
    paths = [path for path in site.pages if posixpath.basename(path) == posixpath.basename(request)]
    sources = [site.docs[path].source for path in paths]
    paths = [source.path for source in sources if source.collection is own.collection and source.locale == own.locale]
    if request.startswith(SITE_ALIAS):
        return [SITE_ALIAS + path for path in paths]
    return [dotted_path(path, posixpath.dirname(page.path), site.files.root) for path in paths]


def _without_cycles(site: Site, page: Page, sources: list[str]) -> list[str]:
    """Leave out the page itself, and the files that import it."""
    kept = []
    for source in sources:
        other = site.pages.get(resolve_import(site, page.path, source) or "")
        if not other or page not in (other, *partials_imported(site, other)):
            kept.append(source)
    return kept


def _meant_by_package_name(site: Site, page: Page, request: str) -> list[str] | None:
    """Return what a source that is no path may have meant, or None if it may well be a package."""
    if request in DOCUSAURUS_MODULES or _is_dependency(site, request):
        return None
    meant = [name for name in DOCUSAURUS_MODULES if is_slip(request, name)]
    can_be_package = _can_name_a_package(request)
    looks_like_path = not can_be_package or "/" in request or "." in request
    source_by_file: dict[str, str] = {}
    # A plugin may define aliases, so a name that could be one is not read as a path.
    for source in _as_paths(request, may_be_alias=can_be_package and bool(site.settings.site.unknown_plugins)):
        if looks_like_path or source.startswith(f"{SITE_ALIAS}src/"):
            modules = (module_at(site, path) for path in local_paths(site, page.path, source))
            if file := next(filter(None, modules), None):
                source_by_file.setdefault(file, source)
    meant += sorted(source_by_file.values())
    return None if can_be_package and not meant else meant


def _can_name_a_package(request: str) -> bool:
    first, _, rest = request.partition("/")
    if not first or first[0] in "._" or re.search(r"[\\\s]", first):
        return False
    return bool(rest) or not first.endswith(MARKDOWN)


def _as_paths(request: str, may_be_alias: bool) -> Iterator[str]:
    """Yield the ways to read a source as a path that was mistyped, the likeliest first."""
    for length in (len(SITE_ALIAS) - 1, len(SITE_ALIAS), len(SITE_ALIAS) + 1):
        if is_slip(request[:length], SITE_ALIAS):
            yield SITE_ALIAS + request[length:]
    if not may_be_alias:
        plain = request.strip().replace("\\", "/")
        yield from (plain, f"./{plain}", f"./{plain.lstrip('./')}", SITE_ALIAS + plain)


def _is_dependency(site: Site, request: str) -> bool:
    """Whether a `package.json` of the site, or of a folder above it, names the package that a source begins with."""
    steps_in_name = 2 if request.startswith("@") else 1
    package = "/".join(request.split("/")[:steps_in_name])
    for folder in site.files.upwards():
        with contextlib.suppress(OSError):
            if f'"{package}":'.encode() in site.files.read(join(folder, "package.json")):
                return True
    return False
