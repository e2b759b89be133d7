"""The changes since a revision, in the words that every format uses."""

from collections.abc import Iterator
from itertools import groupby
from typing import NamedTuple

from isbdm_lint.changes.comparison import Comparison
from isbdm_lint.changes.marking import MarkedText, altered_words, as_one_text, compare_words
from isbdm_lint.changes.model import Change
from isbdm_lint.engine.result import Result
from isbdm_lint.site.model import Site
from isbdm_lint.text import clipped, counted, listed, quoted

_START_OF_A_PASSAGE = 70
_MOST_TERMS = 50
_LONGEST = 2000
_TEXT_KINDS = {"heading": "Heading", "example": "Example row", "row": "Row", "text": "Text"}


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
        return self.change.form in ("name", "wording", "text")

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
    def where(self) -> str:
        """The concept or the section that has changed. Empty if the change is to the page itself."""
        change = self.change
        if change.noun == "concept":
            return change.label
        if change.text_kind == "heading" or change.section == change.page_title:
            return ""
        return change.section

    @property
    def remark(self) -> str:
        """A further sentence, if any: where a moved passage now stands, or what a new or removed vocabulary holds."""
        change = self.change
        if change.terms:
            return f"{counted(len(change.terms), 'concept')}: {listed(map(quoted, change.terms), most=_MOST_TERMS)}."
        if change.moved_from is None or change.text_kind == "heading":
            return ""
        place = "comes first"
        if change.follows:
            place = f"follows {quoted(clipped(change.follows, _START_OF_A_PASSAGE))}"
        if change.moved_from == change.section:
            return f"It now {place}."
        if change.moved_from in ("", change.page_title):
            return f"It stood at the top of the page, and now {place}."
        return f"It stood under {quoted(change.moved_from)}, and now {place}."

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


def _what_happened(change: Change) -> str:
    """Return the few words that head a change, such as "Renamed" or "Definition added"."""
    if change.form == "whole":
        if change.is_translation and change.noun != "concept":
            return f"Translation {change.change}"
        return f"{change.noun.capitalize()} {change.change}"
    if change.text_kind == "heading" and change.moved_from is not None and change.old == change.new:
        return "Section moved"
    if change.form == "text":
        return f"{_TEXT_KINDS[change.text_kind]} {_what_happened_to_text(change)}"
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


def _what_happened_to_text(change: Change) -> str:
    if change.change != "changed":
        return change.change
    if change.moved_from is None:
        return "reworded"
    return "moved" if change.old == change.new else "reworded and moved"


def _place_in_hierarchy(super_types: str) -> str:
    if not super_types:
        return "at the top"
    return f"under {listed(map(quoted, super_types.split('; ')))}"


class ChangedPage(NamedTuple):
    """A page with all its changes."""

    site: Site
    site_path: str
    path: str
    """Relative to the current folder."""
    title: str
    items: list[SiteChange]


class ChangeList:
    """The changes in all the sites of a run."""

    def __init__(self, results: list[Result]) -> None:
        self.since = results[0].inputs.since_name
        self.commit = results[0].inputs.since_commit
        self.items: list[SiteChange] = []
        self.pages: list[ChangedPage] = []
        self.unread: list[str] = []
        for result in results:
            assert result.inputs.earlier
            site = result.site
            comparison = Comparison(result.inputs.earlier, site)
            for (path, title), changes in groupby(comparison.changes, lambda change: (change.path, change.page_title)):
                items = [SiteChange(site, change) for change in changes]
                self.items += items
                self.pages.append(ChangedPage(site, path, path=site.files.shown(path), title=title, items=items))
            self.unread += map(site.files.shown, sorted(comparison.unread))

    @property
    def headline(self) -> str:
        if not self.items:
            return f"No change to the standard since {self.since}"
        return f"{counted(len(self.items), 'change')} on {counted(len(self.pages), 'page')} since {self.since}"

    @property
    def caveat(self) -> str:
        """A sentence on the pages that could not be compared, if there are any."""
        if not self.unread:
            return ""
        return f"Not compared, because it cannot be read now or could not then: {listed(self.unread)}."

    def lines(self) -> Iterator[str]:
        """Yield the list as plain text."""
        yield self.headline + (":" if self.items else ".")
        for page in self.pages:
            yield f'  {page.path}: "{page.title}"' if page.title else f"  {page.path}"
            for item in page.items:
                yield f"    {item.where}: {item.what}" if item.where else f"    {item.what}"
                yield from _value_lines(item)
                if item.remark:
                    yield f"      {item.remark}"
        if self.caveat:
            yield self.caveat
        yield ""


def _value_lines(item: SiteChange) -> Iterator[str]:
    """Yield a change's old and new text unbroken, so that they can be searched and copied, and then what differs."""
    if not item.has_values:
        return
    old, new = item.values
    if old == new and item.change.moved_from is not None:
        yield f"      {clipped(new, _LONGEST)}"
    else:
        if old:
            yield f"      was: {clipped(old, _LONGEST)}"
        if new:
            yield f"      now: {clipped(new, _LONGEST)}"
    if item.is_wording and old and new and old != new:
        yield f"      altered: {listed(altered_words(compare_words(old, new)))}"
