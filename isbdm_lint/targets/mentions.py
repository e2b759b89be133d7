"""Everything but a link that names a page: in the sidebars, categories, the configuration and front matter."""

import posixpath
from collections import defaultdict
from collections.abc import Iterator

from msgspec import Struct
from msgspec.structs import replace

from isbdm_lint.reading.configuration.data_files import DataFile
from isbdm_lint.reading.configuration.mentions import Meaning, Mention
from isbdm_lint.reading.page import Key
from isbdm_lint.site.editions import Doc, placing
from isbdm_lint.site.layout import Collection, join, versioned_name
from isbdm_lint.site.model import Site, derived
from isbdm_lint.site.navigation import categories, is_generated_by, localized, sidebars_of, sidebars_path
from isbdm_lint.site.pages import Page
from isbdm_lint.site.routes import doc_id
from isbdm_lint.targets.lookup import UNCHECKED
from isbdm_lint.targets.resolution import Target, resolve_in_site, split_url
from isbdm_lint.targets.unknowns import computed, computed_version, is_ignored, uncertainty_about_collection
from isbdm_lint.text import composed

_FOUND, _MISSING = Target("found"), Target("missing")


class Named(Struct, frozen=True):
    path: str
    """The file in which the mention stands."""
    mention: Mention
    collection: Collection | None
    """Whose ids, folders, sidebars, tags or authors are meant. None for an address."""
    target: Target


def id_of(doc: Doc) -> str:
    return composed(doc_id(doc.source.collection.content, doc.source.name, placing(doc.page)))


@derived
def docs_by_id(site: Site, collection: Collection) -> dict[str, list[Doc]]:
    index = defaultdict(list)
    for doc in site.editions[site.default_locale].docs.values():
        if doc.source.collection is collection:
            index[id_of(doc)].append(doc)
    return dict(index)


@derived
def data_files(site: Site) -> dict[str, DataFile]:
    """Return the sidebars, categories, versions, tags and authors, by path."""
    sidecars, files = site.sidecars, {}
    for collection in site.collections:
        content = collection.content
        if (path := sidebars_path(collection)) and (file := sidecars.read(path, True)):
            files[path] = file
        if content.plugin == "docs" and (file := sidecars.read(path := versioned_name(content, "versions.json"))):
            files[path] = file
        files |= {join(collection.folder, name): file for name, file in categories(sidecars, collection)}
        names = {"docs": [content.tags_file], "blog": [content.tags_file, content.authors_map_path], "pages": []}
        for name in names[content.plugin]:
            files |= filter(None, (localized(sidecars, collection, locale, name) for locale in site.editions))
    return files


@derived
def mentions_outside(site: Site) -> list[Named]:
    found = [_in_configuration(site, mention) for mention in site.configuration.mentions]
    for collection in (c for c in site.collections if c.content.plugin == "docs"):
        sidebars = sidebars_of(site.sidecars, collection)
        found += (_named(site, sidebars_path(collection), mention, collection) for mention in sidebars.mentions)
        for name, file in categories(site.sidecars, collection):
            folder, path = posixpath.dirname(name), join(collection.folder, name)
            # Docusaurus follows the link only where it makes the category.
            is_made = any(is_generated_by(item, folder) for item in sidebars.generators)
            for named in (_named(site, path, mention, collection, folder) for mention in file.mentions):
                is_moot = named.target.is_broken and not (is_made and _has_docs(site, collection, folder))
                found.append(replace(named, target=UNCHECKED) if is_moot else named)
    return found


def mentions_in(site: Site, page: Page) -> list[Named]:
    source = site.docs[page.path].source
    if page.fault or not source.kind:
        return []
    head, collection = page.head, source.collection
    keys = (pair for pair in _keys(page, collection) if head.text(*pair[1]))
    return [_named(site, page.path, Mention(m, head.text(*key), head.slot(*key)), collection) for m, key in keys]


