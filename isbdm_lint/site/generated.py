"""Routes that no page file stands behind: category indexes, tag pages and the blog's lists."""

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
from isbdm_lint.site.navigation import EVERY_FOLDER, categories, is_generated_by, localized, sidebars_of
from isbdm_lint.site.routes import without_number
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

    def sidecar(name: str) -> dict[str, Any]:
        found = localized(sidecars, collection, locale, name)
        return found[1].value if found and isinstance(found[1].value, dict) else {}

    defined = sidecar(content.tags_file)
    tags = _count(heads, lambda head: _tags(head, defined))
    if content.plugin == "docs":
        yield from _categories(sidecars, collection, heads)
        yield from (f"{content.tags_base_path}/{tag}" for tag in tags)
        if any(tags.values()):
            yield content.tags_base_path
        return
    listed = sum(not head.flag("unlisted") for head in heads.values())
    yield from _paged("", listed, content)
    if listed and content.archive_base_path:
        yield content.archive_base_path
    if tags:
        yield content.tags_base_path
    for tag, count in tags.items():
        yield from _paged(f"{content.tags_base_path}/{tag}", count, content)
    if authors := sidecar(content.authors_map_path):
        yield content.authors_base_path
    posts = _count(heads, _authors)
    paging = content if docusaurus.author_pages else replace(content, page_base_path=content.authors_base_path)
    for key, author in authors.items():
        if page := author.get("page") if isinstance(author, dict) else None:
            slug = as_text(page.get("permalink")) if isinstance(page, dict) else kebab_case(key)
            yield from _paged(f"{content.authors_base_path}/{slug}", posts[key], paging)


def _count(heads: dict[str, Head], names_of: Callable[[Head], Iterator[str]]) -> Counter[str]:
    """Count the listed pages of each tag or author. One with only unlisted pages is there with none."""
    counts: Counter[str] = Counter()
    for head in heads.values():
        for name in set(names_of(head)):
            counts[name] += not head.flag("unlisted")
    return counts


def _tags(head: Head, defined: dict[str, Any]) -> Iterator[str]:
    tags = head.get("tags")
    for tag in tags if isinstance(tags, list) else ():
        known = tag if isinstance(tag, dict) else defined.get(as_text(tag))
        yield (as_text(known.get("permalink")) if isinstance(known, dict) else "") or kebab_case(as_text(tag))


def _authors(head: Head) -> Iterator[str]:
    authors = head.get("authors")
    for author in authors if isinstance(authors, list) else [authors]:
        yield as_text(author.get("key") if isinstance(author, dict) else author)


def _paged(slug: str, count: int, content: Content) -> Iterator[str]:
    yield slug
    pages = -(-count // content.posts_per_page) if content.posts_per_page > 0 else 1
    yield from (f"{slug}/{content.page_base_path}/{number}" for number in range(2, pages + 1))


def kebab_case(text: str) -> str:
    """Make a tag's slug as lodash does: words end at a change of case, and where digits begin or end."""
    text = "".join(unicodedata.normalize("NFD", c)[0] if "À" <= c <= "ſ" else c for c in text.translate(_LATIN))
    other = r"[^\x00-\xbf\u00d7\u00f7\u0300-\u036f\u2000-\u206f\s]"
    lower = rf"(?:[a-z]|{other})"
    words = rf"[0-9]*(?:1st|2nd|3rd|[04-9]th)(?![a-z0-9])|[0-9]+|[A-Z]?{lower}+|[A-Z]+(?!{lower})"
    return "-".join(re.findall(words, re.sub("[\u0300-\u036f]", "", text))).lower()


def _categories(sidecars: Sidecars, collection: Collection, heads: dict[str, Head]) -> Iterator[str]:
    slugger, sidebars = Slugger(), sidebars_of(sidecars, collection)
    # What code computes may hold any folder.
    for item in sidebars.generators + [EVERY_FOLDER] * (not sidebars.is_whole):
        indexes = [item] if item["type"] == "generated-index" else _from_files(sidecars, collection, item, heads)
        for index in indexes:
            yield index.get("slug") or f"category/{slugger(index.get('label', ''))}"


def _from_files(
    sidecars: Sidecars, collection: Collection, item: dict[str, str], heads: dict[str, Head]
) -> Iterator[dict[str, str]]:
    """Yield the generated indexes of the folders below an `autogenerated` item."""
    for name, file in categories(sidecars, collection):
        folder, category = posixpath.dirname(name), file.value
        link = category.get("link") if isinstance(category, dict) and is_generated_by(item, folder) else None
        is_generated = isinstance(link, dict) and link.get("type") == "generated-index"
        if link and is_generated and any(page.startswith(f"{folder}/") for page in heads):
            label = posixpath.basename(folder)
            label = without_number(label) if collection.content.number_prefixes else label
            yield {"label": as_text(category.get("label")) or label, "slug": as_text(link.get("slug"))}
