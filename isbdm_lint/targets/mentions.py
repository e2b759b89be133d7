"""Everything but a link that names a page: in the sidebars, categories, the configuration and front matter."""

import posixpath
from collections import defaultdict
from collections.abc import Iterator

from msgspec import Struct
from msgspec.structs import replace

from isbdm_lint.files.source import MARKDOWN, is_within
from isbdm_lint.reading.configuration.data_files import DataFile
from isbdm_lint.reading.configuration.mentions import FolderGroup, Meaning, Mention
from isbdm_lint.reading.page import Key
from isbdm_lint.reading.records import Field
from isbdm_lint.site.editions import Doc, placing
from isbdm_lint.site.layout import Collection, join, versioned_name
from isbdm_lint.site.model import Site, derived
from isbdm_lint.site.navigation import categories, is_generated_by, localized, sidebars_of, sidebars_path
from isbdm_lint.site.pages import Page
from isbdm_lint.site.routes import doc_id
from isbdm_lint.targets.lookup import UNCHECKED
from isbdm_lint.targets.resolution import Target, resolve_in_site, resolve_redirect
from isbdm_lint.targets.unknowns import (
    computed_version_setting,
    uncertainty_about_collection,
    uncertainty_about_files,
    uncertainty_about_setting,
)
from isbdm_lint.text import composed

_FOUND = Target("found")
_MISSING = Target("missing")


class ResolvedMention(Struct, frozen=True):
    """A mention, with what it leads to."""

    path: str
    """The file in which the mention stands."""
    mention: Mention
    collection: Collection | None
    """Whose ids, folders, sidebars, tags or authors are meant. None for an address."""
    target: Target


def id_of(doc: Doc) -> str:
    """Return the id by which the sidebars name a page."""
    return composed(doc_id(doc.source.collection.content, doc.source.name, placing(doc.page)))


@derived
def docs_by_id(site: Site, collection: Collection) -> dict[str, list[Doc]]:
    """Return a collection's pages in the default locale, drafts too. Only by mistake does an id have several."""
    index = defaultdict(list)
    for doc in site.editions[site.default_locale].docs.values():
        if doc.source.collection is collection:
            index[id_of(doc)].append(doc)
    return dict(index)


@derived
def data_files(site: Site) -> dict[str, DataFile]:
    """Return the sidebars, categories, versions, tags and authors, by path."""
    files: dict[str, DataFile | None] = {}
    for collection in site.collections:
        files |= _data_files_of(site, collection)
    return {path: file for path, file in files.items() if file}


def _data_files_of(site: Site, collection: Collection) -> Iterator[tuple[str, DataFile | None]]:
    """Yield the path of each small file that a collection may have, and its content if it is there."""
    sidecars = site.sidecars
    content = collection.content
    if path := sidebars_path(collection):
        yield path, sidecars.read(path, is_sidebars=True)
    if content.plugin == "docs":
        path = versioned_name(content, "versions.json")
        yield path, sidecars.read(path)
    for name, file in categories(sidecars, collection):
        yield join(collection.folder, name), file
    translatable = {"docs": [content.tags_file], "blog": [content.tags_file, content.authors_map_path], "pages": []}
    for name in translatable[content.plugin]:
        for locale in site.editions:
            if found := localized(sidecars, collection, locale, name):
                yield found


@derived
def mentions_outside(site: Site) -> list[ResolvedMention]:
    """Return the mentions that stand outside the pages: in the configuration, the sidebars and the categories."""
    found = [_resolve_in_configuration(site, mention) for mention in site.configuration.mentions]
    for collection in site.collections:
        if collection.content.plugin == "docs":
            path = sidebars_path(collection)
            mentions = sidebars_of(site.sidecars, collection).mentions
            found += (_resolve_mention(site, path, mention, collection) for mention in mentions)
            found += _mentions_in_categories(site, collection)
    return found


