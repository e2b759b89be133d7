"""The changes since a revision, in the words that every format uses."""

import re
from collections.abc import Iterator
from typing import Literal, NamedTuple

from isbdm_lint.changes.comparison import Change, Comparison
from isbdm_lint.engine.result import Result
from isbdm_lint.site.model import Site
from isbdm_lint.text import counted, listed, quoted

_NAMES = {
    "scopeNote": "Scope note",
    "altLabel": "Alternative label",
    "changeNote": "Change note",
    "historyNote": "History note",
    "editorialNote": "Editorial note",
    "label": "RDF label",
    "id": "Number",
    "uri": "URI",
    "vocabularyId": "Vocabulary id",
    "isDefinedBy": "Defining vocabulary",
    "subPropertyOf": "Printed super-type",
    "inverseOf": "Inverse",
    "equivalentProperty": "Equivalent property",
    "deprecatedInVersion": "Version of deprecation",
    "willBeRemovedInVersion": "Version of removal",
}
_WORDED = (
    "title",
    "value",
    "label",
    "definition",
    "description",
    "example",
    "scopeNote",
    "changeNote",
    "historyNote",
    "editorialNote",
)
# Chinese, Japanese and Thai have no spaces, so each of their characters counts as a word.
_UNSPACED = "\u0e00-\u0e7f\u2e80-\u9fff\uf900-\ufaff\uff00-\uffef\U00020000-\U0003ffff"
_WORD = rf"\s+|[^\s.,;:!?()\"“”،؛{_UNSPACED}]+|."
_MOST_WORDS = 2000


class MarkedText(NamedTuple):
    fate: Literal["kept", "removed", "added"]
    text: str


class Item(NamedTuple):
    """A change, with the site in which it was made."""

    site: Site
    change: Change

    @property
    def path(self) -> str:
        return self.site.files.shown(self.change.path)

    @property
    def _key(self) -> str:
        return self.change.field.rpartition(".")[2]

    @property
    def is_wording(self) -> bool:
        return self._key in _WORDED

    @property
    def has_values(self) -> bool:
        return self._key not in ("", "deprecated")

    @property
    def what(self) -> str:
        """Such as `Renamed`, or `Definition changed (fr)`."""
        change, key = self.change, self._key
        if not key:
            is_page = change.is_translation and change.noun != "concept"
            words = f"{'Translation' if is_page else change.noun.capitalize()} {change.change}"
        elif key == "deprecated":
            words = "Deprecated" if change.new == "true" else "No longer deprecated"
        elif key == "elementSuperType":
            words = "Moved in the hierarchy"
        elif key in ("title", "value") and change.old and change.new:
            words = "Renamed"
        else:
            verb = "changed" if change.old and change.new else "added" if change.new else "removed"
            words = f"{_NAMES.get(key, key.capitalize())} {verb}"
        return words if change.language == self.site.default_locale else f"{words} ({change.language})"

    @property
    def values(self) -> tuple[str, str]:
        """The old and the new value, as a reader is told them."""
        old, new = self.change.old, self.change.new
        if self._key == "elementSuperType":
            old, new = (f"under {listed(map(quoted, v.split('; ')))}" if v else "at the top" for v in (old, new))
        return old, new

    def pieces(self) -> list[MarkedText]:
        """Return both values as one text, in which the altered words are told from the others."""
        old, new = self.values
        pieces = _word_pieces(old, new) if self.is_wording else [MarkedText("removed", old), MarkedText("added", new)]
        return [piece for piece in pieces if piece.text]


def _word_pieces(old: str, new: str) -> Iterator[MarkedText]:
    from difflib import SequenceMatcher

    before, after = re.findall(_WORD, old), re.findall(_WORD, new)
    removed = added = ""
    is_short = len(before) + len(after) <= _MOST_WORDS
    for tag, a, b, c, d in SequenceMatcher(None, before, after, autojunk=not is_short).get_opcodes():
        was, now = "".join(before[a:b]), "".join(after[c:d])
        # A space between two altered words belongs to the alteration.
        if tag != "equal" or (was.isspace() and (removed or added)):
            removed, added = removed + was, added + now
        else:
            yield from (MarkedText("removed", removed), MarkedText("added", added), MarkedText("kept", was))
            removed = added = ""
    yield from (MarkedText("removed", removed), MarkedText("added", added))


class Changes:
    def __init__(self, results: list[Result]) -> None:
        since = results[0].inputs.since
        self.since = since[:10] if re.fullmatch("[0-9a-f]{40,}", since) else since
        self.items: list[Item] = []
        self.unread: list[str] = []
        for result in results:
            assert result.inputs.earlier
            comparison = Comparison(result.inputs.earlier, result.site)
            self.items += (Item(result.site, change) for change in comparison.changes)
            self.unread += map(result.site.files.shown, comparison.unread)

    @property
    def headline(self) -> str:
        number = counted(len(self.items), "change") if self.items else "No change"
        return f"{number} to elements and concepts since {self.since}"

    @property
    def caveat(self) -> str:
        return f"Not compared, because it cannot be read now or could not then: {listed(self.unread)}." * bool(
            self.unread
        )

    def lines(self) -> Iterator[str]:
        """Yield the list as plain text."""
        yield self.headline + (":" if self.items else ".")
        for item in self.items:
            change = item.change
            yield f'  {item.path}: "{change.label}": {item.what}'
            values = zip(("was", "now"), item.values if item.has_values else (), strict=False)
            yield from (f"      {when}: {value}" for when, value in values if value)
        yield from filter(None, [self.caveat])
        yield ""
