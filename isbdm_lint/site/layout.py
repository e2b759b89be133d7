"""Which files make up a site: each plugin's folder, in each version and locale."""

import posixpath

from msgspec import Struct
from msgspec.structs import replace

from isbdm_lint.files.globs import matcher
from isbdm_lint.files.source import MARKDOWN, Files
from isbdm_lint.reading.page import Kind
from isbdm_lint.settings.model import Content, Settings
from isbdm_lint.site.sidecars import Sidecars

CURRENT = "current"


class Collection(Struct, frozen=True, eq=False):
    """One version of one plugin's content."""

    content: Content
    version: str
    folder: str
    route_base: str
    """Relative to a locale's base URL."""
    files: dict[str, list[str]]
    """The files below `folder`, and below each of `translated`."""
    translated: dict[str, str]
    """The folder of each locale that has one."""
    name: str
    """Of its table in the settings. The versions of one docs instance share it."""
    is_last: bool
    """Whether it is the version that the navbar leads to."""

    @property
    def is_release(self) -> bool:
        return self.version != CURRENT

    @property
    def is_named_in_routes(self) -> bool:
        """Whether its routes hold a part for the version, such as `next` or `1.0`."""
        return self.route_base != self.content.route_base_path.strip("/")

    def folders(self, locale: str) -> list[str]:
        """Return the folders in which a locale looks for a file, in order."""
        return [self.translated[locale], self.folder] if locale in self.translated else [self.folder]

    def is_page(self, name: str) -> bool:
        """Whether Docusaurus builds a file of this name, unlike a partial or an image."""
        is_included = bool(matcher(self.content.include).fullmatch(name))
        return is_included and not matcher(self.content.exclude).fullmatch(name)


class Source(Struct, frozen=True):
    """A Markdown file and its place: a docs instance and a version, a locale, and a name."""

    path: str
    collection: Collection
    name: str
    """Relative to its collection's folder."""
    locale: str
    kind: Kind | None
    """None for a partial."""

    @property
    def is_in_translations(self) -> bool:
        """Whether it lies in a locale's folder, be it translated or a mere copy."""
        folder = self.collection.translated.get(self.locale)
        return folder is not None and self.path.startswith(f"{folder}/")


def find_collections(sidecars: Sidecars, settings: Settings) -> list[Collection]:
    """Return each version of each plugin's content, with its files in every locale."""
    files = sidecars.files
    collections = []
    for name, configured in settings.content.items():
        content = _with_sidebars_ending(files, configured)
        versions = _version_names(sidecars, content)
        last = _last_version(content, versions)
        for version in versions:
            folder = _version_folder(content, version)
            listings = {folder: files.walk(folder)}
            translated = {}
            for locale, locale_folder in locale_folders(settings, content, version).items():
                if names := files.walk(locale_folder):
                    listings[locale_folder] = names
                    translated[locale] = locale_folder
            collection = Collection(
                content=content,
                version=version,
                folder=folder,
                route_base=_route_base(content, version, last),
                files=listings,
                translated=translated,
                name=name,
                is_last=version == last,
            )
            collections.append(collection)
    return collections


def join(*steps: str) -> str:
    """Join the parts of a path, leaving out empty ones, and resolve its dots."""
    return posixpath.normpath("/".join(filter(None, steps)))


def versioned_name(content: Content, name: str) -> str:
    """Return what a docs instance calls `versions.json`, `versioned_docs` or `versioned_sidebars`."""
    return name if content.id == "default" else f"{content.id}_{name}"


def _with_sidebars_ending(files: Files, content: Content) -> Content:
    """Add the ending to a `sidebarPath` that is written without one, as `require.resolve` does."""
    stem = content.sidebar_path
    if isinstance(stem, str) and not files.is_file(join(stem)):
        for ending in (".js", ".json", ".ts", ".cjs", ".mjs"):
            if files.is_file(join(stem + ending)):
                return replace(content, sidebar_path=stem + ending)
    return content


def _version_names(sidecars: Sidecars, content: Content) -> list[str]:
    """Return the versions that are built: the current one, then the releases from new to old."""
    if content.plugin != "docs":
        return [CURRENT]
    listed = None if content.disable_versioning else sidecars.data(versioned_name(content, "versions.json"))
    names = [str(name) for name in listed] if isinstance(listed, list) else []
    if content.include_current_version and CURRENT not in names:
        names.insert(0, CURRENT)
    if content.only_include_versions:
        names = [name for name in names if name in content.only_include_versions]
    return names


def _last_version(content: Content, versions: list[str]) -> str:
    releases = [version for version in versions if version != CURRENT]
    return content.last_version or (releases[0] if releases else CURRENT)


def _version_folder(content: Content, version: str) -> str:
    if version == CURRENT:
        return content.path
    return f"{versioned_name(content, 'versioned_docs')}/version-{version}"


def _route_base(content: Content, version: str, last: str) -> str:
    if version in content.version_paths:
        part = content.version_paths[version]
    elif version == last:
        part = ""
    else:
        part = "next" if version == CURRENT else version
    return "/".join(filter(None, (content.route_base_path.strip("/"), part.strip("/"))))


def locale_folders(settings: Settings, content: Content, version: str) -> dict[str, str]:
    """Return where each locale would keep its translations of one version."""
    site = settings.site
    plugin_folder = f"docusaurus-plugin-content-{content.plugin}"
    if content.id != "default":
        plugin_folder += f"-{content.id}"
    if content.plugin == "docs":
        plugin_folder += f"/{CURRENT}" if version == CURRENT else f"/version-{version}"
    return {
        locale: join(site.i18n_path, site.locale_folders.get(locale, locale), plugin_folder)
        for locale in site.locales
        if locale not in site.untranslated_locales
    }


def find_sources(collections: list[Collection], settings: Settings) -> dict[str, Source]:
    """Return the pages and partials of all collections, by path."""
    sources = {}
    for collection in collections:
        locales = {folder: locale for locale, folder in collection.translated.items()}
        for folder, names in collection.files.items():
            locale = locales.get(folder, settings.site.default_locale)
            for name in names:
                is_page = collection.is_page(name)
                is_partial = "/_" in f"/{name}"
                if name.endswith(MARKDOWN) and (is_page or is_partial):
                    path = join(folder, name)
                    kind = _kind_by_location(collection, name, settings) if is_page else None
                    sources[path] = Source(path, collection, name, locale=locale, kind=kind)
    return sources


def is_index(name: str) -> bool:
    """Whether a doc is its folder's own page."""
    folder, file = posixpath.split(name)
    return posixpath.splitext(file)[0].lower() in ("index", "readme", posixpath.basename(folder).lower())


def _kind_by_location(collection: Collection, name: str, settings: Settings) -> Kind:
    if collection.content.plugin == "blog":
        return "post"
    in_examples = any(f"/{folder.strip('/')}/" in f"/{name}" for folder in settings.example_folders)
    return "example" if in_examples and not is_index(name) else "page"
