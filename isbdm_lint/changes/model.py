"""One entry in the list of changes."""

from typing import Literal

from msgspec import Struct

from isbdm_lint.changes.blocks import BlockKind

Noun = Literal["element", "vocabulary", "concept", "example", "page"]
Form = Literal["whole", "name", "wording", "value", "deprecation", "hierarchy", "text"]
"""What sort of thing has changed, which decides how a report shows it. `whole` is a page or a concept."""


class Change(Struct, frozen=True, kw_only=True):
    path: str
    uri: str
    label: str
    noun: Noun
    language: str
    is_translation: bool
    page_title: str
    """The same as `label`, unless the change is to a concept, or to a partial that has no title."""
    change: Literal["added", "removed", "changed"] = "changed"
    form: Form = "whole"
    field: str = ""
    """The front matter's key, such as `RDF.scopeNote`, or `text` for a passage of the body."""
    field_in_words: str = ""
    """The same for a reader, such as `Scope note`."""
    old: str = ""
    new: str = ""
    definition: str = ""
    """Of what is added or removed."""
    terms: tuple[str, ...] = ()
    """Of a vocabulary that is added or removed: those of its concepts."""
    section: str = ""
    """Of a passage: the heading that it stands under, or stood under if it is removed."""
    text_kind: BlockKind = "text"
    moved_from: str | None = None
    """Of a passage that has moved within its page: the heading that it stood under."""
    follows: str = ""
    """Of a passage that has moved: the one that it now follows in its section. Empty if it is the first."""