def _mentions_in_categories(site: Site, collection: Collection) -> Iterator[ResolvedMention]:
    generators = sidebars_of(site.sidecars, collection).generators
    for name, file in categories(site.sidecars, collection):
        folder = posixpath.dirname(name)
        is_generated = any(is_generated_by(item, folder) for item in generators)
        for mention in file.mentions:
            named = _resolve_mention(site, join(collection.folder, name), mention, collection, folder)
            if named.target.is_broken and not (is_generated and _has_docs(site, collection, folder)):
                named = replace(named, target=UNCHECKED)  # Docusaurus follows the link only if it makes the category.
            yield named


def mentions_in(site: Site, page: Page) -> list[ResolvedMention]:
    """Return the mentions in a page's front matter."""
    source = site.docs[page.path].source
    if page.fault or not source.kind:
        return []
    found = []
    for meaning, key in _naming_keys(page, source.collection):
        if value := page.head.text(*key):
            mention = Mention(meaning, value, page.head.slot(*key))
            found.append(_resolve_mention(site, page.path, mention, source.collection))
    return found


def _naming_keys(page: Page, collection: Collection) -> Iterator[tuple[Meaning, Key]]:
    """Yield each key of the front matter that may name a page, a sidebar, a tag or an author."""
    head = page.head
    content = collection.content
    if content.plugin == "docs":
        yield "next-doc", ("pagination_next",)
        yield "next-doc", ("pagination_prev",)
        yield "sidebar", ("displayed_sidebar",)
    tags = head.get("tags")
    if content.defined_tags_only and isinstance(tags, list):
        for index in range(len(tags)):
            yield "tag", ("tags", index)
    if content.plugin == "blog":
        for author in Field(head, ("authors",)).items():
            yield "author", author.inner("key").key if isinstance(author.value, dict) else author.key


def _resolve_in_configuration(site: Site, mention: Mention) -> ResolvedMention:
    """Find what an id or address in the site's configuration leads to.

    An id in a menu is sought in the version that the navbar leads to.
    """
    path = site.configuration.path
    versions = [c for c in site.collections if c.content.plugin == "docs" and c.content.id == mention.plugin]
    last = next((version for version in versions if version.is_last), None)
    named = _resolve_mention(site, path, mention, last)
    setting = computed_version_setting(site, named.collection) if named.collection else ""
    if setting and named.target.is_broken:
        targets = (_resolve_mention(site, path, mention, version).target for version in versions)
        if not all(target.is_broken for target in targets):
            uncertainty = uncertainty_about_setting(setting, "which version is the last")
            return replace(named, target=Target("unchecked", uncertainty=uncertainty))
    return named


def _resolve_mention(
    site: Site, path: str, mention: Mention, collection: Collection | None, folder: str = ""
) -> ResolvedMention:
    """Follow a mention in the file `path`. For a `_category_` file, `folder` is its place within the collection."""
    meaning = mention.meaning
    value = composed(mention.value)
    if meaning == "redirect":
        return ResolvedMention(path, mention, collection=None, target=resolve_redirect(site, value))
    if meaning == "picture":
        return ResolvedMention(path, mention, collection=None, target=UNCHECKED)  # Only a move looks at it.
    if meaning == "address":
        # A bare `#` only opens a menu.
        target = UNCHECKED if value[:1] in "#?" else resolve_in_site(site, site.default_locale, value)
        return ResolvedMention(path, mention, collection=None, target=target)
    if not collection:
        target = UNCHECKED
    elif meaning in ("doc", "local-doc", "next-doc"):
        target = _doc_with_id(site, collection, meaning, value, folder)
    elif meaning == "folder":
        target = _MISSING if emptied_group(site, collection, mention) else UNCHECKED
    else:
        locale = site.docs[path].locale if path in site.docs else site.default_locale
        target = _look_up_name(names_of(site, collection, meaning, locale), value)
    return ResolvedMention(path, mention, collection=collection, target=target)


def _look_up_name(known: list[str] | None, name: str) -> Target:
    """Return whether a name is found or missing. It is unchecked if the known names are None."""
    if known is None:
        return UNCHECKED
    return _FOUND if name in known else _MISSING


