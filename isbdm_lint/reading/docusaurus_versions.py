"""What differs between the versions of Docusaurus 3. Nothing else in the linter compares version numbers."""

import re
from functools import cache

from msgspec import Struct

NEWEST = "3.10.2"
"""Assumed for a site that does not say which version it runs."""


class DocusaurusBehaviour(Struct, frozen=True):
    v4_ends_compatibility: bool
    """`future.v4` turns `mdx1Compat` off."""
    comment_ids: bool
    """`{/* #id */}` is a heading's id."""
    admonition_ids: bool
    """`:::note{#id}` is an anchor."""
    tabs_by_context: bool
    """A `<TabItem>` needs `<Tabs>` around it, and `<Tabs values={…}>` may hold anything."""
    untranslated_locales: bool
    """A locale with `translate: false` shows the originals."""
    locale_base_urls: bool
    """A locale may have a `baseUrl` of its own."""
    author_pages: bool
    """The second page of an author's posts ends in `/page/2`, and not in `/authors/2`."""
    metadata_is_hidden: bool
    """A page cannot read `metadata`. Earlier versions than those compared are given the benefit of the doubt."""
    yaml_1_2: bool
    """Front matter is read by js-yaml 4, for which `010` is 10 and not 8."""
    file_links_from_page: bool
    """A file link without `./` is sought beside the page first, and not at the top of the docs."""
    site_alias_in_links: bool
    """`@site/` is resolved in a link to a Markdown file."""


_SINCE = {
    "v4_ends_compatibility": (3, 10),
    "comment_ids": (3, 10),
    "admonition_ids": (3, 10),
    "tabs_by_context": (3, 10),
    "untranslated_locales": (3, 9),
    "locale_base_urls": (3, 9),
    "author_pages": (3, 10),
    "metadata_is_hidden": (3, 8),
    "yaml_1_2": (3, 10),
    "file_links_from_page": (3, 9),
    "site_alias_in_links": (3, 9),
}


@cache
def behaviour_of(version: str) -> DocusaurusBehaviour:
    number = tuple(map(int, re.findall(r"[0-9]+", version)[:2]))
    return DocusaurusBehaviour(**{name: number >= first for name, first in _SINCE.items()})
