"""The changes since a revision, in the words that every format uses."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from isbdm_lint.changes.comparison import Comparison
from isbdm_lint.changes.marking import MarkedText, as_one_text, as_two_texts, compare_words
from isbdm_lint.changes.model import Change
from isbdm_lint.engine.result import Result
from isbdm_lint.site.model import Site
from isbdm_lint.text import counted, listed, quoted

_CONTEXT = 80


class SiteChange(NamedTuple):
    """A change, with the site in which it was made."""

    site: Site
    change: Change

    @property
    def path(self) -> str:
        return self.site.files.shown(self.change.path)

    @property
    def is_wording(self) -> bool:
        """Whether the old and the new value are compared word by word."""
        return self.change.form in ("name", "wording")

    @property
    def has_values(self) -> bool:
        """Whether there is an old and a new value to show."""
        return self.change.form not in ("whole", "deprecation")

    @property
    def what(self) -> str:
        """What has happened, such as `Renamed` or `Definition changed (fr)`."""
        words = _what_happened(self.change)
        if self.change.language == self.site.default_locale:
            return words
        return f"{words} ({self.change.language})"

    @property
    def values(self) -> tuple[str, str]:
        """The old and the new value, as a reader is told them."""
        change = self.change
        if change.form == "hierarchy":
            return _place_in_hierarchy(change.old), _place_in_hierarchy(change.new)
        return change.old, change.new

    def pieces(self, context: int | None = None) -> list[MarkedText]:
        """Return both wordings as one text, in which the altered words are told from the others."""
        return as_one_text(compare_words(*self.values), context)

    def marked_values(self) -> tuple[str, str]:
        """Return the old and the new value as plain text. Where words were altered, they are marked."""
        old, new = self.values
        if self.is_wording and old and new:
            return as_two_texts(compare_words(old, new), _CONTEXT)
        return old, new


def _what_happened(change: Change) -> str:
    if change.form == "whole":
        if change.is_translation and change.noun != "concept":
            return f"Translation {change.change}"
        return f"{change.noun.capitalize()} {change.change}"
    if change.form == "deprecation":
        return "Deprecated" if change.new == "true" else "No longer deprecated"
    if change.form == "hierarchy":
        return "Moved in the hierarchy"
    if not change.old:
        return f"{change.field_in_words} added"
    if not change.new:
        return f"{change.field_in_words} removed"
    if change.form == "name":
        return "Renamed"
    return f"{change.field_in_words} changed"


def _place_in_hierarchy(super_types: str) -> str:
    if not super_types:
        return "at the top"
    return f"under {listed(map(quoted, super_types.split('; ')))}"


class ChangeList:
    """The changes in all the sites of a run."""

    def __init__(self, results: list[Result]) -> None:
        since = results[0].inputs.since
        self.since = since[:10] if re.fullmatch("[0-9a-f]{40,}", since) else since
        self.items: list[SiteChange] = []
        self.unread: list[str] = []
        for result in results:
            assert result.inputs.earlier
            comparison = Comparison(result.inputs.earlier, result.site)
            self.items += (SiteChange(result.site, change) for change in comparison.changes)
            self.unread += map(result.site.files.shown, comparison.unread)

    @property
    def headline(self) -> str:
        number = counted(len(self.items), "change") if self.items else "No change"
        return f"{number} to elements and concepts since {self.since}"

    @property
    def caveat(self) -> str:
        """A sentence on the pages that could not be compared, if there are any."""
        if not self.unread:
            return ""
        return f"Not compared, because it cannot be read now or could not then: {listed(self.unread)}."

    def lines(self) -> Iterator[str]:
        """Yield the list as plain text."""
        yield self.headline + (":" if self.items else ".")
        for item in self.items:
            yield f'  {item.path}: "{item.change.label}": {item.what}'
            old, new = item.marked_values()
            if item.has_values and old:
                yield f"      was: {old}"
            if item.has_values and new:
                yield f"      now: {new}"
        if self.caveat:
            yield self.caveat
        yield ""
