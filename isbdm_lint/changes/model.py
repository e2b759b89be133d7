"""One entry in the list of changes."""

from typing import Literal

from msgspec import Struct

Noun = Literal["element", "vocabulary", "concept"]
Form = Literal["whole", "name", "wording", "value", "deprecation", "hierarchy"]
"""What sort of thing has changed, which decides how a report shows it. `whole` is a page or a concept."""


class Change(Struct, frozen=True, kw_only=True):
    path: str
    uri: str
    label: str
    noun: Noun
    language: str
    is_translation: bool
    vocabulary: str = ""
    """The title of a concept's vocabulary."""
    change: Literal["added", "removed", "changed"] = "changed"
    form: Form = "whole"
    field: str = ""
    """The front matter's key, such as `RDF.scopeNote`."""
    field_in_words: str = ""
    """The same for a reader, such as `Scope note`."""
    old: str = ""
    new: str = ""
    definition: str = ""
    """Of what is added or removed."""
