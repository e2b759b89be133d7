"""Why something that is not there may be there when the site is built."""

import posixpath
from collections.abc import Iterable, Iterator
from functools import partial

from msgspec import Struct

from isbdm_lint.files.globs import path_matcher
from isbdm_lint.files.ignoring import Ignoring, Rules
from isbdm_lint.files.source import MARKDOWN, is_within
from isbdm_lint.site.layout import Collection, join
from isbdm_lint.site.model import Site, derived
from isbdm_lint.text import listed

_OF_VERSIONS = (
    "version-paths",
    "last-version",
    "only-include-versions",
    "include-current-version",
    "disable-versioning",
)
LIST_THEM = "List the routes under `extra-routes` in isbdm-lint.toml"
_OR_LIST_THEM = f"Or: {LIST_THEM.lower()}."
# The checks of links allow for these, so nothing is assumed.
_ALLOWED_FOR = ("base-url", "trailing-slash", "static-directories", "route-base-path", "sidebar-path")


class Uncertainty(Struct, frozen=True):
    """Why a link cannot be judged, and what would settle it."""

    cause: str
    """Baselines store it."""
    reason: str
    help: str


def uncertainty_about_setting(setting: str, what: str) -> Uncertainty:
    """Return the uncertainty where code computes a setting, such as `site.base-url`. `what` names it in words."""
    table, _, key = setting.rpartition(".")
    help = f"Set `{key}` under [{table}] in isbdm-lint.toml."
    return Uncertainty(setting, reason=f"code computes {what}", help=help)


def uncertainty_about_files(site: Site, paths: Iterable[str]) -> Uncertainty | None:
    """Return why one of some absent files may be there when the site is built, if there is a reason."""
    for path in paths:
        if uncertainty := _uncertainty_about_file(site, path):
            return uncertainty
    return None


def _uncertainty_about_file(site: Site, path: str) -> Uncertainty | None:
    """Return why a missing file may be there at build time, or None if nothing says so."""
    for module in absent_submodules(site):
        if path.startswith(f"{module}/"):
            reason = f"the submodule {module} is not checked out"
            help = f"Run `git submodule update --init`. {_OR_LIST_THEM}"
            return Uncertainty(f"submodule {module}", reason=reason, help=help)
    for made, plugin in site.settings.site.plugin_files.items():
        if plugin and is_within(path, made) and not site.files.is_file(made) and not site.files.walk(made):
            reason = f"{plugin} has not yet written {made}"
            return Uncertainty(f"unwritten {made}", reason=reason, help=f"Run it first. {_OR_LIST_THEM}")
    ignored = _ignoring(site).ignored_part(path, partial(_rules_in, site))
    if not ignored:
        return None
    if ignored == path:
        ignored = f"files in {posixpath.dirname(path) or '.'}"
    reason = f"git ignores {ignored}, so a step of the build may write what is missing"
    return Uncertainty(f"ignored {ignored}", reason=reason, help=f"Run that step first. {_OR_LIST_THEM}")


@derived
def absent_submodules(site: Site) -> list[str]:
    return _ignoring(site).absent_submodules()


@derived
def _ignoring(site: Site) -> Ignoring:
    """Return what tells which of the site's files git ignores."""
    return Ignoring(site.files)


@derived
def _rules_in(site: Site, folder: str) -> Rules:
    return _ignoring(site).rules_in(folder)


def uncertainty_about_collection(site: Site, collection: Collection, name: str) -> Uncertainty | None:
    """Return why a collection may have a page after all. `name` is a route or an id within the collection."""
    folder = collection.folder
    if not collection.files[folder]:
        setting = f"content.{collection.name}.path"
        if setting in site.settings.unknown:
            return uncertainty_about_setting(setting, f"the folder of the {collection.content.plugin}")
        is_in_submodule = any(is_within(folder, module) for module in absent_submodules(site))
        if collection.content.plugin == "docs" and not is_in_submodule:
            reason = f"the folder {folder} is absent"
            return Uncertainty(f"absent {folder}", reason=reason, help=f"Make it first. {_OR_LIST_THEM}")
    endings = MARKDOWN if name.endswith(".html") else (*MARKDOWN, "/index.md")
    return uncertainty_about_files(site, (join(folder, name + ending) for ending in endings))


def uncertainty_about_static(site: Site, name: str) -> Uncertainty | None:
    """Return why the static files may have one of this name after all."""
    if "site.static-directories" in site.settings.unknown:
        return uncertainty_about_setting("site.static-directories", "the folders of static files")
    return uncertainty_about_files(site, (join(folder, name) for folder in site.settings.site.static_directories))


def computed_version_setting(site: Site, collection: Collection) -> str:
    """Return a setting that code computes and that decides where the versions are, or an empty text."""
    for key in _OF_VERSIONS:
        setting = f"content.{collection.name}.{key}"
        if setting in site.settings.unknown:
            return setting
    return ""


def assumptions(site: Site) -> Iterator[str]:
    """Say what was not checked, or checked on an assumption, whether or not a link shows it."""
    version = site.settings.site.docusaurus_version
    if not version.startswith("3."):
        yield (
            f"the site runs Docusaurus {version}, and the linter knows only version 3: some verdicts may be wrong; "
            "`docusaurus-version` under [site] in isbdm-lint.toml names the version to go by"
        )
    assumed = [f"`{setting}`" for setting in site.settings.unknown if _default_matters(site, setting)]
    if assumed and not site.configuration.fault:
        yield f"code computes {listed(assumed)}, so the default is assumed; give the value in isbdm-lint.toml"
    yield from _absent_docs(site)


def _default_matters(site: Site, setting: str) -> bool:
    """Whether verdicts rest on the default that stands in for a computed setting."""
    if setting.startswith(("namespaces.", "concepts.")):
        return site.has_terms
    return not setting.endswith(_ALLOWED_FOR)


def _absent_docs(site: Site) -> Iterator[str]:
    """Say which folders of docs, or submodules with docs, are not there, unless `exclude` covers them."""
    is_excluded = path_matcher(site.settings.exclude).fullmatch
    way_out = "or list it under `exclude` in isbdm-lint.toml"
    folders = [collection.folder for collection in site.collections if collection.content.plugin == "docs"]
    modules = absent_submodules(site)
    for module in modules:
        has_docs = any(is_within(module, folder) or is_within(folder, module) for folder in folders)
        if has_docs and not is_excluded(module):
            yield f"the submodule {module} is not checked out, so its pages were not checked; check it out, {way_out}"
    for folder in folders:
        is_in_submodule = any(folder.startswith(f"{module}/") for module in modules)
        if site.pages and not site.files.is_folder(folder) and not is_in_submodule and not is_excluded(folder):
            yield f"the folder {folder} is absent, so its pages were not checked; make it, {way_out}"
