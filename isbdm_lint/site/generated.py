"""Routes that no page file stands behind: category indexes, tag pages and the blog's lists."""

import math
import posixpath
import re
import unicodedata
from collections import Counter
from collections.abc import Callable, Iterator
from typing import Any

from msgspec.structs import replace

from isbdm_lint.reading.docusaurus_versions import DocusaurusBehaviour
from isbdm_lint.reading.page import Head, as_text
from isbdm_lint.reading.slugs import Slugger
from isbdm_lint.settings.model import Content
from isbdm_lint.site.layout import Collection
from isbdm_lint.site.navigation import EVERY_FOLDER, categories, folder_label, is_generated_by, localized, sidebars_of
from isbdm_lint.site.sidecars import Sidecars

_LATIN = str.maketrans({"ß": "ss", "æ": "ae", "Æ": "Ae", "ø": "o", "Ø": "O", "œ": "oe", "Œ": "Oe", "ł": "l",
                        "Ł": "L", "đ": "d", "Đ": "D", "ð": "d", "þ": "th", "ı": "i", "'": "", "’": ""})  # fmt: skip


def generated_slugs(
    sidecars: Sidecars, collection: Collection, locale: str, heads: dict[str, Head], docusaurus: DocusaurusBehaviour
) -> Iterator[str]:
    """Yield routes relative to the collection's. `heads` has the published pages, by their names."""
    content = collection.content
    if content.plugin == "pages" or not heads:
        return

    defined_tags = _mapping_in(sidecars, collection, locale, content.tags_file)
    tags = _pages_for_each(heads, lambda head: _tags(head, defined_tags))
    if content.plugin == "docs":
        yield from _category_slugs(sidecars, collection, heads)
        yield from (f"{content.tags_base_path}/{tag}" for tag in tags)
        if any(tags.values()):
            yield content.tags_base_path
    else:
        yield from _blog_slugs(content, heads, tags)
        authors = _mapping_in(sidecars, collection, locale, content.authors_map_path)
        yield from _author_slugs(content, heads, authors, docusaurus)


def _mapping_in(sidecars: Sidecars, collection: Collection, locale: str, name: str) -> dict[str, Any]:
    """Return the content of the tags or authors file that a locale uses."""
    found = localized(sidecars, collection, locale, name)
    value = found[1].value if found else None
    return value if isinstance(value, dict) else {}


def _blog_slugs(content: Content, heads: dict[str, Head], tags: Counter[str]) -> Iterator[str]:
    listed = [head for head in heads.values() if not head.flag("unlisted")]
    yield from _paged("", len(listed), content)
    if listed and content.archive_base_path:
        yield content.archive_base_path
    if tags:
        yield content.tags_base_path
    for tag, count in tags.items():
        yield from _paged(f"{content.tags_base_path}/{tag}", count, content)


def _author_slugs(
    content: Content, heads: dict[str, Head], authors: dict[str, Any], docusaurus: DocusaurusBehaviour
) -> Iterator[str]:
    if authors:
        yield content.authors_base_path
    posts = _pages_for_each(heads, _authors)
    paging = content if docusaurus.author_pages else replace(content, page_base_path=content.authors_base_path)
    for key, author in authors.items():
        page = author.get("page") if isinstance(author, dict) else None
        if page:
            slug = as_text(page.get("permalink")) if isinstance(page, dict) else kebab_case(key)
            yield from _paged(f"{content.authors_base_path}/{slug}", posts[key], paging)


def _pages_for_each(heads: dict[str, Head], names_of: Callable[[Head], Iterator[str]]) -> Counter[str]:
    """Count the listed pages of each tag or author. One with only unlisted pages is there with none."""
    counts: Counter[str] = Counter()
    for head in heads.values():
        for name in set(names_of(head)):
            counts[name] += 0 if head.flag("unlisted") else 1
    return counts


def _tags(head: Head, defined: dict[str, Any]) -> Iterator[str]:
    """Yield the slug of each of a page's tags."""
    tags = head.get("tags")
    if not isinstance(tags, list):
        return
    for tag in tags:
        known = tag if isinstance(tag, dict) else defined.get(as_text(tag))
        permalink = as_text(known.get("permalink")) if isinstance(known, dict) else ""
        yield permalink or kebab_case(as_text(tag))


def _authors(head: Head) -> Iterator[str]:
    """Yield the key of each of a post's authors."""
    authors = head.get("authors")
    if not isinstance(authors, list):
        authors = [authors]
    for author in authors:
        yield as_text(author.get("key") if isinstance(author, dict) else author)


def _paged(slug: str, count: int, content: Content) -> Iterator[str]:
    """Yield the slug of each page of a list of `count` posts."""
    yield slug
    pages = math.ceil(count / content.posts_per_page) if content.posts_per_page > 0 else 1
    yield from (f"{slug}/{content.page_base_path}/{number}" for number in range(2, pages + 1))


def kebab_case(text: str) -> str:
    """Make a tag's slug as lodash does: words end at a change of case, and where digits begin or end."""
    text = "".join(unicodedata.normalize("NFD", c)[0] if "À" <= c <= "ſ" else c for c in text.translate(_LATIN))
    other = r"[^\x00-\xbf\u00d7\u00f7\u0300-\u036f\u2000-\u206f\s]"
    lower = rf"(?:[a-z]|{other})"
    words = rf"[0-9]*(?:1st|2nd|3rd|[04-9]th)(?![a-z0-9])|[0-9]+|[A-Z]?{lower}+|[A-Z]+(?!{lower})"
    return "-".join(re.findall(words, re.sub("[\u0300-\u036f]", "", text))).lower()


def _category_slugs(sidecars: Sidecars, collection: Collection, heads: dict[str, Head]) -> Iterator[str]:
    slugger = Slugger()
    sidebars = sidebars_of(sidecars, collection)
    generators = list(sidebars.generators)
    if not sidebars.is_whole:
        generators.append(EVERY_FOLDER)  # What code computes may hold any folder.
    for item in generators:
        indexes = (
            [item] if item["type"] == "generated-index" else _indexes_of_folders(sidecars, collection, item, heads)
        )
        for index in indexes:
            yield index.get("slug") or f"category/{slugger(index.get('label', ''))}"


def _indexes_of_folders(
    sidecars: Sidecars, collection: Collection, item: dict[str, str], heads: dict[str, Head]
) -> Iterator[dict[str, str]]:
    """Yield the generated indexes of the folders below an `autogenerated` item."""
    for name, file in categories(sidecars, collection):
        folder = posixpath.dirname(name)
        category = file.value
        if not isinstance(category, dict) or not is_generated_by(item, folder):
            continue
        link = category.get("link")
        if not isinstance(link, dict) or link.get("type") != "generated-index":
            continue
        if any(page.startswith(f"{folder}/") for page in heads):
            label = as_text(category.get("label")) or folder_label(collection, folder)
            yield {"label": label, "slug": as_text(link.get("slug"))}
