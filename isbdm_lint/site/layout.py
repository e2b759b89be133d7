"""Which files make up a site: each plugin's folder, in each version and locale."""

import posixpath

from msgspec import Struct
from msgspec.structs import replace

from isbdm_lint.files.globs import matcher
from isbdm_lint.files.source import MARKDOWN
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
    """Of its table in the settings."""
    is_last: bool
    """Whether it is the version that the navbar leads to."""

    def folders(self, locale: str) -> list[str]:
        """Return the folders in which a locale looks for a file, in order."""
        return [self.translated[locale], self.folder] if locale in self.translated else [self.folder]

    def is_page(self, name: str) -> bool:
        included, excluded = matcher(self.content.include), matcher(self.content.exclude)
        return bool(included.fullmatch(name)) and not excluded.fullmatch(name)


class Source(Struct, frozen=True):
    """A Markdown file, and what its place says of it."""

    path: str
    collection: Collection
    name: str
    """Relative to its collection's folder."""
    locale: str
    kind: Kind | None
    """None for a partial."""


def find_collections(sidecars: Sidecars, settings: Settings) -> list[Collection]:
    site, files = settings.site, sidecars.files
    collections = []
    for name, content in settings.content.items():
        if isinstance(stem := content.sidebar_path, str) and not files.is_file(join(stem)):
            # `require.resolve` finds a file without its ending.
            paths = (stem + ending for ending in (".js", ".json", ".ts", ".cjs", ".mjs"))
            content = replace(content, sidebar_path=next((path for path in paths if files.is_file(join(path))), stem))
        suffix = "" if content.id == "default" else f"-{content.id}"
        for version, folder, part, is_last in _versions(sidecars, content):
            listings, translated = {folder: files.walk(folder)}, {}
            for locale in (locale for locale in site.locales if locale not in site.untranslated_locales):
                steps = [site.i18n_path, site.locale_folders.get(locale, locale)]
                steps.append(f"docusaurus-plugin-content-{content.plugin}{suffix}")
                if content.plugin == "docs":
                    steps.append(version if version == CURRENT else f"version-{version}")
                if names := files.walk(localized := join(*steps)):
                    listings[localized], translated[locale] = names, localized
            route_base = "/".join(filter(None, (content.route_base_path.strip("/"), part.strip("/"))))
            collections.append(Collection(content, version, folder, route_base, listings, translated, name, is_last))
    return collections


def join(*steps: str) -> str:
    return posixpath.normpath("/".join(filter(None, steps)))


def versioned_name(content: Content, name: str) -> str:
    return name if content.id == "default" else f"{content.id}_{name}"


def _versions(sidecars: Sidecars, content: Content) -> list[tuple[str, str, str, bool]]:
    """Return each version's name, folder and part of the URL, and whether it is the last."""
    if content.plugin != "docs":
        return [(CURRENT, content.path, "", True)]
    listed = None if content.disable_versioning else sidecars.data(versioned_name(content, "versions.json"))
    names = [str(name) for name in listed] if isinstance(listed, list) else []
    if content.include_current_version and CURRENT not in names:
        names.insert(0, CURRENT)
    names = [name for name in names if name in (content.only_include_versions or names)]
    last = content.last_version or next((name for name in names if name != CURRENT), CURRENT)
    return [
        (
            name,
            content.path if name == CURRENT else f"{versioned_name(content, 'versioned_docs')}/version-{name}",
            content.version_paths.get(name, "" if name == last else "next" if name == CURRENT else name),
            name == last,
        )
        for name in names
    ]


def find_sources(collections: list[Collection], settings: Settings) -> dict[str, Source]:
    sources = {}
    for collection in collections:
        locales = {folder: locale for locale, folder in collection.translated.items()}
        for folder, names in collection.files.items():
            for name in names:
                is_page = collection.is_page(name)
                if name.endswith(MARKDOWN) and (is_page or "/_" in f"/{name}"):
                    path, locale = join(folder, name), locales.get(folder, settings.site.default_locale)
                    kind = _kind(collection, name, settings) if is_page else None
                    sources[path] = Source(path, collection, name, locale, kind)
    return sources


def is_index(name: str) -> bool:
    """Whether a doc is its folder's own page."""
    folder, file = posixpath.split(name)
    return posixpath.splitext(file)[0].lower() in ("index", "readme", posixpath.basename(folder).lower())


def _kind(collection: Collection, name: str, settings: Settings) -> Kind:
    if collection.content.plugin == "blog":
        return "post"
    in_examples = any(f"/{folder.strip('/')}/" in f"/{name}" for folder in settings.example_folders)
    return "example" if in_examples and not is_index(name) else "page"