def emptied_group(site: Site, collection: Collection, folder: Mention) -> FolderGroup | None:
    """Return the category, or the navbar's sidebar, that has no item at all because a folder of it has no page."""
    if collection.content.own_sidebar_generator:
        return None
    for group in sidebars_of(site.sidecars, collection).folder_groups:
        if folder != group.folders[0] or (group.is_sidebar and not _is_in_navbar(site, collection, group.label)):
            continue
        if all(_surely_has_no_page(site, collection, other.value) for other in group.folders):
            return group
    return None


def _is_in_navbar(site: Site, collection: Collection, sidebar: str) -> bool:
    wanted = ("sidebar", sidebar, collection.content.id)
    return any((mention.meaning, mention.value, mention.plugin) == wanted for mention in site.configuration.mentions)


def _surely_has_no_page(site: Site, collection: Collection, folder: str) -> bool:
    """Whether a `dirName` stands for no published page. Docusaurus compares it as it is written: `./a` is not `a`."""
    if folder != folder.strip("/"):
        return False  # That is refused for its form.
    for docs in docs_by_id(site, collection).values():
        for doc in docs:
            if doc.is_published and (folder == "." or is_within(composed(doc.source.name), composed(folder))):
                return False
    table = f"content.{collection.name}"
    is_computed = f"{table}.include" in site.settings.unknown or f"{table}.exclude" in site.settings.unknown
    is_unread = site.closed_folders or any(
        name.startswith(f"{folder}/") and collection.is_page(name) and not name.endswith(MARKDOWN)
        for name in collection.files[collection.folder]
    )
    return not (is_computed or is_unread or uncertainty_about_collection(site, collection, join(folder, "index")))


def _doc_with_id(site: Site, collection: Collection, meaning: Meaning, id: str, folder: str) -> Target:
    """Return what a page's id leads to in a collection. It is unchecked if not all ids can be known."""
    index = docs_by_id(site, collection)
    doc = index[id][0] if id in index else None
    if meaning == "local-doc":
        for full_id, (other, *_) in index.items():
            if posixpath.basename(full_id) == id and posixpath.dirname(other.source.name) == folder:
                doc = other
                break
    if doc:
        is_refused = meaning == "next-doc" and not doc.is_published
        return Target("missing" if is_refused else "found", doc)
    if uncertainty := uncertainty_about_collection(site, collection, id):
        return Target("unchecked", uncertainty=uncertainty)
    # A page that cannot be opened may have any id.
    is_hidden = any(page.fault and not page.text for page in site.pages.values()) or site.closed_folders
    is_computed = f"content.{collection.name}.number-prefixes" in site.settings.unknown
    return UNCHECKED if is_hidden or is_computed else _MISSING


def names_of(site: Site, collection: Collection, meaning: Meaning, locale: str) -> list[str] | None:
    """Return the sidebars, tags or authors that there are, or None if they cannot all be known."""
    table = f"content.{collection.name}"
    unknown = site.settings.unknown
    if meaning == "sidebar" and f"{table}.sidebar-path" not in unknown:
        sidebars = sidebars_of(site.sidecars, collection)
        return sidebars.names if sidebars.has_all_names else None
    if meaning == "tag" and f"{table}.tags-file" not in unknown:
        found = localized(site.sidecars, collection, locale, collection.content.tags_file)
        return _keys_of(found[1]) if found else None
    if meaning == "author" and f"{table}.authors-map-path" not in unknown:
        name = collection.content.authors_map_path
        if found := localized(site.sidecars, collection, locale, name):
            return _keys_of(found[1])
        return None if uncertainty_about_files(site, [join(collection.folder, name)]) else []
    return None


def _keys_of(file: DataFile) -> list[str] | None:
    """Return the keys of a tags or authors file, or None if it holds no mapping that could be read."""
    mapping = file.value or {}
    return list(mapping) if file.is_known and isinstance(mapping, dict) else None


def _has_docs(site: Site, collection: Collection, folder: str) -> bool:
    return any(docs[0].source.name.startswith(f"{folder}/") for docs in docs_by_id(site, collection).values())
