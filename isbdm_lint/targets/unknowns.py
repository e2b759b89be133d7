"""Why something that is not there may be there when the site is built."""

import posixpath
import re
from collections.abc import Iterable, Iterator
from functools import partial

from msgspec import Struct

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
# The checks of links allow for these, so nothing is assumed.
_ALLOWED_FOR = ("base-url", "trailing-slash", "static-directories", "route-base-path", "sidebar-path")


class Uncertainty(Struct, frozen=True):
    cause: str
    """Baselines store it."""
    reason: str
    help: str


def computed(setting: str, what: str) -> Uncertainty:
    table, _, key = setting.rpartition(".")
    return Uncertainty(setting, f"code computes {what}", f"Set `{key}` under [{table}] in isbdm-lint.toml.")


def is_ignored(site: Site, path: str) -> bool:
    """Whether a file that is absent may be there when the site is built."""
    return bool(uncertainty_about_files(site, [path]))


def uncertainty_about_files(site: Site, paths: Iterable[str]) -> Uncertainty | None:
    for path in paths:
        for module in absent_submodules(site):
            if path.startswith(f"{module}/"):
                reason = f"the submodule {module} is not checked out"
                return Uncertainty(
                    f"submodule {module}", reason, f"Run `git submodule update --init`. Or: {LIST_THEM.lower()}."
                )
        for made, plugin in site.settings.site.plugin_files.items():
            if plugin and is_within(path, made) and not site.files.is_file(made) and not site.files.walk(made):
                reason = f"{plugin} has not yet written {made}"
                return Uncertainty(f"unwritten {made}", reason, f"Run it first. Or: {LIST_THEM.lower()}.")
        if part := _ignoring(site).ignored_part(path, partial(_rules_in, site)):
            part = part if part != path else f"files in {posixpath.dirname(path) or '.'}"
            reason = f"git ignores {part}, so a step of the build may write what is missing"
            return Uncertainty(f"ignored {part}", reason, f"Run that step first. Or: {LIST_THEM.lower()}.")
    return None


@derived
def absent_submodules(site: Site) -> list[str]:
    return _ignoring(site).absent_submodules()


@derived
def _ignoring(site: Site) -> Ignoring:
    return Ignoring(site.files)


@derived
def _rules_in(site: Site, folder: str) -> Rules:
    return _ignoring(site).rules_in(folder)


def uncertainty_about_collection(site: Site, collection: Collection, name: str) -> Uncertainty | None:
    """`name` is a route or an id within the collection."""
    folder = collection.folder
    if f"content.{collection.name}.path" in site.settings.unknown and not collection.files[folder]:
        return computed(f"content.{collection.name}.path", f"the folder of the {collection.content.plugin}")
    is_absent = collection.content.plugin == "docs" and not collection.files[folder]
    if is_absent and not any(is_within(folder, module) for module in absent_submodules(site)):
        return Uncertainty(
            f"absent {folder}", f"the folder {folder} is absent", f"Make it first. Or: {LIST_THEM.lower()}."
        )
    endings = MARKDOWN if name.endswith(".html") else (*MARKDOWN, "/index.md")
    return uncertainty_about_files(site, (join(folder, name + ending) for ending in endings))


def uncertainty_about_static(site: Site, name: str) -> Uncertainty | None:
    if "site.static-directories" in site.settings.unknown:
        return computed("site.static-directories", "the folders of static files")
    return uncertainty_about_files(site, (join(folder, name) for folder in site.settings.site.static_directories))


def computed_version(site: Site, collection: Collection) -> str:
    """Return a setting that code computes and that decides where the versions are, if there is one."""
    settings = (f"content.{collection.name}.{key}" for key in _OF_VERSIONS)
    return next((setting for setting in settings if setting in site.settings.unknown), "")


def assumptions(site: Site) -> Iterator[str]:
    """Say what was not checked, or checked on an assumption, whether or not a link shows it."""
    if not (version := site.settings.site.docusaurus_version).startswith("3."):
        yield f"the site runs Docusaurus {version}, and the linter knows only version 3: some verdicts may be wrong"
    settings = [
        f"`{setting}`"
        for setting in site.settings.unknown
        if not setting.endswith(_ALLOWED_FOR) and (site.has_terms or not re.match("namespaces|concepts", setting))
    ]
    if settings and not site.configuration.fault:
        yield f"code computes {listed(settings)}, so the default is assumed; isbdm-lint.toml can set another"
    folders = [collection.folder for collection in site.collections if collection.content.plugin == "docs"]
    modules = [m for m in absent_submodules(site) if any(is_within(m, f) or f.startswith(f"{m}/") for f in folders)]
    yield from (f"the submodule {module} is not checked out, so its pages were not checked" for module in modules)
    for folder in folders:
        if site.pages and not site.files.is_folder(folder) and not any(folder.startswith(f"{m}/") for m in modules):
            yield f"the folder {folder} is absent, so its pages were not checked"
