"""Imports that the bundler cannot resolve, and what they may have meant."""

import contextlib
import posixpath
import re
from collections.abc import Iterator

from isbdm_lint.advice.lost import advice_on_file
from isbdm_lint.edits.escaping import rewrite
from isbdm_lint.files.source import MARKDOWN
from isbdm_lint.finding import Finding
from isbdm_lint.nearest import is_slip
from isbdm_lint.reading.needs import STOPS
from isbdm_lint.reading.page import Import
from isbdm_lint.site.layout import join
from isbdm_lint.site.model import Site, derived
from isbdm_lint.site.pages import Page
from isbdm_lint.targets.imports import EXTENSIONS, local_paths, module_at, request_of, resolve_import
from isbdm_lint.targets.provided import DOCUSAURUS_MODULES
from isbdm_lint.targets.unknowns import Uncertainty, uncertainty_about_files
from isbdm_lint.text import clipped, listed


def broken_imports(site: Site, page: Page) -> Iterator[Finding]:
    for statement, paths in _unresolved(site, page):
        request = request_of(statement.source)
        if not paths:
            meant = _mistaken_for_package(site, page, request)
            if meant is None:
                continue
            message = (
                f"No package or file is called {clipped(request)}{STOPS}" if request else f"No file is named{STOPS}"
            )
        elif uncertainty_about_files(site, _files(paths)) or _has_other_extension(site, paths[-1]):
            continue
        else:
            meant = _near(site, page, request)
            message = f"The imported file {clipped(paths[-1])} does not exist{STOPS}"
        help, fix = "Correct its name, or remove the import.", None
        if paths and (advice := advice_on_file(site, paths[-1])):
            help = advice
        elif len(meant) == 1:
            help = f"Change it to {meant[0]}" + (": case matters." if meant[0].lower() == request.lower() else ".")
            before, _, after = statement.source.rpartition(request)
            fix = rewrite(statement.slot, before + meant[0] + after, page.text, safe=False)
        elif meant:
            help = f"Did you mean {listed(meant, 'or', 4)}?"
        yield Finding(statement.span, message, help, statement.source, fix)


def uncertain_imports(site: Site, page: Page) -> Iterator[tuple[Import, Uncertainty]]:
    """Yield the imports of files that are absent here, but may be there when the site is built."""
    for statement, paths in _unresolved(site, page):
        if uncertainty := uncertainty_about_files(site, _files(paths)):
            yield statement, uncertainty


@derived
def _unresolved(site: Site, page: Page) -> list[tuple[Import, list[str]]]:
    imports = (i for i in page.body.imports if i.is_needed and "node_modules/" not in i.source)
    return [
        (i, local_paths(site, page.path, i.source)) for i in imports if not resolve_import(site, page.path, i.source)
    ]


def _files(paths: list[str]) -> list[str]:
    endings = ("", *EXTENSIONS, "/index.js")
    return [path + ending for path in paths for ending in endings[: 1 if posixpath.splitext(path)[1] else None]]


def _has_other_extension(site: Site, path: str) -> bool:
    """A plugin may teach the bundler further extensions."""
    folder, stem = posixpath.split(posixpath.splitext(path)[0])
    if not site.settings.site.unknown_plugins or not site.files.is_folder(folder or "."):
        return False
    names = (name for name in site.files.listing(folder or ".").files if not name.endswith(MARKDOWN))
    return posixpath.splitext(path)[1] in ("", ".js") and any(posixpath.splitext(name)[0] == stem for name in names)


def _near(site: Site, page: Page, request: str) -> list[str]:
    """Return the sources that exist, and differ by case, by one slip or by an extension. Or else by a folder."""
    steps = request.split("/")
    found: list[str] = []
    for at, step in enumerate(steps[:20]):
        folders = local_paths(site, page.path, "/".join([*steps[:at], "."])) if at else []
        for listing in (site.files.listing(folder) for folder in folders if site.files.is_folder(folder)):
            names = {*listing.folders, *listing.files}
            names |= {stem for stem, extension in map(posixpath.splitext, listing.files) if extension in EXTENSIONS}
            found += ("/".join([*steps[:at], name, *steps[at + 1 :]]) for name in names if _may_mean_file(step, name))
    found = sorted({source for source in found if resolve_import(site, page.path, source)})
    if found := [source for source in found if source.lower() == request.lower()] or found:
        return found
    folder = posixpath.dirname(page.path)
    moved = (posixpath.relpath(f"/{path}", f"/{folder}") for path in site.pages if path.endswith(f"/{steps[-1]}"))
    return [path if path.startswith("../") else f"./{path}" for path in moved]


def _may_mean_file(typed: str, name: str) -> bool:
    lacks_ending = posixpath.splitext(name)[0] == typed
    return lacks_ending or is_slip(typed, name)


def _mistaken_for_package(site: Site, page: Page, request: str) -> list[str] | None:
    """Return what a source that is no path may have meant, or None if it may well be a package."""
    first, _, rest = request.partition("/")
    if request in DOCUSAURUS_MODULES or _is_dependency(site, request):
        return None
    meant = [name for name in DOCUSAURUS_MODULES if is_slip(request, name)]
    tries = [f"@site/{request[cut:]}" for cut in (5, 6, 7) if is_slip(request[:cut], "@site/")]
    is_no_name = (
        not first or first[0] in "._" or bool(re.search(r"[\\\s]", first)) or (not rest and first.endswith(MARKDOWN))
    )
    if is_no_name or not site.settings.site.unknown_plugins:  # A plugin may define aliases.
        plain = request.strip().replace("\\", "/")
        tries += [plain, f"./{plain}", f"./{plain.lstrip('./')}", f"@site/{plain}"]
    files = {
        found: source
        for source in reversed(tries)
        if (is_no_name or "/" in request or "." in request or source.startswith("@site/src/"))
        and (found := next(filter(None, (module_at(site, p) for p in local_paths(site, page.path, source))), None))
    }
    return meant + sorted(files.values()) if meant or files or is_no_name else None


def _is_dependency(site: Site, request: str) -> bool:
    package = "/".join(request.split("/")[: 2 if request.startswith("@") else 1])
    for folder in site.files.upwards():
        with contextlib.suppress(OSError):
            if f'"{package}":'.encode() in site.files.read(join(folder, "package.json")):
                return True
    return False