def _keys(page: Page, collection: Collection) -> Iterator[tuple[Meaning, Key]]:
    head, content = page.head, collection.content
    if content.plugin == "docs":
        yield from (("next-doc", ("pagination_next",)), ("next-doc", ("pagination_prev",)))
        yield "sidebar", ("displayed_sidebar",)
    if content.defined_tags_only and isinstance(tags := head.get("tags"), list):
        yield from (("tag", ("tags", index)) for index in range(len(tags)))
    if content.plugin == "blog":
        authors = head.get("authors")
        places: list[Key] = [("authors",)]
        if isinstance(authors, list):
            places = [("authors", index) for index in range(len(authors))]
        yield from (("author", (*key, "key") if isinstance(head.get(*key), dict) else key) for key in places)


def _in_configuration(site: Site, mention: Mention) -> Named:
    docs = (c for c in site.collections if c.content.plugin == "docs" and c.is_last)
    collection = next((c for c in docs if c.content.id == mention.plugin), None)
    named = _named(site, site.configuration.path, mention, collection)
    if named.collection and named.target.is_broken and (setting := computed_version(site, named.collection)):
        versions = (c for c in site.collections if c.content is named.collection.content)
        if not all(_named(site, named.path, mention, version).target.is_broken for version in versions):
            return replace(
                named, target=Target("unchecked", uncertainty=computed(setting, "which version is the last"))
            )
    return named


def _named(site: Site, path: str, mention: Mention, collection: Collection | None, folder: str = "") -> Named:
    meaning, value = mention.meaning, composed(mention.value)
    if meaning in ("address", "redirect"):
        # Nothing checks the fragment of a redirect, and a bare `#` only opens a menu.
        url = split_url(value)[0] if meaning == "redirect" else value
        target = UNCHECKED if url[:1] in "#?" else resolve_in_site(site, site.default_locale, url)
        return Named(path, mention, None, target)
    if not collection:
        return Named(path, mention, None, UNCHECKED)
    if meaning in ("doc", "local-doc", "next-doc"):
        return Named(path, mention, collection, _doc(site, collection, meaning, value, folder))
    known = names_of(site, collection, meaning, site.docs[path].locale if path in site.docs else site.default_locale)
    return Named(path, mention, collection, UNCHECKED if known is None else _FOUND if value in known else _MISSING)


def _doc(site: Site, collection: Collection, meaning: Meaning, value: str, folder: str) -> Target:
    index = docs_by_id(site, collection)
    docs = index.get(value, [])
    if meaning == "local-doc":
        beside = (docs for id, docs in index.items() if id.rpartition("/")[2] == value)
        docs = next((own for own in beside if posixpath.dirname(own[0].source.name) == folder), docs)
    if docs:
        return Target("missing" if meaning == "next-doc" and not docs[0].is_published else "found", docs[0])
    if uncertainty := uncertainty_about_collection(site, collection, value):
        return Target("unchecked", uncertainty=uncertainty)
    # A page that cannot be opened may have any id.
    is_hidden = any(page.fault and not page.text for page in site.pages.values()) or site.closed_folders
    is_computed = f"content.{collection.name}.number-prefixes" in site.settings.unknown
    return UNCHECKED if is_hidden or is_computed else _MISSING


def names_of(site: Site, collection: Collection, meaning: Meaning, locale: str) -> list[str] | None:
    """Return the sidebars, tags or authors that there are, or None if they cannot all be known."""
    if meaning == "sidebar":
        sidebars = sidebars_of(site.sidecars, collection)
        is_computed = f"content.{collection.name}.sidebar-path" in site.settings.unknown
        return sidebars.names if sidebars.has_all_names and not is_computed else None
    if meaning == "folder":
        return None  # One without pages only makes an empty sidebar.
    setting, name = "tags-file", collection.content.tags_file
    if meaning == "author":
        setting, name = "authors-map-path", collection.content.authors_map_path
    if f"content.{collection.name}.{setting}" in site.settings.unknown:
        return None
    if not (found := localized(site.sidecars, collection, locale, name)):
        return [] if meaning == "author" and not is_ignored(site, join(collection.folder, name)) else None
    return list(found[1].value or ()) if found[1].is_known and isinstance(found[1].value or {}, dict) else None


def _has_docs(site: Site, collection: Collection, folder: str) -> bool:
    return any(docs[0].source.name.startswith(f"{folder}/") for docs in docs_by_id(site, collection).values())
