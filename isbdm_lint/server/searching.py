"""Finding a title by a few of its words."""

from enum import IntEnum
from typing import NamedTuple

from isbdm_lint.reading.records import read_element
from isbdm_lint.site.pages import Page
from isbdm_lint.text import folded


class Closeness(IntEnum):
    """How well a title matches the words that were typed. Less is better."""

    EXACT = 0
    PHRASE = 1
    STARTS_OF_WORDS_IN_TITLE = 2
    STARTS_OF_WORDS = 3
    PARTS_OF_WORDS = 4


class Rank(NamedTuple):
    """Better matches sort first."""

    closeness: Closeness
    length: int
    title: str


def rank(query: str, title: str, address: str = "") -> Rank | None:
    """Say how well a title and an address match, or None if they lack a word. Order, case and accents do not matter."""
    query = folded(query)
    title = folded(title)
    address = folded(address)
    words = query.split()
    if not words:
        return Rank(Closeness.PHRASE, 0, title)
    both = f" {title} {address}"
    if not all(word in both for word in words):
        return None
    if query in (title, address):
        closeness = Closeness.EXACT
    elif f" {query}" in f" {title}":
        closeness = Closeness.PHRASE
    elif all(f" {word}" in f" {title}" for word in words):
        closeness = Closeness.STARTS_OF_WORDS_IN_TITLE
    elif all(f" {word}" in both for word in words):
        closeness = Closeness.STARTS_OF_WORDS
    else:
        closeness = Closeness.PARTS_OF_WORDS
    return Rank(closeness, len(title), title)


def element_number(page: Page) -> str:
    """Return the id by which an element is known. Other pages have none."""
    return read_element(page.head).id.text if page.kind == "element" else ""
